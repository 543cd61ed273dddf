//! The table at the head of the catalogue page: each puzzle's databases, the strongest first.

use maud::{Markup, html};
use pdbforge_core::format::Manifest;
use pdbforge_core::{permutation, units};
use pdbforge_store::publish::Entry;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::{download_in_words, unpacked_bytes};
use crate::description::Description;

/// What a link to a name's section must escape.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// The databases of one puzzle.
struct Family<'a> {
    definition: Vec<&'a str>,
    problem: &'a str,
    entries: Vec<&'a Entry>,
}

pub fn overview(entries: &[(&Entry, Description)]) -> Markup {
    html! {
        p { "Among the databases of one puzzle, a higher mean estimate of random states usually makes a shorter search." }
        table.overview {
            tr { th { "Name" } th.number { "Mean estimate" } th.number { "Memory" } th.number { "Download" } }
            @for family in families(entries) {
                tbody {
                    tr { th.puzzle colspan="4" scope="rowgroup" { (family.problem) } }
                    @for entry in family.entries { (row(entry)) }
                }
            }
        }
    }
}

fn row(entry: &Entry) -> Markup {
    html! {
        tr {
            td { a href={ "#" (utf8_percent_encode(&entry.name, RESERVED)) } { (entry.name) } }
            td.number { @if let Some(mean) = entry.mean { (format!("{mean:.1}")) } @else { "–" } }
            td.number { (units::bytes(unpacked_bytes(entry))) }
            td.number { (download_in_words(&entry.versions[0])) }
        }
    }
}

fn families<'a>(entries: &'a [(&'a Entry, Description)]) -> Vec<Family<'a>> {
    let mut families: Vec<Family<'_>> = Vec::new();
    for (entry, description) in entries {
        let definition = definition_of(&entry.manifest);
        match families.iter_mut().find(|family| family.definition == definition) {
            Some(family) => family.entries.push(entry),
            None => families.push(Family { definition, problem: &description.problem, entries: vec![entry] }),
        }
    }
    families.sort_by_key(|family| family.problem);
    for family in &mut families {
        let mean_of = |entry: &Entry| entry.mean.unwrap_or(f64::NEG_INFINITY);
        family.entries.sort_by(|one, other| mean_of(other).total_cmp(&mean_of(one)));
    }
    families
}

/// The lines of a manifest that define its states, moves and goal. Two puzzles can have one description in words.
fn definition_of(manifest: &Manifest) -> Vec<&str> {
    // Where the pieces are distinct, only some manifests write the goal out.
    let has_plain_goal = permutation::Layout::parse(&manifest.body).is_ok_and(|layout| layout.puzzle.is_distinct());
    let mut lines = Vec::new();
    for line in manifest.body.lines() {
        match line.split(' ').next() {
            Some("partition" | "dynamic" | "cliques") => break,
            Some("notation" | "inverse") => {}
            Some("goal") if has_plain_goal => {}
            _ => lines.push(line),
        }
    }
    lines
}
