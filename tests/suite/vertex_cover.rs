use rand::Rng;
use serde_json::Value;

use crate::support::forgery::{alter_table, payload};
use crate::support::graphs::{Plain, spec};
use crate::support::{Sandbox, joined, numbers, rng};

fn cover(sandbox: &Sandbox, graph: &Plain, flags: &[&str]) -> Value {
    let result = sandbox.feed(&[&["cover", "-", "--json"], flags].concat(), graph.dimacs()).ok().objects().remove(0);
    assert_eq!(result["size"], graph.check(&result["cover"]));
    result
}

#[test]
fn every_mode_agrees_with_brute_force() {
    let (sandbox, mut rng) = (Sandbox::new(), rng(1));
    for round in 0..24 {
        let mut graph = Plain::random(rng.random_range(6..22), [2.5, 4.0, 7.0, 12.0][round % 4], &mut rng);
        graph.edges.extend([[1, 2], [3, 3]].into_iter().take(1 + round % 2));
        assert_eq!(cover(&sandbox, &graph, &[])["size"], graph.brute_force());
        sandbox.write("g.col", graph.dimacs());
        assert_eq!(sandbox.json(&["cover", "g.col", "--complement"])[0]["size"], graph.complement().brute_force());

        sandbox.build("g", &spec("'g.col'", 2 + round as u8 % 3, ["static", "dynamic"][round / 12]));
        sandbox.json(&["verify", "--deep", "g"]);
        let instances = "all\n".to_owned() + &sandbox.run(&["random", "g", "--count", "3", "--seed", "1"]).ok().text();
        let among = |line: &str| graph.among(&line.split(' ').flat_map(str::parse).collect::<Vec<_>>());
        let subgraphs: Vec<_> = [graph.clone()].into_iter().chain(instances.lines().skip(1).map(among)).collect();
        let least: Vec<_> = subgraphs.iter().map(Plain::brute_force).collect();
        for rules in
            ["none", "isolated", "pendant", "triangle", "folding", "domination", "mirrors", "basic", "chen", "all"]
        {
            let baseline: &[&str] = if rng.random_ratio(1, 3) { &["--baseline", "none"] } else { &[] };
            let results =
                sandbox.feed(&[&["solve", "g", "--json", "--rules", rules], baseline].concat(), &instances).ok();
            let sizes: Vec<_> =
                subgraphs.iter().zip(results.objects()).map(|(graph, result)| graph.check(&result["moves"])).collect();
            assert_eq!((&sizes, &results.numbers("length")), (&least, &least), "{rules}: {graph:?}");
            assert!(results.numbers("h").iter().zip(&least).all(|(h, least)| h <= least));
        }
    }
}

#[test]
fn cover_agrees_with_the_baseline_where_it_has_to_search() {
    let (sandbox, mut rng) = (Sandbox::new(), rng(2));
    let mut searched = 0;
    for round in 0..60 {
        let (vertices, degree) = [(70, 3.0), (80, 5.0), (90, 9.0), (140, 40.0), (200, 150.0)][round % 5];
        let graph = Plain::random(vertices, degree, &mut rng);
        let result = cover(&sandbox, &graph, &["--threads", ["1", "3"][round % 2]]);
        assert_eq!(
            (result["size"].as_u64(), &result["proved"]),
            (Some(graph.colouring_search()), &true.into()),
            "{round}"
        );
        searched += usize::from(result["generated"].as_u64() > Some(20));
    }
    assert!(searched > 20);
}

#[test]
fn parts_that_one_vertex_joins_are_solved_apart() {
    let (mut rng, mut whole, mut least) = (rng(3), Plain { vertices: 1, edges: Vec::new() }, 1);
    for _ in 0..8 {
        let (part, first) = (Plain::random(60, 12.0, &mut rng), whole.vertices);
        least += part.colouring_search();
        whole.edges.extend(
            part.edges.iter().map(|edge| edge.map(|end| first + end)).chain((1..40).map(|end| [1, first + end])),
        );
        whole.vertices += 60;
    }
    assert_eq!(cover(&Sandbox::new(), &whole, &[])["size"], least);
}

#[test]
fn large_graphs_that_the_reductions_solve_need_no_search() {
    let graph = |vertices, edges| Plain { vertices, edges };
    let grid = (0..90_000).flat_map(|at| [[at, at / 300 * 300 + (at + 1) % 300], [at, (at + 300) % 90_000]]);
    for (graph, least) in [
        (graph(100_001, (1..=100_001).map(|at| [at, at % 100_001 + 1]).collect()), 50_001),
        (graph(100_002, (3..=100_002).flat_map(|at| [[1, at], [2, at]]).collect()), 2),
        (graph(90_000, grid.map(|edge| edge.map(|end| end + 1)).collect()), 45_000),
        (graph(400_000_000, vec![[1, 400_000_000]]), 1),
    ] {
        let result = cover(&Sandbox::new(), &graph, &[]);
        assert_eq!([&result["size"], &result["lower_bound"], &result["generated"]], [least, least, 0]);
    }
}

