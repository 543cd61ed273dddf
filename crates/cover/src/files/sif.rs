//! Cytoscape's SIF: a vertex, a kind of edge, and the vertices that such edges lead to.

use rustc_hash::FxHashSet;

use super::fields::Separator;
use super::lines::{Result, is_figure, records, refuse};
use super::listing::Listing;
use super::rows::{Row, Rows, drop_arrows};
use crate::Format;

/// The kinds of edge that are usual among proteins and genes.
const USUAL_KINDS: [&str; 7] = ["pp", "pd", "pr", "rc", "cr", "gl", "pm"];

/// Whether rows that could be edges with further columns could also be SIF: the second column holds
/// few words that are nowhere else, and the third could hold vertices.
pub fn is_possible(text: &str) -> bool {
    let Ok(mut top) = Rows::new(text).sample() else { return false };
    top.iter_mut().for_each(drop_arrows);
    top.retain(|row| row.width() > 2);
    let column = |column: usize| -> FxHashSet<&str> { top.iter().map(|row| row.text(column)).collect() };
    let sources = column(0);
    let kinds = column(1);
    let targets = column(2);
    if top.is_empty() || kinds.iter().any(|kind| is_figure(kind) || sources.contains(kind) || targets.contains(kind)) {
        return false;
    }
    let are_weights = targets.iter().all(|text| is_figure(text)) && !sources.iter().all(|text| is_figure(text));
    kinds.iter().all(|kind| USUAL_KINDS.contains(kind))
        || !targets.is_disjoint(&sources)
        || !are_weights && kinds.len() < top.len()
}

pub fn read(text: &str) -> Result<Listing<'_>> {
    // In a file that has tabs, names may have spaces.
    let has_tabs = records(text).any(|(_, line)| line.trim().contains('\t'));
    let mut rows = if has_tabs { Rows::with_separator(text, Separator::Mark(b'\t')) } else { Rows::new(text) };
    let mut row = Row::default();
    let mut edges = Vec::new();
    let mut alone = Vec::new();
    while rows.read(&mut row)? {
        let source = row.name(0)?;
        if row.width() == 2 || !row.attributes.is_empty() {
            return refuse(row.line, "a line of SIF has a vertex, alone or with a kind of edge and other vertices");
        }
        if row.width() == 1 && source.split(' ').skip(1).any(|word| USUAL_KINDS.contains(&word)) {
            return refuse(row.line, "this line is split by spaces, and others by tabs; use one or the other");
        }
        for column in 2..row.width() {
            edges.push([source.clone(), row.name(column)?]);
        }
        if row.width() == 1 {
            alone.push(source);
        }
    }
    if edges.is_empty() && alone.is_empty() {
        return refuse(1, "the file holds no graph");
    }
    Ok(Listing::named(Format::Sif, edges, alone))
}
