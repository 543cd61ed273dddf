//! The search of a folded table, which holds no bit and no cost for each entry of the unfolded one.
//!
//! It lists the unfolded entries of each level for as long as a budget of memory lasts. An entry of a later level is so many
//! moves from one of the last list. So each row takes every sequence of that many moves, and maps that list's entries in the
//! row that the sequence leads to back into its own columns. The work grows with the count of sequences, but the memory does not.

use std::collections::HashSet;

use pdbforge_core::permutation::State;
use pdbforge_core::permutation::coloured::{Index, Stripes};

use super::planes::Planes;
use crate::error::{Result, fail};
use crate::jobs::JobContext;
use crate::jobs::buffer::Buffer;
use crate::parallel::{self, Grain};

/// No search tries more sequences of one length.
const MOST_SEQUENCES: usize = 1 << 18;

/// Finds the least cost of each folded entry. Returns the histogram of the folded entries, each counted once for each outer
/// look that its row stands for, and the planes. For `two_bits`, costs that the encoding cannot tell apart become the lowest of them.
pub fn run(index: &Index, list_bytes: u64, two_bits: bool, context: &JobContext<'_>) -> Result<(Vec<u64>, Planes)> {
    context.progress.stage("searching", index.stored_entries());
    let mut marks = Marks::new(index)?;
    let mut lists = Lists::of_goal(index);
    let mut sequences = Sequences::new(index);
    marks.add_level(context, |row, marker| lists.mark_last(row, marker))?;
    while marks.unseen > 0 {
        if two_bits && marks.has_only_highest_left() {
            marks.add_level(context, |_, marker| {
                (0..index.row_length()).step_by(index.fold()).for_each(|column| marker.mark(column))
            })?;
        } else if sequences.length == 0 && lists.bytes_with_next_level() <= list_bytes {
            lists.advance(context)?;
            marks.add_level(context, |row, marker| lists.mark_last(row, marker))?;
        } else {
            sequences.advance()?;
            marks.add_level(context, |row, marker| {
                lists.map_back(row, &sequences.longest, |column| marker.mark(column))
            })?;
        }
    }
    Ok((marks.histogram, marks.planes))
}

/// The folded entries, with a bit for each. Each row starts a word.
struct Marks<'a> {
    index: &'a Index,
    seen: Buffer<u64>,
    level: Buffer<u64>,
    /// For each row.
    unseen_in_row: Vec<u64>,
    /// The count that the histogram lacks.
    unseen: u64,
    histogram: Vec<u64>,
    planes: Planes,
}

impl<'a> Marks<'a> {
    fn new(index: &'a Index) -> Result<Self> {
        let length = index.stored_row_length();
        let words = index.rows() * length.div_ceil(64);
        Ok(Self {
            index,
            seen: Buffer::zeroed(words)?,
            level: Buffer::zeroed(words)?,
            unseen_in_row: vec![length as u64; index.rows()],
            unseen: (0..index.rows()).map(|row| index.states_per_entry(row) * length as u64).sum(),
            histogram: Vec::new(),
            planes: Planes::new(length, 0),
        })
    }

    /// Whether two bits would give one value to all the entries that are left, whatever their costs.
    fn has_only_highest_left(&self) -> bool {
        let with_rest = [&self.histogram[..], &[self.unseen]].concat();
        Stripes::new(&with_rest).highest() as usize <= self.histogram.len()
    }

    /// Gives the next cost to the unseen entries whose columns `find` marks. It is called for each row that has some.
    fn add_level(&mut self, context: &JobContext<'_>, find: impl Fn(usize, &mut Marker<'_>) + Sync) -> Result<()> {
        let index = self.index;
        let width = index.stored_row_length().div_ceil(64);
        let rows = self.level.chunks_mut(width).zip(self.seen.chunks_mut(width)).zip(&mut self.unseen_in_row);
        parallel::try_for_each(rows.enumerate(), Grain::Any, |(row, ((level, seen), unseen))| {
            level.fill(0);
            if *unseen > 0 {
                find(row, &mut Marker { level, fold: index.fold() as u32 });
            }
            let before = *unseen;
            for (word, seen) in level.iter_mut().zip(seen) {
                *word &= !*seen;
                *seen |= *word;
                *unseen -= u64::from(word.count_ones());
            }
            context.progress.advance(before - *unseen);
            context.go_on()
        })?;
        self.planes.add_level(&self.level)?;
        let unseen = (0..index.rows()).map(|row| index.states_per_entry(row) * self.unseen_in_row[row]).sum();
        self.histogram.push(self.unseen - unseen);
        self.unseen = unseen;
        Ok(())
    }
}

/// Marks the folded entries of one row.
struct Marker<'a> {
    level: &'a mut [u64],
    fold: u32,
}

impl Marker<'_> {
    #[inline(always)]
    fn mark(&mut self, column: usize) {
        let entry = column as u32 / self.fold;
        self.level[entry as usize / 64] |= 1 << (entry % 64);
    }
}

/// The unfolded entries of the first levels.
struct Lists<'a> {
    index: &'a Index,
    rows: Vec<Row>,
    /// The count of entries in each level.
    counts: Vec<u64>,
}

#[derive(Default)]
struct Row {
    /// The columns of all those levels, in ascending order.
    seen: Vec<u32>,
    /// The columns of the last level, and their inner looks, end to end.
    last: Vec<u32>,
    looks: Vec<u8>,
}

