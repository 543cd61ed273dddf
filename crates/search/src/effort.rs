//! What a search may spend, and what it found.

use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use pdbforge_core::Kernel;

use crate::device::Device;
use crate::record::{Ending, Record};
use crate::team::Team;

const MOST_THREADS: usize = 1 << 16;

/// The threads, time and memory that a search may use.
///
/// ```
/// use pdbforge_solve::{Effort, in_order};
///
/// let effort = Effort::new(2).time_limit(Some(std::time::Duration::from_secs(60))).memory_limit(Some(1 << 30));
/// let mut squares = Vec::new();
/// in_order(&[1, 2, 3], &effort, |item| item * item, |_, square| Ok::<_, ()>(squares.push(square))).unwrap();
/// assert_eq!(squares, [1, 4, 9]);
/// ```
#[derive(Clone, Debug)]
pub struct Effort {
    /// The count of idle threads, which go to whichever search asks first. It is negative while a thread that was lent
    /// has been claimed back but is still at work.
    spare: Arc<AtomicIsize>,
    abandoned: Arc<Abandoned>,
    stop_flag: Arc<AtomicBool>,
    time_limit: Option<Duration>,
    now: fn() -> Duration,
    memory_limit: Option<u64>,
    pub(crate) kernel: Kernel,
    allows_lanes: bool,
    pub(crate) enough_nodes: u64,
    pub(crate) enough_bound: u32,
    pub(crate) record: Option<Arc<dyn Record>>,
    pub(crate) device: Option<Arc<dyn Device>>,
    pub(crate) team: Option<Arc<dyn Team>>,
}

impl Effort {
    /// An effort with this many threads, and no limit on time or memory.
    pub fn new(threads: usize) -> Self {
        Self {
            spare: Arc::new(AtomicIsize::new(threads.saturating_sub(1).min(MOST_THREADS) as isize)),
            abandoned: Arc::default(),
            stop_flag: Arc::default(),
            time_limit: None,
            now: system_time,
            memory_limit: None,
            kernel: Kernel::fastest(),
            allows_lanes: true,
            enough_nodes: u64::MAX,
            enough_bound: u32::MAX,
            record: None,
            device: None,
            team: None,
        }
    }

    /// Ends each search after this long, with the bound that it has proved.
    #[must_use]
    pub fn time_limit(self, time_limit: Option<Duration>) -> Self {
        Self { time_limit, ..self }
    }

    /// Measures the time limit by this function, which gives the time since any fixed moment. WebAssembly has no
    /// clock of its own, so there a time limit needs one.
    #[must_use]
    pub fn clock(self, now: fn() -> Duration) -> Self {
        Self { now, ..self }
    }

    /// Ends a search that stores its nodes before they take more than this many bytes, with the
    /// bound that it has proved.
    #[must_use]
    pub fn memory_limit(self, memory_limit: Option<u64>) -> Self {
        Self { memory_limit, ..self }
    }

    /// Ends a search of a puzzle or of rules once it has proved this bound.
    #[must_use]
    pub fn bound_limit(self, bound: u32) -> Self {
        Self { enough_bound: bound, ..self }
    }

    /// Ends such a search once a thread has generated about this many nodes, with the bound that it has proved.
    #[must_use]
    pub fn node_limit(self, nodes: u64) -> Self {
        Self { enough_nodes: nodes, ..self }
    }

