//! The files of a store, each with its reader and its writer. `docs/format.md` specifies them.

mod encoding;
mod fields;
pub mod hash;
mod header;
mod index;
mod lines;
mod lock;
mod manifest;
mod packed;
mod text;
mod version;

#[cfg_attr(target_family = "wasm", path = "codec_pure.rs")]
mod codec;

pub use encoding::Encoding;
pub(crate) use fields::Fields;
pub use header::{Header, TableKind};
pub use index::{Index, check_name};
pub(crate) use lines::Lines;
pub use lock::Lock;
pub use manifest::Manifest;
pub use packed::Packed;
pub use text::plain_text;
