//! `compare` without instances: each heuristic's mean, and the nodes and time that it is predicted to take.

use std::time::Duration;

use pdbforge::Progress;
use pdbforge_solve::Prediction;
use pdbforge_solve::problem::{Mean, Problem, Task, expansions_per_second, mean_estimate};
use serde_json::{Value, json};

use super::subjects::Subject;
use crate::error::Result;
use crate::session::Session;
use crate::{problems, units};

/// How long each heuristic's search is timed.
const TRIAL: Duration = Duration::from_millis(250);

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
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

struct Measures {
    mean: Mean,
    /// Only where the search can be predicted.
    iteration: Option<Iteration>,
}

#[derive(Clone, Copy)]
struct Iteration {
    prediction: Prediction,
    nodes_per_second: f64,
}

impl Iteration {
    fn seconds(self) -> f64 {
        self.prediction.nodes / self.nodes_per_second
    }
}

impl Args {
    pub fn run(&self, session: &Session<'_>, subjects: &[Subject<'_>]) -> Result<()> {
        let mut rows = Vec::new();
        let mut remark = "";
        let mut unpredicted = Vec::new();
        for Subject { name, reference, estimator } in subjects {
            let meter = session.console.progress(name.clone());
            let measures = problems::run(session, reference, *estimator, |_| Measure { args: self, progress: &meter })?;
            if measures.iteration.is_some() {
                remark = "; nodes and time are those of one whole iteration of `solve --plain`";
            } else {
                unpredicted.push(name.clone());
            }
            rows.push((row_json(name, &measures, self.samples), row_text(name.clone(), &measures)));
        }
        session.console.table(["name", ">mean", ">depth", ">nodes expanded", ">a second", ">time"], rows)?;
        session.console.flush()?;
        session.console.note(&format!("± is one standard error of sampling{remark}"));
        if !unpredicted.is_empty() {
            session.console.note(&format!(
                "note: no prediction for {}: it holds only for IDA* without a permutation puzzle's symmetric or \
                 inverse lookups; measure it with --instances, on those of `random`",
                unpredicted.join(", ")
            ));
        }
        Ok(())
    }
}

struct Measure<'a> {
    args: &'a Args,
    progress: &'a dyn Progress,
}

impl Task for Measure<'_> {
    type Output = Result<Measures>;

    fn run<P: Problem>(self, problem: &P) -> Result<Measures> {
        let Self { args, progress } = self;
        let mean = mean_estimate(problem, args.samples, args.seed, progress);
        progress.stage("predicting", 1);
        let Some(prediction) = problem.predict(args.depth, args.seed) else {
            return Ok(Measures { mean, iteration: None });
        };
        let nodes_per_second = expansions_per_second(problem, TRIAL, args.seed)?;
        Ok(Measures { mean, iteration: Some(Iteration { prediction, nodes_per_second }) })
    }
}

fn row_json(name: &str, measures: &Measures, samples: u64) -> Value {
    let Measures { mean, iteration } = measures;
    json!({
        "name": name,
        "mean": mean.value,
        "mean_error": mean.error,
        "samples": samples,
        "depth": iteration.map(|iteration| iteration.prediction.bound),
        "nodes": iteration.map(|iteration| iteration.prediction.nodes),
        "nodes_error": iteration.map(|iteration| iteration.prediction.error),
        "nodes_per_second": iteration.map(|iteration| iteration.nodes_per_second),
        "seconds": iteration.map(Iteration::seconds),
    })
}

fn row_text(name: String, measures: &Measures) -> [String; 6] {
    let mean = format!("{:.3} ± {:.3}", measures.mean.value, measures.mean.error);
    let Some(iteration) = measures.iteration else {
        return [name, mean, "-".to_owned(), "-".to_owned(), "-".to_owned(), "-".to_owned()];
    };
    let Prediction { bound, nodes, error, .. } = iteration.prediction;
    let percent = 100.0 * error / nodes.max(f64::MIN_POSITIVE);
    [
        name,
        mean,
        bound.to_string(),
        format!("{nodes:.2e} ± {percent:.0}%"),
        units::count(iteration.nodes_per_second as u64),
        units::duration(iteration.seconds()),
    ]
}
