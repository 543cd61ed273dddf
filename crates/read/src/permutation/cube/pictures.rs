//! A cube's facelets on several lines: as a net, a face a line, or each face as a square.
//!
//! A picture is known by the count of facelets on each line. One line may have another count, so that a slip makes
//! one error of the whole picture, and no line of it is read as a scramble.

use super::facelets::{NET_ORDER, counts, is_nearly_even, words};
use super::geometry::FACES;
use crate::faults::{CubeFault, Fault};
use crate::rows::Row;
use crate::rows::words::is_among;

/// What a face's line may start with, in the order of [`FACES`].
const FACE_LABELS: [&str; 6] = ["U up", "R right", "F front", "D down", "L left", "B back"];

/// So many lines in a row that could each be a picture's are not read as scrambles.
const SHORTEST_FRAGMENT: usize = 4;

/// For each line of a picture, the faces that it shows a part of, from left to right.
type Plan = Vec<Vec<usize>>;

/// A line's facelets, with the face that its label names.
struct Strip {
    label: Option<usize>,
    facelets: Vec<String>,
    /// Whether it has letters with no space between them, as no ordinary scramble has.
    is_run_together: bool,
    follows_gap: bool,
}

/// The rows, with those of each picture joined into one that has its facelets in Kociemba's order.
pub fn join_pictures(rows: &[Row], side: usize) -> Vec<Row> {
    let strips: Vec<Strip> = rows.iter().map(|row| Strip::of(row, side)).collect();
    let plans = plans(side);
    let mut joined = Vec::new();
    let mut at = 0;
    while at < rows.len() {
        let mut row = rows[at].clone();
        let mut lines = 1;
        if let Some(plan) = plans.iter().find(|plan| starts_picture(plan, &strips[at..], side)) {
            lines = plan.len();
            match facelets(plan, &rows[at..], &strips[at..], side) {
                Ok(facelets) => row.text = facelets,
                Err(cause) => row.fault = Some(cause),
            }
        } else if let Some(fragment) = fragment(&plans, &strips[at..], side) {
            lines = fragment;
            row.fault = Some(CubeFault::PictureFragment.into());
        }
        row.last_line = rows[at + lines - 1].last_line;
        joined.push(row);
        at += lines;
    }
    joined
}

fn plans(side: usize) -> [Plan; 3] {
    let [up, left, front, right, back, down] = NET_ORDER;
    let mut net = Plan::new();
    for band in [vec![up], vec![left, front, right, back], vec![down]] {
        net.extend(vec![band; side]);
    }
    let squares = (0..6 * side).map(|line| vec![line / side]).collect();
    let face_a_line = (0..6).map(|face| vec![face; side]).collect();
    [net, squares, face_a_line]
}

fn starts_picture(plan: &Plan, strips: &[Strip], side: usize) -> bool {
    let Some(own) = strips.get(..plan.len()) else {
        return false;
    };
    let mut fitting = Vec::new();
    for (faces, strip) in plan.iter().zip(own) {
        if strip.facelets.len() == faces.len() * side {
            fitting.push(strip);
        }
    }
    if fitting.len() + 1 < plan.len() || !has_regular_gaps(plan, own) {
        return false;
    }
    let facelets: Vec<String> = fitting.iter().flat_map(|strip| strip.facelets.clone()).collect();
    let colours = counts(&facelets);

    // A first line that does not fit may be a title or a scramble above the picture.
    if own[0].facelets.len() != plan[0].len() * side {
        let strangers = own[0].facelets.iter().filter(|facelet| !colours.contains_key(facelet.as_str())).count();
        if strangers > 1 || starts_whole(plan, &strips[1..], side) {
            return false;
        }
    }
    // Short scrambles may have a picture's lengths too, and the colours tell them apart.
    is_nearly_even(&counts(&all_facelets(own)), side * side)
        || (colours.len() <= 7 && !fitting.iter().all(|strip| strip.could_be_turns()))
}

