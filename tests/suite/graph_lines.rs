//! No line of a graph's file, or of a file of subgraphs, vanishes: it is read, refused, or named in a note.

use std::fs;
use std::path::Path;

use pdbforge_loader::vertex_cover::Graph;
use pdbforge_solve::vertex_cover::{GraphFile, GraphReader, read_subgraphs};
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use serde_json::json;

use crate::fuzz::rounds;
use crate::graph_formats::data;
use crate::support::{Sandbox, joined, rng};

fn read(text: &str) -> GraphFile {
    GraphReader::new().read(text.as_bytes()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn each_file_gets_its_cover_and_a_note_on_what_is_passed_over() {
    let sandbox = Sandbox::new();
    for (name, [vertices, edges, size], only_cover, note) in [
        ("neg.net", [3, 2, 1], Some("a"), "line 6 is taken as if it had no minus sign"),
        ("title.net", [3, 1, 1], None, "line 1 is taken as a title"),
        ("noid.gml", [3, 1, 1], None, "line 1 is taken as a vertex without edges"),
        ("ent.gml", [3, 2, 1], Some("Müller"), "called by their labels"),
        ("families.paj", [5, 4, 2], None, "lines 16, 17, 18, 19, 20 and 9 more"),
        ("streets.gml", [3, 2, 1], Some("Große Straße"), "lines 1, 2, 5, 6, 7 and 13 more"),
        ("survey.csv", [4, 4, 2], None, "lines 1, 2 and 4 are each taken as a heading"),
    ] {
        let path = data("faults/graphs").join(name);
        let run = sandbox.run(&["cover", path.to_str().unwrap(), "--json"]).ok();
        let result = &run.objects()[0];
        assert_eq!([&result["vertices"], &result["edges"], &result["size"]], [vertices, edges, size], "{name}");
        if let Some(vertex) = only_cover {
            assert_eq!(result["cover"], json!([vertex]));
        }
        assert!(run.stderr.contains(note), "{name}: {}", run.stderr);
    }
}

#[test]
fn entities_are_decoded_one_by_one() {
    for (written, name) in [
        ("R&D f&uuml;r &#x41;&#66;&amp;", "R&D für AB&"),
        ("&iexcl;&Agrave;&times;&szlig;&yuml;", "¡À×ßÿ"),
        ("&amp;uuml;", "&uuml;"),
        ("&nosuch;", "&nosuch;"),
    ] {
        let gml = format!("graph [ node [ id 1 label \"{written}\" ] edge [ source 1 target 1 ] ]");
        let pajek = format!("*Vertices 1\n1 \"{written}\"\n*Edges\n1 1\n");
        for file in [read(&gml), read(&pajek)] {
            assert_eq!(file.graph.name(0).to_string(), name);
            assert_eq!(file.notes.concat().contains("unknown `&name;`"), written == name);
        }
    }
}

#[test]
fn a_line_that_is_no_edge_is_named_in_a_note() {
    for (text, note) in [
        ("One\nTwo\np edge 2 1\ne 1 2\n", "lines 1 and 2 are each taken as a title"),
        ("p edge 2 1\nx seed 5\ne 1 2\n", "line 2 is taken as a record"),
        ("p edge 2 1\nn 1 5\ne 1 2\n", "line 2 is taken as a vertex's weight"),
        ("p edge 2 1\ne 1 2\nce 2 1\n", "line 3 is taken as a comment"),
        ("A\nB\nC\nD\nE\n*Vertices 2\n*Edges\n1 2\n", "lines 1, 2, 3, 4 and 5 are each taken as a title"),
        ("1 2\n23\n3 4\n", "line 2 is taken as a vertex without edges"),
        ("from,to\n1,2\nfrom,to\n2,3\n", "line 3 is taken as the header again"),
        ("<graphml><graph>\n<data>\n<edge/>\n</data></graph></graphml>", "lines 2 and 3 are each taken as holding"),
    ] {
        let notes = read(text).notes;
        assert!(notes.concat().contains(note), "{text}: {notes:?}");
    }
}

#[test]
fn a_line_that_is_nearly_a_part_of_the_graph_is_refused() {
    for (text, line, cause) in [
        ("1x2\n2 3\n3 4\n", 1, "nearly an edge"),
        ("1 2\n2 3\n3 4O\n4 5\n5 6\n", 3, "a slip"),
        ("f 1 2\np edge 3 1\ne 2 3\n", 1, "nearly a line of numbers"),
        ("1 2\n*Vertices 3\n*Edges\n2 3\n", 1, "nearly a line of numbers"),
        ("*Edges\n1 2\n*Vertices 3\n*Edges\n2 3\n", 1, "must come before"),
        ("*Vertices 3\n*Edges 1 2\n2 3\n", 2, "a line of its own"),
        ("*Vertices 3\n*Edges\n1 2\n*Partition p\n*Vertices 3\n*Edges\n2 3\n", 6, "one network alone"),
        ("graph [\nnode [ id 1 ]\nnod [ id 2 ]\n]", 3, "is not `node`"),
    ] {
        let error = GraphReader::new().read(text.as_bytes()).expect_err(text);
        assert!(error.line == line && error.cause.contains(cause), "{text}: {error}");
    }
    let without_id = fs::read(data("faults/graphs/noid.gml")).unwrap();
    let error = GraphReader::new().complement(true).read(&without_id).unwrap_err();
    assert!(error.cause.contains("in the complement it has edges"), "{error}");
}

const VERTICES: u32 = 14;

/// A cycle through the vertices from 1, and some chords.
fn random_edges(rng: &mut impl Rng) -> Vec<[u32; 2]> {
    let mut edges = Vec::new();
    for low in 1..=VERTICES {
        for high in low + 1..=VERTICES {
            if high == low + 1 || [low, high] == [1, VERTICES] || rng.random_bool(0.1) {
                edges.push([low, high]);
            }
        }
    }
    edges.shuffle(rng);
    edges
}

/// The name and the text of a graph's file in each format that numbers its vertices.
fn files_of(edges: &[[u32; 2]]) -> Vec<(&'static str, String)> {
    let count = edges.len();
    let edge_lines = |form: &str| {
        let line = |[low, high]: &[u32; 2]| form.replace('A', &low.to_string()).replace('B', &high.to_string()) + "\n";
        edges.iter().map(line).collect::<String>()
    };
    let vertex_lines =
        |form: &str| (1..=VERTICES).map(|vertex| form.replace('A', &vertex.to_string()) + "\n").collect::<String>();
    let mut metis = format!("{VERTICES} {count}\n");
    let mut adjacency = String::new();
    for vertex in 1..=VERTICES {
        let others = edges.iter().filter(|edge| edge.contains(&vertex)).map(|[low, high]| low + high - vertex);
        let neighbours = joined(others, " ");
        metis += &format!("{neighbours}\n");
        adjacency += &format!("{vertex} {neighbours}\n");
    }
    let pairs = edge_lines("A B");
    let gml = vertex_lines("node [ id A ]") + &edge_lines("edge [ source A target B ]");
    let xml = vertex_lines("<node id='A'/>") + &edge_lines("<edge source='A' target='B'/>");
    vec![
        ("g.txt", pairs.clone()),
        ("g.csv", format!("source,target\n{}", edge_lines("A,B"))),
        ("g.col", format!("p edge {VERTICES} {count}\n{}", edge_lines("e A B"))),
        ("g.gr", format!("p td {VERTICES} {count}\n{pairs}")),
        ("g.graph", metis),
        ("g.adjlist", adjacency),
        ("g.mtx", format!("%%MatrixMarket matrix coordinate pattern general\n{VERTICES} {VERTICES} {count}\n{pairs}")),
        ("out.g", format!("% sym unweighted\n{pairs}")),
        ("g.net", format!("*Vertices {VERTICES}\n*Edges\n{pairs}")),
        ("g.tgf", format!("{}#\n{pairs}", vertex_lines("A"))),
        ("g.sif", edge_lines("A pp B")),
        ("g.gml", format!("graph [\n{gml}]\n")),
        ("g.graphml", format!("<graphml>\n<graph>\n{xml}</graph>\n</graphml>\n")),
        ("g.gexf", format!("<gexf>\n<graph>\n{xml}</graph>\n</gexf>\n")),
    ]
}

/// A line with a stray character, put in or in place of another. No digit is among them, since that would only make
/// the file that of another graph, and no mark of a comment.
fn damaged(line: &str, rng: &mut impl Rng) -> String {
    let stray = *["x", "O", "l", "c", "d", "n", "?", "é", "_", "@"].choose(rng).unwrap();
    let at = rng.random_range(0..=line.len());
    let end = if at < line.len() && rng.random() { at + 1 } else { at };
    format!("{}{stray}{}", &line[..at], &line[end..])
}

fn with_line(lines: &[&str], at: usize, replacement: &str) -> String {
    let mut lines = lines.to_vec();
    lines[at] = replacement;
    lines.join("\n") + "\n"
}

/// Whether a message has the number after `line`, or in a list after `lines`.
fn names_line(message: &str, line: usize) -> bool {
    let mut is_in_list = false;
    for word in message.split([' ', ',', ':', ';']).filter(|word| !word.is_empty()) {
        match word.parse::<usize>() {
            Ok(number) if is_in_list && number == line => return true,
            Ok(_) => {}
            Err(_) => is_in_list = word == "line" || word == "lines" || is_in_list && word == "and",
        }
    }
    false
}

#[test]
fn a_damaged_line_of_a_graph_is_named_or_changes_nothing() {
    let mut rng = rng(28);
    let mut faults = Vec::new();
    for _ in 0..rounds().div_ceil(10) {
        let files = files_of(&random_edges(&mut rng));
        let right = read(&files[0].1).graph;
        for (name, text) in files {
            let reader = GraphReader::new().file_name(Path::new(name));
            assert_eq!(reader.read(text.as_bytes()).unwrap().graph, right, "{name}");
            let lines: Vec<&str> = text.lines().collect();
            for (at, line) in lines.iter().enumerate().filter(|(_, line)| !line.starts_with(['%', '#'])) {
                let bad_line = damaged(line, &mut rng);
                let is_header_made_a_comment = line.starts_with("p ") && bad_line.starts_with("c ");
                if is_header_made_a_comment {
                    continue;
                }
                let message = match reader.read(with_line(&lines, at, &bad_line).as_bytes()) {
                    Ok(file) if file.graph == right => continue,
                    Ok(file) => file.notes.join("; "),
                    Err(error) => error.to_string(),
                };
                if !names_line(&message, at + 1) {
                    faults.push(format!("{name}, line {} as {bad_line:?}: {message}", at + 1));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// A subgraph in one of the ways to write one.
fn random_subgraph(rng: &mut impl Rng) -> String {
    let mut vertices: Vec<u32> = (1..=VERTICES).collect();
    vertices.shuffle(rng);
    vertices.truncate(*[1, 2, 2, 3, 7].choose(rng).unwrap());
    match rng.random_range(0..7) {
        0 => format!("[{}]", joined(vertices, ", ")),
        1 => format!("all but {}", joined(vertices, " ")),
        2 => format!("left: {}", joined(vertices, " ")),
        3 => joined(vertices, ","),
        4 => "all".to_owned(),
        _ => joined(vertices, " "),
    }
}

#[test]
fn a_damaged_subgraph_is_refused_or_right_and_changes_no_other() {
    let mut rng = rng(29);
    let graph = read(&files_of(&random_edges(&mut rng))[0].1).graph;
    for _ in 0..10 * rounds() {
        let mut lines: Vec<String> = (0..3).map(|_| random_subgraph(&mut rng)).collect();
        // Bare vertices alone would be refused as a column.
        lines.push("1 2 3".to_owned());
        lines.shuffle(&mut rng);
        let lines: Vec<&str> = lines.iter().map(String::as_str).collect();
        let right = read_subgraphs(&lines.join("\n"), &graph);
        for (at, line) in lines.iter().enumerate() {
            let text = with_line(&lines, at, &damaged(line, &mut rng));
            let mut results = read_subgraphs(&text, &graph);
            assert_eq!(results.len(), lines.len(), "{text}");
            let mut others = right.clone();
            let undamaged = others.remove(at).unwrap();
            match results.remove(at) {
                Ok(instance) => assert!(instance.state.iter().eq(undamaged.state.iter()), "{text}"),
                Err(error) => assert_eq!(error.line, at + 1, "{text}"),
            }
            assert_eq!(format!("{results:?}"), format!("{others:?}"), "{text}");
        }
    }
}

#[test]
fn a_subgraph_is_not_mistaken_for_a_comment_or_a_fence() {
    let graph = Graph::named(&[["#a", "b"], ["b", "c"]]).unwrap();
    let results = read_subgraphs("```text\n# a remark\n#a b c\n```b c```\n```\n", &graph);
    let [Ok(tagged), Err(fenced)] = &results[..] else { panic!("{results:?}") };
    assert_eq!((tagged.line, tagged.state.iter().count(), fenced.line), (3, 3, 4));
}

#[test]
fn each_line_of_a_column_of_vertices_is_named() {
    let graph = read(&files_of(&random_edges(&mut rng(1)))[0].1).graph;
    let refused = read_subgraphs("1\n2\n3\n", &graph).into_iter().map(|result| result.unwrap_err().line);
    assert_eq!(Vec::from_iter(refused), [1, 2, 3]);
    let below_a_header = read_subgraphs("vertex\n1\n2\n", &graph);
    assert!(below_a_header[0].is_err());
    assert!(below_a_header[1].clone().unwrap().note.unwrap().contains("one vertex"));
}
