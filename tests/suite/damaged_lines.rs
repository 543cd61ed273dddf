//! One line of a good file is damaged. That line is then named or still right, and every other reads as before.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use pdbforge_loader::{hanoi, tiles};
use pdbforge_solve::problem::{Move, Problem};
use pdbforge_solve::{Account, Instance, permutation};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::fuzz::rounds;
use crate::notation::{cube, pancakes, shipped_puzzle};
use crate::support::{joined, rng};

/// A way to write a file.
struct Form<'a, State> {
    /// Lines above the instances. A damaged header may cost the rows below it, but must not change them silently.
    opening: &'a str,
    /// The lines of the instance with this number, given a second state for a goal.
    write: &'a dyn Fn(usize, &State, &State) -> String,
    /// The least slip that can make another good instance, if any can.
    misleading: Option<Slip>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Slip {
    /// A character that no notation has.
    Stranger,
    /// A character that is lost, doubled or made a digit. A scramble may then be another scramble.
    Typo,
    /// The loss of the line's end. A state may then leave out an orbit, and facelets may be few enough for moves.
    Cut,
}

impl<'a, State> Form<'a, State> {
    fn new(opening: &'a str, write: &'a dyn Fn(usize, &State, &State) -> String) -> Self {
        Self { opening, write, misleading: None }
    }

    fn misled_by(self, slip: Slip) -> Self {
        Self { misleading: Some(slip), ..self }
    }
}

fn damaged(line: &str, rng: &mut impl Rng) -> (String, Slip) {
    let mut characters: Vec<char> = line.chars().collect();
    let indentation = line.len() - line.trim_start().len();
    let at = rng.random_range(indentation..characters.len());
    let stranger = *['q', '~', 'é', '&'].choose(rng).unwrap();
    let way = rng.random_range(0..6);
    match way {
        0 => characters.insert(at, stranger),
        1 => characters[at] = stranger,
        2 => characters.insert(at, characters[at]),
        3 => characters[at] = '7',
        4 if characters.len() > 1 => drop(characters.remove(at)),
        _ => characters.truncate(at + 1),
    }
    let slip = [Slip::Stranger, Slip::Stranger, Slip::Typo, Slip::Typo, Slip::Typo, Slip::Cut][way];
    (characters.into_iter().collect(), slip)
}

fn instances_in<'a, State>(account: &'a Account<State>, lines: &RangeInclusive<usize>) -> Vec<&'a Instance<State>> {
    account.instances.iter().flatten().filter(|instance| lines.contains(&instance.line)).collect()
}

fn has_error_in<State>(account: &Account<State>, lines: &RangeInclusive<usize>) -> bool {
    account.instances.iter().any(|read| read.as_ref().is_err_and(|error| lines.contains(&error.line)))
}

