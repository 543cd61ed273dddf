//! Gets databases from a published store: the `fetch` feature. Nothing that it sends is trusted.

mod download;
pub(crate) mod http;
mod open;
mod remote;
pub(crate) mod retry;
pub(crate) mod signature;
pub(crate) mod source;

pub use download::Download;
#[cfg(feature = "publish")]
pub(crate) use open::source_at;
pub use remote::Remote;
pub use retry::RetryPolicy;
pub use signature::PublicKey;
