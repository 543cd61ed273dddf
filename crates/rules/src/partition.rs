//! Groups whose costs add up, because together they never pay more for a move than it costs (Yang, Culberson, Holte,
//! Zahavi and Felner, JAIR 32, 2008).
//!
//! A *fact* is a variable with one value. A group *owns* the facts that it alone sees. A fact that several groups see,
//! such as the blank's cell, is *common*. Each fact has at most one owner, and that is why no share can count twice.

use crate::group::Group;
use crate::system::{Charge, Clause, Cost, Rule, System, Term};

/// The scale times the highest cost is kept below this, so that sums of shares stay far from overflow.
const MOST_SCALED_COST: u64 = 1 << 20;

/// How a move's cost is divided among the groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Share {
    /// The paper's Theorem 1: no move may affect two groups, and the group that a move affects pays it all.
    Affected,
    /// The variables that a move writes bear equal parts, and each part is paid by the owner of the variable's value.
    Moved,
    /// The owner of this variable's value pays it all.
    Place(usize),
    /// On a board of this width, the first group pays for the vertical moves, and the second for the horizontal ones.
    Axis {
        /// The count of the board's columns.
        width: usize,
    },
}

/// Groups whose costs add up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partition {
    /// There is at least one. An only group pays every cost, whatever the share.
    pub groups: Vec<Group>,
    /// Who pays for a move.
    pub share: Share,
    /// For tiles: whether the board's mirror image is looked up too.
    pub reflects: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    Nobody,
    Group(usize),
    Common,
}

impl Partition {
    /// No database has more groups, in all its partitions.
    pub const MOST_GROUPS: usize = 64;

    /// Refuses groups that are not the system's, or that cannot be added up.
    pub fn check(&self, system: &System) -> Result<(), String> {
        if !(1..=Self::MOST_GROUPS).contains(&self.groups.len()) {
            return Err(format!("a partition has 1 to {} groups", Self::MOST_GROUPS));
        }
        for group in &self.groups {
            group.check(system)?;
        }
        match self.share {
            Share::Place(variable) if variable >= system.width() => Err("its share names no place".to_owned()),
            Share::Axis { .. } if self.groups.len() != 2 => {
                Err("a share by axis needs two groups: one for vertical moves, and one for horizontal moves".to_owned())
            }
            Share::Affected => {
                let owners = Owners::new(system, &self.groups);
                system.rules.iter().try_for_each(|rule| owners.affected_by(rule).map(drop))
            }
            _ => Ok(()),
        }
    }

    /// Its tables count in parts of a cost, so many to the whole. A sum is divided by this, and rounded up.
    pub fn scale(&self, system: &System) -> u32 {
        if self.share != Share::Moved || self.groups.len() == 1 {
            return 1;
        }
        let owners = Owners::new(system, &self.groups);
        let most = (MOST_SCALED_COST / u64::from(system.highest_cost().max(1))).max(1);
        let mut scale = 1;
        for rule in &system.rules {
            let parts = owners.bearers(rule).len().max(1) as u64;
            let needed = if rule.cost.charges.is_empty() { parts / gcd(parts, rule.cost.fixed.into()) } else { parts };
            scale = scale / gcd(scale, needed) * needed;
            if scale > most {
                return most as u32;
            }
        }
        scale as u32
    }

    /// The abstract system of the group with this number, in which each rule costs that group's share. The partition
    /// must have passed its [check](Self::check).
    pub fn pattern(&self, system: &System, group: usize) -> System {
        let owners = Owners::new(system, &self.groups);
        let scale = self.scale(system);
        let mut shares = Vec::new();
        for rule in &system.rules {
            shares.push(self.share_of(rule, group, &owners, scale));
        }
        self.groups[group].abstract_system(system, &shares)
    }

