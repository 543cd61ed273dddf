//! Candidates for a problem with costs: the best partitions so far, with one random change.

use pdbforge_core::weighted::{Layout, Puzzle};
use pdbforge_rules::Share;
use rand::Rng;
use rand::seq::IndexedRandom;

use super::design::{Design, Vocabulary};
use crate::error::Result;
use crate::proposer::{Proposer, Random, Start, Tables};

/// A start that is too large gets so many tries to shrink, each of one member or variable.
const MOST_SHRINKINGS: usize = 200;

#[derive(Clone)]
struct Plan {
    groups: Vec<Design>,
    share: Share,
    reflects: bool,
}

pub struct Candidates {
    layout: Layout,
    most_partitions: usize,
    best: Vec<Plan>,
    latest: Vec<Plan>,
}

impl Candidates {
    pub fn new(start: &Start<'_>) -> Result<Self> {
        let layout = Layout::parse(&start.manifest.body)?;
        let vocabulary = Vocabulary::new(layout.puzzle(), layout.system());
        let mut best = Vec::new();
        for partition in layout.partitions().iter().take(start.most_partitions) {
            let groups = partition.groups.iter().map(|group| vocabulary.design(group)).collect();
            best.push(Plan { groups, share: partition.share, reflects: partition.reflects });
        }
        Ok(Self { most_partitions: start.most_partitions, latest: best.clone(), best, layout })
    }
}

impl Proposer for Candidates {
    fn propose(&mut self, tables: &mut dyn Tables, random: &mut Random) -> Result<Option<String>> {
        let vocabulary = Vocabulary::new(self.layout.puzzle(), self.layout.system());
        let text = |plans: &[Plan]| -> String {
            plans.iter().map(|plan| vocabulary.partition_text(&plan.groups, plan.share, plan.reflects)).collect()
        };
        let mut changer = Changer { vocabulary: &vocabulary, random };
        let mut plans = self.best.clone();
        changer.change_plans(&mut plans, self.most_partitions);
        if !tables.fits(&text(&self.best)) {
            for _ in 0..MOST_SHRINKINGS {
                if tables.fits(&text(&plans)) {
                    break;
                }
                changer.shrink_largest(&mut plans);
            }
        }
        let candidate = text(&plans);
        let is_new = candidate != text(&self.best) || self.layout.partitions().len() > self.most_partitions;
        self.latest = plans;
        Ok(is_new.then_some(candidate))
    }

    fn accept(&mut self) {
        self.best.clone_from(&self.latest);
    }

    fn partitions_at_start(&self) -> usize {
        self.layout.partitions().len()
    }
}

/// A member of a domain, or a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Item {
    Member(usize, u8),
    Variable(usize),
}

struct Changer<'a> {
    vocabulary: &'a Vocabulary<'a>,
    random: &'a mut Random,
}

