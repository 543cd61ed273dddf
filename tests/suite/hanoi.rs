//! Hanoi tables equal a plain BFS, and every search gives exact distances.

use crate::proofs::expect_proof_and_refutation;
use crate::support::hanoi::{distances, replay, spec, split};
use crate::support::{Run, Sandbox, costs, histogram, numbers};

#[test]
fn tables_equal_plain_bfs_for_every_count_of_pegs_merged_or_not() {
    let sandbox = Sandbox::new();
    for (pegs, disks) in [(3, 1), (3, 8), (3, 12), (4, 2), (4, 5), (4, 11), (5, 8), (6, 7), (7, 3), (7, 7), (8, 7)] {
        let truth = distances(pegs, disks);
        for merge in [0, 1, 4, disks - 1].into_iter().filter(|&merge| merge < disks) {
            sandbox.build("h", &split(pegs, disks, disks, &format!("merge = {merge}")));
            let (info, least) = (
                sandbox.tables("h").remove(0),
                truth.chunks(pegs.pow(merge as u32)).map(|costs| *costs.iter().min().unwrap()).collect::<Vec<_>>(),
            );
            assert!(
                costs(&sandbox.export("h", 0), info["encoding"] == "word") == least,
                "{pegs} pegs, {disks} disks, {merge} merged"
            );
            assert_eq!(numbers(&info["histogram"]), histogram(&least));
        }
    }
}

#[test]
fn one_table_serves_smaller_groups_and_has_one_id_on_any_kernel() {
    let sandbox = Sandbox::new();
    let built = sandbox.build("h", &split(4, 13, 10, ""));
    assert_eq!((built["built"].as_u64(), costs(&sandbox.export("h", 1), false)), (Some(1), distances(4, 3)));
    assert_eq!(sandbox.export_hash("h", 0, false), "d344f59930f510e65f97aba57930ad089d851686bf25ca35aaa6010fafec22f1");
    assert_eq!(sandbox.build("other", &spec(4, 12, "[dynamic]\nsizes = [2, 10]"))["built"], 0);
    let mut portable = sandbox.command(&["build", "h.toml", "--force", "--json", "--threads", "7"]);
    assert_eq!(Run::of(portable.env("PDBFORGE_KERNEL", "portable"), b"").ok().objects()[0]["id"], built["id"]);
}

/// The best sum over the ways to deal the remaining disks, largest first, into groups of these sizes.
fn best_split(table: &[u16], pegs: usize, disks: &[u8], groups: &mut [(usize, usize)]) -> Option<u64> {
    let Some((&peg, smaller)) = disks.split_first() else {
        return Some(groups.iter().map(|&(_, index)| u64::from(table[index])).sum());
    };
    let deal = |group: usize| {
        let before = groups[group];
        groups[group] = (before.0.checked_sub(1)?, before.1 * pegs + usize::from(peg - b'0'));
        let sum = best_split(table, pegs, smaller, groups);
        groups[group] = before;
        sum
    };
    (0..3).filter_map(deal).max()
}

#[test]
fn a_dynamic_value_is_the_best_of_all_splits() {
    let sandbox = Sandbox::new();
    for (pegs, sizes) in
        [(4, vec![6, 3]), (4, vec![2, 5, 2]), (3, vec![4, 4]), (5, vec![1, 4, 3]), (8, vec![4, 2]), (4, vec![5])]
    {
        sandbox.build("h", &spec(pegs, sizes.iter().sum(), &format!("[dynamic]\nsizes = {sizes:?}")));
        let (states, table) = (
            sandbox.run(&["random", "h", "--count", "200", "--seed", "1"]).ok().text(),
            distances(pegs, *sizes.iter().max().unwrap()),
        );
        let mut groups: Vec<_> = sizes.iter().chain(&[0, 0]).map(|&size| (size, 0)).collect();
        let expected: Vec<_> =
            states.lines().map(|state| best_split(&table, pegs, state.as_bytes(), &mut groups).unwrap()).collect();
        assert_eq!(sandbox.numbers(&["lookup", "h"], &states, "h"), expected, "{pegs} pegs, {sizes:?}");
    }
}

#[test]
fn static_dynamic_and_merged_heuristics_all_give_the_exact_distance() {
    for (pegs, disks, count) in [(4, 11, "12"), (3, 7, "20"), (5, 7, "20"), (8, 5, "20")] {
        let (sandbox, largest) = (Sandbox::new(), disks - 2);
        sandbox.build("exact", &split(pegs, disks, disks, ""));
        let states = sandbox.run(&["random", "exact", "--count", count, "--seed", "2"]).ok().text()
            + &"0".repeat(disks)
            + "\n"
            + &"2".repeat(disks);
        let exact = sandbox.numbers(&["lookup", "exact"], &states, "h");
        sandbox.build("static", &split(pegs, disks, largest, ""));
        sandbox.build("merged", &split(pegs, disks, disks - 1, "merge = 2"));
        sandbox.build("dynamic", &spec(pegs, disks, &format!("[dynamic]\nsizes = [{largest}, 2]")));
        sandbox.build(
            "several",
            &spec(pegs, disks, "[[partition]]\ngroups = [[1, 3, 5], [2]]\n[[partition]]\ngroups = [\"2-5\"]"),
        );
        assert_eq!(["static", "dynamic", "merged"].map(|name| sandbox.open(name).is_consistent()), [true, true, false]);
        let ways: [&[&str]; 8] = [
            &["static"],
            &["static", "--plain"],
            &["dynamic"],
            &["merged"],
            &["merged", "--plain"],
            &["several"],
            &["static", "--half-depth"],
            &["static", "--baseline", "infinite-peg"],
        ];
        for way in ways {
            let run = sandbox.feed(&[&["solve", "--json"], way].concat(), &states).ok();
            assert_eq!(run.numbers("length"), exact, "{pegs} pegs, {way:?}");
            states.lines().zip(run.objects()).for_each(|(state, result)| replay(pegs as u64, state, &result));
            assert!(run.numbers("h").iter().zip(&exact).all(|(h, distance)| h <= distance));
        }
    }
}

