use rand::seq::IndexedRandom;

use crate::support::rules::Psvn;
use crate::support::{Sandbox, files, joined, numbers, rng, shared};
use crate::{counts, rows};

#[test]
fn growth_and_a_whole_table_have_psvns_histograms() {
    let sandbox = Sandbox::new();
    let rows = rows("data/psvn/histograms.tsv");
    assert_eq!(rows.len(), 7);
    for row in rows {
        let file = shared(&format!("data/psvn/{}", row["file"]));
        let expected = counts(&row["counts from cost 0"]);
        let growth = sandbox.json(&["growth", file.to_str().unwrap()]).remove(0);
        assert_eq!((numbers(&growth["counts"]), &growth["complete"]), (expected.clone(), &true.into()), "{file:?}");
        sandbox.build("whole", &format!("[problem]\nkind = 'rules'\nfile = {file:?}\n[[partition]]\ngroups = [{{}}]"));
        assert_eq!(numbers(&sandbox.tables("whole")[0]["histogram"]), expected, "{file:?}");
    }
    assert_eq!(sandbox.json(&["verify", "--deep"]).len(), 7);
}

/// Solves three scrambles of six moves backward from the goal, and replays their solutions.
fn solve_scrambles(sandbox: &Sandbox, space: &Psvn) {
    let mut rng = rng(1);
    let goal = Vec::from_iter(
        space.goals[0].iter().enumerate().map(|(variable, word)| space.value(variable, word).unwrap_or(0)),
    );
    let backward = space.reversed();
    let mut scrambles = vec![goal; 3];
    for state in &mut scrambles {
        for _ in 0..6 {
            if let Some((_, before, _)) = backward.edges(std::slice::from_ref(state), |_, _| 0).choose(&mut rng) {
                state.clone_from(before);
            }
        }
    }
    let text = joined(scrambles.iter().map(|state| space.write(state)), "\n");
    let answers = sandbox.feed(&["solve", "new.toml", "--json", "--time-limit", "20"], text).ok().objects();
    assert_eq!(answers.len(), 3);
    for (state, answer) in scrambles.iter().zip(answers) {
        let moves: Vec<String> = serde_json::from_value(answer["moves"].clone()).unwrap();
        assert_eq!((space.replay(state, &moves), &answer["optimal"]), (answer["cost"].as_u64(), &true.into()));
    }
}

#[test]
fn every_file_imports_and_short_scrambles_solve() {
    let sandbox = Sandbox::new();
    let mut imported = 0;
    for path in files(&shared("data/psvn")) {
        let (psvn, flags) = match path.file_name().unwrap().to_str().unwrap() {
            "hanoi_4p_12d_1.abst" => {
                (path.with_file_name("hanoi_4p_12d.psvn"), ["--abstraction", path.to_str().unwrap()])
            }
            "pancake15_14_15.abst" => {
                (path.with_file_name("pancake15.psvn"), ["--abstraction", path.to_str().unwrap()])
            }
            name if name.ends_with(".psvn") => (path.clone(), ["--memory", "22MB"]),
            _ => continue,
        };
        println!("{path:?}");
        sandbox.write("new.toml", sandbox.run(&[&["new", psvn.to_str().unwrap()], &flags[..]].concat()).ok().stdout);
        solve_scrambles(&sandbox, &Psvn::parse(&std::fs::read_to_string(psvn).unwrap()));
        imported += 1;
    }
    assert_eq!(imported, 20);
}

#[test]
fn heavy_boards_have_their_published_costs() {
    let text = std::fs::read_to_string(shared("data/tiles/heavy30.txt")).unwrap();
    let boards = text.lines().filter(|line| !line.starts_with('#'));
    let costs = Vec::from_iter(boards.map(|line| line.rsplit(' ').next().unwrap().parse::<u64>().unwrap()));
    assert_eq!(costs.len(), 30);
    assert_eq!(Sandbox::new().numbers(&["solve", "fifteen-heavy"], text, "cost"), costs);
}
