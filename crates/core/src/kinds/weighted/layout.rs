//! The lines that a database with costs adds to its manifest.

use pdbforge_rules::{Partition, Rule, System};

use super::costs::Costs;
use super::partitions;
use super::puzzle::{Puzzle, TITLE};
use crate::error::ensure_sound;
use crate::format::{Header, Lines};
use crate::{Error, Id, Result};

/// A problem with costs, and partitions that are admissible for it.
#[derive(Clone, Debug)]
pub struct Layout {
    puzzle: Puzzle,
    /// A state that takes the place of the puzzle's own goals.
    target: Option<Vec<u8>>,
    system: System,
    partitions: Vec<Partition>,
}

impl Layout {
    /// The error says why the largest sum over a partition's groups would be no lower bound.
    pub fn new(puzzle: Puzzle, partitions: Vec<Partition>) -> Result<Self, String> {
        let system = puzzle.system();
        let groups: usize = partitions.iter().map(|partition| partition.groups.len()).sum();
        if !(1..=Partition::MOST_GROUPS).contains(&groups) {
            return Err(format!("a database with costs has 1 to {} groups in all", Partition::MOST_GROUPS));
        }
        for partition in &partitions {
            partition.check(&system)?;
            if partition.reflects {
                puzzle.mirror()?;
            }
        }
        Ok(Self { puzzle, target: None, system, partitions })
    }

    /// The same groups for the way to one state. They reflect no board, since that state need not be its own image.
    pub fn toward(mut self, target: &[u8]) -> Result<Self, String> {
        self.system.check_state(target)?;
        self.system.goals = vec![Rule::goal(target)];
        self.target = Some(target.to_vec());
        for partition in &mut self.partitions {
            partition.reflects = false;
        }
        Ok(self)
    }

    /// The problem, as its spec has it.
    pub fn puzzle(&self) -> &Puzzle {
        &self.puzzle
    }

    /// The state that [`toward`](Self::toward) has made its goal, if there is one.
    pub fn target(&self) -> Option<&[u8]> {
        self.target.as_deref()
    }

    /// The problem, as variables and rules.
    pub fn system(&self) -> &System {
        &self.system
    }

    /// The largest sum over a partition's groups is the estimate.
    pub fn partitions(&self) -> &[Partition] {
        &self.partitions
    }

    /// For each table, the partition of its group and that group's number there.
    pub fn groups(&self) -> Vec<(&Partition, usize)> {
        let mut groups = Vec::new();
        for partition in &self.partitions {
            groups.extend((0..partition.groups.len()).map(|group| (partition, group)));
        }
        groups
    }

    /// For each table, the hash of all that its costs depend on. Its description starts with that. A group's share depends
    /// on the other groups, so the hash covers the whole partition.
    pub fn subjects(&self) -> Vec<[u8; 32]> {
        let mut problem = blake3::Hasher::new();
        problem.update(self.problem_text().as_bytes());
        let mut subjects = Vec::new();
        for (partition, group) in self.groups() {
            let mut hasher = problem.clone();
            hasher.update(partitions::groups_text(partition, &self.system).as_bytes());
            hasher.update(Lines::line("table", [group]).as_bytes());
            subjects.push(hasher.finalize().into());
        }
        subjects
    }

    /// The kind that the body of a manifest names, if it is that of a database with costs.
    pub fn kind_in(body: &str) -> Option<&str> {
        body.lines().next()?.strip_prefix(TITLE)?.strip_prefix(' ')
    }

    fn problem_text(&self) -> String {
        match &self.target {
            Some(target) => self.puzzle.to_text() + &Lines::line("target", target),
            None => self.puzzle.to_text(),
        }
    }

    /// The body of the manifest.
    pub fn to_text(&self) -> String {
        let mut text = self.problem_text();
        for partition in &self.partitions {
            text += &partitions::to_text(partition, &self.system);
        }
        text
    }

    /// Reads the body of a manifest.
    pub fn parse(body: &str) -> Result<Self> {
        let mut lines = Lines::new(body);
        let puzzle = Puzzle::parse(&mut lines)?;
        let target: Option<Vec<u8>> = if lines.at("target") { Some(lines.many("target")?) } else { None };
        let mut partitions = Vec::new();
        while lines.at("partition") {
            partitions.push(partitions::parse(&mut lines, &puzzle)?);
        }
        lines.end()?;
        let mut layout = Self::new(puzzle, partitions).map_err(Error::damaged)?;
        if let Some(target) = target {
            layout = layout.toward(&target).map_err(Error::damaged)?;
        }
        let canonical = layout.to_text();
        Lines::expect_same(body, &canonical)?;
        ensure_sound!(body == canonical, "it reflects a board for another goal");
        Ok(layout)
    }

    /// Refuses tables that are not those of its groups, with their shares.
    pub(super) fn check_tables(&self, tables: &[(Id, &Header)]) -> Result<()> {
        let subjects = self.subjects();
        ensure_sound!(subjects.len() == tables.len(), "its groups and its tables differ in number");
        for (number, (subject, &(id, header))) in subjects.iter().zip(tables).enumerate() {
            Costs::check_header(header)?;
            let serves = header.description.starts_with(subject);
            ensure_sound!(serves, "table {id:.12} is not that of group {number}, with its share of the costs");
        }
        Ok(())
    }
}
