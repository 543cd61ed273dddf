//! Specs of databases with costs. Each sort of puzzle has its own keys for the problem and the groups.

mod names;
mod pieces;
mod rules;
mod tiles;

use pdbforge_core::weighted::{Layout, Puzzle};
use pdbforge_core::{permutation, tiles as boards};
use pdbforge_rules::{Partition, Share, System};

use crate::document::{Section, Value, WantedEncoding};
use crate::error::Result;
pub use rules::{psvn_value, with_file_inside};

const WHY_NO_BIT: &str = "`bit` needs every move to cost 1, and this database has costs";

/// Whether a spec of this kind asks for costs or for shares of them. A fault in the spec is left for its reader to find.
pub fn has_costs(kind: &str, root: &Section<'_>) -> bool {
    let partitions = root.get("partition").and_then(|listed| listed.sections().ok()).unwrap_or_default();
    let shares = partitions.iter().any(|partition| partition.get("share").is_some());
    match kind {
        boards::KIND => shares || tiles::has_costs(root, &partitions),
        permutation::KIND => shares || pieces::has_costs(root),
        _ => false,
    }
}

/// Checks a spec's sections, and reads its problem alone.
pub fn read_puzzle(kind: &str, root: &Section<'_>) -> Result<Puzzle> {
    match kind {
        boards::KIND => tiles::read_puzzle(root),
        permutation::KIND => pieces::read_puzzle(root),
        _ => rules::read_puzzle(root),
    }
}

/// Reads and checks a whole spec.
pub fn read(kind: &str, root: Section<'_>) -> Result<(Layout, WantedEncoding)> {
    let puzzle = read_puzzle(kind, &root)?;
    let system = puzzle.system();
    let tables = match puzzle {
        Puzzle::Rules(_) => root.optional("tables", &["encoding"])?,
        Puzzle::Tiles(..) => tiles::checked_tables(&root)?,
        Puzzle::Permutation(..) => pieces::checked_tables(&root)?,
    };
    if let Some(value) = tables.get("encoding").filter(|value| value.choice(&[("two-bit", ())]).is_ok()) {
        return Err(value.cannot_go_with_costs("`two-bit`"));
    }
    let encoding = WantedEncoding::read(&tables, Some(WHY_NO_BIT))?;

    let listed = root.require("partition")?;
    let mut partitions = Vec::new();
    for section in listed.sections()? {
        partitions.push(read_partition(section, &puzzle, &system)?);
    }
    Ok((Layout::new(puzzle, partitions).map_err(|cause| listed.error(cause))?, encoding))
}

fn read_partition(section: Section<'_>, puzzle: &Puzzle, system: &System) -> Result<Partition> {
    let keys: &[&str] = match puzzle {
        Puzzle::Tiles(..) => &["groups", "picture", "reflect", "share"],
        _ => &["groups", "share"],
    };
    let section = section.only(keys)?;
    let share = match section.get("share") {
        Some(value) => read_share(value, puzzle, system)?,
        None => Share::Affected,
    };
    let groups = match puzzle {
        Puzzle::Rules(_) => rules::read_groups(section.require("groups")?, system)?,
        Puzzle::Tiles(board, _) => tiles::read_groups(&section, board, system, share)?,
        Puzzle::Permutation(puzzle, _) => pieces::read_groups(section.require("groups")?, puzzle)?,
    };
    let reflects = section.flag("reflect")?;
    if reflects && let Some(reason) = puzzle.forbids_reflection() {
        return Err(section.require("reflect")?.error(reason));
    }

    let partition = Partition { groups, share, reflects };
    if let Err(mut cause) = partition.check(system) {
        if share == Share::Affected && cause.contains("added up") {
            cause += "; divide its cost with `share`, or give each group a [[partition]] of its own for the maximum";
        }
        let written = section.get("groups").or(section.get("picture"));
        return Err(written.map_or_else(|| section.error(&cause), |written| written.error(&cause)));
    }
    Ok(partition)
}

fn read_share(value: Value<'_>, puzzle: &Puzzle, system: &System) -> Result<Share> {
    if value.as_text().is_some() {
        let mut options = vec![("moved", Share::Moved)];
        if let Puzzle::Tiles(board, _) = puzzle {
            options.push(("axis", Share::Axis { width: board.width() }));
        }
        return value.choice(&options);
    }
    let Ok(section) = value.section() else {
        return Err(value.expected("\"moved\", or a place such as { place = \"1\" }"));
    };
    let place = section.only(&["place"])?.require("place")?;
    let written = place.integer().map_or_else(|_| place.text().map(str::to_owned), |number| Ok(number.to_string()))?;

    // A permutation puzzle's orbits may have places of one name, so the orbit's name may come first.
    let words = Vec::from_iter(written.split_whitespace());
    let is_named = |variable: usize, is_same: &dyn Fn(&str, &str) -> bool| match words[..] {
        [name] => is_same(name, &system.variables[variable].name),
        [domain, name] => {
            is_same(name, &system.variables[variable].name) && is_same(domain, &system.domain_of(variable).name)
        }
        _ => false,
    };
    let mut found =
        Vec::from_iter((0..system.width()).filter(|&variable| is_named(variable, &|one, other| one == other)));
    if found.is_empty() {
        found.extend((0..system.width()).filter(|&variable| is_named(variable, &str::eq_ignore_ascii_case)));
    }
    match found[..] {
        [variable] => Ok(Share::Place(variable)),
        [] => Err(place.error(format!("there is no place {written:?}; the first is {:?}", system.variables[0].name))),
        [first, ..] => {
            let orbit = &system.domain_of(first).name;
            Err(place.error(format!(
                "several places are called {written:?}; put the orbit first, as in \"{orbit} {written}\""
            )))
        }
    }
}
