//! Times whole processes, and prints each figure beside its target.

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::time::Instant;

use wait4::Wait4;

use crate::support::Sandbox;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub peak_megabytes: f64,
}

impl Cost {
    /// The time of some work in this process.
    pub fn of(work: impl FnOnce()) -> Self {
        let start = Instant::now();
        work();
        Self { seconds: start.elapsed().as_secs_f64(), peak_megabytes: f64::NAN }
    }
}

/// Runs a command once. It must succeed.
pub fn once(command: &mut Command) -> Cost {
    once_into(command, Stdio::null())
}

/// The same, with its standard output kept.
pub fn once_into(command: &mut Command, output: impl Into<Stdio>) -> Cost {
    // On Linux a child's peak memory starts at its parent's, so that is reset.
    let _ = std::fs::write("/proc/self/clear_refs", "5");
    let start = Instant::now();
    let mut child =
        command.stdout(output).stderr(Stdio::null()).spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let usage = child.wait4().unwrap();
    assert!(usage.status.success(), "{command:?} failed");
    Cost { seconds: start.elapsed().as_secs_f64(), peak_megabytes: usage.rusage.maxrss as f64 / 1e6 }
}

/// The median of three runs.
pub fn median(mut run: impl FnMut() -> Cost) -> Cost {
    let mut costs = [run(), run(), run()];
    costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    costs[1]
}

/// Builds a spec into an empty store on two threads, and returns the store too.
pub fn build(spec: &str) -> (Cost, Sandbox) {
    let sandbox = Sandbox::new();
    sandbox.write("bench.toml", spec);
    let cost = median(|| {
        let _ = std::fs::remove_dir_all(sandbox.store());
        once(&mut sandbox.command(&["build", "bench.toml", "--threads", "2"]))
    });
    (cost, sandbox)
}

pub fn shipped_text(name: &str) -> String {
    std::fs::read_to_string(crate::support::shipped(name)).unwrap()
}

pub fn stored_megabytes(sandbox: &Sandbox) -> f64 {
    sandbox.json(&["list"])[0]["stored_bytes"].as_f64().unwrap() / 1e6
}

/// The peer's binary, or its file, that an environment variable names.
pub fn peer(variable: &str) -> Option<PathBuf> {
    let path = std::env::var_os(variable).filter(|path| !path.is_empty());
    if path.is_none() {
        println!("  ({variable} names no file, so that peer is left out)");
    }
    path.map(|path| std::path::absolute(path).unwrap())
}

#[derive(Clone, Copy)]
pub enum Target {
    None,
    AtMost(f64),
    AtLeast(f64),
}

static MISSED: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// What has missed its target so far.
pub fn missed() -> Vec<String> {
    MISSED.lock().unwrap().clone()
}

pub fn report(what: &str, figure: f64, unit: &str, target: Target) {
    let verdict = |met: bool| {
        if met {
            return "met";
        }
        MISSED.lock().unwrap().push(what.trim().to_owned());
        "MISSED"
    };
    let target = match target {
        Target::None => String::new(),
        Target::AtMost(limit) => format!("at most {limit}: {}", verdict(figure <= limit)),
        Target::AtLeast(limit) => format!("at least {limit}: {}", verdict(figure >= limit)),
    };
    let decimals = if figure < 0.1 {
        3
    } else if figure < 100.0 {
        2
    } else {
        0
    };
    println!("{}", format!("  {what:<64} {figure:>9.decimals$} {unit:<6} {target}").trim_end());
}
