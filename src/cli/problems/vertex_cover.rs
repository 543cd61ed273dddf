use pdbforge_loader::vertex_cover::{Graph, Name, Subgraph};
use pdbforge_solve::vertex_cover::{Guide, Rules, random_subgraphs, read_subgraphs};
use pdbforge_solve::{Effort, Instance, ReadError};
use serde_json::Value;

use super::{Answer, Method, Problem, Solution};
use crate::error::{Error, Result};

pub fn baselines(graph: &Graph) -> [(&'static str, Guide<'_>); 1] {
    [("none", Guide::None(graph))]
}

/// Vertices' names, as JSON.
pub fn names_json(graph: &Graph, vertices: &[u32]) -> Value {
    let name = |&vertex: &u32| match graph.name(vertex) {
        Name::Number(number) => Value::from(number),
        Name::Word(word) => word.into(),
    };
    vertices.iter().map(name).collect()
}

/// Vertices' names, on one line. Quotes keep one from being read as anything else.
pub fn names_text(graph: &Graph, vertices: &[u32]) -> String {
    let name = |&vertex: &u32| match graph.name(vertex) {
        Name::Word(word)
            if !word.chars().all(char::is_alphanumeric) || ["all", "none"].contains(&&*word.to_lowercase()) =>
        {
            format!("\"{}\"", word.replace('"', "\"\""))
        }
        name => name.to_string(),
    };
    vertices.iter().map(name).collect::<Vec<_>>().join(" ")
}

impl Problem for Guide<'_> {
    type State = Subgraph;

    const HAS_OWN_INSTANCE: bool = true;

    fn length(count: u32) -> String {
        format!("{count} {}", if count == 1 { "vertex" } else { "vertices" })
    }

    fn read(&self, text: &str) -> Vec<Result<Instance<Subgraph>, ReadError>> {
        read_subgraphs(text, self.graph())
    }

    fn write(&self, subgraph: &Subgraph) -> String {
        let names = names_text(self.graph(), &Vec::from_iter(subgraph.iter()));
        if names.is_empty() { "none".to_owned() } else { names }
    }

    fn random(&self, seed: u64) -> Result<impl Iterator<Item = Subgraph>> {
        Ok(random_subgraphs(self.graph(), seed))
    }

    fn estimate(&self, subgraph: &Subgraph) -> u32 {
        Guide::estimate(*self, subgraph)
    }

    fn solve(&self, subgraph: &Subgraph, method: &Method, effort: &Effort) -> Result<Answer> {
        let rules = method.rules.unwrap_or(if method.plain { Rules::BASIC } else { Rules::ALL });
        let outcome = Guide::solve(*self, subgraph, rules, effort)
            .map_err(|cause| Error::BadInput(format!("{cause}; `pdbforge cover` reduces a graph first")))?;
        Ok(Answer::new(outcome, |cover| Solution {
            moves: names_json(self.graph(), cover),
            text: format!("  cover: {}", names_text(self.graph(), cover)),
        }))
    }
}
