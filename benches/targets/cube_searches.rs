//! Optimal searches of Rubik's Cube on one thread, beside vcube and the last release.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use pdbforge_core::Kernel;

use crate::measure::Target::{self, AtLeast};
use crate::measure::{peer, report};
use crate::support::{Run, Sandbox, joined, shared};

struct Searches {
    /// It has the tables, and may keep them between runs.
    store: PathBuf,
}

impl Searches {
    /// The results of `solve`, which is today's unless another `program` is given.
    fn solve(&self, program: Option<&Path>, kernel: Kernel, arguments: &[&str], cubes: &str) -> Run {
        let mut command = Command::new(program.unwrap_or(Path::new(env!("CARGO_BIN_EXE_pdbforge"))));
        command.env("PDBFORGE_KERNEL", kernel.name()).args(["solve", "--json", "--threads=1"]);
        Run::of(command.args(arguments).arg("--store").arg(&self.store), cubes.as_bytes())
    }

    fn build(&self, spec: &str) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pdbforge"));
        Run::of(command.args(["build", spec, "--store"]).arg(&self.store), b"").ok();
    }
}

/// AVX2, and the best if that is another.
fn kernels() -> Vec<Kernel> {
    let mut kernels = Vec::from_iter(Kernel::available().filter(|&kernel| kernel == Kernel::Avx2));
    kernels.push(Kernel::fastest());
    kernels.dedup();
    kernels
}

fn total(run: &Run, field: &str) -> f64 {
    run.objects().iter().map(|result| result[field].as_f64().unwrap()).sum()
}

fn cubes(depth: u64, count: usize) -> Option<String> {
    let text = fs::read_to_string(shared(&format!("data/cube/depth{depth}.txt"))).ok()?;
    Some(joined(text.lines().take(count), "\n").replace('-', "'") + "\n")
}

/// The seconds of vcube's searches, without the loading of its table. It keeps its tables beside itself.
fn vcube_seconds(program: &Path, variant: &str, cubes: &str, depth: u64) -> f64 {
    let mut command = Command::new(program);
    command.args(["-c", variant, "-w", "1"]).current_dir(program.parent().unwrap());
    let printed = Run::of(&mut command, cubes.as_bytes()).ok().text();
    let rows = Vec::from_iter(printed.lines().map(|line| Vec::from_iter(line.split(' '))));
    assert!(rows.len() == cubes.lines().count() && rows.iter().all(|row| row[2] == depth.to_string()), "{printed}");
    rows.iter().map(|row| row[1].parse::<f64>().unwrap()).sum()
}

pub fn run() {
    let Some(hard) = cubes(18, 1) else { return println!("  (the cubes are not at hand)") };
    let sandbox = Sandbox::new();
    let searches = Searches { store: std::env::var_os("CUBE_STORE").map_or(sandbox.store(), PathBuf::from) };
    searches.build("rubik");
    let release = peer("PDBFORGE_RELEASE");
    for kernel in kernels() {
        // Neither solves the cube in this time, and both generate the same nodes in each iteration.
        let pace = |program: Option<&Path>| {
            let run = searches.solve(program, kernel, &["rubik", "--time-limit=8"], &hard);
            total(&run, "generated") / total(&run, "seconds") / 1e6
        };
        let rounds = [(); 3].map(|()| (pace(None), release.as_deref().map(|release| pace(Some(release)))));
        let own: f64 = rounds.iter().map(|(own, _)| own).sum();
        report(&format!("iterations with rubik and {}, nodes a second", kernel.name()), own / 3.0, "M", Target::None);
        if let Some(theirs) = rounds.iter().map(|&(_, theirs)| theirs).sum::<Option<f64>>() {
            report("  faster than the last release by", own / theirs, "times", AtLeast(2.0));
        }
    }

    let vcube = peer("VCUBE");
    for (spec, variant, depth, count) in [("rubik-folded", "108", 17, 20), ("rubik-folded-large", "112", 18, 5)] {
        let cubes = cubes(depth, count).unwrap();
        searches.build(spec);
        let theirs = vcube.as_deref().map(|vcube| vcube_seconds(vcube, variant, &cubes, depth));
        for kernel in kernels() {
            let run = searches.solve(None, kernel, &[spec], &cubes).ok();
            assert_eq!(run.numbers("length"), vec![depth; count]);
            let own = total(&run, "seconds");
            report(
                &format!("{count} cubes of {depth} moves with {spec} and {}", kernel.name()),
                own,
                "s",
                Target::None,
            );
            if let Some(theirs) = theirs {
                report(
                    &format!("  faster than vcube's {variant}, which takes {theirs:.0} s, by"),
                    theirs / own,
                    "times",
                    AtLeast(1.3),
                );
            }
        }
    }
}
