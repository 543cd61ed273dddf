//! `solve`: an optimal solution of each instance.

use std::time::{Duration, Instant};

use pdbforge_solve::problem::{Answer, Method, Move, Problem, Rules, Task};
use pdbforge_solve::{Effort, Instance, in_order};
use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::instances;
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

    /// Count nodes as the paper does: one thread, no symmetry, and only the last move's inverse pruned
    #[arg(long)]
    plain: bool,

    /// Hanoi: solve a standard instance by breadth-first search to half its depth, with no heuristic
    #[arg(long)]
    half_depth: bool,

    /// Vertex cover: the rules to apply, of isolated, pendant, triangle, folding, domination and mirrors; or
    /// basic for the first two, chen for the others, all or none [default: all, or basic with --plain]
    #[arg(long, value_name = "LIST")]
    rules: Option<Rules>,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        self.instances.with_problem(session, Solve { args: &self, session })
    }

    fn method(&self) -> Method {
        let mut method = Method::new();
        method.plain = self.plain;
        method.half_depth = self.half_depth;
        method.rules = self.rules;
        method
    }

    /// The limit that ended a search after so many seconds, in words.
    fn limit_reached(&self, seconds: f64, memory: u64) -> String {
        if self.time_limit.is_some_and(|limit| seconds >= limit.as_secs_f64()) {
            return "the time limit".to_owned();
        }
        format!("{} of memory; larger groups need less", units::bytes(memory))
    }
}

struct Solve<'a> {
    args: &'a Args,
    session: &'a Session<'a>,
}

impl Task for Solve<'_> {
    type Output = Result<()>;

    fn run<P: Problem>(self, problem: &P) -> Result<()> {
        let Self { args, session } = self;
        let batch = args.instances.read(session, problem)?;
        let method = args.method();
        let threads = if args.plain { 1 } else { session.threads };
        let memory = args.memory.unwrap_or_else(|| pdbforge::free_memory() / 10 * 9);
        let kernel = pdbforge::chosen_kernel()?;
        let effort = Effort::new(threads).time_limit(args.time_limit).memory_limit(Some(memory)).kernel(kernel);
        let solve = |instance: &Instance<_>| {
            let start = Instant::now();
            let answer = problem.solve(&instance.state, &method, &effort);
            (answer, start.elapsed().as_secs_f64())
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
                    limit = args.limit_reached(seconds, memory);
                }
                session.console.result(
                    || instances::result_json(instance, answer_json(&answer, seconds)),
                    || answer_text::<P>(instance, &answer, seconds),
                )?;
                session.console.flush()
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

fn answer_json(answer: &Answer, seconds: f64) -> Value {
    let solution = answer.solution.as_ref();
    json!({
        "length": solution.map(|solution| solution.length()),
        "moves": solution.map(|solution| Value::from_iter(solution.moves.iter().map(move_json))),
        "lower_bound": answer.lower_bound,
        "h": answer.h,
        "generated": answer.generated,
        "expanded": answer.expanded,
        "seconds": seconds,
    })
}

fn move_json(step: &Move) -> Value {
    match step {
        Move::Number(number) => json!(number),
        Move::Name(name) => json!(name),
        Move::Numbers(numbers) => json!(numbers),
    }
}

fn answer_text<P: Problem>(instance: &Instance<P::State>, answer: &Answer, seconds: f64) -> String {
    let name = instance.label.clone().unwrap_or_else(|| format!("line {}", instance.line));
    let generated = units::count(answer.generated);
    let expanded = units::count(answer.expanded);
    let work = format!("h {}, {generated} generated, {expanded} expanded, {seconds:.3} s", answer.h);
    let Some(solution) = &answer.solution else {
        return format!("{name}: not solved; it needs at least {} ({work})", P::length_in_words(answer.lower_bound));
    };
    let doubt = if solution.length() == answer.lower_bound { "" } else { ", not proved optimal" };
    let heading = format!("{name}: {}{doubt} ({work})", P::length_in_words(solution.length()));
    if solution.moves.is_empty() {
        return heading;
    }
    format!("{heading}\n  {}", solution.lines.join("\n  "))
}
