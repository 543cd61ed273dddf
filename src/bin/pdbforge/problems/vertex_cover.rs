use pdbforge_loader::vertex_cover::{Graph, Subgraph};
use pdbforge_solve::vertex_cover::{Guide, Rules, random_subgraphs, read_subgraphs};
use pdbforge_solve::{Effort, Instance, ReadError};

use super::{Answer, Method, Problem};
use crate::error::{Error, Result};
use crate::graphs::{names_json, names_text};

pub fn baselines(graph: &Graph) -> [(&'static str, Guide<'_>); 1] {
    [("none", Guide::None(graph))]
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
        Answer::new(outcome, |cover| {
            let graph = self.graph();
            if !graph.is_cover(subgraph, cover) {
                return None;
            }
            Some((names_json(graph, cover), format!("  cover: {}", names_text(graph, cover))))
        })
    }
}
