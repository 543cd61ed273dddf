//! `solve --solutions`: prints each solution as it is found, so that none is kept.

use std::ops::ControlFlow;
use std::time::Instant;

use pdbforge_solve::problem::{Listing, Problem, Query, Solution, list_nearest};
use pdbforge_solve::{Effort, Instance};
use serde_json::json;

use crate::choices::Choice;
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
    pub console: &'a Console,
    pub source: &'a Source,
    pub problem: &'a P,
    pub instance: &'a Instance<P::State>,
    /// One for each query.
    pub choices: Vec<Choice<'a>>,
    /// Whether the text has the puzzle's own notation.
    pub uses_notation: bool,
}

/// What has been printed so far.
#[derive(Default)]
struct Printed {
    count: u64,
    /// That of the last solution.
    length: u32,
}

impl<P: Problem> Printer<'_, P> {
    /// Prints at most so many solutions of the instance, and adds it to the tally.
    pub fn list(
        &self,
        queries: &[Query<'_, P::State>],
        most: u64,
        slack: u32,
        effort: &Effort,
        tally: &mut Tally,
    ) -> Result<()> {
        let start = Instant::now();
        let mut printed = Printed::default();
        let mut outcome = Ok(());
        let mut first_choice = None;
        let mut listing = list_nearest(self.problem, queries, slack, effort, &mut |query, solution| {
            first_choice.get_or_insert(self.choices[query]);
            outcome = self.add(&solution, self.choices[query], &mut printed);
            if outcome.is_ok() && printed.count < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        outcome?;
        let seconds = start.elapsed().as_secs_f64();
        let is_whole = listing.is_complete || printed.count == most;
        tally.add(&mut listing.answer, is_whole, seconds);
        self.finish(&listing, first_choice, printed.count, seconds)
    }

    fn add(&self, solution: &Solution, choice: Choice<'_>, printed: &mut Printed) -> Result<()> {
        let is_first = printed.count == 0;
        let is_longer = solution.length() > printed.length;
        *printed = Printed { count: printed.count + 1, length: solution.length() };
        if self.console.json {
            let before = if is_first { self.json_head() } else { ",".to_owned() };
            return self.console.bytes(format!("{before}{}", json!(solution.moves)).as_bytes());
        }
        if is_first || is_longer {
            self.line(format!("{}: {}", answers::name(self.instance), P::length_in_words(solution.length())))?;
        }
        let chosen = choice.words().map(|words| format!("  ({words})")).unwrap_or_default();
        match &solution.moves[..] {
            [] => Ok(()),
            moves if self.uses_notation => {
                self.line(format!("  {}{chosen}", self.problem.notation(&self.instance.state, moves)?))
            }
            _ => self.line(format!("  {}{chosen}", solution.lines[0])),
        }
    }

    /// `choice` is that of the first solution.
    fn finish(&self, listing: &Listing, choice: Option<Choice<'_>>, count: u64, seconds: f64) -> Result<()> {
        let Listing { answer, is_complete, .. } = listing;
        if self.console.json {
            let head = if count == 0 { self.json_head() } else { String::new() };
            let mut fields = answers::json(answer, seconds, self.source);
            fields["complete"] = json!(is_complete);
            for (key, value) in choice.map(Choice::json).unwrap_or_default() {
                fields[key] = value;
            }
            let fields = fields.to_string();
            self.console.bytes(format!("{head}],{}\n", &fields[1..]).as_bytes())?;
        } else if count == 0 {
            self.line(answers::text::<P>(self.instance, answer, seconds))?;
        } else {
            let count = units::counted(count as usize, "solution");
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
