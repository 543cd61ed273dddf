//! Gets databases from a published store: the `fetch` feature. Nothing that it sends is trusted.

mod address;
pub(crate) mod client;
pub(crate) mod complaint;
mod download;
mod no_proxy;
mod open;
mod proxy;
pub(crate) mod range;
mod remote;
pub(crate) mod retry;
pub(crate) mod signature;
pub(crate) mod source;
mod transfer;
mod website;
mod wrapping;

pub use download::Download;
#[cfg(feature = "publish")]
pub(crate) use open::Place;
pub use remote::Remote;
pub use retry::RetryPolicy;
pub use signature::PublicKey;
