//! The kind `rules`, as the command serves it.

use std::collections::BTreeMap;
use std::fs;

use pdbforge::{Spec, StateSpace};

use crate::fuzz::{mutated, rounds};
use crate::support::forgery::{alter_table, payload};
use crate::support::rules::{Psvn, State, dijkstra};
use crate::support::{Sandbox, joined, numbers, rng, shipped};

const SWITCHES: &str = "\
DOMAIN light 2 off on   ; a comment
3
light light 3N
off *- 1 => on - 2 LABEL first COST 2
on X 2 => X ON 3 cost 5 label second
- - 3 => - - Y LABEL dial COST 0
GOAL on on 1
";

fn spec_of(psvn: &str, groups: &str) -> String {
    format!("[problem]\nkind = 'rules'\npsvn = '''\n{psvn}'''\n[[partition]]\ngroups = {groups}\n")
}

fn shipped_psvn(name: &str) -> String {
    fs::read_to_string(shipped(name)).unwrap().split("'''").nth(1).unwrap().to_owned()
}

/// The costs of the states that the first goal leads to. All the rules must be reversible.
fn costs_around_goal(space: &Psvn) -> BTreeMap<State, u64> {
    let goal: State =
        space.goals[0].iter().enumerate().map(|(variable, word)| space.value(variable, word).unwrap()).collect();
    let mut edges = Vec::new();
    let mut seen = std::collections::BTreeSet::from([goal.clone()]);
    let mut level = vec![goal.clone()];
    while !level.is_empty() {
        let found = space.edges(&level, |rule, _| rule.cost);
        level = found
            .iter()
            .filter(|(_, child, _)| seen.insert(child.clone()))
            .map(|(_, child, _)| child.clone())
            .collect();
        edges.extend(found);
    }
    dijkstra([goal], &edges)
}

