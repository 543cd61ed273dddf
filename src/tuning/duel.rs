//! Sets two databases against each other.

use std::collections::HashMap;
use std::sync::atomic::AtomicBool;

use pdbforge_core::{Database, Id};
use pdbforge_solve::problem::{Problem, Task};
use pdbforge_solve::{Effort, Prediction, with_database};

use super::alarm::{go_on, wait_unless_over};
use super::frame;
use super::gain::{Aim, Basis, Gain};
use super::sample::{Sample, Scale, search, unsupported};
use super::tables::TableCache;
use crate::error::{ErrorKind, Result, fail};
use crate::spec::Spec;

/// A race starts with so many instances, and doubles them until it is decided.
const FIRST_INSTANCES: usize = 16;
/// A candidate has won once it is so many standard errors better, and lost once it is so many worse.
const ERRORS_TO_WIN: f64 = 4.0;
const ERRORS_TO_LOSE: f64 = 1.0;
/// The searches by which a node is timed, where nodes are predicted.
const TIMED_SEARCHES: u64 = 8;
const NODES_OF_A_TIMED_SEARCH: u64 = 1_000_000;

/// A spec with its database.
pub struct Contestant {
    pub spec: Spec,
    pub database: Database,
}

pub struct Judge<'a> {
    pub reference: &'a Database,
    pub aim: Aim,
    pub seed: u64,
    pub effort: Effort,
    /// The effort's. Once it is set, no figure is true.
    pub stop_flag: &'a AtomicBool,
    /// `None` if nodes are predicted.
    pub scale: Option<Scale>,
    /// Made when it is first needed.
    pub sample: Option<Sample<'a>>,
    pub predictions: HashMap<Id, Prediction>,
}

impl Judge<'_> {
    /// What the first takes of what the second does. A `race` ends as soon as it is clear which is better, and starts at
    /// an instance of its own, so that no few are chosen by again and again.
    ///
    /// Once the flag is set, a race is cancelled. Any other comparison gives what its whole rounds of instances have shown.
    pub fn compare(
        &mut self,
        pair: [&Contestant; 2],
        race: Option<usize>,
        tables: &mut TableCache<'_>,
    ) -> Result<Gain> {
        match self.scale {
            Some(scale) => self.measure(pair.map(|own| &own.database), scale, race),
            None => self.predict(pair, tables),
        }
    }

    fn measure(&mut self, databases: [&Database; 2], scale: Scale, race: Option<usize>) -> Result<Gain> {
        let sample = match &mut self.sample {
            Some(sample) => sample,
            empty => empty.insert(Sample::new(
                self.reference,
                self.aim,
                self.seed,
                self.effort.clone(),
                self.stop_flag,
                scale,
            )?),
        };
        let first = race.unwrap_or(0) * FIRST_INSTANCES;
        let mut costs = Vec::new();
        loop {
            let count = (2 * costs.len()).max(FIRST_INSTANCES).min(sample.instances);
            match sample.costs(databases, first + costs.len()..first + count) {
                Err(error) if error.kind() == ErrorKind::Cancelled && race.is_none() && !costs.is_empty() => {
                    return Ok(sample.gain(&costs));
                }
                further => costs.extend(further?),
            }
            let gain = sample.gain(&costs);
            let is_decided = gain.is_better_by(ERRORS_TO_WIN) || !gain.is_better_by(-ERRORS_TO_LOSE);
            if count == sample.instances || (race.is_some() && is_decided) {
                return Ok(gain);
            }
        }
    }

    fn predict(&mut self, [own, other]: [&Contestant; 2], tables: &mut TableCache<'_>) -> Result<Gain> {
        let [own_nodes, other_nodes] = [self.prediction(own, tables)?, self.prediction(other, tables)?];
        let mut ratio = own_nodes.nodes / other_nodes.nodes;
        if self.aim == Aim::Time {
            ratio *= self.ratio_of_a_nodes_times([&own.database, &other.database])?;
        }
        let share = (own_nodes.error / own_nodes.nodes).hypot(other_nodes.error / other_nodes.nodes);
        Ok(Gain { ratio, error: ratio * share, basis: Basis::Predicted })
    }

    fn prediction(&mut self, contestant: &Contestant, tables: &mut TableCache<'_>) -> Result<Prediction> {
        let id = contestant.database.id();
        if let Some(&known) = self.predictions.get(&id) {
            return Ok(known);
        }
        let readable =
            tables.database(&Spec::parse("candidate", &frame::without_encoding(contestant.spec.text())?)?)?;
        let task = Predict(self.seed);
        let predicted = wait_unless_over(self.stop_flag, move || with_database(&readable, task))?;
        let Some(prediction) = predicted.map_err(unsupported)? else {
            fail!(Unsupported, "the nodes of this kind of problem cannot be predicted");
        };
        self.predictions.insert(id, prediction);
        Ok(prediction)
    }

    fn ratio_of_a_nodes_times(&self, databases: [&Database; 2]) -> Result<f64> {
        let effort = &self.effort.clone().node_limit(NODES_OF_A_TIMED_SEARCH);
        let mut seconds = [0.0; 2];
        let mut nodes = [0.0; 2];
        for seed in 0..TIMED_SEARCHES {
            for (side, database) in databases.into_iter().enumerate() {
                let (answer, own) = search(database, seed, effort)?;
                go_on(self.stop_flag)?;
                seconds[side] += own;
                nodes[side] += answer.expanded as f64;
            }
        }
        Ok(seconds[0] / nodes[0] / (seconds[1] / nodes[1]))
    }
}

struct Predict(u64);

impl Task for Predict {
    type Output = Option<Prediction>;

    fn run<P: Problem>(self, problem: &P) -> Self::Output {
        problem.predict(None, self.0)
    }
}
