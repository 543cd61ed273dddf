//! Generators and a goal as a file lists them, and the checks that all formats share.

use std::collections::HashSet;

use pdbforge_core::permutation::check_move_name;

use crate::faults::{GeneratorFault, quoted};
use crate::input::ReadError;

/// No puzzle has more moves, with the inverses that are added.
pub const MAX_GENERATORS: usize = 4096;

/// No puzzle has more stickers.
pub const MAX_STICKERS: usize = 4096;

/// The moves times the stickers are at most this, which bounds the time and memory of finding the pieces.
const MAX_ENTRIES: usize = 1 << 22;

/// Further notes are left out.
const MOST_NOTES: usize = 100;

pub struct Generator {
    pub line: usize,
    pub name: String,
    /// For each place, the place that its sticker comes from.
    pub sources: Vec<usize>,
}

/// Which inverses a format implies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inverses {
    AsListed,
    /// Each move has one, such as `-f1`.
    WithMinus,
    /// Each move has one, such as `F'`.
    WithPrime,
}

pub struct Listed {
    pub name: Option<String>,
    /// The value of Santa's column `puzzle_type`.
    pub puzzle_type: Option<String>,
    pub generators: Vec<Generator>,
    pub inverses: Inverses,
    /// Each sticker's colour. Without a goal, a sticker's colour is its number from 0.
    pub goal: Option<Vec<String>>,
    pub goal_line: usize,
    /// Says which goal was taken, where the file has none.
    pub goal_note: Option<String>,
    /// Whether the permutations leave out last stickers that stay in place, as cycles do.
    pub may_have_more_stickers: bool,
    /// What the format puts between the colours of a state.
    pub separator: &'static str,
    pub notes: Vec<String>,
}

impl Listed {
    pub fn new(inverses: Inverses) -> Self {
        Self {
            name: None,
            puzzle_type: None,
            generators: Vec::new(),
            inverses,
            goal: None,
            goal_line: 1,
            goal_note: None,
            may_have_more_stickers: false,
            separator: ",",
            notes: Vec::new(),
        }
    }

    pub fn note(&mut self, line: usize, note: &str) {
        if self.notes.len() < MOST_NOTES {
            self.notes.push(format!("line {line}: {note}"));
        } else if self.notes.len() == MOST_NOTES {
            self.notes.push(format!("line {line}: this and further notes are left out"));
        }
    }

    pub fn replace_goal(&mut self, goal: Vec<String>) {
        if self.may_have_more_stickers && goal.len() <= MAX_STICKERS {
            for generator in &mut self.generators {
                generator.sources.extend(generator.sources.len()..goal.len());
            }
        }
        self.goal = Some(goal);
        self.goal_line = self.generators.first().map_or(1, |first| first.line);
        self.goal_note = None;
    }

    /// Checks that the generators are permutations of the goal's stickers, and gives the count of those.
    pub fn check(&self) -> Result<usize, ReadError> {
        let first = self.generators.first().ok_or_else(|| ReadError::new(1, GeneratorFault::NoGenerator))?;
        let count = first.sources.len();
        check_size(self.generators.len(), count).map_err(|fault| ReadError::new(first.line, fault))?;
        let mut names = HashSet::new();
        for generator in &self.generators {
            generator.check(count).map_err(|fault| ReadError::new(generator.line, fault))?;
            if !names.insert(&generator.name) {
                return Err(ReadError::new(generator.line, GeneratorFault::NameTwice(quoted(&generator.name))));
            }
        }
        if let Some(goal) = self.goal.as_ref().filter(|goal| goal.len() != count) {
            let fault = GeneratorFault::GoalLength { wanted: count, found: goal.len() };
            return Err(ReadError::new(self.goal_line, fault));
        }
        Ok(count)
    }

    /// Adds the inverses that the format implies and the file lacks. The result has a name for each other inverse,
    /// with the number of the generator that is that inverse.
    pub fn add_inverses(&mut self) -> Result<Vec<(String, usize)>, ReadError> {
        let mut aliases = Vec::new();
        if self.inverses == Inverses::AsListed {
            return Ok(aliases);
        }
        let mut known: HashSet<Vec<usize>> = self.generators.iter().map(|own| own.sources.clone()).collect();
        let names: HashSet<String> = self.generators.iter().map(|own| own.name.clone()).collect();
        for generator in std::mem::take(&mut self.generators) {
            let line = generator.line;
            let has_minus = self.inverses == Inverses::WithMinus;
            let name = if has_minus { format!("-{}", generator.name) } else { format!("{}'", generator.name) };
            let sources = inverse(&generator.sources);
            if has_minus && sources == generator.sources && !names.contains(&name) {
                aliases.push((name.clone(), self.generators.len()));
            }
            self.generators.push(generator);
            if known.insert(sources.clone()) {
                self.generators.push(Generator { line, name, sources });
            }
        }
        self.check()?;
        Ok(aliases)
    }

    /// Renames each move whose name a scramble could not hold, such as `(0,1)`.
    pub fn make_names_usable(&mut self) {
        let mut taken: HashSet<String> = self.generators.iter().map(|own| own.name.clone()).collect();
        let mut first_change = None;
        let mut changes = 0;
        for (number, generator) in self.generators.iter_mut().enumerate() {
            if check_move_name(&generator.name).is_ok() {
                continue;
            }
            let mut name = format!("g{number}");
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            first_change.get_or_insert((generator.line, format!("{} is called {name}", quoted(&generator.name))));
            generator.name = name;
            changes += 1;
        }
        if let Some((line, change)) = first_change {
            let others = if changes > 1 { format!(", and {} more likewise", changes - 1) } else { String::new() };
            let rule = "a move's name is 1 to 32 letters, digits and any of _ ' + -";
            self.note(line, &format!("the generator {change}{others}, since {rule}"));
        }
    }
}

impl Generator {
    fn check(&self, count: usize) -> Result<(), GeneratorFault> {
        let name = quoted(&self.name);
        if self.sources.len() != count {
            return Err(GeneratorFault::Length { name, wanted: count, found: self.sources.len() });
        }
        let mut is_used = vec![false; count];
        for &sticker in &self.sources {
            if sticker >= count {
                return Err(GeneratorFault::OutOfRange { name, sticker, count });
            }
            if is_used[sticker] {
                return Err(GeneratorFault::StickerTwice { name, sticker });
            }
            is_used[sticker] = true;
        }
        Ok(())
    }
}

pub fn check_size(moves: usize, stickers: usize) -> Result<(), GeneratorFault> {
    if moves > MAX_GENERATORS {
        return Err(GeneratorFault::TooManyGenerators { most: MAX_GENERATORS });
    }
    if stickers > MAX_STICKERS {
        return Err(GeneratorFault::TooManyStickers { most: MAX_STICKERS, found: stickers });
    }
    if moves * stickers > MAX_ENTRIES {
        return Err(GeneratorFault::TooLarge { most: MAX_ENTRIES, moves, stickers });
    }
    Ok(())
}

fn inverse(permutation: &[usize]) -> Vec<usize> {
    let mut inverse = vec![0; permutation.len()];
    for (place, &source) in permutation.iter().enumerate() {
        inverse[source] = place;
    }
    inverse
}
