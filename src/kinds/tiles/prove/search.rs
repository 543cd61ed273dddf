//! Proves tile tables by a breadth-first search that moves one state at a time.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use pdbforge_core::Table;
use pdbforge_core::format::Encoding;
use pdbforge_core::tiles::PatternTable;
use pdbforge_core::tiles::{Blank, Cells, ConflictSet, Cost, Indexer, Mapping, Pattern, Sets, cells_of, mask_of};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::proof::{Tally, check_memory, wrong};
use pdbforge_core::Progress;

/// A set of the blank's cells for each placing of the tiles.
struct Blanks {
    words: Vec<AtomicU64>,
    /// The bits of a set, a power of two.
    width: u64,
}

impl Blanks {
    fn new(placings: u64, cells: usize) -> Result<Self> {
        let width = cells.next_power_of_two() as u64;
        check_memory(placings * width / 8)?;
        Ok(Self { words: (0..(placings * width).div_ceil(64)).map(|_| AtomicU64::new(0)).collect(), width })
    }

    #[inline]
    fn place(&self, placing: u64) -> (&AtomicU64, u64) {
        (&self.words[(placing * self.width / 64) as usize], placing * self.width % 64)
    }

    #[inline]
    fn get(&self, placing: u64) -> Cells {
        let (word, shift) = self.place(placing);
        word.load(Relaxed) >> shift & Cells::MAX >> (64 - self.width)
    }

    #[inline]
    fn add(&self, placing: u64, cells: Cells) {
        let (word, shift) = self.place(placing);
        if cells << shift & !word.load(Relaxed) != 0 {
            word.fetch_or(cells << shift, Relaxed);
        }
    }
}

/// Some states that have one cost: the tiles' cells, and the blank's.
struct States<'a> {
    cells: &'a [u8],
    blanks: Cells,
    /// Whether no state with the tiles on these cells costs less.
    cheapest: bool,
    cost: u32,
    manhattan: u32,
}

/// Visits every state from which the tiles can go to `homes` and the blank to its own.
fn search(
    pattern: &Pattern,
    homes: &[u8],
    visit: impl Fn(&mut Tally, States<'_>) -> Result<()> + Sync,
    progress: Option<&dyn Progress>,
) -> Result<Tally> {
    let (grid, tiles, plain) =
        (pattern.grid, homes.len(), Pattern { mapping: Mapping::Compact, blank: Blank::Compressed, ..*pattern });
    let indexer = Indexer::new(&plain, || None).ok_or_else(|| wrong("its pattern is too large"))?;
    let (placings, distances) = (indexer.entries(), homes.iter().map(|&home| grid.distances(home)).collect::<Vec<_>>());
    let (offered, done) = (Blanks::new(placings, grid.cells())?, Blanks::new(placings, grid.cells())?);
    offered.add(indexer.entry(&indexer.key(homes.iter().copied()), 0), 1 << pattern.blank_home);
    let odd = cells_of(grid.all())
        .filter(|&cell| grid.distance(cell, pattern.blank_home) % 2 == 1)
        .fold(0, |set, cell| set | 1 << cell);
    progress.inspect(|progress| progress.stage("proving", placings));

    let mut tally = Tally::default();
    for cost in 0.. {
        let moved = AtomicBool::new(false);
        let expand = |tally: &mut Tally, placing: u64, waiting: Cells, first: bool| {
            let cells = plain.placing(tiles, placing).unwrap_or_default();
            let (cells, occupied) = (&cells[..tiles], mask_of(&cells[..tiles]));
            let manhattan: u32 =
                distances.iter().zip(cells).map(|(distances, &cell)| u32::from(distances[usize::from(cell)])).sum();
            // States that this very level has offered have the other parity, and wait.
            let blanks = match pattern.cost {
                Cost::Pattern if manhattan % 2 != cost % 2 => 0,
                Cost::Pattern => cells_of(waiting).fold(0, |blanks, cell| {
                    if blanks >> cell & 1 == 1 { blanks } else { blanks | grid.region(occupied, cell) }
                }),
                Cost::All => waiting & if cost % 2 == 1 { odd } else { !odd },
            };
            if blanks == 0 {
                return Ok(0);
            }
            done.add(placing, blanks);
            offered.add(placing, grid.around(blanks) & !occupied);
            let key = indexer.key(cells.iter().copied());
            for (tile, &from) in cells.iter().enumerate() {
                cells_of(grid.around(1 << from) & blanks)
                    .for_each(|to| offered.add(indexer.entry(&indexer.moved(&key, tile, from, to), 0), 1 << from));
            }
            moved.store(true, Relaxed);
            visit(tally, States { cells, blanks, cheapest: first, cost, manhattan }).map(|()| u64::from(first))
        };
        let part = |part: u64| {
            let (mut tally, mut placed) = (Tally::default(), 0);
            for placing in part << 16..placings.min((part + 1) << 16) {
                let waiting = offered.get(placing) & !done.get(placing);
                if waiting != 0 {
                    placed += expand(&mut tally, placing, waiting, done.get(placing) == 0)?;
                }
            }
            progress.inspect(|progress| progress.advance(placed));
            Ok(tally)
        };
        let level: Result<Tally> =
            (0..placings.div_ceil(1 << 16)).into_par_iter().map(part).try_reduce(Tally::default, |a, b| Ok(a.join(b)));
        tally = tally.join(level?);
        if !moved.into_inner() {
            break;
        }
    }
    Ok(tally)
}

pub fn pattern(table: &Table, progress: &dyn Progress) -> Result<()> {
    let costs = PatternTable::new(table.clone())?;
    let ((_, pattern, indexer), encoding) = (costs.parts(), table.header().encoding);
    let visit = |tally: &mut Tally, States { cells, mut blanks, cheapest, cost, manhattan }: States<'_>| {
        let code = match (pattern.cost, encoding) {
            (Cost::Pattern, Encoding::Bit) => (cost - manhattan) / 2 % 2,
            (Cost::Pattern, Encoding::Nibble) => (cost - manhattan) / 2,
            (Cost::All, Encoding::Bit) => cost / 2 % 2,
            _ => cost,
        };
        let key = indexer.key(cells.iter().copied());
        while let Some(blank) = cells_of(blanks).next().filter(|_| cheapest || pattern.blank != Blank::Compressed) {
            tally.check(table, indexer.entry(&key, blank), cost, code)?;
            blanks &= !match pattern.blank {
                Blank::Compressed => blanks,
                Blank::Region => pattern.grid.region(key.occupied(), blank),
                Blank::Cell => 1 << blank,
            };
        }
        Ok(())
    };
    search(pattern, costs.homes(), visit, Some(progress))?.finish(table)
}

