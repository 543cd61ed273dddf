//! State spaces as the words of PSVN, and a plain Dijkstra's search.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::joined;

pub type State = Vec<u8>;

/// A move from the first state to the second, and its cost.
pub type Edge = (State, State, u64);

/// The cost from each state that can reach a goal.
pub fn dijkstra(goals: impl IntoIterator<Item = State>, edges: &[Edge]) -> BTreeMap<State, u64> {
    let mut arriving: BTreeMap<&State, Vec<(&State, u64)>> = BTreeMap::new();
    for (from, to, cost) in edges {
        arriving.entry(to).or_default().push((from, *cost));
    }
    let mut costs = BTreeMap::new();
    let mut queue: BinaryHeap<_> = goals.into_iter().map(|goal| Reverse((0, goal))).collect();
    while let Some(Reverse((cost, state))) = queue.pop() {
        if costs.contains_key(&state) {
            continue;
        }
        for &(from, step) in arriving.get(&state).into_iter().flatten() {
            queue.push(Reverse((cost + step, from.clone())));
        }
        costs.insert(state, cost);
    }
    costs
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub tests: Vec<String>,
    pub effects: Vec<String>,
    pub label: String,
    pub cost: u64,
}

/// All its words are in lower case.
#[derive(Clone, Debug, Default)]
pub struct Psvn {
    /// Each one's name and values.
    pub domains: Vec<(String, Vec<String>)>,
    /// Each one's domain.
    pub variables: Vec<usize>,
    pub rules: Vec<Rule>,
    pub goals: Vec<Vec<String>>,
}

impl Psvn {
    /// Reads a sound text.
    pub fn parse(text: &str) -> Self {
        let text = text.to_lowercase().replace('*', "");
        let lines = text.lines().map(|line| line.split(['#', ';']).next().unwrap());
        let mut words = lines.flat_map(str::split_whitespace).map(str::to_owned).peekable();
        let mut space = Self::default();
        while words.next_if_eq("domain").is_some() {
            let (name, count) = (words.next().unwrap(), words.next().unwrap().parse().unwrap());
            space.domains.push((name, words.by_ref().take(count).collect()));
        }
        let width = words.next().unwrap().parse().unwrap();
        for name in words.by_ref().take(width) {
            if space.domains.iter().all(|(known, _)| *known != name) {
                let (count, first): (usize, usize) =
                    (name.trim_end_matches('n').parse().unwrap(), name.ends_with('n').into());
                space.domains.push((name.clone(), (first..first + count).map(|value| value.to_string()).collect()));
            }
            space.variables.push(space.domains.iter().position(|(known, _)| *known == name).unwrap());
        }
        while words.peek().is_some() {
            if words.next_if_eq("goal").is_some() {
                space.goals.push(words.by_ref().take(width).collect());
                continue;
            }
            let tests = words.by_ref().take(width).collect();
            let effects = words.by_ref().skip(1).take(width).collect();
            let label = words.next_if_eq("label").map(|_| words.next().unwrap());
            let cost = words.next_if_eq("cost").map_or(1, |_| words.next().unwrap().parse().unwrap());
            space.rules.push(Rule {
                tests,
                effects,
                label: label.unwrap_or(format!("rule_{}", space.rules.len() + 1)),
                cost,
            });
        }
        space
    }

    /// A small space whose rules cost up to `highest`. They may rearrange, copy, forget and choose values.
    pub fn random(rng: &mut impl Rng, highest: u64) -> Self {
        let mut space = Self::default();
        for domain in 0..rng.random_range(1..=2) {
            let values = (0..rng.random_range(2..=4)).map(|value| format!("v{value}")).collect();
            space.domains.push((format!("d{domain}"), values));
        }
        let width = rng.random_range(3..=5);
        space.variables = (0..width).map(|variable| variable % space.domains.len()).collect();
        let only_rearranges = rng.random_bool(0.4);
        for number in 0..rng.random_range(4..=14) {
            let mut rule = Rule {
                tests: vec!["-".into(); width],
                effects: vec!["-".into(); width],
                label: format!("r{}", number % 11),
                cost: 0,
            };
            let touched = Vec::from_iter((0..width).filter(|_| rng.random_bool(0.45)));
            for &variable in &touched {
                rule.tests[variable] = space.random_word(variable, rng);
                rule.effects[variable] = space.random_word(variable, rng);
            }
            if only_rearranges {
                space.make_rearrangement(&mut rule, &touched, rng);
            }
            rule.cost = if rng.random_bool(0.15) { 0 } else { rng.random_range(1..=highest) };
            space.rules.push(rule);
        }
        for _ in 0..rng.random_range(1..=2) {
            let is_partial = rng.random_bool(0.4);
            let word = |variable| match is_partial {
                true => space.random_word(variable, rng),
                false => space.values(variable).choose(rng).unwrap().clone(),
            };
            let goal = (0..width).map(word).collect();
            space.goals.push(goal);
        }
        space
    }

    fn random_word(&self, variable: usize, rng: &mut impl Rng) -> String {
        match rng.random_range(0..5) {
            0 => "-".to_owned(),
            1 | 2 => format!("x{}{}", self.variables[variable], rng.random_range(0..3)),
            _ => self.values(variable).choose(rng).unwrap().clone(),
        }
    }