impl<'a> Lists<'a> {
    fn of_goal(index: &'a Index) -> Self {
        let mut rows = Vec::from_iter((0..index.rows()).map(|_| Row::default()));
        let length = index.row_length() as u64;
        rows[(index.goal() / length) as usize].set_last(index, vec![(index.goal() % length) as u32]);
        Self { index, rows, counts: vec![1] }
    }

    /// Marks a row's columns of the last level.
    fn mark_last(&self, row: usize, marker: &mut Marker<'_>) {
        for &column in &self.rows[row].last {
            marker.mark(column as usize);
        }
    }

    /// About the memory that it would take with a further level, if that grew as the last one did.
    fn bytes_with_next_level(&self) -> u64 {
        let last = self.counts[self.counts.len() - 1];
        let growth = match self.counts[..] {
            [.., before, _] => last.div_ceil(before),
            _ => self.index.pattern().moves().len() as u64,
        };
        let column_bytes = size_of::<u32>() as u64;
        let all: u64 = self.counts.iter().sum();
        all * column_bytes + last * (1 + growth) * (2 * column_bytes + self.index.look_width() as u64)
    }

    fn advance(&mut self, context: &JobContext<'_>) -> Result<()> {
        let next = parallel::map(self.rows.len(), &|row| {
            let mut columns = Vec::new();
            if !context.is_stopped() {
                self.map_back(row, self.index.pattern().moves(), |column| columns.push(column as u32));
            }
            columns.sort_unstable();
            columns.dedup();
            columns.retain(|column| self.rows[row].seen.binary_search(column).is_err());
            columns.shrink_to_fit();
            columns
        });
        context.go_on()?;
        self.counts.push(next.iter().map(|columns| columns.len() as u64).sum());
        let index = self.index;
        parallel::for_each(self.rows.iter_mut().zip(next), Grain::Any, |(row, columns)| row.set_last(index, columns));
        Ok(())
    }

    /// Gives `visit` each column of a row from which one of some sequences leads to an entry of the last level.
    #[inline(always)]
    fn map_back(&self, row: usize, sequences: &[State], mut visit: impl FnMut(usize)) {
        let width = self.index.look_width();
        for sequence in sequences {
            let edge = self.index.edge_along(row, sequence);
            let reached = &self.rows[edge.row()];
            if reached.last.is_empty() {
                continue;
            }
            let map = self.index.backward_along(row, sequence, edge);
            for number in 0..reached.last.len() {
                visit(map.of_look(&reached.looks[number * width..][..width]));
            }
        }
    }
}

impl Row {
    fn set_last(&mut self, index: &Index, columns: Vec<u32>) {
        let width = index.look_width();
        self.looks = vec![0; columns.len() * width];
        for (number, &column) in columns.iter().enumerate() {
            index.look(column as usize, &mut self.looks[number * width..][..width]);
        }
        self.seen.reserve_exact(columns.len());
        self.seen.extend(&columns);
        self.seen.sort();
        self.last = columns;
    }
}

/// What the sequences of one length make of the goal, unless a shorter one does the same.
struct Sequences<'a> {
    index: &'a Index,
    length: usize,
    longest: Vec<State>,
    known: HashSet<State>,
}

impl<'a> Sequences<'a> {
    fn new(index: &'a Index) -> Self {
        let goal = index.pattern().pieces().goal();
        Self { index, length: 0, known: HashSet::from([goal.clone()]), longest: vec![goal] }
    }

    fn advance(&mut self) -> Result<()> {
        let pattern = self.index.pattern();
        let mut longer = Vec::new();
        for sequence in &self.longest {
            let continued = pattern.moves().iter().map(|step| pattern.pieces().then(sequence, step));
            longer.extend(continued.filter(|state| self.known.insert(state.clone())));
            if longer.len() > MOST_SEQUENCES {
                fail!(
                    TooLarge,
                    "this folded table has too many levels past those that can be listed; `encoding = \"two-bit\"` or a \
                     larger `fold` needs fewer"
                );
            }
        }
        self.length += 1;
        self.longest = longer;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;

    use pdbforge_core::Unwatched;
    use pdbforge_core::permutation::coloured::Pattern;

    use super::*;
    use crate::jobs::kernel::Kernel;
    use crate::{Builder, Spec};

    #[test]
    fn sequences_give_the_costs_that_lists_do() {
        let text = "[problem]\nkind = 'permutation'\n[orbits]\np = { pieces = 5, orientations = 2 }\n[moves]\n\
                    a = { p = '(1 2 3 4 5)', powers = true }\nb = { p = '(1+1 2)', powers = true }\n\
                    [[partition]]\ngroups = ['all']\n[tables]\nsymmetry = 'auto'\nfold = 3";
        let database = Builder::new().build_in_memory(&Spec::parse("ring", text).unwrap()).unwrap();
        let table = &database.tables()[0];
        let index = Index::new(Pattern::parse(&table.header().description).unwrap()).unwrap();
        let stop_flag = &AtomicBool::new(false);
        let context = JobContext {
            kernel: Kernel::choose().unwrap(),
            progress: &Unwatched,
            spill: None,
            stop_flag,
            memory: u64::MAX,
        };
        for list_bytes in [0, 5000] {
            let (histogram, planes) = run(&index, list_bytes, false, &context).unwrap();
            let mut costs = vec![0; table.entries() as usize];
            planes.costs(0, &mut costs);
            assert_eq!(histogram, table.histogram());
            assert!((0..).zip(costs).all(|(entry, cost)| table.code(entry) == u32::from(cost)));
        }
    }
}
