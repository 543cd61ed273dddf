//! The lines that a sliding-tile database adds to its manifest.

use super::dynamic::{Combine, ConflictSet};
use super::grid::{Symmetry, contains};
use super::pattern::{Cost, MAX_TILES, Pattern};
use super::puzzle::Puzzle;
use crate::error::ensure_sound;
use crate::format::{Header, Lines};
use crate::{Error, Id, Result};

/// A puzzle, and how its tables' values combine.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The size and the goal.
    pub puzzle: Puzzle,
    /// How the estimate is made.
    pub method: Method,
}

/// The two kinds of database.
#[derive(Clone, Debug)]
pub enum Method {
    /// The largest of these sums is the estimate.
    Static(Vec<PartitionLayout>),
    /// The tables are those of pairs, of triples and of quadruples, as far as they go.
    Dynamic {
        /// How conflicts are combined.
        combine: Combine,
        /// Whether the tables keep the blank's cell.
        keeps_blank: bool,
    },
}

impl Method {
    /// Reads a `dynamic` line.
    fn parse_dynamic(lines: &mut Lines<'_>) -> Result<Self> {
        let [combine, blank]: [String; 2] = lines.exactly("dynamic")?;
        let unknown = |word: &str| Error::damaged(format!("its `dynamic` line holds {word:?}"));
        let combine = match combine.as_str() {
            "cover" => Combine::Cover,
            "matching" => Combine::Matching,
            word => return Err(unknown(word)),
        };
        let keeps_blank = match blank.as_str() {
            "compressed" => false,
            "cell" => true,
            word => return Err(unknown(word)),
        };
        Ok(Self::Dynamic { combine, keeps_blank })
    }

    /// Reads the lines of one or more partitions.
    fn parse_static(lines: &mut Lines<'_>, puzzle: &Puzzle) -> Result<Self> {
        let mut partitions = Vec::new();
        while partitions.is_empty() || lines.at("partition") {
            partitions.push(PartitionLayout::parse(lines, puzzle)?);
        }
        Ok(Self::Static(partitions))
    }

    fn to_text(&self) -> String {
        match self {
            Self::Static(partitions) => partitions.iter().map(PartitionLayout::to_text).collect(),
            Self::Dynamic { combine, keeps_blank } => {
                let combine = match combine {
                    Combine::Cover => "cover",
                    Combine::Matching => "matching",
                };
                let blank = if *keeps_blank { "cell" } else { "compressed" };
                Lines::line("dynamic", [combine, blank])
            }
        }
    }
}

/// Groups whose values add up.
#[derive(Clone, Debug)]
pub struct PartitionLayout {
    /// They share no tile.
    pub groups: Vec<GroupLayout>,
    /// Whether the board's mirror image in the main diagonal is looked up too.
    pub reflect: bool,
}

/// One group of tiles. Its table is the manifest's next.
#[derive(Clone, Debug)]
pub struct GroupLayout {
    /// In ascending order.
    pub tiles: Vec<u8>,
    /// Takes the puzzle's cells to the table's.
    pub symmetry: Symmetry,
}

impl Layout {
    /// Why a puzzle's boards cannot be looked up mirrored, if they cannot. The mirror image of the
    /// goal must be the goal with its tiles renamed, and the blank cannot be renamed.
    pub fn forbids_reflection(puzzle: &Puzzle) -> Option<String> {
        let width = puzzle.width();
        let height = puzzle.height();
        let blank = usize::from(puzzle.home(0));
        let row = blank / width + 1;
        let column = blank % width + 1;
        if width != height {
            Some(format!("reflection needs a square board, and this one is {width}x{height}"))
        } else if row != column {
            Some(format!(
                "reflection needs the goal's blank on the main diagonal, and it is in row {row}, column {column}"
            ))
        } else {
            None
        }
    }

    /// The body of the manifest.
    pub fn to_text(&self) -> String {
        let mut text = Lines::line("board", [self.puzzle.width(), self.puzzle.height()]);
        text += &Lines::line("goal", self.puzzle.goal().tiles());
        text + &self.method.to_text()
    }

