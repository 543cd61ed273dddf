//! Specs of permutation puzzles' databases.

mod colours;
mod moves;
mod partition;
mod spots;
mod stages;
mod words;

use std::num::NonZero;

use pdbforge_core::format::{Encoding, Header};
use pdbforge_core::permutation::coloured::{self, MAX_VIEWS, Partition, Sums};
use pdbforge_core::permutation::{
    Colouring, Groups, Layout, MAX_ORBIT_STICKERS, MAX_ORIENTATIONS, Orbit, Pattern, Pieces, Puzzle, State, Symmetry,
    check_orbit_name, forbids_sum,
};

use super::symmetries;
use crate::document::{Section, Value, WantedEncoding};
use crate::error::{Result, fail};
pub use partition::read_disjoint_groups;

const WHY_NO_BIT: &str = "`bit` needs every move to change the cost, and a move can leave a pattern's cost as it was";

const UNFOLDED: NonZero<u32> = NonZero::<u32>::MIN;
const MOST_FOLD: u32 = 1 << 16;

/// What a spec asks for.
#[derive(Debug)]
pub struct Spec {
    pub layout: Layout,
    pub encoding: WantedEncoding,
    /// Those of the puzzle that its tables may use.
    pub symmetries: Vec<Symmetry>,
    /// How many neighbouring entries its tables keep as one.
    pub fold: NonZero<u32>,
}

