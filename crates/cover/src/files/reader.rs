//! The way from a file's bytes to a graph.

use std::borrow::Cow;
use std::path::Path;

use pdbforge_core::vertex_cover::Graph;

use super::lines::{Result, first_line, records, refuse};
use super::listing::{Content, Listing, Name, Vertices};
use super::{
    adjacency, counted, detect, dimacs, edges, gexf, gml, graph6, graphml, guess, konect, matrix_market, metis, pajek,
    sif, spelling, tgf, unpack,
};
use crate::limit::MOST_VERTICES;
use crate::{Format, GraphFile};
use pdbforge_read::{ReadError, decode_text, error_in_words};

/// How to read a graph.
#[derive(Clone, Debug, Default)]
pub struct GraphReader {
    format: Option<Format>,
    extension: String,
    complement: bool,
    ignore_loops: bool,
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
        let extension = name.rsplit('.').find(|part| !unpack::EXTENSIONS.contains(part));
        Self { extension: extension.unwrap_or_default().to_owned(), ..self }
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

    /// Reads a file of up to 4 GiB, which may be packed with gzip, xz, bzip2 or zstd.
    pub fn read(&self, bytes: &[u8]) -> std::result::Result<GraphFile, ReadError> {
        let bytes = unpack::unpacked(bytes)?;
        let text = without_fence(decode_text(&bytes)?);
        // UTF-16 and UTF-32 have zero bytes.
        let is_code_page = str::from_utf8(&bytes).is_err() && !bytes.contains(&0);
        drop(bytes);
        let Listing { format, content, unnamed_vertices, has_weights, mut notes } = self.list(&text)?;
        if self.complement && unnamed_vertices > 0 {
            let cause = "a node has no `id`, and in the complement it has edges and so needs one";
            return refuse(1, format!("{cause}; {}", notes.join("; ")));
        }
        if has_weights {
            notes.push("its weights are ignored: a minimum cover is one with the fewest vertices".to_owned());
        }
        let (graph, vertices) = match content {
            Content::Numbered(edges, vertices) => {
                drop(text);
                self.build(edges, vertices, &mut notes)?
            }
            Content::Named(edges, vertices) => {
                if is_code_page {
                    notes.push("it is not all UTF-8, so names with accents may be spelt wrongly".to_owned());
                }
                let (graph, vertices) = self.build(edges, vertices, &mut notes)?;
                notes.extend(spelling::notes(&graph, &text));
                (graph, vertices)
            }
        };
        Ok(GraphFile { graph, vertices: vertices + unnamed_vertices, notes, format: Some(format), has_weights })
    }

    /// The format is the one given, or else the one that the content shows, or else the extension's.
    fn list<'a>(&self, text: &'a str) -> Result<Listing<'a>> {
        let announced = detect::announced(text);
        if let Some(given) = self.format {
            let mut listing = list_as(given, text)?;
            let reads_anything = matches!(given, Format::Edges | Format::Headed | Format::Adjacency | Format::Sif);
            if reads_anything && let Some(announced) = announced {
                listing.notes.push(format!("it looks like {announced}, and is read as {given} only as asked"));
            }
            return Ok(listing);
        }
        if let Some(format) = announced {
            return list_as(format, text);
        }
        if records(text).next().is_none() {
            return refuse(1, "the file holds no graph");
        }
        if let Some(kind) = detect::unsupported(text) {
            return refuse(first_line(text), format!("this is {kind}, which is not read; save the graph as GraphML"));
        }
        match detect::by_extension(&self.extension) {
            Some(format) => list_as(format, text).map_err(|error| {
                error_in_words(error.line, format!("{} (read as {format}; --format chooses another)", error.cause))
            }),
            None => guess::read(text),
        }
    }

    /// Makes a graph of the edges that count, and counts all the vertices.
    fn build<V: Vertex>(
        &self,
        mut edges: Vec<[V; 2]>,
        vertices: Vertices<V>,
        notes: &mut Vec<String>,
    ) -> Result<(Graph, u64)> {
        let loops = edges.iter().filter(|[a, b]| a == b).count();
        let drops_edges = self.complement || self.ignore_loops && loops > 0;
        let mut names = Vec::new();
        let count = match vertices {
            Vertices::Counted { first, count } => {
                names.extend((first..first + count.min(MOST_VERTICES as u64)).map(V::from_number));
                count
            }
            // The graph itself will have every vertex.
            Vertices::Listed(others) if others.is_empty() && !drops_edges => 0,
            Vertices::Listed(others) => {
                names = others;
                names.extend_from_slice(edges.as_flattened());
                names.sort_unstable();
                names.dedup();
                names.len() as u64
            }
        };
        if self.complement {
            if count > MOST_VERTICES as u64 {
                return refuse(1, format!("the graph has {count} vertices, and a complement may have {MOST_VERTICES}"));
            }
            edges = complement(&names, &edges);
        } else if self.ignore_loops {
            edges.retain(|[a, b]| a != b);
        } else if loops > 0 {
            notes
                .push(format!("self-loops put their vertices in every cover, unless they are ignored; it has {loops}"));
        }
        let graph = V::graph(&edges).map_err(|error| error_in_words(1, error.to_string()))?;
        let count = count.max(graph.vertices() as u64);
        Ok((graph, count))
    }
}

