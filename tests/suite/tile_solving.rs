//! No tile heuristic overestimates, and every one gives optimal solutions.

use rand::seq::IndexedRandom;

use crate::support::tiles::{Tiles, lines};
use crate::support::{Sandbox, rng};

/// Every kind of heuristic that a puzzle can have, as the end of a spec.
pub fn heuristics(tiles: &Tiles) -> Vec<String> {
    let last = tiles.goal.len() - 1;
    let reflect = tiles.width == tiles.height && tiles.home(0).is_multiple_of(tiles.width + 1);
    let partition = |groups: &str| format!("[[partition]]\ngroups = [{groups}]\nreflect = {reflect}\n");
    let halves = partition(&format!("\"1-4\", \"5-{last}\""));
    let several = partition("[1, 3, 5], [2, 7]") + &halves + &partition("[6]");
    let apart = partition("\"1-4\"") + &partition(&format!("\"4-{last}\""));
    let dynamic = |group, combine, blank| {
        format!("[dynamic]\ngroup = {group}\ncombine = \"{combine}\"\n[tables]\nblank = \"{blank}\"")
    };
    vec![
        dynamic(2, "matching", "compressed"),
        dynamic(3, "cover", "compressed"),
        dynamic(4, "matching", "cell"),
        dynamic(4, "cover", "cell"),
        halves.clone(),
        several.clone() + "[tables]\nmapping = \"sparse\"\nencoding = \"byte\"",
        several + "[tables]\nblank = \"region\"\nencoding = \"bit\"",
        halves.clone() + "[tables]\nblank = \"region\"",
        halves + "[tables]\nblank = \"cell\"\nencoding = \"word\"",
        apart.clone() + "[tables]\ncost = \"all\"",
        apart + "[tables]\ncost = \"all\"\nblank = \"cell\"\nencoding = \"bit\"",
    ]
}

fn check_every_heuristic(tiles: &Tiles) {
    let (sandbox, exact) = (Sandbox::new(), tiles.distances());
    let everything = lines(exact.iter().map(|(board, _)| board));
    let sample: Vec<_> = exact.choose_multiple(&mut rng(3), 20).chain([&exact[0], &exact[exact.len() - 1]]).collect();
    let check = |heuristic: &[&str], values: Vec<u64>, spec: &str| {
        assert_eq!(values.len(), exact.len());
        assert!(values.iter().zip(&exact).all(|(value, (_, distance))| value <= distance), "{spec}");
        assert!(values.iter().sum::<u64>() > 4 * values.len() as u64, "{spec}");
        let boards = lines(sample.iter().map(|(board, _)| board));
        let [tuned, plain] = [&[][..], &["--plain"]]
            .map(|flags| sandbox.feed(&[&["solve", "--json"], heuristic, flags].concat(), &boards).ok().objects());
        assert_eq!((tuned.len(), plain.len()), (sample.len(), sample.len()));
        for (((board, distance), tuned), plain) in sample.iter().zip(tuned).zip(plain) {
            for result in [tuned, plain] {
                assert_eq!(result["length"], *distance, "{board:?} {spec}");
                tiles.replay(board, &result);
            }
        }
    };
    for heuristic in heuristics(tiles) {
        sandbox.build("h", &tiles.spec(&heuristic));
        let database = sandbox.open("h");
        check(&["h"], exact.iter().map(|(board, _)| database.estimate(board).unwrap().into()).collect(), &heuristic);
    }
    for baseline in ["manhattan", "linear-conflict"] {
        check(
            &["h", "--baseline", baseline],
            sandbox.numbers(&["lookup", "h", "--baseline", baseline], &everything, "h"),
            baseline,
        );
    }
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn on_the_eight_puzzle_no_heuristic_overestimates_under_three_goals() {
    let snail = Tiles { goal: vec![1, 2, 3, 8, 0, 4, 7, 6, 5], ..Tiles::blank_first(3, 3) };
    [Tiles::blank_first(3, 3), Tiles::blank_last(3, 3), snail].iter().for_each(check_every_heuristic);
}

#[test]
fn on_four_by_two_no_heuristic_overestimates_under_three_goals() {
    let snail = Tiles { goal: vec![1, 2, 3, 4, 0, 7, 6, 5], ..Tiles::blank_first(4, 2) };
    [Tiles::blank_first(4, 2), Tiles::blank_last(4, 2), snail].iter().for_each(check_every_heuristic);
}

#[test]
fn a_hard_board_has_the_same_solution_on_any_threads_and_is_as_short_as_plain_searchs() {
    let (sandbox, tiles, mut rng) = (Sandbox::new(), Tiles::blank_first(4, 4), rng(4));
    sandbox.json(&["build", &crate::support::shipped("fifteen-5-5-5")]);
    for board in (0..4).map(|_| tiles.scrambled(90, &mut rng)) {
        let solve = |flags: &[&str]| {
            sandbox
                .feed(&[&["solve", "fifteen-5-5-5", "--json"], flags].concat(), lines([&board]))
                .ok()
                .objects()
                .remove(0)
        };
        let (plain, alone) = (solve(&["--plain"]), solve(&["--threads", "1"]));
        tiles.replay(&board, &alone);
        assert_eq!(alone["length"], plain["length"]);
        for threads in ["2", "7"] {
            assert_eq!(solve(&["--threads", threads])["moves"], alone["moves"]);
        }
    }
}
