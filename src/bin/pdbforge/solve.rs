//! `solve`: an optimal solution of each instance, a quick one, or all that are optimal.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use pdbforge_solve::problem::{self, Method, Problem, Rules, Task};
use pdbforge_solve::{Effort, Gpu};

use crate::answer_file::AnswerFile;
use crate::batch::Batch;
use crate::checkpoint::Checkpoint;
use crate::device::{Device, Remarks};
use crate::error::{Error, Result, refuse};
use crate::problems::Source;
use crate::run::Run;
use crate::session::Session;
use crate::sharing::Sharing;
use crate::tally::Tally;
use crate::{instances, interrupt, solutions, team, units};

/// Find an optimal solution of each instance
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    instances: instances::Args,

    /// Give a good solution at once, with a lower bound; with --time-limit, improve both until then
    #[arg(long, conflicts_with_all = ["plain", "solutions"])]
    fast: bool,

    /// List so many optimal solutions, or all
    #[arg(long, value_name = "N|all", value_parser = solutions::parse_count, conflicts_with = "plain")]
    solutions: Option<u64>,

    /// With --solutions, also list those that are up to so many moves longer than optimal, the shortest first
    #[arg(long, value_name = "N", requires = "solutions", default_value_t = 0, hide_default_value = true)]
    slack: u8,

    /// Write a board's solution as speed-solvers do, such as R2 D3
    #[arg(long)]
    notation: bool,

    /// Draw each instance, and what each move leaves
    #[arg(long, conflicts_with = "solutions")]
    draw: bool,

    /// Once every instance is solved, write a new CSV file of the solutions, as CayleyPy's contests and Santa take them
    #[arg(long, value_name = "FILE", conflicts_with = "solutions")]
    answers: Option<PathBuf>,

    /// Where the large iterations are searched; a GPU serves static databases of tiles
    #[arg(long, value_enum, ignore_case = true, default_value_t = Device::Cpu)]
    device: Device,

    /// Keep the finished work in this file, from which the same command goes on after a kill
    #[arg(long, value_name = "FILE", conflicts_with_all = ["fast", "plain", "solutions"])]
    checkpoint: Option<PathBuf>,

    /// Give up on an instance after this long, such as 30, 2.5s, 10m or 1h, and print the bound proved so far
    #[arg(long, value_name = "SECONDS", value_parser = units::parse_duration)]
    time_limit: Option<Duration>,

    /// The most memory for searches that store their nodes, and for tables that are built on the way, such as 8GiB
    /// [default: what is free]
    #[arg(long, value_name = "SIZE", value_parser = units::parse_bytes)]
    memory: Option<u64>,

    /// Build the tables of a goal, of stages or of a shipped spec even if they take 1 GB or more
    #[arg(long)]
    allow_large: bool,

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
        if self.draw && session.console.json {
            refuse!("--draw makes text for people, so it cannot go with --json");
        }
        if self.checkpoint.is_some() && self.instances.has_choices() {
            refuse!(
                "--checkpoint keeps one search for each instance, so it cannot go with --rotations or several goals"
            );
        }
        let answer_file = self.answers.as_deref().map(AnswerFile::new).transpose()?;
        let session = &session.with_limits(self.memory, self.allow_large);
        self.instances.with_problem(session, |source| Solve { args: &self, session, source, answer_file })
    }

    fn threads(&self, session: &Session<'_>) -> usize {
        if self.plain { 1 } else { session.threads }
    }

    fn method(&self) -> Method {
        let mut method = Method::new();
        method.plain = self.plain;
        method.fast = self.fast;
        method.half_depth = self.half_depth;
        method.rules = self.rules;
        method
    }

    /// The limit that ended a search after so many seconds, in words.
    fn limit_reached(&self, seconds: f64, memory: u64) -> String {
        if self.time_limit.is_some_and(|limit| seconds >= limit.as_secs_f64()) {
            return "the time limit".to_owned();
        }
        let memory = units::bytes(memory);
        if self.fast {
            return format!(
                "the beam search's limits of nodes and of {memory} of memory; with --time-limit it goes on until then"
            );
        }
        format!("{memory} of memory; larger groups need less")
    }
}

struct Solve<'a> {
    args: &'a Args,
    session: &'a Session<'a>,
    source: Source,
    answer_file: Option<AnswerFile>,
}

