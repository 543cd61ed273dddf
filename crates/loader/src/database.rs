//! A database: its tables, and the heuristic that they make.

use std::collections::BTreeMap;
use std::path::Path;

use crate::error::Blame;
use crate::layout::Layout;
use crate::shelf::{Object, Shelf};
use crate::{Error, ErrorKind, Id, Options, Result, Table, hanoi, permutation, tiles, vertex_cover};

/// A database's heuristic, by its kind of problem.
#[derive(Debug)]
#[non_exhaustive]
pub enum Heuristic {
    /// Sliding tiles.
    Tiles(tiles::Heuristic),
    /// The Towers of Hanoi.
    Hanoi(hanoi::Heuristic),
    /// Vertex cover.
    VertexCover(vertex_cover::Heuristic),
    /// A permutation puzzle.
    Permutation(permutation::Heuristic),
}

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
pub struct Database {
    id: Id,
    kind: String,
    tables: Vec<Table>,
    heuristic: Heuristic,
}

impl Database {
    /// Opens a database of the folder `store`, and checks every byte of it. The `reference` is a
    /// name, `name@id-prefix`, or an id prefix.
    ///
    /// The tables are mapped from unpacked copies, which the first opening makes. In a store that
    /// cannot be written they are unpacked into memory. [`Options`] has other ways.
    pub fn open(store: impl AsRef<Path>, reference: &str) -> Result<Self> {
        Options::new().open(store, reference)
    }

    pub(crate) fn load(shelf: &Shelf, id: Id, options: &Options) -> Result<Self> {
        let manifest = shelf.manifest(id)?;
        let path = shelf.path(Object::Manifest(id));
        let layout = Layout::parse(&manifest).at(&path)?;
        let open = |table| Ok((table, shelf.table(table, options)?));
        let opened: BTreeMap<Id, Table> = manifest.distinct_tables().into_iter().map(open).collect::<Result<_>>()?;
        let tables: Vec<Table> = manifest.tables.iter().map(|table| opened[table].clone()).collect();
        let heuristic = combine(layout, &tables).at(&path)?;
        let database = Self { id, kind: manifest.kind, tables, heuristic };
        // A search would pass such a goal by, and never end.
        let at_goal = database.estimate_at_goal();
        if at_goal != 0 {
            return Err(Error::damaged(format!("its tables give the goal a cost of {at_goal}")).at(&path));
        }
        Ok(database)
    }

    fn estimate_at_goal(&self) -> u32 {
        match &self.heuristic {
            Heuristic::Tiles(heuristic) => heuristic.estimate(heuristic.puzzle().goal()),
            Heuristic::Hanoi(heuristic) => heuristic.estimate(heuristic.puzzle().goal()),
            Heuristic::VertexCover(heuristic) => heuristic.estimate(&vertex_cover::Subgraph::default()),
            Heuristic::Permutation(heuristic) => heuristic.estimate(&heuristic.puzzle().goal()),
        }
    }

    /// The hash of the database's manifest, which names its tables by their hashes.
    pub fn id(&self) -> Id {
        self.id
    }

    /// One table for each group, in the spec's order. Groups may share one.
    pub fn tables(&self) -> &[Table] {
        &self.tables
    }

    /// The heuristic, whatever its kind.
    pub fn heuristic(&self) -> &Heuristic {
        &self.heuristic
    }

    /// The heuristic of a sliding-tile database.
    pub fn tiles(&self) -> Result<&tiles::Heuristic> {
        match &self.heuristic {
            Heuristic::Tiles(heuristic) => Ok(heuristic),
            _ => Err(self.is_not(tiles::KIND)),
        }
    }

    /// The heuristic of a Towers of Hanoi database.
    pub fn hanoi(&self) -> Result<&hanoi::Heuristic> {
        match &self.heuristic {
            Heuristic::Hanoi(heuristic) => Ok(heuristic),
            _ => Err(self.is_not(hanoi::KIND)),
        }
    }

    /// The heuristic of a vertex-cover database.
    pub fn vertex_cover(&self) -> Result<&vertex_cover::Heuristic> {
        match &self.heuristic {
            Heuristic::VertexCover(heuristic) => Ok(heuristic),
            _ => Err(self.is_not(vertex_cover::KIND)),
        }
    }

    /// The heuristic of a permutation puzzle's database.
    pub fn permutation(&self) -> Result<&permutation::Heuristic> {
        match &self.heuristic {
            Heuristic::Permutation(heuristic) => Ok(heuristic),
            _ => Err(self.is_not(permutation::KIND)),
        }
    }

