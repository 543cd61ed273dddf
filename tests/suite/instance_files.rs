//! Files of instances as people and programs write them: each is read rightly, or refused with its cause.

use std::path::{Path, PathBuf};

use crate::support::tiles::Tiles;
use crate::support::{ROOT, Run, Sandbox, joined, shipped};

pub fn folder() -> PathBuf {
    Path::new(ROOT).join("tests/data/misreads/instances")
}

/// A row of `cases.tsv`.
pub struct Case {
    pub file: PathBuf,
    pub spec: String,
    /// Each instance's optimal length, and perhaps ", or refused".
    right: String,
}

pub fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for row in std::fs::read_to_string(folder().join("cases.tsv")).unwrap().lines().skip(1) {
        let fields: Vec<_> = row.split('\t').collect();
        let spec = fields[1].strip_prefix("solve ").unwrap().to_owned();
        cases.push(Case { file: folder().join(fields[0]), spec, right: fields[2].to_owned() });
    }
    cases
}

/// Solves a text with a shipped spec's puzzle but none of its tables, or with a small spec of the folder.
pub fn solve(sandbox: &Sandbox, spec: &str, text: impl AsRef<[u8]>) -> Run {
    if spec.ends_with(".toml") {
        return sandbox.feed(&["solve", folder().join(spec).to_str().unwrap(), "--json"], text);
    }
    let baseline = if spec.starts_with("eight") || spec.starts_with("fifteen") { "manhattan" } else { "none" };
    sandbox.feed(&["solve", &shipped(spec), "--baseline", baseline, "--json", "--time-limit", "60"], text)
}

#[track_caller]
fn reads(spec: &str, texts: &[(&str, &[u64])]) {
    let sandbox = Sandbox::new();
    for &(text, lengths) in texts {
        let run = solve(&sandbox, spec, text);
        assert_eq!(run.status, Some(0), "{text}\n{}", run.stderr);
        assert_eq!(run.numbers("length"), lengths, "{text}");
    }
}

/// Checks that each text gives no answer at all, and an error with these words.
#[track_caller]
fn refuses(spec: &str, texts: &[(&str, &str)]) {
    let sandbox = Sandbox::new();
    for &(text, cause) in texts {
        let run = solve(&sandbox, spec, text);
        assert!(run.status == Some(2) && run.stderr.contains(cause), "{text}\n{}{}", run.text(), run.stderr);
        assert_eq!(run.text(), "", "{text}");
    }
}

#[test]
fn every_case_is_right() {
    let sandbox = Sandbox::new();
    for case in cases() {
        let run = solve(&sandbox, &case.spec, std::fs::read(&case.file).unwrap());
        assert_eq!(run.status, Some(0), "{:?}: {}", case.file, run.stderr);
        assert_eq!(joined(run.numbers("length"), " "), case.right.replace(", or refused", ""), "{:?}", case.file);
    }
}

