use std::process::Command;
use std::time::Instant;

use crate::measure::Target::{self, AtLeast, AtMost};
use crate::measure::{build, median, once, peer, report, shipped_text, stored_megabytes};
use crate::support::tiles::Tiles;
use crate::support::{Sandbox, joined};

const SIX: [u8; 6] = [3, 4, 8, 9, 13, 14];
pub const PARTITION: [[u8; 6]; 4] =
    [[1, 5, 6, 10, 11, 12], [2, 3, 4, 7, 8, 9], [13, 14, 18, 19, 23, 24], [15, 16, 17, 20, 21, 22]];

pub fn run() {
    let one_group = |side, group: &[u8], tables: &str| {
        Tiles::blank_first(side, side).spec(&format!("[[partition]]\ngroups = [{group:?}]\n[tables]\n{tables}"))
    };
    let (six, _) = build(&one_group(5, &SIX, ""));
    report("Twenty-Four Puzzle, tiles 3,4,8,9,13,14", six.seconds, "s", Target::None);
    let (zero_aware, _) = build(&one_group(5, &SIX, "blank = \"region\""));
    report("  zero-aware, as the peer's table is", zero_aware.seconds, "s", Target::None);
    let (all, store) = build(&shipped_text("twenty-four-6-6-6-6"));
    report("twenty-four-6-6-6-6", all.seconds, "s", Target::None);
    report("  stored", stored_megabytes(&store), "MB", AtMost(15.0));

    if let Some(genpdb) = peer("GENPDB") {
        let sandbox = Sandbox::new();
        let generate = |group: &[u8; 6]| {
            let tiles = format!("0,{}", joined(group, ","));
            once(Command::new(&genpdb).args(["-q", "-j2", "-t", &tiles, "-f"]).arg(sandbox.path("peer.pdb"))).seconds
        };
        let theirs = generate(&SIX);
        report("24puzzle's genpdb, tiles 3,4,8,9,13,14", theirs, "s", Target::None);
        report("  we are faster by", theirs / six.seconds, "times", AtLeast(25.0));
        let theirs: f64 = PARTITION.iter().map(generate).sum();
        report("24puzzle's genpdb, 6-6-6-6", theirs, "s", Target::None);
        report("  we are faster by", theirs / all.seconds, "times", AtLeast(40.0));
    } else {
        let (group, start) = ([1, 2, 4, 5, 8, 9], Instant::now());
        std::hint::black_box(Tiles::blank_first(4, 4).pattern_costs(&group, false));
        let plain = start.elapsed().as_secs_f64();
        report("plain BFS on one thread, Fifteen Puzzle, tiles 1,2,4,5,8,9", plain, "s", Target::None);
        report("  we are faster by", plain / build(&one_group(4, &group, "")).0.seconds, "times", Target::None);
    }

    let (_, store) = build(&one_group(5, &SIX, "blank = \"region\"\nencoding = \"bit\""));
    report("a zero-aware six-tile table of bits, stored", stored_megabytes(&store), "MB", AtMost(8.0));
    for blank in ["cell", "compressed"] {
        let (cost, store) = build(&shipped_text("twenty-four-triples").replace("\"cell\"", &format!("{blank:?}")));
        report(&format!("twenty-four-triples, blank = {blank:?}"), cost.seconds, "s", AtMost(5.0));
        report(
            "  unpacked",
            store.tables("bench").iter().map(|table| table["bytes"].as_f64().unwrap() / 1e6).sum(),
            "MB",
            AtMost(5.0),
        );
    }

    let (cost, store) = build(&shipped_text("fifteen-7-8"));
    report("fifteen-7-8", cost.seconds, "s", AtMost(7.0));
    report("  peak memory", cost.peak_megabytes, "MB", AtMost(1200.0));
    report("  stored", stored_megabytes(&store), "MB", AtMost(100.0));
    report(
        "  built again, with nothing to do",
        median(|| once(&mut store.command(&["build", "bench.toml"]))).seconds,
        "s",
        AtMost(1.0),
    );
}
