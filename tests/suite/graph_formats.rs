//! Graph files as other programs write them: each is read whole, or refused with its cause.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use pdbforge_solve::vertex_cover::{Format, GraphFile, GraphReader};
use rand::Rng;
use rand::seq::IndexedRandom;
use serde_json::{Value, json};

use crate::support::{ROOT, Sandbox, rng};

pub fn data(path: &str) -> PathBuf {
    Path::new(ROOT).join("tests/data").join(path)
}

/// The rows of a folder's `cases.tsv`.
pub fn cases(folder: &str) -> Vec<Vec<String>> {
    let table = fs::read_to_string(data(folder).join("cases.tsv")).unwrap();
    table.lines().skip(1).map(|row| row.split('\t').map(str::to_owned).collect()).collect()
}

/// A graph's edges as `a-b`, with the ends and the edges in the order of their text.
fn edges_of(file: &GraphFile) -> String {
    let graph = &file.graph;
    let mut edges = BTreeSet::new();
    for vertex in 0..graph.vertices() as u32 {
        let own_loop = graph.loops().iter().filter(|&&looped| looped == vertex);
        for &neighbour in graph.neighbours(vertex).iter().chain(own_loop) {
            let mut ends = [vertex, neighbour].map(|end| graph.name(end).to_string());
            ends.sort();
            edges.insert(ends.join("-"));
        }
    }
    Vec::from_iter(edges).join(" ")
}

#[test]
fn files_that_were_misread_get_the_right_answer() {
    let sandbox = Sandbox::new();
    let cases = cases("misreads/graphs");
    assert_eq!(cases.len(), 15);
    for case in cases {
        let path = data("misreads/graphs").join(&case[0]);
        let mut arguments: Vec<&str> = case[1].split(' ').collect();
        arguments.extend([path.to_str().unwrap(), "--json"]);
        let run = sandbox.run(&arguments);
        if case[2] == "refused" {
            run.fails(2, &["line 1", "not a graph"]);
            continue;
        }
        let run = run.ok();
        let size = case[2].trim_end_matches(", with a note");
        assert_eq!(run.objects()[0]["size"].to_string(), size, "{}", case[0]);
        assert_eq!(run.stderr.contains("weights are ignored"), size != case[2], "{}", case[0]);
    }
}

/// The edges and the least cover in `cases.tsv` are those of the graph that was given to the writer.
#[test]
fn what_other_programs_write_is_read_edge_for_edge() {
    let sandbox = Sandbox::new();
    let cases = cases("graphs");
    assert!(cases.len() >= 12);
    for case in cases {
        let [name, _, format, vertices, size, edges] = &case[..] else { panic!("{case:?}") };
        let path = data("graphs").join(name);
        let bytes = fs::read(&path).unwrap();
        for reader in [GraphReader::new().file_name(&path), GraphReader::new().format(format.parse().ok())] {
            assert_eq!(edges_of(&reader.read(&bytes).unwrap()), *edges, "{name}");
        }
        let run = sandbox.run(&["cover", path.to_str().unwrap(), "--json"]).ok();
        let result = &run.objects()[0];
        assert!(run.stderr.contains(&format!("read as {format}\n")), "{}", run.stderr);
        assert_eq!(result["format"], **format);
        assert_eq!([&result["vertices"].to_string(), &result["size"].to_string()], [vertices, size], "{name}");
    }
}