fn check<P: Problem<State: PartialEq + Debug>>(problem: &P, forms: &[Form<'_, P::State>]) {
    let mut rng = rng(28);
    let mut states = problem.random(28);
    for _ in 0..rounds() {
        for form in forms {
            let mut lines: Vec<String> = form.opening.lines().map(str::to_owned).collect();
            let opening = lines.len();
            let mut spans = Vec::new();
            for number in 1..=4 {
                let first = lines.len() + 1;
                let text = (form.write)(number, &states.next().unwrap(), &states.next().unwrap());
                lines.extend(text.split('\n').map(str::to_owned));
                spans.push(first..=lines.len());
            }
            let good_text = lines.join("\n");
            let good = problem.account(&good_text, None);
            assert!(good.instances.len() == 4 && good.instances.iter().all(Result::is_ok), "{good_text}\n{good:?}");

            let filled: Vec<usize> = (1..=lines.len()).filter(|&line| !lines[line - 1].is_empty()).collect();
            let line = *filled.choose(&mut rng).unwrap();
            let slip;
            (lines[line - 1], slip) = damaged(&lines[line - 1], &mut rng);
            let text = lines.join("\n");
            let bad = problem.account(&text, None);
            let shown = format!(
                "line {line} of\n{text}\n{:?}",
                (
                    bad.notes(),
                    Vec::from_iter(bad.instances.iter().map(|read| read.as_ref().map(|instance| instance.line)))
                )
            );
            let is_noted = bad.passed_over.iter().any(|passed| passed.line == line);

            for span in &spans {
                let before = instances_in(&good, span)[0];
                let after = instances_in(&bad, span);
                let is_same = matches!(after[..], [only] if only.state == before.state && only.goal == before.goal);
                let is_refused = after.is_empty() && has_error_in(&bad, span);
                let is_remarked = after.first().is_some_and(|first| first.note != before.note && first.note.is_some());
                if span.contains(&line) {
                    let is_another = form.misleading.is_some_and(|least| slip >= least) && after.len() == 1;
                    let is_passed_over = is_noted && after.is_empty();
                    assert!(is_same || is_refused || is_another || is_remarked || is_passed_over, "{shown}");
                } else {
                    let has_lost_header = line == opening && form.opening.contains(',');
                    assert!(is_same || (has_lost_header && (is_refused || is_remarked)), "{shown}");
                }
            }
            if line <= opening {
                assert!(is_noted || has_error_in(&bad, &(line..=line)) || lines[line - 1].trim().is_empty(), "{shown}");
            }
        }
    }
}

#[test]
fn boards() {
    for side in [3, 4] {
        let puzzle = tiles::Puzzle::new(side, side, &Vec::from_iter(0..(side * side) as u8)).unwrap();
        let rows =
            |board: &tiles::Board, gap: &str| joined(board.tiles().chunks(side).map(|row| joined(row, " ")), gap);
        let list = |board: &tiles::Board| joined(board.tiles(), ",");
        let columns = format!("id,{}", joined((1..=side * side).map(|cell| format!("t{cell}")), ","));
        let rule = "+---".repeat(side);
        check(
            &pdbforge_solve::tiles::Guide::Manhattan(&puzzle),
            &[
                Form::new("", &|_, board, _| board.to_string()),
                Form::new("My boards\nmade for a test", &|number, board, _| format!("{}. {board}", 20 + number)),
                Form::new("", &|_, board, _| rows(board, "\n")),
                Form::new("", &|_, board, _| rows(board, "\n") + "\n"),
                Form::new("", &|number, board, _| format!("Board {number}\n{}", rows(board, "\n"))),
                Form::new("", &|_, board, _| format!("{rule}\n{}\n", rows(board, &format!("\n{rule}\n")))),
                Form::new(&columns, &|number, board, _| format!("{},{}", 20 + number, list(board))),
                Form::new("start,goal", &|_, board, goal| format!("{board},{goal}")),
                Form::new("", &|number, board, _| format!("{{\"id\": {}, \"board\": [{}]}}", 20 + number, list(board))),
            ],
        );
    }
}

#[test]
fn towers() {
    let puzzle = hanoi::Puzzle::new(4, 8).unwrap();
    let guide = pdbforge_solve::hanoi::Guide::InfinitePeg(&puzzle);
    let apart = |state: &hanoi::State| joined(guide.write(state).chars(), " ");
    check(
        &guide,
        &[
            Form::new("", &|_, state, _| guide.write(state)),
            Form::new("Some towers", &|number, state, _| format!("{number}: {}", apart(state))),
            Form::new("name,state", &|number, state, _| format!("case{number},{}", guide.write(state))),
        ],
    );
}

#[test]
fn pancake_stacks() {
    let puzzle = pancakes();
    let guide = permutation::Guide::None(&puzzle);
    let flips = |state: &_| joined(guide.bytes_of(state)[..5].iter().map(|piece| format!("f{}", piece % 8 + 2)), " ");
    check(
        &guide,
        &[
            Form::new("", &|_, state, _| guide.write(state)),
            Form::new("", &|_, state, _| format!("[{}]", joined(guide.bytes_of(state), ", "))),
            Form::new("Stacks to sort", &|_, state, _| flips(state)).misled_by(Slip::Typo),
            Form::new("start,goal", &|_, state, goal| format!("{},{}", guide.write(state), guide.write(goal))),
        ],
    );
}

#[test]
fn cubes() {
    let puzzle = cube();
    let guide = permutation::Guide::None(&puzzle);
    let no_moves: [Move; 0] = [];
    let net = |state: &_| guide.draw(state, &no_moves).unwrap().remove(0);
    let faces = |state: &_| {
        let net = net(state);
        let face =
            |(row, column): (usize, usize)| joined(net[row..row + 3].iter().map(|line| &line[column..column + 3]), "");
        [(0, 4), (3, 8), (3, 4), (6, 4), (3, 0), (3, 12)].map(face)
    };
    let moves =
        |state: &_| joined(guide.bytes_of(state)[..7].iter().map(|&byte| &puzzle.moves()[usize::from(byte) % 18]), " ");
    check(
        &guide,
        &[
            Form::new("", &|_, state, _| guide.write(state)).misled_by(Slip::Cut),
            Form::new("", &|_, state, _| faces(state).concat()).misled_by(Slip::Cut),
            Form::new("", &|_, state, _| joined(faces(state).concat().chars(), " ")).misled_by(Slip::Cut),
            Form::new("", &|_, state, _| faces(state).join("\n") + "\n"),
            Form::new("My cubes", &|_, state, _| net(state).join("\n")),
            Form::new("", &|_, state, _| moves(state)).misled_by(Slip::Typo),
            Form::new("Week one\nof the year", &|number, state, _| format!("{number}. {}", moves(state)))
                .misled_by(Slip::Typo),
            Form::new("No.,Time,Scramble", &|number, state, _| format!("{number},12.34,{}", moves(state)))
                .misled_by(Slip::Typo),
            Form::new("", &|number, state, _| format!("ScrambleAlg case{number}\n{}\nEnd", moves(state)))
                .misled_by(Slip::Typo),
        ],
    );
}

#[test]
fn other_shipped_puzzles() {
    for (name, group) in [("pocket-cube", "'URF'"), ("skewb", "{ corners = 'UFL' }"), ("pyraminx", "{ corners = 'U' }")]
    {
        let puzzle = shipped_puzzle(name, group);
        let guide = permutation::Guide::None(&puzzle);
        let name_of = |&byte: &u8| &puzzle.moves()[usize::from(byte) % puzzle.moves().len()];
        let moves = |state: &_| joined(guide.bytes_of(state)[..6].iter().map(name_of), " ");
        check(
            &guide,
            &[
                Form::new("", &|_, state, _| guide.write(state)).misled_by(Slip::Cut),
                Form::new("", &|_, state, _| moves(state)).misled_by(Slip::Typo),
            ],
        );
    }
}
