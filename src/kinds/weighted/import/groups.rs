//! Chooses groups for a state space that comes with none.
//!
//! Where the rules rearrange many different values, as in a puzzle, each group keeps some of those values. Otherwise each
//! keeps some of the goal's variables, with the variables that their rules depend on.

use std::cmp::Reverse;

use pdbforge_rules::{Group, Moves, Partition, Share, System, Term};

use crate::dijkstra::{Formula, Search, Survey};
use crate::error::Result;

/// Each further lookup slows a search, and gains less.
const MOST_GROUPS: usize = 6;
/// A domain is abstracted by its values if its variables only rearrange at least so many.
const FEWEST_PIECES: usize = 4;
/// The whole space is listed, to see whether it is small, within this much memory.
const MEMORY_OF_A_QUICK_LISTING: u64 = 64 << 20;
/// A rule that forgets values multiplies a build's work by its count of predecessors. So many cost no more than other rules.
const FREE_PREDECESSORS: u64 = 4;
const MOST_PREDECESSORS: u64 = 1024;

/// One partition if the groups can be added up, and otherwise one for each.
pub fn partitions(system: &System, groups: Vec<Group>) -> Vec<Partition> {
    let partition = |groups| Partition { groups, share: Share::Affected, reflects: false };
    let sum = partition(groups);
    // A group that has no fact of its own would add nothing.
    let has_own_fact = |group: &Group| {
        let is_own =
            |variable, value| sum.groups.iter().filter(|other| other.sees(system, variable, value)).count() == 1;
        let has_own_value = |&variable: &usize| {
            (0..system.size_of(variable)).any(|value| group.sees(system, variable, value) && is_own(variable, value))
        };
        group.variables.iter().any(has_own_value)
    };
    if sum.check(system).is_ok() && sum.groups.iter().all(has_own_fact) {
        return vec![sum];
    }
    sum.groups.into_iter().map(|group| partition(vec![group])).collect()
}

/// Partitions whose tables each take at most about `table_bytes`, unless there is no such group.
pub fn choose(system: &System, table_bytes: u64) -> Result<Option<Vec<Partition>>> {
    let chooser = Chooser { system, most_entries: table_bytes as f64 / Search::likely_width(system) as f64 };
    let whole = Group::whole(system);
    let can_list = Moves::backward(system).check_outcomes(system).is_ok();
    let memory = table_bytes.min(MEMORY_OF_A_QUICK_LISTING);
    if chooser.fits(&whole) || (can_list && matches!(Survey::of(system, memory, &|| Ok(()))?, Survey::Sparse(_))) {
        return Ok(Some(partitions(system, vec![whole])));
    }
    let mut groups = chooser.by_values(false);
    if groups.len() > 1 && partitions(system, groups.clone()).len() > 1 {
        groups = chooser.by_values(true);
    }
    if groups.is_empty() {
        groups = chooser.by_variables();
    }
    Ok((!groups.is_empty()).then(|| partitions(system, groups)))
}

struct Chooser<'a> {
    system: &'a System,
    most_entries: f64,
}