/// Texts, the format that they show, and their edges.
pub const SOUND: &[(&str, &str, &str)] = &[
    ("% sym positive\n% 2 9 9\n1 2 5 1e9\n2 3 1 1e9\n", "konect", "1-2 2-3"),
    ("% bip unweighted\n1 1\n1 2\n", "konect", "L1-R1 L1-R2"),
    ("*Network n\n*vertices 3\n*Arcs :1 \"likes\"\n1 2 1 c Blue\n*Edgeslist\n3 1 2\n", "pajek", "1-2 1-3 2-3"),
    ("*Vertices 3 1\n1 \"a b\" 0.1 0.2\n2 c\n3 d\n*Matrix\n0 1\n", "pajek", "a b-d"),
    ("*Vertices 3\n1 x\n2 x\n3 y\n*Matrix\n0 1 0\n0 0 1\n0 0 0\n", "pajek", "1-2 2-3"),
    (
        "Creator \"x [\"\n# note\ngraph\n[ edge [ source 1 target 0 graphics [ source 7 ] ]\n\
         node [ id 0 label \"caf&#233;\" ] node [ id 1 label \"R&D\" ] ]",
        "gml",
        "R&D-café",
    ),
    ("graph [ node [ id 1 label \"1\" ] node [ id 2 label \"1.0\" ] edge [ source 1 target 2 ] ]", "gml", "1-2"),
    (
        "<?xml version='1.0'?><!-- <node id='z'/> -->\n<g:graphml xmlns:g='g'><g:graph><g:node id='a&amp;b'>\
         <g:data><g:node id='drawn'/>text</g:data><g:graph><g:node id='c'/></g:graph></g:node>\n\
         <g:edge source='c' target='a&#38;b'/></g:graph></g:graphml>",
        "graphml",
        "a&b-c",
    ),
    (
        "<gexf><meta><creator>x</creator></meta><graph><nodes><node id='0'><viz:size value='1'/></node>\
         <node id='1'/></nodes><edges><edge source='0' target='1'/></edges></graph></gexf>",
        "gexf",
        "0-1",
    ),
    ("DQc\n", "graph6", "0-2 0-4 1-3 3-4"),
    (">>sparse6<<:Fa@x^\n", "sparse6", "0-1 0-2 1-2 5-6"),
    ("&DI?AO?\n", "graph6", "0-2 0-4 1-3 3-4"),
    ("a 2\nb {}\nc {'x': 1, 'y': 2}\nb 0\nc 0\n", "multiline-adjacency", "a-b a-c"),
    ("#x.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n1 2 3\n2 3\n3\n", "adjacency", "1-2 1-3 2-3"),
    ("1 First one\n2 Second\n3\n#\n1 2 an edge\n", "tgf", "1-2"),
    ("source,target,note\na,b,\"two\n# lines, \"\"quoted\"\"\"\nb, \"c \"\"d\"\"\",\n", "headed", "a-b b-c \"d\""),
    ("sep=;\nfrom;to\na,b;c,d\n", "headed", "a,b-c,d"),
    ("source,target\n1,2\nsource,target\n2,3\n", "headed", "1-2 2-3"),
    ("start,end,source,target\n1999,2001,a,b\n", "headed", "a-b"),
    ("| from | to |\n|---|---|\n| a | b |\n", "headed", "a-b"),
    ("from,to\n\"#a\",\"#b\"\n\"#b\",c\n", "headed", "#a-#b #b-c"),
    ("1,2,{'weight': 3, 'colour': 'red'}\n2,3,{}\n", "edges", "1-2 2-3"),
    ("1,2 # first\n2,3\n", "edges", "1-2 2-3"),
    ("```text\np edge 2 1\ne 1 2\n```\n", "dimacs", "1-2"),
    ("p td 2 1\n1 2\n", "pace", "1-2"),
];

#[test]
fn a_text_shows_its_format() {
    for (text, format, edges) in SOUND {
        let file = GraphReader::new().read(text.as_bytes()).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!((file.format.unwrap().to_string(), edges_of(&file)), (format.to_string(), edges.to_string()));
    }
}

#[test]
fn a_text_with_two_readings_is_refused_with_the_flag_for_each() {
    for (text, as_edges, other, as_other) in [
        ("1 2 3\n2 3 4\n4 5 1\n", "1-2 2-3 4-5", "adjacency", "1-2 1-3 1-4 2-3 2-4 4-5"),
        ("0 1 2\n1 2\n2\n", "0-1 1-2", "adjacency", "0-1 0-2 1-2"),
        ("a 1\nb\nb 0\n", "0-b 1-a", "multiline-adjacency", "a-b"),
        ("a pp b\nc pp d\n", "a-pp c-pp", "sif", "a-b c-d"),
        ("a binds b\nb cuts c\nc binds a\nc cuts d\n", "a-binds b-cuts binds-c c-cuts", "sif", "a-b a-c b-c c-d"),
        ("1 x\n2 x\n#\n1 2\n", "1-2 1-x 2-x", "tgf", "1-2"),
        ("source,target\nsource,a\n", "a-source source-target", "headed", "a-source"),
    ] {
        let refusal = GraphReader::new().read(text.as_bytes()).expect_err(text).cause;
        for (format, edges) in [("edges", as_edges), (other, as_other)] {
            assert!(refusal.contains(&format!("--format {format}")), "{text}: {refusal}");
            let file = GraphReader::new().format(format.parse().ok()).read(text.as_bytes()).unwrap();
            assert_eq!(edges_of(&file), edges, "{text}");
        }
    }
}

