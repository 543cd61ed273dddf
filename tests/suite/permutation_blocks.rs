//! Tables of distinct pieces in each shape of block. A proof shares no code with the builder, and checks every entry.

use rand::Rng;
use rand::seq::SliceRandom;

use crate::support::permutation::{Plain, Stickers};
use crate::support::{Run, Sandbox, rng};

fn random_moves(orbits: &[(u8, u8)], count: usize, rng: &mut impl Rng) -> Plain {
    let mut moves = Vec::new();
    for _ in 0..count {
        let mut step = Stickers::new();
        for &(pieces, ways) in orbits {
            let first = step.len() as u8;
            let mut own: Stickers = (first..first + pieces).map(|piece| (piece, rng.random_range(0..ways))).collect();
            own.shuffle(rng);
            step.extend(own);
        }
        moves.push(step);
    }
    Plain { orbits: orbits.to_vec(), moves }
}

#[test]
fn every_shape_is_proved_and_has_one_id_whether_spilled_or_portable() {
    let sandbox = Sandbox::new();
    let mut rng = rng(30);
    let lights = [(1, 2); 17];
    let shapes: [(&[_], Vec<u8>); 10] = [
        (&[(9, 1)], (0..9).collect()),
        (&[(10, 1)], vec![0, 2, 3, 5, 6, 7, 9]),
        (&[(13, 1)], (4..9).collect()),
        (&[(70, 1)], vec![3, 40, 69]),
        (&[(7, 2)], (0..7).collect()),
        (&[(9, 2)], (1..6).collect()),
        (&[(6, 3)], (1..6).collect()),
        (&[(5, 1), (4, 2), (3, 3)], vec![0, 1, 3, 5, 6, 8, 10, 11]),
        (&[(1, 5), (8, 1)], (0..9).collect()),
        (&lights, (0..17).collect()),
    ];
    for (orbits, group) in shapes {
        let puzzle = random_moves(orbits, if orbits.len() > 3 { 24 } else { 4 }, &mut rng);
        let id = sandbox.build("p", &puzzle.spec(&[&group]))["id"].clone();
        sandbox.json(&["verify", "--deep", "p"]);
        let mut again = sandbox.command(&["build", "p.toml", "--force", "--json", "--checkpoint", "--threads=3"]);
        let again = Run::of(again.env("PDBFORGE_KERNEL", "portable"), b"").ok().objects();
        assert_eq!(again[0]["id"], id, "{orbits:?}");
    }
}

#[test]
fn a_table_of_over_four_billion_rows_is_planned_and_one_past_the_limit_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("p.toml", Plain::pancakes(13, 1).spec(&[&Vec::from_iter(0..13)]));
    let plan = sandbox.run(&["plan", "p.toml", "--memory=3GB", "--json"]);
    assert!(plan.text().contains("6227020800"), "{}{}", plan.text(), plan.stderr);
    sandbox.refuses(&Plain::pancakes(17, 1).spec(&[&Vec::from_iter(0..17)]), &["2^48 entries"]);
}
