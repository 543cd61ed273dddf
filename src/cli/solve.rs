use std::time::{Duration, Instant};

use pdbforge_solve::{Effort, Instance, in_order};
use serde_json::json;

use super::problems::{Answer, Method, Problem, Task};
use super::{Session, instances};
use crate::error::{Error, Result};
use crate::units;

/// Find an optimal solution of each instance
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    instances: instances::Args,

    /// Give up on an instance after this long, such as 30, 2.5s, 10m or 1h, and print the bound proved so far
    #[arg(long, value_name = "SECONDS", value_parser = units::parse_duration)]
    time_limit: Option<Duration>,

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

    fn run(self, session: &Session<'_>, problem: &impl Problem) -> Result<()> {
        let batch = self.instances.read(session, problem)?;
        let effort = Effort::new(if self.method.plain { 1 } else { session.threads }).time_limit(self.time_limit);
        let mut unsolved = 0;
        let solve = |instance: &Instance<_>| {
            let start = Instant::now();
            (problem.solve(&instance.state, &self.method, &effort), start.elapsed().as_secs_f64())
        };
        in_order(&batch.instances, &effort, solve, |instance, (answer, seconds)| {
            unsolved += usize::from(answer.solution.is_none());
            report(session, instance, answer, seconds)
        })?;
        batch.verdict()?;
        match unsolved {
            0 => Ok(()),
            _ => Err(Error::Failed(format!(
                "{unsolved} of {} not solved within the limits",
                units::counted(batch.instances.len(), "instance")
            ))),
        }
    }
}

fn report<State>(session: &Session<'_>, instance: &Instance<State>, answer: Answer, seconds: f64) -> Result<()> {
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
            let moves = units::counted(lower_bound as usize, "move");
            match &solution {
                Some(solution) if lower_bound > 0 => format!("{name}: {moves} ({work})\n{}", solution.text),
                Some(_) => format!("{name}: {moves} ({work})"),
                None => format!("{name}: not solved; it needs at least {moves} ({work})"),
            }
        },
    )?;
    session.console.flush()
}
