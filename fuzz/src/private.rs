//! Parsers that are private to their crates, and the modules that they need.
#![allow(dead_code, unused_imports, reason = "only the parsers are used")]

#[path = "../../crates/store/src/fetch/address.rs"]
pub mod address;
#[path = "../../crates/store/src/fetch/client.rs"]
pub mod client;
#[path = "../../crates/store/src/fetch/complaint.rs"]
pub mod complaint;
#[path = "../../crates/store/src/publish/s3/ini.rs"]
pub mod ini;
#[path = "../../crates/store/src/fetch/no_proxy.rs"]
pub mod no_proxy;
#[path = "../../crates/store/src/publish/s3/page.rs"]
pub mod page;
#[path = "../../crates/store/src/fetch/proxy.rs"]
pub mod proxy;
#[path = "../../crates/store/src/fetch/range.rs"]
pub mod range;
#[path = "../../crates/store/src/fetch/retry.rs"]
pub mod retry;
#[path = "../../crates/store/src/fetch/source.rs"]
pub mod source;
#[path = "../../src/bin/pdbforge/units.rs"]
pub mod units;
#[path = "../../crates/store/src/fetch/wrapping.rs"]
pub mod wrapping;
#[path = "../../crates/store/src/publish/s3/xml.rs"]
pub mod xml;