    fn make_rearrangement(&self, rule: &mut Rule, touched: &[usize], rng: &mut impl Rng) {
        for domain in 0..self.domains.len() {
            let own = Vec::from_iter(touched.iter().copied().filter(|&variable| self.variables[variable] == domain));
            for &variable in own.iter().filter(|_| rng.random_bool(0.8)) {
                rule.tests[variable] = "-".to_owned();
            }
            for &variable in &own {
                if rule.tests[variable] == "-" {
                    rule.tests[variable] = format!("y{variable}");
                }
            }
            let mut sources = own.clone();
            sources.shuffle(rng);
            for (&variable, source) in own.iter().zip(sources) {
                rule.effects[variable] = rule.tests[source].clone();
            }
        }
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for (name, values) in &self.domains {
            text += &format!("DOMAIN {name} {} {}\n", values.len(), values.join(" "));
        }
        text += &format!(
            "{}\n{}\n",
            self.variables.len(),
            joined(self.variables.iter().map(|&own| &self.domains[own].0), " ")
        );
        for Rule { tests, effects, label, cost } in &self.rules {
            text += &format!("{} => {} LABEL {label} COST {cost}\n", tests.join(" "), effects.join(" "));
        }
        text + &joined(self.goals.iter().map(|goal| format!("GOAL {}\n", goal.join(" "))), "")
    }

    /// A spec of it, which ends with this text.
    pub fn spec(&self, partitions: &str) -> String {
        format!("[problem]\nkind = 'rules'\npsvn = '''\n{}'''\n{partitions}", self.text())
    }

    pub fn values(&self, variable: usize) -> &[String] {
        &self.domains[self.variables[variable]].1
    }

    pub fn value(&self, variable: usize, word: &str) -> Option<u8> {
        self.values(variable).iter().position(|value| value == word).map(|value| value as u8)
    }

    pub fn write(&self, state: &[u8]) -> String {
        joined(state.iter().enumerate().map(|(variable, &value)| &self.values(variable)[usize::from(value)]), " ")
    }

    /// The symbols' values, if a state passes some tests.
    fn bind<'a>(&self, tests: &'a [String], state: &[u8]) -> Option<BTreeMap<&'a str, u8>> {
        let mut symbols = BTreeMap::new();
        for (variable, test) in tests.iter().enumerate().filter(|(_, test)| *test != "-") {
            let wanted =
                self.value(variable, test).unwrap_or_else(|| *symbols.entry(&test[..]).or_insert(state[variable]));
            if wanted != state[variable] {
                return None;
            }
        }
        Some(symbols)
    }

    pub fn is_goal(&self, state: &[u8]) -> bool {
        self.goals.iter().any(|goal| self.bind(goal, state).is_some())
    }

    /// The states that one rule leads to.
    pub fn outcomes(&self, rule: &Rule, state: &[u8]) -> Vec<State> {
        let mut partial = Vec::from_iter(self.bind(&rule.tests, state).map(|symbols| (symbols, state.to_vec())));
        for (variable, effect) in rule.effects.iter().enumerate().filter(|(_, effect)| *effect != "-") {
            for (symbols, child) in std::mem::take(&mut partial) {
                let known = self.value(variable, effect).or(symbols.get(&effect[..]).copied());
                for value in known.map_or(0..=self.values(variable).len() as u8 - 1, |value| value..=value) {
                    let (mut symbols, mut child) = (symbols.clone(), child.clone());
                    if known.is_none() {
                        symbols.insert(effect, value);
                    }
                    child[variable] = value;
                    partial.push((symbols, child));
                }
            }
        }
        partial.into_iter().map(|(_, child)| child).collect()
    }

    /// The space whose moves are this one's, backward. A value that a rule forgets may have been any.
    pub fn reversed(&self) -> Self {
        let mut reversed = self.clone();
        for rule in &mut reversed.rules {
            for (variable, (test, effect)) in rule.tests.iter_mut().zip(&mut rule.effects).enumerate() {
                if effect != "-" {
                    let before = if test == "-" { format!("forgotten{variable}") } else { test.clone() };
                    *test = std::mem::replace(effect, before);
                }
            }
        }
        reversed
    }

    /// Every combination of values, in dictionary order.
    pub fn states(&self) -> Vec<State> {
        let mut states = vec![Vec::new()];
        for variable in 0..self.variables.len() {
            let extended = |state: &State| {
                Vec::from_iter((0..self.values(variable).len()).map(|value| [&state[..], &[value as u8]].concat()))
            };
            states = states.iter().flat_map(extended).collect();
        }
        states
    }

    /// Each move from these states, at the cost that `price` gives its rule and the state before it.
    pub fn edges(&self, states: &[State], price: impl Fn(&Rule, &State) -> u64) -> Vec<Edge> {
        let mut edges = Vec::new();
        for state in states {
            for rule in &self.rules {
                edges.extend(
                    self.outcomes(rule, state).into_iter().map(|child| (state.clone(), child, price(rule, state))),
                );
            }
        }
        edges
    }

    /// The least cost at which some named moves solve a state, if they can.
    pub fn replay(&self, start: &[u8], moves: &[String]) -> Option<u64> {
        let mut reached = vec![(start.to_vec(), 0)];
        for name in moves {
            let name = name.to_lowercase();
            let mut parts = name.split('(').next().unwrap().split('#');
            let (label, number) = (parts.next().unwrap(), parts.next().map(|number| number.parse::<usize>().unwrap()));
            let named = (1..)
                .zip(&self.rules)
                .filter(|(own, rule)| rule.label == label && number.is_none_or(|number| number == *own));
            let mut next = Vec::new();
            for (_, rule) in named {
                for (state, cost) in &reached {
                    next.extend(self.outcomes(rule, state).into_iter().map(|child| (child, cost + rule.cost)));
                }
            }
            next.sort_unstable();
            next.dedup();
            reached = next;
        }
        reached.into_iter().filter(|(state, _)| self.is_goal(state)).map(|(_, cost)| cost).min()
    }
}
