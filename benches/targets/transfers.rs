use std::fs;
use std::process::Command;

use crate::measure::Target::{self, AtLeast, AtMost};
use crate::measure::{Cost, median, once, report};
use crate::support::servers::Server;
use crate::support::{Sandbox, shipped};

pub fn run() {
    let sandbox = Sandbox::new();
    sandbox.json(&["publish", "site", &shipped("fifteen-7-8")]);
    let [one, two] =
        ["1", "2"].map(|threads| median(|| once(&mut sandbox.command(&["verify", "--threads", threads]))).seconds);
    report("verify 7-8 on two threads", two, "s", Target::None);
    report("  faster than on one by", one / two, "times", AtLeast(1.5));
    let [one, two] = ["1", "2"].map(|threads| {
        let options = pdbforge_loader::Options::new().in_memory(true).threads(threads.parse().unwrap());
        median(|| Cost::of(|| drop(options.open(sandbox.store(), "fifteen-7-8").unwrap()))).seconds
    });
    report("unpack 7-8 into memory on two threads", two, "s", Target::None);
    report("  faster than on one by", one / two, "times", AtLeast(1.5));

    let Ok(nginx) = Server::nginx(&sandbox, false) else {
        return println!("  (nginx is not installed, so fetching is left out)");
    };
    let url = format!("http://127.0.0.1:{}", nginx.port);
    let tables = sandbox.tables("fifteen-7-8");
    let steps = tables
        .iter()
        .map(|table| format!("curl -fsSO {url}/{0}.zst && zstd -dq {0}.zst", table["id"].as_str().unwrap()));
    let download = steps.collect::<Vec<_>>().join(" && ");
    let timed = |script: &str| {
        median(|| {
            let _ = fs::remove_dir_all(sandbox.path("user"));
            fs::create_dir(sandbox.path("user")).unwrap();
            once(&mut Command::new("sync"));
            once(
                Command::new("sh")
                    .args(["-c", script, env!("CARGO_BIN_EXE_pdbforge")])
                    .current_dir(sandbox.path("user")),
            )
        })
        .seconds
    };
    let (theirs, synced) = (timed(&download), timed(&format!("{download} && sync *")));
    let ours =
        timed(&format!("\"$0\" fetch {url} --unpack --store . && \"$0\" lookup fifteen-7-8 /dev/null --store ."));
    report("fetch 7-8 over loopback and open it", ours, "s", Target::None);
    report("  beside curl and zstd -d", ours / theirs, "times", AtMost(1.5));
    report("  beside those and sync, which fetch includes", ours / synced, "times", Target::None);
}
