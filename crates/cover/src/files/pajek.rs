//! Pajek: `*Vertices N` and perhaps their labels, and then sections of edges, of neighbours or of a matrix.

use std::collections::BTreeMap;

use super::counts::{Counts, read_count};
use super::declared::{IDS_NOTE, LABELS_NOTE, can_be_names};
use super::entities::{self, UNKNOWN_ENTITY};
use super::lines::{
    Result, excerpt, figure, first_line, is_digits, last_line, records, refuse, starts_with_word, words,
};
use super::listing::{Listing, Name};
use super::passed::Passed;
use crate::Format;

/// A section is looked for among so many first lines.
const MOST_FIRST_LINES: usize = 100;

const DATA: &str = "a project's data on the vertices, which is passed over";

pub fn is_announced(text: &str) -> bool {
    let starts_section = |line: &str| ["*vertices", "*edges", "*arcs"].iter().any(|name| starts_with_word(line, name));
    records(text).take(MOST_FIRST_LINES).any(|(_, line)| starts_section(line))
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Vertices,
    Edges,
    Lists,
    /// With the count of its entries so far.
    Matrix(u64),
    /// A project's further data, such as a class or a figure for each vertex.
    Data,
}

struct Network<'a> {
    counts: Counts,
    /// In a two-mode network, how many vertices are of the first mode.
    first_mode: Option<u64>,
    section: Section,
    labels: BTreeMap<u64, Name<'a>>,
    edges: Vec<[u64; 2]>,
    has_weights: bool,
    passed: Passed,
}

pub fn read(text: &str) -> Result<Listing<'_>> {
    let mut lines = records(text);
    let mut passed = Passed::default();
    let mut network = loop {
        let missing = "a line such as `*Vertices 5` must come before a Pajek file's vertices and edges";
        let Some((line, content)) = lines.next() else { return refuse(first_line(text), missing) };
        if starts_with_word(content, "*vertices") {
            break Network::new(line, content, passed)?;
        } else if starts_with_word(content, "*network") {
            passed.add(line, "the network's name");
        } else if words(content).next().is_some_and(|word| word.starts_with('*') && word.contains(char::is_alphabetic))
        {
            return refuse(line, missing).map_err(|error| passed.explain(error));
        } else {
            passed.add_title(line, content).map_err(|error| passed.explain(error))?;
        }
    };
    for (line, content) in lines {
        match words(content).next() {
            Some(name) if name.starts_with('*') => network.start_section(line, name, content)?,
            _ => network.read_line(line, content)?,
        }
    }
    if network.section == Section::Vertices {
        return refuse(last_line(text), "no section such as `*Edges` follows the vertices; the file may be cut short");
    }
    network.end_section(last_line(text))?;
    Ok(network.into_listing())
}

impl<'a> Network<'a> {
    fn new(line: usize, header: &str, passed: Passed) -> Result<Self> {
        let mut header = words(header).skip(1);
        let counts = Counts::of_vertices(line, read_count(line, header.next(), "vertices")?)?;
        let first_mode = match header.next() {
            Some(word) => Some(counts.vertex(line, Some(word))?),
            None => None,
        };
        let section = Section::Vertices;
        Ok(Self { counts, first_mode, section, labels: BTreeMap::new(), edges: Vec::new(), has_weights: false, passed })
    }

    fn start_section(&mut self, line: usize, name: &str, content: &str) -> Result<()> {
        self.end_section(line)?;
        let has_two_numbers = words(content).skip(1).take_while(|word| is_digits(word)).count() > 1;
        if has_two_numbers && !name.eq_ignore_ascii_case("*vertices") {
            return refuse(line, format!("an edge follows {} here; give it a line of its own", excerpt(name)));
        }
        let one_alone =
            || refuse(line, format!("{} is no part of the first network; save one network alone", excerpt(name)));
        self.section = match name.to_lowercase().as_str() {
            "*partition" | "*vector" | "*permutation" | "*cluster" => {
                self.passed.add(line, DATA);
                Section::Data
            }
            "*vertices" if self.section == Section::Data => {
                self.passed.add(line, DATA);
                Section::Data
            }
            _ if self.section == Section::Data => return one_alone(),
            "*edges" | "*arcs" => Section::Edges,
            "*edgeslist" | "*arcslist" => Section::Lists,
            "*matrix" => Section::Matrix(0),
            _ => return one_alone(),
        };
        Ok(())
    }