    /// Ends each search, as at a time limit, once another thread has set this flag.
    #[must_use]
    pub fn stop_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self { stop_flag: flag, ..self }
    }

    /// Uses these instructions, and not the fastest that the processor has. The solutions are the same.
    #[must_use]
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// Searches tiles without vector lanes, so that the counts of nodes are the same with every kernel.
    #[must_use]
    pub fn without_lanes(self) -> Self {
        Self { allows_lanes: false, ..self }
    }

    /// Whether a search of tiles keeps a board in each lane of a vector. Without vector instructions, that would be no
    /// faster than a tracker.
    pub(crate) fn uses_lanes(&self) -> bool {
        self.allows_lanes && self.kernel != Kernel::Portable
    }

    /// Whether a search may take this much memory.
    pub(crate) fn allows(&self, bytes: u64) -> bool {
        self.memory_limit.is_none_or(|limit| bytes <= limit)
    }

    /// The effort of a search that gives up after about this many nodes, at the same node on every run and machine.
    pub(crate) fn trial(&self, nodes: u64) -> Self {
        Self {
            spare: Arc::default(),
            allows_lanes: false,
            enough_nodes: nodes,
            device: None,
            team: None,
            ..self.clone()
        }
    }

    /// Whether a search has proved the bound, or generated the nodes, at which this effort ends it.
    pub(crate) fn is_content_with<Move>(&self, outcome: &Outcome<Move>) -> bool {
        outcome.generated >= self.enough_nodes || outcome.lower_bound >= self.enough_bound
    }

    /// The threads that a search could have now.
    pub(crate) fn threads(&self) -> usize {
        1 + self.spare.load(Relaxed).max(0) as usize
    }

    /// Takes a spare thread, if there is one. It goes back when the loan is dropped.
    pub(crate) fn borrow(&self) -> Option<Loan<'_>> {
        let taken = self.spare.fetch_update(Relaxed, Relaxed, |spare| (spare > 0).then_some(spare - 1));
        taken.ok().map(|_| Loan(&self.spare))
    }

    /// Lends the calling thread's own share of the effort to a thread that works while the caller only waits. When the
    /// loan is dropped, that share counts as a spare thread, until the caller takes it back by dropping the claim.
    pub(crate) fn lend_own(&self) -> (Loan<'_>, Claim<'_>) {
        (Loan(&self.spare), Claim(&self.spare))
    }

    /// The threads whose searches are to end at once.
    pub(crate) fn abandoned(&self) -> &Abandoned {
        &self.abandoned
    }
}

/// The same effort, whose optimal searches give their large iterations to a device.
pub fn with_device(effort: Effort, device: Arc<dyn Device>) -> Effort {
    Effort { device: Some(device), ..effort }
}

/// The same effort, whose optimal searches of tiles and of permutation puzzles are shared with other ranks. Every rank
/// must run the same searches, one at a time.
pub fn with_team(effort: Effort, team: Arc<dyn Team>) -> Effort {
    Effort { team: Some(team), ..effort }
}

/// The device of an effort, if it has one.
pub fn device_of(effort: &Effort) -> Option<&dyn Device> {
    effort.device.as_deref()
}

/// The same effort, for one optimal search of tiles or of a permutation puzzle that keeps this record.
pub fn with_record(effort: &Effort, record: Arc<dyn Record>) -> Effort {
    Effort { record: Some(record), ..effort.clone() }
}

/// The outcome of a search from a state with the estimate `h`: that in the effort's record, or else what `search` finds.
/// The problem has so many `moves`.
pub(crate) fn recall_or(
    effort: &Effort,
    h: impl FnOnce() -> u32,
    moves: usize,
    search: impl FnOnce() -> Outcome<u8>,
) -> Outcome<u8> {
    let is_possible = |ending: &Ending| ending.moves.iter().all(|&step| usize::from(step) < moves);
    let ending = effort.record.as_ref().and_then(|record| record.ending()).filter(is_possible);
    let has_leader_ended = effort.team.as_ref().is_some_and(|team| team.share(vec![ending.is_some().into()])[0] == [1]);
    if let Some(Ending { moves, lower_bound, generated, expanded }) = ending {
        return Outcome { moves: Some(moves), lower_bound, h: h(), generated, expanded };
    }
    if has_leader_ended {
        return Outcome::new(h());
    }
    let outcome = search();
    if let Some(record) = &effort.record
        && let Outcome { moves: Some(moves), lower_bound, generated, expanded, .. } = outcome.clone()
    {
        record.set_ending(&Ending { moves, lower_bound, generated, expanded });
    }
    outcome
}

/// What an effort gives a search of another crate.
pub struct Means {
    /// The threads that it could have now.
    pub threads: usize,
    /// The instructions that it may use.
    pub kernel: Kernel,
}

