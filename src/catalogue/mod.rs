//! The catalogue page of a published store: one file, with no script and nothing to load.

mod figures;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use pdbforge_core::units;
use pdbforge_store::publish::{Entry, Listing, PublishedTable, Version};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::description::Description;
use crate::inspect::describe;
use crate::spec::Spec;
use figures::{drawing, histogram};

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
    match version.stored_bytes {
        Some(bytes) => units::bytes(bytes),
        None => "missing".to_owned(),
    }
}

/// A word that a shell takes as it is.
fn shell_word(word: &str) -> String {
    let plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "@:/._-+=".contains(c));
    if plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

/// The commands that fetch a version: one for each key that has signed it.
fn fetch_commands(address: &str, entry: &Entry, reference: &str) -> Vec<String> {
    if entry.keys.is_empty() {
        return vec![fetch_command(address, None, reference)];
    }
    entry.keys.iter().map(|key| fetch_command(address, Some(key), reference)).collect()
}

fn fetch_command(address: &str, key: Option<&str>, reference: &str) -> String {
    let mut command = format!("pdbforge fetch {}", shell_word(address));
    if let Some(key) = key {
        command += &format!(" --key {}", shell_word(key));
    }
    if reference.starts_with('-') {
        command += " --";
    }
    format!("{command} {}", shell_word(reference))
}

/// What to call a table: the labels of all the groups that it serves.
fn table_label(entry: &Entry, description: &Description, table: &PublishedTable) -> String {
    let mut labels = Vec::new();
    for (label, other) in description.tables.iter().zip(&entry.tables) {
        if other.id == table.id {
            labels.push(label.as_str());
        }
    }
    labels.join("; ")
}

/// All that the page says of one name.
fn section(address: &str, entry: &Entry, description: &Description) -> Markup {
    let reference = format!("{}@{:.16}", entry.name, entry.versions[0].id);
    html! {
        section id=(entry.name) {
            h2 { (entry.name) }
            @if let Some(remark) = entry.spec.as_deref().and_then(Spec::description_in) { p { (remark) } }
            p.facts { (description.problem) "; " (description.method) }
            .figures { @for figure in &description.figures { (drawing(figure)) } }
            h3 { "Fetch it" }
            @for command in fetch_commands(address, entry, &reference) { pre.copy { (command) } }
            h3 { "Load it" }
            pre.copy { (format!("let database = pdbforge_loader::Database::open(\"artifacts\", {reference:?})?;")) }
            h3 { "Tables" }
            .figures {
                @for (number, table) in entry.tables.iter().enumerate() {
                    @let is_first_use = entry.tables[..number].iter().all(|earlier| earlier.id != table.id);
                    @if is_first_use {
                        (histogram(number, &table_label(entry, description, table), table))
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