    /// Reads the body of a manifest.
    pub fn parse(body: &str) -> Result<Self> {
        let mut lines = Lines::new(body);
        let [width, height] = lines.exactly("board")?;
        let goal = lines.many("goal")?;
        let puzzle = Puzzle::new(width, height, &goal).map_err(|error| Error::damaged(error.to_string()))?;
        let method = if lines.at("dynamic") {
            Method::parse_dynamic(&mut lines)?
        } else {
            Method::parse_static(&mut lines, &puzzle)?
        };
        lines.end()?;
        let layout = Self { puzzle, method };
        Lines::expect_same(body, &layout.to_text())?;
        Ok(layout)
    }

    /// Refuses tables that are not those of its groups, or that cannot be added up.
    pub(super) fn check_tables(&self, tables: &[(Id, &Header)]) -> Result<()> {
        match self.method {
            Method::Static(ref partitions) => {
                let mut rest = tables;
                for partition in partitions {
                    let Some(own) = rest.split_off(..partition.groups.len()) else {
                        return Err(Error::damaged("it has more groups than tables"));
                    };
                    partition.check_tables(&self.puzzle, own)?;
                }
                ensure_sound!(rest.is_empty(), "it has more tables than groups");
            }
            Method::Dynamic { keeps_blank, .. } => {
                let largest = ConflictSet::LARGEST.min(self.puzzle.grid().cells() - 1);
                ensure_sound!((1..largest).contains(&tables.len()), "it has {} partial tables", tables.len());
                for (size, &(id, header)) in (ConflictSet::SMALLEST..).zip(tables) {
                    ConflictSet { puzzle: self.puzzle.clone(), size, keeps_blank }.check_header(id, header)?;
                }
            }
        }
        Ok(())
    }
}

impl PartitionLayout {
    fn to_text(&self) -> String {
        let mut text = Lines::line("partition", [u8::from(self.reflect)]);
        for group in &self.groups {
            text += &Lines::line("group", [&group.symmetry.0].into_iter().chain(&group.tiles));
        }
        text
    }

    fn check_tables(&self, puzzle: &Puzzle, tables: &[(Id, &Header)]) -> Result<()> {
        for (group, &(id, header)) in self.groups.iter().zip(tables) {
            let pattern = Pattern::of_table(header)?;
            let serves = pattern.serves(puzzle, &group.tiles, group.symmetry);
            ensure_sound!(serves, "table {id:.12} is not that of tiles {:?}", group.tiles);
            let may_add = pattern.cost == Cost::Pattern || self.groups.len() == 1;
            ensure_sound!(may_add, "it adds up tables in which every move counts");
        }
        Ok(())
    }

    fn parse(lines: &mut Lines<'_>, puzzle: &Puzzle) -> Result<Self> {
        let reflect = lines.one::<u8>("partition")? != 0;
        ensure_sound!(!reflect || Layout::forbids_reflection(puzzle).is_none(), "it reflects a board that cannot be");
        let mut groups = Vec::new();
        // The blank is in no group.
        let mut taken = 1_u64;
        while groups.is_empty() || lines.at("group") {
            let group = GroupLayout::parse(lines, puzzle)?;
            for &tile in &group.tiles {
                let is_free = usize::from(tile) < puzzle.grid().cells() && !contains(taken, tile);
                ensure_sound!(is_free, "tile {tile} cannot be in its group");
                taken |= 1 << tile;
            }
            groups.push(group);
        }
        Ok(Self { groups, reflect })
    }
}

impl GroupLayout {
    /// Reads a `group` line: the symmetry's number, then the tiles.
    fn parse(lines: &mut Lines<'_>, puzzle: &Puzzle) -> Result<Self> {
        let numbers: Vec<u8> = lines.many("group")?;
        ensure_sound!(numbers.len() > 1, "a group has no tiles");
        let symmetry = Symmetry(numbers[0]);
        let tiles = numbers[1..].to_vec();
        ensure_sound!(tiles.len() <= MAX_TILES, "a group has {} tiles", tiles.len());
        ensure_sound!(puzzle.grid().symmetries().any(|known| known == symmetry), "the board has no such symmetry");
        ensure_sound!(tiles.is_sorted(), "a group's tiles are out of order");
        Ok(Self { tiles, symmetry })
    }
}
