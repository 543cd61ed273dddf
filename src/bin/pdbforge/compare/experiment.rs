//! `compare --instances`: solves one file with each heuristic.

use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use pdbforge::Progress;
use pdbforge_solve::Effort;
use pdbforge_solve::problem::{self, Method, Problem, Task};

use super::plot;
use super::results::{self, Attempt, Row};
use super::subjects::{self, Subject};
use crate::batch::{self, Batch, InstanceFile};
use crate::choices::Choices;
use crate::error::{Error, Result, refuse};
use crate::new_file::NewFile;
use crate::problems::{self, Source};
use crate::session::Session;
use crate::sharing::Sharing;
use crate::{interrupt, units};

#[derive(clap::Args)]
#[group(id = "experiment", multiple = true, requires = "instances")]
pub struct Args {
    /// With --instances: write the table to this new CSV file
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,

    /// With --instances: plot the instances solved against time, in this new SVG file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,

    /// With --instances: give up on an instance after this long, such as 30, 2.5s, 10m or 1h
    #[arg(long, value_name = "SECONDS", value_parser = units::parse_duration)]
    time_limit: Option<Duration>,

    /// With --instances: the most memory for a search, and for tables that are built on the way [default: what is free]
    #[arg(long, value_name = "SIZE", value_parser = units::parse_bytes)]
    memory: Option<u64>,

    /// With --instances: build the tables of a goal or of a shipped spec even if they take 1 GB or more
    #[arg(long)]
    allow_large: bool,

    /// With --instances: count nodes as the paper does, as `solve --plain`
    #[arg(long)]
    plain: bool,

    /// With --instances: another goal, as for `solve`
    #[arg(long, value_name = "STATE", allow_hyphen_values = true)]
    goal: Option<String>,
}

impl Args {
    pub fn run(&self, session: &Session<'_>, references: &[String], baselines: &[String], path: &Path) -> Result<()> {
        let csv_file = self.csv.as_deref().map(NewFile::new).transpose()?;
        let plot_file = self.plot.as_deref().map(NewFile::new).transpose()?;
        if let (Some(csv_file), Some(plot_file)) = (&csv_file, &plot_file)
            && csv_file.is_same_as(plot_file)
        {
            refuse!("--csv and --plot both name {csv_file}");
        }
        let session = &session.with_limits(self.memory, self.allow_large);
        let mut file = InstanceFile::read(session, Some(path))?;
        let subjects = subjects::find(session, references, baselines)?;
        // A fault that only the last heuristic would meet is reported before the first one searches for hours.
        for subject in &subjects {
            let check = Check(Reading { args: self, session, subject, file: &mut file });
            problems::run(session, subject.reference, subject.estimator, |_| check)?;
        }

        let mut rows = Vec::new();
        let mut ending = Ok(());
        for subject in &subjects {
            let reading = Reading { args: self, session, subject, file: &mut file };
            match problems::run(session, subject.reference, subject.estimator, |source| Measure { reading, source }) {
                Ok(row) => rows.push(row),
                Err(error) => {
                    ending = Err(error);
                    break;
                }
            }
        }
        if rows.is_empty() {
            return ending;
        }

        // The rows that are finished are kept, whatever has ended the others, and whether or not the table is read.
        let csv_written = csv_file.map_or(Ok(()), |file| file.write(&results::csv(&rows)));
        let plot_written = plot_file.map_or(Ok(()), |file| file.write(&plot::solved_against_time(&rows)));
        let printed = results::print(session.console, &rows);
        ending.and(csv_written).and(plot_written).and(printed)
    }

    fn method(&self) -> Method {
        let mut method = Method::new();
        method.plain = self.plain;
        method
    }
}

/// The file, as one heuristic's problem is to read it.
struct Reading<'a, 'file> {
    args: &'a Args,
    session: &'a Session<'a>,
    subject: &'a Subject<'a>,
    file: &'a mut InstanceFile<'file>,
}

impl<'a> Reading<'a, '_> {
    /// Refuses a file with any bad instance, since the table would then be of another file than the one that was named.
    fn batch<P: Problem>(self, problem: &P) -> Result<Batch<'a, P::State>> {
        let goal =
            self.args.goal.clone().map(|text| batch::read_goal(problem, &text).map(|goal| (text, goal))).transpose()?;
        let method = self.args.method();
        let batch = self.file.batch(self.session, self.subject.reference, problem, Choices::of_goal(goal), &method)?;
        batch.verdict()?;
        if batch.instances.is_empty() {
            refuse!("there is no instance to compare the heuristics on");
        }
        Ok(batch)
    }
}

struct Check<'a, 'file>(Reading<'a, 'file>);

impl Task for Check<'_, '_> {
    type Output = Result<()>;

    fn run<P: Problem>(self, problem: &P) -> Result<()> {
        let name = &self.0.subject.name;
        match self.0.batch(problem) {
            Err(Error::BadInput(cause)) => refuse!("with {name}: {cause}"),
            result => result.map(drop),
        }
    }
}

struct Measure<'a, 'file> {
    reading: Reading<'a, 'file>,
    source: Source,
}

impl Task for Measure<'_, '_> {
    type Output = Result<Row>;

    /// Takes one instance at a time, so that no search's time depends on another's.
    fn run<P: Problem>(self, problem: &P) -> Result<Row> {
        let Reading { args, session, subject, .. } = self.reading;
        let name = subject.name.clone();
        let batch = self.reading.batch(problem)?;
        let memory = args.memory.unwrap_or_else(pdbforge::memory_for_searches);
        let sharing = Sharing::new(problem, &batch.instances, 1, args.memory.is_some());
        let stop_flag = interrupt::stop_flag();
        let effort = Effort::new(if args.plain { 1 } else { session.threads })
            .time_limit(args.time_limit)
            .memory_limit(Some(sharing.memory_of_a_search(memory)))
            .kernel(pdbforge::chosen_kernel()?)
            .stop_flag(stop_flag.clone());

        let meter = session.console.progress(name.clone());
        meter.stage("solving", batch.instances.len() as u64);
        let mut attempts = Vec::new();
        for instance in &batch.instances {
            let start = Instant::now();
            let answer = problem.answer(&batch.query(instance), &args.method(), &effort)?;
            let seconds = start.elapsed().as_secs_f64();
            if stop_flag.load(Relaxed) {
                return Err(Error::Interrupted(format!("interrupted before {name} was finished")));
            }
            if answer.refutes_heuristic() {
                return Err(Error::Failed(format!("{name}: {}", problem::Error::Overestimates)));
            }
            attempts.push(Attempt { answer, seconds });
            meter.advance(1);
        }
        Ok(Row { name, source: self.source, attempts })
    }
}
