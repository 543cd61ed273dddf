//! Building tables of Rubik's Cube and searching with them, beside vcube and the last release.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use pdbforge::Spec;
use pdbforge_core::Kernel;

use crate::measure::Target::{self, AtLeast, AtMost};
use crate::measure::{Cost, once, peer, report};
use crate::support::{Run, Sandbox, joined, shared};

/// Our tables of one size, and vcube's table of that size.
struct Race {
    sandbox: Sandbox,
    /// vcube keeps its tables beside its program, so this copy in the sandbox starts with none.
    vcube: Option<PathBuf>,
    /// vcube's name for its table.
    variant: &'static str,
}

impl Race {
    fn new(variant: &'static str) -> Self {
        let sandbox = Sandbox::new();
        let mut vcube = None;
        if let Some(program) = peer("VCUBE") {
            let copy = sandbox.path("vc-optimal");
            fs::copy(program, &copy).unwrap();
            vcube = Some(copy);
        }
        Self { sandbox, vcube, variant }
    }

    fn vcube(&self, threads: &str) -> Option<Command> {
        let mut command = Command::new(self.vcube.as_ref()?);
        command.args(["-c", self.variant, "-w", threads]).current_dir(self.sandbox.path(""));
        Some(command)
    }

    /// Builds vcube's table and each of ours, on two threads. Each spec comes with its target beside vcube.
    fn build(&self, specs: [(&str, Target); 2]) {
        let theirs = self.vcube("2").map(|mut vcube| once(vcube.arg("-n")).seconds);
        for (spec, target) in specs {
            let file = format!("{spec}.toml");
            self.sandbox.write(&file, text_of(spec));
            let cost = once(&mut self.sandbox.command(&["build", &file, "--threads", "2"]));
            report(&format!("building {spec}"), cost.seconds, "s", Target::None);
            report("  peak memory", cost.peak_megabytes, "MB", Target::None);
            self.report_lead(cost.seconds, theirs, target);
            // This unpacks the table, which is then no part of a search's time.
            self.sandbox.open(spec);
        }
    }

    fn report_lead(&self, ours: f64, theirs: Option<f64>, target: Target) {
        if let Some(theirs) = theirs {
            let what = format!("  faster than vcube's {}, which takes {theirs:.1} s, by", self.variant);
            report(&what, theirs / ours, "times", target);
        }
    }

    /// The results of `solve` on one thread. The command is today's unless another `program` is given.
    fn solve(&self, program: Option<&Path>, kernel: Kernel, arguments: &[&str], cubes: &str) -> Run {
        let mut command = Command::new(program.unwrap_or(Path::new(env!("CARGO_BIN_EXE_pdbforge"))));
        command.env("PDBFORGE_KERNEL", kernel.name()).args(["solve", "--json", "--threads=1"]);
        Run::of(command.args(arguments).arg("--store").arg(self.sandbox.store()), cubes.as_bytes())
    }

    /// The seconds of vcube's searches on one thread, without the loading of its table.
    fn vcube_seconds(&self, cubes: &str, depth: u64) -> Option<f64> {
        let printed = Run::of(&mut self.vcube("1")?, cubes.as_bytes()).ok().text();
        assert_eq!(printed.lines().count(), cubes.lines().count(), "{printed}");
        let mut seconds = 0.0;
        for line in printed.lines() {
            let fields = Vec::from_iter(line.split(' '));
            assert_eq!(fields[2], depth.to_string(), "{line}");
            seconds += fields[1].parse::<f64>().unwrap();
        }
        Some(seconds)
    }

    /// Solves the first cubes of the published ones with this depth.
    fn search(&self, specs: [(&str, Target); 2], depth: u64, count: usize) {
        let Some(cubes) = cubes(&format!("depth{depth}"), count) else {
            return println!("  (the cubes are not at hand)");
        };
        let theirs = self.vcube_seconds(&cubes, depth);
        for (spec, target) in specs {
            for kernel in kernels() {
                let run = self.solve(None, kernel, &[spec], &cubes).ok();
                assert_eq!(run.numbers("length"), vec![depth; count]);
                let seconds = total(&run, "seconds");
                let what = format!("{count} cubes of {depth} moves with {spec} and {}", kernel.name());
                report(&what, seconds, "s", Target::None);
                self.report_lead(seconds, theirs, target);
            }
        }
    }