/// Proves the last of a dynamic database's first `tables`: each record is a group's true excess,
/// and each excess without a record is that of some split of the group.
pub fn conflicts(tables: &[Table], progress: &dyn Progress) -> Result<()> {
    let table = &tables[tables.len() - 1];
    let set = ConflictSet::parse(&table.header().description)?;
    let (puzzle, grid) = (&set.puzzle, set.puzzle.grid());
    let key = |tiles: &[u8], cells: &[u8], part: u64| {
        cells_of(part).map(usize::from).fold(0, |key, at| key << 16 | u64::from(tiles[at]) << 8 | u64::from(cells[at]))
    };
    let mut records: FxHashMap<u64, Vec<(Cells, u32)>> = FxHashMap::default();
    // A record stands for a state for each of the blank's cells, if those are kept.
    let (mut claimed, mut histogram) = (0, Vec::new());
    for (size, table) in (2..).zip(tables) {
        (claimed, histogram) = (0, Vec::new());
        for conflict in (ConflictSet { size, ..set.clone() }).read(table)? {
            records
                .entry(key(&conflict.tiles, &conflict.cells, (1 << size) - 1))
                .or_default()
                .push((conflict.blanks, conflict.weight.into()));
            claimed += if set.keeps_blank { conflict.blanks.count_ones().into() } else { 1 };
            histogram.resize(histogram.len().max(2 * usize::from(conflict.weight) + 1), 0);
            histogram[2 * usize::from(conflict.weight)] += 1;
        }
    }

    let (groups, whole) = (Sets::new(grid.cells() - 1, set.size), (1_u64 << set.size) - 1);
    progress.stage("proving", groups.count());
    let prove_group = |rank: u64| {
        let tiles: Vec<u8> = cells_of(groups.unrank(rank) << 1).collect();
        let homes: Vec<u8> = tiles.iter().map(|&tile| puzzle.home(tile)).collect();
        let pattern = Pattern {
            grid,
            homes: mask_of(&homes),
            blank_home: puzzle.home(0),
            mapping: Mapping::Compact,
            blank: Blank::Cell,
            cost: Cost::Pattern,
        };
        let visit = |tally: &mut Tally, States { cells, blanks, cheapest, cost, manhattan }: States<'_>| {
            let (excess, states) = ((cost - manhattan) / 2, if set.keeps_blank { usize::MAX } else { cheapest.into() });
            for blank in cells_of(blanks).take(if excess > 0 { states } else { 0 }) {
                let listed = |part: u64| {
                    records
                        .get(&key(&tiles, cells, part))?
                        .iter()
                        .find(|(blanks, _)| blanks >> blank & 1 == 1)
                        .map(|&(_, weight)| weight)
                };
                let split =
                    || (1..whole).map(|part| listed(part).unwrap_or(0) + listed(whole ^ part).unwrap_or(0)).max();
                if listed(whole).or_else(split) != Some(excess) {
                    return Err(wrong(format!(
                        "tiles {tiles:?} on cells {cells:?} need {} extra moves, which it does not give",
                        2 * excess
                    )));
                }
                tally.marked += u64::from(listed(whole).is_some());
            }
            Ok(())
        };
        search(&pattern, &homes, visit, None).map(|tally| tally.marked).inspect(|_| progress.advance(1))
    };
    match (0..groups.count()).into_par_iter().map(prove_group).sum::<Result<u64>>()? {
        confirmed if confirmed != claimed => Err(wrong("it lists a conflict that is none")),
        _ if histogram != table.histogram() => Err(wrong("its header's histogram is not that of its records")),
        _ => Ok(()),
    }
}
