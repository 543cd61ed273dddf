//! `compare`: heuristics side by side.

use std::time::{Duration, Instant};

use pdbforge_solve::{Effort, Prediction};
use rayon::prelude::*;
use serde_json::json;

use crate::error::{Result, refuse};
use crate::problems::{self, Estimator, Method, Problem, Task};
use crate::session::{Session, title};
use crate::units;
use pdbforge::Progress;

/// How long each heuristic's search is timed.
const TRIAL: Duration = Duration::from_millis(250);

/// Set heuristics side by side: mean value, and the nodes and time that IDA* is predicted to take
#[derive(clap::Args)]
pub struct Args {
    /// The databases
    #[arg(required = true, value_name = "REF")]
    references: Vec<String>,

    /// Add a heuristic that needs no table, for the first database's problem; may be repeated
    #[arg(long, value_name = "NAME")]
    baseline: Vec<String>,

    /// How many random instances the means are taken over
    #[arg(long, visible_alias = "count", value_name = "N", default_value_t = 100_000, value_parser = clap::value_parser!(u64).range(2..))]
    samples: u64,

    /// Chooses the random instances
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// The bound of the iteration to predict [default: a typical solution's length]
    #[arg(long, value_name = "MOVES", value_parser = clap::value_parser!(u32).range(0..=600))]
    depth: Option<u32>,
}

pub struct Row {
    mean: f64,
    mean_error: f64,
    /// The bound, the nodes, and how many are expanded in a second.
    search: Option<(u32, Prediction, f64)>,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let mut subjects = Vec::new();
        for baseline in &self.baseline {
            subjects.push((baseline.clone(), &self.references[0], Estimator::Baseline(baseline)));
        }
        let mut first = None;
        for reference in &self.references {
            let found = session.find(reference)?;
            let problem = pdbforge::describe(&session.store.manifest(found.id)?)?.problem;
            let (other, its) = first.get_or_insert_with(|| (title(&found), problem.clone()));
            if *its != problem {
                session.console.note(&format!("note: {} is for {problem}, but {other} is for {its}", title(&found)));
            }
            let is_taken = subjects.iter().any(|(name, ..)| *name == title(&found));
            subjects.push((if is_taken { reference.clone() } else { title(&found) }, reference, Estimator::Database));
        }
        let mut rows = Vec::new();
        for (name, reference, estimator) in subjects {
            let meter = session.console.progress(name.clone());
            rows.push((name, problems::run(session, reference, estimator, (&self, &meter as &dyn Progress))?));
        }

        let depths: Vec<_> = rows.iter().filter_map(|(_, row)| Some(row.search?.0)).collect();
        let line = |(name, Row { mean, mean_error, search }): (String, Row)| {
            let seconds = search.map(|(_, prediction, rate)| prediction.nodes / rate);
            let json = json!({
                "name": name,
                "mean": mean,
                "mean_error": mean_error,
                "samples": self.samples,
                "depth": search.map(|(depth, ..)| depth),
                "nodes": search.map(|(_, prediction, _)| prediction.nodes),
                "nodes_error": search.map(|(_, prediction, _)| prediction.error),
                "nodes_per_second": search.map(|(.., rate)| rate),
                "seconds": seconds,
            });
            let [depth, nodes, rate, time] =
                search.map_or([(); 4].map(|()| "-".to_owned()), |(depth, Prediction { nodes, error, .. }, rate)| {
                    let percent = 100.0 * error / nodes.max(f64::MIN_POSITIVE);
                    [
                        depth.to_string(),
                        format!("{nodes:.2e} ± {percent:.0}%"),
                        units::count(rate as u64),
                        units::duration(nodes / rate),
                    ]
                });
            (json, [name, format!("{mean:.3} ± {mean_error:.3}"), depth, nodes, rate, time])
        };
        session.console.table(
            ["name", ">mean", ">depth", ">nodes expanded", ">a second", ">time"],
            rows.into_iter().map(line).collect(),
        )?;
        session.console.flush()?;
        let predicted =
            if depths.is_empty() { "" } else { "; nodes and time are those of one whole iteration of `solve --plain`" };
        session.console.note(&format!("± is one standard error of sampling{predicted}"));
        Ok(())
    }
}

impl Task for (&Args, &dyn Progress) {
    type Output = Row;

    fn run<P: Problem>(self, _: &Session<'_>, problem: &P) -> Result<Row> {
        let (args, progress) = self;
        progress.stage("sampling", args.samples);
        let (mut states, mut sum, mut squares) =
            (problem.random(args.seed)?.take(args.samples as usize).peekable(), 0.0, 0.0);
        while states.peek().is_some() {
            let batch: Vec<_> = states.by_ref().take(1 << 14).collect();
            for value in batch.par_iter().map(|state| f64::from(problem.estimate(state))).collect::<Vec<_>>() {
                (sum, squares) = (sum + value, squares + value * value);
            }
            progress.advance(batch.len() as u64);
        }
        let (count, mean) = (args.samples as f64, sum / args.samples as f64);
        let mean_error = ((squares / count - mean * mean).max(0.0) / (count - 1.0)).sqrt();

        progress.stage("predicting", 1);
        let Some((depth, prediction)) = problem.predict(args.depth, args.seed) else {
            return Ok(Row { mean, mean_error, search: None });
        };
        let (start, method, mut expanded) = (Instant::now(), Method { plain: true, ..Method::default() }, 0);
        for state in problem.random(args.seed)? {
            let Some(left) = TRIAL.checked_sub(start.elapsed()) else { break };
            expanded += problem.solve(&state, &method, &Effort::new(1).time_limit(Some(left)))?.expanded;
        }
        if expanded == 0 {
            refuse!("every instance of this problem is solved already, so there is nothing to compare");
        }
        Ok(Row { mean, mean_error, search: Some((depth, prediction, expanded as f64 / start.elapsed().as_secs_f64())) })
    }
}
