//! The searches of one batch of `solve`, and the printing of their results.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use pdbforge_solve::problem::{Answer, Method, Problem, nearest};
use pdbforge_solve::{Effort, Instance, in_order};
use serde_json::json;

use crate::answer_file::AnswerFile;
use crate::batch::Batch;
use crate::checkpoint::Checkpoint;
use crate::choices::Choice;
use crate::console::Console;
use crate::error::Result;
use crate::problems::Source;
use crate::tally::Tally;
use crate::{answers, instances, pictures, solutions};

pub struct Run<'a, P: Problem> {
    pub problem: &'a P,
    pub source: &'a Source,
    pub batch: &'a Batch<'a, P::State>,
    pub console: &'a Console,
    pub effort: Effort,
    pub checkpoint: Option<&'a Arc<Checkpoint>>,
    /// Once this is set, no further instance is started.
    pub stop_flag: &'a AtomicBool,
    /// The most instances that are in hand together.
    pub at_once: usize,
    pub draws: bool,
    /// Whether solutions are written in the puzzle's own notation.
    pub uses_notation: bool,
}

impl<P: Problem> Run<'_, P> {
    pub fn solve(&self, method: &Method, tally: &mut Tally, mut answer_file: Option<&mut AnswerFile>) -> Result<()> {
        let solve = |instance: &Instance<_>| {
            if self.stop_flag.load(Relaxed) {
                return None;
            }
            let start = Instant::now();
            let (_, queries) = self.batch.queries(self.problem, instance);
            let answer = nearest(self.problem, &queries, method, &self.effort_for(instance));
            Some((answer, start.elapsed().as_secs_f64()))
        };
        for instances in self.batch.instances.chunks(self.at_once).take_while(|_| !self.stop_flag.load(Relaxed)) {
            in_order(instances, &self.effort, solve, |instance, result| {
                let Some((answer, seconds)) = result else { return Ok(()) };
                let (winner, mut answer) = answer?;
                let is_done = answer.solution.is_some();
                tally.add(&mut answer, is_done, seconds);
                if let (Some(file), Some(solution)) = (&mut answer_file, &answer.solution) {
                    file.add(instance, solution);
                }
                let choice = self.batch.queries(self.problem, instance).0[winner];
                self.print(instance, answer, choice, seconds)
            })?;
        }
        Ok(())
    }

    fn print(&self, instance: &Instance<P::State>, mut answer: Answer, choice: Choice<'_>, seconds: f64) -> Result<()> {
        let mut further_fields = serde_json::Map::new();
        if let Some(solution) = &mut answer.solution {
            further_fields = choice.json();
            if self.uses_notation {
                solution.lines = vec![self.problem.notation(&instance.state, &solution.moves)?];
                further_fields.insert("notation".to_owned(), json!(solution.lines[0]));
            }
        }
        let chosen = choice.words().filter(|_| answer.solution.is_some()).map(|words| format!("\n  {words}"));
        let strip = if self.draws { self.strip(&instance.state, &answer)? } else { String::new() };
        let object = || {
            let mut object = instances::result_json(instance, answers::json(&answer, seconds, self.source));
            for (key, value) in further_fields {
                object[key] = value;
            }
            object
        };
        let text = || answers::text::<P>(instance, &answer, seconds) + &chosen.unwrap_or_default() + &strip;
        self.console.result(object, text)?;
        self.console.flush()
    }

    fn effort_for(&self, instance: &Instance<P::State>) -> Effort {
        let Some(checkpoint) = self.checkpoint else { return self.effort.clone() };
        let start = self.problem.bytes_of(&instance.state);
        let goal = instance.goal.as_ref().map(|goal| self.problem.bytes_of(goal));
        pdbforge_search::with_record(&self.effort, checkpoint.record(&start, goal.as_deref()))
    }

    fn strip(&self, start: &P::State, answer: &Answer) -> Result<String> {
        let moves = answer.solution.as_ref().map_or(&[][..], |solution| &solution.moves);
        Ok(format!("\n{}", pictures::strip(&self.problem.draw(start, moves)?, moves)))
    }

    pub fn list(&self, most: u64, slack: u32, tally: &mut Tally) -> Result<()> {
        for instance in self.batch.instances.iter().take_while(|_| !self.stop_flag.load(Relaxed)) {
            let (choices, queries) = self.batch.queries(self.problem, instance);
            let Self { console, source, problem, uses_notation, .. } = *self;
            let printer = solutions::Printer { console, source, problem, instance, choices, uses_notation };
            printer.list(&queries, most, slack, &self.effort, tally)?;
        }
        Ok(())
    }
}
