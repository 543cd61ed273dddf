//! What people write. Nothing here opens a socket.

use std::sync::LazyLock;

use pdbforge::solve::problem::{Problem, Query, Task};
use pdbforge::solve::vertex_cover::GraphReader;
use pdbforge::solve::{decode_text, permutation, with_database};
use pdbforge_core::format::{Index, Lock};
use pdbforge_core::weighted::{Layout, Puzzle};
use pdbforge_read::rules;
use pdbforge_rules::{Group, Partition, Share};
use pdbforge_store::fetch::PublicKey;

use crate::databases::FROZEN;
use crate::private::{address, ini, no_proxy, units};

struct Read<'a>(&'a str);

impl Task for Read<'_> {
    type Output = ();

    fn run<P: Problem>(self, problem: &P) {
        let _ = problem.read_goal(self.0);
        for instance in problem.read_with_goals(self.0, None).into_iter().flatten() {
            let _ = problem.bound(&Query::new(&instance.state).goal(instance.goal.as_ref()));
        }
    }
}

pub fn instances(names: &[&str], bytes: &[u8]) {
    let Ok(text) = decode_text(bytes) else { return };
    for &name in names {
        with_database(&FROZEN[name].1, Read(&text)).unwrap();
    }
}

/// Lists of colours and the contests' CSV files, for a puzzle of each format of generators.
pub fn stickers(bytes: &[u8]) {
    static DEFINITIONS: LazyLock<[permutation::Definition; 3]> = LazyLock::new(|| {
        let texts = [
            include_str!("../definitions/rings.csv"),
            include_str!("../definitions/rings.gap"),
            include_str!("../definitions/rings.json"),
        ];
        texts.map(|text| permutation::read_definition(text, None).unwrap())
    });
    let Ok(text) = decode_text(bytes) else { return };
    for definition in DEFINITIONS.iter() {
        Read(&text).run(&permutation::Guide::None(&definition.puzzle));
    }
}

pub fn spec(bytes: &[u8]) {
    let _ = decode_text(bytes).map(|text| pdbforge::Spec::parse("fuzz", &text));
}

/// A state space. What follows a line `---` is read as its abstraction, and as its states.
pub fn psvn(bytes: &[u8]) {
    let Ok(text) = decode_text(bytes) else { return };
    let (psvn, rest) = text.split_once("\n---\n").unwrap_or((&text, ""));
    let Ok(system) = rules::read_psvn(psvn) else { return };
    let _ = rules::read_abstraction(rest, &system);
    let _ = rules::account(rest, &system, None);
    // Whatever is read must come back from a manifest as it was.
    let whole = Partition { groups: vec![Group::whole(&system)], share: Share::Affected, reflects: false };
    let layout = Layout::new(Puzzle::Rules(system), vec![whole]).unwrap();
    assert!(Layout::parse(&layout.to_text()).unwrap().system() == layout.system());
}

pub fn graph(bytes: &[u8]) {
    let _ = GraphReader::new().read(bytes);
}

pub fn definition(bytes: &[u8]) {
    let _ = decode_text(bytes).map(|text| permutation::read_definition(&text, None));
}

/// Lock files, indexes, keys, addresses, proxies' exemptions, AWS's settings, sizes and times.
pub fn settings(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let _ = Lock::parse(bytes);
    let _ = Lock::salvage(bytes);
    let _ = Index::parse(bytes);
    let _ = PublicKey::parse(&text);
    let _ = ini::parse(&text);
    let _ = units::parse_bytes(&text);
    let _ = units::parse_duration(&text);
    let (url, location) = text.split_once('\n').unwrap_or((&text, ""));
    let _ = address::Address::parse(url).and_then(|address| address.redirected(location));
    let _ = no_proxy::is_exempt(location, url, 443);
}
