//! Ranked inner halves, against listed ones.

use std::sync::Arc;

use super::columns::{Columns, RowMap};
use super::index::Index;
use super::pattern::Pattern;
use super::reader::Reader;
use crate::permutation::{Colour, Colouring, Orbit, PositionMove, Puzzle, Spot, State, Symmetry};

/// A ring for each word. A letter is a piece's colour, and a dot is a piece that is left out. Each ring turns both
/// ways, and its first so many pieces can be `reversed`, which twists them.
fn rings(words: &[&str], orientations: u8, reversed: u8) -> (Puzzle, Colouring) {
    let mut orbits = Vec::new();
    let mut colours = Vec::new();
    let mut homes = Vec::new();
    for (number, word) in words.iter().enumerate() {
        let names = Vec::from_iter((1..=word.len()).map(|name| name.to_string()));
        orbits.push(Orbit::new(&format!("o{number}"), names, orientations).unwrap());
        let start = colours.len();
        for (place, letter) in (0..).zip(word.chars()) {
            let colour = Colour { first: start + word.find(letter).unwrap(), shows_twist: false };
            colours.push((letter != '.').then_some(colour));
            homes.push(Spot { place, twist: 0 });
        }
    }
    let mut moves = Vec::new();
    let mut start = 0;
    for (number, word) in words.iter().enumerate() {
        let count = word.len() as u8;
        let [mut left, mut right, mut flip] = [homes.clone(), homes.clone(), homes.clone()];
        for place in 0..count {
            let piece = start + usize::from(place);
            left[piece].place = (place + count - 1) % count;
            right[piece].place = (place + 1) % count;
            if place < reversed {
                flip[piece] = Spot { place: reversed - 1 - place, twist: 1 % orientations };
            }
        }
        for (name, spots) in [("l", left), ("r", right), ("x", flip)] {
            moves.push((format!("{name}{number}"), State(spots)));
        }
        start += word.len();
    }
    let puzzle = Puzzle::new(orbits, moves).unwrap();
    let group = Colouring::new(puzzle.pieces(), colours).unwrap();
    (puzzle, group)
}

/// Ranks a pattern's inner looks, and compares every entry and every move with those of the listing.
fn compare_with_listing(pattern: Pattern) {
    let listed = Index::new(pattern.clone()).unwrap();
    let ranked = Index::listing_at_most(pattern.clone(), listed.row_length() - 1).unwrap();
    assert!(matches!((&listed.columns, &ranked.columns), (Columns::Listed(..), Columns::Ranked(_))));
    assert_eq!((ranked.entries(), ranked.goal()), (listed.entries(), listed.goal()));
    let images = |map: RowMap<'_>| Vec::from_iter((0..listed.row_length()).map(|position| map.of(position)));
    for row in 0..listed.rows() {
        for step in 0..pattern.moves.len() {
            let edge = listed.edges(step)[row];
            assert_eq!(images(ranked.forward(row, step, edge)), images(listed.forward(row, step, edge)));
            assert_eq!(images(ranked.backward(row, step, edge)), images(listed.backward(row, step, edge)));
        }
        assert!(ranked.twins(row).into_iter().map(images).eq(listed.twins(row).into_iter().map(images)));
    }
    let [listed, ranked] = [listed, ranked].map(Arc::new);
    let readers = [Reader::new(listed.clone()), Reader::new(ranked.clone())];
    let moves = Vec::from_iter(pattern.moves.iter().map(|step| PositionMove::new(&pattern.pieces, step)));
    for entry in 0..listed.entries() {
        let [of_listed, of_ranked] = [&listed, &ranked].map(|index| {
            let mut positions = vec![0; pattern.pieces.count()];
            index.positions(entry, &mut positions);
            positions
        });
        assert_eq!(of_ranked, of_listed);
        for step in &moves {
            let mut child = of_listed.clone();
            step.apply(&of_listed, &mut child);
            assert_eq!(readers[1].entry(&child), readers[0].entry(&child));
        }
    }
}

#[test]
fn ranked_looks_have_the_numbers_of_listed_ones() {
    let long = format!("b{}b", "w".repeat(88));
    for words in [&["bbbbbwwwww"][..], &["abcabca"], &["a.b..ab."], &["abcdef"], &["aab.", "c.ccd"], &[&long]] {
        for orientations in [1, 2] {
            let (puzzle, group) = rings(words, orientations, 2);
            compare_with_listing(Pattern::new(&puzzle, &group, &[]).unwrap());
        }
    }
}

#[test]
fn ranked_looks_go_with_rows_and_with_a_mirror_that_swaps_colours() {
    let (puzzle, group) = rings(&["aab", "bwwwwbbb"], 1, 2);
    let mirror = Symmetry::new(puzzle.pieces(), vec![1, 0, 2, 4, 3, 10, 9, 8, 7, 6, 5]).unwrap();
    assert!(mirror.keeps_moves(puzzle.pieces(), puzzle.move_states()));
    let whole = Pattern::new(&puzzle, &group, &[mirror]).unwrap();
    let pattern = whole.split(group.only(|colour| colour.first < 3)).unwrap();
    assert_eq!(pattern.symmetry_count(), 2);
    compare_with_listing(pattern);
}

#[test]
fn looks_are_not_ranked_where_the_moves_miss_some() {
    // Reversing three pieces of an even ring keeps the pieces in odd places apart from those in even ones.
    let (puzzle, group) = rings(&["bbbbbwwwww"], 1, 3);
    assert!(Pattern::new(&puzzle, &group, &[]).unwrap().ranking(0).is_none());
}

#[test]
fn a_ranking_takes_fewer_than_2_to_the_32_looks() {
    for (count, looks) in [(12, None), (13, Some(10_400_600)), (17, Some(2_333_606_220)), (18, None), (64, None)] {
        let (puzzle, group) = rings(&[&("b".repeat(count) + &"w".repeat(count))], 1, 2);
        let pattern = Pattern::new(&puzzle, &group, &[]).unwrap();
        assert_eq!(pattern.ranked_looks(), looks);
        let Some(looks) = looks else { continue };
        // With the black pieces last, a look is the last of all. Half a turn leads there from the goal.
        let index = Index::new(pattern).unwrap();
        let turn = index.forward(0, 2, index.edges(2)[0]);
        assert_eq!((0..count).fold(index.goal() as usize, |column, _| turn.of(column)) as u64, looks - 1);
    }
}

#[test]
fn a_stored_table_lists_no_more_looks_than_it_has_entries() {
    let (puzzle, group) = rings(&["bbbbbbbbbbbbwwwwwwwwwwww"], 1, 3);
    let refusal = Index::of_stored(Pattern::new(&puzzle, &group, &[]).unwrap(), 100).unwrap_err();
    assert!(refusal.to_string().contains("over 100 looks"), "{refusal}");
}
