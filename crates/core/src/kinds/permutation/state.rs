//! An arrangement of pieces, which also serves as the move that makes it of the goal.

/// Where a piece is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Spot {
    /// Counted within its orbit.
    pub place: u8,
    /// Below the orbit's orientations.
    pub twist: u8,
}

/// An arrangement of the pieces that [`Puzzle`](super::Puzzle) has checked or made.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(
    /// Each piece's spot. A move is the state that it makes of the goal.
    pub(super) Vec<Spot>,
);

impl State {
    /// Where each piece is. The pieces are numbered through all the orbits.
    #[inline(always)]
    pub fn spots(&self) -> &[Spot] {
        &self.0
    }

    /// The state with these [bytes](Self::bytes), which has yet to be checked.
    pub(super) fn from_bytes(bytes: &[u8]) -> Self {
        Self(bytes.as_chunks().0.iter().map(|&[place, twist]| Spot { place, twist }).collect())
    }

    /// Each piece's place and twist, as manifests and headers hold a move.
    pub(super) fn bytes(&self) -> impl Iterator<Item = u8> + '_ {
        self.0.iter().flat_map(|spot| [spot.place, spot.twist])
    }
}
