//! `info`: a database's partitions and histograms.

use std::fmt::Write;

use pdbforge::{Cell, Figure, Info};
use pdbforge_store::TableFacts;
use serde_json::{Value, json};

use crate::error::Result;
use crate::session::Session;
use crate::units;

/// The longest bar of a histogram, in characters.
const BAR: u128 = 40;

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
        "max": header.histogram.len().saturating_sub(1),
        "mean": header.mean(),
        "histogram": header.histogram,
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

fn table_text(TableFacts { header, path, stored_bytes, .. }: &TableFacts) -> String {
    let histogram = &header.histogram;
    let mut text = format!(
        "  {}\n  {} entries, {}-bit: {} unpacked, {} stored\n  largest {}, mean {:.3}",
        path.display(),
        units::count(header.entries),
        8 * header.payload_bytes / header.entries.max(1),
        units::bytes(header.table_bytes()),
        units::bytes(*stored_bytes),
        histogram.len().saturating_sub(1),
        header.mean(),
    );
    let states: u64 = histogram.iter().sum();
    if states > header.entries {
        let _ = write!(text, ", over the {} states that the entries stand for", units::count(states));
    }
    let most = histogram.iter().copied().max().unwrap_or(0).max(1);
    let width = units::count(most).len();
    for (value, &count) in histogram.iter().enumerate().filter(|&(_, &count)| count > 0) {
        let bar = "#".repeat((u128::from(count) * BAR / u128::from(most)) as usize);
        let _ = write!(text, "\n{}", format!("  {value:>4}  {:>width$}  {bar}", units::count(count)).trim_end());
    }
    text
}
