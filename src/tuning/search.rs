//! The search itself: each candidate races the best so far, and takes its place if it wins.

use std::collections::HashSet;
use std::sync::atomic::Ordering::Relaxed;

use pdbforge_core::Progress;

use super::duel::{Contestant, Judge};
use super::tables::TableCache;
use crate::error::{ErrorKind, Result};
use crate::proposer::{Proposer, Random, Tables};
use crate::spec::Spec;

/// The search is over once so many tries in a row have given nothing new.
const MOST_IDLE_TRIES: usize = 3000;

pub struct Search<'a, 'b> {
    pub proposer: Box<dyn Proposer>,
    pub random: Random,
    pub judge: Judge<'a>,
    pub tables: &'b mut TableCache<'a>,
    pub progress: &'b dyn Progress,
    /// The reference, if it is within the limits.
    pub reference: Option<&'a Contestant>,
    pub best: Option<Best>,
    pub tried: u64,
}

pub struct Best {
    pub candidate: String,
    /// The product of the ratios of the races that led to it, which flatters it.
    ratio: f64,
    /// Built when it first races, which a race that is in the notebook does not need.
    contestant: Option<Contestant>,
}

impl Search<'_, '_> {
    /// Tries at most so many candidates, until the judge's flag is set. Each is reported to `count`.
    pub fn run(&mut self, most: u64, mut count: impl FnMut()) -> Result<()> {
        let mut seen = HashSet::new();
        let mut idle_tries = 0;
        while self.tried < most && idle_tries < MOST_IDLE_TRIES && !self.judge.stop_flag.load(Relaxed) {
            match self.try_next(&mut seen) {
                Ok(true) => {
                    self.tried += 1;
                    idle_tries = 0;
                    count();
                }
                Ok(false) => idle_tries += 1,
                Err(error) if matches!(error.kind(), ErrorKind::Spec | ErrorKind::TooLarge) => idle_tries += 1,
                Err(error) if error.kind() == ErrorKind::Cancelled => break,
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Says whether there was a new candidate.
    fn try_next(&mut self, seen: &mut HashSet<String>) -> Result<bool> {
        let Some(candidate) = self.proposer.propose(self.tables, &mut self.random)? else { return Ok(false) };
        if !seen.insert(candidate.clone()) || !self.tables.fits(&candidate) {
            return Ok(false);
        }
        let spec = self.tables.spec(&candidate)?;
        let bytes = pdbforge_core::units::bytes(self.tables.bytes(&spec)?);
        let number = self.tried + 1;
        if self.best.is_none() && self.reference.is_none() {
            self.progress.note(&format!("candidate {number} is the first within the limits, in {bytes}"));
            self.accept(candidate, f64::NAN);
            return Ok(true);
        }
        let ratio = self.race(&candidate, spec)?;
        if ratio < 1.0 {
            let aim = self.judge.aim.name();
            let so_far = ratio * self.best.as_ref().map_or(1.0, |best| best.ratio);
            let of_reference =
                if so_far.is_nan() { String::new() } else { format!(", about {so_far:.2} of the reference's") };
            self.progress.note(&format!(
                "candidate {number} takes {ratio:.2} of the best {aim} so far{of_reference}, in {bytes}"
            ));
            self.accept(candidate, so_far);
        }
        Ok(true)
    }

    fn accept(&mut self, candidate: String, ratio: f64) {
        self.proposer.accept();
        self.best = Some(Best { candidate, ratio, contestant: None });
    }

    /// The candidate's ratio to the best so far, or 1 if it is not surely lower.
    fn race(&mut self, candidate: &str, spec: Spec) -> Result<f64> {
        let best_text = self.best.as_ref().map_or(String::new(), |best| best.candidate.clone());
        let setting = format!("{} {} {}", self.judge.reference.id(), self.judge.aim.name(), self.judge.seed);
        let number = self.tried.to_le_bytes();
        let subject = [setting.as_bytes(), &number, best_text.as_bytes(), candidate.as_bytes()];
        if let Some(ratio) = self.tables.notebook.get(&subject) {
            return Ok(ratio);
        }

        let challenger = Contestant { database: self.tables.database(&spec)?, spec };
        let holder = match &mut self.best {
            Some(Best { contestant: Some(contestant), .. }) => contestant,
            Some(Best { candidate, contestant, .. }) => {
                let spec = self.tables.spec(candidate)?;
                contestant.insert(Contestant { database: self.tables.database(&spec)?, spec })
            }
            None => self.reference.expect("without one, the first candidate does not race"),
        };
        let gain = self.judge.compare([&challenger, holder], Some(self.tried as usize), self.tables)?;
        Ok(self.tables.notebook.add(&subject, if gain.is_better_by(1.0) { gain.ratio } else { 1.0 }))
    }
}
