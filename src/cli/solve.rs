use std::time::{Duration, Instant};

use pdbforge_solve::{Effort, Instance, in_order};
use serde_json::json;

use super::problems::{Answer, Method, Problem, Task};
use super::{Session, instances};
use crate::error::{Error, Result};
use crate::{machine, units};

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
        let threads = if self.method.plain || P::NEEDS_ALL_MEMORY { 1 } else { session.threads };
        let memory = self.memory.unwrap_or_else(|| machine::free_memory() / 10 * 9);
        let effort = Effort::new(threads).time_limit(self.time_limit).memory_limit(Some(memory));
        let (mut unsolved, mut limit) = (0, String::new());
        let solve = |instance: &Instance<_>| {
            let start = Instant::now();
            (problem.solve(&instance.state, &self.method, &effort), start.elapsed().as_secs_f64())
        };
        in_order(&batch.instances, &effort, solve, |instance, (answer, seconds)| {
            let answer = answer?;
            if answer.solution.is_none() {
                unsolved += 1;
                limit = match self.time_limit.filter(|limit| seconds >= limit.as_secs_f64()) {
                    Some(_) => "the time limit".to_owned(),
                    None => format!("{} of memory; larger groups need less", units::bytes(memory)),
                };
            }
            report::<P>(session, instance, answer, seconds)
        })?;
        batch.verdict()?;
        match unsolved {
            0 => Ok(()),
            _ => Err(Error::Failed(format!(
                "{unsolved} of {} not solved within {limit}",
                units::counted(batch.instances.len(), "instance")
            ))),
        }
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
                "length": solution.as_ref().map(|_| lower_bound),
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
            let moves = P::length(lower_bound);
            match &solution {
                Some(solution) if lower_bound > 0 => format!("{name}: {moves} ({work})\n{}", solution.text),
                Some(_) => format!("{name}: {moves} ({work})"),
                None => format!("{name}: not solved; it needs at least {moves} ({work})"),
            }
        },
    )?;
    session.console.flush()
}
