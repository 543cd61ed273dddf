//! A cluster of MPI's ranks.

use std::cell::RefCell;
use std::time::{Duration, Instant};

use mpi::Threading;
use mpi::environment::Universe;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Destination, Source};

use super::messages::Cluster;
use crate::error::{Result, fail};

/// MPI counts a message's bytes in 31 bits, so a longer one goes in pieces. A shorter piece ends it.
const PIECE: usize = 1 << 30;

/// A rank has many threads, and only its first calls MPI.
const NEEDED_THREADING: Threading = Threading::Funneled;

thread_local! {
    static UNIVERSE: RefCell<Option<Universe>> = const { RefCell::new(None) };
}

pub struct World {
    rank: usize,
    size: usize,
    local_size: usize,
}

impl World {
    pub fn join() -> Result<Self> {
        let started = mpi::initialize_with_threading(NEEDED_THREADING);
        let Some((universe, granted)) = started else { fail!(Workers, "MPI cannot be started") };
        check_threading(granted)?;
        let world = universe.world();
        UNIVERSE.set(Some(universe));
        // Whatever launcher started them, MPI knows which ranks could share memory.
        let local_size = world.split_shared(0).size() as usize;
        Ok(Self { rank: world.rank() as usize, size: world.size() as usize, local_size })
    }

    /// A whole message, which a piece shorter than the longest ends.
    fn receive(world: &SimpleCommunicator, from: usize) -> Vec<u8> {
        let next_piece = || world.process_at_rank(from as i32).receive_vec::<u8>().0;
        let mut message = next_piece();
        let mut last_length = message.len();
        while last_length == PIECE {
            let piece = next_piece();
            last_length = piece.len();
            message.extend(piece);
        }
        message
    }

    /// Waits for the others. MPI would spin, on a core that one of them may need.
    fn meet(world: &SimpleCommunicator) {
        let start = Instant::now();
        let mut barrier = world.immediate_barrier();
        while let Err(waiting) = barrier.test() {
            barrier = waiting;
            std::thread::sleep((start.elapsed() / 16).min(Duration::from_millis(2)));
        }
    }
}

/// MPI may grant less than it is asked for, and then its behaviour beside threads is undefined.
fn check_threading(granted: Threading) -> Result<()> {
    if granted < NEEDED_THREADING {
        fail!(
            Workers,
            "this MPI grants only MPI_THREAD_SINGLE, and a rank needs MPI_THREAD_FUNNELED; use one built with threads"
        );
    }
    Ok(())
}

impl Cluster for World {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        self.size
    }

    fn local_size(&self) -> usize {
        self.local_size
    }

    fn exchange(&self, mut messages: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
        let world = SimpleCommunicator::world();
        Self::meet(&world);
        let mut received = vec![Vec::new(); self.size];
        received[self.rank] = std::mem::take(&mut messages[self.rank]);
        // In each round every rank sends to one other and receives from one, so none waits for long.
        for shift in 1..self.size {
            let to = (self.rank + shift) % self.size;
            let from = (self.rank + self.size - shift) % self.size;
            let message = std::mem::take(&mut messages[to]);
            received[from] = mpi::request::scope(|scope| {
                let mut requests = Vec::new();
                for start in (0..=message.len()).step_by(PIECE) {
                    let piece = &message[start..message.len().min(start + PIECE)];
                    requests.push(world.process_at_rank(to as i32).immediate_send(scope, piece));
                }
                let incoming = Self::receive(&world, from);
                for request in requests {
                    request.wait_without_status();
                }
                incoming
            });
        }
        received
    }

    fn abort(&self, status: u8) {
        if self.size > 1 {
            SimpleCommunicator::world().abort(status.into());
        }
    }
}

impl Drop for World {
    fn drop(&mut self) {
        // Leaving in good order waits for the others, which after a panic would be for ever.
        if std::thread::panicking() {
            self.abort(1);
        }
        UNIVERSE.take();
    }
}

#[cfg(test)]
mod tests {
    use super::{Threading, check_threading};

    #[test]
    fn an_mpi_without_threads_is_refused() {
        assert!(check_threading(Threading::Single).unwrap_err().to_string().contains("MPI_THREAD_FUNNELED"));
        for granted in [Threading::Funneled, Threading::Serialized, Threading::Multiple] {
            assert!(check_threading(granted).is_ok());
        }
    }
}
