//! The parts of a spec's TOML that every kind of problem reads alike.

mod costs;
mod encoding;
mod groups;
mod source;
mod spelling;
mod values;

pub use encoding::WantedEncoding;
pub use groups::Members;
pub use source::Source;
pub use spelling::{nearest, normal, resembles};
pub use values::{Section, Value};
