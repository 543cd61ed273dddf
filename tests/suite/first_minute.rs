//! What a newcomer meets first: shipped names, what `build` says, and pictures.

use std::fs;

use crate::support::{ROOT, Sandbox, files, hanoi};

const BOARD: &str = "1 2 0 3 4 5 6 7 8";

#[test]
fn a_shipped_name_is_built_when_it_is_first_used() {
    let commands: [&[&str]; 5] = [
        &["solve"],
        &["lookup"],
        &["info"],
        &["compare", "--samples", "10"],
        &["tune", "--work", "1", "--for", "nodes"],
    ];
    for command in commands {
        let sandbox = Sandbox::new();
        let run = || sandbox.feed(&[command, &["eight-4-4"]].concat(), BOARD).ok().stderr;
        assert!(run().contains("building it in "), "{command:?}");
        assert!(!run().contains("building"), "{command:?}");
    }

    // These need no table, or must not make what they are asked about.
    let sandbox = Sandbox::new();
    sandbox.run(&["random", "twenty-four-8-8-8"]).ok();
    sandbox.run(&["verify", "eight-4-4"]).fails(2, &["no database"]);
    sandbox.run(&["publish", "site", "eight-4-4"]).fails(2, &["no database"]);
    sandbox.run(&["solve", "rubik", "R", "U", "F2"]).fails(2, &["\"U\"", "`echo`"]);
    sandbox.run(&["info", "eight"]).fails(2, &["pdbforge specs"]);
    assert!(!sandbox.run(&["info", "mine"]).fails(2, &["pdbforge specs"]).stderr.contains("did you mean"));
    sandbox.run(&["info", "Eight_44"]).fails(2, &["did you mean eight-4-4?"]);
    sandbox.run(&["solve", "rubiks"]).fails(2, &["did you mean rubik?"]);
    sandbox.run(&["info", "twenty-four-8-8-8"]).fails(2, &["GB of disk", "`pdbforge build twenty-four-8-8-8`"]);
    assert_eq!(files(&sandbox.path("")).len(), 0);
}

#[test]
fn a_lock_file_without_its_tables_is_honoured() {
    let sandbox = Sandbox::new();
    let lock = |name: &str| fs::read(format!("{ROOT}/artifacts/{name}.lock")).unwrap();
    sandbox.write("artifacts/eight-4-4.lock", lock("pyraminx"));
    sandbox.feed(&["lookup", "eight-4-4"], BOARD).fails(1, &["pins"]);
    assert_eq!(fs::read(sandbox.path("artifacts/eight-4-4.lock")).unwrap(), lock("pyraminx"));
    sandbox.write("artifacts/eight-4-4.lock", lock("eight-4-4"));
    assert_eq!(sandbox.numbers(&["lookup", "eight-4-4"], BOARD, "h"), [2]);
}

#[test]
fn build_says_where_and_how_much_and_nothing_of_small_tables() {
    let sandbox = Sandbox::new();
    let run = sandbox.run(&["build", "fifteen-5-5-5"]).ok();
    let store = run.stderr.strip_prefix("the store is ").unwrap().trim_end();
    assert_eq!(fs::canonicalize(store).unwrap(), fs::canonicalize(sandbox.store()).unwrap());
    let tables = files(&sandbox.store()).into_iter().filter(|file| file.extension().unwrap() == "zst");
    let bytes: u64 = tables.map(|file| file.metadata().unwrap().len()).sum();
    assert!(run.text().contains(&format!(" {:.0} kB ", bytes as f64 / 1e3)), "{}", run.text());
    let again = sandbox.json(&["build", "fifteen-5-5-5"]).remove(0);
    assert_eq!((again["stored_bytes"].as_u64(), again["store"].as_str()), (Some(bytes), Some(store)));
}

/// What `solve --draw` prints below a solution's lines.
fn drawn(sandbox: &Sandbox, reference: &str, instance: &str) -> String {
    let text = sandbox.feed(&["solve", reference, "--draw"], instance).ok().text();
    text.split_once("\n\n").unwrap().1.trim_end().to_owned()
}

#[test]
fn boards_pegs_and_cubes_are_drawn() {
    let sandbox = Sandbox::new();
    let boards = [
        "  start    1. 2     2. 1",
        "  1 2 .    1 . 2    . 1 2",
        "  3 4 5    3 4 5    3 4 5",
        "  6 7 8    6 7 8    6 7 8",
    ];
    assert_eq!(drawn(&sandbox, "eight-4-4", BOARD), boards.join("\n"));

    sandbox.build("towers", &hanoi::spec(3, 2, "[[partition]]\ngroups = ['1-2']"));
    let pegs = ["  start       1. 1:1>0", "              1 | |", "  2 1 |       2 | |", "  =====       ====="];
    assert_eq!(drawn(&sandbox, "towers", "01"), pegs.join("\n"));

    // These are the facelets of R, as Kociemba lists them, and then a solved cube's.
    let cube = fs::read_to_string(format!("{ROOT}/specs/rubik.toml")).unwrap();
    let puzzle = cube.split("[tables]").next().unwrap();
    sandbox.build("cube", &format!("{puzzle}[[partition]]\ngroups = [{{ corners = 'URF', edges = 'UR' }}]"));
    let net = drawn(&sandbox, "cube", "R");
    let lines: Vec<&str> = net.lines().collect();
    assert_eq!(lines[1], "      UUF                UUU");
    assert_eq!(lines[4], "  LLL FFD RRR UBB    LLL FFF RRR BBB");
    assert_eq!(lines[9], "      DDB                DDD");

    sandbox.feed(&["solve", "eight-4-4", "--draw", "--json"], BOARD).fails(2, &["--json"]);
    sandbox.feed(&["solve", "cover-random-150", "--draw"], "all").fails(2, &["not graphs"]);
}
