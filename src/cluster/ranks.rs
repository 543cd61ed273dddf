//! Finds the ranks that this process was started with.

use super::launcher;
use super::messages::{Alone, Cluster};
use crate::error::{Result, fail};

/// The processes that `mpirun` has started, or this one alone.
///
/// The leader builds, with [`Builder::ranks`](crate::Builder::ranks), and each other calls
/// [`Builder::follow`](crate::Builder::follow). Use it only on the thread that joined.
pub struct Ranks {
    pub(crate) cluster: Box<dyn Cluster>,
    /// The free memory of the rank that has least, if there are several. All must come to the same plan.
    pub(crate) memory: Option<u64>,
}

impl Ranks {
    /// Joins the others if this pdbforge has MPI, and otherwise stands alone.
    pub fn join_if_able() -> Result<Self> {
        if cfg!(feature = "mpi") { Self::join() } else { Ok(Self { cluster: Box::new(Alone), memory: None }) }
    }

    /// Joins the others, if there are any. That needs the feature `mpi`.
    pub fn join() -> Result<Self> {
        let is_one_of_several = launcher::is_one_of_several();
        #[cfg(feature = "mpi")]
        if is_one_of_several || std::env::var_os("PMIX_RANK").is_some() {
            let cluster: Box<dyn Cluster> = Box::new(super::mpi::World::join()?);
            let memory = cluster.each(cluster.free_memory()).min();
            return Ok(Self { cluster, memory });
        }
        if is_one_of_several {
            fail!(
                Unsupported,
                "this pdbforge was built without MPI; build it with `--features mpi`, or run one process"
            );
        }
        Ok(Self { cluster: Box::new(Alone), memory: None })
    }

    /// Whether this is rank 0.
    pub fn is_leader(&self) -> bool {
        self.cluster.rank() == 0
    }

    /// This one's number, from 0.
    pub fn number(&self) -> usize {
        self.cluster.rank()
    }

    /// Sends some numbers to all, and returns every rank's. All ranks must make the same calls in the same order.
    pub fn share(&self, numbers: &[u64]) -> Vec<Vec<u64>> {
        self.cluster.share(numbers)
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.cluster.size()
    }

    /// Lets the others go, once the leader has built all that it will.
    pub fn dismiss(self) {
        if self.is_leader() {
            self.cluster.broadcast(&[]);
        }
    }

    /// Ends every rank's process at once, if there are several. After an error the others may be waiting
    /// for this one, and nothing else frees them.
    pub fn abort(&self, status: u8) {
        self.cluster.abort(status);
    }
}
