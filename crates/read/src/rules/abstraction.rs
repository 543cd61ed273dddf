//! Reads a `.abst` file, as PSVN's `abstractor` writes it.

use pdbforge_rules::{Group, System};

use super::words::Words;
use crate::faults::{RulesFault, quoted};
use crate::input::ReadError;

/// The group that a text stands for. The text has what each domain's values map to, and then `K` for each variable that
/// is kept and `P` for each that is projected away. A domain that it leaves out is kept whole.
pub fn read_abstraction(text: &str, system: &System) -> Result<Group, ReadError> {
    let spaced = text.replace('{', " { ").replace('}', " } ");
    let mut words = Words::new(&spaced);
    let mut group = Group::whole(system);
    let mut seen = Vec::new();
    words.expect("abstraction")?;
    words.expect("{")?;
    while !words.take_if("projection") {
        let name = words.take("a domain's name, or `projection`")?;
        // The abstractor calls the domain `4N` by the name `N4`.
        let one_based = || system.find_domain(&format!("{}N", name.strip_prefix(['n', 'N'])?));
        let Some(domain) = system.find_domain(name).or_else(one_based) else {
            return Err(words.error(RulesFault::ForeignDomain(quoted(name))));
        };
        if seen.contains(&domain) {
            return Err(words.error(RulesFault::DomainTwice(quoted(name))));
        }
        seen.push(domain);
        group.classes[domain] = read_classes(&mut words, system, domain)?;
    }
    group.variables = read_kept_variables(&mut words, system)?;
    words.expect("}")?;
    match words.take("") {
        Ok(word) => Err(words.error(RulesFault::Unexpected { found: quoted(word), wanted: "the end" })),
        Err(_) => Ok(group),
    }
}

fn read_classes(words: &mut Words<'_>, system: &System, domain: usize) -> Result<Vec<Option<u8>>, ReadError> {
    let domain = &system.domains[domain];
    let mut images = Vec::new();
    words.expect("{")?;
    for _ in &domain.values {
        let word = words.take("a value")?;
        let unknown = || words.error(RulesFault::UnknownValue { word: quoted(word), domain: domain.name.clone() });
        images.push(domain.find(word).ok_or_else(unknown)?);
    }
    words.expect("}")?;
    let first_with = |image: &u8| images.iter().position(|other| other == image).map(|first| first as u8);
    Ok(images.iter().map(first_with).collect())
}

fn read_kept_variables(words: &mut Words<'_>, system: &System) -> Result<Vec<usize>, ReadError> {
    const WANTED: &str = "K or P, one for each variable,";
    let mut kept = Vec::new();
    words.expect("{")?;
    for variable in 0..system.width() {
        match words.take(WANTED)? {
            "K" | "k" => kept.push(variable),
            "P" | "p" => {}
            word => return Err(words.error(RulesFault::Unexpected { found: quoted(word), wanted: WANTED })),
        }
    }
    words.expect("}")?;
    if kept.is_empty() {
        return Err(words.error(RulesFault::KeepsNothing));
    }
    Ok(kept)
}
