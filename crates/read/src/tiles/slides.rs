//! A board as a scramble such as `D2 R3 U`: moves from the goal. A letter is the way that a tile slides, and a digit
//! after it is the count of tiles.

use pdbforge_core::tiles::{Board, Direction, Puzzle};

use super::words::Line;
use crate::faults::{Fault, TileFault};
use crate::rows::words::{check_figures, is_digits};

pub const NOTE: &str = "read as moves from the goal, with each letter as the way that a tile slides";

/// Each letter, and the way that the blank goes meanwhile.
const LETTERS: [(char, Direction); 4] =
    [('U', Direction::Down), ('D', Direction::Up), ('L', Direction::Right), ('R', Direction::Left)];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slides(Vec<Slide>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Slide {
    letter: char,
    blank_goes: Direction,
    tiles: u32,
}

/// A line's label and its moves, if it has nothing else but figures in brackets after them.
pub fn read(line: &Line<'_>) -> Option<(Option<String>, Slides)> {
    let mut words = &line.words[..];
    let mut label = None;
    if let [first, second, ..] = words
        && (second.before.contains([':', '=']) || is_digits(first.text.trim_end_matches('.')))
    {
        label = Some(first.text.trim_end_matches('.').to_owned());
        words = &words[1..];
    }
    let figures = words.iter().skip(1).position(|word| word.before.contains(['(', '['])).map(|at| at + 1);
    let (moves, figures) = words.split_at(figures.unwrap_or(words.len()));
    check_figures(figures.iter().map(|word| word.text.as_str())).ok()?;

    // The split into words has dropped any prime, which is no part of this notation.
    if moves.is_empty() || line.row.text.contains(['\'', '’']) {
        return None;
    }
    let mut slides = Vec::new();
    for word in moves {
        slides.extend(slides_of(&word.text)?);
    }
    Some((label, Slides(slides)))
}

/// Whether most of a line's letters and digits are those of moves, and at least two are directions.
pub fn are_nearly_slides(line: &Line<'_>) -> bool {
    let text = &line.row.text;
    let directions = text.chars().filter(|c| "UDLR".contains(*c)).count();
    let other_letters = text.chars().filter(|c| c.is_alphabetic()).count() - directions;
    let move_words = line.words.iter().filter(|word| slides_of(&word.text).is_some()).count();
    (directions >= 2 && directions > 2 * other_letters) || 2 * move_words > line.words.len()
}

/// The way that the blank goes in a word such as `D2R3`.
pub fn blank_directions(word: &str) -> Option<Vec<Direction>> {
    let mut directions = Vec::new();
    for slide in slides_of(word)? {
        directions.extend((0..slide.tiles).map(|_| slide.blank_goes));
    }
    Some(directions)
}

fn slides_of(word: &str) -> Option<Vec<Slide>> {
    if word.contains(char::is_lowercase) && word.contains(char::is_uppercase) {
        return None;
    }
    let mut slides = Vec::new();
    let mut rest = word.chars().peekable();
    while let Some(written) = rest.next() {
        let &(letter, blank_goes) = LETTERS.iter().find(|(letter, _)| letter.eq_ignore_ascii_case(&written))?;
        let count = rest.next_if(|c| matches!(c, '1'..='9')).and_then(|digit| digit.to_digit(10));
        slides.push(Slide { letter, blank_goes, tiles: count.unwrap_or(1) });
    }
    Some(slides)
}

impl Slides {
    /// The board that these moves make of a goal.
    pub fn made_from(&self, goal: &Board, puzzle: &Puzzle) -> Result<Board, Fault> {
        let mut board = goal.clone();
        for (number, slide) in (1..).zip(&self.0) {
            for _ in 0..slide.tiles {
                if board.slide(puzzle, slide.blank_goes).is_none() {
                    return Err(
                        TileFault::NoTileToSlide { number, letter: slide.letter, goal: goal.tiles().to_vec() }.into()
                    );
                }
            }
        }
        Ok(board)
    }
}
