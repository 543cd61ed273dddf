use std::io::Write;

use serde_json::json;

use crate::support::graphs::{Plain, spec};
use crate::support::{Sandbox, rng};

pub fn gzipped(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

/// One graph with isolated vertices, in every format.
pub fn forms() -> Vec<(&'static str, String)> {
    let graph = Plain { vertices: 32, ..Plain::random(30, 4.0, &mut rng(4)) };
    let backward = Plain { edges: graph.edges.iter().rev().map(|&[a, b]| [b, a]).collect(), ..graph };
    let (edges, pairs) = (graph.edges.len(), backward.lines(|a, b| format!("{a} {b}")));
    let dense = (1..=32).flat_map(|column| (column..=32).map(move |row| [column, row]));
    let dense: String = dense.map(|place| format!("{}\n", u8::from(graph.edges.contains(&place)))).collect();
    vec![
        ("g.col", graph.dimacs()),
        ("g.txt", format!("c twice\nP COL 32 {}\n{}", 2 * edges, graph.lines(|a, b| format!("E {a}\t{b}\ne {b} {a}")))),
        ("g.gr", format!("p td 32 {edges}\n{pairs}")),
        ("g.graph", graph.metis()),
        ("g", format!("% no extension\n{}", graph.metis())),
        ("g.mtx", format!("%%MatrixMarket matrix coordinate pattern symmetric\n%\n32 32 {edges}\n{pairs}")),
        (
            "g.dat",
            format!(
                "%%MatrixMarket matrix coordinate real general\n32 32 {}\n31 32 0.0\n{}",
                edges + 1,
                graph.lines(|a, b| format!("{a} {b} -1.5"))
            ),
        ),
        ("g.mtx", format!("%%MatrixMarket matrix array integer symmetric\n32 32\n{dense}")),
        ("g.edges", format!("# FromNodeId\tToNodeId\n{}", backward.lines(|a, b| format!("{a}\t{b}")))),
        (
            "g.csv",
            format!("My graph\n\nSource;Target;Weight\n{};;\n", graph.lines(|a, b| format!("\"{a}\";{b}.0;0,5"))),
        ),
        ("g.csv", format!("id,to,from\n{}", graph.lines(|a, b| format!("x{a}{b},{a},{b}")))),
        ("g.txt", graph.lines(|a, b| format!("{a} {b} {{'weight': {a}}}"))),
    ]
}

#[test]
fn every_form_of_a_graph_has_one_id_and_one_cover() {
    let (sandbox, mut results) = (Sandbox::new(), Vec::new());
    for (name, text) in forms() {
        let windows: Vec<u8> =
            format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect();
        for (name, bytes) in
            [(format!("{name}.gz"), gzipped(&text)), (name.to_uppercase(), windows), (name.to_owned(), text.into())]
        {
            sandbox.write(&name, bytes);
            let id = sandbox.build("g", &spec(&format!("'{name}'"), 4, "dynamic"))["id"].clone();
            results.push((id, sandbox.json(&["cover", &name, "--threads", "1"])[0]["cover"].clone()));
            assert_eq!(results[0], results[results.len() - 1], "{name}");
        }
    }
}

#[test]
fn the_cover_is_in_the_files_own_ids() {
    let sandbox = Sandbox::new();
    for (text, flag, cover) in [
        ("0 5000000000\n5000000000 17\n", "--quiet", json!([5_000_000_000_u64])),
        ("from,to\n\"Doe, J.\",Ann\n\"Doe, J.\",Bob Ray\nalone,\n", "--quiet", json!(["Doe, J."])),
        ("hub 1\nhub 2\n007 3\n007 4\n", "--quiet", json!(["007", "hub"])),
        ("person,friend\nAnn,Bo\nBo,Cy\n", "--format=headed", json!(["Bo"])),
        ("gene,other,score\nA,B,0.5\nB,C,1\n", "--quiet", json!(["B"])),
        (",a,b\n0,10,11\n1,11,12\n2,11,13\n", "--quiet", json!([11])),
        ("edge_id,one,other\n1,A,B\n2,B,C\n", "--quiet", json!(["B"])),
        ("source,target\n\"0,0\",\"0,1\"\n\"1,0\",\"0,1\"\n", "--quiet", json!(["0,1"])),
        ("1,2,red;blue\n2,3,red;tan\n", "--quiet", json!([2])),
        ("from;to\nDoe, J.;Ann\nDoe, J.;Bo\n", "--quiet", json!(["Doe, J."])),
        ("a -> b\nb -> c\n", "--quiet", json!(["b"])),
        ("u v\nw v\nx v\n", "--quiet", json!(["v"])),
        ("1 2\t0.5\n3 2\t7\n", "--quiet", json!([2])),
        ("1 1\n1 2\n2 3\n2 4\n", "--quiet", json!([1, 2])),
        ("1 1\n1 2\n2 3\n2 4\n", "--ignore-loops", json!([2])),
        ("p edge 3 1\ne 1 2\n", "--complement", json!([3])),
        ("p edge 3 0\n", "--quiet", json!([])),
    ] {
        assert_eq!(sandbox.feed(&["cover", "-", "--json", flag], text).ok().objects()[0]["cover"], cover, "{text}");
    }
    assert_eq!(sandbox.feed(&["cover", "-", "--pace"], "p td 9 2\n1 2\n2 3\n").ok().text(), "s vc 9 1\n2\n");
}

#[test]
fn a_file_that_is_cut_short_is_refused_with_its_line() {
    let sandbox = Sandbox::new();
    for (name, text) in forms().into_iter().take(8) {
        let kept: Vec<_> = text.lines().take(text.lines().count() * 2 / 3).collect();
        sandbox.write(name, kept.join("\n") + "\n");
        let last = format!("line {}:", kept.len());
        sandbox
            .run(&["cover", name])
            .fails(2, &if name == "g" { ["line", "--format metis"] } else { [&last, "cut short"] });
    }
    sandbox.feed(&["cover", "-", "--format", "metis"], "6 3\n2\n1\n4\n3\n").fails(2, &["line 5", "cut short"]);
    sandbox.feed(&["cover", "-"], &gzipped(&forms()[0].1)[..100]).fails(2, &["line", "cut short"]);
}

#[test]
fn bad_and_ambiguous_files_say_why() {
    let sandbox = Sandbox::new();
    for (text, words) in [
        ("p edge 3 2\ne 1 2\ne 2 4\n", ["line 3", "vertex 4 is out of range"]),
        ("p td 3 1\n0 1\n", ["line 2", "numbered from 1"]),
        ("c\np edge 4000000000 1\ne 1 2\n", ["line 2", "claims 4000000000 vertices"]),
        ("p edge 3 99999999999999999999999\ne 1 2\n", ["line 2", "cut short"]),
        ("e 1 2\n", ["line 1", "`p edge 5 4`"]),
        ("%%MatrixMarket matrix coordinate pattern general\n3 4 1\n1 2\n", ["line 2", "square"]),
        ("1 2\n2 3\n3", ["line 3", "cut short"]),
        ("person,friend\nAnn,Bo\nBo,Cy\n", ["line 1", "--format headed"]),
        ("9 30\n1 2\n1 3\n1 4\n1 5\n1 6\n1 7\n1 8\n1 9\n", ["line 1", "--format counted"]),
        ("source,target,weight\n1,2,7\n3,,5\n", ["line 3", "two vertices"]),
        ("source,target,weight\nA,B,1\nC,Dav", ["line 3", "cut short"]),
        ("source,target\nA,B\nB,\"C\n", ["line 3", "not closed"]),
        ("source,target\n1,2\n2,NaN\n", ["line 3", "hardly names"]),
        ("(1, 2)\n(2, 3)\n", ["line 1", "hardly names"]),
        ("1: 2 3\n2: 1 3\n3: 1 2\n", ["line 1", "hardly names"]),
        ("0,1,0\n1,0,1\n0,1,0\n", ["line 1", "matrix"]),
        ("# nothing\n", ["line 1", "no graph"]),
        ("3 3\n2 3\n1 3\n1 2\n", ["line 1", "--format metis"]),
        ("4 2\n1 2\n3 4\n", ["line 1", "--format counted"]),
        ("0 1 0 0 1\n1 0 1 0 0\n", ["line 1", "--format edges"]),
    ] {
        sandbox.feed(&["cover", "-"], text).fails(2, &words);
        sandbox.write("g.txt", text);
        sandbox.refuses(&spec("'g.txt'", 4, "static"), &["bad.toml:3", "g.txt", words[0]]);
    }
    let edges = |format| sandbox.numbers(&["cover", "-", "--format", format], "5 2\n1 2\n3 4\n", "edges");
    assert_eq!([edges("counted"), edges("EDGES")], [[2], [3]]);
    assert_eq!(sandbox.numbers(&["cover", "-", "--format", "metis"], "3 3\n2 3\n1 3\n1 2\n", "edges"), [3]);
    sandbox.feed(&["cover", "-", "--complement"], "p edge 9000 0\n").fails(2, &["8192"]);
    sandbox.refuses(&spec("'nowhere.col'", 4, "static"), &["nowhere.col"]);
    sandbox.refuses(&spec("'g.txt'", 5, "static"), &["from 2 to 4"]);
}
