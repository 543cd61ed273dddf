//! Finds the numbers of a state's predecessors from its own number.
//!
//! A [`Cursor`] keeps the state's path through the diagram. States come in ascending order, so the next one shares most of
//! that path. A predecessor shares it too, up to the first variable that the rule writes, and usually joins it again after
//! the last one. Only the stretch between them is walked.

use std::ops::ControlFlow;

use pdbforge_rules::{Action, Cost, Diagram, Moves, Place, System};

/// A system's rules, backward, and its diagram.
pub struct Expander<'a> {
    diagram: &'a Diagram,
    sizes: Vec<usize>,
    moves: Moves,
    /// One for each rule that only assigns values, and tests no equality.
    stretches: Vec<Option<Stretch>>,
    /// For each variable, the set of the rules that each of its values allows, end to end.
    allowing: Vec<Vec<u64>>,
}

/// A *register* is a variable of the state in hand or, after those, one of the 256 constants.
struct Stretch {
    first: usize,
    /// For each variable from the first that the rule writes to the last: the register that has the predecessor's value.
    registers: Vec<u16>,
    /// Its charges name registers too.
    cost: Cost,
}

impl Stretch {
    fn new(action: &Action, cost: &Cost, width: usize) -> Option<Self> {
        if !action.only_assigns() || !action.equalities.is_empty() {
            return None;
        }
        let mut registers: Vec<usize> = (0..width).collect();
        for &(variable, value) in &action.constants {
            registers[variable] = width + usize::from(value);
        }
        for &(variable, source) in &action.copies {
            registers[variable] = source;
        }
        let first = (0..width).find(|&variable| registers[variable] != variable)?;
        let last = (0..width).rfind(|&variable| registers[variable] != variable)?;
        let mut cost = cost.clone();
        for charge in &mut cost.charges {
            charge.variable = registers[charge.variable];
        }
        Some(Self { first, registers: registers[first..=last].iter().map(|&register| register as u16).collect(), cost })
    }
}

impl<'a> Expander<'a> {
    pub fn new(system: &System, diagram: &'a Diagram) -> Self {
        let moves = Moves::backward(system);
        let sizes = system.sizes();
        let mut stretches = Vec::new();
        for (action, cost) in moves.actions().iter().zip(moves.costs()) {
            stretches.push(Stretch::new(action, cost, sizes.len()));
        }
        let mut allowing = Vec::new();
        for (variable, &size) in sizes.iter().enumerate() {
            allowing.push((0..size).flat_map(|value| moves.allowing(variable, value as u8)).copied().collect());
        }
        Self { diagram, sizes, moves, stretches, allowing }
    }

    /// One that is before the first state.
    pub fn cursor(&self) -> Cursor<'_> {
        let width = self.sizes.len();
        let mut registers = vec![0; width];
        registers.extend(0..=u8::MAX);
        let mut path = vec![Step::default(); width + 1];
        path[0] = Step { place: self.diagram.root(), end: u64::MAX };
        let rules = self.moves.all().repeat(width + 1);
        Cursor { expander: self, registers, path, rules, predecessor: vec![0; width] }
    }
}

#[derive(Clone, Copy, Default)]
struct Step {
    place: Place,
    /// One more than the number of the last state that passes this place.
    end: u64,
}

pub struct Cursor<'a> {
    expander: &'a Expander<'a>,
    registers: Vec<u8>,
    /// A step before each variable, and one after the last.
    path: Vec<Step>,
    /// For each of those steps, the set of the rules that the values so far allow.
    rules: Vec<u64>,
    predecessor: Vec<u8>,
}

impl Cursor<'_> {
    /// Moves to the state with a number that is higher than the last one's.
    #[inline(always)]
    fn seek(&mut self, number: u64) {
        let Expander { diagram, sizes, moves, allowing, .. } = self.expander;
        let words = moves.all().len();
        let mut shared = sizes.len();
        while self.path[shared].end <= number {
            shared -= 1;
        }
        let mut place = self.path[shared].place;
        for level in shared..sizes.len() {
            let value = diagram.value_toward(place, sizes[level], number);
            let end = diagram.end_of(place, value);
            place = diagram.follow(place, value);
            self.registers[level] = value;
            self.path[level + 1] = Step { place, end };
            for word in 0..words {
                let allowed = allowing[level][usize::from(value) * words + word];
                self.rules[(level + 1) * words + word] = self.rules[level * words + word] & allowed;
            }
        }
    }

    /// Gives `visit` each predecessor's number, and the cost of its move to the state with this number. That number must be
    /// higher than the last call's.
    #[inline(always)]
    pub fn expand(&mut self, number: u64, mut visit: impl FnMut(u64, u32)) {
        self.seek(number);
        let Expander { diagram, sizes, moves, stretches, .. } = self.expander;
        let words = moves.all().len();
        for word in 0..words {
            let mut rules = self.rules[sizes.len() * words + word];
            while rules != 0 {
                let rule = 64 * word + rules.trailing_zeros() as usize;
                rules &= rules - 1;
                if let Some(stretch) = &stretches[rule] {
                    visit(self.number_after(stretch, number), stretch.cost.at(&self.registers));
                    continue;
                }
                let action = &moves.actions()[rule];
                let state = &self.registers[..sizes.len()];
                if action.has_equalities(state) {
                    let _ = action.try_outcomes(state, &mut self.predecessor, |predecessor| {
                        let number = diagram.number_of(predecessor).expect("the index has every solvable state");
                        visit(number, moves.costs()[rule].at(predecessor));
                        ControlFlow::<()>::Continue(())
                    });
                }
            }
        }
    }

    /// The number of the predecessor of the state in hand, which has this `number`.
    #[inline(always)]
    fn number_after(&self, stretch: &Stretch, number: u64) -> u64 {
        let Expander { diagram, sizes, .. } = self.expander;
        let mut place = self.path[stretch.first].place;
        for &register in &stretch.registers {
            place = diagram.follow(place, self.registers[usize::from(register)]);
        }
        let mut level = stretch.first + stretch.registers.len();
        while level < sizes.len() && !place.has_node_of(self.path[level].place) {
            place = diagram.follow(place, self.registers[level]);
            level += 1;
        }
        place.number() + (number - self.path[level].place.number())
    }
}
