//! A cluster of MPI's ranks.

use std::cell::RefCell;
use std::time::{Duration, Instant};

use mpi::Threading;
use mpi::environment::Universe;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Destination, Source};

use super::Cluster;
use crate::error::{Error, Result};

/// MPI counts a message's bytes in 31 bits, so a longer one goes in pieces. A shorter piece ends it.
const PIECE: usize = 1 << 30;

thread_local! {
    static UNIVERSE: RefCell<Option<Universe>> = const { RefCell::new(None) };
}

pub struct World {
    rank: usize,
    size: usize,
}

impl World {
    pub fn join() -> Result<Self> {
        let started = mpi::initialize_with_threading(Threading::Funneled);
        let (universe, _) = started.ok_or_else(|| Error::Failed("MPI cannot be started".to_owned()))?;
        let world = universe.world();
        UNIVERSE.set(Some(universe));
        Ok(Self { rank: world.rank() as usize, size: world.size() as usize })
    }

    /// Waits for the others. MPI would spin, on a core that one of them may need.
    fn meet(world: &SimpleCommunicator) {
        let (start, mut barrier) = (Instant::now(), world.immediate_barrier());
        while let Err(waiting) = barrier.test() {
            barrier = waiting;
            std::thread::sleep((start.elapsed() / 16).min(Duration::from_millis(2)));
        }
    }
}

impl Cluster for World {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        self.size
    }

    fn exchange(&self, mut messages: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
        let (world, mut received) = (SimpleCommunicator::world(), vec![Vec::new(); self.size]);
        Self::meet(&world);
        received[self.rank] = std::mem::take(&mut messages[self.rank]);
        for shift in 1..self.size {
            let (to, from) = ((self.rank + shift) % self.size, (self.rank + self.size - shift) % self.size);
            let (message, incoming) = (std::mem::take(&mut messages[to]), &mut received[from]);
            mpi::request::scope(|scope| {
                let piece = |start: usize| &message[start..message.len().min(start + PIECE)];
                let send = |start| world.process_at_rank(to as i32).immediate_send(scope, piece(start));
                let sending: Vec<_> = (0..=message.len()).step_by(PIECE).map(send).collect();
                let receive = || world.process_at_rank(from as i32).receive_vec::<u8>().0;
                *incoming = receive();
                let mut last = incoming.len();
                while last == PIECE {
                    let piece = receive();
                    last = piece.len();
                    incoming.extend(piece);
                }
                sending.into_iter().for_each(|request| request.wait_without_status());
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
