//! A set that holds every solvable state, and follows from the rules without a search.
//!
//! Variables of one domain that some rule writes together are in one *part*. If every rule only rearranges a part's values,
//! and every goal has the same ones, the set has just their arrangements. Any other variable may have any value.

use std::collections::HashMap;

use pdbforge_rules::{DiagramWriter, Domain, Rule, System, Term};

use crate::error::{Result, fail};

pub struct Formula<'a> {
    system: &'a System,
    /// The parts whose values are only rearranged.
    parts: Vec<Part>,
    /// For each variable, the number of its part, if it is in one of those.
    part_of: Vec<Option<usize>>,
}

struct Part {
    variables: Vec<usize>,
    /// The goal's values there, without their twists and in ascending order, each with its count.
    stock: Vec<(u8, u16)>,
}

impl<'a> Formula<'a> {
    pub fn new(system: &'a System) -> Self {
        let mut formula = Self { system, parts: Vec::new(), part_of: vec![None; system.width()] };
        let labels = part_labels(system);
        let mut is_rearranged = vec![true; system.width()];
        for rule in &system.rules {
            mark_changed_parts(system, rule, &labels, &mut is_rearranged);
        }
        for label in (0..system.width()).filter(|&label| labels[label] == label && is_rearranged[label]) {
            let variables: Vec<usize> = (0..system.width()).filter(|&variable| labels[variable] == label).collect();
            let Some(stock) = stock_of_goals(system, &variables) else { continue };
            for &variable in &variables {
                formula.part_of[variable] = Some(formula.parts.len());
            }
            formula.parts.push(Part { variables, stock });
        }
        formula
    }

    /// The variables of each part whose values are only rearranged.
    pub fn parts(&self) -> impl Iterator<Item = &[usize]> {
        self.parts.iter().map(|part| &part.variables[..])
    }

    /// Whether the rules are likely to reach much of the set. A rule that writes several variables, and does more than
    /// rearrange them, usually keeps them in step, so that most combinations of their values never occur.
    pub fn is_tight(&self) -> bool {
        let is_loose = |rule: &Rule| {
            rule.writes().count() > 1 && rule.writes().any(|clause| self.part_of[clause.variable].is_none())
        };
        !self.system.rules.iter().any(is_loose)
    }

    /// The count of its states.
    pub fn count(&self) -> f64 {
        let mut count = 1.0;
        for variable in (0..self.system.width()).filter(|&variable| self.part_of[variable].is_none()) {
            count *= self.system.size_of(variable) as f64;
        }
        for part in &self.parts {
            let domain = self.system.domain_of(part.variables[0]);
            let mut placed = 0.0;
            for &(value, copies) in &part.stock {
                let twists = (0..domain.values.len()).filter(|&other| untwisted(domain, other as u8) == value).count();
                for copy in 1..=copies {
                    placed += 1.0;
                    count = count * placed / f64::from(copy) * twists as f64;
                }
            }
        }
        count.round()
    }

    /// About how many slots its diagram has. A part has a node for each set of its values that can be left.
    pub fn slots(&self) -> f64 {
        let mut slots = self.system.sizes().iter().sum::<usize>() as f64;
        for part in &self.parts {
            let nodes: f64 = part.stock.iter().map(|&(_, copies)| f64::from(copies) + 1.0).product();
            slots += nodes * (self.system.size_of(part.variables[0]) + 1) as f64;
        }
        slots
    }

    /// Its diagram, unless that takes more than `memory`.
    pub fn diagram(&self, memory: u64) -> Result<DiagramWriter> {
        let mut starts = Vec::new();
        let mut left = Vec::new();
        for part in &self.parts {
            starts.push(left.len());
            left.extend(part.stock.iter().map(|&(_, copies)| copies));
        }
        let writer = DiagramWriter::new(&self.system.sizes());
        let known = vec![HashMap::new(); self.system.width()];
        let mut maker = Maker { formula: self, starts, left, known, writer, memory };
        maker.node(0)?;
        Ok(maker.writer)
    }
}

