//! The catalogue page of a published store: one file, with no script and nothing to load.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use pdbforge_store::publish::Entry;

use super::figures::{self, Chart, drawing, histograms};
use super::overview::overview;
use super::usage::Source;
use super::{download_in_words, playground};
use crate::description::Description;
use crate::spec::Spec;

/// What the lines to copy have where the readers' address is not known.
const NO_ADDRESS: &str = "ADDRESS";

/// The page, which tells its readers to fetch from `address`. That is empty if it is not known.
pub fn page(entries: &[(&Entry, Description)], address: &str, has_playground: bool) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { "Pattern databases" }
                style { (PreEscaped(include_str!("page.css"))) (PreEscaped(figures::STYLE)) }
            }
            body.pdbforge {
                h1 { "Pattern databases" }
                p { "Made by pdbforge. Each is named by the hash of its content, which is checked when it is fetched and opened." }
                @if has_playground { p { a href=(playground::PAGE) { "Try one in the playground" } ", to see what it does." } }
                (overview(entries))
                @if address.is_empty() { p { "In the lines to copy, put this page's address in the place of " (NO_ADDRESS) "." } }
                @for (entry, description) in entries { (section(address, entry, description)) }
            }
        }
    };
    page.into_string()
}

/// All that the page says of one name.
fn section(address: &str, entry: &Entry, description: &Description) -> Markup {
    let reference = format!("{}@{:.16}", entry.name, entry.versions[0].id);
    let address = if address.is_empty() { NO_ADDRESS } else { address };
    let unsigned = Source { address, reference: &reference, key: None };
    let mut sources: Vec<_> = entry.keys.iter().map(|key| Source { key: Some(key), ..unsigned }).collect();
    if sources.is_empty() {
        sources.push(unsigned);
    }
    let mut charts = Vec::new();
    for (label, table) in description.tables.iter().zip(&entry.tables) {
        charts.push(Chart { label, id: table.id, header: &table.header, stored_bytes: table.stored_bytes });
    }
    html! {
        section id=(entry.name) {
            h2 { (entry.name) }
            @if let Some(remark) = entry.spec.as_deref().and_then(Spec::description_in) { p { (remark) } }
            p.facts { (description.problem) "; " (description.method) }
            .figures { @for figure in &description.figures { (drawing(figure)) } }
            h3 { "Fetch it" }
            @for source in &sources { pre.copy { (source.command()) } }
            h3 { "Or load it" }
            dl { @for (language, line) in sources[0].code() { dt { (language) } dd { pre.copy { (line) } } } }
            h3 { "Tables" }
            (histograms(&charts, true))
            h3 { "Versions" }
            table {
                @for (age, version) in entry.versions.iter().enumerate() {
                    tr {
                        td { code { (format!("{:.16}", version.id)) } }
                        td { @if age == 0 { "current" } @else { "earlier" } }
                        td.number { (download_in_words(version)) }
                    }
                }
            }
            @if let Some(spec) = &entry.spec { details { summary { "Spec" } pre { (spec) } } }
        }
    }
}