/// How many of the first strips are lines of a picture that is not whole, if they are too many to be scrambles.
fn fragment(plans: &[Plan], strips: &[Strip], side: usize) -> Option<usize> {
    let mut lines = 0;
    for strip in strips {
        let has_length = [side, side * side, 4 * side].contains(&strip.facelets.len());
        let is_lettered = strip.facelets.iter().all(|facelet| facelet.chars().all(char::is_alphabetic));
        let is_next_picture = || plans.iter().any(|plan| starts_whole(plan, &strips[lines..], side));
        if !has_length || !is_lettered || strip.could_be_turns() || is_next_picture() {
            break;
        }
        lines += 1;
    }
    Some(lines).filter(|&lines| lines >= SHORTEST_FRAGMENT)
}

/// Whether empty lines stand between each two faces or bands of a picture, between all its lines, or nowhere in it.
fn has_regular_gaps(plan: &Plan, strips: &[Strip]) -> bool {
    let gaps = || strips[1..].iter().map(|strip| strip.follows_gap);
    let changes_of_face = plan.windows(2).map(|pair| pair[0] != pair[1]);
    gaps().eq(changes_of_face) || gaps().all(|gap| gap) || gaps().all(|gap| !gap)
}

/// Whether the first strips are a picture with each colour as often as a cube has it.
fn starts_whole(plan: &Plan, strips: &[Strip], side: usize) -> bool {
    let Some(own) = strips.get(..plan.len()) else {
        return false;
    };
    let fits = plan.iter().zip(own).all(|(faces, strip)| strip.facelets.len() == faces.len() * side);
    fits && has_regular_gaps(plan, own) && counts(&all_facelets(own)).into_values().eq([side * side; 6])
}

fn all_facelets(strips: &[Strip]) -> Vec<String> {
    strips.iter().flat_map(|strip| strip.facelets.clone()).collect()
}

fn facelets(plan: &Plan, rows: &[Row], strips: &[Strip], side: usize) -> Result<String, Fault> {
    let mut faces: [Vec<&str>; 6] = Default::default();
    for ((shown, row), strip) in plan.iter().zip(rows).zip(strips) {
        let wanted = shown.len() * side;
        if strip.facelets.len() != wanted {
            return Err(CubeFault::PictureLine { line: row.line, wanted }.into());
        }
        for (&face, part) in shown.iter().zip(strip.facelets.chunks(side)) {
            faces[strip.label.unwrap_or(face)].extend(part.iter().map(String::as_str));
        }
    }
    if let Some(face) = faces.iter().position(|face| face.len() != side * side) {
        return Err(CubeFault::PictureFace(FACES[face]).into());
    }
    // Digits or letters are joined, so that the line cannot be taken for moves.
    let are_single = faces.iter().flatten().all(|facelet| facelet.chars().count() == 1);
    Ok(faces.concat().join(if are_single { "" } else { " " }))
}

impl Strip {
    fn of(row: &Row, side: usize) -> Self {
        let follows_gap = row.follows_gap;
        if row.fault.is_some() || row.text.len() > 40 * side {
            return Self { label: None, facelets: Vec::new(), is_run_together: false, follows_gap };
        }
        let (label, text) = match row.text.split_once([':', '=']) {
            Some((label, text)) => (FACE_LABELS.iter().position(|names| is_among(label.trim(), names)), text),
            None => (None, row.text.as_str()),
        };
        let words = words(text);
        let are_colour_names = words.iter().all(|word| is_among(word, "white yellow red orange green blue"));
        let letters: Vec<String> = words.concat().chars().map(String::from).collect();
        let is_run_together = letters.len() > words.len();
        Self { label, facelets: if are_colour_names { words } else { letters }, is_run_together, follows_gap }
    }

    fn could_be_turns(&self) -> bool {
        let is_turn = |facelet: &String| facelet.chars().all(|c| FACES.contains(&c) || "2'".contains(c));
        let has_signs = self.facelets.iter().any(|facelet| facelet == "2" || facelet == "'");
        self.facelets.iter().all(is_turn) && (has_signs || !self.is_run_together)
    }
}
