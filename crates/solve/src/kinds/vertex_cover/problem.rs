//! Vertex cover as a [`Problem`].

use pdbforge_core::vertex_cover::{Graph, Name, Subgraph};
use pdbforge_core::{Database, Heuristic};
use pdbforge_read::subgraphs as read;

use super::{Guide, Rules, random_subgraphs, read_subgraphs, write_vertices};
use crate::problem::{Answer, Error, Method, Move, Problem, Solution, Task, choose_baseline};
use crate::{Account, Effort, Instance, ReadError};

pub(crate) fn with_baseline<T: Task>(database: &Database, name: Option<&str>, task: T) -> Result<T::Output, Error> {
    let Heuristic::VertexCover(heuristic) = database.heuristic() else {
        return Err(Error::Refused(format!("a database of kind {:?} holds no graph", database.kind())));
    };
    let baselines = [("none", Guide::None(heuristic.graph()))];
    Ok(task.run(&choose_baseline(name, &baselines)?))
}

impl Problem for Guide<'_> {
    type State = Subgraph;

    const HAS_OWN_INSTANCE: bool = true;

    fn length_in_words(length: u32) -> String {
        format!("{length} {}", if length == 1 { "vertex" } else { "vertices" })
    }

    fn read(&self, text: &str) -> Vec<Result<Instance<Subgraph>, ReadError>> {
        read_subgraphs(text, self.graph())
    }

    fn account(&self, text: &str, _goal: Option<&Subgraph>) -> Account<Subgraph> {
        read::account(text, self.graph())
    }

    fn write(&self, subgraph: &Subgraph) -> String {
        let names = write_vertices(&Vec::from_iter(subgraph.iter()), self.graph());
        if names.is_empty() { "none".to_owned() } else { names }
    }

    fn state_of(&self, remaining: &[u8]) -> Result<Subgraph, Error> {
        Ok(self.graph().subgraph(remaining)?)
    }

    fn bytes_of(&self, subgraph: &Subgraph) -> Vec<u8> {
        (0..self.graph().vertices() as u32).map(|vertex| subgraph.contains(vertex).into()).collect()
    }

    fn random(&self, seed: u64) -> impl Iterator<Item = Subgraph> {
        random_subgraphs(self.graph(), seed)
    }

    fn estimate(&self, subgraph: &Subgraph) -> u32 {
        Guide::estimate(*self, subgraph)
    }

    fn solve(&self, subgraph: &Subgraph, method: &Method, effort: &Effort) -> Result<Answer, Error> {
        if method.fast {
            return Err(Error::only_optimal());
        }
        let rules = method.rules.unwrap_or(if method.plain { Rules::BASIC } else { Rules::ALL });
        let outcome = Guide::solve(*self, subgraph, rules, effort)
            .map_err(|cause| Error::Refused(format!("{cause}; `pdbforge cover` reduces a graph first")))?;
        Answer::new(outcome, |cover| replay(self.graph(), subgraph, cover))
    }
}

fn replay(graph: &Graph, subgraph: &Subgraph, cover: &[u32]) -> Option<Solution> {
    if !graph.is_cover(subgraph, cover) {
        return None;
    }
    let mut moves = Vec::new();
    for &vertex in cover {
        moves.push(match graph.name(vertex) {
            Name::Number(number) => Move::Number(number),
            Name::Word(word) => Move::Name(word.to_owned()),
        });
    }
    Some(Solution::new(moves, vec![format!("cover: {}", write_vertices(cover, graph))]))
}
