//! A group in the terms of its spec, which can be changed and written out.
//!
//! A *member* of a domain is what a spec names there: a value, a tile, or a piece with all its twists and all that are like
//! it. The blank is no member, since every group of tiles keeps it.

use pdbforge_core::weighted::Puzzle;
use pdbforge_rules::{Group, Share, System};

use crate::kinds::permutation::toml_key;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Design {
    /// In ascending order.
    pub variables: Vec<usize>,
    /// For each domain, the sets of members that the group tells apart, but not within a set. A member is given by its first
    /// value.
    pub sets: Vec<Vec<Vec<u8>>>,
}

/// A puzzle, and the members of each of its domains.
pub struct Vocabulary<'a> {
    pub puzzle: &'a Puzzle,
    pub system: &'a System,
    pub members: Vec<Vec<u8>>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(puzzle: &'a Puzzle, system: &'a System) -> Self {
        let mut members: Vec<Vec<u8>> = Vec::new();
        for domain in &system.domains {
            members.push((0..domain.values.len()).map(|value| value as u8).collect());
        }
        match puzzle {
            Puzzle::Rules(_) => {}
            Puzzle::Tiles(..) => members[0].retain(|&tile| tile != 0),
            Puzzle::Permutation(puzzle, _) => {
                let goal = puzzle.pieces_of(&puzzle.goal());
                for (members, places) in members.iter_mut().zip(puzzle.pieces().ranges()) {
                    members.retain(|value| goal[places.clone()].contains(value));
                }
            }
        }
        Self { puzzle, system, members }
    }

    pub fn design(&self, group: &Group) -> Design {
        let mut sets = Vec::new();
        for (members, classes) in self.members.iter().zip(&group.classes) {
            let class = |member: &u8| classes[usize::from(*member)];
            let mut kept: Vec<u8> = members.iter().copied().filter(|member| class(member).is_some()).collect();
            kept.sort_by_key(class);
            sets.push(kept.chunk_by(|one, next| class(one) == class(next)).map(<[u8]>::to_vec).collect());
        }
        Design { variables: group.variables.clone(), sets }
    }

    /// Whether a design tells all the members of a domain apart.
    pub fn keeps_whole(&self, design: &Design, domain: usize) -> bool {
        design.sets[domain].len() == self.members[domain].len()
    }

    /// A `[[partition]]`, with an empty line after it.
    pub fn partition_text(&self, groups: &[Design], share: Share, reflects: bool) -> String {
        let mut text = "[[partition]]\ngroups = [\n".to_owned();
        for group in groups {
            text += &format!("    {{ {} }},\n", self.keys(group).join(", "));
        }
        text += "]\n";
        match share {
            Share::Affected => {}
            Share::Moved => text += "share = \"moved\"\n",
            Share::Axis { .. } => text += "share = \"axis\"\n",
            Share::Place(variable) => {
                text += &format!("share = {{ place = {} }}\n", quoted(&self.place_name(variable)))
            }
        }
        text + if reflects { "reflect = true\n\n" } else { "\n" }
    }

    /// What `share` calls a variable.
    pub fn place_name(&self, variable: usize) -> String {
        let name = &self.system.variables[variable].name;
        match self.puzzle {
            Puzzle::Permutation(..) if self.system.domains.len() > 1 => {
                format!("{} {name}", self.system.domain_of(variable).name)
            }
            _ => name.clone(),
        }
    }

    fn keys(&self, design: &Design) -> Vec<String> {
        match self.puzzle {
            Puzzle::Rules(_) => self.keys_of_rules(design),
            Puzzle::Tiles(..) => self.keys_of_domain(design, 0, "tiles"),
            Puzzle::Permutation(..) => {
                let mut keys = Vec::new();
                for (number, domain) in
                    self.system.domains.iter().enumerate().filter(|&(number, _)| !design.sets[number].is_empty())
                {
                    keys.push(format!(
                        "{} = {{ {} }}",
                        toml_key(&domain.name),
                        self.keys_of_domain(design, number, "pieces").join(", ")
                    ));
                }
                keys
            }
        }
    }

    fn keys_of_rules(&self, design: &Design) -> Vec<String> {
        let mut keys = vec![format!("variables = {}", quoted(&self.variable_names(design)))];
        let mut of_domains = Vec::new();
        for (number, domain) in
            self.system.domains.iter().enumerate().filter(|&(number, _)| !self.keeps_whole(design, number))
        {
            let mut own = self.keys_of_domain(design, number, "values");
            if own.is_empty() {
                own.push("values = []".to_owned());
            }
            if self.system.domains.len() == 1 {
                keys.append(&mut own);
            } else {
                of_domains.push(format!("{} = {{ {} }}", toml_key(&domain.name), own.join(", ")));
            }
        }
        if !of_domains.is_empty() {
            keys.push(format!("domains = {{ {} }}", of_domains.join(", ")));
        }
        keys
    }

    /// The members that are alone in their sets go under `key`, and the other sets under `alike`.
    fn keys_of_domain(&self, design: &Design, domain: usize, key: &str) -> Vec<String> {
        let mut singles = Vec::new();
        let mut alike = Vec::new();
        for set in &design.sets[domain] {
            match set[..] {
                [only] => singles.push(only),
                _ => alike.push(quoted(&self.member_names(domain, set))),
            }
        }
        let mut keys = Vec::new();
        if !singles.is_empty() {
            keys.push(format!("{key} = {}", quoted(&self.member_names(domain, &singles))));
        }
        if !alike.is_empty() {
            keys.push(format!("alike = [{}]", alike.join(", ")));
        }
        keys
    }

    pub fn variable_names(&self, design: &Design) -> String {
        let names = Vec::from_iter(self.system.variables.iter().map(|variable| variable.name.as_str()));
        if design.variables.len() == names.len() && self.system.find_variable("all").is_none() {
            return "all".to_owned();
        }
        with_ranges(&names, design.variables.clone())
    }

    pub fn member_names(&self, domain: usize, members: &[u8]) -> String {
        let domain = &self.system.domains[domain];
        let stride = usize::from(domain.orientations);
        let names = Vec::from_iter(domain.values.iter().step_by(stride).map(String::as_str));
        with_ranges(&names, members.iter().map(|&member| usize::from(member) / stride).collect())
    }
}

/// Some of the names, with each longer run of numbers as a range.
fn with_ranges(names: &[&str], mut chosen: Vec<usize>) -> String {
    chosen.sort_unstable();
    let are_plain = !names.iter().any(|name| name.contains('-'));
    let is_number = |at: usize| are_plain && names[at].bytes().all(|byte| byte.is_ascii_digit());
    let mut words = Vec::new();
    for run in chosen.chunk_by(|&one, &next| one + 1 == next && is_number(one) && is_number(next)) {
        match *run {
            [first, _, .., last] => words.push(format!("{}-{}", names[first], names[last])),
            _ => words.extend(run.iter().map(|&at| names[at].to_owned())),
        }
    }
    words.join(" ")
}

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}
