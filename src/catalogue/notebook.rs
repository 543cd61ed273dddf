//! A database as a notebook shows it.

use maud::{PreEscaped, html};

use super::figures::{self, Chart, drawing, histograms};
use crate::info::Info;

impl Info {
    /// Its partitions and histograms, as a piece of HTML with its own style and no script.
    pub fn to_html(&self) -> String {
        let mut charts = Vec::new();
        for (label, facts) in self.description.tables.iter().zip(&self.tables) {
            charts.push(Chart { label, id: facts.id, header: &facts.header, stored_bytes: facts.stored_bytes });
        }
        let view = html! {
            div.pdbforge {
                style { (PreEscaped(figures::STYLE)) }
                p { strong { (self.found.title()) } " " code { (format!("{:.12}", self.found.id)) } }
                @if let Some(remark) = &self.remark { p { (remark) } }
                p.facts { (self.description.problem) "; " (self.description.method) }
                .figures { @for figure in &self.description.figures { (drawing(figure)) } }
                (histograms(&charts, false))
            }
        };
        view.into_string()
    }
}