#[test]
fn a_given_format_is_followed() {
    for (text, format, edges) in [
        ("u v\n1 2\n", Format::Edges, "1-2 u-v"),
        ("weight,target,source\n7,a,b\n", Format::Edges, "a-b"),
        ("id,a,b\n1,x,y\n", Format::Edges, "x-y"),
        ("1: 2, 3\n2: 4, 5\n6:\n", Format::Adjacency, "1-2 1-3 2-4 2-5"),
        ("a b\tpp\tc d\te\nf g\n", Format::Sif, "a b-c d a b-e"),
    ] {
        assert_eq!(edges_of(&GraphReader::new().format(Some(format)).read(text.as_bytes()).unwrap()), edges);
    }
}

#[test]
fn what_is_not_understood_is_refused_with_its_line() {
    let two_nodes = "graph [ node [ id 1 ] node [ id 2 ]\n";
    let graphml = |inside: &str| format!("<graphml><graph><node id='a'/>\n{inside}</graph></graphml>");
    for (text, line, cause) in [
        ("p edge 3 1\ne 1 2 3 1\n", 2, "only one weight"),
        ("p edge 3 1\ne 1 2\nvertex 3\n", 3, "\"vertex\""),
        ("1 3\np edge 3 1\ne 1 2\n", 1, "must come before"),
        ("p hs 3 1\n1 2 3\n", 1, "not a graph"),
        ("%%MatrixMarket matrix array real general\n1 1\n0\n1\n", 4, "one more"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 x\n", 3, "\"x\""),
        ("% sym unweighted\n% 3 3 3\n1 2\n", 3, "cut short"),
        ("% sym dynamic\n1 2 1 5\n1 2 -1 6\n", 3, "takes an edge away"),
        ("*Vertices 2\n1 a\n2 b\n1 2\n", 4, "declared twice"),
        ("*Vertices 2\n*Edges\n1 3\n", 3, "out of range"),
        ("*Vertices 2\n*Edges\n1 2\n*Network second\n", 4, "*Network"),
        ("*Vertices 2\n*Matrix\n0 1\n", 3, "cut short"),
        (&format!("{two_nodes}edge [ source 1 target 3 ] ]"), 2, "not a declared vertex"),
        (&format!("{two_nodes}edge [ source 1 target 2 target 1 ] ]"), 2, "twice"),
        (&format!("{two_nodes}link [ source 1 target 2 ] ]"), 2, "\"link\""),
        (&format!("{two_nodes}edge [ source 1 target 2 ]"), 2, "cut short"),
        (&format!("{two_nodes}] edge [ source 1 target 2 ]"), 2, "out of place"),
        (&format!("{two_nodes}] graph [ ]"), 2, "one `graph`"),
        (&graphml("<hyperedge/>"), 2, "hyperedge"),
        (&graphml("<link source='a' target='a'/>"), 2, "\"link\""),
        (&graphml("edge source='a' target='a'/>"), 2, "out of place"),
        (&graphml("<edge source='a'/>"), 2, "`target`"),
        (&graphml("</graph><graph>"), 2, "second graph"),
        ("<gexf><graph><nodes>\n<node id='a'/>", 2, "cut short"),
        ("DQc\nDQo\n", 2, "second graph"),
        (">>graph6<<IheA@GU\n", 1, "cut short"),
        ("a 2\nb {}\n", 2, "cut short"),
        ("#\n# GMT Mon Jan  1 00:00:00 2024\n#\nAnn Lee Bo Ray\nBo Ray\n", 4, "have spaces"),
        ("source,target\nDoe, J.,Ann\n", 2, "3 fields"),
        ("source,target,note\na,b,\"x\nc,d,\"y\n", 2, "not closed"),
        ("\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", 1, "numbers the rows"),
        (";A;B\nA;0;1\nB;1;0\n", 1, "matrix"),
        ("0 2.5 0\n2.5 0 4\n0 4 0\n", 1, "matrix"),
        ("Id,Label\n0,Ann\n1,Bo\n", 1, "table of vertices"),
        ("from,to\na,#b\n#b,c\n", 3, "quote the name"),
        ("from,to\n1,2\n#REF!,3\n", 3, "spreadsheet's error"),
        ("from,to\n1,\n2,\n", 3, "a column is missing"),
        ("1,2 3\n2,3 4\n", 1, "hardly names"),
        ("1 2\n2 3\n3 4\nTotal 3\n", 4, "remark"),
        ("graph G {\na -- b\n}\n", 1, "DOT"),
        ("{\"nodes\": []}\n", 1, "JSON"),
        ("PK\x03\x04", 1, "zip"),
    ] {
        let error = GraphReader::new().read(text.as_bytes()).expect_err(text);
        assert!(error.line == line && error.cause.contains(cause), "{text}: {error}");
    }
    // The sums of both ends agree, and still no edge is listed twice.
    let one_way = GraphReader::new().format(Some(Format::Metis)).read(b"4 2\n2\n3\n4\n1\n").unwrap_err();
    assert!(one_way.cause.contains("2 does not list 1"), "{one_way}");
}

