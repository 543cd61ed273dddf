//! What may count as solved, and by which moves: the goals, the rotations and the moves that the user has chosen.

use pdbforge::Database;
use pdbforge_solve::problem::{Problem, Query, Rotation};
use pdbforge_solve::{Account, Instance};
use serde_json::{Map, Value, json};

pub struct Choices<State> {
    /// Each `--goal`, with its text.
    pub goals: Vec<(String, State)>,
    /// There are none unless they are wanted.
    pub rotations: Vec<Rotation>,
    /// The database of `--moves`.
    pub within: Option<Database>,
}

/// One goal and one rotation of an instance.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    /// Its text, where there are several.
    goal: Option<&'a str>,
    rotation: Option<&'a Rotation>,
}

impl<State> Choices<State> {
    pub fn of_goal(goal: Option<(String, State)>) -> Self {
        Self { goals: Vec::from_iter(goal), rotations: Vec::new(), within: None }
    }

    /// Whether an instance may have more than one query.
    pub fn are_several(&self) -> bool {
        self.goals.len() > 1 || !self.rotations.is_empty()
    }

    /// Reads a text. An instance is bad only if it can be read with none of the goals.
    pub fn account<P: Problem<State = State>>(&self, problem: &P, text: &str) -> Account<State> {
        let mut account = problem.account(text, self.goals.first().map(|(_, goal)| goal));
        for (_, goal) in self.goals.iter().skip(1) {
            if account.instances.iter().all(Result::is_ok) {
                break;
            }
            for (read, again) in account.instances.iter_mut().zip(problem.account(text, Some(goal)).instances) {
                let is_same =
                    |instance: &Instance<State>| read.as_ref().is_err_and(|error| error.line == instance.line);
                if again.as_ref().is_ok_and(is_same) {
                    *read = again;
                }
            }
        }
        account
    }

    /// A query for each goal and each rotation. `plain` has the instance's start and goal. A goal that its file gives it
    /// comes before those of the command line.
    pub fn queries<'a, P: Problem<State = State>>(
        &'a self,
        problem: &P,
        instance: &'a Instance<State>,
        plain: Query<'a, State>,
    ) -> Vec<(Choice<'a>, Query<'a, State>)> {
        let plain = plain.within(self.within.as_ref().map(Database::as_ref));
        let mut goals = vec![(None, plain)];
        if self.goals.len() > 1 {
            let own = instance.goal.as_ref().map(|goal| problem.bytes_of(goal));
            let own = own.or_else(|| problem.goal().map(|goal| problem.bytes_of(&goal)));
            if self.goals.iter().any(|(_, goal)| Some(problem.bytes_of(goal)) == own) {
                goals = self.goals.iter().map(|(text, goal)| (Some(text.as_str()), plain.goal(Some(goal)))).collect();
            }
        }
        let mut queries = Vec::new();
        for (goal, query) in goals {
            if self.rotations.is_empty() {
                queries.push((Choice { goal, rotation: None }, query));
            }
            for rotation in &self.rotations {
                queries.push((Choice { goal, rotation: Some(rotation) }, query.rotation(Some(rotation))));
            }
        }
        queries
    }
}

impl Choice<'_> {
    /// The fields `goal` and `rotation`, where there was a choice of them.
    pub fn json(self) -> Map<String, Value> {
        let mut fields = Map::new();
        if let Some(goal) = self.goal {
            fields.insert("goal".to_owned(), json!(goal));
        }
        if let Some(rotation) = self.rotation {
            let moves = rotation.moves().iter().map(|(own, meant)| (own.clone(), json!(meant)));
            fields.insert("rotation".to_owned(), Value::Object(moves.collect()));
        }
        fields
    }

    /// The same in words, or nothing.
    pub fn words(self) -> Option<String> {
        let mut parts = Vec::from_iter(self.goal.map(|goal| format!("to the goal {goal}")));
        if let Some(rotation) = self.rotation {
            let moves = rotation.moves();
            // A move such as R2 follows from R.
            let is_power =
                |name: &String| moves.iter().any(|(other, _)| name.strip_prefix(other).is_some_and(is_exponent));
            let changed = moves.iter().filter(|(own, meant)| own != meant && !is_power(own));
            let changes = Vec::from_iter(changed.map(|(own, meant)| format!("{meant} as {own}")));
            parts.push(if changes.is_empty() {
                "with no rotation".to_owned()
            } else {
                format!("with {}", changes.join(", "))
            });
        }
        (!parts.is_empty()).then(|| parts.join(", "))
    }
}

fn is_exponent(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_ascii_digit() || c == '\'')
}