impl Means {
    /// The means of this effort.
    pub fn of(effort: &Effort) -> Self {
        Self { threads: effort.threads(), kernel: effort.kernel }
    }
}

fn system_time() -> Duration {
    static ORIGIN: LazyLock<Instant> = LazyLock::new(Instant::now);
    ORIGIN.elapsed()
}

/// Threads whose searches are of no more use. Other searches with the same effort go on.
#[derive(Debug, Default)]
pub(crate) struct Abandoned {
    threads: Mutex<Vec<ThreadId>>,
    /// Whether any thread is listed. A search reads this first, so it rarely takes the lock.
    is_any: AtomicBool,
}

impl Abandoned {
    pub fn add(&self, threads: &[ThreadId]) {
        let mut all = self.lock();
        all.extend(threads);
        self.is_any.store(true, Relaxed);
    }

    pub fn remove(&self, threads: &[ThreadId]) {
        let mut all = self.lock();
        all.retain(|thread| !threads.contains(thread));
        self.is_any.store(!all.is_empty(), Relaxed);
    }

    fn contains(&self, thread: ThreadId) -> bool {
        self.is_any.load(Relaxed) && self.lock().contains(&thread)
    }

    fn lock(&self) -> MutexGuard<'_, Vec<ThreadId>> {
        self.threads.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Takes a thread back from the spare ones when it is dropped.
pub(crate) struct Claim<'a>(&'a AtomicIsize);

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}

/// A borrowed thread, which becomes spare when this is dropped.
pub(crate) struct Loan<'a>(&'a AtomicIsize);

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        self.0.fetch_add(1, Relaxed);
    }
}

/// Tells a search when to end.
#[derive(Clone, Copy)]
pub struct Clock<'a> {
    deadline: Option<Duration>,
    now: fn() -> Duration,
    abandoned: &'a Abandoned,
    /// The thread that the search started on.
    thread: ThreadId,
    stop_flag: &'a AtomicBool,
}

impl<'a> Clock<'a> {
    /// Starts a search's time.
    pub fn start(effort: &'a Effort) -> Self {
        Self {
            deadline: effort.time_limit.and_then(|limit| (effort.now)().checked_add(limit)),
            now: effort.now,
            abandoned: &effort.abandoned,
            thread: thread::current().id(),
            stop_flag: &effort.stop_flag,
        }
    }

    /// Whether the search has a time limit.
    pub fn has_deadline(self) -> bool {
        self.deadline.is_some()
    }

    /// The time until its limit, if it has one.
    pub fn time_left(self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_sub((self.now)()))
    }

    /// This clock without its time limit, so that only a request to stop ends the search.
    #[must_use]
    pub fn without_deadline(self) -> Self {
        Self { deadline: None, ..self }
    }

    /// Whether the search must end now.
    pub fn expired(self) -> bool {
        self.abandoned.contains(self.thread)
            || self.stop_flag.load(Relaxed)
            || self.deadline.is_some_and(|deadline| (self.now)() >= deadline)
    }
}

/// What a search found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome<Move> {
    /// An optimal solution, unless the search ran out of time or memory.
    pub moves: Option<Vec<Move>>,
    /// No solution is shorter than this. With a solution, it is its length.
    pub lower_bound: u32,
    /// The start's estimate.
    pub h: u32,
    /// The nodes whose estimates were computed.
    pub generated: u64,
    /// The nodes whose children were generated.
    pub expanded: u64,
}

impl<Move> Outcome<Move> {
    /// What is known before a search starts.
    pub(crate) fn new(h: u32) -> Self {
        Self { moves: None, lower_bound: h, h, generated: 0, expanded: 0 }
    }

    pub(crate) fn map<Other>(self, convert: impl FnOnce(Vec<Move>) -> Vec<Other>) -> Outcome<Other> {
        let Self { moves, lower_bound, h, generated, expanded } = self;
        Outcome { moves: moves.map(convert), lower_bound, h, generated, expanded }
    }
}

/// What is known before a search of another crate starts, from a state with this estimate.
pub fn outcome_at_start<Move>(h: u32) -> Outcome<Move> {
    Outcome::new(h)
}
