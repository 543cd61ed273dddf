//! Every kind of problem behind one trait, so that a front end is written once.
//!
//! Write what is to be done as a [`Task`], and give it to [`with_database`](crate::with_database)
//! or [`with_baseline`](crate::with_baseline).
//!
//! ```
//! use pdbforge_solve::problem::{Error, Method, Problem, Task};
//! use pdbforge_solve::{Effort, with_database};
//!
//! struct Length(&'static str);
//!
//! impl Task for Length {
//!     type Output = Result<u32, Error>;
//!
//!     fn run<P: Problem>(self, problem: &P) -> Self::Output {
//!         let instance = problem.read(self.0).remove(0).unwrap();
//!         Ok(problem.solve(&instance.state, &Method::new(), &Effort::new(1))?.lower_bound)
//!     }
//! }
//!
//! # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
//! let database = pdbforge_loader::Database::open(store, "hanoi-4-2")?;
//! assert_eq!(with_database(database.as_ref(), Length("111111"))??, 17);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod baselines;
mod error;
mod interface;
mod measure;
mod method;
mod nearest;
mod query;
mod rotation;

pub(crate) use answer::Lister;
pub use answer::{Answer, Listing, Move, Solution, Take};
pub(crate) use baselines::choose_baseline;
pub use error::Error;
pub(crate) use error::{of_reader, of_search};
pub use interface::{Problem, Task};
pub use measure::{Mean, expansions_per_second, mean_estimate};
pub use method::Method;
pub use nearest::{list_nearest, nearest};
pub(crate) use query::NoTables;
pub use query::{FurtherTables, Query};
pub use rotation::Rotation;

pub use crate::kinds::vertex_cover::Rules;
