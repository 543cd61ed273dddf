//! `solve --solutions`: prints each solution as it is found, so that none is kept.

use std::ops::ControlFlow;
use std::time::Instant;

use pdbforge_solve::problem::{Listing, Problem, Query, Solution};
use pdbforge_solve::{Effort, Instance};
use serde_json::json;

use crate::console::Console;
use crate::error::Result;
use crate::problems::Source;
use crate::tally::Tally;
use crate::{answers, instances, units};

/// Reads `all` or a count.
pub fn parse_count(text: &str) -> Result<u64, String> {
    match text.parse() {
        Ok(count @ 1..) => Ok(count),
        _ if text.eq_ignore_ascii_case("all") => Ok(u64::MAX),
        _ => Err("it takes `all`, or a count from 1".to_owned()),
    }
}

pub struct Printer<'a, P: Problem> {
    console: &'a Console,
    source: &'a Source,
    instance: &'a Instance<P::State>,
    count: u64,
}

impl<'a, P: Problem> Printer<'a, P> {
    pub fn new(console: &'a Console, source: &'a Source, instance: &'a Instance<P::State>) -> Self {
        Self { console, source, instance, count: 0 }
    }

    /// Prints at most so many solutions of the instance, and adds it to the tally.
    pub fn list(
        mut self,
        problem: &P,
        query: &Query<'_, P::State>,
        most: u64,
        effort: &Effort,
        tally: &mut Tally,
    ) -> Result<()> {
        let start = Instant::now();
        let mut printed = Ok(());
        let mut listing = problem.list(query, effort, &mut |solution| {
            printed = self.add(&solution);
            if printed.is_ok() && self.count < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        printed?;
        let seconds = start.elapsed().as_secs_f64();
        let is_whole = listing.is_complete || self.count == most;
        tally.add(&mut listing.answer, is_whole, seconds);
        self.finish(&listing, seconds)
    }

    fn add(&mut self, solution: &Solution) -> Result<()> {
        self.count += 1;
        if self.console.json {
            let before = if self.count == 1 { self.json_head() } else { ",".to_owned() };
            return self.console.bytes(format!("{before}{}", json!(solution.moves)).as_bytes());
        }
        if self.count == 1 {
            self.line(format!("{}: {}", answers::name(self.instance), P::length_in_words(solution.length())))?;
        }
        if solution.moves.is_empty() { Ok(()) } else { self.line(format!("  {}", solution.lines[0])) }
    }

    fn finish(&self, Listing { answer, is_complete, .. }: &Listing, seconds: f64) -> Result<()> {
        if self.console.json {
            let head = if self.count == 0 { self.json_head() } else { String::new() };
            let mut fields = answers::json(answer, seconds, self.source);
            fields["complete"] = json!(is_complete);
            let fields = fields.to_string();
            self.console.bytes(format!("{head}],{}\n", fields.trim_start_matches('{')).as_bytes())?;
        } else if self.count == 0 {
            self.line(answers::text::<P>(self.instance, answer, seconds))?;
        } else {
            let count = units::counted(self.count as usize, "solution");
            let extent = if *is_complete { "in all" } else { "so far" };
            self.line(format!("  {count} {extent} ({})", answers::work(answer, seconds)))?;
        }
        self.console.flush()
    }

    /// The instance's object, up to where its list is open.
    fn json_head(&self) -> String {
        let object = instances::result_json(self.instance, json!({"solutions": []})).to_string();
        object.trim_end_matches("]}").to_owned()
    }

    fn line(&self, text: String) -> Result<()> {
        self.console.result(Default::default, || text)
    }
}
