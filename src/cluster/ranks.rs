//! Finds the ranks that this process was started with.

use super::messages::{Alone, Cluster};
use crate::error::{Result, fail};

/// The processes that `mpirun` has started, or this one alone.
///
/// The leader builds, with [`Builder::ranks`](crate::Builder::ranks), and each other calls
/// [`Builder::follow`](crate::Builder::follow). Use it only on the thread that joined.
pub struct Ranks(pub(crate) Box<dyn Cluster>);

impl Ranks {
    /// Joins the others, if there are any. That needs the feature `mpi`.
    pub fn join() -> Result<Self> {
        let is_one_of_several = count(&["OMPI_COMM_WORLD_SIZE", "PMI_SIZE"]) > 1;
        #[cfg(feature = "mpi")]
        if is_one_of_several || std::env::var_os("PMIX_RANK").is_some() {
            return Ok(Self(Box::new(super::mpi::World::join()?)));
        }
        if is_one_of_several {
            fail!(
                Unsupported,
                "this pdbforge was built without MPI; build it with `--features mpi`, or run one process"
            );
        }
        Ok(Self(Box::new(Alone)))
    }

    /// Whether this is rank 0.
    pub fn is_leader(&self) -> bool {
        self.0.rank() == 0
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.0.size()
    }

    /// Lets the others go, once the leader has built all that it will.
    pub fn dismiss(self) {
        if self.is_leader() {
            self.0.broadcast(&[]);
        }
    }

    /// Ends every rank's process at once, if there are several. After an error the others may be waiting
    /// for this one, and nothing else frees them.
    pub fn abort(&self, status: u8) {
        self.0.abort(status);
    }
}

/// The ranks that `mpirun` has started on this machine, which share its memory.
pub fn local_ranks() -> u64 {
    count(&["OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS"]).max(1) as u64
}

/// The number in the first of these variables that has one, or else 1.
fn count(variables: &[&str]) -> usize {
    variables.iter().find_map(|name| std::env::var(name).ok()?.parse().ok()).unwrap_or(1)
}