fn list_as(format: Format, text: &str) -> Result<Listing<'_>> {
    match format {
        Format::Dimacs | Format::Pace => dimacs::read(text),
        Format::Metis => metis::read(text),
        Format::MatrixMarket => matrix_market::read(text),
        Format::Edges | Format::Headed => edges::read(text, Some(format)),
        Format::Counted => counted::read(text),
        Format::Adjacency => adjacency::read(text),
        Format::MultilineAdjacency => adjacency::read_multiline(text),
        Format::Gml => gml::read(text),
        Format::GraphMl => graphml::read(text),
        Format::Gexf => gexf::read(text),
        Format::Pajek => pajek::read(text),
        Format::Sif => sif::read(text),
        Format::Tgf => tgf::read(text),
        Format::Graph6 | Format::Sparse6 => graph6::read(text),
        Format::Konect => konect::read(text),
    }
}

/// Takes away the fence of a Markdown code block that is the whole text. Its lines keep their numbers.
fn without_fence(mut text: String) -> String {
    let start = text.len() - text.trim_start().len();
    if let Some(inside) = text.trim().strip_prefix("```")
        && let Some(inside) = inside.strip_suffix("```")
        && let Some((language, _)) = inside.split_once('\n')
        && !language.trim().contains(' ')
    {
        let opening = start..start + "```".len() + language.len();
        text.truncate(opening.start + "```".len() + inside.len());
        text.replace_range(opening, "");
    }
    text
}

/// What a file calls its vertices by: numbers, or names.
trait Vertex: Clone + Ord {
    fn from_number(number: u64) -> Self;

    fn graph(edges: &[[Self; 2]]) -> pdbforge_core::Result<Graph>;
}

impl Vertex for u64 {
    fn from_number(number: u64) -> Self {
        number
    }

    fn graph(edges: &[[Self; 2]]) -> pdbforge_core::Result<Graph> {
        Graph::numbered(edges)
    }
}

impl Vertex for Name<'_> {
    fn from_number(number: u64) -> Self {
        Cow::Owned(number.to_string())
    }

    fn graph(edges: &[[Self; 2]]) -> pdbforge_core::Result<Graph> {
        let edges: Vec<[&str; 2]> = edges.iter().map(|[a, b]| [a.as_ref(), b.as_ref()]).collect();
        Graph::named(&edges)
    }
}

/// The other pairs of the ascending `names`.
fn complement<V: Vertex>(names: &[V], edges: &[[V; 2]]) -> Vec<[V; 2]> {
    let count = names.len();
    let mut joined = vec![false; count * count];
    for edge in edges {
        let [a, b] = edge.each_ref().map(|end| names.partition_point(|name| name < end));
        joined[a.min(b) * count + a.max(b)] = true;
    }
    let mut others = Vec::new();
    for low in 0..count {
        for high in low + 1..count {
            if !joined[low * count + high] {
                others.push([names[low].clone(), names[high].clone()]);
            }
        }
    }
    others
}
