//! `solve --draw`: a solution as a strip of pictures.

use pdbforge_solve::problem::Move;

/// The strip is cut into rows of at most so many characters.
const WIDTH: usize = 78;
const GAP: usize = 4;

/// The start's picture, and that after each move, each under its caption. Pictures stand on one line.
pub fn strip(pictures: &[Vec<String>], moves: &[Move]) -> String {
    let mut captions = vec!["start".to_owned()];
    for (number, step) in (1..).zip(moves) {
        captions.push(format!("{number}. {step}"));
    }
    let width = pictures.iter().flatten().chain(&captions).map(|line| line.chars().count()).max().unwrap_or(0) + GAP;
    let across = ((WIDTH + GAP) / width).max(1);

    let mut text = String::new();
    for (pictures, captions) in pictures.chunks(across).zip(captions.chunks(across)) {
        text += &row(captions.iter().map(String::as_str), width);
        let height = pictures.iter().map(Vec::len).max().unwrap_or(0);
        for level in (0..height).rev() {
            let lines = pictures.iter().map(|picture| picture.iter().rev().nth(level).map_or("", String::as_str));
            text += &row(lines, width);
        }
        text.push('\n');
    }
    text
}

fn row<'a>(cells: impl Iterator<Item = &'a str>, width: usize) -> String {
    let mut line = "\n  ".to_owned();
    for cell in cells {
        line += &format!("{cell:width$}");
    }
    line.trim_end_matches(' ').to_owned()
}
