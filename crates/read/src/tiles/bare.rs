//! A short cut for the commonest large file: nothing but a board a line, as `pdbforge random` writes it.

use super::size::Size;

/// Each line's number and tiles, if every line that is not empty is each tile once with spaces between them. Such lines
/// have no other reading, and nothing else in the file can change it.
pub fn boards(text: &str, size: Size) -> Option<Vec<(usize, Vec<u8>)>> {
    let mut boards = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        if !line.is_empty() {
            boards.push((number, tiles_of(line, size.cells())?));
        }
    }
    Some(boards)
}

fn tiles_of(line: &str, cells: usize) -> Option<Vec<u8>> {
    let mut tiles = Vec::with_capacity(cells);
    let mut seen = 0_u64;
    for word in line.as_bytes().split(|&byte| byte == b' ') {
        let tile = match *word {
            [ones @ b'0'..=b'9'] => ones - b'0',
            [tens @ b'1'..=b'9', ones @ b'0'..=b'9'] => 10 * (tens - b'0') + (ones - b'0'),
            _ => return None,
        };
        if usize::from(tile) >= cells {
            return None;
        }
        seen |= 1 << tile;
        tiles.push(tile);
    }
    (tiles.len() == cells && seen.count_ones() as usize == cells).then_some(tiles)
}
