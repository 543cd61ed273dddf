//! Reads graphs from the files that people have. `docs/commands.md` lists the formats.

mod declared;
mod edges;
mod fields;
mod subgraphs;

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;

use pdbforge_loader::vertex_cover::Graph;

use super::dense::MOST_VERTICES;
use crate::input::{ReadError, decode_text};
pub use subgraphs::read_subgraphs;

const MAX_BYTES: u64 = 4 << 30;

/// A way to write a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `p edge N M` or `p col N M`, and then lines `e U V`.
    Dimacs,
    /// `p td N M`, and then lines `U V`.
    Pace,
    /// `N M`, and then a line of neighbours for each vertex.
    Metis,
    /// A sparse or dense Matrix Market matrix.
    MatrixMarket,
    /// An edge on each line.
    Edges,
    /// A header, and then an edge on each line.
    Headed,
    /// `N M`, and then an edge on each line.
    Counted,
}

impl Format {
    /// Each format, by its name on the command line.
    pub const NAMED: &[(&str, Self)] = &[
        ("dimacs", Self::Dimacs),
        ("pace", Self::Pace),
        ("metis", Self::Metis),
        ("matrix-market", Self::MatrixMarket),
        ("edges", Self::Edges),
        ("headed", Self::Headed),
        ("counted", Self::Counted),
    ];
}

impl FromStr for Format {
    type Err = String;

    fn from_str(word: &str) -> Result<Self, String> {
        let named = Self::NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
        let names = || Self::NAMED.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
        named.map(|&(_, format)| format).ok_or_else(|| format!("the formats are {}", names()))
    }
}

/// A graph, and what else its file said.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GraphFile {
    /// The graph, without the vertices that have no edge.
    pub graph: Graph,
    /// The count of vertices, with those.
    pub vertices: u64,
    /// What was odd about the file, and how it was taken.
    pub notes: Vec<String>,
}

/// How to read a graph. See the [module](super::super) for an example.
#[derive(Clone, Debug, Default)]
pub struct GraphReader {
    format: Option<Format>,
    extension: String,
    complement: bool,
    ignore_loops: bool,
}

/// A file's edges as it lists them.
struct Listing<Name> {
    edges: Vec<[Name; 2]>,
    vertices: Vertices<Name>,
    notes: Vec<String>,
}

enum Vertices<Name> {
    /// So many, from this first one.
    Declared { first: u64, count: u64 },
    /// Those of the edges, and these.
    Listed(Vec<Name>),
}

enum Parsed<'a> {
    Numbered(Listing<u64>),
    Named(Listing<Cow<'a, str>>),
}

impl GraphReader {
    /// Tells the format from the content, and refuses to guess.
    pub fn new() -> Self {
        Self::default()
    }

    /// Settles the format.
    #[must_use]
    pub fn format(self, format: Option<Format>) -> Self {
        Self { format, ..self }
    }

    /// Lets a file's name speak where its content does not.
    #[must_use]
    pub fn file_name(self, path: &Path) -> Self {
        let name = path.to_string_lossy().to_lowercase();
        Self { extension: name.trim_end_matches(".gz").rsplit('.').next().unwrap_or_default().to_owned(), ..self }
    }

    /// Joins exactly the pairs of vertices that the file does not, for up to 8,192 vertices.
    #[must_use]
    pub fn complement(self, complement: bool) -> Self {
        Self { complement, ..self }
    }

    /// Drops self-loops, which otherwise put their vertices in every cover.
    #[must_use]
    pub fn ignore_loops(self, ignore_loops: bool) -> Self {
        Self { ignore_loops, ..self }
    }

    /// Reads a file of up to 4 GiB, which may be gzipped.
    pub fn read(&self, bytes: &[u8]) -> Result<GraphFile, ReadError> {
        let text = decode_text(&unzipped(bytes)?)?;
        match self.parse(&text)? {
            Parsed::Numbered(listing) => {
                drop(text);
                self.settle(listing, |number| number, Graph::numbered)
            }
            Parsed::Named(listing) => self.settle(
                listing,
                |number| number.to_string().into(),
                |edges| Graph::named(&Vec::from_iter(edges.iter().map(|[a, b]| [&**a, &**b]))),
            ),
        }
    }