#[test]
fn a_time_limit_gives_a_cover_and_a_bound() {
    let sandbox = Sandbox::new();
    for vertices in [700, 20_000] {
        let graph = Plain::generated(&format!("random --vertices {vertices} --degree 12"));
        let result = cover(&sandbox, &graph, &["--time-limit", "0.3"]);
        assert_eq!(result["proved"], false);
        assert!((vertices / 2..result["size"].as_u64().unwrap()).contains(&result["lower_bound"].as_u64().unwrap()));
        sandbox.write("g.col", graph.dimacs());
        assert!(
            sandbox.run(&["cover", "g.col", "--time-limit", "0", "--pace"]).ok().text().starts_with("c not proved")
        );
    }
    sandbox.run(&["cover", "g.col"]).fails(2, &["the limit is 8192", "--time-limit"]);
    sandbox.build("g", &spec("'g.col'", 3, "static"));
    sandbox.run(&["solve", "g"]).fails(2, &["the limit is 8192", "pdbforge cover"]);
}

#[test]
fn nodes_fall_from_no_heuristic_to_static_to_dynamic() {
    let (sandbox, graph) = (Sandbox::new(), "{ model = 'random', vertices = 80, degree = 16 }");
    sandbox.build("static", &spec(graph, 4, "static"));
    assert_eq!(sandbox.build("dynamic", &spec(graph, 4, "dynamic"))["built"], 0);
    let modes: [&[&str]; 4] =
        [&["static", "--plain", "--baseline", "none"], &["static", "--plain"], &["dynamic", "--plain"], &["dynamic"]];
    let nodes = modes.map(|mode| sandbox.json(&[&["solve"], mode].concat())[0]["generated"].as_u64().unwrap());
    assert!(nodes.is_sorted_by(|more, fewer| more > fewer), "{nodes:?}");
}

#[test]
fn the_bounds_are_those_of_the_cliques() {
    let sandbox = Sandbox::new();
    sandbox.write("specs/g.txt", "a b\na c\na d\nb c\nb d\nc d\nd e\ne f\nf d\nf g\n");
    for (size, partition, bounds, histogram) in [
        (2, "static", [3, 1, 0], &[0, 10][..]),
        (3, "dynamic", [4, 2, 0], &[0, 10, 5]),
        (4, "static", [4, 1, 0], &[0, 10, 5, 1]),
        (4, "dynamic", [4, 2, 0], &[0, 10, 5, 1]),
    ] {
        sandbox.write("specs/g.toml", spec("'g.txt'", size, partition));
        assert_eq!(sandbox.numbers(&["lookup", "specs/g.toml"], "all\nall but a b c\nnone", "h"), bounds);
        assert_eq!(numbers(&sandbox.tables("g")[0]["histogram"]), histogram);
        assert_eq!(u64::from(sandbox.open("g").estimate(&[0, 0, 0, 1, 1, 1, 1]).unwrap()), bounds[1]);
    }
    assert!(sandbox.open("g").estimate(&[2; 7]).is_err() && sandbox.open("g").estimate(&[1; 8]).is_err());
    sandbox.feed(&["lookup", "g"], "a b\nc z").fails(2, &["line 2", "no vertex \"z\""]);
    sandbox.json(&["publish", "site"]);
    assert!(
        std::fs::read_to_string(sandbox.path("site/index.html"))
            .unwrap()
            .contains("vertex cover, 7 vertices, 10 edges")
    );

    // The last triangle, d e f, becomes d e g.
    alter_table(&sandbox, "g", 0, |table| {
        let cliques = payload(table);
        cliques[cliques.len() - 20] += 1;
    });
    sandbox.run(&["verify", "--deep", "g"]).fails(1, &["[3, 4, 6] are no clique"]);
}

#[test]
fn generated_graphs_are_seeded_and_have_their_degrees() {
    let edges = |arguments| Plain::generated(arguments).edges;
    assert_eq!(edges("random --vertices 50 --degree 50").len(), 50 * 49 / 2);
    assert!(edges("random --vertices 2000 --degree 16").len().abs_diff(16_000) < 400);
    assert!((2950..=2994).contains(&edges("delaunay --vertices 1000").len()));
    let seeded =
        ["delaunay --vertices 30 --seed 7", "delaunay --vertices 30 --seed 7", "delaunay --vertices 30"].map(edges);
    assert!(seeded[0] == seeded[1] && seeded[1] != seeded[2]);
    assert_eq!(joined(edges("delaunay --vertices 2").concat(), " "), "1 2");
    Sandbox::new().run(&["graph", "random", "--vertices", "5"]).fails(2, &["mean degree"]);
}
