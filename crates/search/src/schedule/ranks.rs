//! The messages by which the ranks of a team share an iteration.
//!
//! Every rank cuts the iteration in the same way, so a number names the same subtree on all. While the searchers work,
//! the ranks meet in *rounds*. Each says how it stands, and the leader answers with the subtrees that each has asked for.
//! At the end they pool what they have found, so that they cut the next iteration in the same way too.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::{Findings, Finished, Schedule, Solution};
use crate::record::{Done, Report};
use crate::team::Team;

const TIME_BETWEEN_ROUNDS: Duration = Duration::from_millis(4);

/// Runs this rank's searchers, and takes part in rounds until those of all ranks have ended.
pub fn beside_rounds<T>(schedule: &Schedule<'_>, team: &dyn Team, search: impl FnOnce() -> T) -> T {
    std::thread::scope(|scope| {
        let (at_work, end) = mpsc::channel::<()>();
        scope.spawn(move || {
            let mut is_at_work = true;
            while round(schedule, team, is_at_work) {
                is_at_work = end.recv_timeout(TIME_BETWEEN_ROUNDS) == Err(RecvTimeoutError::Timeout);
            }
        });
        let result = search();
        drop(at_work);
        result
    })
}

/// What a rank says in a round.
struct Status {
    is_at_work: bool,
    has_expired: bool,
    winner: usize,
    wanted: usize,
    /// The subtrees that it has finished since the last round.
    report: Report,
}

/// Returns whether any rank is still at work.
fn round(schedule: &Schedule<'_>, team: &dyn Team, is_at_work: bool) -> bool {
    let mut own = Status {
        is_at_work,
        has_expired: schedule.has_expired(),
        winner: schedule.winner(),
        wanted: 0,
        report: Report::default(),
    };
    if let Some(supply) = &schedule.supply {
        own.report = supply.take_report();
        if is_at_work {
            own.wanted = supply.wanted(schedule.count());
        }
    }
    let statuses: Vec<Status> = team.share(own.write()).iter().map(|numbers| Status::read(numbers)).collect();
    for status in &statuses {
        schedule.add_winner(status.winner);
        if status.has_expired {
            schedule.expire();
        }
    }
    match &schedule.supply {
        Some(supply) => {
            let answer = team.share(Vec::new()).swap_remove(0);
            let grants = answer[1..].as_chunks().0.iter();
            let own_grants = grants.filter(|&&[rank, _]| rank == team.rank() as u64);
            supply.add(own_grants.map(|&[_, subtree]| subtree as usize), answer[0] == 1);
        }
        None => {
            for status in statuses.iter().filter(|status| !status.report.done.is_empty()) {
                schedule.add_report(&status.report);
            }
            team.share(grants(schedule, &statuses));
        }
    }
    statuses.iter().any(|status| status.is_at_work)
}

/// The leader's answer: whether it has more subtrees, and then pairs of a rank and a subtree.
fn grants(schedule: &Schedule<'_>, statuses: &[Status]) -> Vec<u64> {
    let left = || schedule.count_of_use().saturating_sub(schedule.next.load(Relaxed));
    // Toward the end each rank gets fewer at once, so that all end at about the same time.
    let most = left().div_ceil(2 * statuses.len());
    let mut pairs = Vec::new();
    for (rank, status) in (0..).zip(statuses) {
        for subtree in std::iter::from_fn(|| schedule.take()).take(status.wanted.min(most)) {
            pairs.extend([rank, subtree as u64]);
        }
    }
    let has_more = left() > 0 && !schedule.has_expired();
    [vec![has_more.into()], pairs].concat()
}

impl Status {
    fn write(&self) -> Vec<u64> {
        let Report { done, generated, expanded, next_bound } = &self.report;
        let mut numbers = vec![self.is_at_work.into(), self.has_expired.into(), self.winner as u64, self.wanted as u64];
        numbers.extend([*generated, *expanded, (*next_bound).into()]);
        numbers.extend(write_done(done.iter().copied()));
        numbers
    }

    fn read(numbers: &[u64]) -> Self {
        let &[is_at_work, has_expired, winner, wanted, generated, expanded, next_bound, ref done @ ..] = numbers else {
            unreachable!("every rank runs the same version")
        };
        Self {
            is_at_work: is_at_work == 1,
            has_expired: has_expired == 1,
            winner: winner as usize,
            wanted: wanted as usize,
            report: Report { done: read_done(done).collect(), generated, expanded, next_bound: next_bound as u32 },
        }
    }
}

fn write_done(done: impl Iterator<Item = Done>) -> impl Iterator<Item = u64> {
    done.flat_map(|done| [done.subtree as u64, done.promise])
}

fn read_done(numbers: &[u64]) -> impl Iterator<Item = Done> {
    numbers.as_chunks().0.iter().map(|&[subtree, promise]| Done { subtree: subtree as usize, promise })
}

/// What all ranks have found.
pub fn pool(team: &dyn Team, own: Finished, promises: impl Iterator<Item = Done>) -> Finished {
    let Findings { generated, expanded, next_bound, solution, .. } = own.findings;
    let mut numbers = vec![own.has_expired.into(), generated, expanded, next_bound.into()];
    if let Some(Solution { subtree, moves }) = solution {
        numbers.push(subtree as u64);
        numbers.extend(moves.into_iter().map(u64::from));
    }

    let mut all = Finished { findings: Findings::default(), has_expired: false, promises_of_ranks: Vec::new() };
    for numbers in team.share(numbers) {
        let &[has_expired, generated, expanded, next_bound, ref solution @ ..] = &numbers[..] else {
            unreachable!("every rank runs the same version")
        };
        let solution = solution.split_first().map(|(&subtree, moves)| Solution {
            subtree: subtree as usize,
            moves: moves.iter().map(|&step| step as u8).collect(),
        });
        all.has_expired |= has_expired == 1;
        all.findings.add(Findings { generated, expanded, next_bound: next_bound as u32, solution, reported: [0; 2] });
    }
    for numbers in team.share(write_done(promises).collect()) {
        all.promises_of_ranks.extend(read_done(&numbers));
    }
    all
}
