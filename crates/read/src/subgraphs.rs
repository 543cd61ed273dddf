//! Reads subgraphs: the vertices that remain, in the graph's own names.

use std::collections::BTreeSet;

use pdbforge_core::vertex_cover::{Graph, Subgraph};

use crate::account::{Account, Entry, Ledger, Read, line_of};
use crate::faults::{Fault, SubgraphFault, quoted};
use crate::input::{Instance, ReadError};
use crate::rows::fields::{self, DELIMITERS};
use crate::rows::spreadsheets::{starts_with_error, without_exponents};
use crate::rows::words::{is_among, without_zero_fraction};

const COMMENT_MARKS: [&str; 3] = ["#", "%", "//"];
/// Words that speak of the vertices that are gone, and so are no mere label.
const REMOVALS: &str = "but except without not minus remove removed delete deleted exclude excluded";
/// In a graph no larger than this, a file may well hold nothing but subgraphs of one vertex.
const SMALL_GRAPH: usize = 8;

/// Reads a subgraph from each line: its vertices, `all`, `none`, or `all but` and the others. A
/// text with no such line stands for the whole graph.
pub fn read_subgraphs(text: &str, graph: &Graph) -> Vec<Result<Instance<Subgraph>, ReadError>> {
    account(text, graph).into_instances()
}

/// The same, with the lines that were passed over.
pub fn account(text: &str, graph: &Graph) -> Account<Subgraph> {
    let mut entries = Vec::new();
    for read in instances(text, graph) {
        let line = line_of(&read);
        entries.push(Entry::new(read, line));
    }
    Ledger::new(text).close(entries).without_goals()
}

fn instances(text: &str, graph: &Graph) -> Vec<Read<Subgraph>> {
    let lines: Vec<_> = (1..).zip(text.lines()).filter(|(_, line)| has_content(line, graph)).collect();
    if lines.is_empty() {
        return vec![Ok(Instance::new(1, Some("the whole graph".to_owned()), graph.whole()))];
    }
    let has_several_lines = lines.len() > 1;
    let may_be_column = has_several_lines && graph.vertices() > SMALL_GRAPH;
    let is_one_vertex = |line: &str| matches!(vertices(line, graph).as_deref(), Ok([_]));
    if may_be_column && lines.iter().all(|(_, line)| is_one_vertex(line)) {
        let cause = SubgraphFault::UnclearColumn;
        return lines.iter().map(|&(number, _)| Err(ReadError::new(number, cause.clone()))).collect();
    }
    // From here on, no line's result depends on what another line holds.
    let mut instances = Vec::new();
    for (number, line) in lines {
        let mut result = instance(number, line, graph).map_err(|cause| ReadError::new(number, cause));
        if let Ok(instance) = &mut result {
            if has_several_lines && instance.state.iter().count() == 2 {
                instance.add_note("read as a subgraph of two vertices, and not as an edge of one subgraph");
            } else if may_be_column && is_one_vertex(line) {
                instance.add_note("read as a subgraph of one vertex, and not as a part of one subgraph");
            }
        }
        instances.push(result);
    }
    instances
}

/// Whether a line is more than a comment, the fence of a Markdown code block, or a spreadsheet's `sep=;`.
fn has_content(line: &str, graph: &Graph) -> bool {
    let line = line.trim_start_matches(|c: char| c.is_whitespace() || ",;|\"".contains(c));
    if let Some(language) = line.strip_prefix("```") {
        let language = language.trim_end_matches([' ', '\t', ',', ';', '"']);
        let is_fence = language.chars().all(|c| c.is_ascii_alphabetic()) && find(graph, language).is_none();
        return !is_fence;
    }
    if COMMENT_MARKS.iter().any(|mark| line.starts_with(mark)) {
        let is_error = line.strip_prefix('#').is_some_and(starts_with_error);
        // A vertex may have a name such as `#tag`.
        let first_word = line.split(|c: char| c.is_whitespace() || ",;|\"".contains(c)).next().unwrap_or(line);
        return is_error || find(graph, first_word).is_some();
    }
    !line.is_empty() && !fields::declares_separator(line)
}

/// A name may hold any character, so a comment or a label is looked for only if the whole line is no subgraph.
fn instance(number: usize, line: &str, graph: &Graph) -> Result<Instance<Subgraph>, Fault> {
    if let Ok(whole_line) = subgraph(line, graph) {
        return Ok(Instance::new(number, None, whole_line));
    }
    let mut content = line;
    for mark in COMMENT_MARKS {
        for gap in [' ', '\t'] {
            if let Some((before, after)) = content.split_once(&format!("{gap}{mark}"))
                && !starts_with_error(after)
            {
                content = before;
            }
        }
    }
    let Some((label, list)) = content.split_once([':', '=']).or(content.split_once(". ")) else {
        return Ok(Instance::new(number, None, subgraph(content, graph)?));
    };
    let label = label.trim().trim_matches('"');
    if label.split([' ', '_']).any(|word| is_among(word, REMOVALS)) {
        return Err(SubgraphFault::Removal(quoted(label)).into());
    }
    if find(graph, label).is_some() && !content.contains(". ") {
        return Err(SubgraphFault::UnclearLabel(quoted(label)).into());
    }
    if label.contains([',', ';', '\t']) || label.split(' ').filter(|word| find(graph, word).is_some()).count() > 1 {
        return Ok(Instance::new(number, None, subgraph(content, graph)?));
    }
    Ok(Instance::new(number, Some(label.to_owned()), subgraph(list, graph)?))
}

