//! Reads generators as GAP has them: assignments of cycles, a list or a `Group` of those, and PuzzleGeometry's `ip`.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::gap_tokens::Tokens;
use super::listed::{Generator, Inverses, Listed, MAX_STICKERS, check_size};
use crate::faults::{GeneratorFault, quoted};
use crate::input::ReadError;

/// Some disjoint cycles, of stickers that count from 0.
#[derive(Clone, PartialEq)]
struct Permutation {
    line: usize,
    name: String,
    cycles: Rc<Vec<Vec<usize>>>,
}

/// `None` unless the text starts with an assignment or a group.
pub fn read(text: &str) -> Option<Result<Listed, ReadError>> {
    let tokens = Tokens::new(text);
    if !tokens.is_at_assignment() && tokens.peek_two() != [Some("Group"), Some("(")] {
        return None;
    }
    let reader = Reader {
        tokens,
        listed: Listed::new(Inverses::WithPrime),
        defined: Vec::new(),
        numbers: HashMap::new(),
        chosen: None,
        list_names: HashSet::new(),
        alike: None,
    };
    Some(reader.read())
}

struct Reader<'a> {
    tokens: Tokens<'a>,
    listed: Listed,
    defined: Vec<Permutation>,
    /// The place in `defined` of each name.
    numbers: HashMap<&'a str, usize>,
    /// The generators that a list or a group names, and its line.
    chosen: Option<(usize, Vec<Permutation>)>,
    /// The variables that hold those.
    list_names: HashSet<&'a str>,
    /// The sets of `ip`.
    alike: Option<Vec<Vec<usize>>>,
}

impl<'a> Reader<'a> {
    fn read(mut self) -> Result<Listed, ReadError> {
        while self.tokens.peek().is_some() {
            if !self.tokens.take_if(";") {
                self.statement()?;
            }
        }
        self.finish()
    }

    fn statement(&mut self) -> Result<(), ReadError> {
        let line = self.tokens.line();
        if self.tokens.is_at_assignment() {
            let name = self.tokens.take("a name")?;
            self.tokens.expect(":=", "`:=`")?;
            self.assignment(line, name)?;
        } else if self.tokens.peek() == Some("Group") {
            self.group(line)?;
        } else {
            return self.pass_over_call(line);
        }
        if self.tokens.peek().is_some() {
            self.tokens.expect(";", "`;`")?;
        }
        Ok(())
    }

    /// Passes over a statement such as `Size(G);`, which only prints.
    fn pass_over_call(&mut self, line: usize) -> Result<(), ReadError> {
        let Some(name @ ("Size" | "Order" | "Print" | "Display" | "StructureDescription" | "quit" | "QUIT")) =
            self.tokens.peek()
        else {
            return Err(self.tokens.unexpected("an assignment such as `a := (1,2,3);`"));
        };
        self.listed.note(line, &format!("`{name}` is passed over"));
        while self.tokens.peek().is_some_and(|token| token != ";") {
            if self.tokens.peek() == Some(":=") {
                return Err(self.tokens.unexpected("`;`"));
            }
            self.tokens.take("`;`")?;
        }
        Ok(())
    }

    fn assignment(&mut self, line: usize, name: &'a str) -> Result<(), ReadError> {
        if self.numbers.contains_key(name) || (name == "ip" && self.alike.is_some()) {
            return Err(ReadError::new(line, GeneratorFault::NameTwice(quoted(name))));
        }
        match self.tokens.peek() {
            Some("(") => {
                check_size(self.defined.len() + 1, 0).map_err(|fault| ReadError::new(line, fault))?;
                let cycles = Rc::new(self.cycles()?);
                self.numbers.insert(name, self.defined.len());
                self.defined.push(Permutation { line, name: name.to_owned(), cycles });
            }
            Some("[") if name == "ip" => {
                self.listed.goal_line = line;
                self.alike = Some(self.sets()?);
            }
            Some("[") => {
                self.list(line, "[", "]")?;
                self.list_names.insert(name);
            }
            Some("Group") => self.group(line)?,
            _ => return Err(self.tokens.unexpected("a permutation such as `(1,2,3)`, a list of those, or a `Group`")),
        }
        Ok(())
    }

    /// Reads `Group(a, b)`, `Group([a, b])`, or `Group(Gen)` for an earlier list.
    fn group(&mut self, line: usize) -> Result<(), ReadError> {
        self.tokens.expect("Group", "`Group`")?;
        match self.tokens.peek_two() {
            [Some("("), Some("[")] => {
                self.tokens.expect("(", "`(`")?;
                self.list(line, "[", "]")?;
            }
            [Some("("), Some(name)] if self.list_names.contains(name) => {
                self.tokens.expect("(", "`(`")?;
                self.tokens.take("a name")?;
            }
            _ => return self.list(line, "(", ")"),
        }
        self.tokens.expect(")", "`)`")
    }

