//! The catalogue page of a published store: one file, with no script and nothing to load.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use pdbforge_core::units;
use pdbforge_store::publish::{Entry, Listing, PublishedTable, Version};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::description::{Description, Figure};
use crate::inspect::describe;
use crate::spec::Spec;

/// How many colours the style sheet has for groups.
const COLOURS: usize = 8;
/// What a link to a name's section must escape.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// The catalogue page of a published store, which tells its readers to fetch from `address`.
pub fn catalogue_page(listing: &Listing, address: &str) -> String {
    let mut entries = Vec::new();
    for entry in &listing.entries {
        // A listing's manifests have been checked, so each has a description.
        if let Ok(description) = describe(&entry.manifest) {
            entries.push((entry, description));
        }
    }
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
                    @for (entry, description) in &entries {
                        tr {
                            td { a href={ "#" (utf8_percent_encode(&entry.name, RESERVED)) } { (entry.name) } }
                            td { (description.problem) }
                            td.number { (size(&entry.versions[0])) }
                        }
                    }
                }
                @for (entry, description) in &entries { (section(address, entry, description)) }
            }
        }
    };
    page.into_string()
}

fn size(version: &Version) -> String {
    version.stored_bytes.map_or_else(|| "missing".to_owned(), units::bytes)
}

/// A word that a shell takes as it is.
fn shell_word(word: &str) -> String {
    let plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "@:/._-+=".contains(c));
    if plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

fn section(address: &str, entry: &Entry, description: &Description) -> Markup {
    let reference = format!("{}@{:.16}", entry.name, entry.versions[0].id);
    let flags = entry.keys.first().map(|key| format!(" --key {}", shell_word(key))).unwrap_or_default()
        + if reference.starts_with('-') { " --" } else { "" };
    html! {
        section id=(entry.name) {
            h2 { (entry.name) }
            @if let Some(remark) = entry.spec.as_deref().and_then(Spec::description_in) { p { (remark) } }
            p.facts { (description.problem) "; " (description.method) }
            .figures { @for figure in &description.figures { (drawing(figure)) } }
            h3 { "Fetch it" }
            pre.copy { "pdbforge fetch " (shell_word(address)) (flags) " " (shell_word(&reference)) }
            h3 { "Load it" }
            pre.copy { (format!("let database = pdbforge_loader::Database::open(\"artifacts\", {reference:?})?;")) }
            h3 { "Tables" }
            .figures {
                @for (number, table) in entry.tables.iter().enumerate() {
                    @let served = || description.tables.iter().zip(&entry.tables).filter(|(_, other)| other.id == table.id);
                    @if entry.tables[..number].iter().all(|earlier| earlier.id != table.id) {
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
                        td.number { (size(version)) }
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
                                Some(group) => span class={ "g" (group % COLOURS) } { (cell.text) sub { (cell.letter().unwrap_or_default()) } },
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

fn histogram(number: usize, label: &str, PublishedTable { id, header, stored_bytes, .. }: &PublishedTable) -> Markup {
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
                text x="140" y="101" text-anchor="middle" { (format!("mean {:.2}", header.mean())) }
                text x="280" y="101" text-anchor="end" { (largest) }
            }
            figcaption {
                a href={ (id) ".zst" } { (label) } br;
                (units::count(header.entries)) " entries; " (units::bytes(*stored_bytes)) " stored, " (units::bytes(header.table_bytes())) " unpacked"
            }
        }
    }
}