    fn share_of(&self, rule: &Rule, group: usize, owners: &Owners, scale: u32) -> Cost {
        let all_if = |pays: bool| if pays { rule.cost.clone() } else { Cost::default() };
        let (variables, parts) = match self.share {
            _ if self.groups.len() == 1 => return all_if(true),
            Share::Axis { width } => {
                let columns = Vec::from_iter(rule.writes().map(|clause| clause.variable % width));
                let is_vertical = columns.iter().all(|&column| column == columns[0]);
                return all_if(is_vertical == (group == 0));
            }
            Share::Affected => match owners.affected_by(rule) {
                Ok(Affected::Always(payer)) => return all_if(payer == group),
                Ok(Affected::OwnerOf(variable)) => (vec![variable], 1),
                Err(_) => return all_if(false),
            },
            Share::Place(variable) => (vec![variable], 1),
            Share::Moved => {
                let bearers = owners.bearers(rule);
                let parts = bearers.len() as u64;
                (bearers, parts)
            }
        };

        let mut charges = Vec::new();
        for variable in variables {
            let mut prices = Vec::new();
            for (value, &owner) in owners.0[variable].iter().enumerate() {
                // A part that is no whole number is rounded down.
                let part = u64::from(least_cost_with(&rule.cost, variable, value)) * u64::from(scale) / parts;
                prices.push(if owner == Owner::Group(group) { part as u32 } else { 0 });
            }
            charges.push(Charge { variable, prices });
        }
        Cost { fixed: 0, charges }
    }
}

/// The least that a move costs if a variable has this value.
fn least_cost_with(cost: &Cost, variable: usize, value: usize) -> u32 {
    let mut least = cost.fixed;
    for charge in &cost.charges {
        least +=
            if charge.variable == variable { charge.prices[value] } else { *charge.prices.iter().min().unwrap_or(&0) };
    }
    least
}

fn gcd(one: u64, other: u64) -> u64 {
    if other == 0 { one } else { gcd(other, one % other) }
}

/// The owner of each value of each variable.
struct Owners(Vec<Vec<Owner>>);

/// The one group that a move of some rule affects.
enum Affected {
    /// No other can be. A rule that can affect no group is paid by the first.
    Always(usize),
    /// The owner of this variable's value.
    OwnerOf(usize),
}

impl Owners {
    fn new(system: &System, groups: &[Group]) -> Self {
        let mut owners = Vec::from_iter(system.sizes().into_iter().map(|size| vec![Owner::Nobody; size]));
        for (number, group) in groups.iter().enumerate() {
            for &variable in &group.variables {
                let classes = &group.classes[system.variables[variable].domain];
                for (owner, _) in owners[variable].iter_mut().zip(classes).filter(|(_, class)| class.is_some()) {
                    *owner = if *owner == Owner::Nobody { Owner::Group(number) } else { Owner::Common };
                }
            }
        }
        Self(owners)
    }

    /// The owners of the values that pass a clause's test.
    fn possible(&self, clause: &Clause) -> &[Owner] {
        let owners = &self.0[clause.variable];
        match clause.before {
            Term::Value(value) => std::slice::from_ref(&owners[usize::from(value)]),
            Term::Symbol(_) => owners,
        }
    }

    /// The variables that bear a rule's cost: those that it writes, unless they can hold only common facts.
    fn bearers(&self, rule: &Rule) -> Vec<usize> {
        let bears = |clause: &&Clause| self.possible(clause).iter().any(|&owner| owner != Owner::Common);
        rule.writes().filter(bears).map(|clause| clause.variable).collect()
    }

    /// A move affects a group if it writes a variable that holds one of the group's facts. The error says which two
    /// groups one move may affect.
    fn affected_by(&self, rule: &Rule) -> Result<Affected, String> {
        let mut variables = Vec::new();
        let mut groups = Vec::new();
        for clause in rule.writes() {
            for &owner in self.possible(clause) {
                let Owner::Group(group) = owner else { continue };
                if !groups.contains(&group) {
                    groups.push(group);
                }
                if variables.last() != Some(&clause.variable) {
                    variables.push(clause.variable);
                }
            }
        }
        match (&groups[..], &variables[..]) {
            ([], _) => Ok(Affected::Always(0)),
            (&[only], _) => Ok(Affected::Always(only)),
            (_, &[only]) => Ok(Affected::OwnerOf(only)),
            (&[one, other, ..], _) => Err(format!(
                "these groups cannot be added up: the move {} can affect both group {} and group {}, so it would \
                 count twice",
                rule.label,
                one.min(other) + 1,
                one.max(other) + 1
            )),
        }
    }
}