    fn end_section(&self, line: usize) -> Result<()> {
        let [rows, columns] = self.matrix_size();
        match self.section {
            Section::Matrix(found) if found < rows * columns => {
                refuse(line, format!("the matrix is cut short: it has {found} entries, and is {rows} by {columns}"))
            }
            _ => Ok(()),
        }
    }

    /// A two-mode network's matrix has a row for each vertex of one mode, and a column for each of the other.
    fn matrix_size(&self) -> [u64; 2] {
        match self.first_mode {
            Some(rows) => [rows, self.counts.vertices - rows],
            None => [self.counts.vertices; 2],
        }
    }

    fn read_line(&mut self, line: usize, content: &'a str) -> Result<()> {
        let mut words = words(content);
        match self.section {
            Section::Vertices => self.read_vertex(line, content)?,
            Section::Data => self.passed.add(line, DATA),
            Section::Edges => {
                let source = self.read_end(line, words.next())?;
                let target = self.read_end(line, words.next())?;
                self.edges.push([source, target]);
                // The weight may be followed by how the edge is drawn.
                self.has_weights |= words.next().and_then(figure).is_some_and(|weight| weight != 1.0);
            }
            Section::Lists => {
                let vertex = self.read_end(line, words.next())?;
                for word in words {
                    let neighbour = self.read_end(line, Some(word))?;
                    self.edges.push([vertex, neighbour]);
                }
            }
            Section::Matrix(mut found) => {
                for word in words {
                    self.read_entry(line, word, found)?;
                    found += 1;
                }
                self.section = Section::Matrix(found);
            }
        }
        Ok(())
    }

    /// An edge's end. Pajek ignores a vertex's sign.
    fn read_end(&mut self, line: usize, word: Option<&str>) -> Result<u64> {
        let Some(unsigned) = word.and_then(|word| word.strip_prefix('-')).filter(|rest| is_digits(rest)) else {
            return self.counts.vertex(line, word);
        };
        self.passed.add(line, "if it had no minus sign before a vertex");
        self.counts.vertex(line, Some(unsigned))
    }

    /// A vertex's number and label, which may be followed by how it is drawn.
    fn read_vertex(&mut self, line: usize, content: &'a str) -> Result<()> {
        let content = content.trim();
        let (number, rest) = content.split_once([' ', '\t']).unwrap_or((content, ""));
        let vertex = self.counts.vertex(line, Some(number))?;
        let label = match rest.trim_start().strip_prefix('"') {
            Some(quoted) => match quoted.split_once('"') {
                Some((label, _)) => label,
                None => return refuse(line, "a quote is not closed"),
            },
            None => rest.split_whitespace().next().unwrap_or(number),
        };
        let label = entities::decode(label);
        if label.has_unknown_entity {
            self.passed.add(line, UNKNOWN_ENTITY);
        }
        if self.labels.insert(vertex, label.text).is_some() {
            return refuse(line, format!("vertex {vertex} is declared twice; a line `*Edges` may be missing"));
        }
        Ok(())
    }

    fn read_entry(&mut self, line: usize, word: &str, position: u64) -> Result<()> {
        let [rows, columns] = self.matrix_size();
        if position >= rows * columns {
            return refuse(line, format!("the matrix is {rows} by {columns}, and here is one more entry"));
        }
        let Some(value) = figure(word) else { return refuse(line, format!("{} is not a number", excerpt(word))) };
        if value != 0.0 {
            let first_column = 1 + self.first_mode.unwrap_or(0);
            self.edges.push([1 + position / columns, first_column + position % columns]);
            self.has_weights |= value != 1.0;
        }
        Ok(())
    }

    fn into_listing(self) -> Listing<'a> {
        let are_numbers = self.labels.iter().all(|(vertex, label)| vertex.to_string() == *label);
        let mut labels: Vec<Name<'a>> = self.labels.into_values().collect();
        let listing = if are_numbers {
            self.counts.listing(Format::Pajek, self.edges)
        } else if labels.len() as u64 == self.counts.vertices && can_be_names(&mut labels) {
            let edges = self.edges.iter().map(|edge| edge.map(|end| labels[end as usize - 1].clone())).collect();
            Listing::named(Format::Pajek, edges, labels).with_notes([LABELS_NOTE.to_owned()])
        } else {
            self.counts.listing(Format::Pajek, self.edges).with_notes([IDS_NOTE.to_owned()])
        };
        listing.with_weights(self.has_weights).with_notes(self.passed.notes())
    }
}
