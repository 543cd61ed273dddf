//! One step of a search in lanes: each node at the top of the stack makes one more of its moves.
//!
//! So every lane has work, however many moves its node has. A node with further moves stays on the stack, and the
//! children that are within the bound go on top. A sum is looked up only for those that the sums before it spared.

use std::ops::Range;

use super::super::grid::Direction;
use super::super::puzzle::Puzzle;
use super::column::{BATCH, Choice, Column, Window, vectors, window, window_mut};
use super::list::List;
use super::stack::{CELL_BITS, FIRST_KEY, MOVE_BITS, PLACE, STATE, Stack, TAG};
use super::views::{Addends, View, Views};
use crate::Kernel;
use crate::vectors::{ByteTable, MOST_LANES, Mask, Vector, Work};

/// No move changes a cell's number by more. Adding this makes every change fit an unsigned byte.
const LONGEST_STEP: u8 = 8;

/// What a board allows.
#[derive(Debug)]
struct Rules {
    /// For each cell, a bit for each move of the blank from it.
    legal: ByteTable,
    /// For each such bit: the move's number, and what it adds to the blank's cell.
    numbers: ByteTable,
    steps: ByteTable,
}

impl Rules {
    fn new(puzzle: &Puzzle) -> Self {
        let width = puzzle.width() as i8;
        let step = |bit: u8| match Direction::ALL[bit.trailing_zeros() as usize % 4] {
            Direction::Up => -width,
            Direction::Left => -1,
            Direction::Right => 1,
            Direction::Down => width,
        };
        Self {
            legal: ByteTable::new(puzzle.grid().cells(), |cell| puzzle.neighbours(cell).legal),
            numbers: ByteTable::new(1 << MOVE_BITS, |bit| bit.trailing_zeros() as u8 % 4),
            steps: ByteTable::new(1 << MOVE_BITS, |bit| LONGEST_STEP.wrapping_add_signed(step(bit))),
        }
    }
}

/// What the children of a batch have beside their words.
#[derive(Debug)]
struct Batch {
    /// Where their parents are on the stack.
    parents: Range<usize>,
    /// The cell that the blank has gone to; that in every field of a word; and what the tile's move adds to its field.
    blanks: Column,
    blank_fields: Column,
    steps: Column,
    /// One more than the moves left.
    limits: Column,
    /// The largest sum so far.
    estimates: Column,
    /// The children that no sum has yet shown to be beyond the bound.
    spared: Choice,
    /// The parents with further moves.
    staying: Choice,
}

/// One view's work on a batch.
#[derive(Clone, Debug)]
struct Changes {
    /// The children whose costs may differ from their parents', and their keys.
    changed: Choice,
    list: List,
}

#[derive(Debug)]
pub struct Children<'a> {
    views: &'a Views,
    rules: Rules,
    batch: Batch,
    /// As the stack has them, but with the automaton's transition for its state.
    words: Vec<Column>,
    /// As many as one sum needs.
    changes: Vec<Changes>,
    /// How many the last step made, and the estimates of those that it kept.
    pub generated: usize,
    pub kept_estimates: Column,
}

impl<'a> Children<'a> {
    pub fn new(puzzle: &Puzzle, views: &'a Views, columns: usize) -> Self {
        let most_views = views.sums.iter().map(|sum| sum.new.len()).max().unwrap_or(0);
        let batch = Batch {
            parents: 0..0,
            blanks: Column::ZEROS,
            blank_fields: Column::ZEROS,
            steps: Column::ZEROS,
            limits: Column::ZEROS,
            estimates: Column::ZEROS,
            spared: Choice::NONE,
            staying: Choice::NONE,
        };
        Self {
            views,
            rules: Rules::new(puzzle),
            batch,
            words: vec![Column::ZEROS; columns],
            changes: vec![Changes { changed: Choice::NONE, list: List::EMPTY }; most_views.max(1)],
            generated: 0,
            kept_estimates: Column::ZEROS,
        }
    }

