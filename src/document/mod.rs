//! The parts of a spec's TOML that every kind of problem reads alike.

mod encoding;
mod groups;
mod values;

pub use encoding::WantedEncoding;
pub use groups::Members;
pub use values::{Section, Source, Value, nearest};
