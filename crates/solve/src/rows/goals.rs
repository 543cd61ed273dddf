//! Settles the goals that a file gives. Where instances and goals take turns, each has the goal beside it. Otherwise
//! any goal may be any instance's.

use crate::input::{Instance, ReadError};

type Read<State> = Result<Instance<State>, ReadError>;

/// What a reader made of some rows.
pub struct Entry<State> {
    pub is_goal: bool,
    pub read: Read<State>,
}

/// A file's instances without its goals, or an error for each whose goal is not `own`.
pub fn refuse_others<State: PartialEq>(entries: Vec<Entry<State>>, own: &State, own_text: &str) -> Vec<Read<State>> {
    Sorted::new(entries).settle(|start, goals| match goals.iter().find_map(|goal| objection(goal, own, own_text)) {
        Some(cause) => Err(ReadError::new(line_of(&start), cause)),
        None => start,
    })
}

fn objection<State: PartialEq>(goal: &Read<State>, own: &State, own_text: &str) -> Option<String> {
    match goal {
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

/// A file's instances, each with the file's goal for it or else the `default`, unless that is `own`. `check` refuses
/// one that cannot reach its goal.
pub fn assign<State: Clone + PartialEq>(
    entries: Vec<Entry<State>>,
    own: &State,
    default: Option<&State>,
    check: impl Fn(&mut Instance<State>) -> Result<(), String>,
) -> Vec<Read<State>> {
    let mut instances = Sorted::new(entries).settle(|start, goals| {
        let mut start = start?;
        let goal = only_goal(goals).map_err(|cause| ReadError::new(start.line, cause))?;
        if goal.is_some_and(|goal| goal != default.unwrap_or(own)) {
            start.add_note("the goal is the one that the file gives");
        }
        start.goal = goal.or(default).filter(|&goal| goal != own).cloned();
        Ok(start)
    });
    for read in &mut instances {
        if let Ok(instance) = read
            && let Err(cause) = check(instance)
        {
            *read = Err(ReadError::new(instance.line, cause));
        }
    }
    instances
}

fn only_goal<State: PartialEq>(goals: &[Read<State>]) -> Result<Option<&State>, String> {
    let mut first = None;
    for goal in goals {
        let goal = goal.as_ref().map_err(|error| format!("its goal cannot be used ({error})"))?;
        let first = *first.get_or_insert(goal);
        if goal.state != first.state {
            return Err(format!(
                "its goal can be read in two ways: as that of line {}, or of line {}; give the file one goal, or each \
                 instance its own",
                first.line, goal.line
            ));
        }
    }
    Ok(first.map(|goal| &goal.state))
}

/// The state of a text that must have just one.
pub fn only_state<State>(mut entries: Vec<Entry<State>>) -> Result<State, String> {
    if entries.len() != 1 {
        return Err(format!("a goal is one state, and this has {}", entries.len()));
    }
    entries.remove(0).read.map(|instance| instance.state).map_err(|error| error.cause)
}

fn line_of<State>(read: &Read<State>) -> usize {
    let (Ok(Instance { line, .. }) | Err(ReadError { line, .. })) = read;
    *line
}

struct Sorted<State> {
    starts: Vec<Read<State>>,
    goals: Vec<Read<State>>,
    in_pairs: bool,
}

impl<State: PartialEq> Sorted<State> {
    fn new(entries: Vec<Entry<State>>) -> Self {
        let (pairs, unpaired) = entries.as_chunks();
        let in_pairs = unpaired.is_empty() && pairs.iter().all(|[one, other]| one.is_goal != other.is_goal);
        let mut starts = Vec::new();
        let mut goals = Vec::new();
        for Entry { is_goal, read } in entries {
            if is_goal { goals.push(read) } else { starts.push(read) }
        }
        if starts.is_empty() {
            for instance in goals.iter_mut().flatten() {
                instance.add_note("this is called a goal, and was read as an instance since the file has no other");
            }
            return Self { starts: goals, goals: Vec::new(), in_pairs: false };
        }
        if !in_pairs {
            // So each start's look at them all ends by the second.
            goals.dedup_by(|one, other| matches!((one, other), (Ok(one), Ok(other)) if one.state == other.state));
        }
        Self { starts, goals, in_pairs }
    }

    /// What `settle` makes of each start, given the goals that may be its own.
    fn settle(self, settle: impl Fn(Read<State>, &[Read<State>]) -> Read<State>) -> Vec<Read<State>> {
        let mut instances = Vec::with_capacity(self.starts.len());
        for (at, start) in self.starts.into_iter().enumerate() {
            instances.push(settle(start, if self.in_pairs { &self.goals[at..=at] } else { &self.goals }));
        }
        instances
    }
}
