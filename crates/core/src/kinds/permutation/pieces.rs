//! Orbits of pieces, and the group of their arrangements.

use std::ops::Range;

use crate::{Error, Result};

/// No puzzle has more pieces.
pub const MAX_PIECES: usize = 128;

/// Pieces that can take each other's places. A place is named after the piece that belongs there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Orbit {
    name: String,
    pieces: Vec<String>,
    orientations: u8,
}

impl Orbit {
    pub fn new(name: &str, pieces: Vec<String>, orientations: u8) -> Result<Self> {
        pieces.iter().map(String::as_str).chain([name]).try_for_each(check_name)?;
        if let Some((_, twice)) = pieces.iter().enumerate().find(|&(at, piece)| pieces[..at].contains(piece)) {
            return Err(Error::state(format!("the piece {twice} stands twice")));
        }
        if !(1..=256).contains(&(pieces.len() * usize::from(orientations))) || orientations > 128 {
            return Err(Error::state("an orbit's pieces times its orientations must be from 1 to 256"));
        }
        Ok(Self { name: name.to_owned(), pieces, orientations })
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its pieces' names.
    pub fn pieces(&self) -> &[String] {
        &self.pieces
    }

    /// The ways that a piece can sit in a place.
    pub fn orientations(&self) -> u8 {
        self.orientations
    }

    /// Reads a piece with any twist, such as `URF` or `URF+2`. With two orientations `-3` is `3+1`.
    pub fn piece(&self, word: &str) -> Result<(u8, u8)> {
        let (word, ways) = (word.replace('\u{2212}', "-"), i64::from(self.orientations));
        let (name, twist) = match word.find(['+', '-']) {
            Some(0) if ways == 2 => (&word[1..], Ok(word.starts_with('-').into())),
            Some(sign @ 1..) => (&word[..sign], word[sign..].parse::<i64>()),
            _ => (&word[..], Ok(0)),
        };
        let mut alike = (0..self.pieces.len()).filter(|&at| self.pieces[at].eq_ignore_ascii_case(name));
        let only = || alike.next().filter(|_| alike.next().is_none());
        let Some(piece) = self.pieces.iter().position(|piece| piece == name).or_else(only) else {
            let (name, all) = (format!("{name:.40}"), self.pieces.join(" "));
            return Err(Error::state(format!("the orbit {} has no piece {name:?}; its pieces are {all}", self.name)));
        };
        match twist {
            Ok(twist) if (1 - ways..ways).contains(&twist) => Ok((piece as u8, twist.rem_euclid(ways) as u8)),
            _ => Err(Error::state(format!(
                "the twist of {word:.40} is out of range: those of {} are 0 to {}",
                self.name,
                ways - 1
            ))),
        }
    }
}

fn check_name(name: &str) -> Result<()> {
    if name.is_empty() || name.len() > 32 || !name.chars().all(|c| c.is_alphanumeric() || c == '_') {
        return Err(Error::state(format!(
            "the name {:?} is not 1 to 32 letters, digits and `_`",
            format!("{name:.40}")
        )));
    }
    Ok(())
}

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
    pub Vec<Spot>,
);

/// The sizes of some orbits. Their pieces, and their places, are numbered through all of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pieces {
    /// Each orbit's count of pieces, and of orientations.
    pub orbits: Vec<[u8; 2]>,
    /// For each piece, its orbit's first piece, and its orientations.
    pub(super) each: Vec<[u8; 2]>,
}

impl Pieces {
    /// Those of orbits with these counts of pieces and orientations.
    pub fn new(orbits: Vec<[u8; 2]>) -> Result<Self> {
        let total: usize = orbits.iter().map(|&[pieces, _]| usize::from(pieces)).sum();
        if !(1..=MAX_PIECES).contains(&total)
            || orbits.iter().any(|&[pieces, ways]| pieces == 0 || !(1..=128).contains(&ways))
        {
            return Err(Error::state(format!("a puzzle has 1 to {MAX_PIECES} pieces, and this one has {total}")));
        }
        let mut each = Vec::new();
        for &[pieces, orientations] in &orbits {
            each.extend(vec![[each.len() as u8, orientations]; pieces.into()]);
        }
        Ok(Self { orbits, each })
    }

