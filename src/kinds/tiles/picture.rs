//! A partition as a spec draws it.

use pdbforge_core::tiles::{Cells, Grid};

use crate::description::letter;

/// The rows of the board, with a letter on each group's cells.
pub fn picture(grid: Grid, groups: &[Cells]) -> String {
    let mut text = String::new();
    for cell in 0..grid.cells() {
        text.push(groups.iter().position(|group| group >> cell & 1 == 1).map_or('.', letter));
        text.push(if (cell + 1) % usize::from(grid.width()) == 0 { '\n' } else { ' ' });
    }
    text
}
