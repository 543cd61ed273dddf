//! The front door: choices about a count of states, and the loop over its levels.

use std::time::{Duration, Instant};

use pdbforge_core::{Progress, Unwatched, units};

use super::by_cost::{ByCost, Counts};
use super::choice::{self, Method};
use super::lists::Lists;
use super::snapshots::{Findings, Snapshots};
use super::sources::StateSpace;
use super::space::{Level, Search, Space, Whole};
use crate::building::{Builder, JobRunner};
use crate::error::{ErrorKind, Result, fail};
use crate::jobs::JobContext;
use crate::jobs::kernel::Kernel;

const MOST_FARTHEST: usize = 1_000_000;
/// A level gives at least so many examples, so that its checkpoint serves a later run that asks for a few more.
const FEWEST_EXAMPLES: usize = 32;
/// Only a level that follows one at least this long shows its own progress.
const SLOW_LEVEL: Duration = Duration::from_millis(100);

/// Counts the states of a space at each distance from its goal. It stores no table.
///
/// ```
/// use pdbforge::{Builder, Census, StateSpace};
///
/// let growth = Census::new(Builder::new()).farthest(1).run(&StateSpace::board(2, 2, "blank-last")?)?;
/// assert_eq!(growth.counts, [1, 2, 2, 2, 2, 2, 1]);
/// assert!(growth.is_complete && growth.farthest.len() == 1);
/// # Ok::<(), pdbforge::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Census<'a> {
    builder: Builder<'a>,
    depth: Option<u64>,
    farthest: usize,
}

/// What a [`Census`] has found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Growth {
    /// The count of states at each distance, from 0 on. Where moves have costs, a distance is a cost, and may have none.
    pub counts: Vec<u64>,
    /// Whether those are all the states. Otherwise the depth, the memory or the stop flag has ended the search.
    pub is_complete: bool,
    /// Some states at the last of those distances, as a file of instances has them.
    pub farthest: Vec<String>,
}

impl Growth {
    /// The sum of the counts.
    pub fn states(&self) -> u64 {
        self.counts.iter().sum()
    }
}

impl<'a> Census<'a> {
    /// One with a builder's threads, memory, watcher and stop flag. It spills and resumes only if the builder has a
    /// [scratch](Builder::scratch) folder. The watcher is told of each [level](crate::Watcher::level).
    pub fn new(builder: Builder<'a>) -> Self {
        Self { builder, depth: None, farthest: 0 }
    }

    /// Ends after the states at this distance, if there is one.
    pub fn depth(self, depth: Option<u64>) -> Self {
        Self { depth, ..self }
    }

    /// Lists up to so many states of the last level, and at most a million. By default it lists none.
    pub fn farthest(self, farthest: usize) -> Self {
        Self { farthest, ..self }
    }

    /// Searches the space. The stop flag is no error here: it gives the levels that have ended.
    pub fn run(&self, space: &StateSpace) -> Result<Growth> {
        if self.farthest > MOST_FARTHEST {
            fail!(Unsupported, "at most {} of the farthest states are listed", units::count(MOST_FARTHEST as u64));
        }
        self.builder.on_threads(|| {
            let runner = self.builder.runner(None);
            let StateSpace { name, inner, notes } = space;
            for note in notes {
                runner.watcher.note(&format!("note: {name}, {note}"));
            }
            match inner {
                Whole::Plain(space) => self.run_plain(name, &**space, &runner),
                Whole::Weighted(system, write) => {
                    let census = ByCost { name, system, depth: self.depth, examples: self.farthest, runner: &runner };
                    let Counts { counts, examples, is_complete } = census.run()?;
                    Ok(Growth { counts, is_complete, farthest: examples.iter().map(|state| write(state)).collect() })
                }
            }
        })
    }

    fn run_plain(&self, name: &str, space: &dyn Space, runner: &JobRunner<'_>) -> Result<Growth> {
        let mut run =
            Run { census: self, name, space, runner, kernel: Kernel::choose()?, findings: Findings::default() };
        let is_complete = run.search()?;
        let Findings { counts, examples } = run.findings;
        let farthest = examples.iter().take(self.farthest).map(|state| space.write(state)).collect();
        Ok(Growth { counts, is_complete, farthest })
    }
}

struct Run<'a> {
    census: &'a Census<'a>,
    name: &'a str,
    space: &'a dyn Space,
    runner: &'a JobRunner<'a>,
    kernel: Kernel,
    findings: Findings,
}