    /// Those of named orbits.
    pub fn of(orbits: &[Orbit]) -> Result<Self> {
        Self::new(orbits.iter().map(|orbit| [orbit.pieces.len().min(255) as u8, orbit.orientations]).collect())
    }

    /// Each orbit's pieces, and its orientations.
    pub fn ranges(&self) -> impl Iterator<Item = (Range<usize>, u8)> + '_ {
        self.orbits
            .iter()
            .scan(0, |end, &[pieces, ways]| Some((std::mem::replace(end, *end + usize::from(pieces))..*end, ways)))
    }

    /// The number of the place that a piece is in.
    #[inline(always)]
    pub fn place(&self, piece: usize, spot: Spot) -> usize {
        usize::from(self.each[piece][0]) + usize::from(spot.place)
    }

    /// Every piece at home.
    pub fn goal(&self) -> State {
        State(
            (0..)
                .zip(&self.each)
                .map(|(piece, &[first, _]): (u8, _)| Spot { place: piece - first, twist: 0 })
                .collect(),
        )
    }

    /// Whether each place has one piece, and each twist is in range.
    pub fn holds(&self, state: &State) -> bool {
        let is_sound = |(range, ways): (Range<usize>, u8)| {
            let sound =
                state.0[range.clone()].iter().filter(|spot| usize::from(spot.place) < range.len() && spot.twist < ways);
            sound.fold(0_u128, |places, spot| places | 1 << spot.place).count_ones() as usize == range.len()
        };
        state.0.len() == self.each.len() && self.ranges().all(is_sound)
    }

    /// Where a move takes a piece.
    #[inline(always)]
    pub fn moved(&self, piece: usize, spot: Spot, step: &State) -> Spot {
        let Spot { place, twist } = step.0[self.place(piece, spot)];
        let twist = twist + spot.twist;
        Spot { place, twist: twist.min(twist.wrapping_sub(self.each[piece][1])) }
    }

    /// A state after a move.
    pub fn then(&self, state: &State, step: &State) -> State {
        State(state.0.iter().enumerate().map(|(piece, &spot)| self.moved(piece, spot, step)).collect())
    }

    /// The move that undoes one.
    pub fn inverse(&self, step: &State) -> State {
        let mut inverse = step.clone();
        for (piece, (&spot, &[first, ways])) in step.0.iter().zip(&self.each).enumerate() {
            inverse.0[self.place(piece, spot)] = Spot { place: piece as u8 - first, twist: (ways - spot.twist) % ways };
        }
        inverse
    }

    /// The sum of an orbit's twists.
    pub fn total_twist(state: &State, (range, ways): (Range<usize>, u8)) -> u32 {
        state.0[range].iter().map(|spot| u32::from(spot.twist)).sum::<u32>() % u32::from(ways)
    }

    /// What some moves make of the goal. Each is a name that is `known`, which may be followed by `'`
    /// for its inverse, or by a power such as `^3`. The error is the word that is neither.
    pub fn sequence<'t, 's>(&self, text: &'t str, known: impl Fn(&str) -> Option<&'s State>) -> Result<State, &'t str> {
        let step = |word: &str| {
            let word = word.replace(['’', '′', '`', '´'], "'");
            let (name, power) = match (known(&word), word.strip_suffix('\''), word.rsplit_once('^')) {
                (None, Some(name), _) => (name, -1),
                (None, _, Some((name, power))) => (name, power.parse::<i16>().ok()?),
                _ => (&word[..], 1),
            };
            let base = known(name).map(|step| if power < 0 { self.inverse(step) } else { step.clone() })?;
            Some((0..power.unsigned_abs()).fold(self.goal(), |state, _| self.then(&state, &base)))
        };
        let mut words = text.split(|c: char| c.is_whitespace() || ",;\"".contains(c)).filter(|word| !word.is_empty());
        words.try_fold(self.goal(), |state, word| Ok(self.then(&state, &step(word).ok_or(word)?)))
    }
}