    /// Takes one step, and returns where the new nodes are.
    pub fn step(&mut self, kernel: Kernel, stack: &mut Stack) -> Range<usize> {
        let mut new = 0..0;
        crate::vectors::run(kernel, Step { stack, children: self, new: &mut new });
        new
    }

    #[inline(always)]
    fn step_in_lanes<V: Vector>(&mut self, stack: &mut Stack) -> Range<usize> {
        let views = self.views;
        stack.make_room();
        self.batch.parents = stack.length.saturating_sub(BATCH)..stack.length;
        self.choose_moves::<V>(stack);
        for sum in &views.sums {
            for (view, changes) in views.list[sum.new.clone()].iter().zip(&mut self.changes) {
                self.batch.move_tiles::<V>(views, view, stack, &mut self.words, changes);
                view.lookup.rank::<V>(&mut changes.list);
            }
            for (view, changes) in views.list[sum.new.clone()].iter().zip(&mut self.changes) {
                view.lookup.locate::<V>(&mut changes.list);
            }
            for (number, changes) in sum.new.clone().zip(&mut self.changes) {
                let column = FIRST_KEY + views.words() + number;
                let before = self.batch.parents_in(&stack.columns[column]);
                self.batch.note_costs::<V>(&views.list[number], changes, before, &mut self.words[column]);
            }
            self.prune::<V>(sum);
        }
        for view in &views.list[views.uncounted.clone()] {
            self.batch.move_tiles::<V>(views, view, stack, &mut self.words, &mut self.changes[0]);
        }
        self.replace_parents::<V>(stack)
    }

    /// Takes each parent's first move from those that it has left.
    #[inline(always)]
    fn choose_moves<V: Vector>(&mut self, stack: &mut Stack) {
        let Self { rules, batch, words, views, .. } = self;
        let first_columns = stack.columns.first_chunk_mut().expect("every node has these words");
        let [places, states, tags] =
            first_columns.each_mut().map(|column| window_mut(&mut column[batch.parents.start..]));
        let count = batch.parents.len();
        let zero = V::splat(0);
        let ones = V::splat(views.packing.ones(views.packing.per_word));
        self.generated = 0;
        for (vector, start) in vectors::<V>(count) {
            let present = Mask::MAX >> (MOST_LANES - V::LANES.min(count - start));
            let place = V::load(places, start);
            let state = V::load(states, start);
            let blank = place & V::splat((1 << CELL_BITS) - 1);
            let moves = state & blank.look_up(&rules.legal);
            // Negation keeps the lowest bit, and flips all higher ones.
            let chosen = moves & (zero - moves);
            (state ^ chosen).store(states, start);
            batch.spared.masks[vector] = chosen.nonzero() & present;
            batch.staying.masks[vector] = (moves ^ chosen).nonzero() & present;
            self.generated += batch.spared.masks[vector].count_ones() as usize;

            let step = chosen.look_up(&rules.steps) - V::splat(LONGEST_STEP.into());
            (blank + step).store(&mut *batch.blanks, start);
            ((blank + step) * ones).store(&mut *batch.blank_fields, start);
            (zero - step).store(&mut *batch.steps, start);
            (place >> CELL_BITS).store(&mut *batch.limits, start);
            zero.store(&mut *batch.estimates, start);
            (place + step - V::splat(1 << CELL_BITS)).store(&mut *words[PLACE], start);
            ((state >> MOVE_BITS << 2) + chosen.look_up(&rules.numbers)).store(&mut *words[STATE], start);
            V::load(tags, start).store(&mut *words[TAG], start);
        }
    }

    /// Spares only the children for which this sum is within the moves left.
    #[inline(always)]
    fn prune<V: Vector>(&mut self, sum: &Addends) {
        let batch = &mut self.batch;
        let costs = &self.words[FIRST_KEY + self.views.words()..];
        for (vector, start) in vectors::<V>(batch.parents.len()) {
            let mut total = V::splat(0);
            for &view in &sum.all {
                total = total + V::load(&*costs[view], start);
            }
            // The estimate is never negative, whatever a forged table of bits makes of a sum. So no path is endless.
            let estimate = total.max(V::load(&*batch.estimates, start));
            estimate.store(&mut *batch.estimates, start);
            batch.spared.masks[vector] &= estimate.less(V::load(&*batch.limits, start));
        }
    }

