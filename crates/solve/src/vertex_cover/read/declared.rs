//! The formats whose header says how many vertices and edges there are.

use super::{Format, Listing, Vertices, is_comment, number, records, words};
use crate::input::ReadError;

type Result<T> = std::result::Result<T, ReadError>;

const MOST_VERTICES: u64 = 500_000_000;

fn starts_with(line: &str, key: &str) -> bool {
    words(line).next().is_some_and(|word| word.eq_ignore_ascii_case(key))
}

fn is_problem_line(line: &str) -> bool {
    let rest = || words(line).skip(1).map(|word| word.bytes().all(|byte| byte.is_ascii_digit()));
    starts_with(line, "p") && rest().take(3).eq([false, true, true])
}

fn banner(text: &str) -> Option<String> {
    let mut lines = text.lines().filter(|line| words(line).next().is_some()).take(3).map(str::to_lowercase);
    lines.find(|line| is_comment(line) && line.trim_start_matches([' ', '"', '%']).starts_with("matrixmarket"))
}

/// The format that a file names at its start.
pub fn announced(text: &str) -> Option<Format> {
    let mut first = records(text).filter(|(_, line)| !starts_with(line, "c")).take(4);
    let is_edge = |line| starts_with(line, "e") && words(line).skip(1).map(|word| number(word).is_some()).eq([true; 2]);
    match banner(text) {
        Some(_) => Some(Format::MatrixMarket),
        None => (first.clone().any(|(_, line)| is_problem_line(line))
            || first.clone().count() > 0 && first.all(|(_, line)| is_edge(line)))
        .then_some(Format::Dimacs),
    }
}

pub fn first_line(text: &str) -> usize {
    records(text).next().map_or(1, |(line, _)| line)
}

/// The lines from the first that starts with a number, so without a title.
fn after_title(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    records(text)
        .skip_while(|(_, line)| !words(line).next().is_some_and(|word| word.starts_with(|c: char| c.is_ascii_digit())))
}

/// What a header claims.
#[derive(Clone, Copy)]
struct Claim {
    line: usize,
    first: u64,
    vertices: u64,
    edges: u64,
}

impl Claim {
    fn new<'a>(line: usize, mut counts: impl Iterator<Item = &'a str>) -> Result<Self> {
        let mut count = |what: &str| {
            let word = counts.next().unwrap_or_default();
            let is_huge = !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
            let bad = || {
                ReadError::new(
                    line,
                    format!("the header needs the count of {what}, and has {:?}", format!("{word:.30}")),
                )
            };
            number(word).or(is_huge.then_some(u64::MAX)).ok_or_else(bad)
        };
        match count("vertices")? {
            vertices @ ..=MOST_VERTICES => Ok(Self { line, first: 1, vertices, edges: count("edges")? }),
            vertices => Err(ReadError::new(
                line,
                format!("the header claims {vertices} vertices, and the limit is {MOST_VERTICES}"),
            )),
        }
    }

    fn vertex(&self, line: usize, word: Option<&str>) -> Result<u64> {
        let (first, range) = (self.first, self.first..self.first + self.vertices);
        let cause = match word.map(|word| (word, number(word))) {
            Some((_, Some(vertex))) if range.contains(&vertex) => return Ok(vertex),
            Some((word, _)) if word.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit()) => format!(
                "vertex {word:.30} is out of range: line {} says that there are {}, numbered from {first}",
                self.line, self.vertices
            ),
            Some((word, _)) => format!("{:?} is not a vertex's number", format!("{word:.30}")),
            None => "an edge needs two vertices; the file may be cut short".to_owned(),
        };
        Err(ReadError::new(line, cause))
    }

    fn edge<'a>(&self, line: usize, mut ends: impl Iterator<Item = &'a str>) -> Result<[u64; 2]> {
        Ok([self.vertex(line, ends.next())?, self.vertex(line, ends.next())?])
    }

    fn cut_short(&self, text: &str, found: usize, wanted: u64, what: &str) -> ReadError {
        let cause =
            format!("the file is cut short: it ends after {found} {what}, and line {} promises {wanted}", self.line);
        ReadError::new(text.lines().count(), cause)
    }

    fn listing(&self, edges: Vec<[u64; 2]>, note: Option<String>) -> Listing<u64> {
        Listing {
            edges,
            vertices: Vertices::Declared { first: self.first, count: self.vertices },
            notes: Vec::from_iter(note),
        }
    }

    /// Checks the count of edges, which may be that of lines or of distinct edges.
    fn finish(&self, text: &str, edges: Vec<[u64; 2]>, may_count_arcs: bool) -> Result<Listing<u64>> {
        let (found, claimed) = (edges.len() as u64, self.edges);
        let is_half =
            may_count_arcs && claimed > 16 && 2 * found == claimed && text.ends_with('\n') && self.is_whole(&edges);
        if found < claimed && !is_half {
            return Err(self.cut_short(text, edges.len(), claimed, "edges"));
        }
        let note = (found != claimed && found != 2 * claimed)
            .then(|| format!("its header says {claimed} edges, and it lists {found}"));
        Ok(self.listing(edges, note))
    }

    /// Some files count each edge in both directions and list it in one. Half of a file that lists
    /// both has repeats; half of a sorted one stops before the last vertices.
    fn is_whole(&self, edges: &[[u64; 2]]) -> bool {
        let is_last = |edge: &[u64; 2]| edge[0] == self.vertices && edge[1] < edge[0];
        edges.iter().all(|[high, low]| high > low) && edges.is_sorted() && edges.last().is_some_and(is_last)
    }
}

