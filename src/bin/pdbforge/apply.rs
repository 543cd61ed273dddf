//! `apply`: the state that some moves leave.

use std::path::PathBuf;

use pdbforge_solve::decode_text;
use pdbforge_solve::problem::{Problem, Query, Task};
use serde_json::json;

use crate::error::{Error, Result, refuse};
use crate::input::Input;
use crate::problems::{self, Estimator};
use crate::session::Session;
use crate::{batch, units};

/// Make moves on a state, print what is left, and say whether that is solved
#[derive(clap::Args)]
pub struct Args {
    /// The database whose puzzle it is; its tables are not needed
    #[arg(value_name = "REF")]
    reference: String,

    /// The moves, with a sequence on each line [default: standard input]
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,

    /// The state that each sequence starts from, written as an instance is [default: the goal]
    #[arg(long, value_name = "STATE", allow_hyphen_values = true)]
    state: Option<String>,

    /// What counts as solved, in place of the spec's goal
    #[arg(long, value_name = "STATE", allow_hyphen_values = true)]
    goal: Option<String>,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        problems::run(session, &self.reference, Estimator::Any, |_| Apply { args: &self, session })
    }
}

struct Apply<'a> {
    args: &'a Args,
    session: &'a Session<'a>,
}

impl Task for Apply<'_> {
    type Output = Result<()>;

    fn run<P: Problem>(self, problem: &P) -> Result<()> {
        let Self { args, session } = self;
        let Some(own_goal) = problem.goal() else { refuse!("only puzzles have moves, and not graphs") };
        let goal = args.goal.as_deref().map(|text| batch::read_goal(problem, text)).transpose()?;
        let state = args.state.as_deref().map(|text| read_state(problem, text, goal.as_ref())).transpose()?;
        let start = state.as_ref().or(goal.as_ref()).unwrap_or(&own_goal);

        let input = Input::new(args.file.as_deref());
        if input.is_keyboard() {
            session.console.note("type the moves, and then Ctrl-D");
        }
        let bytes = input.read(batch::LONGEST_FILE, "a file of moves may be at most 1 GiB long; split it")?;
        let text = decode_text(&bytes).map_err(|error| Error::BadInput(format!("{input}, {error}")))?;
        let mut sequences = 0;
        let mut bad = 0;
        for (line, moves) in (1..).zip(text.lines()).filter(|(_, moves)| !is_blank_or_comment(moves)) {
            sequences += 1;
            let left = match problem.apply(start, moves) {
                Ok(left) => left,
                Err(cause) => {
                    session.console.error(&format!("{input}, line {line}: {cause}"));
                    bad += 1;
                    continue;
                }
            };
            let is_solved = problem.is_solved(&Query::new(&left).goal(goal.as_ref()));
            let left = problem.write(&left);
            let verdict = if is_solved { "solved" } else { "not solved" };
            session.console.result(
                || json!({"line": line, "state": left, "solved": is_solved}),
                || format!("{left}  # {verdict}"),
            )?;
        }
        if bad > 0 {
            refuse!("{bad} of {} could not be made", units::counted(sequences, "sequence"));
        }
        if sequences == 0 {
            session.console.note(&format!("{input} holds no moves"));
        }
        Ok(())
    }
}

fn is_blank_or_comment(line: &str) -> bool {
    let line = line.trim();
    line.is_empty() || line == "#" || line.starts_with("# ") || line.starts_with("//")
}

/// It is read as an instance if it can be, since a scramble of tiles starts from the goal. Any other arrangement serves too.
fn read_state<P: Problem>(problem: &P, text: &str, goal: Option<&P::State>) -> Result<P::State> {
    if let Ok([Ok(only)]) = <[_; 1]>::try_from(problem.read_with_goals(text, goal)) {
        return Ok(only.state);
    }
    problem.read_goal(text).map_err(|cause| Error::BadInput(format!("--state: {cause}")))
}
