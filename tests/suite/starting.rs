use crate::support::Sandbox;

#[test]
fn shipped_specs_are_built_by_name_with_no_checkout() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.json(&["build", "eight-4-4"])[0]["built"], 2);
    assert_eq!(sandbox.numbers(&["solve", "eight-4-4"], "1 2 0 3 4 5 6 7 8", "length"), [2]);
    sandbox.run(&["build", "eight-44"]).fails(2, &["did you mean eight-4-4?"]);
    for spec in sandbox.json(&["specs"]) {
        assert!(!spec["description"].as_str().unwrap().is_empty());
        sandbox.write("copy.toml", sandbox.run(&["specs", spec["name"].as_str().unwrap()]).ok().stdout);
        assert!(sandbox.json(&["plan", "copy.toml"])[0]["entries"].as_u64() > Some(0));
    }
}

#[test]
fn a_starter_spec_has_the_largest_groups_that_fit() {
    let sandbox = Sandbox::new();
    for (board, memory, bytes, largest) in [
        ("4x4", "1GiB", 1 << 30, 8),
        ("4x4", "60MB", 60_000_000, 6),
        ("5x5", "1G", 1 << 30, 6),
        ("8X3", "100MB", 100_000_000, 5),
    ] {
        let text = sandbox.run(&["new", board, "--memory", memory]).ok().text();
        assert_eq!(text.split("\"\"\"").nth(1).unwrap().matches('A').count(), largest, "{text}");
        sandbox.write("starter.toml", text);
        assert!(sandbox.json(&["plan", "starter.toml"])[0]["memory_bytes"].as_u64().unwrap() <= bytes);
    }
    sandbox.run(&["new", "3x3", "mine", "--goal", "snail"]).ok();
    assert_eq!(sandbox.numbers(&["solve", "mine.toml"], "2 8 3 1 6 4 7 0 5", "length"), [5]);
    sandbox.run(&["new", "3x3", "mine.toml"]).fails(2, &["there already"]);
    sandbox.run(&["new", "9x9"]).fails(2, &["from 2 to 8"]);
    sandbox.run(&["new", "8x8", "--memory", "1MB"]).fails(2, &["smallest groups need"]);
}

#[test]
fn a_starter_spec_has_compact_groups() {
    for board in ["4x4", "5x4", "5x5", "6x6", "7x7", "8x8"] {
        let text = Sandbox::new().run(&["new", board]).ok().text();
        let mut groups = std::collections::HashMap::<&str, Vec<[usize; 2]>>::new();
        for (row, line) in text.split("\"\"\"").nth(1).unwrap().lines().enumerate() {
            for (column, letter) in line.split_whitespace().enumerate() {
                groups.entry(letter).or_default().push([row, column]);
            }
        }
        for cells in groups.values().filter(|cells| cells.len() > 1) {
            let distance = |one: &[usize; 2], other: &[usize; 2]| one[0].abs_diff(other[0]) + one[1].abs_diff(other[1]);
            let has_neighbour = |one| cells.iter().any(|other| distance(one, other) == 1);
            let extent = |axis: usize| {
                cells.iter().map(|cell| cell[axis]).max().unwrap() - cells.iter().map(|cell| cell[axis]).min().unwrap()
            };
            assert!(cells.iter().all(has_neighbour) && extent(0).max(extent(1)) <= 2 + cells.len() / 7, "{text}");
        }
    }
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Sandbox::new().run(&["completions", shell]).ok().text();
        assert!(["cover", "time-limit", "store"].iter().all(|word| script.contains(word)), "{shell}");
    }
}
