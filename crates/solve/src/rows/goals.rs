//! Settles the goals that a file gives. A table leads to one goal only, so an instance with another is refused.

use crate::input::{Instance, ReadError};

/// What a reader made of some rows.
pub struct Entry<State> {
    pub is_goal: bool,
    pub read: Result<Instance<State>, ReadError>,
}

/// A file's instances without its goals, or an error for each whose goal is not `own`.
///
/// Where instances and goals take turns, each has the goal beside it. Otherwise any goal may be any instance's.
pub fn settle<State: PartialEq>(
    entries: Vec<Entry<State>>,
    own: &State,
    own_text: &str,
) -> Vec<Result<Instance<State>, ReadError>> {
    let (pairs, unpaired) = entries.as_chunks();
    let in_pairs = unpaired.is_empty() && pairs.iter().all(|[one, other]| one.is_goal != other.is_goal);
    let (goals, starts): (Vec<_>, Vec<_>) = entries.into_iter().partition(|entry| entry.is_goal);
    if starts.is_empty() {
        let mut instances: Vec<_> = goals.into_iter().map(|entry| entry.read).collect();
        for instance in instances.iter_mut().flatten() {
            instance.add_note("this is called a goal, and was read as an instance since the file has no other");
        }
        return instances;
    }
    let objections: Vec<_> = goals.iter().map(|goal| objection(goal, own, own_text)).collect();
    let first_objection = objections.iter().flatten().next();
    let mut instances = Vec::new();
    for (at, start) in starts.into_iter().enumerate() {
        let objection = if in_pairs { objections[at].as_ref() } else { first_objection };
        instances.push(match (objection, start.read) {
            (Some(cause), Ok(Instance { line, .. }) | Err(ReadError { line, .. })) => Err(ReadError::new(line, cause)),
            (None, read) => read,
        });
    }
    instances
}

fn objection<State: PartialEq>(goal: &Entry<State>, own: &State, own_text: &str) -> Option<String> {
    match &goal.read {
        Ok(goal) if goal.state == *own => None,
        Ok(goal) => Some(format!(
            "line {} gives a goal that is not this database's, which is {own_text}; \
             use a spec with that goal or, if that is one more instance, give it another name",
            goal.line
        )),
        Err(error) => Some(format!(
            "line {} gives a goal that is not this database's, which is {own_text} ({})",
            error.line, error.cause
        )),
    }
}
