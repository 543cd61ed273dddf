//! Faults of a cube that is given by its stickers.

use super::text::Quoted;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CubeFault {
    #[error("the cube is unsolvable: {}", defects(*.is_twisted, *.is_flipped, *.is_swapped))]
    Unsolvable { is_twisted: bool, is_flipped: bool, is_swapped: bool },

    #[error("the cube is impossible: two centres have one colour")]
    EqualCentres,
    #[error("the cube is impossible: its colours have no opposites")]
    NoOpposites,
    #[error("the cube is impossible: no piece has the colours that are at {place}")]
    NoSuchPiece { place: String },
    #[error("the cube is impossible: {piece} is both at {one} and at {other}")]
    PieceTwice { piece: String, one: String, other: String },
    #[error("the cube is impossible: the corner at {place} has its colours in mirrored order")]
    Mirrored { place: String },

    #[error("as facelets, a cube has {wanted}, and this has {found}; {AS_MOVES}")]
    Miscount { wanted: usize, found: usize },
    #[error("as facelets, each colour stands {wanted} times, and {colour} stands {found} times; {AS_MOVES}")]
    UnevenColour { colour: Quoted, wanted: usize, found: usize },
    #[error(
        "this can be read in two ways: as the colours of stickers, or as moves that have run together; give a whole \
         cube's facelets and nothing else, or put spaces between the moves"
    )]
    OrMoves,

    #[error("in this picture of a cube, line {line} must have {wanted} facelets")]
    PictureLine { line: usize, wanted: usize },
    #[error("by its labels, this picture of a cube does not have the face {0} once")]
    PictureFace(char),
    #[error(
        "this looks like a picture of a cube that lacks a line or has one too many; if these are moves, put spaces \
         between them"
    )]
    PictureFragment,
}

const AS_MOVES: &str = "if these are moves, write one as in `R1`, with spaces between them";

fn defects(is_twisted: bool, is_flipped: bool, is_swapped: bool) -> String {
    let mut defects = Vec::new();
    defects.extend(is_twisted.then_some("a corner is twisted"));
    defects.extend(is_flipped.then_some("an edge is flipped"));
    defects.extend(is_swapped.then_some("two pieces are swapped"));
    if defects.is_empty() { "no moves lead from it to the goal".to_owned() } else { defects.join(", and ") }
}
