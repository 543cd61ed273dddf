//! Seeded rules, costs, abstractions and shares, against a plain Dijkstra's search.

use std::collections::{BTreeMap, BTreeSet};

use pdbforge::solve::problem::Method;
use pdbforge::solve::{Effort, Given, Request};
use pdbforge::{Builder, Database, Spec, Verifier};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::support::rules::{Psvn, Rule, State, dijkstra};
use crate::support::{Sandbox, joined, rng};

/// Shares are counted in such parts of a cost. No rule writes over five variables.
const PARTS: u64 = 60;

#[derive(Clone, Copy, Debug)]
enum Share {
    None,
    Moved,
    Place(usize),
}

struct Group {
    variables: Vec<usize>,
    /// For each domain, the sets of values that it tells apart.
    sets: Vec<Vec<Vec<u8>>>,
}

struct Partition<'a> {
    space: &'a Psvn,
    groups: Vec<Group>,
    share: Share,
}

impl<'a> Partition<'a> {
    /// Each value is given to one group, to all, or to none.
    fn random(space: &'a Psvn, may_divide: bool, rng: &mut impl Rng) -> Self {
        let count = rng.random_range(1..=3);
        let width = space.variables.len();
        let projects = rng.random_bool(0.6);
        let mut groups = Vec::new();
        for _ in 0..count {
            let sure = rng.random_range(0..width);
            let variables =
                (0..width).filter(|&variable| !projects || variable == sure || rng.random_bool(0.4)).collect();
            groups.push(Group { variables, sets: vec![Vec::new(); space.domains.len()] });
        }
        for (domain, (_, values)) in space.domains.iter().enumerate() {
            let merges = !projects || rng.random();
            let holders =
                Vec::from_iter(values.iter().map(|_| if merges { rng.random_range(0..count + 2) } else { count }));
            for (number, group) in groups.iter_mut().enumerate() {
                let with = |holder| {
                    Vec::from_iter((0..values.len() as u8).filter(|&value| holders[usize::from(value)] == holder))
                };
                let singles = |values: Vec<u8>| values.into_iter().map(|value| vec![value]);
                group.sets[domain].extend(singles(with(count)));
                match with(number) {
                    own if own.len() > 1 && rng.random_bool(0.3) => group.sets[domain].push(own),
                    own => group.sets[domain].extend(singles(own)),
                }
            }
        }
        let shares = [Share::None, Share::Place(rng.random_range(0..width)), Share::Moved];
        Self { space, groups, share: *shares[..2 + usize::from(may_divide)].choose(rng).unwrap() }
    }

    fn text(&self) -> String {
        let mut groups = Vec::new();
        for group in &self.groups {
            let mut domains = Vec::new();
            for ((name, values), sets) in self.space.domains.iter().zip(&group.sets) {
                let names =
                    |set: &Vec<u8>| format!("'{}'", joined(set.iter().map(|&value| &values[usize::from(value)]), " "));
                let singles = joined(sets.iter().filter(|set| set.len() == 1).map(names), ", ");
                let alike = joined(sets.iter().filter(|set| set.len() > 1).map(names), ", ");
                domains.push(format!("{name} = {{ values = [{singles}], alike = [{alike}] }}"));
            }
            let variables = Vec::from_iter(group.variables.iter().map(|variable| variable + 1));
            groups.push(format!("{{ variables = {variables:?}, domains = {{ {} }} }}", domains.join(", ")));
        }
        let share = match self.share {
            Share::None => String::new(),
            Share::Moved => "share = 'moved'".to_owned(),
            Share::Place(variable) => format!("share = {{ place = {} }}", variable + 1),
        };
        format!("[[partition]]\ngroups = [{}]\n{share}\n", groups.join(", "))
    }

    fn set_of(&self, group: usize, variable: usize, value: u8) -> Option<&Vec<u8>> {
        self.groups[group].sets[self.space.variables[variable]].iter().find(|set| set.contains(&value))
    }

    /// Each kept variable has the first of the values that the group cannot tell from its own.
    fn abstracted(&self, group: usize, state: &[u8]) -> State {
        let first_like = |&variable: &usize| {
            let own = self.set_of(group, variable, state[variable]);
            (0..).find(|&value| self.set_of(group, variable, value) == own).unwrap()
        };
        self.groups[group].variables.iter().map(first_like).collect()
    }