impl Run<'_> {
    /// Returns whether it has found every state.
    fn search(&mut self) -> Result<bool> {
        let Self { name, space, .. } = *self;
        let JobRunner { budget, watcher, .. } = self.runner;
        let choice = choice::choose(name, space, self.census.depth, budget)?;
        watcher.note(&format!("{name}: {}", choice.note));
        let index = match choice.method {
            Method::Lists { memory } => return self.levels(&mut Lists::new(space, memory), None, false),
            Method::Index(index) => index,
        };

        let needs = index.needs();
        let folder = budget.scratch.as_deref();
        let mut snapshots = folder.map(|folder| Snapshots::new(folder, &space.key(), needs, budget.always_spills));
        let mut is_complete = false;
        index.search(self.kernel, &mut |search| {
            if let Some(snapshots) = &snapshots {
                self.resume(search, snapshots)?;
            }
            is_complete = self.levels(search, snapshots.as_mut(), needs.spills)?;
            Ok(())
        })?;
        if let Some(snapshots) = snapshots.filter(|_| is_complete) {
            snapshots.clear();
        }
        Ok(is_complete)
    }

    /// Goes on from an earlier run's snapshot, if there is one and it serves.
    fn resume(&mut self, search: &mut dyn Search, snapshots: &Snapshots<'_>) -> Result<()> {
        let progress = self.runner.watcher.census();
        let Some((findings, snapshot)) = snapshots.load(self.space.goal().len(), &*progress)? else {
            return Ok(());
        };
        let Some((&count, earlier)) = findings.counts.split_last() else { return Ok(()) };
        let level = earlier.len();
        let is_too_deep = self.census.depth.is_some_and(|depth| depth < level as u64);
        if is_too_deep || (findings.examples.len() as u64) < count.min(self.census.farthest as u64) {
            progress.note(&format!("starting over, since the checkpoint of level {level} lacks the farthest states"));
            return Ok(());
        }
        progress.note(&format!("going on from the checkpoint of level {level}"));
        search.restore(level, &snapshot)?;
        drop(progress);
        for (distance, &count) in findings.counts.iter().enumerate() {
            self.runner.watcher.level(distance, count);
        }
        self.findings = findings;
        Ok(())
    }

    /// Finds level after level. Returns whether it has found every state.
    fn levels(
        &mut self,
        search: &mut dyn Search,
        mut snapshots: Option<&mut Snapshots<'_>>,
        spills: bool,
    ) -> Result<bool> {
        let JobRunner { watcher, stop_flag, ref budget } = *self.runner;
        let examples = self.census.farthest.max(FEWEST_EXAMPLES);
        let mut states: u64 = self.findings.counts.iter().sum();
        let mut is_slow = false;
        while states as f64 != self.space.most_states() {
            let level = self.findings.counts.len();
            if self.census.depth.is_some_and(|depth| depth < level as u64) {
                return Ok(false);
            }
            let start = Instant::now();
            let progress: Box<dyn Progress> = if is_slow { watcher.census() } else { Box::new(Unwatched) };
            let context =
                JobContext { kernel: self.kernel, progress: &*progress, spill: None, stop_flag, memory: budget.memory };
            let writer = match &mut snapshots {
                Some(snapshots) => snapshots.start(watcher)?,
                None => None,
            };
            let outcome = context.go_on().and_then(|()| search.advance(level, examples, writer.as_ref(), &context));
            drop(progress);
            let Level { count, examples } = match outcome {
                Ok(found) => found,
                Err(error) if error.kind() == ErrorKind::Cancelled => return Ok(false),
                Err(error) if error.kind() == ErrorKind::TooLarge => {
                    watcher.note(&format!("{}: {error}", self.name));
                    return Ok(false);
                }
                Err(error) => return Err(error),
            };
            if count == 0 {
                break;
            }

            states += count;
            self.findings.counts.push(count);
            self.findings.examples = examples;
            let snapshot = match (writer, &snapshots) {
                (Some(writer), Some(snapshots)) => Some(snapshots.finish(writer, &self.findings)?),
                _ => None,
            };
            watcher.level(level, count);
            if let Some(snapshot) = snapshot.filter(|_| spills) {
                search.restore(level, &snapshot)?;
            }
            is_slow = start.elapsed() >= SLOW_LEVEL;
        }
        Ok(true)
    }
}
