use serde_json::Value;

use crate::support::Sandbox;
use crate::support::graphs::spec;
use crate::{count, heading, mean, row};

/// The results of `solve` on so many seeded graphs. With no `cliques` there is no heuristic.
fn solve(model: &str, graphs: u64, cliques: Option<(u8, &str)>, rules: &str) -> Vec<Value> {
    let (sandbox, (size, partition)) = (Sandbox::new(), cliques.unwrap_or((2, "static")));
    let baseline: &[&str] = if cliques.is_none() { &["--baseline", "none"] } else { &[] };
    let solve = |seed| {
        sandbox.build("g", &spec(&format!("{{ {model}, seed = {seed} }}"), size, partition));
        sandbox.json(&[&["solve", "g", "--rules", rules], baseline].concat())
    };
    (1..=graphs).flat_map(solve).collect()
}

fn random(vertices: u32, degree: u32) -> String {
    format!("model = 'random', vertices = {vertices}, degree = {degree}")
}

fn seconds(results: &[Value]) -> String {
    format!("{:.3}", mean(results, "seconds"))
}

pub fn table_6() {
    heading(&["Heuristic", "Generated", "Paper's", "Seconds", "Paper's"]);
    for (cliques, nodes, time) in [
        (None, "720,582,454", "4,134"),
        (Some((2, "static")), "187,467,358", "1,463"),
        (Some((3, "static")), "105,669,961", "849"),
        (Some((4, "static")), "103,655,233", "844"),
        (Some((2, "dynamic")), "19,159,780", "231"),
        (Some((3, "dynamic")), "4,261,831", "70"),
        (Some((4, "dynamic")), "4,170,981", "73"),
    ] {
        let results = solve(&random(150, 16), 1, cliques, "basic");
        let name = cliques.map_or("none".to_owned(), |(size, partition)| format!("{partition}, cliques of {size}"));
        row(&[&name, &count(mean(&results, "generated")), &nodes, &seconds(&results), &time]);
    }
}

pub fn figure_7() {
    heading(&["Vertices", "Neither", "Chen's rules", "Cliques", "Both"]);
    for vertices in [100, 110, 120, 130, 140] {
        let time = |cliques, rules| seconds(&solve(&random(vertices, 16), 1, cliques, rules));
        let best = Some((4, "dynamic"));
        row(&[&vertices, &time(None, "basic"), &time(None, "all"), &time(best, "basic"), &time(best, "all")]);
    }
}

pub fn table_7() {
    heading(&["Graph", "Cover", "Paper's", "Generated", "Paper's", "Seconds", "Paper's"]);
    for (degree, vertices, [size, nodes, time]) in [
        (Some(8), 150, ["92", "2,400", "1"]),
        (Some(8), 200, ["130", "296,097", "33"]),
        (Some(8), 250, ["164", "9,703,639", "1,116"]),
        (Some(8), 300, ["181", "56,854,403", "7,815"]),
        (Some(16), 150, ["113", "316,746", "26"]),
        (Some(16), 200, ["153", "21,897,066", "2,045"]),
        (None, 150, ["103", "27,944", "1"]),
        (None, 200, ["137", "224,349", "3"]),
        (None, 250, ["171", "4,035,989", "67"]),
        (None, 300, ["204", "32,757,219", "493"]),
        (None, 350, ["241", "1,146,402,687", "20,285"]),
        (None, 400, ["269", "27,443,208,087", "485,581"]),
    ] {
        let (name, model) = match degree {
            Some(degree) => (format!("random, {vertices}, degree {degree}"), random(vertices, degree)),
            None => (format!("Delaunay, {vertices}"), format!("model = 'delaunay', vertices = {vertices}")),
        };
        let results = solve(&model, 1, Some((4, "dynamic")), "all");
        row(&[
            &name,
            &mean(&results, "length"),
            &size,
            &count(mean(&results, "generated")),
            &nodes,
            &seconds(&results),
            &time,
        ]);
    }
}
