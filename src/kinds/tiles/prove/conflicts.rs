//! Proves a table of conflicts: each record is a group's true excess, and each excess without a
//! record is that of some split of the group.

use pdbforge_core::tiles::{Blank, Cells, ConflictSet, Cost, Mapping, Pattern, Sets, cells_of, mask_of};
use pdbforge_core::{Progress, Table};
use rustc_hash::FxHashMap;

use super::search::{States, search};
use crate::error::Result;
use crate::parallel::{self, Grain};
use crate::proof::{Tally, wrong};

/// Proves the last of a dynamic database's first `tables`.
pub fn conflicts(tables: &[Table], progress: &dyn Progress) -> Result<()> {
    let table = &tables[tables.len() - 1];
    let set = ConflictSet::parse(&table.header().description)?;
    let mut records = Records::default();
    let mut claims = Claims::default();
    for (size, table) in (2..).zip(tables) {
        claims = records.read(&ConflictSet { size, ..set.clone() }, table)?;
    }

    let groups = Sets::new(set.puzzle.grid().cells() - 1, set.size);
    progress.stage("proving", groups.count());
    let prove_rank = |rank: u64| {
        // Tiles are numbered from 1.
        let tiles: Vec<u8> = cells_of(groups.unrank(rank) << 1).collect();
        let confirmed = prove_group(&set, &records, &tiles)?;
        progress.advance(1);
        Ok(confirmed)
    };
    let counts = parallel::map_ranges(groups.count() as usize, Grain::Any, &|ranks| {
        ranks.map(|rank| prove_rank(rank as u64)).sum::<Result<u64>>()
    });
    let confirmed = counts.into_iter().sum::<Result<u64>>()?;
    if confirmed != claims.states {
        return Err(wrong("it lists a conflict that is none"));
    }
    if claims.histogram != table.histogram() {
        return Err(wrong("its header's histogram is not that of its records"));
    }
    Ok(())
}

/// Checks every state of one group, and counts those that have a record of their own.
fn prove_group(set: &ConflictSet, records: &Records, tiles: &[u8]) -> Result<u64> {
    let puzzle = &set.puzzle;
    let homes: Vec<u8> = tiles.iter().map(|&tile| puzzle.home(tile)).collect();
    let pattern = Pattern {
        grid: puzzle.grid(),
        homes: mask_of(&homes),
        blank_home: puzzle.home(0),
        mapping: Mapping::Compact,
        blank: Blank::Cell,
        cost: Cost::Pattern,
    };
    let visit = |tally: &mut Tally, States { cells, blanks, cheapest, cost, manhattan }: States<'_>| {
        let excess = (cost - manhattan) / 2;
        if excess == 0 || !(set.keeps_blank || cheapest) {
            return Ok(());
        }
        let checked_blanks = if set.keeps_blank { usize::MAX } else { 1 };
        for blank in cells_of(blanks).take(checked_blanks) {
            let listed = records.weight(tiles, cells, whole_group(tiles.len()), blank);
            if listed.unwrap_or_else(|| records.heaviest_split(tiles, cells, blank)) != excess {
                let moves = 2 * excess;
                return Err(wrong(format!(
                    "tiles {tiles:?} on cells {cells:?} need {moves} extra moves, which it does not give"
                )));
            }
            tally.marked += u64::from(listed.is_some());
        }
        Ok(())
    };
    Ok(search(&pattern, &homes, visit, None)?.marked)
}

/// A *part* of a group has a bit for each position in it. This one has them all.
fn whole_group(size: usize) -> u64 {
    (1 << size) - 1
}

/// What one table's records add up to.
#[derive(Default)]
struct Claims {
    /// A record stands for a state for each of the blank's cells, if those are kept.
    states: u64,
    histogram: Vec<u64>,
}

struct Record {
    blanks: Cells,
    weight: u32,
}

/// The records of all sizes, by their tiles and cells.
#[derive(Default)]
struct Records(FxHashMap<u64, Vec<Record>>);

impl Records {
    /// A byte for each tile of a part, and one for its cell.
    fn key(tiles: &[u8], cells: &[u8], part: u64) -> u64 {
        let mut key = 0;
        for position in cells_of(part).map(usize::from) {
            key = key << 16 | u64::from(tiles[position]) << 8 | u64::from(cells[position]);
        }
        key
    }

    /// Adds one table's.
    fn read(&mut self, set: &ConflictSet, table: &Table) -> Result<Claims> {
        let mut claims = Claims::default();
        for conflict in set.read(table)? {
            let key = Self::key(&conflict.tiles, &conflict.cells, whole_group(set.size));
            self.0.entry(key).or_default().push(Record { blanks: conflict.blanks, weight: conflict.weight.into() });
            claims.states += if set.keeps_blank { conflict.blanks.count_ones().into() } else { 1 };
            let moves = 2 * usize::from(conflict.weight);
            claims.histogram.resize(claims.histogram.len().max(moves + 1), 0);
            claims.histogram[moves] += 1;
        }
        Ok(claims)
    }

    /// The weight that is listed for a part of a group.
    fn weight(&self, tiles: &[u8], cells: &[u8], part: u64, blank: u8) -> Option<u32> {
        let records = self.0.get(&Self::key(tiles, cells, part))?;
        let record = records.iter().find(|record| record.blanks >> blank & 1 == 1)?;
        Some(record.weight)
    }

    /// The most that any two parts of a group weigh together.
    fn heaviest_split(&self, tiles: &[u8], cells: &[u8], blank: u8) -> u32 {
        let whole = whole_group(tiles.len());
        let weight = |part| self.weight(tiles, cells, part, blank).unwrap_or(0);
        (1..whole).map(|part| weight(part) + weight(whole ^ part)).max().unwrap_or(0)
    }
}