/// DIMACS and PACE, which differ in the letter before an edge.
pub fn dimacs(text: &str) -> Result<Listing<u64>> {
    let is_remark =
        |line: &str| words(line).next().is_some_and(|word| word.starts_with(['c', 'C', 'n', 'N', 'v', 'V', 'd', 'x']));
    let mut lines = records(text).skip_while(|(_, line)| !starts_with(line, "p") && !starts_with(line, "e"));
    let (line, header) = lines.next().unwrap_or((first_line(text), ""));
    if !starts_with(header, "p") {
        return Err(ReadError::new(line, "a line such as `p edge 5 4` must come before the edges"));
    }
    let claim = Claim::new(line, words(header).skip(2))?;
    let edges = lines.filter(|(_, line)| !is_remark(line)).map(|(line, text)| {
        let lettered = starts_with(text, "e") || starts_with(text, "a");
        claim.edge(line, words(text).skip(lettered.into()))
    });
    claim.finish(text, edges.collect::<Result<_>>()?, true)
}

/// Whether the first line may hold counts: the others bear them out, or are many and stay far below the second.
pub fn is_counted(text: &str) -> bool {
    let mut lines = records(text);
    let Some(claim) = lines.next().and_then(|(line, text)| Claim::new(line, words(text)).ok()) else { return false };
    let within =
        |(_, text)| words(text).take(2).all(|word| number(word).is_some_and(|vertex| vertex <= claim.vertices));
    let count = || lines.clone().count() as u64;
    lines.clone().all(within) && (count() == claim.edges || claim.edges > claim.vertices + 1 && count() >= 8)
}

pub fn counted(text: &str) -> Result<Listing<u64>> {
    let mut lines = after_title(text);
    let (line, header) = lines.next().unwrap_or((1, ""));
    let has_zero = lines.clone().any(|(_, text)| words(text).take(2).any(|word| number(word) == Some(0)));
    let claim = Claim { first: (!has_zero).into(), ..Claim::new(line, words(header))? };
    claim.finish(text, lines.map(|(line, text)| claim.edge(line, words(text))).collect::<Result<_>>()?, false)
}

