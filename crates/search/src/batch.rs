//! How a batch of searches shares the threads of one effort.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use crate::effort::Effort;

/// Solves a batch on all of `effort`'s threads that are free, and at least on one. It reports each
/// result in the batch's order.
///
/// Each thread takes the next item, and when none is left it joins the searches that still run.
/// If `report` fails, those searches are abandoned.
pub fn in_order<Item: Sync, Answer: Send, Error>(
    items: &[Item],
    effort: &Effort,
    solve: impl Fn(&Item) -> Answer + Sync,
    report: impl FnMut(&Item, Answer) -> Result<(), Error>,
) -> Result<(), Error> {
    let (own, _claim) = effort.lend_own();
    let mut loans = vec![own];
    while loans.len() < items.len() {
        let Some(loan) = effort.borrow() else { break };
        loans.push(loan);
    }

    let next = &AtomicUsize::new(0);
    let solve = &solve;
    let mut workers = Vec::new();
    let result = thread::scope(|scope| {
        let (sender, answers) = mpsc::channel();
        for loan in loans {
            let sender = sender.clone();
            let worker = scope.spawn(move || {
                loop {
                    let number = next.fetch_add(1, Relaxed);
                    if number >= items.len() || sender.send((number, solve(&items[number]))).is_err() {
                        break;
                    }
                }
                drop(loan);
            });
            workers.push(worker.thread().id());
        }
        drop(sender);
        let result = report_in_order(items, answers, report);
        if result.is_err() {
            effort.abandoned().add(&workers);
        }
        result
    });
    effort.abandoned().remove(&workers);
    result
}

fn report_in_order<Item, Answer, Error>(
    items: &[Item],
    answers: Receiver<(usize, Answer)>,
    mut report: impl FnMut(&Item, Answer) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut early = BTreeMap::new();
    let mut due = 0;
    for (number, answer) in answers {
        early.insert(number, answer);
        while let Some(answer) = early.remove(&due) {
            report(&items[due], answer)?;
            due += 1;
        }
    }
    Ok(())
}