    /// Reads the list of the generators. Each is a name or a permutation.
    fn list(&mut self, line: usize, open: &str, close: &str) -> Result<(), ReadError> {
        self.tokens.expect(open, "an opening bracket")?;
        let mut generators = Vec::new();
        while !self.tokens.take_if(close) {
            if !generators.is_empty() {
                self.tokens.expect(",", "`,` or a closing bracket")?;
            }
            check_size(generators.len() + 1, 0).map_err(|fault| ReadError::new(line, fault))?;
            generators.push(self.generator(generators.len() + 1)?);
        }
        match &self.chosen {
            Some((earlier, known)) if *known != generators => {
                return Err(ReadError::new(line, GeneratorFault::SecondList(*earlier)));
            }
            _ => self.chosen = Some((line, generators)),
        }
        Ok(())
    }

    fn generator(&mut self, number: usize) -> Result<Permutation, ReadError> {
        let line = self.tokens.line();
        if self.tokens.peek() == Some("(") {
            return Ok(Permutation { line, name: format!("g{number}"), cycles: Rc::new(self.cycles()?) });
        }
        let name = self.tokens.take("a generator")?;
        match self.numbers.get(name) {
            Some(&number) => Ok(self.defined[number].clone()),
            None => Err(ReadError::new(line, GeneratorFault::Undefined(quoted(name)))),
        }
    }

    fn cycles(&mut self) -> Result<Vec<Vec<usize>>, ReadError> {
        let mut seen = HashSet::new();
        let mut cycles = Vec::new();
        while self.tokens.take_if("(") {
            let cycle = self.points(")", &mut seen)?;
            if !cycle.is_empty() {
                cycles.push(cycle);
            }
        }
        Ok(cycles)
    }

    /// Reads disjoint sets, such as `[[1, 4], [2]]`.
    fn sets(&mut self) -> Result<Vec<Vec<usize>>, ReadError> {
        let mut seen = HashSet::new();
        let mut sets = Vec::new();
        self.tokens.expect("[", "`[`")?;
        while !self.tokens.take_if("]") {
            if !sets.is_empty() {
                self.tokens.expect(",", "`,` or `]`")?;
            }
            self.tokens.expect("[", "a set such as `[1, 4]`")?;
            sets.push(self.points("]", &mut seen)?);
        }
        Ok(sets)
    }

    /// Reads points up to a closing bracket, as stickers that count from 0.
    fn points(&mut self, close: &str, seen: &mut HashSet<usize>) -> Result<Vec<usize>, ReadError> {
        let mut stickers = Vec::new();
        while !self.tokens.take_if(close) {
            if !stickers.is_empty() {
                self.tokens.expect(",", "`,` or a closing bracket")?;
            }
            let line = self.tokens.line();
            let fault = match self.tokens.number()? {
                0 => GeneratorFault::PointZero,
                found if found > MAX_STICKERS => GeneratorFault::TooManyStickers { most: MAX_STICKERS, found },
                point if !seen.insert(point) => GeneratorFault::PointTwice(point),
                point => {
                    stickers.push(point - 1);
                    continue;
                }
            };
            return Err(ReadError::new(line, fault));
        }
        Ok(stickers)
    }

    fn finish(self) -> Result<Listed, ReadError> {
        let Self { mut listed, defined, chosen, alike, .. } = self;
        let (line, generators) = chosen.unwrap_or_else(|| (1, defined.clone()));
        let used: HashSet<(usize, &str)> = generators.iter().map(|own| (own.line, own.name.as_str())).collect();
        for unused in defined.iter().filter(|own| !used.contains(&(own.line, own.name.as_str()))) {
            let name = quoted(&unused.name);
            listed.note(unused.line, &format!("{name} is passed over, since line {line} does not list it"));
        }

        let alike = alike.unwrap_or_default();
        let sets = generators.iter().flat_map(|generator| generator.cycles.iter()).chain(&alike);
        let count = sets.flatten().max().map_or(0, |last| last + 1);
        check_size(generators.len(), count).map_err(|fault| ReadError::new(line, fault))?;
        for Permutation { line, name, cycles } in generators {
            listed.generators.push(Generator { line, name, sources: sources(&cycles, count) });
        }
        listed.goal = Some(colours(&alike, count));
        listed.may_have_more_stickers = true;
        Ok(listed)
    }
}

/// A cycle takes the sticker in each of its places to the next.
fn sources(cycles: &[Vec<usize>], count: usize) -> Vec<usize> {
    let mut sources = Vec::from_iter(0..count);
    for cycle in cycles {
        for (at, &place) in cycle.iter().enumerate() {
            sources[cycle[(at + 1) % cycle.len()]] = place;
        }
    }
    sources
}

/// A colour for each set, and for each sticker that is in none. They count from 0, in the order of the stickers.
fn colours(alike: &[Vec<usize>], count: usize) -> Vec<String> {
    let mut firsts = Vec::from_iter(0..count);
    for set in alike {
        let Some(&first) = set.iter().min() else { continue };
        for &sticker in set {
            firsts[sticker] = first;
        }
    }
    let mut numbers = HashMap::new();
    let mut colours = Vec::new();
    for first in firsts {
        let next = numbers.len();
        colours.push(numbers.entry(first).or_insert(next).to_string());
    }
    colours
}
