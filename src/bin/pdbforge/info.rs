//! `info`: a database's partitions and histograms.

use std::fmt::Write;

use pdbforge::{Cell, Figure, Info};
use pdbforge_core::format::{Header, TableKind};
use pdbforge_store::TableFacts;
use serde_json::{Value, json};

use crate::error::Result;
use crate::session::Session;
use crate::units;

/// The longest bar of a histogram, in characters.
const BAR: u128 = 40;
/// A table with more costs has several in each row of its histogram.
const MOST_ROWS: usize = 80;

/// Draw a database's partitions, and show each table's histogram
#[derive(clap::Args)]
pub struct Args {
    /// The database
    #[arg(value_name = "REF")]
    reference: String,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let info = Info::read(&session.store, session.find(&self.reference)?)?;
        session.console.result(|| info_json(&info), || info_text(&info))
    }
}

fn info_json(info: &Info) -> Value {
    let labelled = info.description.tables.iter().zip(&info.tables);
    let tables: Vec<_> = labelled.map(|(label, facts)| table_json(label, facts)).collect();
    json!({
        "name": info.found.name,
        "id": info.found.id.to_string(),
        "description": info.remark,
        "kind": info.kind,
        "problem": info.description.problem,
        "tables": tables,
    })
}

fn info_text(info: &Info) -> String {
    let mut heading = vec![info.found.title()];
    heading.extend(info.remark.clone());
    heading.push(info.description.problem.clone());
    heading.push(info.description.method.clone());
    heading.push(format!("id {}", info.found.id));

    let mut paragraphs = vec![heading.join("\n")];
    paragraphs.extend(info.description.figures.iter().map(figure_text));
    for (number, (label, facts)) in info.description.tables.iter().zip(&info.tables).enumerate() {
        let details = match info.tables[..number].iter().position(|earlier| earlier.id == facts.id) {
            Some(earlier) => format!("  the same as table {earlier}"),
            None => table_text(facts),
        };
        paragraphs.push(format!("table {number}: {label}\n{details}"));
    }
    paragraphs.join("\n\n")
}

fn table_json(label: &str, TableFacts { id, header, path, stored_bytes, .. }: &TableFacts) -> Value {
    json!({
        "id": id.to_string(),
        "group": label,
        "path": path.to_string_lossy(),
        "encoding": header.encoding.name(),
        "entries": header.entries,
        "states": header.histogram.iter().sum::<u64>(),
        "bytes": header.table_bytes(),
        "stored_bytes": stored_bytes,
        "max": header.largest(),
        "mean": header.mean(),
        "histogram": header.histogram,
        "histogram_step": header.histogram_step(),
    })
}

/// The cells' texts, and beside them the letters of their groups.
fn figure_text(figure: &Figure) -> String {
    let width = figure.rows.iter().flatten().map(|cell| cell.text.chars().count()).max().unwrap_or(0);
    let columns = figure.rows.iter().map(Vec::len).max().unwrap_or(0) * (width + 1);
    let mut text = figure.caption.clone();
    for row in &figure.rows {
        let texts: String = row.iter().map(|Cell { text, .. }| format!(" {text:>width$}")).collect();
        let letters: String = row.iter().flat_map(|cell| [' ', cell.letter().unwrap_or('.')]).collect();
        let _ = write!(text, "\n {texts:columns$}   {letters}");
    }
    text
}

/// A table with costs has its index in its payload too, and a list has records of any length.
fn entry_bits(header: &Header) -> u64 {
    match header.kind {
        TableKind::WEIGHTED if header.histogram_step() > 1 => 2 * header.encoding as u64,
        TableKind::WEIGHTED => header.encoding as u64,
        _ => 8 * header.payload_bytes / header.entries.max(1),
    }
}

fn table_text(TableFacts { header, path, stored_bytes, .. }: &TableFacts) -> String {
    let histogram = &header.histogram;
    let mut text = format!(
        "  {}\n  {} entries, {}-bit: {} unpacked, {} stored\n  largest {}, mean {:.3}",
        path.display(),
        units::count(header.entries),
        entry_bits(header),
        units::bytes(header.table_bytes()),
        units::bytes(*stored_bytes),
        header.largest(),
        header.mean(),
    );
    let states: u64 = histogram.iter().sum();
    if states > header.entries {
        let _ = write!(text, ", over the {} states that the entries stand for", units::count(states));
    }
    let counts_per_row =
        if header.kind == TableKind::WEIGHTED { histogram.len().div_ceil(MOST_ROWS).max(1) } else { 1 };
    let rows: Vec<u64> = histogram.chunks(counts_per_row).map(|counts| counts.iter().sum()).collect();
    let costs_per_row = counts_per_row * header.histogram_step() as usize;
    if costs_per_row > 1 {
        let _ = write!(text, "; each row has {} costs", units::count(costs_per_row as u64));
    }
    let most = rows.iter().copied().max().unwrap_or(0).max(1);
    let width = units::count(most).len();
    let value_width = header.largest().to_string().len().max(4);
    for (value, &count) in (0..).step_by(costs_per_row).zip(&rows).filter(|&(_, &count)| count > 0) {
        let bar = "#".repeat((u128::from(count) * BAR / u128::from(most)) as usize);
        let _ =
            write!(text, "\n{}", format!("  {value:>value_width$}  {:>width$}  {bar}", units::count(count)).trim_end());
    }
    text
}
