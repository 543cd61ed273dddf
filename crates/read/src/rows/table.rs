//! Tables whose columns have names: lines under a header, or a JSON object a line.

use super::columns::{self, Choice, Source};
use super::fields::{self, DELIMITERS};
use super::goal_words::is_goal_column;
use super::objects::{self, Object};
use super::row::{Row, Shape};
use super::words::{is_among, is_digits, may_have_letters};
use crate::faults::{LineFault, quoted};

/// A longer line is no header.
const LONGEST_HEADER: usize = 8192;

/// A row may take so many lines.
const MOST_LINES: usize = 20;

/// So many lines below a header show what kind of table it is.
const FIRST_ROWS: usize = 3;

/// A column's name of up to so many bytes may be a code such as `P.1`, whatever it resembles.
const LONGEST_CODE: usize = 4;

pub struct Table {
    header: String,
    delimiter: u8,
    names: Vec<String>,
    choice: Choice,
}

impl Table {
    /// The table that a line is the header of. Past a file's opening, only columns such as `t1,t2,…` make one.
    pub fn under(line: &str, below: &[(usize, &str)], is_opening: bool, shape: &Shape<'_>) -> Option<Self> {
        let names_every_value = || may_have_letters(line) && count_words(line, char::is_alphabetic) >= shape.values;
        if line.len() > LONGEST_HEADER || !(is_opening || names_every_value()) {
            return None;
        }
        // A field in quotes may take a row on to another line, and one faulty row must not hide the header.
        let first_rows = &below[..below.len().min(FIRST_ROWS)];
        let is_over_numbers = first_rows.iter().any(|(_, line)| is_mostly_numbers(line));
        for delimiter in DELIMITERS {
            let names = fields::split(line, delimiter);
            let mut choice = None;
            // Moves may have names such as `t1` too. Only a name for each value, with marks between them, is clear.
            let is_clear = delimiter != b' ' && names.len() >= shape.values;
            if is_over_numbers && (is_clear || !shape.is_or_is_nearly_instance(line)) {
                choice = numbered_choice(&names, first_rows, delimiter, shape);
            }
            let delimiter = if choice.is_some() { delimiter } else { rows_delimiter(delimiter, names.len(), below) };
            if choice.is_none() && is_opening && delimiter != b' ' && is_names(line, &names, shape) {
                choice = single_choice(&names, below, delimiter, shape);
            }
            if let Some(choice) = choice {
                return Some(Self { header: line.to_owned(), delimiter, names, choice });
            }
        }
        None
    }

    pub fn has_header(&self, line: &str) -> bool {
        line == self.header
    }

    /// The text of the row that starts with a line. That is the line without its comment, unless the row has all its
    /// fields only with it, as in `50%`, or only with the next lines, since a field in quotes goes on there.
    pub fn record(&self, line: &str, whole_lines: &[&str]) -> String {
        if !self.fits(line) {
            for count in 1..=whole_lines.len().min(MOST_LINES) {
                let record = whole_lines[..count].join("\n");
                if record.matches('"').count().is_multiple_of(2) {
                    return if self.fits(&record) { record } else { line.to_owned() };
                }
            }
        }
        line.to_owned()
    }

    /// Whether a line has as many fields as the header.
    fn fits(&self, line: &str) -> bool {
        self.fields(line).len() == self.names.len()
    }

    /// A line's fields, without empty ones past the header's.
    fn fields(&self, line: &str) -> Vec<String> {
        let mut fields = fields::split(line, self.delimiter);
        while fields.len() > self.names.len() && fields.last().is_some_and(String::is_empty) {
            fields.pop();
        }
        fields
    }

    /// A line's instance and any goal. A line with other columns than the header's has none, and can be read as it
    /// stands, unless the header changes its meaning.
    pub fn rows(&self, number: usize, line: &str) -> Option<Vec<Row>> {
        let fields = self.fields(line);
        if fields.len() == self.names.len() {
            return Some(chosen_rows(number, &self.choice, &self.names, &fields));
        }
        if self.choice.goal.is_none() && self.choice.instance.as_ref().is_ok_and(|source| source.columns.is_sorted()) {
            return None;
        }
        let fault = LineFault::Columns { header: self.names.len(), found: fields.len() }.into();
        Some(vec![Row { fault: Some(fault), ..Row::new(number, line) }])
    }
}

/// The instance and any goal of a line that is a JSON object.
pub fn object_rows(number: usize, line: &str, shape: &Shape<'_>) -> Option<Vec<Row>> {
    let Object { keys: names, values } = objects::split(line)?;
    let rows = [values];
    let mut choice = columns::single(&names, &rows, shape)?;
    choice.label = choice.label.filter(|&column| columns::is_label_name(&names[column]));
    Some(chosen_rows(number, &choice, &names, &rows[0]))
}

fn is_mostly_numbers(line: &str) -> bool {
    2 * count_words(line, char::is_numeric) > count_words(line, char::is_alphanumeric)
}

