//! The goals that have names.

/// The name and the tiles of each common goal for a board of this size.
///
/// ```
/// let [_, _, (name, tiles)] = pdbforge_solve::tiles::common_goals(3, 3);
/// assert_eq!((name, tiles), ("snail", vec![1, 2, 3, 8, 0, 4, 7, 6, 5]));
/// ```
pub fn common_goals(width: usize, height: usize) -> [(&'static str, Vec<u8>); 3] {
    let cells = width * height;
    let counting = |first: usize| (first..first + cells).map(|tile| (tile % cells) as u8).collect();
    [("blank-first", counting(0)), ("blank-last", counting(1)), ("snail", snail(width, height))]
}

/// The tiles in a clockwise spiral from the top left, and the blank at its end.
fn snail(width: usize, height: usize) -> Vec<u8> {
    let mut tiles = vec![0; width * height];
    let mut row = 0_usize;
    let mut column = 0_usize;
    let mut down = 0_isize;
    let mut right = 1_isize;
    for tile in 1..width * height {
        tiles[row * width + column] = tile as u8;
        let ahead_row = row.wrapping_add_signed(down);
        let ahead_column = column.wrapping_add_signed(right);
        if ahead_row >= height || ahead_column >= width || tiles[ahead_row * width + ahead_column] != 0 {
            // A quarter turn, clockwise.
            (down, right) = (right, -down);
        }
        row = row.wrapping_add_signed(down);
        column = column.wrapping_add_signed(right);
    }
    tiles
}