pub fn matrix_market(text: &str) -> Result<Listing<u64>> {
    let (banner, mut lines) = (banner(text).unwrap_or_default(), after_title(text));
    let (line, header) = lines.next().unwrap_or((1, ""));
    let size = Claim::new(line, words(header))?;
    if size.vertices != size.edges {
        return Err(ReadError::new(
            line,
            format!("a graph's matrix is square, and this one is {} by {}", size.vertices, size.edges),
        ));
    }
    let is_zero = |word: &str| word.parse() == Ok(0.0);
    if banner.contains("array") {
        // Column by column; of a symmetric matrix, the lower triangle.
        let (order, skipped) = (size.vertices, u64::from(banner.contains("skew")));
        let top = |column: u64| if banner.contains("general") { 1 } else { column + skipped };
        let mut places = (1..=order).flat_map(|column| (top(column)..=order).map(move |row| [row, column]));
        let entries: Vec<_> =
            lines.zip(&mut places).map(|((_, value), place)| (words(value).all(is_zero), place)).collect();
        if places.next().is_some() {
            return Err(size.cut_short(
                text,
                entries.len(),
                (1..=order).map(|column| order + 1 - top(column)).sum(),
                "entries",
            ));
        }
        return Ok(size.listing(entries.into_iter().filter(|(zero, _)| !zero).map(|(_, edge)| edge).collect(), None));
    }
    let (claim, mut edges, mut found) = (Claim::new(line, words(header).skip(1))?, Vec::new(), 0);
    for (line, text) in lines {
        let (edge, mut values) = (claim.edge(line, words(text))?, words(text).skip(2).peekable());
        edges.extend((values.peek().is_none() || !values.all(is_zero)).then_some(edge));
        found += 1;
    }
    if (found as u64) < claim.edges {
        return Err(claim.cut_short(text, found, claim.edges, "entries"));
    }
    Ok(claim.listing(edges, None))
}

pub fn metis(text: &str) -> Result<Listing<u64>> {
    let (line, header) = after_title(text).next().unwrap_or((1, ""));
    let claim = Claim::new(line, words(header))?;
    // The flags say what else a line holds: a size, so many weights, and a weight after each neighbour.
    let (flags, weights) = match words(header).skip(2).map(number).collect::<Vec<_>>()[..] {
        [] => (0, 1),
        [Some(flags @ (0 | 1 | 10 | 11 | 100 | 101 | 110 | 111))] => (flags, 1),
        [Some(flags @ (10 | 11 | 110 | 111)), Some(weights @ ..1000)] => (flags, weights),
        _ => {
            return Err(ReadError::new(
                line,
                "a METIS header holds the counts of vertices and edges, and then flags such as 011",
            ));
        }
    };
    let (leading, stride) = ((flags / 100 + flags / 10 % 10 * weights) as usize, 1 + flags as usize % 10);
    // An empty line is a vertex without edges, unless the others are enough.
    let lines = (1..).zip(text.lines()).skip(line).filter(|(_, line)| !is_comment(line));
    let has_words = |(_, text): &(usize, &str)| words(text).next().is_some();
    let is_spaced = lines.clone().filter(has_words).count() as u64 == claim.vertices;

    let (mut arcs, mut vertex) = (Vec::new(), 0);
    for (line, text) in lines.filter(|line| !is_spaced || has_words(line)) {
        vertex += 1;
        for word in words(text).skip(leading).step_by(stride) {
            if vertex > claim.vertices {
                return Err(ReadError::new(
                    line,
                    format!("line {} promises {} vertices, and here is one more", claim.line, claim.vertices),
                ));
            }
            arcs.push([vertex, claim.vertex(line, Some(word))?]);
        }
    }
    let one_way = arcs.iter().map(|[a, b]| i128::from(*a) - i128::from(*b)).sum::<i128>() != 0;
    if (arcs.len() as u64) < claim.edges.saturating_mul(2)
        && (one_way || vertex < claim.vertices || arcs.len() as u64 != claim.edges)
    {
        return Err(claim.cut_short(text, arcs.len() / 2, claim.edges, "edges"));
    }
    if one_way {
        return Err(ReadError::new(line, "a METIS file lists each edge at both of its ends, and this one does not"));
    }
    Ok(claim.listing(arcs, None))
}
