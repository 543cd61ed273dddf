//! The front door of tuning: its settings, and what comes of it.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use pdbforge_core::{Database, Unwatched, units};
use pdbforge_solve::Effort;
use pdbforge_store::Store;
use rand::SeedableRng;

use super::alarm::Alarm;
use super::duel::{Contestant, Judge};
use super::frame;
use super::gain::{Aim, Gain};
use super::notebook::Notebook;
use super::reference::Reference;
use super::sample::Scale;
use super::search::Search;
use super::tables::TableCache;
use crate::building::Builder;
use crate::error::{ErrorKind, Result, fail};
use crate::machine;
use crate::proposer::Random;
use crate::spec::Spec;
use crate::watcher::Watcher;

const USUAL_TIME: Duration = Duration::from_secs(120);

/// Times need longer searches than nodes do, since a search speeds up as it grows.
const RACES_OF_NODES: Scale =
    Scale { most_nodes_to_solve: 100_000, total_nodes: 20_000_000, bounded_instances: 256, nodes_of_a_bound: 200_000 };
const RACES_OF_TIMES: Scale = Scale { bounded_instances: 128, nodes_of_a_bound: 1_000_000, ..RACES_OF_NODES };
const LAST_COMPARISON: Scale = Scale {
    most_nodes_to_solve: 25_000_000,
    total_nodes: 20_000_000,
    bounded_instances: 200,
    nodes_of_a_bound: 1_500_000,
};

/// Searches for the groups that solve a database's problem soonest, within a budget of bytes.
///
/// ```
/// use pdbforge::{Aim, Builder, Spec, Tuner};
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let store = folder.path();
/// Builder::new().build(store, &Spec::shipped("eight-4-4")?)?;
/// let tuned = Tuner::new().aim(Aim::Nodes).work(5).tune(store, "eight-4-4", "eight-tuned")?;
/// assert!(tuned.gain.is_some_and(|gain| gain.ratio < 1.0));
/// Builder::new().build(store, &tuned.spec)?;
/// # Ok::<(), pdbforge::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Tuner<'a> {
    size: Option<u64>,
    aim: Aim,
    partitions: Option<usize>,
    time_limit: Option<Duration>,
    work: Option<u64>,
    seed: u64,
    watcher: Option<&'a dyn Watcher>,
    stop_flag: Arc<AtomicBool>,
}

/// What tuning has found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Tuned {
    /// It starts with a comment that has the settings.
    pub spec: Spec,
    /// The end of its text, which has the groups; or `None` if nothing was better, and the spec is the reference's.
    pub groups: Option<String>,
    /// What it takes of what the reference does, on instances that it was not chosen by. It is `None` if nothing was
    /// better, or if no time was left to measure that.
    pub gain: Option<Gain>,
    /// The length of its distinct tables, unpacked.
    pub bytes: u64,
    /// How many candidates were tried.
    pub tried: u64,
}

impl<'a> Tuner<'a> {
    /// The least time to solve within the reference's bytes, with two minutes to find it. It uses the caller's rayon pool.
    pub fn new() -> Self {
        Self::default()
    }

    /// The most bytes of distinct tables, unpacked.
    pub fn size(self, bytes: u64) -> Self {
        Self { size: Some(bytes), ..self }
    }

    /// What is to be least.
    pub fn aim(self, aim: Aim) -> Self {
        Self { aim, ..self }
    }

    /// The most partitions; by default 8.
    pub fn partitions(self, partitions: usize) -> Self {
        Self { partitions: Some(partitions.max(1)), ..self }
    }

