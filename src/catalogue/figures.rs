//! Pictures: a partition's groups, and a table's entries by cost.

use maud::{Markup, html};
use pdbforge_core::format::Header;
use pdbforge_core::{Id, units};

use crate::description::{Cell, Figure};

/// It applies within an element of the class `pdbforge`.
pub const STYLE: &str = include_str!("figures.css");

/// How many colours the style sheet has for groups.
const COLOURS: usize = 8;

/// A longer histogram is drawn with several costs to a bar.
const MOST_BARS: usize = 140;
/// The room for the bars, in the units of the picture's `viewBox`. The labels are below it.
const CHART_WIDTH: f64 = 280.0;
const CHART_HEIGHT: f64 = 88.0;
/// The height at which the rarest costs still show.
const LEAST_BAR_HEIGHT: f64 = 0.6;
/// The part of its room that a bar fills, which leaves a gap to the next.
const BAR_FILL: f64 = 0.85;

/// A figure's cells, each in the colour of its group.
pub(super) fn drawing(figure: &Figure) -> Markup {
    html! {
        figure {
            .board {
                @for row in &figure.rows {
                    div { @for own in row { (cell(own)) } }
                }
            }
            figcaption { (figure.caption) }
        }
    }
}

fn cell(cell: &Cell) -> Markup {
    let Some(group) = cell.group else { return html! { span { (cell.text) } } };
    html! {
        span class={ "g" (group % COLOURS) } { (cell.text) sub { (cell.letter().unwrap_or_default()) } }
    }
}

/// What is drawn of a group's table.
pub(super) struct Chart<'a> {
    pub label: &'a str,
    pub id: Id,
    pub header: &'a Header,
    pub stored_bytes: u64,
}

/// One for each distinct table, under the labels of all the groups that it serves.
pub(super) fn histograms(charts: &[Chart<'_>], links_to_files: bool) -> Markup {
    html! {
        .figures {
            @for (group, chart) in charts.iter().enumerate() {
                @if charts[..group].iter().all(|earlier| earlier.id != chart.id) {
                    @let sharers = charts.iter().filter(|other| other.id == chart.id);
                    @let label = Vec::from_iter(sharers.map(|other| other.label)).join("; ");
                    (histogram(group, &label, chart, links_to_files))
                }
            }
        }
    }
}

/// A bar chart of a table's costs, in the colour of the group with this number.
fn histogram(group: usize, label: &str, table: &Chart<'_>, links_to_file: bool) -> Markup {
    let header = table.header;
    let largest_cost = header.largest();
    html! {
        figure.histogram {
            svg viewBox="0 0 280 104" role="img" aria-label={ "Entries by cost, for " (label) } {
                (bars(group, header))
                text x="0" y="101" { "cost 0" }
                text x="140" y="101" text-anchor="middle" { (format!("mean {:.2}", header.mean())) }
                text x="280" y="101" text-anchor="end" { (largest_cost) }
            }
            figcaption {
                @if links_to_file { a href={ (table.id) ".zst" } { (label) } } @else { (label) }
                br;
                (units::count(header.entries)) " entries; "
                (units::bytes(table.stored_bytes)) " stored, "
                (units::bytes(header.table_bytes())) " unpacked"
            }
        }
    }
}

fn bars(group: usize, header: &Header) -> Markup {
    let counts_per_bar = header.histogram.len().div_ceil(MOST_BARS).max(1);
    let costs_per_bar = counts_per_bar * header.histogram_step() as usize;
    let counts: Vec<u64> = header.histogram.chunks(counts_per_bar).map(|counts| counts.iter().sum()).collect();
    let most = counts.iter().copied().max().unwrap_or(0).max(1);
    let room = CHART_WIDTH / counts.len().max(1) as f64;
    let rounded = |length: f64| format!("{length:.1}");
    html! {
        @for (bar, &count) in counts.iter().enumerate() {
            @if count > 0 {
                @let height = (CHART_HEIGHT * count as f64 / most as f64).max(LEAST_BAR_HEIGHT);
                rect class={ "g" (group % COLOURS) }
                    x=(rounded(bar as f64 * room)) y=(rounded(CHART_HEIGHT - height))
                    width=(rounded(BAR_FILL * room)) height=(rounded(height)) {
                    title { "cost " (bar * costs_per_bar) ": " (units::count(count)) }
                }
            }
        }
    }
}
