//! A database: its tables, and the heuristic that they make.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::cost_array::CostArray;
use crate::error::ensure_sound;
use crate::format::Manifest;
use crate::kinds::{Heuristic, check_manifest};
use crate::moves::Moves;
use crate::puzzle_kind::no_array;
use crate::{Error, ErrorKind, Id, Result, Table};

/// A database that has passed every check of admissibility. It never changes, so threads may share
/// it, and a clone shares its tables. See the [crate](crate) for an example.
#[derive(Clone, Debug)]
pub struct Database {
    id: Id,
    kind: String,
    tables: Vec<Table>,
    heuristic: Arc<Heuristic>,
}

impl Database {
    /// The database of a manifest. `get_table` is asked once for each of its tables.
    ///
    /// The manifest is held to every rule of a spec. Only a proof can tell that a table's values are right.
    pub fn new(manifest: &Manifest, mut get_table: impl FnMut(Id) -> Result<Table>) -> Result<Self> {
        check_manifest(manifest)?;
        let mut distinct = BTreeMap::new();
        for id in manifest.distinct_tables() {
            let table = get_table(id)?;
            ensure_sound!(table.id() == id, "it names table {id:.12}, and {:.12} was given", table.id());
            distinct.insert(id, table);
        }
        let tables: Vec<Table> = manifest.tables.iter().map(|id| distinct[id].clone()).collect();
        let heuristic = Heuristic::open(manifest, &tables)?;
        // A search would pass such a goal by, and never end.
        let at_goal = heuristic.as_kind().estimate_goal()?;
        ensure_sound!(at_goal == 0, "its tables give the goal a cost of {at_goal}");
        Ok(Self { id: manifest.id(), kind: manifest.kind.clone(), tables, heuristic: Arc::new(heuristic) })
    }

    /// The hash of the database's manifest, which names its tables by their hashes.
    pub fn id(&self) -> Id {
        self.id
    }

    /// The kind of problem, as a spec names it.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// Whether its estimates are costs, and not counts of moves. That is so for rules, and for a puzzle with `weights`,
    /// another `metric`, a move's `cost` or a `share`.
    pub fn has_costs(&self) -> bool {
        matches!(*self.heuristic, Heuristic::Weighted(_))
    }

    /// One table for each group, in the spec's order. Groups may share one.
    pub fn tables(&self) -> &[Table] {
        &self.tables
    }

    /// The heuristic, whatever its kind.
    pub fn heuristic(&self) -> &Heuristic {
        &self.heuristic
    }

    /// The goal, as [`estimate`](Self::estimate) takes a state. Every state has its length.
    pub fn goal(&self) -> Vec<u8> {
        self.heuristic.as_kind().goal_bytes()
    }

    /// Checks a state, and returns a lower bound on its cost. `docs/loader.md` says how each kind writes one.
    pub fn estimate(&self, state: &[u8]) -> Result<u32> {
        self.heuristic.as_kind().estimate_bytes(state)
    }

    /// Fills in the [`estimate`](Self::estimate) of each of the states that lie end to end in `states`.
    /// The error has the first bad state's number, from 0.
    pub fn estimate_many(&self, states: &[u8], estimates: &mut [u32]) -> Result<(), (usize, Error)> {
        self.heuristic.as_kind().estimate_each(states, estimates)
    }

    /// Fills in each group's term of its partition's sum, for each of the states that lie end to end in `states`. A
    /// state has one value for each of the [`tables`](Self::tables). The error has the first bad state's number, from 0.
    ///
    /// Where a partition is also looked up in a state's mirror image, symmetric images or inverse, its terms are those
    /// of the largest sum. Tiles and disks in no group add to the estimate, and have no term. A dynamic database refuses.
    pub fn group_values(&self, states: &[u8], values: &mut [u32]) -> Result<(), (usize, Error)> {
        let puzzle = self.heuristic.as_puzzle().map_err(|error| (0, error))?;
        let states = states.chunks(self.goal().len());
        for (number, (state, own)) in states.zip(values.chunks_exact_mut(self.tables.len())).enumerate() {
            own.fill(0);
            puzzle.group_values(state, own).map_err(|error| (number, error))?;
        }
        Ok(())
    }

    /// The costs of the group with this number, from 0. Vertex cover and dynamic tiles refuse, since their tables are lists.
    pub fn costs(&self, group: usize) -> Result<CostArray<'_>> {
        let groups = self.tables.len();
        if group >= groups {
            return Err(Error::new(
                ErrorKind::Reference,
                format!("the database has {groups} groups, and no group {group}"),
            ));
        }
        self.heuristic.as_puzzle().map_err(|_| no_array())?.cost_array(group)
    }

    /// The moves of its puzzle. Vertex cover has none.
    pub fn moves(&self) -> Result<Moves> {
        Ok(self.heuristic.as_puzzle()?.moves(false))
    }

    /// The moves of the reversed puzzle, which lead from a state to its predecessors. For tiles and Hanoi those are the
    /// same moves.
    pub fn backward_moves(&self) -> Result<Moves> {
        Ok(self.heuristic.as_puzzle()?.moves(true))
    }

    /// Whether it is certain that no move changes the estimate by more than its cost, up or down.
    /// Then A* need not reopen states to stay optimal; IDA* is optimal either way.
    ///
    /// It is false for a permutation puzzle with a move that no other undoes, since such a move can
    /// raise the estimate by more. No move lowers it by more, and A* needs only that. It is also false
    /// with two bits an entry or with lookups of the inverse, and those can lower it by more.
    pub fn is_consistent(&self) -> bool {
        self.heuristic.as_kind().is_consistent()
    }
}
