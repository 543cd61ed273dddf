//! GML: keys and their values, of which some are lists in brackets. The list `graph` holds a list for
//! each `node` and `edge`; every other key is an attribute.

use super::declared::Declared;
use super::entities::{self, UNKNOWN_ENTITY};
use super::lines::{MOST_DEPTH, Result, excerpt, last_line, refuse};
use super::listing::{Listing, Name, names_weights};
use super::passed::{ATTRIBUTE, Passed};
use crate::Format;

/// Whether the list `graph` opens after a few keys such as `Creator`.
pub fn is_announced(text: &str) -> bool {
    let mut parser = Parser::new(text);
    for _ in 0..10 {
        match parser.next_item() {
            Ok(Some(Item::List(key))) => return key.eq_ignore_ascii_case("graph"),
            Ok(Some(Item::Value(..))) => {}
            _ => return false,
        }
    }
    false
}

pub fn read(text: &str) -> Result<Listing<'_>> {
    let mut parser = Parser::new(text);
    let mut graph = None;
    while let Some(item) = parser.next_item()? {
        match item {
            Item::List(key) if key.eq_ignore_ascii_case("graph") && graph.is_none() => {
                graph = Some(read_graph(&mut parser)?);
            }
            Item::List(key) => parser.skip_list(key)?,
            Item::Value(..) => parser.pass_attribute(),
        }
    }
    match graph {
        Some(graph) => graph.finish(Format::Gml, &parser.passed),
        None => refuse(last_line(text), "a GML file has a list `graph [ … ]`, and this one has none"),
    }
}

fn read_graph<'a>(parser: &mut Parser<'a>) -> Result<Declared<'a>> {
    let mut graph = Declared::default();
    while let Some(item) = parser.next_item()? {
        let line = parser.line;
        match item {
            Item::List(key) if key.eq_ignore_ascii_case("node") => {
                let [id, label] = read_values(parser, ["id", "label"], &mut graph.has_weights)?;
                match id {
                    Some(id) => graph.add_vertex(line, id, label)?,
                    None => {
                        graph.without_id += 1;
                        parser.passed.add(line, "a vertex without edges, since it has no `id`");
                    }
                }
            }
            Item::List(key) if key.eq_ignore_ascii_case("edge") => {
                let [Some(source), Some(target)] = read_values(parser, ["source", "target"], &mut graph.has_weights)?
                else {
                    return refuse(line, "an edge needs a `source` and a `target`");
                };
                graph.add_edge(line, [source, target]);
            }
            Item::List(key) if !is_structure(key) => {
                parser.pass_attribute();
                let cause = match read_values(parser, ["source", "target", "id"], &mut false)? {
                    [Some(_), Some(_), _] => "has a `source` and a `target`, and is not `edge`",
                    [_, _, Some(_)] => "has an `id`, and is not `node`",
                    _ => continue,
                };
                return refuse(line, format!("{} {cause}", excerpt(key)));
            }
            Item::List(key) => parser.skip_list(key)?,
            Item::Value(key, _) if is_structure(key) || key.eq_ignore_ascii_case("target") => {
                return refuse(line, format!("{} is out of place; a `[` may be missing", excerpt(key)));
            }
            Item::Value(..) => parser.pass_attribute(),
        }
    }
    Ok(graph)
}

/// The values of some keys in the list that has just opened.
fn read_values<'a, const COUNT: usize>(
    parser: &mut Parser<'a>,
    keys: [&str; COUNT],
    has_weights: &mut bool,
) -> Result<[Option<Name<'a>>; COUNT]> {
    let mut values = [const { None }; COUNT];
    while let Some(item) = parser.next_item()? {
        let (key, value) = match item {
            Item::Value(key, value) => (key, value),
            Item::List(key) => {
                parser.skip_list(key)?;
                continue;
            }
        };
        *has_weights |= names_weights(key);
        let Some(position) = keys.iter().position(|wanted| wanted.eq_ignore_ascii_case(key)) else {
            parser.pass_attribute();
            continue;
        };
        let value = entities::decode(value);
        if value.has_unknown_entity {
            parser.passed.add(parser.line, UNKNOWN_ENTITY);
        }
        if values[position].replace(value.text).is_some() {
            return refuse(parser.line, format!("this list has {} twice", excerpt(key)));
        }
    }
    Ok(values)
}