impl Task for Solve<'_> {
    type Output = Result<()>;

    fn run<P: Problem>(self, problem: &P) -> Result<()> {
        let Self { args, session, .. } = self;
        if args.checkpoint.is_some() && !P::RESUMES {
            refuse!("--checkpoint serves sliding tiles and permutation puzzles, without costs");
        }
        let method = args.method();
        let threads = args.threads(session);
        let mut effort = Effort::new(threads).time_limit(args.time_limit).kernel(pdbforge::chosen_kernel()?);
        let gpu = args.device.open(session.console)?;
        if let Some(gpu) = &gpu {
            effort = gpu.lend_to(effort);
        }
        problem.check_device(&method, &effort)?;
        let batch = args.instances.read(session, problem, &method)?;
        if let Some(first) = batch.instances.first().filter(|_| args.draw) {
            // A problem that cannot be drawn says so before any search.
            problem.draw(&first.state, &[])?;
        }

        let can_share =
            P::RESUMES && !args.fast && !args.plain && args.solutions.is_none() && !args.instances.has_choices();
        let task = || Ok(team::key(args.instances.identity(session)?, problem, &batch));
        let Some(ranks) = (if can_share { team::join(session.console, task)? } else { None }) else {
            let is_one_at_a_time = gpu.is_some();
            return self.lead(problem, &batch, effort, gpu.as_ref(), is_one_at_a_time);
        };
        let is_leader = ranks.is_leader();
        team::work(&ranks, session.console, |team| {
            let effort = pdbforge_search::with_team(effort, team);
            if is_leader {
                return self.lead(problem, &batch, effort, gpu.as_ref(), true);
            }
            for instance in &batch.instances {
                problem.answer(&batch.queries(problem, instance).1[0], &method, &effort)?;
            }
            Ok(())
        })
    }
}

impl Solve<'_> {
    /// Solves the instances, and prints the answers. A GPU or a team serves one search at a time, and the others' time
    /// limits would run while they waited.
    fn lead<P: Problem>(
        self,
        problem: &P,
        batch: &Batch<'_, P::State>,
        effort: Effort,
        gpu: Option<&Gpu>,
        is_one_at_a_time: bool,
    ) -> Result<()> {
        let Self { args, session, source, mut answer_file } = self;
        let method = args.method();
        let threads = args.threads(session);
        let memory = args.memory.unwrap_or_else(pdbforge::memory_for_searches);
        let sharing = Sharing::new(problem, &batch.instances, threads, args.memory.is_some());
        // Until here there is nothing to show, so Ctrl-C has simply ended the process.
        let stop_flag = interrupt::stop_flag();
        let effort = effort.memory_limit(Some(sharing.memory_of_a_search(memory))).stop_flag(stop_flag.clone());

        let checkpoint = match &args.checkpoint {
            Some(path) => {
                let heuristic = args.instances.identity(session)?;
                Some(Arc::new(Checkpoint::open(path, heuristic, stop_flag.clone(), session.console)?))
            }
            None => None,
        };

        let run = Run {
            checkpoint: checkpoint.as_ref(),
            problem,
            source: &source,
            batch,
            console: session.console,
            effort,
            stop_flag: &stop_flag,
            at_once: if is_one_at_a_time { 1 } else { sharing.at_once },
            draws: args.draw,
            uses_notation: args.notation,
        };
        let mut tally = Tally::default();
        let mut solve = || run.solve(&method, &mut tally, answer_file.as_mut());
        match args.solutions {
            Some(most) => run.list(most, args.slack.into(), &mut tally)?,
            None if P::SOLVES_FAST && !args.fast => {
                let remarks =
                    gpu.map_or(Remarks::Hints { suits_gpu: problem.suits_gpu() && !args.plain }, Remarks::Pace);
                remarks.during(session.console, solve)?;
            }
            None => solve()?,
        }
        if let Some(checkpoint) = &checkpoint {
            checkpoint.verdict()?;
        }
        if let Some(answer_file) = &answer_file {
            if batch.verdict().is_ok() && !tally.is_refuted && tally.done == batch.instances.len() {
                answer_file.write(batch.answer_header)?;
            } else {
                let file = &answer_file.file;
                session.console.note(&format!("{file} is not written, since not every instance has an answer"));
            }
        }

        if tally.is_refuted {
            return Err(problem::Error::Overestimates.into());
        }
        batch.verdict()?;
        let undone = batch.instances.len() - tally.done - tally.unsolvable;
        let instances = units::counted(batch.instances.len(), "instance");
        if undone > 0 {
            let wanted = if args.solutions.is_some() { "listed whole" } else { "solved" };
            let limit = if stop_flag.load(Relaxed) {
                "before the interrupt".to_owned()
            } else {
                format!("within {}", args.limit_reached(tally.seconds_of_last_undone, memory))
            };
            let message = format!("{undone} of {instances} not {wanted} {limit}");
            let is_interrupted = stop_flag.load(Relaxed) && !args.fast && args.solutions.is_none();
            return Err(if is_interrupted { Error::Interrupted(message) } else { Error::Failed(message) });
        }
        if tally.unsolvable > 0 {
            refuse!("{} of {instances} cannot be solved", tally.unsolvable);
        }
        Ok(())
    }
}