/// Refuses sections that such a spec cannot have.
pub fn checked_root(root: Section<'_>) -> Result<Section<'_>> {
    let root = root.only(&[
        "description",
        "problem",
        "orbits",
        "definitions",
        "moves",
        "notation",
        "partition",
        "tables",
        "stage",
    ])?;
    root.require("problem")?.section()?.only(&["kind"])?;
    Ok(root)
}

/// Reads and checks a whole spec.
pub fn read(root: Section<'_>) -> Result<Spec> {
    let root = checked_root(root)?;
    let puzzle = read_puzzle(&root)?;
    stages::read(&root, &puzzle)?;
    let listed = root.require("partition")?;
    let mut partitions = Vec::new();
    for section in listed.sections()? {
        partitions.push(Partition { groups: partition::read(section, &puzzle)?, symmetries: Vec::new() });
    }
    let tables = root.optional("tables", &["encoding", "symmetry", "index", "fold"])?;
    let encoding = WantedEncoding::read_with_two_bits(&tables, Some(WHY_NO_BIT))?;
    let is_symmetric = tables.choice("symmetry", &[("none", false), ("auto", true)])?;
    let lists_reachable = tables.choice("index", &[("auto", false), ("reachable", true)])?;
    let fold = tables
        .get("fold")
        .map(|fold| fold.within(1..=MOST_FOLD))
        .transpose()?
        .and_then(NonZero::new)
        .unwrap_or(UNFOLDED);

    let needs_colours =
        is_symmetric || lists_reachable || fold != UNFOLDED || encoding.encoding == Some(Encoding::TwoBit);
    if !needs_colours && let Some(distinct) = as_distinct(&puzzle, &partitions) {
        let layout = Layout { puzzle, groups: Groups::Distinct(distinct) };
        return Ok(Spec { layout, encoding, symmetries: Vec::new(), fold });
    }
    if partitions.len() > MAX_VIEWS {
        return Err(listed.error(format!("such a database has at most {MAX_VIEWS} partitions")));
    }
    Ok(Spec::coloured(puzzle, partitions, is_symmetric, encoding).folded(fold))
}

impl Spec {
    /// One whose tables are coloured. Its partitions have no symmetries yet.
    pub fn coloured(
        puzzle: Puzzle,
        mut partitions: Vec<Partition>,
        is_symmetric: bool,
        encoding: WantedEncoding,
    ) -> Self {
        let symmetries = if is_symmetric { symmetries::find(&puzzle) } else { Vec::new() };
        symmetries::add_views(puzzle.pieces(), &symmetries, &mut partitions);
        // A table of the whole puzzle has the same value for the inverse.
        let is_whole = partitions.iter().any(|partition| partition.groups.contains(puzzle.colouring()));
        let inverts = is_symmetric && !is_whole && Sums::can_invert(&puzzle);
        Self {
            layout: Layout { puzzle, groups: Groups::Coloured(Sums { partitions, inverts }) },
            encoding,
            symmetries,
            fold: UNFOLDED,
        }
    }

    /// The same with folded tables. Even one of the whole puzzle then gains by a lookup of the inverse.
    fn folded(mut self, fold: NonZero<u32>) -> Self {
        if let Groups::Coloured(sums) = &mut self.layout.groups
            && fold != UNFOLDED
        {
            sums.inverts |= !self.symmetries.is_empty() && Sums::can_invert(&self.layout.puzzle);
        }
        Self { fold, ..self }
    }
}

/// A spec for each `[[stage]]`.
pub fn read_stages(root: &Section<'_>) -> Result<Vec<Spec>> {
    let stages = stages::read(root, &read_puzzle(root)?)?;
    let spec =
        |stage: stages::Stage| Spec::coloured(stage.puzzle, stage.partitions, true, WantedEncoding::implied(None));
    Ok(stages.into_iter().map(spec).collect())
}

/// One with a database's groups, for the puzzle [toward](Puzzle::toward) another goal.
pub fn for_goal(layout: Layout, headers: &[Header], goal: &[u8]) -> Result<Spec> {
    let puzzle = layout.puzzle.toward(&layout.puzzle.taking_any_state().state(goal)?);
    if let Some(cause) = layout.groups.pieces().iter().find_map(|groups| forbids_sum(&puzzle, groups)) {
        fail!(Unsupported, "with this goal, {cause}");
    }
    let encoding = WantedEncoding::implied(Some(headers[0].encoding).filter(|&own| own == Encoding::TwoBit));
    let Groups::Coloured(Sums { mut partitions, .. }) = layout.groups else {
        return Ok(Spec {
            layout: Layout { puzzle, groups: layout.groups },
            encoding,
            symmetries: Vec::new(),
            fold: UNFOLDED,
        });
    };
    for partition in &mut partitions {
        partition.symmetries.clear();
    }
    let fold = coloured::Pattern::parse(&headers[0].description)?.fold();
    Ok(Spec::coloured(puzzle, partitions, true, encoding).folded(fold))
}

/// The pieces of each group, if the tables of distinct pieces can serve them all.
fn as_distinct(puzzle: &Puzzle, partitions: &[Partition]) -> Option<Vec<Vec<Vec<u8>>>> {
    let goal = puzzle.colouring().colours();
    let is_distinct = |group: &Colouring| group.kept().all(|piece| group.colours()[piece] == goal[piece]);
    if !Pattern::can_serve(puzzle) || !partitions.iter().flat_map(|partition| &partition.groups).all(is_distinct) {
        return None;
    }
    let pieces = |group: &Colouring| group.kept().map(|piece| piece as u8).collect();
    Some(partitions.iter().map(|partition| partition.groups.iter().map(pieces).collect()).collect())
}

/// What a puzzle is made of. It may have more moves than a [`Puzzle`] can.
pub struct Parts {
    pub orbits: Vec<Orbit>,
    pub colouring: Colouring,
    pub moves: Vec<(String, State)>,
    pub notation: Vec<(String, State)>,
}

impl Parts {
    /// The puzzle with other moves, which have no names of their own. One that does nothing is added.
    pub fn with_moves(&self, moves: &[State]) -> Result<Puzzle> {
        let all = moves.iter().cloned().chain([Pieces::of(&self.orbits)?.goal()]);
        let named = all.enumerate().map(|(number, step)| (format!("m{number}"), step)).collect();
        Ok(Puzzle::new(self.orbits.clone(), named)?.with_colouring(self.colouring.clone())?)
    }
}

/// Reads the orbits and the moves alone.
pub fn read_puzzle(root: &Section<'_>) -> Result<Puzzle> {
    let Parts { orbits, colouring, moves, notation } = read_parts(root)?;
    let listed = root.require("orbits")?;
    let at = |key: &str| root.get(key).unwrap_or(listed);
    let puzzle = Puzzle::new(orbits, moves).map_err(|cause| at("moves").error(cause))?;
    let puzzle = puzzle.with_notation(notation).map_err(|cause| at("notation").error(cause))?;
    puzzle.with_colouring(colouring).map_err(|cause| listed.error(cause))
}

pub fn read_parts(root: &Section<'_>) -> Result<Parts> {
    Ok(read_parts_and_costs(root)?.0)
}

/// The cost of each move.
pub fn read_costs(root: &Section<'_>) -> Result<Vec<u32>> {
    Ok(read_parts_and_costs(root)?.1)
}

fn read_parts_and_costs(root: &Section<'_>) -> Result<(Parts, Vec<u32>)> {
    let listed = root.require("orbits")?;
    let mut orbits = Vec::new();
    let mut goal = Vec::new();
    for value in listed.section()?.values() {
        check_orbit_name(value.key, &orbits).map_err(|cause| value.error(cause))?;
        let orbit = read_orbit(value)?;
        goal.extend(colours::of_goal(&value.section()?, &orbit, goal.len())?.into_iter().map(Some));
        orbits.push(orbit);
    }
    let pieces = Pieces::of(&orbits).map_err(|cause| listed.error(cause))?;
    let moves::Named { moves, costs, notation } = moves::read(root, &orbits, &pieces)?;
    let colouring = Colouring::new(&pieces, goal).map_err(|cause| listed.error(cause))?;
    Ok((Parts { orbits, colouring, moves, notation }, costs))
}

fn read_orbit(value: Value<'_>) -> Result<Orbit> {
    let section = value.section()?.only(&["pieces", "orientations", "alike", "any-twist"])?;
    let pieces = section.require("pieces")?;
    let names = if pieces.integer().is_ok() {
        let count = pieces.within(1..=MAX_ORBIT_STICKERS)?;
        (1..=count).map(|number| number.to_string()).collect()
    } else {
        words::read(pieces)?
    };
    let orientations = match section.get("orientations") {
        Some(orientations) => orientations.within(1..=MAX_ORIENTATIONS)?,
        None => 1,
    };
    Orbit::new(value.key, names, orientations).map_err(|cause| pieces.error(cause))
}
