//! The seam between the searches and a GPU.
//!
//! A device supplies a [`Stack`] for the large iterations. The search cuts those into subtrees, orders them, and finds the
//! solution's moves, just as it does with a stack of vector lanes. So the solution is the same on either.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use pdbforge_core::tiles::{Heuristic, Tracker};

use crate::stack::Stack;

/// Hardware that expands nodes. Each kind of problem that it serves has a check and a stack.
pub trait Device: Debug + Send + Sync + RefUnwindSafe {
    /// What to call it.
    fn name(&self) -> String;

    /// Whether the processor only simulates it.
    fn is_software(&self) -> bool;

    /// The nodes that it has expanded, in all searches.
    fn expanded(&self) -> u64;

    /// It takes an iteration if the one before expanded at least so many nodes.
    fn least_nodes(&self) -> u64;

    /// Says why it cannot serve a database, if it cannot. That is quick, and loads no table.
    fn check_tiles(&self, heuristic: &Heuristic) -> Result<(), String>;

    /// An empty stack, unless the device has failed. It waits until any other stack of the device has been dropped.
    fn tile_stack<'a>(&'a self, heuristic: &'a Heuristic) -> Option<Box<dyn Stack<Tracker<'a>> + 'a>>;

    /// What has gone wrong with it. Every search that uses it then ends, with the bound that it had proved before.
    fn failure(&self) -> Option<String>;
}
