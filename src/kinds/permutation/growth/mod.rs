//! A whole permutation puzzle, as a space of pieces for a census.

mod hiding;

use std::cmp::Reverse;

use pdbforge_core::permutation::{Colouring, Pieces, Puzzle, Spot, State};
use pdbforge_read::permutation::generators::Generated;
use pdbforge_solve::permutation::{Definition, write_state};

use super::import;
use super::spec::{self, Parts};
use crate::blocks::{self, Class, Move};
use crate::document::{Section, Source};
use crate::error::{Result, fail};
use crate::growth::pieces;
use crate::growth::space::Space;

const MOST_MOVES: usize = 4096;

type WriteState = Box<dyn Fn(&State) -> String + Send + Sync>;

/// States are written as their pieces.
pub fn space_of_parts(parts: Parts) -> Result<Box<dyn Space>> {
    let names = parts.with_moves(&[])?;
    space(parts, Box::new(move |state| write_state(state, &names)))
}

pub fn space_of_puzzle(puzzle: &Puzzle) -> Result<Box<dyn Space>> {
    let moves = puzzle.moves().iter().cloned().zip(puzzle.move_states().iter().cloned()).collect();
    let colouring = puzzle.colouring().clone();
    space_of_parts(Parts { orbits: puzzle.orbits().to_vec(), colouring, moves, notation: Vec::new() })
}

/// The puzzle that `new` would write a spec for.
pub fn space_of_definition(definition: &Definition) -> Result<Box<dyn Space>> {
    let text = import::text::puzzle(definition);
    let source = Source { origin: "the definition", text: &text };
    space_of_parts(spec::read_parts(&Section::root(source, &source.parse()?))?)
}

/// States are written as their stickers.
pub fn space_of_generated(generated: Generated) -> Result<Box<dyn Space>> {
    let Generated { orbits, colouring, moves, .. } = &generated;
    let parts =
        Parts { orbits: orbits.clone(), colouring: colouring.clone(), moves: moves.clone(), notation: Vec::new() };
    space(parts, Box::new(move |state| generated.write_stickers(state)))
}

fn space(parts: Parts, write: WriteState) -> Result<Box<dyn Space>> {
    if !(1..=MOST_MOVES).contains(&parts.moves.len()) {
        fail!(TooLarge, "`growth` takes 1 to {MOST_MOVES} moves, and this puzzle has {}", parts.moves.len());
    }
    let pieces = Pieces::of(&parts.orbits)?;
    let mut moves: Vec<State> = parts.moves.iter().map(|(_, step)| step.clone()).collect();
    moves.sort_unstable();
    moves.dedup();

    let mut components = components(&pieces, &moves);
    let colouring = hiding::without_fixed_twists(&pieces, &parts.colouring, &components, &moves)?;
    // The last pieces become the inner ones of the blocks, and those should be many.
    components.sort_by_key(|places| count_distinct_states(&pieces, &colouring, places));
    let places = Places::new(pieces, components);
    let arrangements = places.space(&colouring, &[]).arrangements();
    let hidden = hiding::hide(&parts, colouring, &places.components, &moves, arrangements)?;

    let space = places.space(&hidden.colouring, &moves);
    let most_states = hidden.most_states;
    let write = move |spots: &[Spot]| write(&hidden.reveal(places.state_of(spots)));
    Ok(Box::new(pieces::Pieces::new(space, most_states, Box::new(write))))
}

/// The sets of places that a piece cannot leave, each in ascending order.
fn components(pieces: &Pieces, moves: &[State]) -> Vec<Vec<usize>> {
    let mut components = Vec::new();
    let mut is_seen = vec![false; pieces.count()];
    for start in 0..pieces.count() {
        let mut component = Vec::new();
        let mut waiting = vec![start];
        while let Some(place) = waiting.pop() {
            if !std::mem::replace(&mut is_seen[place], true) {
                component.push(place);
                waiting.extend(moves.iter().map(|step| pieces.place(place, step.spots()[place])));
            }
        }
        component.sort_unstable();
        components.extend(Some(component).filter(|component| !component.is_empty()));
    }
    components
}

/// The classes of a component's pieces, with their homes counted within it.
fn classes_of(pieces: &Pieces, colouring: &Colouring, orbit: usize, places: &[usize]) -> Vec<Class> {
    let mut classes = Vec::new();
    for (colour, members) in colouring.classes() {
        let homes: Vec<u8> =
            members.iter().flat_map(|member| places.binary_search(member)).map(|at| at as u8).collect();
        let orientations = if colour.shows_twist { pieces.orientations(colour.first) } else { 1 };
        if !homes.is_empty() {
            classes.push(Class { orbit, homes, orientations });
        }
    }
    classes
}

/// The count of the orders and twists of a component's distinct pieces.
fn count_distinct_states(pieces: &Pieces, colouring: &Colouring, places: &[usize]) -> u64 {
    let classes = classes_of(pieces, colouring, 0, places);
    let mut states = 1_u64;
    for (count, class) in (1..).zip(classes.iter().filter(|class| class.homes.len() == 1)) {
        states = states.saturating_mul(count * u64::from(class.orientations));
    }
    states
}

/// Renumbers a puzzle's places, so that each component is an orbit.
struct Places {
    pieces: Pieces,
    components: Vec<Vec<usize>>,
    /// For each of the puzzle's places, its number within its component.
    numbers: Vec<u8>,
}

impl Places {
    fn new(pieces: Pieces, components: Vec<Vec<usize>>) -> Self {
        let mut numbers = vec![0; pieces.count()];
        for component in &components {
            for (number, &place) in component.iter().enumerate() {
                numbers[place] = number as u8;
            }
        }
        Self { pieces, components, numbers }
    }

    fn space(&self, colouring: &Colouring, moves: &[State]) -> blocks::Space {
        let mut orbits = Vec::new();
        let mut classes = Vec::new();
        let mut start = 0;
        for (orbit, places) in self.components.iter().enumerate() {
            orbits.push(start..start + places.len());
            start += places.len();
            let mut own = classes_of(&self.pieces, colouring, orbit, places);
            // The distinct pieces that show their twists come last.
            own.sort_by_key(|class| (Reverse(class.homes.len()), class.orientations));
            // The largest class without twists fills the places that the others leave.
            let fills_the_rest =
                |class: &Class| class.orientations == 1 && (class.homes.len() > 1 || places.len() == 1);
            if let Some(number) = own.iter().position(fills_the_rest) {
                own.remove(number);
            }
            classes.extend(own);
        }
        blocks::Space { orbits, classes, moves: moves.iter().map(|step| self.move_of(step)).collect() }
    }

    fn move_of(&self, step: &State) -> Move {
        let mut spots = Vec::new();
        for &place in self.components.iter().flatten() {
            let spot = step.spots()[place];
            spots.push(Spot { place: self.numbers[self.pieces.place(place, spot)], twist: spot.twist });
        }
        Move { spots, blank: None }
    }

    /// The inverse of [`move_of`](Self::move_of).
    fn state_of(&self, spots: &[Spot]) -> State {
        let goal = self.pieces.goal();
        let mut state = goal.spots().to_vec();
        let mut spots = spots.iter();
        for component in &self.components {
            for (&home, spot) in component.iter().zip(&mut spots) {
                let place = goal.spots()[component[usize::from(spot.place)]].place;
                state[home] = Spot { place, twist: spot.twist };
            }
        }
        self.pieces.state(state).expect("a census finds only arrangements")
    }
}
