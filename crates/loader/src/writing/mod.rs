//! How anything gets into a store without harm to other writers, readers or a collector, and with
//! no file lock. `docs/format.md` gives the argument.

mod draft;
mod names;
mod owner;
mod pins;
mod temporary;

pub use draft::{Draft, sync_folder};
pub use names::{set_name, update_name};
pub use owner::{Owner, is_hex, unique_word};
pub use pins::Pins;
pub use temporary::{CHECKPOINT, Role, Temporary, is_checkpoint};
