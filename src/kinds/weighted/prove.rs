//! Proves a table with costs, with no code of the builder's search or of its compiled rules.
//!
//! The proof follows the table's own claims, so it needs no order of costs. It starts at the goals, which must cost 0. For
//! each move into a state that it has reached, the state before the move may cost no more than that move and that state
//! together; and if it costs just that, it is reached too. So each reached state has a solution of the cost that it claims,
//! and none has a cheaper one. Every other entry must claim that there is no solution.

use pdbforge_core::weighted::Costs;
use pdbforge_core::{Progress, Table};
use pdbforge_rules::{Rule, System, Term};

use crate::error::Result;
use crate::parallel::{self, Grain};
use crate::proof::{Reached, search_lists, wrong};

/// Checks every entry. `pattern` is the table's abstract system.
pub fn table(pattern: &System, table: &Table, progress: &dyn Progress) -> Result<()> {
    let sizes = pattern.sizes();
    let proof = Proof { pattern, costs: Costs::new(table, &sizes)?, reached: Reached::new(table.entries())? };
    progress.stage("proving", table.entries());

    let mut goals = Vec::new();
    for goal in &pattern.goals {
        let mut state = vec![None; sizes.len()];
        let mut bindings = Vec::new();
        proof.for_each_filling(goal, 0, &mut state, &mut bindings, &mut |goal| proof.check(goal, 0, &mut goals))?;
    }
    search_lists(goals, progress, &|entries, _, _| {
        let mut tight = Vec::new();
        let mut state = vec![0; sizes.len()];
        for &entry in entries {
            proof.costs.diagram().state_of(entry, &sizes, &mut state);
            proof.check_predecessors(&state, proof.costs.get(entry), &mut tight)?;
        }
        Ok(tight)
    })?;
    proof.check_the_rest(table)
}

struct Proof<'a> {
    pattern: &'a System,
    costs: Costs,
    reached: Reached,
}

/// The values that a rule's symbols have so far.
type Bindings = Vec<(u16, u8)>;

fn value_of(term: Term, bindings: &Bindings) -> Option<u8> {
    match term {
        Term::Value(value) => Some(value),
        Term::Symbol(symbol) => bindings.iter().find(|&&(known, _)| known == symbol).map(|&(_, value)| value),
    }
}

impl Proof<'_> {
    /// A state has a solution of this cost. If the table claims just that for the first time, its entry is added to `tight`.
    fn check(&self, state: &[u8], cost: u64, tight: &mut Vec<u64>) -> Result<()> {
        let Some(entry) = self.costs.diagram().number_of(state) else {
            return Err(wrong(format!("its index lacks the solvable state {}", self.pattern.write(state))));
        };
        let claimed = self.costs.get(entry);
        if claimed == Costs::NO_SOLUTION || u64::from(claimed) > cost {
            return Err(wrong(format!("entry {entry} claims more than {cost}, which one of its solutions costs")));
        }
        if u64::from(claimed) == cost && self.reached.claim(entry) {
            tight.push(entry);
        }
        Ok(())
    }

    fn check_predecessors(&self, state: &[u8], cost: u32, tight: &mut Vec<u64>) -> Result<()> {
        let mut bindings = Vec::new();
        let mut before = Vec::new();
        for rule in &self.pattern.rules {
            if !self.can_leave(rule, state, &mut bindings) {
                continue;
            }
            before.clear();
            before.extend(state.iter().copied().map(Some));
            self.for_each_filling(rule, 0, &mut before, &mut bindings, &mut |predecessor| {
                self.check(predecessor, u64::from(cost) + u64::from(rule.cost.at(predecessor)), tight)
            })?;
        }
        Ok(())
    }

    /// Whether a state matches a rule's effects. If so, `bindings` has the symbols that those give.
    fn can_leave(&self, rule: &Rule, state: &[u8], bindings: &mut Bindings) -> bool {
        let contradicts = |clause: &pdbforge_rules::Clause| matches!(clause.after, Term::Value(value) if value != state[clause.variable]);
        if rule.clauses.iter().any(contradicts) {
            return false;
        }
        bindings.clear();
        for clause in &rule.clauses {
            let Term::Symbol(symbol) = clause.after else { continue };
            let domain = self.pattern.domain_of(clause.variable);
            let value =
                domain.twist(state[clause.variable], (domain.orientations - clause.twists) % domain.orientations);
            match value_of(clause.after, bindings) {
                Some(known) if known != value => return false,
                Some(_) => {}
                None => bindings.push((symbol, value)),
            }
        }
        true
    }

    /// Gives `visit` each state that has a rule's tests from the clause `first` on, and otherwise the values of `state`. A
    /// symbol that is not bound takes every value, and so does a variable that is left without one.
    fn for_each_filling(
        &self,
        rule: &Rule,
        first: usize,
        state: &mut [Option<u8>],
        bindings: &mut Bindings,
        visit: &mut dyn FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        for (number, clause) in rule.clauses.iter().enumerate().skip(first) {
            state[clause.variable] = value_of(clause.before, bindings);
            if let (None, Term::Symbol(symbol)) = (state[clause.variable], clause.before) {
                for value in 0..self.pattern.size_of(clause.variable) {
                    bindings.push((symbol, value as u8));
                    self.for_each_filling(rule, number, state, bindings, visit)?;
                    bindings.pop();
                }
                return Ok(());
            }
        }
        let Some(open) = state.iter().position(Option::is_none) else {
            return visit(&Vec::from_iter(state.iter().map(|value| value.unwrap_or(0))));
        };
        for value in 0..self.pattern.size_of(open) {
            state[open] = Some(value as u8);
            self.for_each_filling(rule, rule.clauses.len(), state, bindings, visit)?;
        }
        state[open] = None;
        Ok(())
    }

    /// Checks that each entry that was not reached says "no solution", and that the header's histogram is true.
    fn check_the_rest(&self, table: &Table) -> Result<()> {
        let step = table.header().histogram_step();
        let parts = parallel::map_ranges(table.entries() as usize, Grain::Any, &|entries| {
            let mut histogram: Vec<u64> = Vec::new();
            for entry in entries.start as u64..entries.end as u64 {
                let cost = self.costs.get(entry);
                if cost == Costs::NO_SOLUTION {
                    continue;
                }
                if !self.reached.contains(entry) {
                    return Err(wrong(format!(
                        "entry {entry} claims {cost}, and none of its solutions costs so little"
                    )));
                }
                let bar = (cost / step) as usize;
                histogram.resize(histogram.len().max(bar + 1), 0);
                histogram[bar] += 1;
            }
            Ok(histogram)
        });
        let mut histogram: Vec<u64> = Vec::new();
        for part in parts {
            let part = part?;
            histogram.resize(histogram.len().max(part.len()), 0);
            for (sum, count) in histogram.iter_mut().zip(part) {
                *sum += count;
            }
        }
        if histogram != table.histogram() {
            return Err(wrong("its header's histogram is not that of its entries"));
        }
        Ok(())
    }
}
