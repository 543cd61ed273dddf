//! Conflicts, stored so that those of a board are found without trying each.
//!
//! A *section* holds conflicts that all have one placement, its own. Within a section a conflict is listed
//! under an *anchor*: the one of its other placements that is commonest there. One AND of two bit
//! sets gives the few anchors that a board has.

use super::conflicts::Conflict;
use super::placements::{Placements, WORD_BITS, placement_count, placements_of};
use crate::kinds::tiles::grid::{Cells, MAX_CELLS, cells_of};
use crate::memory::prefetch;

/// The conflicts that are tested at once.
const ROW: usize = 8;

/// A placement that no board has, which fills a row up.
const NO_PLACEMENT: u16 = u16::MAX;

/// Some conflicts of one anchor, with their third and fourth placements. The anchor stands in for any
/// that one does not have.
#[derive(Clone, Copy, Debug)]
struct Row {
    thirds: [u16; ROW],
    fourths: [u16; ROW],
    weights: [u8; ROW],
}

impl Row {
    /// A bit for each place whose third placement the board has.
    #[inline(always)]
    fn places_with_third(&self, board: &Placements) -> u8 {
        let mut places = 0;
        for &third in self.thirds.iter().rev() {
            places = 2 * places + board.count(third);
        }
        places
    }
}

/// The conflicts of one anchor in one section.
#[derive(Clone, Copy, Debug)]
pub(super) struct List {
    anchor: u16,
    first_row: u32,
    /// The row after its last.
    end_row: u32,
}

/// A conflict that a board has.
#[derive(Clone, Copy)]
pub(super) struct Found {
    /// Its place among those of all rows.
    place: usize,
    /// Its placements other than the section's own. Some may be the same.
    pub others: [u16; 3],
    pub weight: u8,
}

/// A conflict on its way into a list.
struct Anchored<'a> {
    anchor: usize,
    conflict: &'a Conflict,
}

/// The lists of some sections, which are numbered in the order that they were added.
#[derive(Debug)]
pub(super) struct Lists {
    cells: usize,
    /// The words in a set of placements.
    words: usize,
    /// For each section and word, its anchors.
    anchors: Vec<u64>,
    /// For each of those words, the count of all anchors before it.
    anchors_before: Vec<u32>,
    /// Each anchor's first row, and then the count of rows.
    starts: Vec<u32>,
    rows: Vec<Row>,
    /// The blank's cells for each place in a row, if the section does not settle them.
    blanks: Option<Vec<Cells>>,
}

impl Lists {
    /// For sections whose conflicts hold wherever the blank is when they are searched.
    pub fn new(cells: usize) -> Self {
        let words = placement_count(cells).div_ceil(WORD_BITS);
        Self {
            cells,
            words,
            anchors: Vec::new(),
            anchors_before: Vec::new(),
            starts: vec![0],
            rows: Vec::new(),
            blanks: None,
        }
    }

    /// For sections that must remember for which of the blank's cells each conflict holds.
    pub fn with_blanks(cells: usize) -> Self {
        Self { blanks: Some(Vec::new()), ..Self::new(cells) }
    }

    /// Adds a section of `conflicts` that all have the placement `own`.
    pub fn push_section(&mut self, own: usize, conflicts: &[&Conflict]) {
        let first_word = self.anchors.len();
        let mut anchors_before = self.starts.len() as u32 - 1;
        self.anchors.resize(first_word + self.words, 0);
        for list in self.by_anchor(own, conflicts).chunk_by(|a, b| a.anchor == b.anchor) {
            let anchor = list[0].anchor;
            self.anchors[first_word + anchor / WORD_BITS] |= 1 << (anchor % WORD_BITS);
            for row in list.chunks(ROW) {
                self.push_row(own, row);
            }
            self.starts.push(self.rows.len() as u32);
        }
        for word in &self.anchors[first_word..] {
            self.anchors_before.push(anchors_before);
            anchors_before += word.count_ones();
        }
    }

