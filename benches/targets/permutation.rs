use crate::measure::Target::{self, AtLeast, AtMost};
use crate::measure::{Cost, build, once, report, shipped_text};
use crate::support::permutation::{ranked_search, scramble};
use crate::support::{numbers, rng};

pub fn run() {
    let (cost, sandbox) = build(&shipped_text("rubik-korf"));
    report("rubik-korf", cost.seconds, "s", AtMost(10.0));
    let (database, tables) = (sandbox.open("bench"), sandbox.tables("bench"));
    let puzzle = database.permutation().unwrap().puzzle();
    // Each move's inverse, for one orbit.
    let moves = |places: std::ops::Range<usize>, ways: u8| -> Vec<Vec<(u8, u8)>> {
        let pieces = |step| puzzle.pieces_of(&puzzle.moved(&puzzle.goal(), step));
        (0..18)
            .map(|step| {
                pieces(step)[places.clone()].iter().map(|byte| (byte / ways, (ways - byte % ways) % ways)).collect()
            })
            .collect()
    };
    let plain = Cost::of(|| {
        for (table, (places, ways, kept, twists)) in
            tables.iter().zip([(0..8, 3, 0..8, 7), (8..20, 2, 0..6, 6), (8..20, 2, 6..12, 6)])
        {
            assert_eq!(
                ranked_search(&moves(places, ways), ways, &Vec::from_iter(kept), twists),
                numbers(&table["histogram"])
            );
        }
    });
    let alone = once(&mut sandbox.command(&["build", "bench.toml", "--force", "--threads", "1"]));
    report("  on one thread, faster than the plain BFS by", plain.seconds / alone.seconds, "times", AtLeast(10.0));

    let (mut rng, mut lengths) = (rng(14), Vec::new());
    let solve = |_| {
        Cost::of(|| {
            lengths.extend(sandbox.numbers(&["solve", "bench", "--threads", "2"], scramble(14, &mut rng), "length"))
        })
    };
    let seconds: f64 = (0..10).map(solve).map(|cost| cost.seconds).sum();
    report("a scramble of 14 moves, the mean of ten", seconds / 10.0, "s", AtMost(10.0));
    report("  their optimal length", lengths.iter().sum::<u64>() as f64 / 10.0, "moves", Target::None);
}
