//! Finds the boards among a file's lines, each with what the titles and size lines above it say.

use super::complaints;
use super::readings::{self, Reading};
use super::size::{Size, SizeLine};
use super::slides::{self, Slides};
use super::titles::Listing;
use super::words::{Line, Word};
use crate::account::Ledger;
use crate::faults::{Fault, TileFault};
use crate::rows::titles::{is_title, pass_over_title};
use crate::rows::words::letter_runs;
use crate::rows::{Row, Shape, is_start_heading};

/// One board of a file.
pub struct Record<'a> {
    /// Where it starts.
    pub row: &'a Row,
    pub last_line: usize,
    pub is_goal: bool,
    pub listing: Listing,
    /// Whether other boards stand on its line.
    pub shares_line: bool,
    pub content: Content,
}

pub enum Content {
    /// The ways to read it as tiles.
    Readings(Vec<Reading>),
    /// A scramble, with any label.
    Slides(Option<String>, Slides),
    /// Why it cannot be read.
    Fault(Fault),
}

/// A file's boards and its titles. The ledger gets those titles, and the size lines.
pub fn find<'a>(
    mut lines: &[Line<'a>],
    size: Size,
    shape: &Shape<'_>,
    ledger: &mut Ledger<'_>,
) -> (Vec<Record<'a>>, Vec<&'a Row>) {
    let mut finder = Finder {
        size,
        shape,
        records: Vec::with_capacity(lines.len()),
        titles: Vec::new(),
        listing: Listing::default(),
        wrong_size: None,
        promise: None,
        goal_is_next: false,
        is_opening: true,
    };
    while !lines.is_empty() {
        let taken = finder.take(lines, ledger);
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

struct Finder<'a, 'shape> {
    size: Size,
    shape: &'shape Shape<'shape>,
    records: Vec<Record<'a>>,
    titles: Vec<&'a Row>,
    listing: Listing,
    /// Why the last size line rules out the boards below it.
    wrong_size: Option<Fault>,
    promise: Option<Promise<'a>>,
    goal_is_next: bool,
    /// Whether no line so far has been a board, or nearly one.
    is_opening: bool,
}

impl<'a> Finder<'a, '_> {
    /// Deals with the first of these lines, and says how many that took.
    fn take(&mut self, lines: &[Line<'a>], ledger: &mut Ledger<'_>) -> usize {
        let size = self.size;
        let line = &lines[0];
        let later = &lines[1..];
        self.goal_is_next |= line.row.is_goal;
        if let Some(fault) = &line.row.fault {
            self.push(&lines[..1], Content::Fault(fault.clone()));
            return 1;
        }
        if let Some(reading) = grid(lines, size) {
            // A grid shows its rows, so only a title that is plain about it makes it anything but a picture.
            let listing = if self.listing == Listing::Cells { Listing::Cells } else { Listing::Tiles };
            self.push(&lines[..size.height], Content::Readings(vec![reading])).listing = listing;
            return size.height;
        }
        if let Some(reading) = column(lines, size) {
            self.push(&lines[..size.cells()], Content::Readings(vec![reading]));
            return size.cells();
        }
        let found = readings::of(line, size);
        if !found.is_empty() {
            self.push(&lines[..1], Content::Readings(found));
        } else if let Some(several) = readings::side_by_side(line, size) {
            for reading in several {
                self.push(&lines[..1], Content::Readings(vec![reading])).shares_line = true;
                self.goal_is_next = line.row.is_goal;
            }
            self.goal_is_next = false;
        } else if let Some((label, slides)) = slides::read(line) {
            self.push(&lines[..1], Content::Slides(label, slides));
        } else if complaints::is_faulty_first_row(lines, size) {
            return self.complain(lines);
        } else if let Some(stated) = self.size_line(line, later) {
            self.take_size_line(line, &stated, ledger);
        } else if is_title(&line.row.text, self.shape) && self.may_be_title(line, later) {
            pass_over_title(line.row, ledger);
            self.listing = Listing::named_in(&line.row.text).unwrap_or(self.listing);
            self.titles.push(line.row);
        } else {
            return self.complain(lines);
        }
        1
    }

    /// Records why the first of these lines start no board, and says how many belong to it.
    fn complain(&mut self, lines: &[Line<'a>]) -> usize {
        let is_still_opening = self.is_opening && !(self.shape.is_nearly_instance)(&lines[0].row.text);
        let complaint = complaints::of_lines(lines, self.size);
        self.push(&lines[..complaint.lines], Content::Fault(complaint.cause.into()));
        self.is_opening = is_still_opening;
        complaint.lines
    }

    fn push(&mut self, lines: &[Line<'a>], content: Content) -> &mut Record<'a> {
        let row = lines[0].row;
        let last_line = lines[lines.len() - 1].row.last_line;
        let content = self.wrong_size.clone().map_or(content, Content::Fault);
        let of_columns = row.numbered.as_ref().and_then(|columns| Listing::of_columns(&columns.stem));
        let listing = of_columns.or(Listing::named_in(&row.text)).unwrap_or(self.listing);
        let is_goal = std::mem::take(&mut self.goal_is_next);
        self.is_opening = false;
        self.records.push_mut(Record { row, last_line, is_goal, listing, shares_line: false, content })
    }

    /// Past the first board, words are a title only over another board, or if they have been one before.
    fn may_be_title(&self, line: &Line<'_>, later: &[Line<'_>]) -> bool {
        if !line.row.is_plain() {
            return false;
        }
        if self.is_opening || complaints::is_nearly_grid(later, self.size) || is_start_heading(&line.row.text) {
            return true;
        }
        let is_heading = line.words.len() == 1 || Listing::named_in(&line.row.text).is_some();
        let letters = letter_runs(&line.row.text);
        let is_repeated = self.titles.iter().take(20).any(|title| letter_runs(&title.text) == letters);
        is_repeated || (is_heading && self.is_meant_as_board(later))
    }

    /// Whether some lines start with a board, though it may be a faulty one.
    fn is_meant_as_board(&self, lines: &[Line<'_>]) -> bool {
        let is_nearly_board = |line: &Line<'_>| line.words.len() > 1 && (self.shape.is_nearly_instance)(&line.row.text);
        starts_board(lines, self.size) || lines.first().is_some_and(is_nearly_board)
    }

    /// What a line states, if it stands where a size line can.
    fn size_line(&self, line: &Line<'_>, later: &[Line<'_>]) -> Option<SizeLine> {
        let stated = SizeLine::of(&line.row.text, self.size).filter(|_| !line.row.is_in_table)?;
        let next = later.first()?;
        let is_over_title = is_title(&next.row.text, self.shape) && starts_board(&later[1..], self.size);

        // Three numbers above a row may be the first row of a faulty grid.
        let is_over_row =
            (next.is_grid_row() && stated.count.is_none()) || complaints::is_nearly_grid(later, self.size);
        let is_over_line = 2 * next.words.len() > self.size.cells() && self.is_meant_as_board(later);
        if starts_board(later, self.size) || is_over_title || is_over_row || is_over_line { Some(stated) } else { None }
    }

    fn take_size_line(&mut self, line: &Line<'a>, stated: &SizeLine, ledger: &mut Ledger<'_>) {
        let row = line.row;
        let own = self.size;
        let Some(size) = stated.size else {
            return ledger.pass_over(row.line, "a size, a count or a board's number");
        };
        self.check_promise();
        self.promise = stated.count.map(|count| Promise { row, count, records_before: self.records.len() });
        self.wrong_size = None;

        // `3 2` may be a side and a count.
        let has_own_side = own.width == own.height && (size.width == own.width || size.height == own.width);
        if size.has_sides_of(own) || has_own_side {
            return ledger.pass_over(row.line, "a size");
        }
        let cause = Fault::from(TileFault::OtherSize { line: row.line, stated: size, own });
        self.push(std::slice::from_ref(line), Content::Fault(cause.clone()));

        // Boards of that size could pass for the database's only if they have as many cells.
        if size.cells() == own.cells() {
            self.wrong_size = Some(cause);
        }
    }

    /// Adds an error if another count of boards has followed a size line than it gave.
    fn check_promise(&mut self) {
        let Some(promise) = self.promise.take() else {
            return;
        };
        let found = self.records[promise.records_before..].iter().filter(|record| !record.is_goal).count();
        if found != promise.count {
            let cause = TileFault::OtherCount { stated: promise.count, found }.into();
            self.push(&[Line::new(promise.row)], Content::Fault(cause));
        }
    }
}

fn starts_board(lines: &[Line<'_>], size: Size) -> bool {
    let Some(first) = lines.first() else {
        return false;
    };
    let is_one_line = !readings::of(first, size).is_empty() || slides::read(first).is_some();
    is_one_line || grid(lines, size).is_some() || column(lines, size).is_some()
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
    let cells = lines.get(..size.cells())?;
    if !cells.iter().all(Line::is_cell) {
        return None;
    }
    // A first number that is the count of cells could be the blank, too. It is a size line if a board follows it.
    let starts_with_count = cells[0].words[0].value == Some(size.cells() as u64);
    if starts_with_count && lines.get(size.cells()).is_some_and(|next| next.is_cell() && next.words[0].value == Some(0))
    {
        return None;
    }
    let words: Vec<Word> = cells.iter().map(|line| line.words[0].clone()).collect();
    readings::exactly(&words, size)
}
