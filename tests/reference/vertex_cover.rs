use crate::rows;
use crate::support::graphs::Plain;
use crate::support::{Sandbox, shared};

/// A published file's edges, read in the simplest way that serves it.
fn plain(file: &str, vertices: u64) -> Plain {
    let text = std::fs::read_to_string(shared(&format!("data/graphs/{file}"))).unwrap();
    let lines = text.lines().filter(|line| !line.starts_with(['c', 'p', '%']));
    let lines = lines.map(|line| line.split_whitespace().flat_map(str::parse).collect::<Vec<u64>>());
    let edges = match file.rsplit('.').next() {
        Some("graph") => {
            (0..).zip(lines).skip(1).flat_map(|(from, line)| line.into_iter().map(move |to| [from, to])).collect()
        }
        _ => lines.flat_map(<[u64; 2]>::try_from).collect(),
    };
    Plain { vertices, edges }
}

#[test]
fn every_published_graph_gets_its_optimum() {
    let rows = rows("data/graphs/optima.tsv");
    assert_eq!(rows.len(), 14);
    for row in rows {
        let (file, least) = (&row["file"], row["minimum_cover"].parse::<u64>().unwrap());
        let (path, mut graph) = (shared(&format!("data/graphs/{file}")), plain(file, row["vertices"].parse().unwrap()));
        let mut arguments = vec!["cover", path.to_str().unwrap(), "--time-limit", "300"];
        if row["cover_of"] == "complement" {
            arguments.push("--complement");
            graph = graph.complement();
        }
        let result = Sandbox::new().json(&arguments).remove(0);
        assert!(graph.edges.len() > 100);
        assert_eq!((graph.check(&result["cover"]), &result["lower_bound"]), (least, &least.into()), "{file}");
    }
}
