//! A candidate for sliding tiles, before it is text.

use pdbforge_core::format::{Encoding, Header};
use pdbforge_core::tiles::{Blank, Cells, Cost, Grid, Layout, Method, Pattern, mask_of};

use crate::error::Result;
use crate::kinds::tiles::picture::picture;

/// The homes of each group's tiles.
pub type Partition = Vec<Cells>;

/// What the tables keep of the blank, and how. Its cell would add nothing to its region.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Compressed,
    Regions,
    RegionsInBits,
}

impl Form {
    pub const ALL: [Self; 3] = [Self::Compressed, Self::Regions, Self::RegionsInBits];

    /// No table has more placings of its tiles to a byte.
    pub fn placings_per_byte(self) -> u128 {
        if self == Self::RegionsInBits { 8 } else { 2 }
    }
}

#[derive(Clone)]
pub struct Design {
    pub partitions: Vec<Partition>,
    pub reflect: bool,
    pub form: Form,
}

impl Design {
    /// That of a database whose groups are fixed and add up.
    pub fn of(layout: &Layout, headers: &[Header]) -> Result<Option<Self>> {
        let Method::Static(layouts) = &layout.method else { return Ok(None) };
        let pattern = Pattern::of_table(&headers[0])?;
        let form = match (pattern.blank, headers[0].encoding) {
            (Blank::Compressed, _) => Form::Compressed,
            (_, Encoding::Bit) => Form::RegionsInBits,
            _ => Form::Regions,
        };
        let homes = |tiles: &[u8]| mask_of(&Vec::from_iter(tiles.iter().map(|&tile| layout.puzzle.home(tile))));
        let partitions = layouts.iter().map(|own| tidy(own.groups.iter().map(|group| homes(&group.tiles)).collect()));
        let design = Self { partitions: partitions.collect(), reflect: layouts[0].reflect, form };
        Ok(Some(design).filter(|_| pattern.cost == Cost::Pattern))
    }

    /// The same with just this partition.
    pub fn only(&self, partition: &Partition) -> Self {
        Self { partitions: vec![partition.clone()], ..*self }
    }

    pub fn text(&self, grid: Grid) -> String {
        let mut text = String::new();
        for partition in &self.partitions {
            text += &format!("[[partition]]\npicture = \"\"\"\n{}\"\"\"\n", picture(grid, partition));
            text += if self.reflect { "reflect = true\n\n" } else { "\n" };
        }
        text + match self.form {
            Form::Compressed => "[tables]\nblank = \"compressed\"\n",
            Form::Regions => "[tables]\nblank = \"region\"\n",
            Form::RegionsInBits => "[tables]\nblank = \"region\"\nencoding = \"bit\"\n",
        }
    }
}

/// Gives a partition its one written form. A tile by itself needs no table.
pub fn tidy(mut partition: Partition) -> Partition {
    if partition.iter().any(|group| group.count_ones() > 1) {
        partition.retain(|group| group.count_ones() > 1);
    }
    partition.retain(|&group| group != 0);
    partition.sort_by_key(|group| group.trailing_zeros());
    partition
}
