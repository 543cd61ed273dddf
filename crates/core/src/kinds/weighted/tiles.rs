//! Sliding tiles as rules. A variable is a cell, and its value is the tile on it.

use pdbforge_rules::{Charge, Clause, Cost, Domain, Rule, System, Term, Variable, limits};

use crate::error::ensure_sound;
use crate::format::Lines;
use crate::tiles::{Direction, Layout, Puzzle};
use crate::{Error, Result};

const BLANK: Term = Term::Value(0);

/// What a move of tiles is, and what it costs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Metric {
    /// A move slides one tile, and costs its weight. There is one for each tile, from tile 1 on.
    Weights(Vec<u32>),
    /// A move slides any part of the blank's row or column, and costs 1.
    MultiTile,
}

pub fn system(puzzle: &Puzzle, metric: &Metric) -> System {
    let cells = puzzle.grid().cells();
    let tiles = Domain::new("tiles", (0..cells).map(|tile| tile.to_string()).collect());
    let variables = (1..=cells).map(|cell| Variable { name: cell.to_string(), domain: 0 }).collect();
    let mut rules = Vec::new();
    for blank in 0..cells as u8 {
        for direction in Direction::ALL {
            let mut path = vec![usize::from(blank)];
            while let Some(next) = puzzle.neighbour(path[path.len() - 1] as u8, direction) {
                path.push(next.into());
                rules.push(slide(&path, direction, metric));
                if *metric != Metric::MultiTile {
                    break;
                }
            }
        }
    }
    System { domains: vec![tiles], variables, rules, goals: vec![Rule::goal(puzzle.goal().tiles())] }
}

/// The rule that takes the blank along a path of cells. Its label is the blank's direction, with any count of steps.
fn slide(path: &[usize], direction: Direction, metric: &Metric) -> Rule {
    let steps = path.len() - 1;
    let mut clauses = Vec::new();
    for (step, &cell) in path.iter().enumerate() {
        let before = if step == 0 { BLANK } else { Term::Symbol(step as u16) };
        let after = if step == steps { BLANK } else { Term::Symbol(step as u16 + 1) };
        clauses.push(Clause::new(cell, before, after));
    }
    clauses.sort_by_key(|clause| clause.variable);

    let letter = char::from(b"ULRD"[direction as usize]);
    let label = if steps == 1 { letter.to_string() } else { format!("{letter}{steps}") };
    let cost = match metric {
        Metric::MultiTile => Cost::fixed(1),
        Metric::Weights(weights) => {
            // The blank never slides. Its price is the highest, so that it lowers no class's least price.
            let of_blank = weights.iter().copied().max().unwrap_or(0);
            let prices = [&[of_blank], &weights[..]].concat();
            Cost { fixed: 0, charges: vec![Charge { variable: path[1], prices }] }
        }
    };
    Rule { label, clauses, cost }
}

/// A board's mirror image in the main diagonal, with its tiles renamed so that the goal is its own image.
pub struct Mirror {
    /// For each cell of the image, the cell of the board that it shows.
    pub cells: Vec<usize>,
    /// For each tile of the board, its name in the image.
    pub tiles: Vec<u8>,
}

impl Mirror {
    /// The error says why a board and its image may differ in cost.
    pub fn new(puzzle: &Puzzle, metric: &Metric) -> Result<Self, String> {
        if let Some(reason) = Layout::forbids_reflection(puzzle) {
            return Err(reason);
        }
        let side = puzzle.width();
        let cells: Vec<usize> = (0..side * side).map(|cell| cell % side * side + cell / side).collect();
        let image_of = |tile: usize| puzzle.goal().tiles()[cells[usize::from(puzzle.home(tile as u8))]];
        let tiles: Vec<u8> = (0..cells.len()).map(image_of).collect();
        if let Metric::Weights(weights) = metric
            && let Some(tile) =
                (1..tiles.len()).find(|&tile| weights[tile - 1] != weights[usize::from(tiles[tile]) - 1])
        {
            return Err(format!("reflection swaps tiles {tile} and {}, and their weights differ", tiles[tile]));
        }
        Ok(Self { cells, tiles })
    }
}

pub fn to_text(puzzle: &Puzzle, metric: &Metric) -> String {
    let mut text = Lines::line("board", [puzzle.width(), puzzle.height()]);
    text += &Lines::line("goal", puzzle.goal().tiles());
    match metric {
        Metric::Weights(weights) => text + &Lines::line("weights", weights),
        Metric::MultiTile => text + "multi-tile\n",
    }
}

pub fn parse(lines: &mut Lines<'_>) -> Result<(Puzzle, Metric)> {
    let [width, height] = lines.exactly("board")?;
    let puzzle = Puzzle::new(width, height, &lines.many("goal")?).map_err(|error| Error::damaged(error.to_string()))?;
    if lines.at("multi-tile") {
        lines.exactly::<u8, 0>("multi-tile")?;
        return Ok((puzzle, Metric::MultiTile));
    }
    let weights: Vec<u32> = lines.many("weights")?;
    let are_sound = weights.len() == width * height - 1 && weights.iter().all(|&weight| weight <= limits::COST);
    ensure_sound!(are_sound, "its weights are not one for each tile, of at most {}", limits::COST);
    Ok((puzzle, Metric::Weights(weights)))
}
