//! Inputs that once outran a limit of time or memory, or hid an error.

use std::fs;

use rand::seq::SliceRandom;

use crate::support::forgery::{alter_table, payload};
use crate::support::limits::{MEMORY_MARGIN, Running, fault, measure};
use crate::support::permutation::Plain;
use crate::support::{Sandbox, files, joined, rng};

#[test]
fn stages_that_cannot_fit_are_told_so_with_or_without_a_time_limit() {
    let sandbox = Sandbox::new();
    let spec = fault("stages-ill-fitting.toml");
    let scramble = fault("stages-ill-fitting.txt");
    for limit in [&["--time-limit=1"][..], &[]] {
        let arguments = [&["solve", &spec, &scramble, "--fast"], limit].concat();
        measure(&sandbox, &arguments).within_seconds(1.0).fails(2, &["do not fit together"]);
    }
}

#[test]
fn weak_stages_end_at_the_time_limit_with_a_bound() {
    let sandbox = Sandbox::new();
    let spec = fault("stages-weak.toml");
    let arguments = ["solve", &spec, &fault("stages-weak.txt"), "--fast", "--time-limit=1", "--json"];
    let run = measure(&sandbox, &arguments).within_seconds(1.0).fails(1, &["within the time limit"]);
    let result = run.objects().remove(0);
    assert!(result["moves"].is_null() && result["lower_bound"].as_u64() >= result["h"].as_u64(), "{result}");
}

#[test]
fn good_stages_give_a_solution_with_no_time_at_all() {
    let sandbox = Sandbox::new();
    let stages = "[[stage]]\ngoal = '11-14'\n[[stage]]\ngoal = '7-14'\nmoves = 'm0 m1 m2 m3 m4 m5 m6 m7 m8'\n\
                  groups = ['7-10']\n[[stage]]\nmoves = 'm0 m1 m2 m3 m4'\ngroups = ['1-4']";
    sandbox.build("stack", &(Plain::pancakes(14, 1).spec(&[&[0, 1]]) + stages));
    let states = sandbox.run(&["random", "stack", "--count=3", "--seed=2"]).ok().text();
    assert_eq!(sandbox.numbers(&["solve", "stack", "--fast", "--time-limit=0"], states, "length").len(), 3);
}

#[test]
fn fetched_stages_keep_to_the_memory_and_are_not_built_unasked_if_large() {
    let sandbox = Sandbox::new();
    sandbox.json(&["build", &fault("stages-huge.toml"), "--store=theirs"]);
    sandbox.json(&["publish", "site", "--store=theirs"]);
    sandbox.json(&["fetch", "site"]);
    let scramble = fault("stages-weak.txt");
    let solve = |flags: &[&str]| measure(&sandbox, &[&["solve", "stages-huge", &scramble, "--fast"], flags].concat());

    solve(&["--memory=100MiB"]).within_bytes(100 << 20).fails(2, &["5,109,350,400 entries", "--memory allows"]);
    solve(&["--memory=100MiB", "--allow-large"]).run.fails(2, &["--memory allows"]);
    // Where the disk is small, that is the first reason to refuse.
    let refusal = solve(&["--memory=1000GB"]).run.fails(2, &["of disk"]).stderr;
    assert!(refusal.contains("--allow-large") || refusal.contains("free"), "{refusal}");
    assert_eq!(sandbox.json(&["list"]).len(), 1);
}

#[test]
fn a_spec_and_a_goal_that_solve_builds_keep_to_the_memory() {
    let sandbox = Sandbox::new();
    let ring = joined(1..=20, " ");
    let puzzle =
        format!("[orbits]\np = {{ pieces = 20, alike = ['1-10', '11-20'] }}\n[moves]\nL = {{ p = '({ring})' }}");
    let rest = "R = \"L'\"\nX = { p = '(1 2)' }\n[[partition]]\ngroups = ['all']";
    sandbox.write("p.toml", format!("[problem]\nkind = 'permutation'\n{puzzle}\n{rest}"));
    for (goal, table) in [("--goal=L R", "p.toml"), ("--goal=L L", "p+goal-")] {
        sandbox.feed(&["solve", "p.toml", goal, "--memory=1MB"], "L").fails(2, &[table, "--memory allows"]);
        assert_eq!(sandbox.numbers(&["solve", "p.toml", goal, "--memory=100MB"], "L", "length"), [1]);
    }
}

#[test]
fn a_goal_on_every_row_keeps_to_the_memory() {
    let sandbox = Sandbox::new();
    let mut rng = rng(1);
    let mut pieces: Vec<u8> = (1..=18).collect();
    let mut rows = "start,goal\n".to_owned();
    for _ in 0..40 {
        pieces.shuffle(&mut rng);
        let goal = joined(&pieces, " ");
        pieces.rotate_left(1);
        rows += &format!("{},{goal}\n", joined(&pieces, " "));
    }
    sandbox.write("rows.csv", rows);
    let arguments = ["solve", &fault("two-colours.toml"), "rows.csv", "--json", "--memory=32MiB", "--threads=8"];
    let run = measure(&sandbox, &arguments).within_bytes((32 << 20) + MEMORY_MARGIN / 2).ok();
    assert_eq!(run.numbers("length"), [1; 40]);
    assert_eq!(run.stderr.matches("cannot serve this goal").count(), 40);
}

