//! Cuts a line into words, and says which could be tiles.

use smol_str::SmolStr;

use super::size::{SIDES, Size};
use crate::rows::words::without_zero_fraction;
use crate::rows::{Row, fields};

const SEPARATORS: &str = ",;/\\|:=()[]{}<>\"'`“”‘’+│┃║";
const BLANKS: [&str; 16] =
    ["x", "b", "e", "_", "__", "-", "--", "–", ".", "*", "?", "-1", "blank", "none", "null", "nan"];

#[derive(Clone, Debug)]
pub struct Word {
    /// Empty for an empty field between two delimiters.
    pub text: SmolStr,
    /// Its number, if it is a whole one, and 0 for any way to write the blank.
    pub value: Option<u64>,
    /// What stands between it and the word before, without spaces.
    pub before: SmolStr,
}

impl Word {
    fn new(text: &str, before: &str) -> Self {
        let is_blank = || text.is_empty() || BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(text));
        let value = match text.parse() {
            Ok(number) => Some(number),
            Err(_) if is_blank() => Some(0),
            Err(_) => without_zero_fraction(text).parse().ok(),
        };
        let before = if before == " " { SmolStr::default() } else { before.chars().filter(|&c| c != ' ').collect() };
        Self { text: text.into(), value, before }
    }

    /// Whether it is a number or a blank that was written out.
    pub fn is_number(&self) -> bool {
        self.value.is_some() && !self.text.is_empty()
    }

    /// Its characters, if they could be those of `length` cells. A number that starts with `0x` has lost any
    /// leading zero.
    fn packed(&self, length: usize) -> Option<String> {
        if self.text.len() < length {
            return None;
        }
        let characters = match self.text.strip_prefix("0x").or(self.text.strip_prefix("0X")) {
            Some(digits) if digits.len() == length => digits.to_owned(),
            Some(digits) if digits.len() + 1 == length && !digits.contains('0') => format!("0{digits}"),
            _ => self.text.to_string(),
        };
        if characters.len() == length && characters.is_ascii() { Some(characters) } else { None }
    }
}

#[derive(Debug)]
pub struct Line<'a> {
    pub row: &'a Row,
    pub words: Vec<Word>,
}

impl<'a> Line<'a> {
    pub fn new(row: &'a Row) -> Self {
        let is_separator = |c: char| !c.is_ascii_alphanumeric() && (c.is_whitespace() || SEPARATORS.contains(c));
        let mut words = Vec::new();
        let mut rest = row.text.as_str();
        while let Some(start) = rest.find(|c| !is_separator(c)) {
            let end = rest[start..].find(is_separator).map_or(rest.len(), |length| start + length);
            words.push(Word::new(&rest[start..end], &rest[..start]));
            rest = &rest[end..];
        }
        // NumPy ends an array with its type.
        if words.len() > 2 && words[words.len() - 2].text == "dtype" {
            words.truncate(words.len() - 2);
        }
        Self { row, words }
    }

    /// Whether it could be a row of some board.
    pub fn is_grid_row(&self) -> bool {
        SIDES.contains(&self.words.len()) && self.words.iter().all(|word| word.value.is_some())
    }

    /// Whether it could be one cell of some board.
    pub fn is_cell(&self) -> bool {
        matches!(&self.words[..], [word] if word.value.is_some())
    }

    /// Its words as a row of a board.
    pub fn grid_row(&self, size: Size) -> Option<Vec<Word>> {
        if self.is_grid_row() && self.words.len() == size.width {
            return Some(self.words.clone());
        }
        if let Some(mut fields) = self.fields() {
            while fields.len() > size.width && fields.last().is_some_and(|field| field.text.is_empty()) {
                fields.pop();
            }
            if fields.len() == size.width && fields.iter().all(|field| field.value.is_some()) {
                return Some(fields);
            }
        }
        self.unpacked(size).filter(|words| words.len() == size.width)
    }

    /// Its fields, if it has a delimiter and an empty field, which may be a spreadsheet's blank.
    pub fn fields(&self) -> Option<Vec<Word>> {
        let text = &self.row.text;
        let delimiter = *b"\t;,|".iter().find(|delimiter| text.as_bytes().contains(delimiter))?;
        let fields = fields::split(text, delimiter);
        if !fields.iter().any(String::is_empty) {
            return None;
        }
        Some(fields.iter().map(|field| Word::new(field.trim_matches('"'), ",")).collect())
    }

    /// The line's words, where each word that is as long as a row or a board is cut into one character for each
    /// cell. Past 9, tiles are letters: `a` is 10.
    pub fn unpacked(&self, size: Size) -> Option<Vec<Word>> {
        let words_of = |length| self.words.iter().filter(|word| word.packed(length).is_some()).count();
        // A board's rows are all packed or none is, so that a label such as `21.` gives no tiles.
        let length = if words_of(size.cells()) > 0 {
            size.cells()
        } else if words_of(size.width) >= size.height.min(self.words.len()).max(1) {
            size.width
        } else {
            return None;
        };
        let mut words = Vec::new();
        for word in &self.words {
            let Some(characters) = word.packed(length) else {
                words.push(Word { before: " ".into(), ..word.clone() });
                continue;
            };
            let first = words.len();
            for at in 0..length {
                let mut cell = Word::new(&characters[at..=at], "");
                if let Ok(digit) = u64::from_str_radix(&cell.text, 36)
                    && digit < size.cells() as u64
                {
                    cell.value = Some(digit);
                }
                words.push(cell);
            }
            // Where a word is no tiles, such as "moves" on a board five wide, it stays a word.
            if words[first..].iter().any(|cell| cell.value.is_none()) {
                words.truncate(first);
                words.push(Word { before: " ".into(), ..word.clone() });
            } else if length == size.cells() {
                words[first].before = "\t".into();
            }
        }
        Some(words)
    }
}
