//! The problem and the groups of a spec of rules.

use pdbforge_core::weighted::Puzzle;
use pdbforge_read::decode_text;
use pdbforge_read::rules::read_psvn;
use pdbforge_rules::{Group, System};
use toml_edit::DocumentMut;

use super::names::Names;
use crate::document::{Section, Value, nearest, normal};
use crate::error::Result;
use crate::files;

const LONGEST_FILE: u64 = 16 << 20;

pub fn read_puzzle(root: &Section<'_>) -> Result<Puzzle> {
    let root = root.clone().only(&["description", "problem", "partition", "tables"])?;
    let problem = root.require("problem")?.section()?.only(&["kind", "psvn", "file", "variables"])?;
    let mut system = match (problem.get("psvn"), problem.get("file")) {
        (Some(psvn), None) => read_psvn(psvn.text()?).map_err(|error| psvn.error_on_line(error.line, error.cause))?,
        (None, Some(file)) => {
            let path = file.path()?;
            read_psvn(&read_file(file)?).map_err(|error| file.error(format!("{}, {error}", path.display())))?
        }
        (Some(_), Some(file)) => return Err(file.error("a problem has `psvn` or a `file`, not both")),
        (None, None) => {
            return Err(problem.error("[problem] needs its rules: `psvn` with their text, or `file` with its path"));
        }
    };
    if let Some(written) = problem.get("variables") {
        name_variables(written, &mut system)?;
    }
    Ok(Puzzle::Rules(system))
}

fn read_file(file: Value<'_>) -> Result<String> {
    let path = file.path()?;
    let bytes = files::read(&path, LONGEST_FILE, "a file of PSVN may be at most 16 MiB long")
        .map_err(|cause| file.error(cause))?;
    decode_text(&bytes).map_err(|cause| file.error(format!("{}, {cause}", path.display())))
}

fn name_variables(written: Value<'_>, system: &mut System) -> Result<()> {
    let mut names = Vec::new();
    for item in written.as_list().unwrap_or(vec![written]) {
        names.extend(item.text()?.split(|c: char| c.is_whitespace() || c == ',').filter(|name| !name.is_empty()));
    }
    if names.len() != system.width() {
        return Err(written.error(format!(
            "the rules have {} variables, and this names {}",
            system.width(),
            names.len()
        )));
    }
    for (variable, name) in system.variables.iter_mut().zip(names) {
        variable.name = name.to_owned();
    }
    system.check_variables().map_err(|cause| written.error(cause))
}

/// A text of PSVN as a value in TOML, line for line where it can be.
pub fn psvn_value(psvn: &str) -> String {
    if psvn.contains("'''") || psvn.contains(|c: char| c.is_control() && c != '\n' && c != '\t') {
        return toml::Value::from(psvn).to_string();
    }
    format!("'''\n{}\n'''", psvn.trim_end())
}

/// A spec that names a file of PSVN, with that file's text in its place. Such a spec can be tuned, or built again, wherever its
/// store is. There is none if it would be too long for a spec.
pub fn with_file_inside(root: &Section<'_>, text: &str) -> Result<Option<String>> {
    let Some(file) = root.require("problem")?.section()?.get("file") else { return Ok(None) };
    let (Ok(mut document), Ok(psvn)) =
        (text.parse::<DocumentMut>(), psvn_value(&read_file(file)?).parse::<toml_edit::Value>())
    else {
        return Ok(None);
    };
    for (_, problem) in document.iter_mut().filter(|(key, _)| normal(key) == "problem") {
        if let Some(problem) = problem.as_table_like_mut() {
            problem.remove(file.key);
            problem.insert("psvn", psvn.clone().into());
        }
    }
    Ok(Some(document.to_string()).filter(|text| text.len() as u64 <= files::MOST_SPEC_BYTES))
}

pub fn read_groups(listed: Value<'_>, system: &System) -> Result<Vec<Group>> {
    let mut groups = Vec::new();
    for written in listed.list()? {
        let Ok(section) = written.section() else {
            return Err(written.expected("a group such as { variables = \"1-4\" } or { values = \"0-3\" }"));
        };
        groups.push(read_group(section, system)?);
    }
    Ok(groups)
}

fn read_group(section: Section<'_>, system: &System) -> Result<Group> {
    let section = section.only(&["variables", "values", "alike", "domains"])?;
    let mut group = Group::whole(system);
    if let Some(written) = section.get("variables") {
        let names = system.variables.iter().map(|variable| variable.name.as_str()).collect();
        group.variables = Names { noun: "variable", names }.read(written)?;
        if group.variables.is_empty() {
            return Err(written.error("a group needs at least one variable"));
        }
    }
    if let Some(written) = section.get("values").or(section.get("alike")) {
        if system.domains.len() > 1 || section.get("domains").is_some() {
            let example = format!("domains = {{ {} = {{ values = \"…\" }} }}", system.domains[0].name);
            return Err(written.error(format!("say which domain these values are of, as in {example}")));
        }
        group.classes[0] = read_classes(&section, system, 0)?;
    }
    let of_domains = section.get("domains").map(Value::section).transpose()?;
    let mut seen = Vec::new();
    for written in of_domains.iter().flat_map(Section::values) {
        let Some(domain) = system.find_domain(written.key) else {
            let nearest = nearest(written.key, system.domains.iter().map(|domain| domain.name.as_str()));
            return Err(written.error(format!("there is no domain {:?}; did you mean `{nearest}`?", written.key)));
        };
        if seen.contains(&domain) {
            return Err(written.error(format!("the domain {} stands twice in this group", written.key)));
        }
        seen.push(domain);
        group.classes[domain] = read_classes(&written.section()?.only(&["values", "alike"])?, system, domain)?;
    }
    Ok(group)
}

/// Each of the `values` is a class, and so is each set that is `alike`.
fn read_classes(section: &Section<'_>, system: &System, domain: usize) -> Result<Vec<Option<u8>>> {
    let names = Names { noun: "value", names: system.domains[domain].values.iter().map(String::as_str).collect() };
    let mut classes = vec![None; names.names.len()];
    if let Some(written) = section.get("values") {
        for value in names.read(written)? {
            classes[value] = Some(value as u8);
        }
    }
    for written in section.get("alike").map(Value::sets).unwrap_or_default() {
        let set = names.read(written)?;
        for &value in &set {
            if classes[value].replace(set[0] as u8).is_some() {
                return Err(written.error(format!("value {} stands twice in this group", names.names[value])));
            }
        }
    }
    Ok(classes)
}