#[test]
fn tuning_ends_at_its_time_limit() {
    let sandbox = Sandbox::new();
    let arguments = ["tune", &fault("six-disks.toml"), "better.toml", "--time-limit=2"];
    measure(&sandbox, &arguments).within_seconds(2.0).ok();
    sandbox.json(&["build", "better.toml"]);
}

#[test]
fn groups_that_there_was_no_time_to_compare_are_kept_without_a_figure() {
    let sandbox = Sandbox::new();
    sandbox.build("p", "[problem]\nkind = 'hanoi'\npegs = 4\ndisks = 20\n[[partition]]\ngroups = ['13-20']");
    // The first candidate that fits needs no race, and the last comparison would take minutes.
    let arguments = ["tune", "p", "--size=10kB", "--work=1", "--time-limit=1", "--json"];
    let tuned = measure(&sandbox, &arguments).within_seconds(1.0).ok().objects().remove(0);
    assert!(tuned["changed"] == true && tuned["ratio"].is_null(), "{tuned}");
    sandbox.build("tuned", tuned["spec"].as_str().unwrap());
}

#[cfg(unix)]
#[test]
fn one_ctrl_c_ends_tuning_even_in_its_last_comparison() {
    let sandbox = Sandbox::new();
    sandbox.build("p", "[problem]\nkind = 'hanoi'\npegs = 4\ndisks = 20\n[[partition]]\ngroups = ['13-20']");
    let tuning = Running::start(&sandbox, &mut sandbox.command(&["tune", "p", "--size=10kB", "--work=1"]));
    tuning.wait_for("stderr", "the first within the limits");
    tuning.press_ctrl_c();
    assert!(tuning.finish().within_seconds(2.0).ok().text().contains("[[partition]]"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_prints_the_bound_that_an_optimal_search_has_proved() {
    use crate::support::tiles::{Tiles, lines};

    let sandbox = Sandbox::new();
    let tiles = Tiles::blank_first(6, 6);
    let hard = tiles.scrambled(5000, &mut rng(1));
    sandbox.build("p", &tiles.spec("[[partition]]\ngroups = ['1 2']"));
    sandbox.write("boards", lines([&tiles.goal, &hard, &hard]));
    let solving = Running::start(&sandbox, &mut sandbox.command(&["solve", "p", "boards", "--json", "--threads=1"]));
    solving.wait_for("stdout", "\n");
    std::thread::sleep(std::time::Duration::from_millis(500));
    solving.press_ctrl_c();
    let run = solving.finish().within_seconds(0.0);
    assert!(run.stderr.contains("2 of 3 instances not solved before the interrupt"), "{}", run.stderr);
    assert_eq!(run.status, None, "it must end by the signal");
    let [_, stopped] = &run.objects()[..] else { panic!("{}", run.text()) };
    assert!(stopped["moves"].is_null() && stopped["lower_bound"].as_u64() > stopped["h"].as_u64(), "{stopped}");
}

#[test]
fn plan_gives_the_refusal_that_build_does() {
    let sandbox = Sandbox::new();
    let spec = fault("ring-200.toml");
    let planned = sandbox.run(&["plan", &spec]).fails(2, &["too many pieces"]);
    assert_eq!(planned.text(), "");
    sandbox.run(&["build", &spec]).fails(2, &[planned.stderr.trim()]);
}

#[test]
fn plan_answers_at_once_where_an_index_takes_long_to_make() {
    let sandbox = Sandbox::new();
    let planned = measure(&sandbox, &["plan", &fault("lights-out.toml"), "--json"]);
    assert!(planned.peak_bytes < 100_000_000, "the index was made");
    assert_eq!(planned.within_seconds(0.0).ok().numbers("entries"), [1 << 23]);
}

#[test]
fn a_refusal_names_the_reachable_index_only_where_that_would_fit() {
    const REMEDY: &str = "with `index = \"reachable\"` under [tables]";
    let sandbox = Sandbox::new();
    let lights = fs::read_to_string(fault("lights-out.toml")).unwrap().replace(",alike=\"all\"", "");
    sandbox.refuses(&lights, &["too large", REMEDY]);

    let some_lights = lights.replace("[\"all\"]", "['1-5']");
    sandbox.write("some.toml", &some_lights);
    sandbox.run(&["build", "some.toml", "--memory=30MB"]).fails(2, &["--memory allows", REMEDY, "it would fit"]);
    sandbox.write("some.toml", some_lights + "[tables]\nindex = 'reachable'");
    sandbox.json(&["build", "some.toml", "--memory=30MB"]);

    sandbox.write("stack.toml", Plain::pancakes(14, 1).spec(&[&[0, 1, 2, 3, 4, 5, 6, 7, 8]]));
    let refusal = sandbox.run(&["build", "stack.toml", "--memory=30MB"]).fails(2, &["--memory allows"]).stderr;
    assert!(!refusal.contains(REMEDY), "{refusal}");
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn a_build_of_several_indexed_tables_keeps_to_its_plan() {
    let sandbox = Sandbox::new();
    let spec = fault("six-groups.toml");
    let planned = sandbox.json(&["plan", &spec, "--threads=2"])[0]["memory_bytes"].as_u64().unwrap();
    measure(&sandbox, &["build", &spec, "--memory=170MB", "--threads=2"]).within_bytes(planned).ok();
}

#[test]
fn plain_verify_refuses_whatever_opening_does() {
    type Forgery = fn(&mut Vec<u8>);
    let one_entry_fewer = |table: &mut Vec<u8>| {
        let entries = u64::from_le_bytes(table[16..24].try_into().unwrap());
        table[16..24].copy_from_slice(&(entries - 1).to_le_bytes());
    };
    let goal_has_a_cost = |table: &mut Vec<u8>| payload(table).fill(0x11);
    let one_symmetry_fewer = |table: &mut Vec<u8>| {
        let number = |at: usize| u32::from_le_bytes(table[at..at + 4].try_into().unwrap()) as usize;
        let description = 48 + 8 * number(40);
        let end = description + number(44);
        // Before the first symmetry come three counts, the orbit's two, and two colours for each of eight pieces.
        let symmetry = description + 2 * (3 + 2 + 2 * 8);
        let symmetry_bytes = 2 * 8;
        table.copy_within(symmetry + symmetry_bytes..end + symmetry_bytes, symmetry);
        table[description + 4] -= 1;
        table[44..48].copy_from_slice(&((end - symmetry_bytes - description) as u32).to_le_bytes());
    };
    let spec = "[problem]\nkind = 'permutation'\n[orbits]\np = { pieces = 8 }\n[moves]\n\
                L = { p = '(1 2 3 4 5 6 7 8)' }\nR = \"L'\"\nX = { p = '(1 2)' }\n\
                [[partition]]\ngroups = ['all']\n[tables]\nsymmetry = 'auto'\nencoding = 'two-bit'";
    let exact_spec = spec.replace("two-bit", "byte");
    let forgeries: [(&str, Forgery, &str); 3] = [
        (spec, one_entry_fewer, "its pattern needs"),
        (spec, one_symmetry_fewer, "its pattern needs"),
        (&exact_spec, goal_has_a_cost, "give the goal a cost"),
    ];
    for (spec, forge, cause) in forgeries {
        let sandbox = Sandbox::new();
        sandbox.build("ring", spec);
        sandbox.run(&["verify"]).ok();
        alter_table(&sandbox, "ring", 0, forge);
        let before = sandbox.snapshot();
        sandbox.run(&["verify"]).fails(1, &[cause]);
        assert!(before == sandbox.snapshot(), "the store has changed");
        sandbox.feed(&["solve", "ring"], "L").fails(1, &[cause]);
    }
}

#[test]
fn the_next_build_removes_the_checkpoints_of_one_that_was_killed_while_it_removed_them() {
    const POINT: &str = "before-removing-checkpoint";
    let sandbox = Sandbox::new();
    let checkpoints =
        || files(&sandbox.store()).iter().filter(|file| file.extension().unwrap() == "checkpoint").count();
    sandbox.write("stack.toml", Plain::pancakes(8, 1).spec(&[&[0, 1, 2, 3]]));
    sandbox.write(POINT, "");
    let mut command = sandbox.command(&["build", "stack.toml", "--checkpoint"]);
    let building = Running::start(&sandbox, command.env("PDBFORGE_PAUSE", sandbox.path("")));
    building.wait_for(POINT, "reached");
    drop(building);
    assert!(checkpoints() > 0);
    assert_eq!(sandbox.json(&["build", "stack.toml"])[0]["built"], 0);
    assert_eq!(checkpoints(), 0);
}

/// The test's own lock on the turn's file stands for the copy that a forked child has.
#[cfg(target_os = "linux")]
#[test]
fn a_turn_that_outlives_its_killed_holder_keeps_nobody_waiting() {
    const POINT: &str = "before-removing-checkpoint";
    let sandbox = Sandbox::new();
    sandbox.write("stack.toml", Plain::pancakes(8, 1).spec(&[&[0, 1, 2, 3]]));
    sandbox.write(POINT, "");
    let mut command = sandbox.command(&["build", "stack.toml", "--checkpoint"]);
    let holder = Running::start(&sandbox, command.env("PDBFORGE_PAUSE", sandbox.path("")));
    holder.wait_for(POINT, "reached");
    drop(holder);

    let turn = files(&sandbox.store()).into_iter().find(|file| file.extension().unwrap() == "turn").unwrap();
    let inherited = fs::File::open(turn).unwrap();
    inherited.lock().unwrap();
    let run = measure(&sandbox, &["build", "stack.toml", "--force", "--json"]).within_seconds(0.0).ok();
    assert_eq!(run.numbers("built"), [1]);
}
