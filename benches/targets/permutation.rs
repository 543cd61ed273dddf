use crate::measure::Target::{self, AtLeast, AtMost};
use crate::measure::{Cost, build, once, peer, report, shipped_text};
use crate::support::permutation::{Plain, ranked_search, scramble};
use crate::support::{Sandbox, numbers, rng};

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

/// Tables of pieces without twists, beside the last release, which ranks each of their states.
pub fn untwisted_builds() {
    let release = peer("PDBFORGE_RELEASE");
    let first = |count: u8| Vec::from_iter(0..count);
    for (what, spec, speed_up) in [
        ("12 pancakes", Plain::pancakes(12, 1).spec(&[&first(12)]), 25.0),
        ("LRX on 12", Plain::ring(12, 2).spec(&[&first(12)]), 25.0),
        ("seven of 17 pancakes", Plain::pancakes(17, 1).spec(&[&Vec::from_iter(10..17)]), 10.0),
        ("seven of TopSpin's 18", Plain::topspin(18).spec(&[&first(7)]), 10.0),
    ] {
        let (ours, sandbox) = build(&spec);
        report(what, ours.seconds, "s", Target::None);
        report("  peak memory", ours.peak_megabytes, "MB", Target::None);
        let Some(release) = &release else { continue };
        let mut command = std::process::Command::new(release);
        command.args(["build", "bench.toml", "--threads", "2", "--store", "released"]).current_dir(sandbox.path(""));
        let theirs = once(&mut command);
        let id = |sandbox: &Sandbox, store| sandbox.json(&["list", "--store", store])[0]["id"].clone();
        assert_eq!(id(&sandbox, "artifacts"), id(&sandbox, "released"), "{what}");
        let what = format!("  faster than the release's {:.1} s by", theirs.seconds);
        report(&what, theirs.seconds / ours.seconds, "times", AtLeast(speed_up));
    }
}
