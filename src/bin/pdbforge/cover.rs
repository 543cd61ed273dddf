//! `cover`: a minimum vertex cover of a graph's file.

use std::fmt::Write;
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use pdbforge_solve::Effort;
use pdbforge_solve::vertex_cover::{Cover, Format, GraphFile, GraphReader, minimum_cover};
use serde_json::json;

use crate::error::{Error, Result};
use crate::graphs::{self, names_json, names_text};
use crate::interrupt;
use crate::session::Session;
use crate::units;

/// Find a minimum vertex cover of a graph, by the fastest method; needs no spec
#[derive(clap::Args)]
pub struct Args {
    /// A graph's file, which may be packed with gzip, xz, bzip2 or zstd; - is standard input
    #[arg(value_name = "GRAPH")]
    graph: PathBuf,

    /// Cover the complement, so that the other vertices are a largest clique
    #[arg(long)]
    complement: bool,

    /// dimacs, pace, metis, matrix-market, adjacency, multiline-adjacency, gml, graphml, gexf, pajek, sif, tgf,
    /// graph6, sparse6, konect, edges; or headed or counted, for edges below a header or a line of counts
    /// [default: as the file shows]
    #[arg(long, value_name = "NAME")]
    format: Option<Format>,

    /// Drop self-loops, which otherwise put their vertices in the cover
    #[arg(long)]
    ignore_loops: bool,

    /// After this long, such as 30, 2.5s, 10m or 1h, print the best cover and a lower bound, as Ctrl-C does
    #[arg(long, value_name = "SECONDS", value_parser = units::parse_duration)]
    time_limit: Option<Duration>,

    /// Print the cover in PACE's solution format
    #[arg(long, conflicts_with = "json")]
    pace: bool,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let start = Instant::now();
        let place = self.graph.display();
        let reader = GraphReader::new().format(self.format).complement(self.complement).ignore_loops(self.ignore_loops);
        let GraphFile { graph, vertices, notes, format, has_weights, .. } = graphs::read(&self.graph, reader)?;
        let format = format.expect("a graph from a file has a format").to_string();

        // Until here there is nothing to show, so Ctrl-C has simply ended the process.
        let stop_flag = interrupt::stop_flag();
        session.console.note(&format!("note: {place}: read as {format}"));
        for note in notes {
            session.console.note(&format!("note: {place}: {note}"));
        }

        let time_left = self.time_limit.map(|limit| limit.saturating_sub(start.elapsed()));
        let effort = Effort::new(session.threads).time_limit(time_left).stop_flag(stop_flag.clone());
        let Cover { vertices: cover, lower_bound, generated, .. } =
            minimum_cover(&graph, &effort).map_err(|cause| {
                Error::BadInput(format!(
                    "{place}: after the reductions, {cause}; --time-limit gives a good cover and a lower bound"
                ))
            })?;
        if !graph.is_cover(&graph.whole(), &cover) {
            return Err(Error::Failed(format!("{place}: the search gave vertices that are no cover")));
        }
        let size = cover.len();
        let proved = size == lower_bound;
        let seconds = start.elapsed().as_secs_f64();
        let verdict =
            if proved { "minimum".to_owned() } else { format!("not proved; the minimum is at least {lower_bound}") };
        session.console.result(
            || {
                json!({
                    "size": size,
                    "proved": proved,
                    "lower_bound": lower_bound,
                    "cover": names_json(&graph, &cover),
                    "vertices": vertices,
                    "edges": graph.edges() + graph.loops().len(),
                    "generated": generated,
                    "seconds": seconds,
                    "format": format,
                    "weights_ignored": has_weights,
                    "interrupted": stop_flag.load(Relaxed),
                })
            },
            || {
                if !self.pace {
                    let work = format!("{} generated, {seconds:.3} s", units::count(generated));
                    return format!(
                        "{size} of {vertices} vertices, {verdict} ({work})\n{}",
                        names_text(&graph, &cover)
                    );
                }
                let remark = if proved { String::new() } else { format!("c {verdict}\n") };
                let mut text = format!("{remark}s vc {vertices} {size}");
                for &vertex in &cover {
                    let _ = write!(text, "\n{}", graph.name(vertex));
                }
                text
            },
        )
    }
}