#[test]
fn a_goal_is_no_instance_but_where_its_instances_lead() {
    reads(
        "eight-4-4",
        &[
            ("Start: 1 0 2 3 4 5 6 7 8\nGoal: 0 1 2 3 4 5 6 7 8", &[1]),
            ("Goal state\n_ 1 2\n3 4 5\n6 7 8\nInitial state\n1 2 _\n3 4 5\n6 7 8", &[2]),
            ("start,goal\n102345678,012345678\n120345678,012345678", &[1, 2]),
            ("{'id': 7, 'board': [1,0,2,3,4,5,6,7,8], 'goal': [0,1,2,3,4,5,6,7,8], 'easy': True}", &[1]),
            ("Final exam\n1 0 2 3 4 5 6 7 8", &[1]),
            ("1 0 2\n3 4 5\n6 7 8\n\nTarget:\n1 2 0\n3 4 5\n6 7 8", &[1]),
            ("start = [1,0,2,3,4,5,6,7,8]; goal_state = [1,4,2,3,0,5,6,7,8]", &[1]),
            ("from 012345678 to 120345678", &[2]),
            ("start\tend\n120345678\t120345678", &[0]),
            ("goal: 1 2 3 4 5 6 7 8 0\n123456708\n123456078", &[1, 2]),
            ("Goal: blank last\n123456708", &[1]),
            ("start: 102345678\ngoal: 120345678\nstart: 120345678\ngoal: 012345678", &[1, 2]),
        ],
    );
    refuses(
        "eight-4-4",
        &[
            ("102345678\nGoal:", "no goal follows"),
            ("a,b\n102345678,120345678", "under \"a\", or under \"b\""),
            ("start: 102345678\ngoal: 120345678\ngoal: 012345678", "as that of line 2, or of line 3"),
            ("start,goal\n1.02345678E+08,120345678", "line 2"),
            ("start: 102345678\ngoal: 021345678", "no moves lead from it to the goal"),
        ],
    );
    let towers: [(_, &[_]); 4] = [
        ("Start: 000012\nGoal: 000000", &[2]),
        ("Target peg: 0\n000012", &[2]),
        ("Start: 333331\nGoal: 333333", &[1]),
        ("Target peg: 3\n333312", &[2]),
    ];
    reads("hanoi-6.toml", &towers);
    refuses("hanoi-6.toml", &[("Start: 000012\nGoal: 333332", "every disk on one peg")]);
    reads("rubik-korf", &[("Final\nR U", &[2]), ("Start: R U\nGoal: R", &[1]), ("scramble,goal\nR U F,R", &[2])]);

    for table in ["start,goal\nn/a,120345678\n102345678,120345678", "board,\nn/a,\n102345678,"] {
        assert_eq!(solve(&Sandbox::new(), "eight-4-4", table).fails(2, &["line 2"]).numbers("length"), [1]);
    }

    // A reader that gives no goals must not drop one.
    let puzzle = pdbforge_core::tiles::Puzzle::new(3, 3, &[0, 1, 2, 3, 4, 5, 6, 7, 8]).unwrap();
    let read = pdbforge_solve::tiles::read_boards("start: 102345678\ngoal: 120345678", &puzzle);
    assert!(read[0].as_ref().unwrap_err().cause.contains("a goal that is not this database's"));
}

#[test]
fn titles_columns_and_brackets_say_what_a_boards_numbers_are() {
    reads(
        "eight-4-4",
        &[
            ("Position of each tile\n4 0 2 3 1 5 6 7 8", &[2]),
            ("Column-major\n1 3 6 2 4 7 0 5 8", &[2]),
            ("r1c1,r2c1,r3c1,r1c2,r2c2,r3c2,r1c3,r2c3,r3c3\n1,3,6,2,4,7,0,5,8", &[2]),
            ("t9 t8 t7 t6 t5 t4 t3 t2 t1\n8 7 6 5 4 3 0 2 1", &[2]),
            ("#,t9,t8,t7,t6,t5,t4,t3,t2,t1\n1,8,7,6,5,4,3,,2,1", &[2]),
            ("c3,c2,c1\n0,2,1\n5,4,3\n8,7,6", &[2]),
            (",0,1,2,3,4,5,6,7,8\n0,1,2,0,3,4,5,6,7,8", &[2]),
            ("Board #1: 1 0 2 3 4 5 6 7 8\nBoard #2: 1 2 0 3 4 5 6 7 8", &[1, 2]),
            ("id;board;remark\n1;102345678;not hard", &[1]),
        ],
    );
    reads("fifteen-6-6-3", &[("0x123456789abcdef", &[0])]);
    refuses(
        "eight-4-4",
        &[
            ("Tile positions\n4 0 2 3 1 5 6 7 8", "two ways"),
            ("(1 2 0)(3 4)(5 6 7 8)", "parts of [3, 2, 4]"),
            ("1 0 2 3 4 5 6 7 8 mirrored", "\"mirrored\" follows"),
            ("t9,t8,t7,t6,t5,t4,t3,t2,t1\n1,8,7,6,5,4,3,0,2,1", "9 columns, and this line has 10"),
        ],
    );
    let flat = "1 0 2 3 4 5 6 7 8 9 10 11 12 13 14 15";
    refuses("fifteen-6-6-3", &[(&format!("2 8\n{flat}"), "gives the size 2x8")]);

    let sandbox = Sandbox::new();
    solve(&sandbox, "fifteen-6-6-3", format!("4 4 2\n{flat}")).fails(2, &["gives 2 as the count of boards"]);
    solve(&sandbox, "eight-4-4", "102345678\n12x45\n120345678").fails(2, &["line 2"]);
    sandbox.write("tall.toml", Tiles::blank_first(2, 3).spec("[dynamic]\ngroup = 2"));
    sandbox.feed(&["lookup", "tall.toml"], "[[1,0,2],[3,4,5]]").fails(2, &["parts of [3, 3]"]);
}

