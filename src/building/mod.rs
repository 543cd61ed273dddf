//! Takes specs to databases, and computes only the tables that are lacking.

mod budget;
mod build;
mod builder;
mod compute;
mod follow;
mod in_memory;
mod plan;
mod reusable;
mod room;
mod shard;
mod tables;

pub use budget::Budget;
pub use build::{Built, BuiltShard};
pub use builder::Builder;
pub use compute::JobRunner;
pub use plan::{DatabasePlan, Plan};
pub use shard::Shard;
