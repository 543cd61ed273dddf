//! A GPU, for the optimal searches of sliding tiles.

use std::sync::Arc;

use pdbforge_search::{Device, Effort};

use crate::problem::Error;

/// An open GPU. It holds the tables of the database that it served last, so open it once for many searches.
///
/// ```no_run
/// use pdbforge_solve::problem::Method;
/// use pdbforge_solve::{Effort, Given, Gpu, Request};
///
/// let database = pdbforge_loader::Database::open("artifacts", "fifteen-7-8")?;
/// let effort = Gpu::open()?.lend_to(Effort::new(1));
/// let request = Request::new(database.as_ref(), Given::Text("15 14 0 4 11 1 6 13 7 5 8 9 3 2 10 12"));
/// assert_eq!(request.solve(&Method::new(), &effort)?.lower_bound, 66);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Gpu(Arc<dyn Device>);

impl Gpu {
    /// Opens the best adapter. That needs the feature `gpu`.
    pub fn open() -> Result<Self, Error> {
        #[cfg(feature = "gpu")]
        return Ok(Self(Arc::new(pdbforge_gpu::Gpu::open().map_err(Error::Refused)?)));
        #[cfg(not(feature = "gpu"))]
        Err(Error::Refused(
            "this pdbforge was built without the GPU's search; build it with `--features gpu`".to_owned(),
        ))
    }

    /// Whether [`open`](Self::open) would find a GPU that is not simulated in software.
    pub fn is_present() -> bool {
        #[cfg(feature = "gpu")]
        return pdbforge_gpu::has_hardware();
        #[cfg(not(feature = "gpu"))]
        false
    }

    /// The adapter's name, and the API that reaches it.
    pub fn name(&self) -> String {
        self.0.name()
    }

    /// Whether the processor only simulates it, which is far slower than a search on the processor itself.
    pub fn is_software(&self) -> bool {
        self.0.is_software()
    }

    /// Whether it has been lost, or has run out of memory. It then serves no further search, and must be opened again.
    pub fn has_failed(&self) -> bool {
        self.0.failure().is_some()
    }

    /// The nodes that it has expanded so far, in all searches. Another thread may ask during a search.
    pub fn expanded(&self) -> u64 {
        self.0.expanded()
    }

    /// The same effort, with this GPU for the large iterations. Only an optimal search with a static database of tiles
    /// can use it, and a [`Request`](crate::Request) refuses any other.
    #[must_use]
    pub fn lend_to(&self, effort: Effort) -> Effort {
        pdbforge_search::with_device(effort, self.0.clone())
    }
}
