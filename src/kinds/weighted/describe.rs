//! Descriptions of databases with costs.

use pdbforge_core::units;
use pdbforge_core::weighted::{Layout, Metric, Puzzle};
use pdbforge_rules::{Partition, Share, System};

use super::design::{Design, Vocabulary};
use crate::description::{Cell, Description, Figure};
use crate::kinds::{permutation, tiles};

/// The most names in a row of a figure of rules.
const ROW: usize = 8;

/// A database in words and figures.
pub fn describe(layout: &Layout) -> Description {
    let vocabulary = Vocabulary::new(layout.puzzle(), layout.system());
    let mut figures = Vec::new();
    for (number, partition) in (1..).zip(layout.partitions()) {
        let reflected = if partition.reflects { ", also reflected" } else { "" };
        let caption = format!("partition {number}{reflected}{}", share_in_words(&vocabulary, partition));
        let designs = Vec::from_iter(partition.groups.iter().map(|group| vocabulary.design(group)));
        figures.push(Figure { caption, rows: rows(&vocabulary, &designs) });
    }
    let mut problem = problem(layout.puzzle(), layout.system());
    if let Some(target) = layout.target() {
        problem += &format!(", toward {}", layout.system().write(target));
    }
    Description {
        problem,
        method: "static, with costs: the largest sum over a partition's groups".to_owned(),
        figures,
        tables: layout.groups().into_iter().map(|(partition, group)| label(layout, partition, group)).collect(),
    }
}

fn problem(puzzle: &Puzzle, system: &System) -> String {
    let range = |costs: &[u32]| match (costs.iter().min(), costs.iter().max()) {
        (Some(least), Some(most)) if least < most => format!("{} to {}", units::count(*least), units::count(*most)),
        (only, _) => units::count(*only.unwrap_or(&0)),
    };
    match puzzle {
        Puzzle::Tiles(board, Metric::Weights(weights)) => {
            format!("{}, weights {}", tiles::problem_in_words(board), range(weights))
        }
        Puzzle::Tiles(board, _) => format!("{}, multi-tile metric", tiles::problem_in_words(board)),
        Puzzle::Permutation(puzzle, costs) if costs.iter().all(|&cost| cost == 1) => {
            permutation::problem_in_words(puzzle)
        }
        Puzzle::Permutation(puzzle, costs) => {
            format!("{} of cost {}", permutation::problem_in_words(puzzle), range(costs))
        }
        Puzzle::Rules(_) => format!(
            "rules, {}, {} of cost {}, {}",
            units::counted(system.width(), "variable"),
            units::counted(system.rules.len(), "rule"),
            range(&Vec::from_iter(system.rules.iter().map(|rule| rule.cost.fixed))),
            units::counted(system.goals.len(), "goal")
        ),
    }
}

fn share_in_words(vocabulary: &Vocabulary<'_>, partition: &Partition) -> String {
    match partition.share {
        _ if partition.groups.len() == 1 => String::new(),
        Share::Affected => String::new(),
        Share::Moved => ": each group pays for its part of what moves".to_owned(),
        Share::Place(variable) => {
            format!(": a move is paid by the group of what is in place {}", vocabulary.place_name(variable))
        }
        Share::Axis { .. } => ": A pays for vertical moves, and B for horizontal ones".to_owned(),
    }
}

/// Each member or variable is marked with its group, if just one has it. An only group marks its sets of alike members.
fn rows(vocabulary: &Vocabulary<'_>, designs: &[Design]) -> Vec<Vec<Cell>> {
    let system = vocabulary.system;
    let only_one = |has: &dyn Fn(&Design) -> bool| {
        let first = designs.iter().position(has)?;
        (designs.iter().rposition(has) == Some(first)).then_some(first)
    };
    let cell_of_member = |domain: usize, member: u8| {
        let set_in = |design: &Design| design.sets[domain].iter().position(|set| set.contains(&member));
        let group = match designs {
            [only] if only.sets[domain].iter().any(|set| set.len() > 1) => set_in(only),
            _ => only_one(&|design| set_in(design).is_some()),
        };
        Cell { text: system.domains[domain].values[usize::from(member)].clone(), group }
    };
    if let Puzzle::Tiles(board, _) = vocabulary.puzzle {
        let cell =
            |&tile: &u8| if tile == 0 { Cell { text: String::new(), group: None } } else { cell_of_member(0, tile) };
        return board.goal().tiles().chunks(board.width()).map(|row| row.iter().map(cell).collect()).collect();
    }

    let is_rules = matches!(vocabulary.puzzle, Puzzle::Rules(_));
    let mut lists: Vec<Vec<Cell>> = Vec::new();
    for (domain, members) in vocabulary.members.iter().enumerate() {
        if !is_rules || designs.iter().any(|design| !vocabulary.keeps_whole(design, domain)) {
            lists.push(members.iter().map(|&member| cell_of_member(domain, member)).collect());
        }
    }
    if is_rules && (lists.is_empty() || designs.iter().any(|design| design.variables.len() < system.width())) {
        let cell = |variable: usize| Cell {
            text: system.variables[variable].name.clone(),
            group: only_one(&|design| design.variables.contains(&variable)),
        };
        lists.insert(0, (0..system.width()).map(cell).collect());
    }
    lists.iter().flat_map(|list| list.chunks(ROW)).map(<[Cell]>::to_vec).collect()
}

/// What to call a group's table.
pub fn label(layout: &Layout, partition: &Partition, group: usize) -> String {
    let system = layout.system();
    let vocabulary = Vocabulary::new(layout.puzzle(), system);
    let design = vocabulary.design(&partition.groups[group]);
    let is_rules = matches!(layout.puzzle(), Puzzle::Rules(_));
    let mut parts = Vec::new();
    if is_rules && design.variables.len() < system.width() {
        parts.push(format!("variables {}", vocabulary.variable_names(&design)));
    }
    for (domain, sets) in design.sets.iter().enumerate() {
        if if is_rules { vocabulary.keeps_whole(&design, domain) } else { sets.is_empty() } {
            continue;
        }
        let name = &system.domains[domain].name;
        let noun = if is_rules && system.domains.len() == 1 { "values" } else { name };
        let mut part = format!("{noun} {}", vocabulary.member_names(domain, &sets.concat()));
        if sets.iter().any(|set| set.len() > 1) {
            part += &format!(" in {}", units::counted(sets.len(), "set"));
        }
        parts.push(part);
    }
    let mut label = if parts.is_empty() { "all variables".to_owned() } else { parts.join(" and ") };
    match partition.scale(system) {
        1 => {}
        scale => label += &format!(", in units of 1/{scale}"),
    }
    label
}
