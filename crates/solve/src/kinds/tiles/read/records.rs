//! Finds the boards among a file's lines, each with what the titles and size lines above it say.

use super::complaints;
use super::readings::{self, Reading};
use super::size::{Size, SizeLine};
use super::titles::{Listing, is_title};
use super::words::{Line, Word};
use crate::rows::words::letter_runs;
use crate::rows::{Row, is_start_heading};

/// One board of a file.
pub struct Record<'a> {
    /// Where it starts.
    pub row: &'a Row,
    pub is_goal: bool,
    pub listing: Listing,
    /// Whether other boards stand on its line.
    pub shares_line: bool,
    /// The ways to read it, or the reason that there is none.
    pub readings: Result<Vec<Reading>, String>,
}

/// A file's boards, and the titles that were passed over.
pub fn find<'a>(mut lines: &[Line<'a>], size: Size) -> (Vec<Record<'a>>, Vec<&'a Row>) {
    let mut finder = Finder {
        size,
        records: Vec::new(),
        titles: Vec::new(),
        listing: Listing::default(),
        wrong_size: None,
        promise: None,
        goal_is_next: false,
    };
    while !lines.is_empty() {
        let taken = finder.take(lines);
        lines = &lines[taken..];
    }
    finder.check_promise();
    (finder.records, finder.titles)
}

/// A size line's count of boards.
struct Promise<'a> {
    row: &'a Row,
    count: usize,
    records_before: usize,
}

struct Finder<'a> {
    size: Size,
    records: Vec<Record<'a>>,
    titles: Vec<&'a Row>,
    listing: Listing,
    /// Why the last size line rules out the boards below it.
    wrong_size: Option<String>,
    promise: Option<Promise<'a>>,
    goal_is_next: bool,
}

impl<'a> Finder<'a> {
    /// Deals with the first of these lines, and says how many that took.
    fn take(&mut self, lines: &[Line<'a>]) -> usize {
        let size = self.size;
        let line = &lines[0];
        let later = &lines[1..];
        self.goal_is_next |= line.row.is_goal;
        if let Some(fault) = &line.row.fault {
            self.push(line.row, Err(fault.clone()));
            return 1;
        }
        if let Some(reading) = grid(lines, size) {
            // A grid shows its rows, so only a title that is plain about it makes it anything but a picture.
            let listing = if self.listing == Listing::Cells { Listing::Cells } else { Listing::Tiles };
            self.push(line.row, Ok(vec![reading])).listing = listing;
            return size.height;
        }
        if let Some(reading) = column(lines, size) {
            self.push(line.row, Ok(vec![reading]));
            return size.cells();
        }
        let found = readings::of(line, size);
        if !found.is_empty() {
            self.push(line.row, Ok(found));
        } else if let Some(several) = readings::side_by_side(line, size) {
            for reading in several {
                self.push(line.row, Ok(vec![reading])).shares_line = true;
                self.goal_is_next = line.row.is_goal;
            }
            self.goal_is_next = false;
        } else if let Some(stated) = self.size_line(line, later) {
            self.take_size_line(line.row, &stated);
        } else if is_title(line, size) && self.may_be_title(line, later) {
            self.listing = Listing::named_in(&line.row.text).unwrap_or(self.listing);
            self.titles.push(line.row);
        } else {
            let complaint = complaints::of_lines(lines, size);
            self.push(line.row, Err(complaint.cause));
            return complaint.lines;
        }
        1
    }

    fn push(&mut self, row: &'a Row, readings: Result<Vec<Reading>, String>) -> &mut Record<'a> {
        let readings = match &self.wrong_size {
            Some(cause) => Err(cause.clone()),
            None => readings,
        };
        let of_columns = row.numbered.as_ref().and_then(|columns| Listing::of_columns(&columns.stem));
        let listing = of_columns.or(Listing::named_in(&row.text)).unwrap_or(self.listing);
        let is_goal = std::mem::take(&mut self.goal_is_next);
        let at = self.records.len();
        self.records.push(Record { row, is_goal, listing, shares_line: false, readings });
        &mut self.records[at]
    }

    /// Past the first board, words are a title only over another board, or if they have been one before.
    fn may_be_title(&self, line: &Line<'_>, later: &[Line<'_>]) -> bool {
        if !line.row.is_plain() {
            return false;
        }
        if self.records.is_empty() || grid(later, self.size).is_some() || is_start_heading(&line.row.text) {
            return true;
        }
        let is_heading = line.words.len() == 1 || Listing::named_in(&line.row.text).is_some();
        let letters = letter_runs(&line.row.text);
        let is_repeated = self.titles.iter().take(20).any(|title| letter_runs(&title.text) == letters);
        is_repeated || (is_heading && starts_board(later, self.size))
    }

    /// What a line states, if it stands where a size line can.
    fn size_line(&self, line: &Line<'_>, later: &[Line<'_>]) -> Option<SizeLine> {
        let stated = SizeLine::of(&line.row.text, self.size)?;
        let next = later.first()?;
        let is_over_title = is_title(next, self.size) && starts_board(&later[1..], self.size);

        // Three numbers above a row may be the first row of a faulty grid.
        let is_over_row = next.is_grid_row() && stated.count.is_none();
        if starts_board(later, self.size) || is_over_title || is_over_row { Some(stated) } else { None }
    }