    /// Today's command and the last release take turns on one cube. Neither solves it in its time, and both generate
    /// the same nodes in each iteration.
    fn iterate(&self) {
        const ROUNDS: u32 = 3;
        let Some(hard) = cubes("depth18", 1) else { return };
        let release = peer("PDBFORGE_RELEASE");
        for kernel in kernels() {
            let pace = |program: Option<&Path>| {
                let run = self.solve(program, kernel, &["rubik", "--time-limit=8"], &hard);
                total(&run, "generated") / total(&run, "seconds") / 1e6
            };
            let mut ours = 0.0;
            let mut theirs = 0.0;
            for _ in 0..ROUNDS {
                ours += pace(None);
                if let Some(release) = &release {
                    theirs += pace(Some(release));
                }
            }
            let what = format!("iterations with rubik and {}, nodes a second", kernel.name());
            report(&what, ours / f64::from(ROUNDS), "M", Target::None);
            if release.is_some() {
                report("  faster than the last release by", ours / theirs, "times", AtLeast(2.0));
            }
        }
    }

    /// Whole processes on two threads.
    fn korfs_ten(&self, specs: [(&str, Target); 2]) {
        let Some(cubes) = cubes("korf10", 10) else { return };
        let theirs = self.vcube("2").map(|mut vcube| Cost::of(|| drop(Run::of(&mut vcube, cubes.as_bytes()).ok())));
        for (spec, target) in specs {
            let mut lengths = Vec::new();
            let ours = Cost::of(|| lengths = self.sandbox.numbers(&["solve", spec, "--threads=2"], &cubes, "length"));
            lengths.sort_unstable();
            assert_eq!(lengths, [16, 17, 17, 17, 18, 18, 18, 18, 18, 18]);
            report(&format!("Korf's ten cubes with {spec}, on two threads"), ours.seconds, "s", Target::None);
            self.report_lead(ours.seconds, theirs.map(|cost| cost.seconds), target);
        }
    }

    fn report_size(&self, spec: &str, megabytes: f64) {
        let bytes = self.sandbox.tables(spec)[0]["bytes"].as_f64().unwrap();
        report(&format!("{spec}, unpacked"), bytes / 1e6, "MB", AtMost(megabytes));
    }
}

fn text_of(spec: &str) -> String {
    let folded = include_str!("../../examples/rubik-folded.toml");
    match spec {
        "rubik-folded" => folded.to_owned(),
        "rubik-folded-large" => folded.replace("fold = 176", "fold = 32"),
        shipped => Spec::shipped(shipped).unwrap().text().to_owned(),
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

fn cubes(file: &str, count: usize) -> Option<String> {
    let text = fs::read_to_string(shared(&format!("data/cube/{file}.txt"))).ok()?;
    Some(joined(text.lines().take(count), "\n").replace('-', "'") + "\n")
}

pub fn small() {
    let race = Race::new("108");
    race.build([("rubik", AtLeast(2.0)), ("rubik-folded", Target::None)]);
    race.report_size("rubik", 350.0);
    race.report_size("rubik-folded", 350.0);
    race.iterate();
    race.search([("rubik", AtLeast(1.3)), ("rubik-folded", Target::None)], 17, 20);
}

pub fn large() {
    let race = Race::new("112");
    race.build([("rubik-large", Target::None), ("rubik-folded-large", Target::None)]);
    race.report_size("rubik-folded-large", 2000.0);
    race.search([("rubik-large", AtLeast(1.3)), ("rubik-folded-large", Target::None)], 18, 5);
    race.korfs_ten([("rubik-large", AtLeast(1.0)), ("rubik-folded-large", Target::None)]);
}
