//! Walks through the elements of an XML file, for GraphML and GEXF. No entity is ever defined or fetched.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::lines::{MOST_DEPTH, Result, excerpt, refuse};
use super::listing::Name;
use super::passed::{ATTRIBUTE, Passed};
use pdbforge_read::{ReadError, error_in_words};

/// The name of a text's outermost element, if it is XML.
pub fn root_name(text: &str) -> Option<String> {
    if !text.trim_start().starts_with('<') {
        return None;
    }
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => return Some(local_name(&tag)),
            Ok(Event::Eof) | Err(_) => return None,
            Ok(_) => {}
        }
    }
}

/// A tag's name without its namespace, in lower case.
fn local_name(tag: &BytesStart<'_>) -> String {
    tag.local_name().as_ref().to_lowercase()
}

pub struct Element<'a> {
    pub line: usize,
    /// Without its namespace, in lower case.
    pub name: String,
    tag: BytesStart<'a>,
}

impl Element<'_> {
    pub fn attribute(&self, key: &str) -> Result<Option<Name<'static>>> {
        let mut found = None;
        for attribute in self.tag.attributes() {
            let attribute = attribute.map_err(|cause| unsound(self.line, cause))?;
            if attribute.key.as_ref().eq_ignore_ascii_case(key) {
                let value = quick_xml::escape::unescape(&attribute.value).map_err(|cause| unsound(self.line, cause))?;
                found = Some(Cow::Owned(value.into_owned()));
            }
        }
        Ok(found)
    }

    pub fn required(&self, key: &str) -> Result<Name<'static>> {
        match self.attribute(key)? {
            Some(value) => Ok(value),
            None => refuse(self.line, format!("this <{}> has no `{key}`", self.name)),
        }
    }

    /// An edge's two ends.
    pub fn ends(&self) -> Result<[Name<'static>; 2]> {
        Ok([self.required("source")?, self.required("target")?])
    }

    pub fn unknown<T>(&self, format: &str) -> Result<T> {
        refuse(self.line, format!("the element {} is no part of {format} that is read", excerpt(&self.name)))
    }
}

fn unsound(line: usize, cause: impl std::fmt::Display) -> ReadError {
    error_in_words(line, format!("this is not sound XML, or it is cut short: {:.200}", cause.to_string()))
}

pub struct Elements<'a> {
    reader: Reader<&'a [u8]>,
    /// The text whose lines have not been counted.
    uncounted: &'a [u8],
    length: usize,
    line: usize,
    /// How many elements are open.
    depth: usize,
    /// The depth of the element whose content is being passed over.
    skipped_depth: Option<usize>,
    pub passed: Passed,
}

impl<'a> Elements<'a> {
    /// The elements inside the outermost one, which must have this name.
    pub fn inside(text: &'a str, root: &str) -> Result<Self> {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        let mut elements = Self {
            reader,
            uncounted: text.as_bytes(),
            length: text.len(),
            line: 1,
            depth: 0,
            skipped_depth: None,
            passed: Passed::default(),
        };
        match elements.next_element()? {
            Some(element) if element.name == root => Ok(elements),
            _ => refuse(elements.line, format!("the outermost element should be <{root}>")),
        }
    }

    /// How deep the last element is. The outermost one's depth is 1.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Passes over all that the last element holds.
    pub fn skip_content(&mut self) {
        self.passed.add(self.line, ATTRIBUTE);
        self.skipped_depth = Some(self.depth);
    }

    /// The next element that opens, at any depth.
    pub fn next_element(&mut self) -> Result<Option<Element<'a>>> {
        loop {
            let line = self.count_lines();
            let is_skipping = self.skipped_depth.is_some();
            match self.reader.read_event().map_err(|cause| unsound(line, cause))? {
                Event::Start(_) if self.depth == MOST_DEPTH => {
                    return refuse(line, format!("elements may be nested at most {MOST_DEPTH} deep"));
                }
                Event::Start(tag) => {
                    self.depth += 1;
                    if !is_skipping {
                        return Ok(Some(Element { line, name: local_name(&tag), tag }));
                    }
                    self.passed.add(line, ATTRIBUTE);
                }
                Event::End(_) => {
                    if self.skipped_depth == Some(self.depth) {
                        self.skipped_depth = None;
                    }
                    self.depth -= 1;
                }
                Event::DocType(declaration) if declaration.contains("<!ENTITY") => {
                    return refuse(line, "the file defines entities of its own, which are not read");
                }
                Event::Text(text) if !is_skipping && !text.trim_ascii().is_empty() => {
                    let line = line + text[..text.len() - text.trim_start().len()].matches('\n').count();
                    return refuse(line, format!("the text {} is out of place", excerpt(text.trim())));
                }
                Event::CData(_) if !is_skipping => return refuse(line, "this CDATA is out of place"),
                Event::Eof if self.depth > 0 => return refuse(line, "the file is cut short: an element is not closed"),
                Event::Eof => return Ok(None),
                _ => {}
            }
        }
    }

    /// The line that the reader has reached.
    fn count_lines(&mut self) -> usize {
        let counted = self.length - self.uncounted.len();
        let (read, rest) = self.uncounted.split_at(self.reader.buffer_position() as usize - counted);
        self.line += read.iter().filter(|&&byte| byte == b'\n').count();
        self.uncounted = rest;
        self.line
    }
}

/// Makes sure that a file holds exactly one graph. Graphs inside its nodes are parts of it.
#[derive(Default)]
pub struct OneGraph {
    is_found: bool,
}

impl OneGraph {
    /// For each element `graph`, at this depth.
    pub fn meet(&mut self, line: usize, depth: usize) -> Result<()> {
        if depth == 2 && self.is_found {
            return refuse(line, "a second graph starts here, and a file may hold one");
        }
        self.is_found = true;
        Ok(())
    }

    pub fn check_found(&self) -> Result<()> {
        if self.is_found { Ok(()) } else { refuse(1, "the file holds no graph") }
    }
}