#[test]
fn pieces_are_read_as_programs_list_them() {
    let rest = "4, 5, 6, 7, 8, 9, 10, 11, 12";
    reads(
        "pancakes-12",
        &[
            (&format!("(3, 2, 1, {rest})\nstack = array([2, 1, 3, {rest}])"), &[1, 1]),
            (&format!("[[3, 2, 1, {rest}], [2, 3, 1, {rest}]]"), &[1, 2]),
            ("p12,p11,p10,p9,p8,p7,p6,p5,p4,p3,p2,p1\n12,11,10,9,8,7,6,5,4,3,1,2", &[1]),
        ],
    );
    refuses(
        "pancakes-12",
        &[
            ("(3 2 1 4 5 6 7 8 9 10 11 12)", "as cycles"),
            ("{{3,2,1},{4,5,6,7,8,9,10,11,12}}", "parts of [3, 9]"),
            ("2 1 0 3 4 5 6 7 8 9 10 12", "no piece \"0\""),
            ("1 3 2 1 4 5 6 7 8 9 10 11 12", "12 pieces, and 13 are listed"),
        ],
    );
}

#[test]
fn hanois_pegs_are_told_from_what_stands_around_them() {
    reads(
        "hanoi-6.toml",
        &[
            ("Smallest disk first\n100000", &[1]),
            ("d6,d5,d4,d3,d2,d1\n0,0,0,0,0,1", &[1]),
            ("7: 0 0 0 0 1 2\n[0, 0, 0, 0, 0, 1] (1 move)", &[2, 1]),
            ("[[0,0,0,0,1,2],[0,0,0,0,0,1]]", &[2, 1]),
        ],
    );
    refuses(
        "hanoi-6.toml",
        &[
            ("1: 1 1 1 1 1", "this state has 5"),
            ("d1,d2,d3,d4,d5,d6\n0,0,0,0,0,1", "disk 1 is the smallest, or the largest"),
            ("111111 to peg 2", "\"to\" follows"),
            ("[[], [6,5,4,3,2,1], [], []]", "the disks on each peg"),
        ],
    );
}

#[test]
fn subgraphs_are_lists_of_vertices_and_nothing_like_them() {
    reads("triangles.toml", &[("left: 1, 2, 3 # a triangle\nall but {7, 8, 9}\n[]\n'1' '2'", &[2, 4, 0, 1])]);
    refuses(
        "triangles.toml",
        &[
            ("1\n2\n3", "as one subgraph with a vertex a line"),
            ("1 2, 2 3", "the vertex 2 stands twice"),
            ("3: 1 2 4", "a label, or a vertex with its neighbours"),
            ("removed: 1 2", "write `all but`"),
            ("1-3", "no vertex \"1-3\""),
        ],
    );
}

#[test]
fn a_spreadsheets_habits_lose_no_row() {
    let table = "My report,,\nname,scramble,share\n\"two\nlines\",R U,50%\n#N/A,R,5%";
    reads("rubik-korf", &[(table, &[2, 1])]);
    reads("hanoi-6.toml", &[("name,c1,c2,c3,c4,c5,c6\n\"two\nlines\",0,0,0,0,1,2", &[2])]);
    reads("eight-4-4", &[("1.0e+00 0.0e+00 2E+00 3 4 5 6 7 8", &[1])]);
    refuses("hanoi-6.toml", &[("1.11E+05", "6 disks"), ("id,state", "no state follows")]);
    refuses("triangles.toml", &[("#REF!,2,3", "no vertex \"#REF!\"")]);
    let stacks = "easy,#DIV/0!,2,1,4,5,6,7,8,9,10,11,12\nharder,2,3,1,4,5,6,7,8,9,10,11,12";
    solve(&Sandbox::new(), "pancakes-12", stacks).fails(2, &["line 1", "DIV/0!"]);
}

#[test]
fn a_note_is_printed_once_for_all_its_lines() {
    let sandbox = Sandbox::new();
    let run = solve(&sandbox, "rubik-korf", "R U\nr u\nf' d2\nl").ok();
    assert_eq!(run.stderr.matches("read as face turns").count(), 1, "{}", run.stderr);
    assert!(run.stderr.contains("line 2 and 2 more"), "{}", run.stderr);
    assert!(!solve(&sandbox, "rubik-korf", "easy: R U").ok().stderr.contains("face turns"));
}