impl Changer<'_> {
    fn below(&mut self, count: usize) -> usize {
        self.random.random_range(0..count as u32) as usize
    }

    fn change_plans(&mut self, plans: &mut Vec<Plan>, most: usize) {
        let chosen = self.below(plans.len());
        match self.below(8) {
            0 if plans.len() < most => {
                let mut copy = plans[chosen].clone();
                for _ in 0..4 {
                    self.swap(&mut copy);
                }
                plans.push(copy);
            }
            1 if plans.len() > 1 => drop(plans.remove(chosen)),
            2 | 3 => self.hand_over(&mut plans[chosen]),
            _ => self.swap(&mut plans[chosen]),
        }
    }

    /// The items in which a partition's groups differ from the whole problem. Those that all of several groups keep are
    /// their common context, and stay so.
    fn items(&self, plan: &Plan) -> Vec<Item> {
        let Vocabulary { puzzle, system, members } = self.vocabulary;
        let mut items = Vec::new();
        if matches!(puzzle, Puzzle::Rules(_)) && plan.groups.iter().any(|group| group.variables.len() < system.width())
        {
            items.extend((0..system.width()).map(Item::Variable));
        }
        for (domain, members) in members.iter().enumerate() {
            if plan.groups.iter().any(|group| !self.vocabulary.keeps_whole(group, domain)) {
                items.extend(members.iter().map(|&member| Item::Member(domain, member)));
            }
        }
        if items.is_empty() {
            // The whole problem can only shrink. Most spaces of rules bear a projection, and the others a merging.
            items.extend((0..system.width()).filter(|_| matches!(puzzle, Puzzle::Rules(_))).map(Item::Variable));
            items.extend(
                members
                    .iter()
                    .enumerate()
                    .flat_map(|(domain, own)| own.iter().map(move |&member| Item::Member(domain, member))),
            );
        }
        let shares_items = plan.groups.len() > 1 && !matches!(plan.share, Share::Axis { .. });
        items.retain(|&item| !shares_items || !plan.groups.iter().all(|group| has(group, item)));
        items
    }

    /// Two items change places in every group.
    fn swap(&mut self, plan: &mut Plan) {
        let items = self.items(plan);
        let [Some(&one), Some(&other)] = [(); 2].map(|()| items.choose(self.random)) else { return };
        for group in &mut plan.groups {
            match (one, other) {
                (Item::Variable(one), Item::Variable(other)) => exchange(&mut group.variables, one, other),
                (Item::Member(domain, one), Item::Member(same, other)) if domain == same => {
                    for set in &mut group.sets[domain] {
                        exchange(set, one, other);
                    }
                    group.sets[domain].sort_unstable();
                }
                _ => {}
            }
        }
    }

    /// One group takes an item, which the others lose.
    fn hand_over(&mut self, plan: &mut Plan) {
        let Some(&item) = self.items(plan).choose(self.random) else { return };
        for group in &mut plan.groups {
            remove(group, item);
        }
        let taker = self.below(plan.groups.len());
        let group = &mut plan.groups[taker];
        match item {
            Item::Variable(variable) => {
                group.variables.push(variable);
                group.variables.sort_unstable();
            }
            Item::Member(domain, member) => {
                let sets = &mut group.sets[domain];
                let joins_set = sets.iter().any(|set| set.len() > 1);
                match self.below(sets.len() + 1) {
                    set if joins_set && set < sets.len() => sets[set].push(member),
                    _ => sets.push(vec![member]),
                }
                sets.sort_unstable();
            }
        }
    }

    /// The group with the most items loses one.
    fn shrink_largest(&mut self, plans: &mut [Plan]) {
        let mut largest = (Vec::new(), 0, 0);
        for (number, plan) in plans.iter().enumerate() {
            let items = self.items(plan);
            for (at, group) in plan.groups.iter().enumerate() {
                let own = Vec::from_iter(items.iter().copied().filter(|&item| has(group, item)));
                if own.len() > largest.0.len() {
                    largest = (own, number, at);
                }
            }
        }
        let (items, plan, group) = largest;
        if let Some(&item) = items.choose(self.random).filter(|_| items.len() > 1) {
            remove(&mut plans[plan].groups[group], item);
        }
    }
}

fn has(group: &Design, item: Item) -> bool {
    match item {
        Item::Variable(variable) => group.variables.contains(&variable),
        Item::Member(domain, member) => group.sets[domain].iter().any(|set| set.contains(&member)),
    }
}

fn remove(group: &mut Design, item: Item) {
    match item {
        Item::Variable(variable) => group.variables.retain(|&kept| kept != variable),
        Item::Member(domain, member) => {
            for set in &mut group.sets[domain] {
                set.retain(|&kept| kept != member);
            }
            group.sets[domain].retain(|set| !set.is_empty());
        }
    }
}

/// Puts each of two things in the other's place in an ascending list.
fn exchange<T: Copy + Ord>(list: &mut [T], one: T, other: T) {
    for item in list.iter_mut() {
        if *item == one {
            *item = other;
        } else if *item == other {
            *item = one;
        }
    }
    list.sort_unstable();
}