fn count_words(line: &str, starts_with: fn(char) -> bool) -> usize {
    line.split(|c: char| !c.is_alphanumeric()).filter(|word| word.starts_with(starts_with)).count()
}

/// The delimiter that gives the rows as many fields as their header. Some programs use another than in the header.
fn rows_delimiter(of_header: u8, columns: usize, below: &[(usize, &str)]) -> u8 {
    let fits = |&delimiter: &u8| below.iter().any(|(_, line)| fields::split(line, delimiter).len() == columns);
    if columns < 2 || of_header == b' ' || fits(&of_header) {
        return of_header;
    }
    DELIMITERS.into_iter().filter(|&delimiter| delimiter != b' ').find(fits).unwrap_or(of_header)
}

/// Whether a line's fields are names, and neither they nor the line are nearly an instance.
fn is_names(line: &str, fields: &[String], shape: &Shape<'_>) -> bool {
    let is_data = |field: &String| {
        let is_long = field.split_whitespace().nth(1).is_some() || field.len() > LONGEST_CODE;
        let is_instance = field.len() > 1 && (shape.is_instance)(field);
        field.starts_with(char::is_numeric) || is_instance || (is_long && (shape.is_nearly_instance)(field))
    };
    fields.len() > 1 && !fields.iter().any(is_data) && !shape.is_or_is_nearly_instance(line)
}

/// The one column that holds instances.
fn single_choice(names: &[String], below: &[(usize, &str)], delimiter: u8, shape: &Shape<'_>) -> Option<Choice> {
    // A title may stand over the true header.
    let (_, next) = below.first()?;
    if fields::split(next, delimiter).iter().any(|field| columns::is_instance_name(field))
        && !names.iter().any(|name| columns::is_instance_name(name))
    {
        return None;
    }
    let mut rows = Vec::new();
    for (_, line) in below {
        let row = fields::split(line, delimiter);
        if row.len() == names.len() {
            rows.push(row);
        }
    }
    columns::single(names, &rows, shape)
}

/// The columns that these fields number. Bare numbers are rather an instance, unless the rows below are numbered
/// and the field above those numbers is empty or a name.
fn numbered_choice(names: &[String], rows: &[(usize, &str)], delimiter: u8, shape: &Shape<'_>) -> Option<Choice> {
    let choice = columns::numbered(names, shape.values).or_else(|| columns::disordered(names))?;
    if let Ok(source) = &choice.instance
        && source.stem().is_empty()
    {
        let corner = &names[0];
        let is_numbered = |row: &str| fields::split(row, delimiter).first().is_some_and(|first| is_digits(first));
        let rows_are_numbered = rows.iter().any(|(_, row)| is_numbered(row));
        let is_name = corner.chars().all(char::is_alphabetic) && !is_goal_column(corner);
        let is_surely_header = source.columns.is_sorted() || is_among(corner, "id no nr index");
        if !(rows_are_numbered && is_name && is_surely_header) {
            return None;
        }
    }
    Some(choice)
}

fn chosen_rows(number: usize, choice: &Choice, names: &[String], fields: &[String]) -> Vec<Row> {
    let source = match &choice.instance {
        Ok(source) => source,
        Err(fault) => return vec![Row { fault: Some(fault.clone()), ..Row::new(number, "") }],
    };
    let mut start = joined(number, source, fields);
    start.label = choice.label.map(|column| fields[column].clone()).filter(|label| !label.is_empty());
    start.note = note(choice, source, names, fields);
    if start.text.is_empty() {
        start.fault = Some(LineFault::EmptyColumn(quoted(&names[source.columns[0]])).into());
    }
    let mut rows = vec![start];
    if let Some(goal) = &choice.goal {
        rows.push(Row { is_goal: true, ..joined(number, goal, fields) });
    }
    rows
}

fn joined(number: usize, source: &Source, fields: &[String]) -> Row {
    let values: Vec<&str> = source.columns.iter().map(|&column| fields[column].as_str()).collect();
    Row { is_in_table: true, numbered: source.numbered.clone(), ..Row::new(number, &values.join(",")) }
}

/// Says which columns were put in order, and which were not read.
fn note(choice: &Choice, source: &Source, names: &[String], fields: &[String]) -> Option<String> {
    let mut remarks = Vec::new();
    if !source.columns.is_sorted() {
        remarks.push("the columns were taken by their numbers, not from left to right".to_owned());
    }
    let mut unread = Vec::new();
    for (column, name) in names.iter().enumerate() {
        let is_goal = choice.goal.as_ref().is_some_and(|goal| goal.columns.contains(&column));
        if is_goal || source.columns.contains(&column) || choice.label == Some(column) {
            continue;
        }
        if !name.is_empty() {
            unread.push(quoted(name).to_string());
        } else if !fields[column].is_empty() {
            unread.push(format!("the unnamed column {}", column + 1));
        }
    }
    if !unread.is_empty() {
        remarks.push(format!("passed over what stands under {}", unread.join(", ")));
    }
    if remarks.is_empty() { None } else { Some(remarks.join("; ")) }
}