#[test]
fn a_solution_names_its_rules_and_their_choices_and_only_a_proof_says_unsolvable() {
    let sandbox = Sandbox::new();
    sandbox.build("switches", &spec_of(SWITCHES, "[{ variables = '3' }]"));
    let run = sandbox
        .feed(&["solve", "switches", "--json"], "mine: OFF, on, 1\non off 1\n")
        .fails(2, &["1 of 2 instances cannot be solved"]);
    let [solved, stuck] = &run.objects()[..] else { panic!("{}", run.text()) };
    assert_eq!((&solved["label"], &solved["cost"], &solved["length"]), (&"mine".into(), &7.into(), &3.into()));
    assert_eq!(solved["moves"].to_string(), r#"["first","second","dial(1)"]"#);
    assert_eq!(
        (&stuck["unsolvable"], &solved["unsolvable"], stuck["cost"].is_null()),
        (&true.into(), &false.into(), true)
    );

    sandbox.build("whole", &spec_of(SWITCHES, "[{}]"));
    sandbox.feed(&["lookup", "whole"], "on off 1").fails(2, &["line 1", "a table shows"]);
    sandbox.feed(&["lookup", "whole"], "on of 1").fails(2, &["variable 2 has no value \"of\"; its values are off on"]);
    sandbox.feed(&["lookup", "whole"], "on on").fails(2, &["has 3 values, and this one has 2"]);
    assert_eq!(sandbox.numbers(&["solve", "whole", "--goal", "on on 3"], "off on 1", "cost"), [7]);
    sandbox.build("named", &spec_of(SWITCHES, "[{}]").replace("psvn =", "variables = 'left right dial'\npsvn ="));
    let row = sandbox
        .feed(&["lookup", "named", "--json"], "Lights\nname,dial,Right,left\nmine,1,on,off")
        .ok()
        .objects()
        .remove(0);
    assert_eq!((&row["label"], &row["h"]), (&"mine".into(), &7.into()));
    for header in ["", "left,right,dial\n"] {
        let with_failed_cell = format!("{header}on,on,3\n#DIV/0!,on,3\n");
        sandbox.feed(&["lookup", "named"], with_failed_cell).fails(2, &["line"]);
    }
    assert!(sandbox.feed(&["solve", "whole", "--draw"], "on on 3").ok().text().contains("1. dial(1)"));

    // The blank's moves never end, so IDA* can prove nothing.
    sandbox.build(
        "weak",
        &spec_of(&shipped_psvn("torus-eight").replace("COST 3", ""), "[{ values = '_' }]")
            .replace("DOMAIN tile 9 _", "DOMAIN tile 10 9 _"),
    );
    let run = sandbox
        .feed(&["solve", "weak", "--memory", "1kB", "--time-limit", "0.2", "--json"], "9 2 3 4 5 6 7 8 _")
        .fails(1, &["not solved"]);
    assert_eq!(run.objects()[0]["unsolvable"], false);
}

#[test]
fn blocks_world_is_listed_and_has_the_costs_of_a_plain_search() {
    let sandbox = Sandbox::new();
    let psvn = shipped_psvn("blocks-5");
    let space = Psvn::parse(&psvn);
    let truth = costs_around_goal(&space);
    assert_eq!(truth.len(), 866);
    sandbox.write("blocks.psvn", &psvn);
    sandbox.run(&["new", "blocks.psvn", "whole.toml"]).ok();
    sandbox.run(&["build", "whole.toml"]).ok();
    assert_eq!(sandbox.tables("whole")[0]["entries"], 866);
    assert_eq!(sandbox.export("whole", 0), Vec::from_iter(truth.values().map(|&cost| cost as u8)));

    let states = joined(truth.keys().map(|state| space.write(state)), "\n");
    assert_eq!(sandbox.numbers(&["solve", "blocks-5"], &states, "cost"), Vec::from_iter(truth.values().copied()));
    let histogram = crate::support::histogram(&Vec::from_iter(truth.values().map(|&cost| cost as u16)));
    for space in ["blocks-5", "blocks.psvn", "whole"] {
        assert_eq!(numbers(&sandbox.json(&["growth", space])[0]["counts"]), histogram);
        let first = sandbox.json(&["growth", space, "--depth", "3"]).remove(0);
        assert_eq!((&numbers(&first["counts"])[..], &first["complete"]), (&histogram[..=3], &false.into()));
    }
    let random = sandbox.run(&["random", "blocks-5", "--count", "20", "--seed", "1"]).ok().text();
    assert!(random.lines().all(|line| states.lines().any(|state| state.eq_ignore_ascii_case(line))));
    assert_eq!(sandbox.json(&["verify", "--deep"]).len(), 2);
}

#[test]
fn a_table_has_one_id_on_any_threads_and_a_wrong_entry_fails_its_proof() {
    let spec = spec_of(&shipped_psvn("torus-eight"), "[{ values = '_ 1-6' }]");
    let sandbox = Sandbox::new();
    let id = sandbox.build("torus", &spec)["id"].clone();
    for threads in ["1", "5"] {
        assert_eq!(sandbox.json(&["build", "torus.toml", "--force", "--threads", threads])[0]["id"], id);
    }
    for (change, cause) in [(1, "claims more than"), (-1, "costs so little")] {
        let sandbox = Sandbox::new();
        sandbox.build("torus", &spec);
        let export = sandbox.export("torus", 0);
        let farthest = export.iter().position(|cost| cost == export.iter().max().unwrap()).unwrap();
        alter_table(&sandbox, "torus", 0, |table| {
            payload(table)[farthest] = export[farthest].wrapping_add_signed(change)
        });
        sandbox.run(&["verify", "--deep", "torus"]).fails(1, &[cause]);
    }
}

#[test]
fn new_fits_its_groups_to_the_memory_or_takes_them_from_abstractions() {
    let sandbox = Sandbox::new();
    let mut text = format!("13\n{}\nGOAL {}\n", "13 ".repeat(13), joined(0..13, " "));
    for top in 2..=13 {
        let side = |order: Vec<usize>| joined(order.iter().map(|at| format!("x{at}")), " ") + &" -".repeat(13 - top);
        text += &format!("{} => {}\n", side((0..top).collect()), side((0..top).rev().collect()));
    }
    sandbox.write("flips.psvn", &text);
    let entries = ["22MB", "60MB"].map(|memory| {
        sandbox.write("flips.toml", sandbox.run(&["new", "flips.psvn", "--memory", memory]).ok().stdout);
        sandbox.json(&["plan", "flips.toml", "--memory", memory])[0]["entries"].as_u64().unwrap()
    });
    assert!(entries[0] < entries[1], "{entries:?}");
    sandbox.run(&["build", "flips.toml", "--memory", "20MB"]).fails(2, &["too large"]);
    sandbox.run(&["new", "flips.psvn", "--memory", "1MB"]).fails(2, &["even the smallest groups"]);

    sandbox.write(
        "top.abst",
        format!("abstraction {{\n 13 {{ 0 1 2{} }}\n projection {{{}}}\n}}", " 3".repeat(10), " K".repeat(13)),
    );
    sandbox.write("end.abst", format!("abstraction {{ projection {{{} K K }} }}", " P".repeat(11)));
    sandbox.run(&["new", "flips.psvn", "given.toml", "--abstraction", "top.abst", "--abstraction", "end.abst"]).ok();
    sandbox.run(&["build", "given.toml"]).ok();
    assert_eq!(
        Vec::from_iter(sandbox.tables("given").iter().map(|table| table["entries"].clone())),
        [13 * 12 * 11, 13 * 13]
    );
    sandbox.write("bad.abst", "abstraction {\n 13 { 0 1 }\n}");
    sandbox.run(&["new", "flips.psvn", "--abstraction", "bad.abst"]).fails(2, &["bad.abst, line 2", "no value \"}\""]);
    sandbox.run(&["new", "flips.psvn", "top.abst"]).fails(2, &["--abstraction top.abst"]);
    sandbox.write("all.abst", format!("abstraction {{ projection {{{}{} }} }}", " P".repeat(6), " K".repeat(7)));
    sandbox.run(&["new", "flips.psvn", "--abstraction", "all.abst"]).fails(2, &["forgets", "over 65536 predecessors"]);
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn a_spec_that_names_a_file_can_be_tuned_and_published_without_it() {
    let sandbox = Sandbox::new();
    sandbox.write("specs/torus.psvn", shipped_psvn("torus-eight"));
    sandbox.write("specs/torus.toml", "[problem]\nkind = 'rules'\nfile = 'torus.psvn'\n[[partition]]\ngroups = [{ values = '_ 1 5' }, { values = '_ 2 7' }]");
    sandbox.run(&["build", "specs/torus.toml"]).ok();
    fs::remove_dir_all(sandbox.path("specs")).unwrap();
    sandbox.run(&["tune", "torus", "tuned.toml", "--for", "nodes", "--work", "4", "--size", "40kB"]).ok();
    let boards = sandbox.run(&["random", "torus", "--count", "30", "--seed", "2"]).ok().stdout;
    let [before, after] = ["torus", "tuned.toml"].map(|name| sandbox.feed(&["solve", name, "--json"], &boards).ok());
    assert_eq!(before.numbers("cost"), after.numbers("cost"));
    assert!(after.numbers("expanded").iter().sum::<u64>() < before.numbers("expanded").iter().sum());

    sandbox.run(&["publish", "site", "torus"]).ok();
    assert!(fs::read_to_string(sandbox.path("site/index.html")).unwrap().contains("36 rules of cost 1 to 3"));
}

#[test]
fn a_symbol_that_stands_twice_may_be_a_word_and_a_file_of_rules_is_told_how_to_become_a_spec() {
    let sandbox = Sandbox::new();
    let counts = |psvn: &str| {
        sandbox.write("switches.psvn", psvn);
        sandbox.json(&["growth", "switches.psvn"]).remove(0)["counts"].take()
    };
    assert_eq!(counts(&SWITCHES.replace('X', "second")), counts(SWITCHES));
    sandbox.feed(&["solve", "switches.psvn"], "on on 1").fails(2, &["`pdbforge new switches.psvn"]);
}

#[test]
fn a_fault_in_psvn_is_refused_at_its_line() {
    let sandbox = Sandbox::new();
    for (old, new, line, cause) in [
        ("off *- 1 =>", "off 1 =>", 4, "3 variables, and this rule's left side has 2 words"),
        ("=> on - 2", "- => on - 2", 4, "\"-\" stands where => belongs"),
        ("on - 2 LABEL", "on 2 - LABEL", 4, "is a number, but no value of variable 2"),
        ("off *- 1", "of *- 1", 4, "\"of\" is no value of variable 1, whose values are off on"),
        ("X ON 3", "X NO 3", 5, "\"no\" is no value of variable 2"),
        ("- - Y", "- - on", 6, "\"on\" is no value of variable 3"),
        ("GOAL on on", "GOAL on onn", 7, "\"onn\" is no value of variable 2"),
        ("X ON 3", "X ON X", 5, "variables 1 and 3, whose domains differ"),
        ("COST 2", "COST -2", 4, "a cost is a whole number from 0 to 1000000000"),
        ("COST 2", "COST 1.5", 4, "and not \"1.5\""),
        ("light 3N", "lamp 3N", 3, "there is no domain \"lamp\""),
        ("light 3N", "light 257", 3, "from 1 to 256"),
        ("off on  ", "on ON", 1, "the value ON stands twice"),
        ("\n3\n", "\n1025\n", 2, "from 1 to 1024"),
        ("GOAL on on 1\n", "", 6, "there is no GOAL"),
        ("GOAL on on 1", "GOAL on on", 7, "this goal has 2 words"),
    ] {
        let psvn = SWITCHES.replace(old, new);
        sandbox.refuses(&spec_of(&psvn, "[{}]"), &[&format!("bad.toml:{}:1", line + 3), cause]);
        sandbox.write("bad.psvn", psvn);
        sandbox.run(&["new", "bad.psvn"]).fails(2, &[&format!("bad.psvn, line {line}"), cause]);
    }
    let many = format!("1\n2\n{}GOAL 0\n", "1 => 0\n".repeat(4097));
    sandbox.refuses(&spec_of(&many, "[{}]"), &["over 4096 rules"]);
    sandbox.refuses(&spec_of("3\n256 256 256\n- - - => a b c\nGOAL 0 0 0\n", "[{}]"), &["over 65536 successors"]);
    let switch_off = |at: usize| format!("{0}1 {1}=> {0}0 {1}", "- ".repeat(at), "- ".repeat(59 - at));
    let rules = joined((0..60).map(switch_off), "\n");
    let huge = format!("60\n{}\n{rules}\nGOAL {}\n", "2 ".repeat(60), "0 ".repeat(60));
    sandbox.refuses(&spec_of(&huge, "[{}]"), &["too large", "1.2e18 states"]);
    for (groups, cause) in [
        ("[{ variables = '4' }]", "no variable \"4\""),
        ("[{ values = 'on' }]", "which domain"),
        ("[{ domains = { light = { values = 'on', alike = 'on off' } } }]", "value on stands twice"),
        ("[{ variables = '1' }, { variables = '3' }]", "the move first can affect both"),
        ("['1-2']", "a group such as"),
    ] {
        sandbox.refuses(&spec_of(SWITCHES, groups), &[cause]);
    }
}

#[test]
fn mutated_psvn_is_read_or_refused() {
    let mut rng = rng(7);
    let mut read = 0;
    for _ in 0..20 * rounds() {
        let text = String::from_utf8_lossy(&mutated(SWITCHES.as_bytes(), &mut rng)).into_owned();
        if StateSpace::parse_definition("mutated.psvn", &text, None, None).is_ok() {
            let spec = Spec::from_psvn("mutated", "mutated.psvn", &text, &[], 32 << 20).unwrap();
            read += usize::from(pdbforge::Builder::new().build_in_memory(&spec).is_ok());
        }
    }
    assert!(read > rounds());
}
