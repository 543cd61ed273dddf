use std::process::Command;

use crate::measure::Target::{self, AtLeast, AtMost};
use crate::measure::{build, median, once, peer, report, shipped_text, stored_megabytes};
use crate::support::tiles::Tiles;
use crate::support::{Sandbox, joined};

const SIX: [u8; 6] = [3, 4, 8, 9, 13, 14];

pub fn run() {
    let one_group = |side, group: &[u8], tables: &str| {
        Tiles::blank_first(side, side).spec(&format!("[[partition]]\ngroups = [{group:?}]\n[tables]\n{tables}"))
    };
    let (six, _) = build(&one_group(5, &SIX, ""));
    report("Twenty-Four Puzzle, tiles 3,4,8,9,13,14", six.seconds, "s", Target::None);
    let (zero_aware, _) = build(&one_group(5, &SIX, "blank = \"region\""));
    report("  zero-aware, as the peer's table is", zero_aware.seconds, "s", Target::None);
    other_kernels(&one_group(5, &SIX, "blank = \"region\""), zero_aware.seconds);
    let (all, store) = build(&shipped_text("twenty-four-6-6-6-6"));
    report("twenty-four-6-6-6-6", all.seconds, "s", Target::None);
    report("  stored", stored_megabytes(&store), "MB", AtMost(15.0));
    let published = store.json(&["publish", "site", "--smallest"])[0]["sent_bytes"].as_f64().unwrap();
    report("  published with --smallest", published / 1e6, "MB", AtMost(2.8));

    if let Some(genpdb) = peer("GENPDB") {
        let sandbox = Sandbox::new();
        let generate = |group: &[u8; 6]| {
            let tiles = format!("0,{}", joined(group, ","));
            once(Command::new(&genpdb).args(["-q", "-j2", "-t", &tiles, "-f"]).arg(sandbox.path("peer.pdb"))).seconds
        };
        let theirs = generate(&SIX);
        report("24puzzle's genpdb, tiles 3,4,8,9,13,14", theirs, "s", Target::None);
        report("  the zero-aware table is built faster by", theirs / zero_aware.seconds, "times", AtLeast(25.0));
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
    other_kernels(&shipped_text("fifteen-7-8"), cost.seconds);
    report("  peak memory", cost.peak_megabytes, "MB", AtMost(1200.0));
    report("  stored", stored_megabytes(&store), "MB", AtMost(100.0));
    report(
        "  built again, with nothing to do",
        median(|| once(&mut store.command(&["build", "bench.toml"]))).seconds,
        "s",
        AtMost(1.0),
    );
}

/// Reports how much longer a build takes than the `seconds` of this processor's best kernel.
fn other_kernels(spec: &str, seconds: f64) {
    for (kernel, target) in [("avx2", AtMost(2.0)), ("portable", Target::None)] {
        let sandbox = Sandbox::new();
        let run = |spec: &str| {
            let _ = std::fs::remove_dir_all(sandbox.store());
            let mut command = sandbox.command(&["build", spec, "--threads", "2"]);
            command.env("PDBFORGE_KERNEL", kernel);
            command
        };
        if !run("eight-4-4").output().unwrap().status.success() {
            println!("  (this processor has no {kernel})");
            continue;
        }
        sandbox.write("bench.toml", spec);
        let cost = median(|| once(&mut run("bench.toml")));
        report(&format!("  with the {kernel} kernel it takes"), cost.seconds / seconds, "times", target);
    }
}
