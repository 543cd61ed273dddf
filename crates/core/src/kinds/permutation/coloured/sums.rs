//! The lines of a manifest that say which coloured groups are added up, and through which symmetries.

use super::pattern::Pattern;
use crate::error::ensure_sound;
use crate::format::{Encoding, Header, Lines};
use crate::kinds::permutation::colouring::Colouring;
use crate::kinds::permutation::puzzle::Puzzle;
use crate::kinds::permutation::symmetry::Symmetry;
use crate::{Id, Result};

/// No database has more views: its partitions, and their further symmetries.
pub const MAX_VIEWS: usize = 255;

/// The estimate is the largest sum over a partition's groups, for the state or for any of its images.
#[derive(Clone, Debug)]
pub struct Sums {
    /// There is at least one.
    pub partitions: Vec<Partition>,
    /// Whether the state's inverse is looked up too.
    pub inverts: bool,
}

/// Groups that may be added up.
#[derive(Clone, Debug)]
pub struct Partition {
    /// Each is coarser than the puzzle's goal, and they share no piece.
    pub groups: Vec<Colouring>,
    /// The symmetries of the puzzle whose images are looked up, beside the state itself.
    pub symmetries: Vec<Symmetry>,
}

impl Sums {
    /// Whether a state and its inverse always need as many moves.
    pub fn can_invert(puzzle: &Puzzle) -> bool {
        puzzle.is_distinct() && puzzle.pieces().has_every_inverse(puzzle.move_states())
    }

    pub(crate) fn to_text(&self) -> String {
        let mut text = Lines::line("inverse", [u8::from(self.inverts)]);
        for partition in &self.partitions {
            text += "partition\n";
            for group in &partition.groups {
                text += &Lines::line("group", group.codes());
            }
            for symmetry in &partition.symmetries {
                text += &Lines::line("symmetry", &symmetry.0.0);
            }
        }
        text
    }

    /// Refuses what could make an estimate too high, but for sums that count a move twice.
    pub(crate) fn parse(lines: &mut Lines<'_>, puzzle: &Puzzle) -> Result<Self> {
        let inverts = lines.one::<u8>("inverse")? == 1;
        ensure_sound!(!inverts || Self::can_invert(puzzle), "it looks up the inverse, which may need other moves");
        let mut partitions = Vec::new();
        let mut views = 0;
        while partitions.is_empty() || lines.at("partition") {
            let partition = Partition::parse(lines, puzzle)?;
            views += 1 + partition.symmetries.len();
            ensure_sound!(views <= MAX_VIEWS, "it has over {MAX_VIEWS} partitions and symmetries");
            partitions.push(partition);
        }
        Ok(Self { partitions, inverts })
    }

    /// Refuses tables that are not those of its groups. Only their indexes can tell their counts of entries.
    pub(crate) fn check_tables(&self, puzzle: &Puzzle, tables: &[(Id, &Header)]) -> Result<()> {
        let groups = self.partitions.iter().flat_map(|partition| &partition.groups);
        for (number, (group, &(id, header))) in groups.zip(tables).enumerate() {
            if header.kind != Pattern::FOLDED_TABLE {
                header.check_kind(Pattern::TABLE)?;
            }
            let wanted = Pattern::new(puzzle, group, &[])?;
            let found = Pattern::parse(&header.description)?;
            ensure_sound!(found.kind() == header.kind, "table {id:.12} has a fold that its kind does not");
            let serves =
                found.pieces == wanted.pieces && found.moves == wanted.moves && found.colouring == wanted.colouring;
            ensure_sound!(serves && header.encoding != Encoding::Bit, "table {id:.12} is not that of group {number}");
            let needed = Pattern::payload_bytes(header.encoding, header.entries);
            let bytes = header.payload_bytes;
            ensure_sound!(bytes == needed, "a payload of {bytes} bytes cannot hold {} entries", header.entries);
        }
        Ok(())
    }
}

impl Partition {
    fn parse(lines: &mut Lines<'_>, puzzle: &Puzzle) -> Result<Self> {
        let pieces = puzzle.pieces();
        lines.exactly::<u8, 0>("partition")?;
        let mut groups: Vec<Colouring> = Vec::new();
        let mut is_taken = vec![false; pieces.count()];
        while groups.is_empty() || lines.at("group") {
            let group = Colouring::from_codes(pieces, &lines.many("group")?)?;
            ensure_sound!(group.kept().count() > 0, "it has a group without a piece");
            ensure_sound!(group.is_coarser_than(puzzle.colouring()), "a group tells apart what the goal does not");
            for piece in group.kept() {
                ensure_sound!(!is_taken[piece], "piece {piece} is in two groups of a partition");
                is_taken[piece] = true;
            }
            groups.push(group);
        }
        let mut symmetries = Vec::new();
        while lines.at("symmetry") {
            let symmetry = Symmetry::new(pieces, lines.many("symmetry")?)?;
            let keeps_costs = symmetry.keeps_moves(pieces, puzzle.move_states())
                && symmetry.keeps_colours(pieces, puzzle.colouring());
            ensure_sound!(keeps_costs, "one of its symmetries changes the moves or the goal");
            symmetries.push(symmetry);
        }
        Ok(Self { groups, symmetries })
    }
}
