//! What spreadsheets and numeric libraries make of a cell.

use std::borrow::Cow;

/// What follows the `#` of a cell whose formula has failed.
const ERRORS: [&str; 7] = ["DIV/0!", "N/A", "NAME?", "NULL!", "NUM!", "REF!", "VALUE!"];

/// A number this large may have been rounded when it was given an exponent.
const LEAST_ROUNDED: f64 = 1000.0;

/// Whether the text after a `#` makes it a cell's error, and so no comment.
pub fn starts_with_error(text: &str) -> bool {
    ERRORS.iter().any(|error| text.starts_with(error))
}

/// A text with each small whole number such as `3E+00` or `1.200e+01` written plainly.
pub fn without_exponents(text: &str) -> Cow<'_, str> {
    if !text.contains("+0") {
        return text.into();
    }
    let is_gap = |c: char| !c.is_alphanumeric() && c != '.' && c != '+';
    let mut plain = String::new();
    for piece in text.split_inclusive(is_gap) {
        let word = piece.trim_end_matches(is_gap);
        let has_exponent = word.contains("e+0") || word.contains("E+0");
        match word.parse::<f64>() {
            Ok(number) if has_exponent && number.fract() == 0.0 && number < LEAST_ROUNDED => {
                plain += &number.to_string();
                plain += &piece[word.len()..];
            }
            _ => plain += piece,
        }
    }
    plain.into()
}
