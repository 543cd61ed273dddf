//! What cubers write that is no face turn. Where a puzzle has no such thing it is refused by name, and never misread.

use super::geometry::FACES;

/// Whether some of these moves are named as a cube's faces are.
pub fn has_faces(moves: &[String]) -> bool {
    let faces = FACES.iter().filter(|face| moves.contains(&face.to_string())).count();
    faces >= 2 && moves.iter().any(|name| name == "U" || name == "F")
}

/// What kind of turn a word holds from the byte `at` on, where no move of the puzzle fits.
pub fn other_turn(word: &str, at: usize) -> Option<&'static str> {
    let (read, rest) = word.split_at(at);
    let is_face = |c: char| FACES.contains(&c.to_ascii_uppercase());
    match rest.chars().next()? {
        'w' | 'W' if read.ends_with(is_face) => Some("a wide turn"),
        'u' | 'r' | 'f' | 'd' | 'l' | 'b' => Some("a wide turn, as lower case beside upper case is"),
        '2'..='9' if read.is_empty() && rest[1..].starts_with(is_face) => Some("a wide turn or a slice"),
        'M' | 'E' | 'S' | 'm' | 'e' | 's' => Some("a slice"),
        'x' | 'y' | 'z' | 'X' | 'Y' | 'Z' => Some("a rotation"),
        _ => None,
    }
}

/// Whether a word is spelled as cubers' turns of any kind are, and could be no short word such as `My`.
pub fn is_spelled_as_turns(word: &str) -> bool {
    let letters = word.chars().filter(|&c| c.is_alphabetic() && c != 'w').count();
    let has_sign = word.contains(['2', '\'']);
    (letters == 1 || (letters > 1 && has_sign)) && word.chars().all(|c| "URFDLBurfdlbMESmesxyzXYZw123'-".contains(c))
}

/// Whether a text is rather the colour of each sticker, as in `UUUUUUUUURRR…`, than turns that have run together.
pub fn is_stickers(text: &str) -> bool {
    let words: Vec<_> = text.split([' ', '\t', ',', '"']).filter(|word| !word.is_empty()).take(60).collect();
    let letters = words.concat().to_ascii_uppercase();
    if words.len() == letters.len() || !letters.chars().all(|c| FACES.contains(&c)) {
        return false;
    }
    // A cube has 54 stickers, of which a typist may lose or double a few, and a pocket cube has four of each colour.
    letters.len().abs_diff(54) <= 2 || FACES.iter().all(|&face| letters.matches(face).count() == 4)
}
