use crate::measure::Target::{self, AtLeast, AtMost};
use crate::measure::{Cost, build, once, report, shipped_text};
use crate::support::Sandbox;
use crate::support::hanoi::{distances, replay, spec, split};

pub fn run() {
    let (cost, sandbox) = build(&spec(4, 17, "[dynamic]\nsizes = [14, 3]"));
    report("the 14-disk table", cost.seconds, "s", Target::None);
    report("  faster than HOG2's 44.2 s, measured apart, by", 44.2 / cost.seconds, "times", AtLeast(20.0));
    let plain = Cost::of(|| drop(std::hint::black_box(distances(4, 11)))).seconds;
    report(
        "  with 11 disks, faster than the plain BFS by",
        plain / build(&split(4, 11, 11, "")).0.seconds,
        "times",
        Target::None,
    );
    standard(&sandbox, 17, 193, "the dynamic 14-3 split", 600.0);

    let sandbox = Sandbox::new();
    sandbox.write("bench.toml", shipped_text("large/hanoi-18"));
    let cost = once(&mut sandbox.command(&["build", "bench.toml", "--threads", "2"]));
    report("the 16-disk table", cost.seconds, "s", AtMost(60.0));
    report("  peak memory", cost.peak_megabytes, "MB", AtMost(6000.0));
    standard(&sandbox, 18, 225, "the 16-disk table, unpacking included", 180.0);
}

fn standard(sandbox: &Sandbox, disks: usize, length: u64, with: &str, limit: f64) {
    let cost = Cost::of(|| {
        let result =
            sandbox.feed(&["solve", "bench", "--json", "--threads", "2"], "1".repeat(disks)).ok().objects().remove(0);
        assert_eq!(result["length"], length);
        replay(4, &"1".repeat(disks), &result);
    });
    report(&format!("{disks} disks in {length} moves, with {with}"), cost.seconds, "s", AtMost(limit));
}
