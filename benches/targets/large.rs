use crate::measure::Target::{self, AtMost};
use crate::measure::{once, report};
use crate::support::servers::mpirun;
use crate::support::tiles::Tiles;
use crate::support::{Run, Sandbox};

pub fn run() {
    let sandbox = Sandbox::new();
    sandbox.write("seven.toml", Tiles::blank_first(5, 5).spec("[[partition]]\ngroups = ['1,2,5,6,7,10,11']"));
    let arguments = |command, flags: &[&'static str]| [&[command, "seven.toml", "--threads", "2"], flags].concat();
    let ample = once(&mut sandbox.command(&arguments("build", &[])));
    report("seven tiles of the Twenty-Four Puzzle", ample.seconds, "s", AtMost(40.0));
    std::fs::remove_file(sandbox.path(sandbox.tables("seven")[0]["path"].as_str().unwrap())).unwrap();
    let tight = once(&mut sandbox.command(&arguments("build", &["--locked", "--memory", "1GiB"])));
    report("  with --memory 1GiB, and the same id", tight.seconds, "s", Target::None);
    report("  its peak memory", tight.peak_megabytes, "MB", AtMost(1073.0));
    let planned = sandbox.json(&arguments("plan", &["--memory", "1GiB"]))[0]["memory_bytes"].as_f64().unwrap() / 1e6;
    report("  `plan` is off by", 100.0 * (planned / tight.peak_megabytes - 1.0).abs(), "%", AtMost(20.0));
    if !cfg!(feature = "mpi") {
        return println!("  (the feature mpi is off, so the ranks are left out)");
    }
    let mut ranks = mpirun(&sandbox, 4);
    ranks.args(["/usr/bin/time", "-f", "%M", "-a", "-o", "peaks", env!("CARGO_BIN_EXE_pdbforge")]);
    let run = Run::of(ranks.args(["build", "seven.toml", "--threads", "1", "--force", "--locked", "--json"]), b"").ok();
    report("  on four ranks, with the same id", run.objects()[0]["seconds"].as_f64().unwrap(), "s", Target::None);
    let peaks = std::fs::read_to_string(sandbox.path("peaks")).unwrap();
    let peak = peaks.lines().map(|peak| peak.parse::<u64>().unwrap()).max().unwrap() as f64 * 1024.0 / 1e6;
    report(
        "  the largest rank's peak, of one spilling process's",
        100.0 * peak / tight.peak_megabytes,
        "%",
        AtMost(40.0),
    );
    run.stderr
        .lines()
        .filter_map(|line| line.split_once(": 4 ranks "))
        .for_each(|(_, traffic)| println!("    they {traffic}"));
}