    fn seers(&self, variable: usize, value: u8) -> Vec<usize> {
        let sees = |&group: &usize| {
            self.groups[group].variables.contains(&variable) && self.set_of(group, variable, value).is_some()
        };
        (0..self.groups.len()).filter(sees).collect()
    }

    /// Each variable that a rule writes, with who sees each value that it may hold.
    fn written(&self, rule: &Rule) -> Vec<(usize, Vec<Vec<usize>>)> {
        let mut written = Vec::new();
        for (variable, (test, effect)) in rule.tests.iter().zip(&rule.effects).enumerate() {
            if effect != "-" && effect != test {
                let all = 0..self.space.values(variable).len() as u8;
                let values = self.space.value(variable, test).map_or(all, |value| value..value + 1);
                written.push((variable, values.map(|value| self.seers(variable, value)).collect()));
            }
        }
        written
    }

    /// The written variables that may hold some group's own fact, and those groups.
    fn affected(&self, rule: &Rule) -> (BTreeSet<usize>, BTreeSet<usize>) {
        let mut affected = (BTreeSet::new(), BTreeSet::new());
        for (variable, seers) in self.written(rule) {
            for owner in seers.iter().filter(|seers| seers.len() == 1) {
                affected.0.insert(variable);
                affected.1.insert(owner[0]);
            }
        }
        affected
    }

    fn is_allowed(&self) -> bool {
        let affects_two =
            |rule| matches!(self.affected(rule), (variables, groups) if variables.len() > 1 && groups.len() > 1);
        !matches!(self.share, Share::None) || !self.space.rules.iter().any(affects_two)
    }

    /// What a group pays for a move, as `docs/costs.md` defines it.
    fn price(&self, group: usize, rule: &Rule, state: &[u8]) -> u64 {
        let owns = |variable: usize| u64::from(self.seers(variable, state[variable]) == [group]);
        let whole = PARTS * rule.cost;
        match self.share {
            _ if self.groups.len() == 1 => whole,
            Share::Place(variable) => whole * owns(variable),
            Share::Moved => {
                let mut bearers = self.written(rule);
                bearers.retain(|(_, seers)| seers.iter().any(|seers| seers.len() < 2));
                bearers.iter().map(|&(variable, _)| whole * owns(variable) / bearers.len() as u64).sum()
            }
            Share::None => match self.affected(rule) {
                (variables, groups) if groups.len() > 1 => whole * owns(*variables.first().unwrap()),
                (_, groups) => whole * u64::from(*groups.first().unwrap_or(&0) == group),
            },
        }
    }

    fn table(&self, group: usize, states: &[State]) -> BTreeMap<State, u64> {
        let mut edges = self.space.edges(states, |rule, state| self.price(group, rule, state));
        for (from, to, _) in &mut edges {
            (*from, *to) = (self.abstracted(group, from), self.abstracted(group, to));
        }
        dijkstra(
            states.iter().filter(|state| self.space.is_goal(state)).map(|goal| self.abstracted(group, goal)),
            &edges,
        )
    }
}

/// The costs of a table's solvable states, in its order, and in [`PARTS`].
fn exported(database: &Database, number: usize, label: &str) -> Vec<u64> {
    let scale: u64 = label.split_once("1/").map_or(1, |(_, scale)| scale.parse().unwrap());
    let mut bytes = Vec::new();
    pdbforge::export(database, number, &mut bytes).unwrap();
    let width = bytes.len() / database.tables()[number].entries() as usize;
    let solvable = bytes.chunks(width).filter(|code| code.iter().any(|&byte| byte != u8::MAX));
    solvable.map(|code| code.iter().rfold(0, |cost, &byte| cost << 8 | u64::from(byte)) * PARTS / scale).collect()
}

#[derive(Debug, Default)]
struct Coverage {
    refused: usize,
    wide_tables: usize,
    scaled_tables: usize,
    proved_by_search: usize,
    solved_by_ida: usize,
}

