//! Random instances on which two databases do the same work.
//!
//! If the reference solves its instances quickly, both solve them. Otherwise both search each to a bound that the
//! reference reaches quickly. That leaves out the last iteration, whose luck would hide small differences.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use pdbforge_core::Database;
use pdbforge_solve::problem::{self, Answer, Method, Problem, Task};
use pdbforge_solve::{Effort, with_database};

use super::alarm::go_on;
use super::gain::{Aim, Gain};
use crate::error::{Error, ErrorKind, Result};
use crate::parallel::{self, Grain};

/// The instances that show whether the reference is quick.
const PILOTS: usize = 16;
/// A search is given up at so many times the nodes that were meant for it.
const PATIENCE: u64 = 40;
/// Added to each cost, so that a search that ends at once has a ratio to another.
const LEAST_NODES: f64 = 10.0;
const LEAST_SECONDS: f64 = 1e-6;

/// How large a sample is. Nodes are those that the reference generates.
#[derive(Clone, Copy)]
pub struct Scale {
    /// Instances are solved if the pilots together take no more, and are then as many as take the total.
    pub most_nodes_to_solve: u64,
    pub total_nodes: u64,
    /// Otherwise they are so many, and each bound takes about so many nodes.
    pub bounded_instances: usize,
    pub nodes_of_a_bound: u64,
}

pub struct Sample<'a> {
    reference: &'a Database,
    aim: Aim,
    seed: u64,
    effort: Effort,
    /// The effort's.
    stop_flag: &'a AtomicBool,
    scale: Scale,
    pub instances: usize,
    /// One for each instance, unless they are solved.
    bounds: Option<Vec<OnceLock<Result<u32>>>>,
}

impl<'a> Sample<'a> {
    pub fn new(
        reference: &'a Database,
        aim: Aim,
        seed: u64,
        effort: Effort,
        stop_flag: &'a AtomicBool,
        scale: Scale,
    ) -> Result<Self> {
        let mut sample = Self { reference, aim, seed, effort, stop_flag, scale, instances: 0, bounds: None };
        let mut nodes = 0;
        for number in 0..PILOTS {
            let left = scale.most_nodes_to_solve.saturating_sub(nodes);
            let trial = sample.effort.clone().without_lanes().node_limit(left);
            let (answer, _) = sample.search(reference, number, &trial)?;
            if answer.solution.is_none() {
                sample.instances = scale.bounded_instances;
                sample.bounds = Some((0..sample.instances).map(|_| OnceLock::new()).collect());
                return Ok(sample);
            }
            // Even the shortest search has to be set up.
            nodes += answer.generated + 100;
        }
        sample.instances = ((scale.total_nodes * PILOTS as u64 / nodes) as usize).max(scale.bounded_instances);
        Ok(sample)
    }

    /// What each of two databases takes for some instances. Their numbers wrap round.
    pub fn costs(&self, databases: [&Database; 2], numbers: Range<usize>) -> Result<Vec<[f64; 2]>> {
        let pair = |number: usize| -> Result<[f64; 2]> {
            // They take turns to go first, so that neither always finds the cache as the other left it.
            let mut costs = [0.0; 2];
            for side in [number % 2, 1 - number % 2] {
                costs[side] = self.cost(databases[side], number % self.instances)?;
            }
            Ok(costs)
        };
        let mut pairs = vec![[0.0; 2]; numbers.len()];
        parallel::try_for_each(numbers.zip(&mut pairs), Grain::Any, |(number, costs)| {
            *costs = pair(number)?;
            Ok(())
        })?;
        Ok(pairs)
    }

    pub fn gain(&self, costs: &[[f64; 2]]) -> Gain {
        if self.bounds.is_some() { Gain::of_logarithms(costs) } else { Gain::of_totals(costs) }
    }

    fn cost(&self, database: &Database, number: usize) -> Result<f64> {
        let mut effort = self.effort.clone();
        let most_nodes;
        if let Some(bounds) = &self.bounds {
            most_nodes = PATIENCE * self.scale.nodes_of_a_bound;
            effort = effort.bound_limit(bounds[number].get_or_init(|| self.choose_bound(number)).clone()?);
        } else {
            most_nodes = PATIENCE * self.scale.most_nodes_to_solve;
            // The kernels differ in how far they overshoot a solution.
            effort = if self.aim == Aim::Nodes { effort.without_lanes() } else { effort };
        }
        let (answer, seconds) = self.search(database, number, &effort.node_limit(most_nodes))?;
        Ok(match self.aim {
            Aim::Time => seconds + LEAST_SECONDS,
            Aim::Nodes if answer.generated >= most_nodes => most_nodes as f64,
            Aim::Nodes if self.bounds.is_some() => answer.expanded as f64 + LEAST_NODES,
            Aim::Nodes => answer.expanded.max(1) as f64,
        })
    }

    /// It depends only on whole iterations, whose counts are the same with every kernel.
    fn choose_bound(&self, number: usize) -> Result<u32> {
        let wanted = self.scale.nodes_of_a_bound;
        let mut proved = 0;
        let mut nodes = 0;
        let mut step = 1;
        while 3 * nodes < wanted {
            let effort = self.effort.clone().bound_limit(proved + step).node_limit(4 * wanted);
            let (answer, _) = self.search(self.reference, number, &effort)?;
            // That is so if it was cut short, or if it found a solution.
            if answer.lower_bound < proved + step || answer.generated >= 4 * wanted {
                break;
            }
            step *= if nodes > 0 && answer.generated < 2 * nodes { 2 } else { 1 };
            proved = answer.lower_bound;
            nodes = answer.generated;
        }
        Ok(proved)
    }

    /// It fails once the flag is set, since a search that was cut short gives no true figure.
    fn search(&self, database: &Database, number: usize, effort: &Effort) -> Result<(Answer, f64)> {
        let found = search(database, self.seed.wrapping_add(number as u64), effort)?;
        go_on(self.stop_flag)?;
        Ok(found)
    }
}

pub fn unsupported(error: problem::Error) -> Error {
    Error::new(ErrorKind::Unsupported, error.to_string())
}

/// One search of the first instance that a seed gives, and its seconds.
pub fn search(database: &Database, seed: u64, effort: &Effort) -> Result<(Answer, f64)> {
    with_database(database, Search { seed, effort }).flatten().map_err(unsupported)
}

struct Search<'a> {
    seed: u64,
    effort: &'a Effort,
}

impl Task for Search<'_> {
    type Output = Result<(Answer, f64), problem::Error>;

    fn run<P: Problem>(self, problem: &P) -> Self::Output {
        let state = problem.random(self.seed).next().expect("instances are without end");
        let start = Instant::now();
        let answer = problem.solve(&state, &Method::new(), self.effort)?;
        Ok((answer, start.elapsed().as_secs_f64()))
    }
}
