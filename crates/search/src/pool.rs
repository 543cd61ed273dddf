//! Threads that a search borrows from its effort, for work on many small items at a time.

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::effort::{Effort, Loan};

/// Fewer items than this are not worth waking a thread for.
const FEWEST_SHARED: usize = 256;
const ITEMS_PER_TASK: usize = 64;

/// A pool starts no thread until there is enough work, and then keeps the threads that it can borrow.
pub struct Pool<'a> {
    effort: &'a Effort,
    loans: Vec<Loan<'a>>,
    /// One thread for each loan, and one that stands in for the caller's while that waits.
    threads: Option<ThreadPool>,
}

impl<'a> Pool<'a> {
    pub fn new(effort: &'a Effort) -> Self {
        Self { effort, loans: Vec::new(), threads: None }
    }

    /// Appends what `work` makes of each item to `results`, in order.
    pub fn map_into<Item: Sync, Output: Send>(
        &mut self,
        items: &[Item],
        results: &mut Vec<Output>,
        work: impl Fn(&Item) -> Output + Sync,
    ) {
        if items.len() >= FEWEST_SHARED {
            self.borrow_spare_threads();
            if let Some(threads) = &self.threads {
                threads.install(|| results.par_extend(items.par_iter().with_min_len(ITEMS_PER_TASK).map(&work)));
                return;
            }
        }
        results.extend(items.iter().map(work));
    }

    fn borrow_spare_threads(&mut self) {
        let before = self.loans.len();
        while let Some(loan) = self.effort.borrow() {
            self.loans.push(loan);
        }
        if self.loans.len() > before {
            self.threads = ThreadPoolBuilder::new().num_threads(self.loans.len() + 1).build().ok();
        }
    }
}
