//! A permutation puzzle as rules. A variable is a place, a domain is an orbit, and a value is a piece with its twist.

use pdbforge_rules::{Clause, Cost, Domain, Rule, System, Term, Variable, limits};

use crate::Result;
use crate::error::ensure_sound;
use crate::format::Lines;
use crate::permutation::{Colour, Orbit, Puzzle, State, parse_whole_puzzle, whole_puzzle_text};

/// Its states are those of [`Puzzle::pieces_of`], in which the first of some alike pieces stands for each of them.
pub fn system(puzzle: &Puzzle, costs: &[u32]) -> System {
    let mut system = System::default();
    for (orbit, pieces) in puzzle.orbits().iter().zip(puzzle.pieces().ranges()) {
        for name in orbit.pieces() {
            system.variables.push(Variable { name: name.clone(), domain: system.domains.len() });
        }
        system.domains.push(domain(orbit, &puzzle.colouring().colours()[pieces]));
    }
    for ((name, step), &cost) in puzzle.moves().iter().zip(puzzle.move_states()).zip(costs) {
        system.rules.push(Rule { label: name.clone(), clauses: clauses(puzzle, step), cost: Cost::fixed(cost) });
    }
    system.goals.push(Rule::goal(&puzzle.pieces_of(&puzzle.goal())));
    system
}

fn domain(orbit: &Orbit, colours: &[Option<Colour>]) -> Domain {
    let orientations = orbit.orientations();
    let mut domain = Domain { orientations, ..Domain::new(orbit.name(), Vec::new()) };
    for (name, colour) in orbit.pieces().iter().zip(colours) {
        let untwisted = domain.values.len() as u8;
        let shows_twist = colour.is_some_and(|colour| colour.shows_twist);
        for twist in 0..orientations {
            domain.values.push(if twist == 0 { name.clone() } else { format!("{name}+{twist}") });
            domain.twisted.push(untwisted + if shows_twist { (twist + 1) % orientations } else { twist });
        }
    }
    domain
}

/// Each place's symbol is its own number.
fn clauses(puzzle: &Puzzle, step: &State) -> Vec<Clause> {
    let mut clauses = Vec::new();
    for (source, &spot) in step.spots().iter().enumerate() {
        let variable = puzzle.pieces().place(source, spot);
        let before = Term::Symbol(variable as u16);
        clauses.push(Clause { variable, before, after: Term::Symbol(source as u16), twists: spot.twist });
    }
    clauses.retain(Clause::writes);
    clauses.sort_by_key(|clause| clause.variable);
    clauses
}

pub fn to_text(puzzle: &Puzzle, costs: &[u32]) -> String {
    whole_puzzle_text(puzzle) + &Lines::line("costs", costs)
}

pub fn parse(lines: &mut Lines<'_>) -> Result<(Puzzle, Vec<u32>)> {
    let puzzle = parse_whole_puzzle(lines)?;
    let costs: Vec<u32> = lines.many("costs")?;
    let are_sound = costs.len() == puzzle.moves().len() && costs.iter().all(|&cost| cost <= limits::COST);
    ensure_sound!(are_sound, "its costs are not one for each move, of at most {}", limits::COST);
    Ok((puzzle, costs))
}
