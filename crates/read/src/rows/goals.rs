//! Settles the goals that a file gives. A goal on an instance's line is that instance's. Where instances and goals
//! take turns, each instance has the goal beside it. Otherwise any goal may be any instance's.

use crate::account::{Account, Entries, Entry, Read, line_of};
use crate::faults::{Fault, LineFault};
use crate::input::{Instance, ReadError};

/// A file's instances without its goals, or an error for each whose goal is not `own`.
pub fn refuse_others<State: PartialEq>(entries: Entries<State>, own: &State, own_text: &str) -> Account<State> {
    entries.account(|entries| {
        settle(entries, |start, goals| match goals.iter().find_map(|goal| objection(goal, own, own_text)) {
            Some(cause) => Err(ReadError::new(line_of(&start), cause)),
            None => start,
        })
    })
}

fn objection<State: PartialEq>(goal: &Read<State>, own: &State, own_text: &str) -> Option<Fault> {
    match goal {
        Ok(goal) if goal.state == *own => None,
        Ok(goal) => Some(LineFault::OtherGoal { line: goal.line, own: own_text.to_owned() }.into()),
        Err(error) => {
            Some(Fault::OfOtherGoal { fault: error.fault.clone(), line: error.line, own: own_text.to_owned() })
        }
    }
}

/// A file's instances, each with the file's goal for it or else the `default`, unless that is `own`. `finish` refuses
/// an instance that cannot reach its goal.
pub fn assign<Written: Clone + PartialEq, State>(
    entries: Entries<Written>,
    own: &Written,
    default: Option<&Written>,
    finish: impl Fn(Instance<Written>) -> Result<Instance<State>, Fault>,
) -> Account<State> {
    entries.account(|entries| {
        settle(entries, |start, goals| {
            let mut start = start?;
            let line = start.line;
            let goal = only_goal(goals).map_err(|cause| ReadError::new(line, cause))?;
            if goal.is_some_and(|goal| goal != default.unwrap_or(own)) {
                start.add_note("the goal is the one that the file gives");
            }
            start.goal = goal.or(default).filter(|&goal| goal != own).cloned();
            finish(start).map_err(|cause| ReadError::new(line, cause))
        })
    })
}

fn only_goal<State: PartialEq>(goals: &[Read<State>]) -> Result<Option<&State>, Fault> {
    let mut first = None;
    for goal in goals {
        let goal = goal.as_ref().map_err(|error| Fault::OfGoal { fault: error.fault.clone(), line: error.line })?;
        let first = *first.get_or_insert(goal);
        if goal.state != first.state {
            return Err(LineFault::TwoGoals(first.line, goal.line).into());
        }
    }
    Ok(first.map(|goal| &goal.state))
}

/// The state of a text that must have just one.
pub fn only_state<State>(entries: Entries<State>) -> Result<State, Fault> {
    let mut entries = entries.list;
    if entries.len() != 1 {
        return Err(LineFault::NotOneGoal(entries.len()).into());
    }
    entries.remove(0).read.map(|instance| instance.state).map_err(|error| *error.fault)
}

/// What `settle_one` makes of each start, given the goals that may be its own.
fn settle<Written: PartialEq, State>(
    entries: Vec<Entry<Written>>,
    settle_one: impl Fn(Read<Written>, &[Read<Written>]) -> Read<State>,
) -> Vec<Read<State>> {
    if !entries.iter().any(|entry| entry.is_goal) {
        return entries.into_iter().map(|start| settle_one(start.read, &[])).collect();
    }
    let partners = partners(&entries);
    let mut starts = Vec::new();
    let mut goals = Vec::new();
    for entry in entries {
        if entry.is_goal { goals.push(entry.read) } else { starts.push(entry.read) }
    }
    // The first goal stands for all that equal it, so a start with no partner need only see it and the next that differs.
    let agree = |pair: &[Read<Written>]| matches!(pair, [Ok(one), Ok(other)] if one.state == other.state);
    let shared = goals.windows(2).find(|pair| !agree(pair)).unwrap_or(&goals[..1]);
    let mut instances = Vec::with_capacity(starts.len());
    for (start, partner) in starts.into_iter().zip(partners) {
        instances.push(settle_one(start, partner.map_or(shared, |goal| &goals[goal..=goal])));
    }
    instances
}

/// For each start, the number among the goals of the one that is its own, if that is clear.
fn partners<State>(entries: &[Entry<State>]) -> Vec<Option<usize>> {
    let take_turns = !entries.windows(2).any(|pair| pair[0].is_goal && pair[1].is_goal);
    let begins_with_goal = entries.first().is_some_and(|entry| entry.is_goal);
    let ends_with_goal = entries.last().is_some_and(|entry| entry.is_goal);
    let goals_lead = take_turns && begins_with_goal && !ends_with_goal;
    let goals_follow = take_turns && ends_with_goal && !begins_with_goal;

    let mut partners = Vec::new();
    let mut goals_before = 0;
    for (at, entry) in entries.iter().enumerate() {
        if entry.is_goal {
            goals_before += 1;
            continue;
        }
        let goal_after = entries.get(at + 1).filter(|next| next.is_goal);
        let has_goal_before = at > 0 && entries[at - 1].is_goal;
        if goal_after.is_some_and(|goal| goals_follow || goal.line() == entry.line()) {
            partners.push(Some(goals_before));
        } else if has_goal_before && goals_lead {
            partners.push(Some(goals_before - 1));
        } else {
            partners.push(None);
        }
    }
    partners
}
