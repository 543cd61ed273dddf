//! What cubers write that is no face turn. Where a puzzle has no such thing it is refused by name, and never misread.

use super::geometry::FACES;
use crate::faults::Turn;

/// So many faces' letters with no prime and no count among them are stickers: a 2x2x2's 24, of which a few may be lost.
const FEWEST_STICKERS: usize = 20;

/// Whether some of these moves are named as a cube's faces are.
pub fn has_faces(moves: &[String]) -> bool {
    let faces = FACES.iter().filter(|face| moves.contains(&face.to_string())).count();
    faces >= 2 && moves.iter().any(|name| name == "U" || name == "F")
}

/// What kind of turn a word holds from the byte `at` on, where no move of the puzzle fits.
pub fn other_turn(word: &str, at: usize) -> Option<Turn> {
    let (read, rest) = word.split_at(at);
    let is_face = |c: char| FACES.contains(&c.to_ascii_uppercase());
    match rest.chars().next()? {
        'w' | 'W' if read.ends_with(is_face) => Some(Turn::Wide),
        'u' | 'r' | 'f' | 'd' | 'l' | 'b' => Some(Turn::SmallLetter),
        '2'..='9' if read.is_empty() && rest[1..].starts_with(is_face) => Some(Turn::Layered),
        'v' if read.ends_with(is_face) => Some(Turn::Rotation),
        'M' | 'E' | 'S' | 'm' | 'e' | 's' => Some(Turn::Slice),
        'x' | 'y' | 'z' | 'X' | 'Y' | 'Z' => Some(Turn::Rotation),
        _ => None,
    }
}

/// Whether a word is spelled as cubers' turns of any kind are, and could be no short word such as `My`.
pub fn is_spelled_as_turns(word: &str) -> bool {
    let letters = word.chars().filter(|&c| c.is_alphabetic() && !"wv".contains(c)).count();
    let has_sign = word.contains(['2', '\'']);
    (letters == 1 || (letters > 1 && has_sign)) && word.chars().all(|c| "URFDLBurfdlbMESmesxyzXYZwv0123'-".contains(c))
}

/// Whether a text has what is rather the colours of stickers, as in `UUUUUUUUURRR…`, than turns that have run together.
pub fn is_stickers(text: &str) -> bool {
    let is_run = |word: &&str| word.len() > 1 && word.chars().all(|c| FACES.contains(&c.to_ascii_uppercase()));
    let words: Vec<_> = text.split([' ', '\t', ',', '"']).filter(|word| !word.is_empty()).take(60).collect();
    let letters: usize = words.iter().copied().filter(is_run).map(str::len).sum();
    let is_band_of_net = words.len() == 4 && words.iter().all(|word| is_run(word) && word.len() == words[0].len());
    let has_long_run = words.iter().any(|word| is_run(word) && word.len() >= FEWEST_STICKERS);
    has_long_run || is_band_of_net || (letters >= FEWEST_STICKERS && !text.contains(['\'', '2']))
}

/// A text with each rotation such as `[r]` or `[u']`, as the WCA wrote them until 2019, in today's notation.
pub fn without_bracketed_rotations(text: &str) -> String {
    let mut plain = text.to_owned();
    if text.contains('[') {
        for (face, rotation) in [('r', "x"), ('l', "x'"), ('u', "y"), ('d', "y'"), ('f', "z"), ('b', "z'")] {
            for power in ["", "'", "2", "2'"] {
                plain = plain.replace(&format!("[{face}{power}]"), &format!(" (({rotation}){power})"));
            }
        }
    }
    plain
}