fn subgraph(text: &str, graph: &Graph) -> Result<Subgraph, Fault> {
    let mut text = text.trim().trim_end_matches([',', ';', '|', '\t', ' ']);
    // A spreadsheet quotes a whole line that it has kept in one cell.
    if let Some(inner) = within(text, '"', '"').filter(|inner| !inner.contains('"') && find(graph, inner).is_none()) {
        text = inner;
    }
    if text.eq_ignore_ascii_case("all") {
        return Ok(graph.whole());
    }
    if text.eq_ignore_ascii_case("none") || text == "set()" {
        return Ok(Subgraph::default());
    }
    if let Some(list) = after_word(text, "all").and_then(|rest| after_word(rest, "but").or(after_word(rest, "except")))
    {
        let gone = listed(list, graph)?;
        return Ok(graph.whole().iter().filter(|&vertex| !gone.contains(vertex)).collect());
    }
    listed(text, graph)
}

/// The rest of a text that starts with a word and a separator.
fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    let trimmed = rest.trim_start_matches([' ', '\t', ',', ';', ':']);
    if start.eq_ignore_ascii_case(word) && trimmed.len() < rest.len() { Some(trimmed) } else { None }
}

fn within(text: &str, open: char, close: char) -> Option<&str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

/// The vertices of a list, which may be in brackets.
fn listed(list: &str, graph: &Graph) -> Result<Subgraph, Fault> {
    // NetworkX shows a graph's vertices as `NodeView((1, 2))`.
    let shown = list.strip_prefix("NodeView").and_then(|rest| within(rest, '(', ')'));
    let list = shown.unwrap_or(list);
    let mut found = vertices(list, graph);
    for (open, close) in [('[', ']'), ('{', '}'), ('(', ')')] {
        if let Some(inner) = within(list, open, close).filter(|_| found.is_err()) {
            found = vertices(inner, graph);
        }
    }
    let mut seen = BTreeSet::new();
    for vertex in found? {
        if !seen.insert(vertex) {
            return Err(SubgraphFault::Twice(graph.name(vertex).to_string()).into());
        }
    }
    Ok(seen.into_iter().collect())
}

/// The vertices that a list names, by the first delimiter that leaves nothing else.
fn vertices(list: &str, graph: &Graph) -> Result<Vec<u32>, Fault> {
    if let Some(only) = find(graph, list.trim()) {
        return Ok(vec![only]);
    }
    // The error is that of the split with the most vertices, and then with the shortest unknown name.
    let mut nearest = (0, list.to_owned());
    for names in splits(list) {
        let mut known = Vec::new();
        let mut unknown = None;
        for name in names.into_iter().filter(|name| !name.is_empty()) {
            match vertex(&name, graph) {
                Some(vertex) => known.push(vertex),
                None => unknown = unknown.or(Some(name)),
            }
        }
        let Some(unknown) = unknown else {
            return Ok(known);
        };
        if known.len() > nearest.0 || (known.len() == nearest.0 && unknown.len() < nearest.1.len()) {
            nearest = (known.len(), unknown);
        }
    }
    Err(SubgraphFault::Unknown(quoted(&nearest.1)).into())
}

/// A list's names by each delimiter that it has, and then by all of them together.
fn splits(list: &str) -> Vec<Vec<String>> {
    let mut splits = Vec::new();
    for delimiter in DELIMITERS {
        if delimiter == b' ' || list.as_bytes().contains(&delimiter) {
            splits.push(fields::split(list, delimiter));
        }
    }
    splits.push(list.split(|c: char| c.is_whitespace() || ",;|".contains(c)).map(str::to_owned).collect());
    splits
}

fn vertex(name: &str, graph: &Graph) -> Option<u32> {
    let unquoted = within(name, '"', '"').or(within(name, '\'', '\'')).unwrap_or(name);
    find(graph, name).or(find(graph, unquoted)).or(find(graph, without_zero_fraction(&without_exponents(unquoted))))
}

/// Unicode's tables would be a tenth of the npm package, and JavaScript has its own.
#[cfg(not(feature = "unicode"))]
fn find(graph: &Graph, name: &str) -> Option<u32> {
    graph.find(name)
}

/// The vertex of this name, however Unicode spells it.
#[cfg(feature = "unicode")]
fn find(graph: &Graph, name: &str) -> Option<u32> {
    use unicode_normalization::UnicodeNormalization;
    graph.find(name).or_else(|| graph.find(&name.nfc().collect::<String>()))
}