impl Chooser<'_> {
    fn fits(&self, group: &Group) -> bool {
        let costs = Vec::from_iter(self.system.rules.iter().map(|rule| rule.cost.clone()));
        let pattern = group.abstract_system(self.system, &costs);
        let predecessors =
            Moves::backward(&pattern).actions().iter().map(|action| action.outcomes()).max().unwrap_or(1);
        let work = Formula::new(&pattern).count() * predecessors.div_ceil(FREE_PREDECESSORS) as f64;
        predecessors <= MOST_PREDECESSORS && work <= self.most_entries
    }

    /// The values that the rules rearrange, by domain, less those that a rule tests. Those are context, such as a blank.
    fn pieces(&self) -> Vec<(usize, usize)> {
        let system = self.system;
        let goal = system.first_goal();
        let mut pieces = Vec::new();
        for variables in Formula::new(system).parts() {
            let mut own = Vec::from_iter(
                variables.iter().map(|&variable| (system.variables[variable].domain, usize::from(goal[variable]))),
            );
            own.sort_unstable();
            own.dedup();
            if own.len() >= FEWEST_PIECES {
                pieces.extend(own);
            }
        }
        pieces.sort_unstable();
        pieces.dedup();
        for clause in system.rules.iter().flat_map(|rule| &rule.clauses) {
            if let Term::Value(value) = clause.before {
                pieces.retain(|&piece| piece != (system.variables[clause.variable].domain, usize::from(value)));
            }
        }
        pieces
    }

    /// Each group takes the next pieces while it fits. With `overlaps`, the last one goes on with the first pieces.
    fn by_values(&self, overlaps: bool) -> Vec<Group> {
        let pieces = self.pieces();
        let mut context = Group::whole(self.system);
        for &(domain, value) in &pieces {
            context.classes[domain][value] = None;
        }
        let mut groups = Vec::new();
        let mut next = 0;
        while next < pieces.len() && groups.len() < MOST_GROUPS {
            let mut group = context.clone();
            let end = if overlaps { next + pieces.len() } else { pieces.len() };
            while next < end {
                let (domain, value) = pieces[next % pieces.len()];
                group.classes[domain][value] = Some(value as u8);
                if !self.fits(&group) {
                    group.classes[domain][value] = None;
                    break;
                }
                next += 1;
            }
            if group == context {
                break;
            }
            groups.push(group);
        }
        groups
    }

    /// Each group takes the next variables of the goal while it fits, and with each as much of its context as fits.
    fn by_variables(&self) -> Vec<Group> {
        let system = self.system;
        // Variables that only exchange values, such as the bits that say where a disk is, are taken together.
        let mut units = Vec::from_iter((0..system.width()).map(|variable| vec![variable]));
        for variables in Formula::new(system).parts() {
            if self.fits(&Group { variables: variables.to_vec(), ..Group::whole(system) }) {
                for &variable in variables {
                    units[variable] = variables.to_vec();
                }
            }
        }
        let mut is_wanted = vec![false; system.width()];
        for clause in system.goals.iter().flat_map(|goal| &goal.clauses) {
            is_wanted[clause.variable] = true;
        }
        let is_in_goal = is_wanted.clone();

        let mut groups = Vec::new();
        while groups.len() < MOST_GROUPS {
            let mut group = Group { variables: Vec::new(), ..Group::whole(system) };
            while let Some(seed) = is_wanted.iter().position(|&is_wanted| is_wanted) {
                if !self.add(&mut group, &units[seed]) && !group.variables.is_empty() {
                    break;
                }
                is_wanted[seed] = false;
                for variable in self.context_of(seed, &is_in_goal) {
                    if group.variables.is_empty() || !self.add(&mut group, &units[variable]) {
                        break;
                    }
                }
                for &variable in &group.variables {
                    is_wanted[variable] = false;
                }
            }
            if group.variables.is_empty() {
                break;
            }
            groups.push(group);
        }
        groups
    }

    /// Adds some variables if the group then fits, and returns whether it has them.
    fn add(&self, group: &mut Group, variables: &[usize]) -> bool {
        let mut larger = group.clone();
        larger.variables.extend(variables);
        larger.variables.sort_unstable();
        larger.variables.dedup();
        let fits = larger == *group || self.fits(&larger);
        if fits {
            *group = larger;
        }
        fits
    }

    /// The variables that the rules which write one also write, and those outside the goal that they test. The most frequent
    /// comes first, as a hand or a robot would. The others follow from the nearest on.
    fn context_of(&self, seed: usize, is_in_goal: &[bool]) -> Vec<usize> {
        let mut counts = vec![0; self.system.width()];
        for rule in self.system.rules.iter().filter(|rule| rule.writes().any(|clause| clause.variable == seed)) {
            for clause in rule.clauses.iter().filter(|clause| clause.writes() || !is_in_goal[clause.variable]) {
                counts[clause.variable] += 1;
            }
        }
        let mut context = Vec::from_iter((0..counts.len()).filter(|&variable| counts[variable] > 0));
        let others = context.iter().copied().filter(|&variable| variable != seed);
        let most_frequent = others.max_by_key(|&variable| (counts[variable], Reverse(variable)));
        context.sort_by_key(|&variable| (Some(variable) != most_frequent, variable.abs_diff(seed)));
        context
    }
}
