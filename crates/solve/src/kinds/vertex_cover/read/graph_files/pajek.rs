//! Pajek: `*Vertices N` and perhaps their labels, and then sections of edges, of neighbours or of a matrix.

use std::collections::BTreeMap;

use super::counts::{Counts, read_count};
use super::declared::{IDS_NOTE, LABELS_NOTE, can_be_names};
use super::lines::{Result, excerpt, figure, first_line, last_line, records, refuse, starts_with_word, words};
use super::listing::{Listing, Name};
use crate::kinds::vertex_cover::Format;

pub fn is_announced(text: &str) -> bool {
    records(text).take(4).any(|(_, line)| starts_with_word(line, "*vertices"))
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Vertices,
    Edges,
    Lists,
    /// With the count of its entries so far.
    Matrix(u64),
}

struct Network<'a> {
    counts: Counts,
    /// In a two-mode network, how many vertices are of the first mode.
    first_mode: Option<u64>,
    section: Section,
    labels: BTreeMap<u64, Name<'a>>,
    edges: Vec<[u64; 2]>,
    has_weights: bool,
}

pub fn read(text: &str) -> Result<Listing<'_>> {
    let mut lines = records(text).skip_while(|(_, line)| starts_with_word(line, "*network"));
    let (line, header) = lines.next().unwrap_or((first_line(text), ""));
    if !starts_with_word(header, "*vertices") {
        return refuse(line, "a Pajek file starts with a line such as `*Vertices 5`");
    }
    let mut network = Network::new(line, header)?;
    for (line, content) in lines {
        match words(content).next() {
            Some(name) if name.starts_with('*') => network.start_section(line, name)?,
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
    fn new(line: usize, header: &str) -> Result<Self> {
        let mut header = words(header).skip(1);
        let counts = Counts::of_vertices(line, read_count(line, header.next(), "vertices")?)?;
        let first_mode = match header.next() {
            Some(word) => Some(counts.vertex(line, Some(word))?),
            None => None,
        };
        let section = Section::Vertices;
        Ok(Self { counts, first_mode, section, labels: BTreeMap::new(), edges: Vec::new(), has_weights: false })
    }

    fn start_section(&mut self, line: usize, name: &str) -> Result<()> {
        self.end_section(line)?;
        self.section = match name.to_lowercase().as_str() {
            "*edges" | "*arcs" => Section::Edges,
            "*edgeslist" | "*arcslist" => Section::Lists,
            "*matrix" => Section::Matrix(0),
            _ => return refuse(line, format!("{} is no section of edges; save one network alone", excerpt(name))),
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
            Section::Edges => {
                self.edges.push(self.counts.edge(line, &mut words)?);
                // The weight may be followed by how the edge is drawn.
                self.has_weights |= words.next().and_then(figure).is_some_and(|weight| weight != 1.0);
            }
            Section::Lists => {
                let vertex = self.counts.vertex(line, words.next())?;
                for neighbour in words {
                    self.edges.push([vertex, self.counts.vertex(line, Some(neighbour))?]);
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
        if self.labels.insert(vertex, label.into()).is_some() {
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
        listing.with_weights(self.has_weights)
    }
}