    /// Leaves the parents that stay, and then the children that were spared.
    #[inline(always)]
    fn replace_parents<V: Vector>(&mut self, stack: &mut Stack) -> Range<usize> {
        let Batch { parents, spared, staying, estimates, .. } = &mut self.batch;
        spared.settle::<V>(parents.len());
        staying.settle::<V>(parents.len());
        let first_child = parents.start + staying.count;
        for (column, words) in stack.columns.iter_mut().zip(&self.words) {
            staying.keep::<V>(window_mut(&mut column[parents.start..]));
            spared.copy::<V>(words, window_mut(&mut column[first_child..]));
        }
        spared.copy::<V>(estimates, &mut self.kept_estimates);
        stack.length = first_child + spared.count;
        first_child..stack.length
    }
}

struct Step<'a, 'b> {
    stack: &'a mut Stack,
    children: &'a mut Children<'b>,
    new: &'a mut Range<usize>,
}

impl Work for Step<'_, '_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        *self.new = self.children.step_in_lanes::<V>(self.stack);
    }
}

impl Batch {
    /// The parents' part of one of the stack's columns.
    #[inline(always)]
    fn parents_in<'a>(&self, column: &'a [u32]) -> &'a Window {
        window(&column[self.parents.start..])
    }

    /// Makes a view's keys for the children, and lists those that must be looked up.
    #[inline(always)]
    fn move_tiles<V: Vector>(
        &self,
        views: &Views,
        view: &View,
        stack: &Stack,
        words: &mut [Column],
        changes: &mut Changes,
    ) {
        let Changes { changed, list } = changes;
        let count = self.parents.len();
        let below_highest = views.packing.bits - 1;
        changed.masks.fill(if view.counts_all_moves { Mask::MAX } else { 0 });
        for (word, &highest_bits) in view.words.clone().zip(&view.highest_bits) {
            let before = self.parents_in(&stack.columns[FIRST_KEY + word]);
            let after = &mut *words[FIRST_KEY + word];
            let ones = V::splat(highest_bits >> below_highest);
            for (vector, start) in vectors::<V>(count) {
                // The tile that moves is on the blank's new cell, so its field's difference is 0. Subtracting 1
                // sets that field's highest bit, and those of no lower field whose own is clear.
                let key = V::load(before, start);
                let differences = key ^ V::load(&*self.blank_fields, start);
                let borrowed = (differences - ones).without(differences) & V::splat(highest_bits);
                let unit = (borrowed & (V::splat(0) - borrowed)) >> below_highest;
                (key + unit * V::load(&*self.steps, start)).store(after, start);
                changed.masks[vector] |= borrowed.nonzero();
            }
        }
        for (changed, spared) in changed.masks.iter_mut().zip(&self.spared.masks) {
            *changed &= spared;
        }
        changed.settle::<V>(count);
        list.length = changed.count;
        for (word, keys) in view.words.clone().zip(&mut list.keys) {
            changed.copy::<V>(&words[FIRST_KEY + word], keys);
        }
        if view.lookup.needs_blank {
            changed.copy::<V>(&self.blanks, &mut list.blanks);
        }
    }

    /// Reads a view's entries, and gives each child its cost.
    #[inline(always)]
    fn note_costs<V: Vector>(&self, view: &View, changes: &mut Changes, before: &Window, after: &mut Column) {
        view.lookup.read::<V>(&mut changes.list);
        let Changes { changed, list } = changes;
        for (vector, start) in vectors::<V>(self.parents.len()) {
            let old = V::load(before, start);
            let mut new = V::load(&*list.costs, changed.place(vector)).expand(changed.masks[vector], old);
            if view.lookup.gives_residues {
                // The cost has changed by one at most. This turns 0, 1 and 3 into 0, 1 and -1.
                let change = (new - old) & V::splat(3);
                new = old + (change ^ V::splat(2)) - V::splat(2);
            }
            new.store(&mut **after, start);
        }
    }
}
