//! A database as a solver sees it.

use std::path::Path;

use pdbforge_core::{
    CostArray, Error, ErrorKind, Heuristic, Id, Moves, Result, Table, Toward, hanoi, permutation, tiles, vertex_cover,
    weighted,
};
use pdbforge_store::Store;

/// An open database. It never changes, so threads may share it.
///
/// ```
/// use pdbforge_loader::{Database, ErrorKind, Heuristic};
///
/// # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/store");
/// let database = Database::open(store, "hanoi-4-2")?;
/// assert_eq!((database.kind(), database.is_consistent()), ("hanoi", true));
/// assert_eq!(database.estimate(&database.goal())?, 0);
/// assert!(matches!(database.heuristic(), Heuristic::Hanoi(_)));
/// assert_eq!(database.tiles().unwrap_err().kind(), ErrorKind::WrongKind);
/// # Ok::<(), pdbforge_loader::Error>(())
/// ```
#[derive(Debug)]
pub struct Database(pdbforge_core::Database);

impl Database {
    /// Opens a database of the folder `store`, and checks every byte of it. The `reference` is a
    /// name, `name@id-prefix`, or an id prefix.
    ///
    /// The tables are mapped from unpacked copies, which the first opening makes. In a store that
    /// cannot be written they are unpacked into memory. [`Options`](crate::Options) has other ways.
    pub fn open(store: impl AsRef<Path>, reference: &str) -> Result<Self> {
        Store::new(store).open(reference).map(Self)
    }

    /// The hash of the database's manifest, which names its tables by their hashes.
    pub fn id(&self) -> Id {
        self.0.id()
    }

    /// The kind of problem, as a spec names it.
    pub fn kind(&self) -> &str {
        self.0.kind()
    }

    /// One table for each group, in the spec's order. Groups may share one.
    pub fn tables(&self) -> &[Table] {
        self.0.tables()
    }

    /// The heuristic, whatever its kind.
    pub fn heuristic(&self) -> &Heuristic {
        self.0.heuristic()
    }

    /// Whether its estimates [are costs](pdbforge_core::Database::has_costs), and not counts of moves. Then only
    /// the methods that take states as bytes serve it, whatever its kind.
    pub fn has_costs(&self) -> bool {
        self.0.has_costs()
    }

    /// The heuristic of a sliding-tile database without costs.
    pub fn tiles(&self) -> Result<&tiles::Heuristic> {
        let Heuristic::Tiles(heuristic) = self.heuristic() else { return Err(self.is_not(tiles::KIND)) };
        Ok(heuristic)
    }

    /// The heuristic of a Towers of Hanoi database.
    pub fn hanoi(&self) -> Result<&hanoi::Heuristic> {
        let Heuristic::Hanoi(heuristic) = self.heuristic() else { return Err(self.is_not(hanoi::KIND)) };
        Ok(heuristic)
    }

    /// The heuristic of a vertex-cover database.
    pub fn vertex_cover(&self) -> Result<&vertex_cover::Heuristic> {
        let Heuristic::VertexCover(heuristic) = self.heuristic() else { return Err(self.is_not(vertex_cover::KIND)) };
        Ok(heuristic)
    }

    /// The heuristic of a permutation puzzle's database without costs.
    pub fn permutation(&self) -> Result<&permutation::Heuristic> {
        let Heuristic::Permutation(heuristic) = self.heuristic() else { return Err(self.is_not(permutation::KIND)) };
        Ok(heuristic)
    }

    /// The orbits and moves of a permutation puzzle's database, with costs or without.
    pub fn permutation_puzzle(&self) -> Result<&permutation::Puzzle> {
        if let Heuristic::Weighted(heuristic) = self.heuristic()
            && let weighted::Puzzle::Permutation(puzzle, _) = heuristic.layout().puzzle()
        {
            return Ok(puzzle);
        }
        Ok(self.permutation()?.puzzle())
    }

    fn is_not(&self, kind: &str) -> Error {
        let id = self.id();
        let cause = if self.kind() == kind {
            format!("database {id:.12} has costs, and this interface counts each move as 1; `estimate` serves it")
        } else {
            format!("database {id:.12} is of kind {:?}, not {kind:?}", self.kind())
        };
        Error::new(ErrorKind::WrongKind, cause)
    }

    /// The goal, as [`estimate`](Self::estimate) takes a state. Every state has its length.
    pub fn goal(&self) -> Vec<u8> {
        self.0.goal()
    }

    /// Checks a state, and returns a lower bound on its cost.
    ///
    /// | Kind | A state is |
    /// |---|---|
    /// | Sliding tiles | The tile in each cell, row by row, with 0 for the blank |
    /// | Hanoi | The peg of each disk, the largest disk first |
    /// | Vertex cover | For each vertex, 1 if it remains and 0 if not |
    /// | Permutation | For each place of each orbit, its piece times the orbit's orientations, plus its twist |
    /// | Rules | For each variable, the number of its value, from 0 |
    pub fn estimate(&self, state: &[u8]) -> Result<u32> {
        self.0.estimate(state)
    }

    /// Fills in the [`estimate`](Self::estimate) of each of the states that lie end to end in `states`.
    /// The error has the first bad state's number, from 0.
    pub fn estimate_many(&self, states: &[u8], estimates: &mut [u32]) -> Result<(), (usize, Error)> {
        self.0.estimate_many(states, estimates)
    }

    /// Fills in [each group's term](pdbforge_core::Database::group_values) of the sum, for each of the states that lie end
    /// to end in `states`. A state has one value for each of the [`tables`](Self::tables).
    pub fn group_values(&self, states: &[u8], values: &mut [u32]) -> Result<(), (usize, Error)> {
        self.0.group_values(states, values)
    }

    /// The costs of the group with this number, from 0. Vertex cover and dynamic tiles refuse, since their tables are lists.
    pub fn costs(&self, group: usize) -> Result<CostArray<'_>> {
        self.0.costs(group)
    }

    /// The moves of its puzzle. Vertex cover has none.
    pub fn moves(&self) -> Result<Moves> {
        self.0.moves()
    }

    /// The moves of the reversed puzzle, which lead from a state to its predecessors.
    pub fn backward_moves(&self) -> Result<Moves> {
        self.0.backward_moves()
    }

    /// A heuristic to another goal, if [its own tables serve that](Toward).
    pub fn toward(&self, goal: &[u8]) -> Result<Toward> {
        Toward::new(&self.0, goal)
    }

    /// Whether it is [certain](pdbforge_core::Database::is_consistent) that no move changes the estimate by
    /// more than its cost. Then A* need not reopen states to stay optimal; IDA* is optimal either way.
    pub fn is_consistent(&self) -> bool {
        self.0.is_consistent()
    }
}

impl From<pdbforge_core::Database> for Database {
    fn from(database: pdbforge_core::Database) -> Self {
        Self(database)
    }
}

impl AsRef<pdbforge_core::Database> for Database {
    fn as_ref(&self) -> &pdbforge_core::Database {
        &self.0
    }
}