fn check_solutions(space: &Psvn, database: &Database, state: &State, truth: Option<u64>, coverage: &mut Coverage) {
    let text = space.write(state);
    let request = Request::new(database.as_ref(), Given::Text(&text));
    let Some(truth) = truth else {
        assert!(request.solve(&Method::new(), &Effort::new(1)).unwrap().is_unsolvable());
        coverage.proved_by_search += 1;
        return;
    };
    let mut plain = Method::new();
    plain.plain = true;
    let without_memory = Effort::new(2).memory_limit(Some(600)).node_limit(30_000);
    for (method, effort, is_ida) in [
        (&Method::new(), &Effort::new(1), false),
        (&Method::new(), &without_memory, true),
        (&plain, &without_memory, true),
    ] {
        let answer = request.solve(method, effort).unwrap();
        let Some(solution) = &answer.solution else {
            assert!(is_ida && u64::from(answer.lower_bound) <= truth, "{text}: {answer:?}");
            continue;
        };
        let moves = Vec::from_iter(solution.moves.iter().map(|step| step.to_string()));
        assert_eq!(
            (solution.cost.into(), space.replay(state, &moves), answer.is_optimal()),
            (truth, Some(truth), true),
            "{text}"
        );
        coverage.solved_by_ida += usize::from(is_ida && moves.len() > 2);
    }
}

fn check(seed: u64, sandbox: &Sandbox, coverage: &mut Coverage) {
    let mut rng = rng(seed);
    let highest = [1, 4, 300, 3_000_000][seed as usize % 4];
    let space = Psvn::random(&mut rng, highest);
    let partitions =
        Vec::from_iter((0..rng.random_range(1..=2)).map(|_| Partition::random(&space, highest <= 300, &mut rng)));
    let text = space.spec(&joined(partitions.iter().map(Partition::text), ""));
    println!("{text}");
    let spec = Spec::parse("seeded", &text);
    if !partitions.iter().all(Partition::is_allowed) {
        assert!(spec.unwrap_err().to_string().contains("cannot be added up"));
        coverage.refused += 1;
        return;
    }
    let id = Builder::new().build(sandbox.store(), &spec.unwrap()).unwrap().id;
    let store = pdbforge::store::Store::new(sandbox.store());
    assert!(Verifier::new(&store).deep(true).faults(id).is_empty());
    let database = sandbox.open("seeded");
    let labels = pdbforge::describe(&store.manifest(id).unwrap()).unwrap().tables;

    let states = space.states();
    let tables = Vec::from_iter(
        partitions.iter().map(|own| Vec::from_iter((0..own.groups.len()).map(|group| own.table(group, &states)))),
    );
    for (number, table) in tables.iter().flatten().enumerate() {
        assert_eq!(
            exported(&database, number, &labels[number]),
            Vec::from_iter(table.values().copied()),
            "table {number}"
        );
        coverage.wide_tables += usize::from(database.tables()[number].header().histogram_step() > 1);
        coverage.scaled_tables += usize::from(labels[number].contains("1/"));
    }

    let truth = dijkstra(
        states.iter().filter(|state| space.is_goal(state)).cloned(),
        &space.edges(&states, |rule, _| rule.cost),
    );
    for state in &states {
        let sum = |(partition, tables): (&Partition<'_>, &Vec<BTreeMap<State, u64>>)| -> Option<u64> {
            tables.iter().enumerate().map(|(group, table)| table.get(&partition.abstracted(group, state))).sum()
        };
        let sums: Option<Vec<u64>> = partitions.iter().zip(&tables).map(sum).collect();
        let estimate = sums.map(|sums| sums.into_iter().max().unwrap().div_ceil(PARTS));
        assert_eq!(database.estimate(state).ok().map(u64::from), estimate, "{state:?}");
        let cost = truth.get(state).copied();
        assert!(cost.is_none() || estimate.is_some_and(|estimate| Some(estimate) <= cost), "{state:?}");
        if estimate.is_some() && rng.random_range(0..states.len()) < 12 {
            check_solutions(&space, &database, state, cost, coverage);
        }
    }
}

#[test]
fn each_entry_is_exact_each_sum_admissible_and_each_solution_optimal() {
    let sandbox = Sandbox::new();
    let mut coverage = Coverage::default();
    for seed in 0..crate::fuzz::rounds() as u64 {
        check(seed, &sandbox, &mut coverage);
    }
    let Coverage { refused, wide_tables, scaled_tables, proved_by_search, solved_by_ida } = coverage;
    assert!(
        [refused, wide_tables, scaled_tables, proved_by_search, solved_by_ida].iter().all(|&count| count >= 5),
        "{coverage:?}"
    );
}
