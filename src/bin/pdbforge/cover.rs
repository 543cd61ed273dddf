//! `cover`: a minimum vertex cover of a graph's file.

use std::fmt::Write;
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use pdbforge_core::vertex_cover::Graph;
use pdbforge_solve::Effort;
use pdbforge_solve::vertex_cover::{Cover, Format, GraphFile, GraphReader, minimum_cover, write_vertices};
use serde_json::json;

use crate::error::{Error, Result};
use crate::graphs::{self, names_json};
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
        let kernel = pdbforge::chosen_kernel()?;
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
        let effort = Effort::new(session.threads).kernel(kernel).time_limit(time_left).stop_flag(stop_flag.clone());
        let cover = minimum_cover(&graph, &effort).map_err(|cause| {
            let remedy = "--time-limit gives a good cover and a lower bound";
            Error::BadInput(format!("{place}: after the reductions, {cause}; {remedy}"))
        })?;
        if !graph.is_cover(&graph.whole(), &cover.vertices) {
            return Err(Error::Failed(format!("{place}: the search gave vertices that are no cover")));
        }
        let seconds = start.elapsed().as_secs_f64();
        let as_json = || {
            json!({
                "size": cover.vertices.len(),
                "proved": is_proved(&cover),
                "lower_bound": cover.lower_bound,
                "cover": names_json(&graph, &cover.vertices),
                "vertices": vertices,
                "edges": graph.edges() + graph.loops().len(),
                "generated": cover.generated,
                "seconds": seconds,
                "format": format,
                "weights_ignored": has_weights,
                "interrupted": stop_flag.load(Relaxed),
            })
        };
        let as_text = || {
            if self.pace { pace_text(&graph, vertices, &cover) } else { plain_text(&graph, vertices, &cover, seconds) }
        };
        session.console.result(as_json, as_text)
    }
}

fn is_proved(cover: &Cover) -> bool {
    cover.vertices.len() == cover.lower_bound
}

fn verdict(cover: &Cover) -> String {
    if is_proved(cover) {
        return "minimum".to_owned();
    }
    format!("not proved; the minimum is at least {}", cover.lower_bound)
}

fn plain_text(graph: &Graph, vertices: u64, cover: &Cover, seconds: f64) -> String {
    let size = cover.vertices.len();
    let work = format!("{} generated, {seconds:.3} s", units::count(cover.generated));
    format!("{size} of {vertices} vertices, {} ({work})\n{}", verdict(cover), write_vertices(&cover.vertices, graph))
}

fn pace_text(graph: &Graph, vertices: u64, cover: &Cover) -> String {
    let remark = if is_proved(cover) { String::new() } else { format!("c {}\n", verdict(cover)) };
    let mut text = format!("{remark}s vc {vertices} {}", cover.vertices.len());
    for &vertex in &cover.vertices {
        let _ = write!(text, "\n{}", graph.name(vertex));
    }
    text
}
