//! Faults of a state that lists its pieces.

use super::text::Quoted;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PieceFault {
    #[error("the state is unsolvable: no moves lead from it to that goal")]
    CannotReachGoal,
    #[error("the orbit {orbit} has {wanted} pieces, and {found} are listed")]
    Miscount { orbit: String, wanted: usize, found: usize },
    #[error("the piece {piece}, counted from 0, of {orbit} stands twice")]
    TwiceFromZero { orbit: String, piece: Quoted },
    #[error("`{0}` stands twice")]
    HeadingTwice(String),
    #[error("brackets cut this into parts of {lengths:?}, and a state lists the piece in each of {places} places")]
    Parts { lengths: Vec<usize>, places: usize },
    #[error(
        "round brackets can be read in two ways: as cycles, which are not supported, or as a list; list the piece in \
         each place, in square brackets or in none"
    )]
    Cycles,
    #[error(
        "this can be read in two ways: as moves, or as pieces; write `{orbit}:` before pieces, or `^1` after a move"
    )]
    OrMoves { orbit: String },
}
