//! What a search may spend, what it found, and how a batch of searches shares the cores.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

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
    /// Threads beyond the one that a search runs on, for whichever search asks first.
    spare: Arc<AtomicUsize>,
    abandoned: Arc<AtomicBool>,
    time_limit: Option<Duration>,
    memory_limit: Option<u64>,
}

impl Effort {
    /// So many threads, for as long as it takes.
    pub fn new(threads: usize) -> Self {
        Self {
            spare: Arc::new(threads.saturating_sub(1).into()),
            abandoned: Arc::default(),
            time_limit: None,
            memory_limit: None,
        }
    }

    /// Ends each search after this long, with the bound that it has proved.
    #[must_use]
    pub fn time_limit(self, time_limit: Option<Duration>) -> Self {
        Self { time_limit, ..self }
    }

    /// Ends a search that stores its nodes before they take more than so many bytes, with the
    /// bound that it has proved.
    #[must_use]
    pub fn memory_limit(self, memory_limit: Option<u64>) -> Self {
        Self { memory_limit, ..self }
    }

    pub(crate) fn allows(&self, bytes: u64) -> bool {
        self.memory_limit.is_none_or(|limit| bytes <= limit)
    }

    /// The threads that a search could have now.
    pub(crate) fn threads(&self) -> usize {
        1 + self.spare.load(Relaxed)
    }

    /// Starts a search's clock.
    pub(crate) fn start(&self) -> Clock<'_> {
        Clock {
            deadline: self.time_limit.and_then(|limit| Instant::now().checked_add(limit)),
            abandoned: &self.abandoned,
        }
    }

    /// Takes a spare thread, if there is one. It goes back when the loan is dropped.
    pub(crate) fn borrow(&self) -> Option<Loan<'_>> {
        self.spare.fetch_update(Relaxed, Relaxed, |spare| spare.checked_sub(1)).ok().map(|_| Loan(&self.spare))
    }
}

pub(crate) struct Loan<'a>(&'a AtomicUsize);

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        self.0.fetch_add(1, Relaxed);
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Clock<'a> {
    deadline: Option<Instant>,
    abandoned: &'a AtomicBool,
}

impl Clock<'_> {
    pub fn has_deadline(self) -> bool {
        self.deadline.is_some()
    }

    pub fn expired(self) -> bool {
        self.abandoned.load(Relaxed) || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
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

/// Solves a batch on all of `effort`'s threads, and reports each result in the batch's order.
///
/// Each thread takes the next item, and when none is left it joins the searches that still run.
/// If `report` fails, those searches are abandoned.
pub fn in_order<Item: Sync, Answer: Send, Error>(
    items: &[Item],
    effort: &Effort,
    solve: impl Fn(&Item) -> Answer + Sync,
    mut report: impl FnMut(&Item, Answer) -> Result<(), Error>,
) -> Result<(), Error> {
    let next = AtomicUsize::new(0);
    // The caller only waits, so its thread is lent too.
    effort.spare.fetch_add(1, Relaxed);
    let loans: Vec<_> = items.iter().map_while(|_| effort.borrow()).collect();
    let result = std::thread::scope(|scope| {
        let (sender, answers) = mpsc::channel();
        for loan in loans {
            let (sender, next, solve) = (sender.clone(), &next, &solve);
            scope.spawn(move || {
                let numbers =
                    std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&number| number < items.len());
                let _ = numbers
                    .map(|number| (number, solve(&items[number])))
                    .try_for_each(|answer| sender.send(answer).ok());
                drop(loan);
            });
        }
        drop(sender);
        let (mut early, mut due) = (BTreeMap::new(), 0);
        for (number, answer) in answers {
            early.insert(number, answer);
            while let Some(answer) = early.remove(&due) {
                report(&items[due], answer).inspect_err(|_| effort.abandoned.store(true, Relaxed))?;
                due += 1;
            }
        }
        Ok(())
    });
    effort.spare.fetch_sub(1, Relaxed);
    effort.abandoned.store(false, Relaxed);
    result
}