    /// The kind of problem, as a spec names it.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    fn is_not(&self, kind: &str) -> Error {
        Error::new(ErrorKind::WrongKind, format!("database {:.12} is of kind {:?}, not {kind:?}", self.id, self.kind))
    }

    /// The goal, as [`estimate`](Self::estimate) takes a state. Every state has its length.
    pub fn goal(&self) -> Vec<u8> {
        match &self.heuristic {
            Heuristic::Tiles(heuristic) => heuristic.puzzle().goal().tiles().to_vec(),
            Heuristic::Hanoi(heuristic) => vec![0; heuristic.puzzle().disks().into()],
            Heuristic::VertexCover(heuristic) => vec![0; heuristic.graph().vertices()],
            Heuristic::Permutation(heuristic) => heuristic.puzzle().pieces_of(&heuristic.puzzle().goal()),
        }
    }

    /// Checks a state, and returns a lower bound on its cost.
    ///
    /// | Kind | A state is |
    /// |---|---|
    /// | Sliding tiles | The tile in each cell, row by row, with 0 for the blank |
    /// | Hanoi | The peg of each disk, the largest disk first |
    /// | Vertex cover | For each vertex, 1 if it remains and 0 if not |
    /// | Permutation | For each place of each orbit, its piece times the orbit's orientations, plus its twist |
    pub fn estimate(&self, state: &[u8]) -> Result<u32> {
        match &self.heuristic {
            Heuristic::Tiles(heuristic) => Ok(heuristic.estimate(&heuristic.puzzle().board(state)?)),
            Heuristic::Hanoi(heuristic) => Ok(heuristic.estimate(heuristic.puzzle().state(state)?)),
            Heuristic::VertexCover(heuristic) => Ok(heuristic.estimate(&heuristic.graph().subgraph(state)?)),
            Heuristic::Permutation(heuristic) => Ok(heuristic.estimate(&heuristic.puzzle().state(state)?)),
        }
    }

    /// The [`estimate`](Self::estimate) of each of the states that lie end to end in `states`; or the
    /// first bad one's number, and its fault.
    #[doc(hidden)]
    pub fn estimate_many(&self, states: &[u8], estimates: &mut [u32]) -> std::result::Result<(), (usize, Error)> {
        let mut states = states.chunks(self.goal().len().max(1)).enumerate();
        let Heuristic::Tiles(heuristic) = &self.heuristic else {
            return estimates.iter_mut().zip(states).try_for_each(|(estimate, (number, state))| {
                self.estimate(state).map(|value| *estimate = value).map_err(|error| (number, error))
            });
        };
        let mut boards = Vec::new();
        for estimates in estimates.chunks_mut(256) {
            boards.clear();
            for (number, state) in states.by_ref().take(estimates.len()) {
                boards.push(heuristic.puzzle().board(state).map_err(|error| (number, error))?);
            }
            heuristic.estimate_many(&boards, estimates);
        }
        Ok(())
    }

    /// Whether it is certain that no move changes the estimate by more than its cost, up or down.
    /// Then A* need not reopen states to stay optimal; IDA* is optimal either way.
    ///
    /// It is false for a permutation puzzle with a move that no other undoes, since such a move can
    /// raise the estimate by more. No move lowers it by more, and A* needs only that.
    pub fn is_consistent(&self) -> bool {
        match &self.heuristic {
            Heuristic::Tiles(heuristic) => heuristic.is_consistent(),
            Heuristic::Hanoi(heuristic) => heuristic.is_consistent(),
            Heuristic::VertexCover(heuristic) => heuristic.is_consistent(),
            Heuristic::Permutation(heuristic) => heuristic.is_consistent(),
        }
    }
}

fn combine(layout: Layout, tables: &[Table]) -> Result<Heuristic> {
    let headers: Vec<_> = tables.iter().map(|table| (table.id(), table.header())).collect();
    layout.check_tables(&headers)?;
    Ok(match layout {
        Layout::Tiles(layout) => Heuristic::Tiles(tiles::Heuristic::new(*layout, tables)?),
        Layout::Hanoi(layout) => Heuristic::Hanoi(hanoi::Heuristic::new(layout, tables)?),
        Layout::VertexCover(layout) => Heuristic::VertexCover(vertex_cover::Heuristic::new(layout, tables)?),
        Layout::Permutation(layout) => Heuristic::Permutation(permutation::Heuristic::new(layout, tables)?),
    })
}
