//! The estimates of many unrelated boards.

use super::super::grid::MAX_CELLS;
use super::super::puzzle::Board;
use super::column::{BATCH, Column};
use super::list::List;
use super::views::{View, Views};
use crate::Kernel;
use crate::vectors::{self, Vector, Work};

/// Writes the estimate of each board. No table may be of bits.
pub fn estimate_many(views: &Views, boards: &[Board], estimates: &mut [u32]) {
    vectors::run(Kernel::fastest(), Estimating { views, boards, estimates });
}

struct Estimating<'a> {
    views: &'a Views,
    boards: &'a [Board],
    estimates: &'a mut [u32],
}

/// The cell of each tile, on each board of a batch.
type Cells = [[u8; BATCH]; MAX_CELLS];

impl Work for Estimating<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { views, boards, estimates } = self;
        let mut cells: Cells = [[0; BATCH]; MAX_CELLS];
        let mut lists = vec![List::EMPTY; views.uncounted.start];
        for (boards, estimates) in boards.chunks(BATCH).zip(estimates.chunks_mut(BATCH)) {
            for (lane, board) in boards.iter().enumerate() {
                for (cell, &tile) in board.tiles().iter().enumerate() {
                    cells[usize::from(tile) % MAX_CELLS][lane] = cell as u8;
                }
            }
            for (view, list) in views.list.iter().zip(&mut lists) {
                list.length = boards.len();
                pack(views, view, &cells, list);
                view.lookup.rank::<V>(list);
            }
            for (view, list) in views.list.iter().zip(&mut lists) {
                view.lookup.locate::<V>(list);
            }
            for (view, list) in views.list.iter().zip(&mut lists) {
                view.lookup.read::<V>(list);
            }
            estimates.fill(0);
            for sum in &views.sums {
                let mut totals = Column::ZEROS;
                for &view in &sum.all {
                    for (total, cost) in totals.iter_mut().zip(&*lists[view].costs) {
                        *total += cost;
                    }
                }
                for (estimate, &total) in estimates.iter_mut().zip(&*totals) {
                    *estimate = total.max(*estimate);
                }
            }
        }
    }
}

/// Gives a list a view's key for each board.
#[inline(always)]
fn pack(views: &Views, view: &View, cells: &Cells, list: &mut List) {
    list.keys[..view.words.len()].fill(Column::ZEROS);
    for (number, &tile) in view.tiles.iter().enumerate() {
        let (word, shift) = views.packing.field(number);
        for (key, &cell) in list.keys[word].iter_mut().zip(&cells[usize::from(tile)]) {
            *key |= u32::from(cell) << shift;
        }
    }
    for (blank, &cell) in list.blanks.iter_mut().zip(&cells[0]) {
        *blank = cell.into();
    }
}