fn is_structure(key: &str) -> bool {
    ["graph", "node", "edge"].iter().any(|known| known.eq_ignore_ascii_case(key))
}

enum Item<'a> {
    Value(&'a str, &'a str),
    /// A key whose list has just opened.
    List(&'a str),
}

enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    Quoted(&'a str),
    End,
}

struct Parser<'a> {
    rest: &'a str,
    line: usize,
    /// The lines of the brackets that are open.
    open_lines: Vec<usize>,
    passed: Passed,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        Self { rest: text.trim_end(), line: 1, open_lines: Vec::new(), passed: Passed::default() }
    }

    /// The next item of the innermost open list, or none at its end.
    fn next_item(&mut self) -> Result<Option<Item<'a>>> {
        let key = match self.next_token()? {
            Token::Word(key) if key.starts_with(|first: char| first.is_alphabetic() || first == '_') => key,
            Token::Word(text) | Token::Quoted(text) => {
                return refuse(self.line, format!("a key should be here, and not {}", excerpt(text)));
            }
            Token::Open => return refuse(self.line, "this `[` follows no key"),
            Token::Close => {
                return if self.open_lines.pop().is_some() {
                    Ok(None)
                } else {
                    refuse(self.line, "this `]` closes nothing")
                };
            }
            Token::End => {
                let Some(open) = self.open_lines.last() else { return Ok(None) };
                return refuse(self.line, format!("the file is cut short: the `[` of line {open} is not closed"));
            }
        };
        let line_of_key = self.line;
        match self.next_token()? {
            Token::Word(next_key) if is_structure(next_key) && self.rest.trim_start().starts_with('[') => {
                refuse(line_of_key, format!("{} has no value", excerpt(key)))
            }
            Token::Word(value) | Token::Quoted(value) => Ok(Some(Item::Value(key, value))),
            Token::Open if self.open_lines.len() == MOST_DEPTH => {
                refuse(self.line, format!("lists may be nested at most {MOST_DEPTH} deep"))
            }
            Token::Open => {
                self.open_lines.push(self.line);
                Ok(Some(Item::List(key)))
            }
            Token::Close | Token::End => {
                refuse(line_of_key, format!("{} has no value; the file may be cut short", excerpt(key)))
            }
        }
    }

    /// Records that the last item is no part of the graph.
    fn pass_attribute(&mut self) {
        self.passed.add(self.line, ATTRIBUTE);
    }

    /// Passes over an attribute's list, which has just opened. No part of a graph may hide in it.
    fn skip_list(&mut self, key: &str) -> Result<()> {
        if is_structure(key) {
            let cause = format!(
                "{} is out of place: a file has one `graph`, right inside which are its nodes and edges",
                excerpt(key)
            );
            return refuse(self.line, cause).map_err(|error| self.passed.explain(error));
        }
        self.pass_attribute();
        while let Some(item) = self.next_item()? {
            match item {
                Item::List(inner) => self.skip_list(inner)?,
                Item::Value(..) => self.pass_attribute(),
            }
        }
        Ok(())
    }

    fn next_token(&mut self) -> Result<Token<'a>> {
        self.take(self.rest.len() - self.rest.trim_start().len());
        while self.rest.starts_with('#') {
            self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
            self.take(self.rest.len() - self.rest.trim_start().len());
        }
        match self.rest.bytes().next() {
            None => Ok(Token::End),
            Some(bracket @ (b'[' | b']')) => {
                self.take(1);
                Ok(if bracket == b'[' { Token::Open } else { Token::Close })
            }
            Some(b'"') => {
                let Some(length) = self.rest[1..].find('"') else {
                    return refuse(self.line, "a quote is not closed; the file may be cut short");
                };
                Ok(Token::Quoted(&self.take(length + 2)[1..=length]))
            }
            Some(_) => {
                let length = self.rest.find(|next: char| next.is_whitespace() || matches!(next, '[' | ']' | '"'));
                Ok(Token::Word(self.take(length.unwrap_or(self.rest.len()))))
            }
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        taken
    }
}