struct Maker<'a> {
    formula: &'a Formula<'a>,
    /// Where each part's counts start in `left`.
    starts: Vec<usize>,
    /// How many of each value of each part's stock have not been placed.
    left: Vec<u16>,
    /// For each level, the node of each such list of counts.
    known: Vec<HashMap<Vec<u16>, u32>>,
    writer: DiagramWriter,
    memory: u64,
}

impl Maker<'_> {
    fn node(&mut self, level: usize) -> Result<u32> {
        let system = self.formula.system;
        if level == system.width() {
            return Ok(0);
        }
        if let Some(&node) = self.known[level].get(&self.left) {
            return Ok(node);
        }
        let mut edges = Vec::new();
        for value in (0..system.size_of(level)).map(|value| value as u8) {
            let Some(part) = self.formula.part_of[level] else {
                edges.push((value, self.node(level + 1)?));
                continue;
            };
            let piece = untwisted(system.domain_of(level), value);
            let in_stock = self.formula.parts[part].stock.iter().position(|&(stocked, _)| stocked == piece);
            let Some(count) = in_stock.map(|at| self.starts[part] + at).filter(|&at| self.left[at] > 0) else {
                continue;
            };
            self.left[count] -= 1;
            edges.push((value, self.node(level + 1)?));
            self.left[count] += 1;
        }
        let node = self.writer.add(level, &edges);
        self.known[level].insert(self.left.clone(), node);
        if 2 * self.writer.memory() > self.memory {
            fail!(TooLarge, "its index does not fit in memory");
        }
        Ok(node)
    }
}

/// The least value that twists make of one.
fn untwisted(domain: &Domain, value: u8) -> u8 {
    let mut least = value;
    let mut twisted = value;
    for _ in 1..domain.orientations {
        twisted = domain.twist(twisted, 1);
        least = least.min(twisted);
    }
    least
}

/// For each variable, the first variable of its part.
fn part_labels(system: &System) -> Vec<usize> {
    let mut labels: Vec<usize> = (0..system.width()).collect();
    for rule in &system.rules {
        let mut first_of_domain = HashMap::new();
        for clause in rule.writes() {
            let other = *first_of_domain.entry(system.variables[clause.variable].domain).or_insert(clause.variable);
            let kept = labels[other].min(labels[clause.variable]);
            let dropped = labels[other].max(labels[clause.variable]);
            if kept != dropped {
                for label in labels.iter_mut().filter(|label| **label == dropped) {
                    *label = kept;
                }
            }
        }
    }
    labels
}

/// Clears `is_rearranged` for each part in which a rule does not give back just the terms that it takes.
fn mark_changed_parts(system: &System, rule: &Rule, labels: &[usize], is_rearranged: &mut [bool]) {
    let mut balances: HashMap<(usize, Term), i32> = HashMap::new();
    for clause in rule.writes() {
        for (term, change) in [(clause.before, -1), (clause.after, 1)] {
            let term = match term {
                Term::Value(value) => Term::Value(untwisted(system.domain_of(clause.variable), value)),
                Term::Symbol(_) => term,
            };
            *balances.entry((labels[clause.variable], term)).or_default() += change;
        }
    }
    for ((label, _), balance) in balances {
        is_rearranged[label] &= balance == 0;
    }
}

/// The values that every goal has in some variables, if the goals agree and leave none of them open.
fn stock_of_goals(system: &System, variables: &[usize]) -> Option<Vec<(u8, u16)>> {
    let mut common = None;
    for goal in &system.goals {
        let mut values = Vec::new();
        for &variable in variables {
            let at = goal.clauses.binary_search_by_key(&variable, |clause| clause.variable).ok()?;
            let Term::Value(value) = goal.clauses[at].before else { return None };
            values.push(untwisted(system.domain_of(variable), value));
        }
        values.sort_unstable();
        if *common.get_or_insert_with(|| values.clone()) != values {
            return None;
        }
    }
    Some(common?.chunk_by(|one, next| one == next).map(|run| (run[0], run.len() as u16)).collect())
}
