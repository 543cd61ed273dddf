//! Writes the moves of a problem with costs as its own kind writes them, and replays them.

use pdbforge_core::weighted::Puzzle;
use pdbforge_read::faults::Fault;
use pdbforge_read::steps::{Refusal, make_each};
use pdbforge_search::weighted::{Space, Step};

use super::guide::Guide;
use crate::problem::{Move, Solution};

/// One move from a state.
pub struct Successor {
    pub step: Step,
    pub cost: u32,
    /// No other move from that state has this name.
    pub name: Move,
}

impl Guide<'_> {
    pub fn successors(&self, state: &[u8]) -> Vec<Successor> {
        let moves = &self.space.moves;
        let rules = &self.space.system.rules;
        let mut applicable = Vec::new();
        moves.for_each_rule(state, moves.all(), |rule| applicable.push(rule));
        let shares_label =
            |rule: usize| applicable.iter().any(|&other| other != rule && rules[other].label == rules[rule].label);

        let mut successors = Vec::new();
        moves.for_each(state, &mut state.to_vec(), |rule, child, cost| {
            let name = match self.layout.puzzle() {
                // Of the tiles that slide, this is the one that a finger pushes.
                Puzzle::Tiles(..) => Move::Number(state[child.iter().position(|&tile| tile == 0).unwrap_or(0)].into()),
                _ => Move::Name(moves.name(self.space.system, rule, shares_label(rule), child)),
            };
            successors.push(Successor { step: Step { rule, state: child.to_vec() }, cost, name });
        });
        successors
    }

    /// The state that the rules of a text leave. A rule's number may be left out where no other with its label applies.
    pub fn apply_rules(&self, start: &[u8], text: &str) -> Result<Vec<u8>, Fault> {
        let Space { system, moves, .. } = &self.space;
        let mut state = start.to_vec();
        make_each(text, |word| {
            let is_named = |Successor { step, name, .. }: &Successor| {
                name.to_string() == word || moves.name(system, step.rule, true, &step.state) == word
            };
            let label = word.split(['#', '(']).next().unwrap_or(word);
            let is_label = system.rules.iter().any(|rule| rule.label == label || rule.label == word);
            let refusal =
                if is_label { Refusal::NotAllowed } else { Refusal::Unknown("a rule's label, as a solution has it") };
            state = self.successors(&state).into_iter().find(is_named).ok_or(refusal)?.step.state;
            Ok(())
        })?;
        Ok(state)
    }

    /// Makes a search's moves and writes them out, unless one cannot be made or they miss the goal.
    pub fn replay(&self, start: &[u8], steps: &[Step]) -> Option<Solution> {
        let mut state = start;
        let mut moves = Vec::new();
        let mut cost = 0_u32;
        for step in steps {
            let successor = self.successors(state).into_iter().find(|successor| successor.step == *step)?;
            moves.push(successor.name);
            cost = cost.checked_add(successor.cost)?;
            state = &step.state;
        }
        let names = Vec::from_iter(moves.iter().map(Move::to_string)).join(" ");
        let lines = match self.layout.puzzle() {
            Puzzle::Tiles(..) => {
                let directions: String =
                    steps.iter().map(|step| self.space.system.rules[step.rule].label.as_str()).collect();
                vec![format!("tiles moved: {names}"), format!("the blank goes: {directions}")]
            }
            _ => vec![names],
        };
        self.space.goals.contains(state).then_some(Solution { moves, lines, cost })
    }
}