#[test]
fn cover_says_when_it_has_ignored_weights() {
    let sandbox = Sandbox::new();
    for (text, has_weights) in [
        ("1 2\n", false),
        ("1 2 0.5\n", true),
        ("1 2 {'weight': 3}\n", true),
        ("source,target,Weight\na,b,2\n", true),
        ("source,target,year\na,b,1999\n", false),
        ("p edge 2 1\ne 1 2 7\n", true),
        ("2 1 10\n5 2\n6 1\n", true),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 0.5\n", true),
        ("*Vertices 2\n*Edges\n1 2 1.0\n", false),
        ("*Vertices 2\n*Edges\n1 2 3\n", true),
        ("graph [ node [ id 1 weight 2 ] ]", true),
        ("<graphml><key attr.name='weight'/><graph/></graphml>", true),
    ] {
        let run = sandbox.feed(&["cover", "-", "--json"], text).ok();
        assert_eq!(run.objects()[0]["weights_ignored"], has_weights, "{text}");
        assert_eq!(run.stderr.contains("weights are ignored"), has_weights, "{text}");
    }
}

#[test]
fn names_that_may_be_slips_get_a_note() {
    for (text, note) in [
        (&b"from,to\nAnn,Bo\nANN,Cy\n"[..], "\"ANN\" and \"Ann\" are taken as different"),
        (b"from,to\n1,2\n1e0,3\n", "\"1\" and \"1e0\" are taken as different"),
        (b"from,to\n1,2\ninf,3\n", "\"inf\" is taken as a name"),
        (b"from,to\nJos\xe9,Bo\n", "not all UTF-8"),
    ] {
        let notes = GraphReader::new().read(text).unwrap().notes;
        assert!(notes.iter().any(|found| found.contains(note)), "{notes:?}");
    }
    assert_eq!(GraphReader::new().read(b"from,to\nAnn,Bo\n").unwrap().notes, ["line 1 is taken as a heading"]);
}

#[test]
fn konects_counts_include_vertices_without_edges() {
    for (text, vertices) in [("% bip unweighted\n% 1 2 3\n1 1\n", 5), ("% sym unweighted\n% 1 4 4\n1 2\n", 4)] {
        assert_eq!(GraphReader::new().read(text.as_bytes()).unwrap().vertices, vertices);
    }
}

/// An empty field at a line's end keeps it from the fast path for two plain numbers.
#[test]
fn plain_pairs_are_read_as_any_other_row() {
    let ends = ["0", "1", "7", "10", "07", "7.0", "999999999999999999", "18446744073709551615", "18446744073709551616"];
    let mut rng = rng(16);
    for _ in 0..500 {
        let usual_gap = *[" ", "\t", ",", ";"].choose(&mut rng).unwrap();
        let mut text = String::new();
        for _ in 0..4 {
            let gap = if rng.random_bool(0.9) { usual_gap } else { "," };
            text += &format!("{}{gap}{}\n", ends.choose(&mut rng).unwrap(), ends.choose(&mut rng).unwrap());
        }
        let read = |text: String| {
            let reader = GraphReader::new().format(Some(Format::Edges));
            reader.read(text.as_bytes()).map(|file| file.graph)
        };
        assert_eq!(read(text.replace('\n', ";\n")), read(text.clone()), "{text}");
    }
}

#[test]
fn a_subgraph_may_spell_a_name_either_way() {
    let sandbox = Sandbox::new();
    sandbox.write("g.csv", "from,to\nJose\u{301},a\n");
    sandbox.build("g", &crate::support::graphs::spec("'g.csv'", 2, "static"));
    assert_eq!(sandbox.numbers(&["solve", "g"], "Jose\u{301} a\nJos\u{e9} a\n", "length"), [1, 1]);
}

#[test]
fn the_schema_and_the_manual_name_every_format() {
    let schema: Value = serde_json::from_slice(&Sandbox::new().run(&["schema"]).ok().stdout).unwrap();
    let names: Vec<&str> = Format::NAMED.iter().map(|(name, _)| *name).collect();
    assert!(schema.to_string().contains(&json!(names).to_string()));
    let manual = fs::read_to_string(Path::new(ROOT).join("docs/graphs.md")).unwrap();
    for name in names {
        assert!(manual.contains(&format!("`{name}`")), "{name}");
    }
}