    fn take_size_line(&mut self, row: &'a Row, stated: &SizeLine) {
        let own = self.size;
        let Some(size) = stated.size else {
            return;
        };
        self.check_promise();
        self.promise = stated.count.map(|count| Promise { row, count, records_before: self.records.len() });
        // `3 2` may be a side and a count.
        let has_own_side = own.width == own.height && (size.width == own.width || size.height == own.width);
        self.wrong_size = None;
        if !size.has_sides_of(own) && !has_own_side {
            self.wrong_size = Some(format!("line {} gives the size {size}, and the database's is {own}", row.line));
        }
    }

    /// Adds an error if another count of boards has followed a size line than it gave.
    fn check_promise(&mut self) {
        let Some(promise) = self.promise.take() else {
            return;
        };
        let found = self.records[promise.records_before..].iter().filter(|record| !record.is_goal).count();
        if found != promise.count {
            let cause =
                format!("as a size line, this gives {} as the count of boards, and it is {found}", promise.count);
            self.push(promise.row, Err(cause));
        }
    }
}

fn starts_board(lines: &[Line<'_>], size: Size) -> bool {
    let Some(first) = lines.first() else {
        return false;
    };
    grid(lines, size).is_some() || column(lines, size).is_some() || !readings::of(first, size).is_empty()
}

/// The board that the first lines make, a row each. A name may stand before the first, as in `a = [[1, 2, 3],`.
fn grid(lines: &[Line<'_>], size: Size) -> Option<Reading> {
    let (first, others) = lines.get(..size.height)?.split_first()?;
    let names = first.words.iter().take_while(|word| word.value.is_none()).count();
    let mut label = None;
    let mut words = match first.grid_row(size) {
        Some(row) => row,
        None if names > 0 && first.words.len() == names + size.width => {
            label = readings::label(&first.words[..names]);
            first.words[names..].to_vec()
        }
        None => return None,
    };
    for line in others {
        words.extend(line.grid_row(size)?);
    }
    Some(Reading { label, ..readings::exactly(&words, size)? })
}

/// The board that the first lines make, a cell each.
fn column(lines: &[Line<'_>], size: Size) -> Option<Reading> {
    let is_cell = |line: &Line<'_>| matches!(&line.words[..], [word] if word.value.is_some());
    let cells = lines.get(..size.cells())?;
    if !cells.iter().all(is_cell) {
        return None;
    }
    // A first number that is the count of cells could be the blank, too. It is a size line if a board follows it.
    let starts_with_count = cells[0].words[0].value == Some(size.cells() as u64);
    if starts_with_count && lines.get(size.cells()).is_some_and(|next| is_cell(next) && next.words[0].value == Some(0))
    {
        return None;
    }
    let words: Vec<Word> = cells.iter().map(|line| line.words[0].clone()).collect();
    readings::exactly(&words, size)
}