    fn parse<'a>(&self, text: &'a str) -> Result<Parsed<'a>, ReadError> {
        match self.format.or_else(|| declared::announced(text)) {
            Some(Format::Dimacs | Format::Pace) => declared::dimacs(text).map(Parsed::Numbered),
            Some(Format::MatrixMarket) => declared::matrix_market(text).map(Parsed::Numbered),
            Some(Format::Metis) => declared::metis(text).map(Parsed::Numbered),
            Some(Format::Counted) => declared::counted(text).map(Parsed::Numbered),
            Some(Format::Edges | Format::Headed) => edges::read(text, self.format),
            None => self.guess(text),
        }
    }

    /// Reads a file that does not announce its format.
    fn guess<'a>(&self, text: &'a str) -> Result<Parsed<'a>, ReadError> {
        let named = match self.extension.as_str() {
            "graph" | "metis" => Some(("METIS", declared::metis(text))),
            "mtx" => Some(("Matrix Market", declared::matrix_market(text))),
            "col" | "clq" | "dimacs" | "gr" => Some(("DIMACS", declared::dimacs(text))),
            _ => None,
        };
        if let Some((name, listing)) = named {
            let hint = |error: ReadError| {
                ReadError::new(error.line, format!("{} (read as {name}; --format chooses another)", error.cause))
            };
            return listing.map(Parsed::Numbered).map_err(hint);
        }
        let both = |other: &str, flag: &str| {
            let cause = format!("this is an edge, or it is {other}; settle it with --format edges or --format {flag}");
            Err(ReadError::new(declared::first_line(text), cause))
        };
        match (edges::read(text, None), declared::metis(text)) {
            (Ok(_), Ok(_)) => both("the header of a METIS file", "metis"),
            (Ok(_), _) if declared::is_counted(text) => both("the counts of vertices and edges", "counted"),
            (Err(_), Ok(metis)) => Ok(Parsed::Numbered(metis)),
            (edges, _) => edges,
        }
    }

    /// Makes a graph of the edges that count.
    fn settle<Name: Clone + Ord>(
        &self,
        Listing { mut edges, vertices, mut notes }: Listing<Name>,
        numbered: impl Fn(u64) -> Name,
        graph: impl Fn(&[[Name; 2]]) -> pdbforge_loader::Result<Graph>,
    ) -> Result<GraphFile, ReadError> {
        let loops = edges.iter().filter(|[a, b]| a == b).count();
        let drops = self.complement || self.ignore_loops && loops > 0;
        let (count, names) = match vertices {
            Vertices::Declared { first, count } => {
                (count, (first..first + count.min(MOST_VERTICES as u64)).map(numbered).collect())
            }
            Vertices::Listed(alone) if alone.is_empty() && !drops => (0, alone),
            Vertices::Listed(mut names) => {
                names.extend_from_slice(edges.as_flattened());
                names.sort_unstable();
                names.dedup();
                (names.len() as u64, names)
            }
        };
        if self.complement {
            if count > MOST_VERTICES as u64 {
                let cause = format!("the graph has {count} vertices, and a complement may have {MOST_VERTICES}");
                return Err(ReadError::new(1, cause));
            }
            edges = complement(&names, &edges);
        } else if self.ignore_loops {
            edges.retain(|[a, b]| a != b);
        } else if loops > 0 {
            notes
                .push(format!("self-loops put their vertices in every cover, unless they are ignored; it has {loops}"));
        }
        let graph = graph(&edges).map_err(|error| ReadError::new(1, error.to_string()))?;
        Ok(GraphFile { vertices: count.max(graph.vertices() as u64), graph, notes })
    }
}

/// The other pairs of the ascending `names`.
fn complement<Name: Clone + Ord>(names: &[Name], edges: &[[Name; 2]]) -> Vec<[Name; 2]> {
    let (count, mut joined) = (names.len(), vec![false; names.len() * names.len()]);
    for edge in edges {
        let [a, b] = edge.each_ref().map(|end| names.partition_point(|name| name < end));
        joined[a.min(b) * count + a.max(b)] = true;
    }
    let pairs = (0..count).flat_map(|low| (low + 1..count).map(move |high| (low, high)));
    pairs
        .filter(|(low, high)| !joined[low * count + high])
        .map(|(low, high)| [names[low].clone(), names[high].clone()])
        .collect()
}

fn unzipped(bytes: &[u8]) -> Result<Cow<'_, [u8]>, ReadError> {
    let mut content = Cow::Borrowed(bytes);
    if bytes.starts_with(&[0x1f, 0x8b]) {
        let mut plain = Vec::new();
        if let Err(cause) = flate2::read::MultiGzDecoder::new(bytes).take(MAX_BYTES + 1).read_to_end(&mut plain) {
            let line = 1 + plain.iter().filter(|&&byte| byte == b'\n').count();
            return Err(ReadError::new(line, format!("the gzipped file is cut short or damaged: {cause}")));
        }
        content = plain.into();
    }
    match content.len() as u64 {
        ..=MAX_BYTES => Ok(content),
        _ => Err(ReadError::new(1, "a graph's file may be at most 4 GiB long")),
    }
}

/// The words of a line of numbers, whatever sets them apart.
fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    let is_gap = |byte: &u8| matches!(byte, b' ' | b'\t' | b',' | b';' | b'|' | b'"' | b'\x0c');
    let mut rest = line;
    std::iter::from_fn(move || {
        rest = &rest[rest.bytes().position(|byte| !is_gap(&byte))?..];
        let word;
        (word, rest) = rest.split_at(rest.bytes().position(|byte| is_gap(&byte)).unwrap_or(rest.len()));
        Some(word)
    })
}

/// A whole number, which a spreadsheet may have given a fraction of zero.
fn number(word: &str) -> Option<u64> {
    word.parse()
        .ok()
        .or_else(|| word.split_once('.').filter(|(_, zeros)| zeros.bytes().all(|digit| digit == b'0'))?.0.parse().ok())
}

fn is_comment(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t', '"']);
    line.starts_with(['#', '%']) || line.starts_with("//")
}

/// The lines that are neither empty nor comments, and their numbers.
fn records(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..).zip(text.lines()).filter(|(_, line)| words(line).next().is_some() && !is_comment(line))
}
