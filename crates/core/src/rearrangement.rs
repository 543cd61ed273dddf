//! Moves a state's bytes to other places, and renames their values.

use pdbforge_kernel::{Avx2, Kernel};

/// The bytes of a vector.
const VECTOR: usize = 16;

/// The new name of each value.
pub type Names = [u8; 256];

/// A value that no state has gets this name, so that no renaming makes a bad state good.
pub const NO_VALUE: u8 = u8::MAX;

/// The names that a function gives the values below `count`.
pub fn names_of(count: usize, name: impl Fn(u8) -> u8) -> Names {
    let mut names = [NO_VALUE; 256];
    for (value, own) in names[..count].iter_mut().enumerate() {
        *own = name(value as u8);
    }
    names
}

/// A function of states in which each byte of the result depends on one byte of the state.
#[derive(Clone, Debug)]
pub struct Rearrangement {
    /// For each place of the result: its source, and the number of its names.
    places: Vec<(u16, u16)>,
    names: Vec<Names>,
    shuffles: Option<Shuffles>,
}

/// The same function as two shuffles. That takes a state of one vector, and one list of names for values below 16.
#[derive(Clone, Copy, Debug)]
struct Shuffles {
    vectors: Avx2,
    sources: [u8; VECTOR],
    names: [u8; VECTOR],
}

impl Rearrangement {
    /// Takes the source of each place of the result, and the names that values get on their way there.
    pub fn new(places: impl Iterator<Item = (usize, Names)>) -> Self {
        let mut result = Self { places: Vec::new(), names: Vec::new(), shuffles: None };
        for (source, names) in places {
            let number = result.names.iter().position(|known| *known == names).unwrap_or(result.names.len());
            if number == result.names.len() {
                result.names.push(names);
            }
            result.places.push((source as u16, number as u16));
        }
        result.shuffles = result.as_shuffles();
        result
    }

    fn as_shuffles(&self) -> Option<Shuffles> {
        let [names] = &self.names[..] else { return None };
        let (&names, later_names) = names.split_first_chunk()?;
        if self.places.len() > VECTOR || later_names.iter().any(|&name| name != NO_VALUE) {
            return None;
        }
        let mut sources = [0; VECTOR];
        for (own, &(source, _)) in sources.iter_mut().zip(&self.places) {
            *own = source as u8;
        }
        Some(Shuffles { vectors: Avx2::of(Kernel::fastest())?, sources, names })
    }

    /// Fills in what it makes of a state.
    #[inline(always)]
    pub fn apply(&self, state: &[u8], result: &mut [u8]) {
        for (byte, &(source, names)) in result.iter_mut().zip(&self.places) {
            *byte = self.names[usize::from(names)][usize::from(state[usize::from(source)])];
        }
    }

    /// Fills `results` with what each of some rearrangements makes of the first state, then of the second, and so on.
    pub fn apply_all(all: &[Self], states: &[u8], results: &mut Vec<u8>) {
        results.clear();
        let Some(width) = all.first().map(|first| first.places.len()) else { return };
        let length = all.len() * states.len();
        results.resize(length + VECTOR, 0);
        let mut done = 0;
        if let Some(shuffles) = all.iter().map(|own| own.shuffles).collect::<Option<Vec<_>>>() {
            done = shuffles[0].vectors.run(
                #[inline(always)]
                || Shuffles::apply_all_to_most(&shuffles, width, states, results),
            );
        }
        results.truncate(length);
        let mut rooms = results[all.len() * done..].chunks_mut(width);
        for state in states[done..].chunks(width) {
            for (own, result) in all.iter().zip(&mut rooms) {
                own.apply(state, result);
            }
        }
    }

    /// Does what [`apply`](Self::apply) does for each of the states that lie end to end. Any part of a state at the end is copied.
    pub fn apply_to_each(&self, states: &[u8], results: &mut [u8]) {
        let width = self.places.len();
        let mut start = 0;
        if let Some(shuffles) = self.shuffles {
            start = shuffles.vectors.run(
                #[inline(always)]
                || shuffles.apply_to_most(width, states, results),
            );
        }
        for (state, result) in states[start..].chunks(width).zip(results[start..].chunks_mut(width)) {
            if state.len() == width { self.apply(state, result) } else { result.copy_from_slice(state) }
        }
    }
}

impl Shuffles {
    #[inline(always)]
    fn apply(self, state: [u8; VECTOR]) -> [u8; VECTOR] {
        let moved = self.vectors.shuffle(state, self.sources);
        let mut renamed = self.vectors.shuffle(self.names, moved);
        for (name, value) in renamed.iter_mut().zip(moved) {
            *name = if usize::from(value) < VECTOR { *name } else { NO_VALUE };
        }
        renamed
    }

    /// Gives the count of bytes that it has done. It ends where less than a vector is left. Each result is written as a
    /// whole vector, and the next result replaces the excess.
    #[inline(always)]
    fn apply_to_most(self, width: usize, states: &[u8], results: &mut [u8]) -> usize {
        let mut start = 0;
        while let Some(&state) = states[start..].first_chunk() {
            results[start..][..VECTOR].copy_from_slice(&self.apply(state));
            start += width;
        }
        start
    }

    /// The same for several, whose results for one state lie side by side.
    #[inline(always)]
    fn apply_all_to_most(all: &[Self], width: usize, states: &[u8], results: &mut [u8]) -> usize {
        let mut start = 0;
        let mut end = 0;
        while let Some(&state) = states[start..].first_chunk() {
            for shuffles in all {
                results[end..end + VECTOR].copy_from_slice(&shuffles.apply(state));
                end += width;
            }
            start += width;
        }
        start
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shuffles_give_the_bytes_of_the_plain_loop() {
        for width in 1..=VECTOR {
            let names = names_of(width, |value| (value + 3) % width as u8);
            let quick = Rearrangement::new((0..width).rev().map(|source| (source, names)));
            let plain = Rearrangement { shuffles: None, ..quick.clone() };
            let states = Vec::from_iter((0..1000_usize).map(|at| (if at % 7 == 0 { at } else { at % 17 }) as u8));
            let mut results = [vec![0; states.len()], vec![0; states.len()]];
            quick.apply_to_each(&states, &mut results[0]);
            plain.apply_to_each(&states, &mut results[1]);
            assert_eq!(results[0], results[1], "{width}");

            let turn = Rearrangement::new((1..width).chain([0]).map(|source| (source, names)));
            let plain_turn = Rearrangement { shuffles: None, ..turn.clone() };
            Rearrangement::apply_all(&[quick, turn], &states[..20 * width], &mut results[0]);
            Rearrangement::apply_all(&[plain, plain_turn], &states[..20 * width], &mut results[1]);
            assert_eq!(results[0], results[1], "{width}");
        }
    }
}
