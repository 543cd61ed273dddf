use crate::measure::Target::AtMost;
use crate::measure::{Cost, build, once, report, shipped_text};
use crate::support::Sandbox;
use crate::support::hanoi::{replay, spec};

pub fn run() {
    let (cost, sandbox) = build(&spec(4, 17, "[dynamic]\nsizes = [14, 3]"));
    report("the 14-disk table", cost.seconds, "s", AtMost(2.0));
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