#[test]
fn three_pegs_with_ten_disks_take_1023_moves() {
    let sandbox = Sandbox::new();
    sandbox.build("h", &split(3, 10, 10, ""));
    assert_eq!(sandbox.tables("h")[0]["encoding"], "word");
    assert_eq!(["lookup", "solve"].map(|command| sandbox.numbers(&[command, "h"], "1111111111", "h")[0]), [1023; 2]);
    assert_eq!(sandbox.numbers(&["solve", "h", "--half-depth"], "2222222222", "length"), [1023]);
}

#[test]
fn a_search_that_outgrows_its_memory_gives_the_bound_it_proved() {
    let sandbox = Sandbox::new();
    sandbox.build("h", &split(4, 14, 7, ""));
    let run = sandbox.feed(&["solve", "h", "--json", "--memory", "2MB"], "1".repeat(14)).fails(1, &["memory"]);
    assert!(run.objects()[0]["length"].is_null() && (51..113).contains(&run.numbers("lower_bound")[0]));
}

#[test]
fn states_are_read_in_their_usual_forms_and_bad_ones_refused() {
    let sandbox = Sandbox::new();
    sandbox.build("h", &split(4, 6, 6, ""));
    assert_eq!(
        sandbox.numbers(
            &["lookup", "h"],
            "Six disks\nid;state\n1;\"111111\";17\n\n0 0 0 0 1 2 # two\n[0,0,0,0,0,3]\nlast: 000000",
            "h"
        ),
        [17, 2, 1, 0]
    );
    for (state, cause) in [
        ("111411", "no peg 4"),
        ("11111", "6 disks, and this state has 5"),
        ("1 1 1 1 1 1 1", "has 7"),
        ("111111 222222", "two ways"),
        ("11a111", "6 digits"),
    ] {
        assert_eq!(
            sandbox.feed(&["lookup", "h"], format!("111111\n{state}")).fails(2, &["line 2", cause]).text(),
            "17\n"
        );
        sandbox.feed(&["solve", "h"], state).fails(2, &["line 1", cause]);
    }
}

#[test]
fn bad_specs_are_refused() {
    for (spec, words) in [
        (spec(4, 6, "[[partition]]\ngroups = [\"1-4\", \"4-6\"]"), ["6:18", "overlap"]),
        (spec(4, 6, "[[partition]]\ngroups = [\"1-7\"]"), ["6:11", "no disk 7"]),
        (spec(4, 6, "[dynamic]\nsizes = [4, 3]"), ["6:9", "add up to 7"]),
        (spec(4, 6, "[dynamic]\nsizes = [4, 1]"), ["6:9", "add up to 5"]),
        (spec(4, 30, "[dynamic]\nsizes = [10, 10, 10]"), ["6:9", "splits"]),
        (split(9, 6, 6, ""), ["3:8", "from 3 to 8"]),
        (split(5, 22, 6, ""), ["4:9", "1 to 21 disks"]),
        (split(4, 6, 4, "merge = 4"), ["merge", "from 0 to 3"]),
        (split(4, 6, 6, "encoding = \"nibble\""), ["nibble", "needs 17"]),
        (split(3, 9, 9, "encoding = \"byte\""), ["\"word\"", "needs 511"]),
        (split(3, 16, 16, ""), ["65,535", "65,534"]),
        (split(4, 24, 24, ""), ["too large", "TB"]),
        (split(4, 32, 32, ""), ["too large", "EB"]),
    ] {
        Sandbox::new().refuses(&spec, &words);
    }
}

#[test]
fn the_other_commands_cover_this_kind() {
    let sandbox = Sandbox::new();
    for spec in [split(4, 8, 6, ""), split(3, 9, 9, "merge = 2"), spec(5, 6, "[dynamic]\nsizes = [4, 2]")] {
        expect_proof_and_refutation(&sandbox, &spec);
    }
    sandbox.build("h", &split(4, 8, 8, ""));
    let row = sandbox.json(&["compare", "h", "--baseline", "infinite-peg"]).remove(1);
    assert!((row["mean"].as_f64().unwrap() - 22.742935).abs() < 4.0 * row["mean_error"].as_f64().unwrap());
    assert!(sandbox.run(&["info", "h"]).ok().text().contains("8 7 6 5 4 3 2 1    A A A"));
    sandbox.json(&["publish", "site"]);
    assert!(
        std::fs::read_to_string(sandbox.path("site/index.html")).unwrap().contains("Towers of Hanoi, 4 pegs, 8 disks")
    );
}
