//! The boards of a table that has every tile.

use pdbforge_core::tiles::{Blank, Heuristic};

use crate::whole_table::MaybeWhole;

pub fn table(heuristic: &Heuristic, group: usize) -> MaybeWhole<'_> {
    let group = heuristic.groups().get(group)?;
    let tiles = group.tiles().len();
    if tiles + 1 != heuristic.puzzle().grid().cells() {
        return None;
    }
    let (_, pattern, _) = group.parts().0.parts();
    let entries_per_placing = if pattern.blank == Blank::Compressed { 1 } else { pattern.base(tiles) };
    Some(Box::new(move |entry: u64| {
        let cells = pattern.placing(tiles, entry / entries_per_placing).expect("an entry with a cost is a placing");
        let mut board = vec![0; tiles + 1];
        for (&tile, cell) in group.tiles().iter().zip(cells) {
            board[usize::from(cell)] = tile;
        }
        board
    }))
}
