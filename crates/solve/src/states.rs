//! Random states of a database of any kind, as bytes.

use pdbforge_core::Database;

use crate::kinds::with_database;
use crate::problem::{Error, Problem, Task};

/// So many of [`Problem::random`]'s states, as [`Database::estimate`] takes them, end to end.
pub fn random_states(database: &Database, seed: u64, count: usize) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let room = count.checked_mul(database.goal().len());
    if room.is_none_or(|room| bytes.try_reserve_exact(room).is_err()) {
        return Err(Error::Refused(format!("{count} states do not fit in memory")));
    }
    with_database(database, Random { seed, count, bytes })
}

/// The ends of random walks of `length` moves, without end, as [`Database::estimate`] takes states. Each is at most that
/// many moves from the goal. A seed gives the same ones everywhere.
///
/// No move of a walk undoes the one before it, and a walk that has no other way ends early. Where it can, a walk also
/// avoids two or three moves that one would replace, such as `R R2` and `R L R'` on a cube.
pub fn scrambles(database: &Database, length: u32, seed: u64) -> Result<impl Iterator<Item = Vec<u8>> + use<>, Error> {
    Ok(pdbforge_search::scrambles(database.backward_moves()?, database.goal(), length, seed))
}

struct Random {
    seed: u64,
    count: usize,
    bytes: Vec<u8>,
}

impl Task for Random {
    type Output = Vec<u8>;

    fn run<P: Problem>(mut self, problem: &P) -> Vec<u8> {
        for state in problem.random(self.seed).take(self.count) {
            self.bytes.extend(problem.bytes_of(&state));
        }
        self.bytes
    }
}