    /// Ends after this long, with the last comparison.
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit: Some(time_limit), ..self }
    }

    /// Ends after so many candidates, and then by default has no time limit. With [`Aim::Nodes`] and one seed, the result
    /// is the same on every machine that has the memory.
    pub fn work(self, candidates: u64) -> Self {
        Self { work: Some(candidates), ..self }
    }

    /// That of the candidates and the instances.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Tells `watcher` how it goes, and of each new best.
    pub fn watcher(self, watcher: &'a dyn Watcher) -> Self {
        Self { watcher: Some(watcher), ..self }
    }

    /// Once another thread has set this flag, the search ends as at the time limit, and the last comparison within two
    /// seconds.
    pub fn stop_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self { stop_flag: flag, ..self }
    }

    /// Finds a spec, which gets this `name`, for the problem of a database in the folder `store`. It adds nothing to
    /// the store but its scores, in the folder `tuning`.
    pub fn tune(&self, store: impl AsRef<Path>, reference: &str, name: &str) -> Result<Tuned> {
        let alarm = Alarm::new(self.time_limit.or(self.work.is_none().then_some(USUAL_TIME)), &self.stop_flag);
        pdbforge_core::format::check_name(name)?;
        let store = Store::new(store);
        let Reference { title, contestant: reference, bytes: own_bytes, most_bytes, is_within_limits, proposer } =
            Reference::open(&store, reference, name, self.size, self.partitions)?;

        let problem = frame::problem_of(reference.spec.text())?;
        let builder = Builder::new().stop_flag(alarm.is_search_over.clone());
        let mut tables = TableCache::new(builder, Notebook::open(store.root(), &problem), problem.clone(), most_bytes);
        tables.add(&reference.spec, &reference.database);
        let is_too_hard = proposer.is_too_hard();
        let races = if self.aim == Aim::Nodes { RACES_OF_NODES } else { RACES_OF_TIMES };
        let progress = self.watcher.unwrap_or(&Unwatched).tuning();
        let mut search = Search {
            proposer,
            random: Random::seed_from_u64(self.seed),
            judge: self.judge(&reference.database, 0, &alarm.is_search_over, Some(races).filter(|_| !is_too_hard))?,
            tables: &mut tables,
            progress: &*progress,
            reference: Some(&reference).filter(|_| is_within_limits),
            best: None,
            tried: 0,
        };
        self.run_for_its_time(&mut search, &alarm)?;

        let Search { best, tried, .. } = search;
        let unchanged = |reference: &Contestant| {
            Ok(Tuned {
                spec: Spec::parse(name, reference.spec.text())?,
                groups: None,
                gain: None,
                bytes: own_bytes,
                tried,
            })
        };
        let Some(groups) = best.map(|best| best.candidate) else {
            if is_within_limits {
                return unchanged(&reference);
            }
            fail!(TooLarge, "no groups were found that fit {}", units::bytes(most_bytes));
        };
        progress.stage("comparing on fresh instances", 0);
        tables.builder = Builder::new().stop_flag(alarm.is_comparison_over.clone());
        let spec = tables.spec(&groups)?;
        let bytes = tables.bytes(&spec)?;
        let scale = Some(LAST_COMPARISON).filter(|_| !is_too_hard);
        let mut judge = self.judge(&reference.database, 1, &alarm.is_comparison_over, scale)?;
        let compare = || {
            let winner = Contestant { database: tables.database(&spec)?, spec };
            judge.compare([&winner, &reference], None, &mut tables)
        };
        let gain = match alarm.watch(|_| {}, compare) {
            // The winner's races are then all that speaks for it.
            Err(error) if error.kind() == ErrorKind::Cancelled => None,
            gain => Some(gain?),
        };
        if is_within_limits && gain.is_some_and(|gain| !gain.is_better_by(1.0)) {
            return unchanged(&reference);
        }
        let spec = Spec::parse(name, &(self.head(&title, tried, gain) + &problem + &groups))?;
        Ok(Tuned { spec, groups: Some(groups), gain, bytes, tried })
    }

    /// Each `stream` has instances of its own.
    fn judge<'j>(
        &self,
        reference: &'j Database,
        stream: u64,
        stop_flag: &'j Arc<AtomicBool>,
        scale: Option<Scale>,
    ) -> Result<Judge<'j>> {
        let effort = Effort::new(1).kernel(machine::chosen_kernel()?).stop_flag(stop_flag.clone());
        let seed = (self.seed.wrapping_mul(2) + stream).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Ok(Judge {
            reference,
            aim: self.aim,
            seed,
            effort,
            stop_flag,
            scale,
            sample: None,
            predictions: HashMap::new(),
        })
    }

    /// Runs a search until the alarm ends it. Its progress is in candidates if they are limited, and otherwise in time.
    fn run_for_its_time(&self, search: &mut Search<'_, '_>, alarm: &Alarm<'_>) -> Result<()> {
        let progress = search.progress;
        if let Some(work) = self.work {
            progress.stage("trying candidates", work);
            return alarm.watch(|_| {}, || search.run(work, || progress.advance(1)));
        }
        progress.stage("trying candidates", alarm.end_of_search.map_or(0, |time| time.as_millis() as u64));
        let mut shown = 0;
        let show_time = |time: Duration| {
            let now = time.as_millis() as u64;
            progress.advance(now - shown);
            shown = now;
        };
        alarm.watch(show_time, || search.run(u64::MAX, || {}))
    }

    /// A comment with the command that makes the spec again, and a description.
    fn head(&self, title: &str, tried: u64, gain: Option<Gain>) -> String {
        let aim = self.aim.name();
        let mut command = format!("pdbforge tune {title} --for {aim} --seed {} --work {tried}", self.seed);
        command.extend(self.size.map(|size| format!(" --size {size}")));
        command.extend(self.partitions.map(|partitions| format!(" --partitions {partitions}")));
        let share = gain.map_or(String::new(), |gain| format!(": about {:.2} of its {aim}", gain.ratio));
        let description = toml::Value::from(format!("Tuned from {title}{share}"));
        format!("# {command}\ndescription = {description}\n\n")
    }
}
