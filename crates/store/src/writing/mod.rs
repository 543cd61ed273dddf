//! How anything gets into a store without harm to other writers, readers or a collector, and with
//! no file lock. `docs/format.md` gives the argument.

mod checkpoints;
mod collect;
mod compress;
mod disk;
mod names;
mod objects;
mod packer;
mod pause;
mod pins;
mod repeats;
mod sequences;
mod work_lock;

pub use checkpoints::{CheckpointDraft, Checkpoints, Step};
pub use collect::{Collection, Removed};
pub use compress::Packing;
pub use disk::free_disk;
#[cfg(feature = "publish")]
pub(crate) use disk::{OnFile, remove_if_there};
#[cfg(feature = "publish")]
pub(crate) use names::random_pause;
pub use packer::{Packer, StagedTable};
pub use pins::Pins;
pub use work_lock::WorkLock;
