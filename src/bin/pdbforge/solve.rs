//! `solve`: an optimal solution of each instance.

use std::time::{Duration, Instant};

use pdbforge_solve::{Effort, Instance, in_order};
use serde_json::json;

use crate::error::{Error, Result};
use crate::instances;
use crate::problems::{Answer, Method, Problem, Task};
use crate::session::Session;
use crate::units;

/// Find an optimal solution of each instance
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    instances: instances::Args,

    /// Give up on an instance after this long, such as 30, 2.5s, 10m or 1h, and print the bound proved so far
    #[arg(long, value_name = "SECONDS", value_parser = units::parse_duration)]
    time_limit: Option<Duration>,

    /// The most memory for a search that stores its nodes, such as 8GiB [default: what is free]
    #[arg(long, value_name = "SIZE", value_parser = units::parse_bytes)]
    memory: Option<u64>,

    #[command(flatten)]
    method: Method,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        self.instances.with_problem(session, &self)
    }
}

impl Task for &Args {
    type Output = ();

    fn run<P: Problem>(self, session: &Session<'_>, problem: &P) -> Result<()> {
        let batch = self.instances.read(session, problem)?;
        let threads = if self.method.plain { 1 } else { session.threads };
        let memory = self.memory.unwrap_or_else(|| pdbforge::free_memory() / 10 * 9);
        let effort = Effort::new(threads).time_limit(self.time_limit).memory_limit(Some(memory));
        let solve = |instance: &Instance<_>| {
            let start = Instant::now();
            (problem.solve(&instance.state, &self.method, &effort), start.elapsed().as_secs_f64())
        };

        let mut unsolved = 0;
        let mut limit = String::new();
        let mut is_refuted = false;
        let at_once = if P::NEEDS_ALL_MEMORY { 1 } else { usize::MAX };
        for instances in batch.instances.chunks(at_once) {
            in_order(instances, &effort, solve, |instance, (answer, seconds)| {
                let mut answer = answer?;
                is_refuted |= answer.refutes_heuristic();
                if is_refuted {
                    answer.lower_bound = 0;
                }
                if answer.solution.is_none() {
                    unsolved += 1;
                    limit = match self.time_limit.filter(|limit| seconds >= limit.as_secs_f64()) {
                        Some(_) => "the time limit".to_owned(),
                        None => format!("{} of memory; larger groups need less", units::bytes(memory)),
                    };
                }
                report::<P>(session, instance, answer, seconds)
            })?;
        }

        if is_refuted {
            let cause = "the database overestimates, so no solution above is proved optimal; `pdbforge verify --deep` \
                         finds the wrong table";
            return Err(Error::Failed(cause.to_owned()));
        }
        batch.verdict()?;
        if unsolved > 0 {
            let instances = units::counted(batch.instances.len(), "instance");
            return Err(Error::Failed(format!("{unsolved} of {instances} not solved within {limit}")));
        }
        Ok(())
    }
}

fn report<P: Problem>(
    session: &Session<'_>,
    instance: &Instance<P::State>,
    answer: Answer,
    seconds: f64,
) -> Result<()> {
    let Answer { solution, lower_bound, h, generated, expanded } = answer;
    session.console.result(
        || {
            let fields = json!({
                "length": solution.as_ref().map(|solution| solution.length),
                "moves": solution.as_ref().map(|solution| &solution.moves),
                "lower_bound": lower_bound,
                "h": h,
                "generated": generated,
                "expanded": expanded,
                "seconds": seconds,
            });
            instances::result_json(instance, fields)
        },
        || {
            let name = instance.label.clone().unwrap_or_else(|| format!("line {}", instance.line));
            let work = format!(
                "h {h}, {} generated, {} expanded, {seconds:.3} s",
                units::count(generated),
                units::count(expanded)
            );
            let Some(solution) = &solution else {
                return format!("{name}: not solved; it needs at least {} ({work})", P::length(lower_bound));
            };
            let doubt = if solution.length == lower_bound { "" } else { ", not proved optimal" };
            let heading = format!("{name}: {}{doubt} ({work})", P::length(solution.length));
            if solution.length == 0 { heading } else { format!("{heading}\n{}", solution.text) }
        },
    )?;
    session.console.flush()
}
