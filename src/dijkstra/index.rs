//! Chooses how a system's states are numbered, and makes that diagram.
//!
//! The choice depends on the system alone, and not on the memory, so a table has one id everywhere.

use pdbforge_core::units;
use pdbforge_rules::{Diagram, DiagramWriter, StateSet, System};

use super::formula::Formula;
use super::listing::{Full, Listing};
use crate::error::{Error, ErrorKind, Result, fail};

/// A formula with no more states is always used.
const SMALL_FORMULA: f64 = (1 << 20) as f64;
/// Otherwise the states are listed if the rules reach at most one in so many of the formula's.
const SPARSENESS: f64 = 64.0;
const MOST_LISTED: usize = 50_000_000;

/// What a listing within some memory has shown.
#[allow(clippy::large_enum_variant, reason = "a table has only one")]
pub enum Survey {
    /// The rules reach so much of the formula that it serves.
    Dense,
    /// These are all the solvable states.
    Sparse(Listing),
    /// There are more than so many, and the memory holds no more.
    Over(usize),
}

impl Survey {
    /// Whether a formula serves without a listing.
    pub fn is_needless(formula: &Formula<'_>) -> bool {
        formula.is_tight() || formula.count() <= SMALL_FORMULA
    }

    /// `go_on` may end it with an error.
    pub fn of(system: &System, memory: u64, go_on: &dyn Fn() -> Result<()>) -> Result<Self> {
        let formula = Formula::new(system);
        if Self::is_needless(&formula) {
            return Ok(Self::Dense);
        }
        let most_if_sparse = ((formula.count() / SPARSENESS) as usize).min(MOST_LISTED);
        let capacity = Listing::capacity(system, memory);
        let when_full = if most_if_sparse <= capacity { Self::Dense } else { Self::Over(capacity) };
        let Ok(mut listing) = Listing::new(system, false, most_if_sparse.min(capacity)) else { return Ok(when_full) };
        loop {
            match listing.next_level(go_on)? {
                Ok(Some(_)) => {}
                Ok(None) => return Ok(Self::Sparse(listing)),
                Err(Full) => return Ok(when_full),
            }
        }
    }
}

/// A diagram whose set holds every solvable state.
pub struct Index {
    /// As a table stores it.
    pub bytes: Vec<u8>,
    pub diagram: Diagram,
}

impl Index {
    /// Fails with `TooLarge` if it takes more than `memory` to make.
    pub fn new(system: &System, memory: u64, go_on: &dyn Fn() -> Result<()>) -> Result<Self> {
        let writer = match Survey::of(system, memory, go_on)? {
            Survey::Dense => {
                let formula = Formula::new(system);
                Self::check_formula(&formula)?;
                formula.diagram(memory)?
            }
            Survey::Sparse(listing) => {
                let states = listing.states();
                let room = memory.saturating_sub(Listing::memory(system, states.count() as u64) / 2);
                diagram_of_states(system, states, room)?
            }
            Survey::Over(states) => fail!(
                TooLarge,
                "it has over {} states, and listing more would not fit in {} of memory",
                units::count(states as u64),
                units::bytes(memory)
            ),
        };
        let bytes = writer.finish();
        let diagram =
            Diagram::parse(&bytes, &system.sizes()).map_err(|cause| Error::new(ErrorKind::TooLarge, cause))?;
        Ok(Self { bytes, diagram })
    }

    /// Refuses a formula that no diagram can hold.
    pub fn check_formula(formula: &Formula<'_>) -> Result<()> {
        if formula.count() > Diagram::MOST_STATES as f64 {
            let most = units::count(Diagram::MOST_STATES);
            fail!(TooLarge, "it has up to {:.1e} states, and a table with costs has at most {most}", formula.count());
        }
        Ok(())
    }

    pub fn memory(&self) -> u64 {
        self.bytes.len() as u64 + self.diagram.bytes()
    }
}

/// Goes through the states in dictionary order. A node is complete once the next state leaves its path.
fn diagram_of_states(system: &System, states: &StateSet, memory: u64) -> Result<DiagramWriter> {
    let mut order: Vec<u32> = (0..states.count() as u32).collect();
    order.sort_unstable_by(|&one, &other| states.get(one).cmp(states.get(other)));

    let mut writer = DiagramWriter::new(&system.sizes());
    // The edges so far of each node on the path of the state in hand.
    let mut open: Vec<Vec<(u8, u32)>> = vec![Vec::new(); system.width()];
    for (at, &number) in order.iter().enumerate() {
        let state = states.get(number);
        let next = order.get(at + 1).map(|&next| states.get(next));
        let fork = next.and_then(|next| (0..state.len()).find(|&level| state[level] != next[level]));
        let mut child = 0;
        for level in (0..state.len()).rev() {
            open[level].push((state[level], child));
            if fork == Some(level) {
                break;
            }
            child = writer.add(level, &open[level]);
            open[level].clear();
        }
        if writer.memory() > memory.min(Diagram::MOST_BYTES) {
            let room = units::bytes(memory.min(Diagram::MOST_BYTES));
            fail!(TooLarge, "the index of its {} states would take over {room}", units::count(order.len() as u64));
        }
    }
    Ok(writer)
}
