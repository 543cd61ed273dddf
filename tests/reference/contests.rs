use crate::support::contests::{file, known_lengths, replay};
use crate::support::{Sandbox, joined, numbers};
use crate::{counts, rows};

#[test]
fn santas_answers_replay_and_are_no_longer_than_a_competitors() {
    let sandbox = Sandbox::new();
    let puzzles = file("santa-puzzle_info.csv");
    let instances = file("santa-puzzles.csv");
    let known = known_lengths();
    for (number, puzzle) in ["cube_2/2/2", "wreath_6/6", "wreath_7/7"].into_iter().enumerate() {
        let answers = format!("answers-{number}.csv");
        sandbox.build("p", &sandbox.run(&["new", &puzzles, "--puzzle", puzzle]).ok().text());
        let results = sandbox.json(&["solve", "p", &instances, "--answers", &answers]);
        let lengths = replay(&sandbox, &[&puzzles, &instances, &answers, puzzle]);
        assert!(lengths.len() >= 15 && lengths.len() == results.len());
        for result in results {
            let id = result["label"].as_str().unwrap();
            assert_eq!(result["optimal"], known.contains_key(id), "{id}");
            assert!(known.get(id).is_none_or(|&known| lengths[id] <= known), "{id}");
        }
    }
}

#[test]
fn the_first_jewels_are_solved_and_replay() {
    let sandbox = Sandbox::new();
    let puzzle = file("jewel.json");
    let instances = std::fs::read_to_string(file("jewel-test.csv")).unwrap();
    sandbox.write("first.csv", joined(instances.lines().take(9), "\n"));
    sandbox.build("p", &sandbox.run(&["new", &puzzle, "--memory", "32MiB"]).ok().text());
    let results = sandbox.json(&["solve", "p", "first.csv", "--answers", "answers.csv"]);
    assert!(results.iter().all(|result| result["optimal"] == true));
    assert_eq!(replay(&sandbox, &[&puzzle, "first.csv", "answers.csv"]).len(), 8);
}

#[test]
fn gaps_puzzles_have_cayleypys_counts() {
    let sandbox = Sandbox::new();
    let rows = rows("reference/growth.tsv");
    for name in ["pyramorphix.gap", "skewb_diamond.gap", "tetraminx.gap"] {
        let spec = sandbox.run(&["new", &file(name)]).ok().text();
        // A table with symmetry counts classes of states.
        sandbox.build("p", &spec.replace("symmetry = \"auto\"", ""));
        let row = rows.iter().find(|row| row.values().any(|value| value == name)).unwrap();
        assert_eq!(numbers(&sandbox.tables("p")[0]["histogram"]), counts(&row["counts from distance 0"]), "{name}");
    }
}
