//! Folded tables, which keep the least of each few neighbouring entries.

use std::collections::HashMap;
use std::num::NonZero;
use std::sync::Arc;

use pdbforge_core::permutation::coloured::{Index, Pattern, Reader, Stripes};
use rand::Rng;
use rand::seq::IteratorRandom;

use crate::support::permutation::Plain;
use crate::support::{Sandbox, rng};

/// Builds a table of a whole puzzle, and holds it to a plain search.
fn check(sandbox: &Sandbox, plain: &Plain, fold: u32, settings: &str) {
    let all = Vec::from_iter(0..plain.goal().len() as u8);
    let spec = format!("{}[tables]\nfold = {fold}\n{settings}\n", plain.spec(&[&all]));
    sandbox.build("folded", &spec);
    sandbox.run(&["verify", "folded", "--deep"]).ok();
    let database = sandbox.open("folded");
    let table = &database.tables()[0];
    let pattern = Pattern::parse(&table.header().description).unwrap();
    let index = Index::new(pattern.clone()).unwrap();
    // The unfolded pattern's index lists its looks, where the folded one's may number them as a product.
    let listing = Reader::new(Arc::new(Index::new(pattern.folded(NonZero::<u32>::MIN)).unwrap()));

    let puzzle = database.permutation_puzzle().unwrap();
    let places = plain.places();
    let costs = plain.costs(&all);
    let mut least = HashMap::new();
    for (state, &cost) in &costs {
        let bytes = Vec::from_iter(
            state.iter().zip(&places).map(|(&(piece, twist), &(_, first, ways))| (piece - first) * ways + twist),
        );
        assert!(database.estimate(&bytes).unwrap() <= cost.into(), "{spec}");
        let entry = listing.entry(&puzzle.pieces().positions(&puzzle.state(&bytes).unwrap()));
        let twins = index.twins((entry / index.row_length() as u64) as usize);
        let column = entry % index.row_length() as u64;
        for entry in twins.iter().map(|twin| entry - column + twin.of(column as usize) as u64).chain([entry]) {
            least
                .entry(index.stored_entry(entry))
                .and_modify(|least: &mut u16| *least = cost.min(*least))
                .or_insert(cost);
        }
    }
    let mut stored = vec![0; table.entries() as usize];
    database.costs(0).unwrap().fill(0, &mut stored);
    assert_eq!(least.len(), stored.len());
    for (entry, value) in (0..).zip(stored) {
        let cost = u32::from(least[&entry]);
        let allowed =
            if table.entry_bits() == 2 { Stripes::new(table.histogram()).may_give(cost, false) } else { cost..=cost };
        assert!(allowed.contains(&value), "{spec}");
    }

    let mut states = Vec::from_iter(costs.keys());
    states.sort();
    let states = states.into_iter().choose_multiple(&mut rng(fold.into()), 10);
    let text: String = states.iter().map(|state| plain.written(state) + "\n").collect();
    assert!(
        sandbox
            .numbers(&["solve", "folded"], text, "length")
            .into_iter()
            .eq(states.iter().map(|&state| u64::from(costs[state])))
    );
}

#[test]
fn seeded_puzzles_agree_with_a_plain_search() {
    let sandbox = Sandbox::new();
    let mut rng = rng(1);
    let settings = ["", "symmetry = 'auto'", "symmetry = 'auto'\nencoding = 'two-bit'"];
    let mut puzzles = vec![Plain::pancakes(5, 2), Plain::pancakes(4, 3), Plain::topspin(7), Plain::ring(7, 2)];
    puzzles.extend((0..8).map(|_| Plain::random(&mut rng)).filter(|plain| plain.goal().len() <= 7));
    for (number, plain) in puzzles.iter().enumerate() {
        check(&sandbox, plain, rng.random_range(2..=9), settings[number % 3]);
    }
    check(&sandbox, &puzzles[0], 1 << 16, settings[2]);
}

#[test]
fn a_folded_table_serves_other_goals_and_is_no_whole_table() {
    let sandbox = Sandbox::new();
    let spec = format!("{}[[partition]]\ngroups = ['all']\n[tables]\nfold = 4\n", Plain::ring(8, 4).two_colours());
    sandbox.build("folded", &spec);
    sandbox.build("exact", &spec.replace("fold = 4", "fold = 1"));
    let states = sandbox.run(&["random", "exact", "--count=6", "--seed=1"]).ok().text();
    let goal = format!("--goal={}", states.lines().next().unwrap());
    let lengths = |name: &str| sandbox.numbers(&["solve", name, &goal], &states, "length");
    assert_eq!(lengths("folded"), lengths("exact"));

    let folded = sandbox.open("folded");
    assert!(!folded.is_consistent() && folded.tables()[0].header().kind.version() == 3);
    sandbox.run(&["random", "folded", "--depth=2"]).fails(2, &["exact distances"]);
    sandbox.run(&["tune", "folded", "better.toml"]).fails(2, &["folded"]);
    sandbox.refuses(&spec.replace("fold = 4", "fold = 0"), &["fold", "1 to"]);
}
