//! Reads subgraphs: the vertices that remain, in the graph's own names.

use pdbforge_loader::vertex_cover::{Graph, Subgraph};

use super::fields::split_list;
use super::lines::records;
use super::listing::find_vertex;
use crate::input::{Instance, ReadError};

/// Reads a subgraph from each line: its vertices, `all`, `none`, or `all but` and the others. A
/// text with no such line stands for the whole graph.
pub fn read_subgraphs(text: &str, graph: &Graph) -> Vec<Result<Instance<Subgraph>, ReadError>> {
    let instance = |(line, text)| {
        let state = subgraph(text, graph).map_err(|cause| ReadError::new(line, cause))?;
        Ok(Instance { line, label: None, state })
    };
    let mut instances: Vec<_> = records(text).map(instance).collect();
    if instances.is_empty() {
        instances.push(Ok(Instance { line: 1, label: Some("the whole graph".to_owned()), state: graph.whole() }));
    }
    instances
}

fn subgraph(line: &str, graph: &Graph) -> Result<Subgraph, String> {
    let listed = |list: &str| -> Result<Subgraph, String> {
        let unknown = |name: &str| format!("the graph has no vertex {:?}, or none with an edge", format!("{name:.40}"));
        if let Some(only) = find_vertex(graph, list) {
            return Ok([only].into_iter().collect());
        }
        let names = split_list(list).map_err(|_| "a quote is not closed")?;
        names.into_iter().map(|name| find_vertex(graph, &name).ok_or_else(|| unknown(&name))).collect()
    };
    let line = line.trim();
    match line.split_at_checked("all but ".len()) {
        Some((start, others)) if start.eq_ignore_ascii_case("all but ") => {
            let others = listed(others)?;
            Ok(graph.whole().iter().filter(|&vertex| !others.contains(vertex)).collect())
        }
        _ if line.eq_ignore_ascii_case("all") => Ok(graph.whole()),
        _ if line.eq_ignore_ascii_case("none") => Ok(Subgraph::default()),
        _ => listed(line),
    }
}