    /// Gives each conflict of a section its anchor, and sorts them by that.
    fn by_anchor<'a>(&self, own: usize, conflicts: &[&'a Conflict]) -> Vec<Anchored<'a>> {
        let others = |conflict| placements_of(self.cells, conflict).filter(|&other| other != own);
        let mut counts = vec![0_u32; WORD_BITS * self.words];
        for &conflict in conflicts {
            for other in others(conflict) {
                counts[other] += 1;
            }
        }
        let mut anchored = Vec::with_capacity(conflicts.len());
        for &conflict in conflicts {
            let anchor = others(conflict).max_by_key(|&other| counts[other]).unwrap_or(own);
            anchored.push(Anchored { anchor, conflict });
        }
        anchored.sort_by_key(|each| each.anchor);
        anchored
    }

    fn push_row(&mut self, own: usize, conflicts: &[Anchored<'_>]) {
        let mut row = Row { thirds: [NO_PLACEMENT; ROW], fourths: [0; ROW], weights: [0; ROW] };
        let mut row_blanks = [0; ROW];
        for (place, &Anchored { anchor, conflict }) in conflicts.iter().enumerate() {
            let mut further = placements_of(self.cells, conflict).filter(|&other| other != own && other != anchor);
            row.thirds[place] = further.next().unwrap_or(anchor) as u16;
            row.fourths[place] = further.next().unwrap_or(anchor) as u16;
            row.weights[place] = conflict.weight;
            row_blanks[place] = conflict.blanks;
        }
        self.rows.push(row);
        if let Some(blanks) = &mut self.blanks {
            blanks.extend(row_blanks);
        }
    }

    /// Gives `visit` each list of a section whose anchor the board has.
    #[inline(always)]
    pub fn each_list(&self, section: usize, board: &Placements, mut visit: impl FnMut(List)) {
        let first_word = section * self.words;
        let anchors = &self.anchors[first_word..][..self.words];
        for word in cells_of(words_in_common(anchors, &board.bits)).map(usize::from) {
            for bit in cells_of(anchors[word] & board.bits[word % MAX_CELLS]) {
                let list = (self.anchors_before[first_word + word] + count_below(anchors[word], bit)) as usize;
                let anchor = (WORD_BITS * word) as u16 + u16::from(bit);
                visit(List { anchor, first_row: self.starts[list], end_row: self.starts[list + 1] });
            }
        }
    }

    /// Starts to load a list's first and last rows.
    #[inline(always)]
    pub fn prefetch(&self, list: List) {
        prefetch(&self.rows, list.first_row as usize);
        prefetch(&self.rows, list.end_row as usize - 1);
    }

    /// Gives `visit` each conflict of a list whose placements the board has.
    #[inline(always)]
    pub fn each_conflict(&self, list: List, board: &Placements, mut visit: impl FnMut(Found)) {
        let first_row = list.first_row as usize;
        let rows = &self.rows[first_row..list.end_row as usize];
        for (number, row) in (first_row..).zip(rows) {
            for place in cells_of(row.places_with_third(board).into()) {
                let place = usize::from(place) % ROW;
                if board.count(row.fourths[place]) != 0 {
                    let others = [list.anchor, row.thirds[place], row.fourths[place]];
                    visit(Found { place: number * ROW + place, others, weight: row.weights[place] });
                }
            }
        }
    }

    /// The blank's cells for which a conflict holds.
    #[inline(always)]
    pub fn blanks(&self, found: Found) -> Cells {
        match &self.blanks {
            Some(blanks) => blanks[found.place],
            None => Cells::MAX,
        }
    }
}

/// A bit for each word in which two sets meet. It is found without a branch, since few words do.
#[inline(always)]
fn words_in_common(a: &[u64], b: &[u64]) -> u64 {
    let mut words = 0;
    for (a, b) in a.iter().zip(b).rev() {
        words = (words << 1) | u64::from(a & b != 0);
    }
    words
}

/// How many of a word's ones are lower than `bit`.
#[inline(always)]
fn count_below(word: u64, bit: u8) -> u32 {
    (word & ((1 << bit) - 1)).count_ones()
}
