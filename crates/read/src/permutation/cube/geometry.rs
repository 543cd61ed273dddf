//! The faces and stickers of a cube, and how they turn.

/// In Kociemba's order. A face is its number here, and its opposite is three further on.
pub const FACES: [char; 6] = ['U', 'R', 'F', 'D', 'L', 'B'];

/// The faces around each of the first three, clockwise.
const AROUND: [[usize; 4]; 3] = [[2, 4, 5, 1], [0, 5, 3, 2], [0, 1, 3, 4]];
/// For each face as it is drawn: the faces above it, and to its right.
const DRAWN: [[usize; 2]; 6] = [[5, 1], [0, 5], [0, 1], [2, 1], [0, 2], [0, 4]];

pub fn opposite(face: usize) -> usize {
    (face + 3) % 6
}

/// A turn of the whole cube: where each face goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame([u8; 6]);

impl Frame {
    pub const UNTURNED: Self = Self([0, 1, 2, 3, 4, 5]);

    /// A quarter turn, clockwise as seen from a face.
    pub fn around(face: usize) -> Self {
        let ring = AROUND[face % 3];
        let mut frame = Self::UNTURNED;
        for at in 0..4 {
            frame.0[ring[at]] = ring[(at + 1) % 4] as u8;
        }
        if face < 3 { frame } else { frame.inverse() }
    }

    pub fn of(self, face: usize) -> usize {
        self.0[face].into()
    }

    pub fn then(self, next: Self) -> Self {
        Self(self.0.map(|face| next.0[usize::from(face)]))
    }

    pub fn inverse(self) -> Self {
        let mut inverse = self;
        for face in 0..6 {
            inverse.0[self.of(face)] = face as u8;
        }
        inverse
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sticker {
    /// A bit for each face that its piece touches.
    pub piece: u8,
    pub face: usize,
}

impl Sticker {
    /// The stickers of a cube with sides of 2 or 3, in Kociemba's order: each face row by row.
    pub fn all(side: usize) -> impl Iterator<Item = Self> {
        let of_larger = (0..54).map(|number| {
            let face = number / 9;
            let [above, right] = DRAWN[face];
            let row = [1 << above, 0, 1 << opposite(above)][number / 3 % 3];
            let column = [1 << opposite(right), 0, 1 << right][number % 3];
            Self { piece: 1 << face | row | column, face }
        });
        of_larger.filter(move |sticker| side == 3 || sticker.piece.count_ones() == 3)
    }

    pub fn is_centre(self) -> bool {
        self.piece == 1 << self.face
    }

    pub fn touches(self, face: usize) -> bool {
        self.piece >> face & 1 == 1
    }

    /// Where a clockwise turn of one face takes it.
    pub fn after_turn_of(self, face: usize) -> Self {
        if self.touches(face) { self.turned(Frame::around(face)) } else { self }
    }

    pub fn turned(self, frame: Frame) -> Self {
        let piece = (0..6).filter(|&face| self.touches(face)).map(|face| 1 << frame.of(face)).sum();
        Self { piece, face: frame.of(self.face) }
    }
}

/// A piece's faces, as in `URF`.
pub fn piece_name(piece: u8) -> String {
    [0, 3, 2, 5, 1, 4].into_iter().filter(|face| piece >> face & 1 == 1).map(|face| FACES[face]).collect()
}
