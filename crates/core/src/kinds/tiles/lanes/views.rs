//! What the sums of a static database add up. A *view* is a group, or a few tiles that are in none. Sums that have
//! the same group share its view, so that it is looked up once.

use std::ops::Range;

use super::super::group::Group;
use super::super::partitions::Partitions;
use super::super::pattern::Cost;
use super::super::puzzle::Puzzle;
use super::lookup::Lookup;
use super::packing::Packing;
use super::source::Source;

#[derive(Debug)]
pub struct View {
    /// In the order of their fields.
    pub tiles: Vec<u8>,
    /// Its key's words, among those of all views.
    pub words: Range<usize>,
    /// For each word, the highest bit of each field that is used.
    pub highest_bits: Vec<u32>,
    /// Whether the moves of other tiles change its cost too.
    pub counts_all_moves: bool,
    /// For a group: the numbers of a sum that has it, and of the group there.
    pub origin: Option<(usize, usize)>,
    pub lookup: Lookup,
}

/// The views that one sum adds up.
#[derive(Debug)]
pub struct Addends {
    pub all: Vec<usize>,
    /// Those that no earlier sum has.
    pub new: Range<usize>,
}

#[derive(Debug)]
pub struct Views {
    pub packing: Packing,
    pub list: Vec<View>,
    pub sums: Vec<Addends>,
    /// The last views, which are in no sum. Without their tiles the goal could not be recognised.
    pub uncounted: Range<usize>,
}

impl Views {
    /// Unless a table is too large for lanes.
    pub fn new(puzzle: &Puzzle, partitions: &Partitions) -> Option<Self> {
        if !partitions.groups.iter().all(Source::can_read) {
            return None;
        }
        let packing = Packing::new(puzzle.grid());
        let mut views = Self { packing, list: Vec::new(), sums: Vec::new(), uncounted: 0..0 };
        for (sum_number, sum) in partitions.sums.iter().enumerate() {
            let first = views.list.len();
            let mut all = Vec::new();
            for (group_number, group) in sum.groups.iter().enumerate() {
                match views.find(group, partitions) {
                    Some(view) => all.push(view),
                    None => all.push(views.add_group(group, (sum_number, group_number))),
                }
            }
            all.extend(views.add_loose(puzzle, &sum.loose));
            views.sums.push(Addends { all, new: first..views.list.len() });
        }
        let mut unseen: Vec<u8> = (1..puzzle.grid().cells() as u8).collect();
        unseen.retain(|tile| !views.list.iter().any(|view| view.tiles.contains(tile)));
        views.uncounted = views.add_loose(puzzle, &unseen);
        Some(views)
    }

    /// The words of all keys together.
    pub fn words(&self) -> usize {
        self.list.last().map_or(0, |view| view.words.end)
    }

    /// The view of the same tiles on the same table. However they are turned, it gives their true cost.
    fn find(&self, group: &Group, partitions: &Partitions) -> Option<usize> {
        self.list.iter().position(|view| {
            let Some((sum, number)) = view.origin else { return false };
            let other = &partitions.sums[sum].groups[number];
            other.tiles() == group.tiles() && other.entries().table.id() == group.entries().table.id()
        })
    }

    fn add_group(&mut self, group: &Group, origin: (usize, usize)) -> usize {
        let counts_all_moves = group.entries().pattern.cost == Cost::All;
        self.add(&group.order, counts_all_moves, Some(origin), Lookup::of_group(group, self.packing));
        self.list.len() - 1
    }

    /// Adds a view for each word of these tiles, whose cost is their Manhattan distance.
    fn add_loose(&mut self, puzzle: &Puzzle, tiles: &[u8]) -> Range<usize> {
        let first = self.list.len();
        for tiles in tiles.chunks(self.packing.per_word) {
            self.add(tiles, false, None, Lookup::of_loose_tiles(puzzle, tiles, self.packing));
        }
        first..self.list.len()
    }

    fn add(&mut self, tiles: &[u8], counts_all_moves: bool, origin: Option<(usize, usize)>, lookup: Lookup) {
        let packing = self.packing;
        let highest_bits: Vec<u32> =
            tiles.chunks(packing.per_word).map(|word| packing.ones(word.len()) << (packing.bits - 1)).collect();
        let words = self.words()..self.words() + highest_bits.len();
        self.list.push(View { tiles: tiles.to_vec(), words, highest_bits, counts_all_moves, origin, lookup });
    }
}
