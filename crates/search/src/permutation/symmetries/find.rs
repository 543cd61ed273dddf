//! Finds symmetries by what they make of the moves.
//!
//! A symmetry keeps the lengths of the cycles of each move, and of each product of two. That leaves few ways to choose
//! an image for each generator, and each choice is then tried on the pieces.

use pdbforge_core::permutation::coloured::MAX_SYMMETRIES;
use pdbforge_core::permutation::{MAX_MOVES, Pieces, Puzzle, State, Symmetry};
use rustc_hash::{FxHashMap, FxHashSet};

use super::relabel::{gcd, relabel};

/// For each cycle: its pieces' orientations, its length, and what its total twist shares with the orientations.
type Cycles = Vec<(u8, usize, u8)>;

/// The symmetries that are found before the search has looked at `most_work` pieces.
pub fn within(puzzle: &Puzzle, most_work: usize) -> Vec<Symmetry> {
    let mut moves = puzzle.move_states().to_vec();
    moves.sort_unstable();
    moves.dedup();
    let generators = generators(puzzle, &moves);
    let mut search = Search {
        puzzle,
        moves: &moves,
        generators: &generators,
        shapes: Shapes::default(),
        found: Vec::new(),
        work: 0,
        most_work,
    };
    for unchanged in (0..generators.len()).rev() {
        let before = search.found.len();
        if search.choose(&mut generators[..unchanged].to_vec(), Some(generators[unchanged])).is_none() {
            search.found.truncate(before);
            break;
        }
    }
    search.found
}

/// The numbers of some moves that the others are powers of. Each overlaps the earlier ones as much as any would.
fn generators(puzzle: &Puzzle, moves: &[State]) -> Vec<usize> {
    let pieces = puzzle.pieces();
    let mut powers = FxHashSet::from_iter([puzzle.goal()]);
    let mut left = Vec::new();
    for step in puzzle.move_states() {
        if !powers.contains(step) {
            left.extend(moves.binary_search(step));
            powers.extend(
                std::iter::successors(Some(step.clone()), |power| Some(pieces.then(power, step))).take(MAX_MOVES),
            );
        }
    }
    let mut chosen = Vec::new();
    let mut overlaps = vec![0; moves.len()];
    while let Some(at) = (0..left.len()).rev().max_by_key(|&at| overlaps[left[at]]) {
        let next = left.remove(at);
        for &other in &left {
            let commutes = pieces.then(&moves[next], &moves[other]) == pieces.then(&moves[other], &moves[next]);
            overlaps[other] += usize::from(!commutes);
        }
        chosen.push(next);
    }
    chosen
}

struct Search<'a> {
    puzzle: &'a Puzzle,
    moves: &'a [State],
    generators: &'a [usize],
    shapes: Shapes,
    found: Vec<Symmetry>,
    work: usize,
    most_work: usize,
}

/// Numbers the different lists of cycles.
#[derive(Default)]
struct Shapes {
    numbers: FxHashMap<Cycles, usize>,
    /// That of a move, or of one followed by another.
    known: FxHashMap<(usize, Option<usize>), usize>,
}

impl Search<'_> {
    /// Tries every image of the next generator but `except`, given those of the earlier ones, unless it gives up.
    fn choose(&mut self, images: &mut Vec<usize>, except: Option<usize>) -> Option<()> {
        let Some(&generator) = self.generators.get(images.len()) else {
            self.try_images(images);
            return (self.found.len() < MAX_SYMMETRIES).then_some(());
        };
        for image in 0..self.moves.len() {
            self.work += 10;
            if Some(image) == except
                || images.contains(&image)
                || self.shape(image, None) != self.shape(generator, None)
            {
                continue;
            }
            let generators = self.generators;
            let mut earlier = generators.iter().zip(images.iter());
            if earlier
                .all(|(&other, &its_image)| self.shape(other, Some(generator)) == self.shape(its_image, Some(image)))
            {
                images.push(image);
                self.choose(images, None)?;
                images.pop();
            }
        }
        (self.work < self.most_work).then_some(())
    }

    fn try_images(&mut self, images: &[usize]) {
        let pieces = self.puzzle.pieces();
        let pair = |(&generator, &image): (&usize, &usize)| (&self.moves[generator], &self.moves[image]);
        let pairs: Vec<_> = self.generators.iter().zip(images).map(pair).collect();
        self.work += 10 * pieces.count() * self.moves.len();
        if let Some(symmetry) = relabel(pieces, &pairs)
            && symmetry.keeps_colours(pieces, self.puzzle.colouring())
            && symmetry.keeps_moves(pieces, self.moves)
        {
            self.found.push(symmetry);
        }
    }

    fn shape(&mut self, first: usize, second: Option<usize>) -> usize {
        self.work += 2;
        if let Some(&known) = self.shapes.known.get(&(first, second)) {
            return known;
        }
        let pieces = self.puzzle.pieces();
        self.work += 4 * pieces.count();
        let cycles = match second {
            Some(second) => cycles(pieces, &pieces.then(&self.moves[first], &self.moves[second])),
            None => cycles(pieces, &self.moves[first]),
        };
        let count = self.shapes.numbers.len();
        let number = *self.shapes.numbers.entry(cycles).or_insert(count);
        self.shapes.known.insert((first, second), number);
        number
    }
}

fn cycles(pieces: &Pieces, step: &State) -> Cycles {
    let mut cycles = Cycles::new();
    let mut is_seen = vec![false; pieces.count()];
    for start in 0..pieces.count() {
        let orientations = pieces.orientations(start);
        let mut piece = start;
        let mut length = 0;
        let mut twist = 0;
        while !is_seen[piece] {
            is_seen[piece] = true;
            length += 1;
            twist = (twist + step.spots()[piece].twist) % orientations;
            piece = pieces.place(piece, step.spots()[piece]);
        }
        if length > 0 {
            cycles.push((orientations, length, gcd(twist, orientations)));
        }
    }
    cycles.sort_unstable();
    cycles
}
