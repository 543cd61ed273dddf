//! The catalogue page of a published store: one file, with no script and nothing to load.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use pdbforge_loader::Id;
use pdbforge_loader::internal::Header;
use pdbforge_loader::internal::fetch::escape;

use crate::describe::{self, Description, Figure};
use crate::{spec, units};

/// How many colours the style sheet has for groups.
const COLOURS: usize = 8;

pub struct Entry {
    pub name: String,
    /// Newest first.
    pub versions: Vec<Version>,
    pub signed: bool,
    pub spec: Option<String>,
    pub description: Description,
    /// Each group's table, and its stored length.
    pub tables: Vec<(Id, Header, u64)>,
}

pub struct Version {
    pub id: Id,
    pub stored_bytes: Option<u64>,
}

impl Version {
    fn size(&self) -> String {
        self.stored_bytes.map_or_else(|| "missing".to_owned(), units::bytes)
    }
}

pub fn page(address: &str, key: Option<&str>, entries: &[Entry]) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { "Pattern databases" }
                style { (PreEscaped(include_str!("catalogue.css"))) }
            }
            body {
                h1 { "Pattern databases" }
                p { "Made by pdbforge. Each is named by the hash of its content, which is checked when it is fetched and opened." }
                table {
                    tr { th { "Name" } th { "Problem" } th.number { "Download" } }
                    @for entry in entries {
                        tr {
                            td { a href={ "#" (escape(&entry.name)) } { (entry.name) } }
                            td { (entry.description.problem) }
                            td.number { (entry.versions[0].size()) }
                        }
                    }
                }
                @for entry in entries { (section(address, key.filter(|_| entry.signed), entry)) }
            }
        }
    };
    page.into_string()
}

/// A word that a shell takes as it is.
fn shell_word(word: &str) -> String {
    let plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "@:/._-+=".contains(c));
    if plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

fn section(address: &str, key: Option<&str>, entry: &Entry) -> Markup {
    let reference = format!("{}@{:.16}", entry.name, entry.versions[0].id);
    let flags = key.map(|key| format!(" --key {}", shell_word(key))).unwrap_or_default()
        + if reference.starts_with('-') { " --" } else { "" };
    html! {
        section id=(entry.name) {
            h2 { (entry.name) }
            @if let Some(remark) = entry.spec.as_deref().and_then(spec::description) { p { (remark) } }
            p.facts { (entry.description.problem) "; " (entry.description.method) }
            .figures { @for figure in &entry.description.figures { (drawing(figure)) } }
            h3 { "Fetch it" }
            pre.copy { "pdbforge fetch " (shell_word(address)) (flags) " " (shell_word(&reference)) }
            h3 { "Load it" }
            pre.copy { (format!("let database = pdbforge_loader::Database::open(\"artifacts\", {reference:?})?;")) }
            h3 { "Tables" }
            .figures {
                @for (number, table) in entry.tables.iter().enumerate() {
                    @let served = || entry.description.tables.iter().zip(&entry.tables).filter(|(_, other)| other.0 == table.0);
                    @if entry.tables[..number].iter().all(|earlier| earlier.0 != table.0) {
                        (histogram(number, &served().map(|(label, _)| label.as_str()).collect::<Vec<_>>().join("; "), table))
                    }
                }
            }
            h3 { "Versions" }
            table {
                @for (age, version) in entry.versions.iter().enumerate() {
                    tr {
                        td { code { (format!("{:.16}", version.id)) } }
                        td { @if age == 0 { "current" } @else { "earlier" } }
                        td.number { (version.size()) }
                    }
                }
            }
            @if let Some(spec) = &entry.spec { details { summary { "Spec" } pre { (spec) } } }
        }
    }
}

fn drawing(figure: &Figure) -> Markup {
    html! {
        figure {
            .board {
                @for row in &figure.rows {
                    div {
                        @for cell in row {
                            @match cell.group {
                                Some(group) => span class={ "g" (group % COLOURS) } { (cell.text) sub { (describe::letter(group)) } },
                                None => span { (cell.text) },
                            }
                        }
                    }
                }
            }
            figcaption { (figure.caption) }
        }
    }
}

fn histogram(number: usize, label: &str, (id, header, stored_bytes): &(Id, Header, u64)) -> Markup {
    let (counts, largest) = (&header.histogram, header.histogram.len().saturating_sub(1));
    // A long histogram is drawn with several values to a bar.
    let per_bar = counts.len().div_ceil(140).max(1);
    let bars: Vec<u64> = counts.chunks(per_bar).map(|counts| counts.iter().sum()).collect();
    let (most, width) = (bars.iter().copied().max().unwrap_or(0).max(1), 280.0 / bars.len().max(1) as f64);
    html! {
        figure.histogram {
            svg viewBox="0 0 280 104" role="img" aria-label={ "Entries by cost, for " (label) } {
                @for (bar, &count) in bars.iter().enumerate().filter(|&(_, &count)| count > 0) {
                    @let height = (88.0 * count as f64 / most as f64).max(0.6);
                    rect class={ "g" (number % COLOURS) } x=(format!("{:.1}", bar as f64 * width)) y=(format!("{:.1}", 88.0 - height))
                        width=(format!("{:.1}", 0.85 * width)) height=(format!("{height:.1}")) {
                        title { "cost " (bar * per_bar) ": " (units::count(count)) }
                    }
                }
                text x="0" y="101" { "cost 0" }
                text x="140" y="101" text-anchor="middle" { (format!("mean {:.2}", describe::mean(counts))) }
                text x="280" y="101" text-anchor="end" { (largest) }
            }
            figcaption {
                a href={ (id) ".zst" } { (label) } br;
                (units::count(header.entries)) " entries; " (units::bytes(*stored_bytes)) " stored, " (units::bytes(header.table_bytes())) " unpacked"
            }
        }
    }
}
