use std::fmt::Write;

use serde_json::{Value, json};

use super::Session;
use crate::describe::{self, Cell, Description, Figure};
use crate::error::Result;
use crate::store::TableFacts;
use crate::{spec, units};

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
        let (store, found) = (&session.store, session.find(&self.reference)?);
        let manifest = store.shelf.checked_manifest(found.id)?;
        let description = Description::new(&manifest)?;
        let tables: Vec<TableFacts> = manifest.tables.iter().map(|&id| store.facts(id)).collect::<Result<_>>()?;
        let labelled = || description.tables.iter().zip(&tables);
        let remark = store.spec_text(found.id).and_then(|text| spec::description(&text));
        session.console.result(
            || {
                let tables: Vec<_> = labelled().map(|(label, facts)| table_json(label, facts)).collect();
                let (id, problem) = (found.id.to_string(), &description.problem);
                json!({"name": found.name, "id": id, "description": remark, "kind": manifest.kind, "problem": problem, "tables": tables})
            },
            || {
                let heading = [Some(found.title()), remark.clone(), Some(description.problem.clone()), Some(description.method.clone()), Some(format!("id {}", found.id))];
                let heading = heading.into_iter().flatten().collect::<Vec<_>>().join("\n");
                let tables = labelled().enumerate().map(|(number, (label, facts))| {
                    match tables[..number].iter().position(|earlier| earlier.id == facts.id) {
                        Some(earlier) => format!("table {number}: {label}\n  the same as table {earlier}"),
                        None => format!("table {number}: {label}\n{}", table_text(facts)),
                    }
                });
                [heading].into_iter().chain(description.figures.iter().map(figure_text)).chain(tables).collect::<Vec<_>>().join("\n\n")
            },
        )
    }
}

fn table_json(label: &str, TableFacts { id, header, path, stored_bytes }: &TableFacts) -> Value {
    json!({
        "id": id.to_string(),
        "group": label,
        "path": path.to_string_lossy(),
        "encoding": header.encoding.name(),
        "entries": header.entries,
        "bytes": header.table_bytes(),
        "stored_bytes": stored_bytes,
        "max": header.histogram.len().saturating_sub(1),
        "mean": describe::mean(&header.histogram),
        "histogram": header.histogram,
    })
}

/// The cells' texts, and beside them the letters of their groups.
fn figure_text(figure: &Figure) -> String {
    let width = figure.rows.iter().flatten().map(|cell| cell.text.chars().count()).max().unwrap_or(0);
    let columns = figure.rows.iter().map(Vec::len).max().unwrap_or(0) * (width + 1);
    figure.rows.iter().fold(figure.caption.clone(), |text, row| {
        let texts: String = row.iter().map(|Cell { text, .. }| format!(" {text:>width$}")).collect();
        let letters: String = row.iter().flat_map(|cell| [' ', cell.group.map_or('.', describe::letter)]).collect();
        format!("{text}\n {texts:columns$}   {letters}")
    })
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
        describe::mean(histogram),
    );
    let most = histogram.iter().copied().max().unwrap_or(0).max(1);
    let width = units::count(most).len();
    for (value, &count) in histogram.iter().enumerate().filter(|&(_, &count)| count > 0) {
        let bar = "#".repeat((u128::from(count) * BAR / u128::from(most)) as usize);
        let _ = write!(text, "\n{}", format!("  {value:>4}  {:>width$}  {bar}", units::count(count)).trim_end());
    }
    text
}
