//! With `--time-limit` or `--memory`, every command ends within its limit and the margin of `docs/limits.md`.
//!
//! The problems, the limits and the threads are drawn at random. Without its limit, each command would take minutes or
//! far more memory. `LIMIT_ROUNDS` draws further ones.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use crate::support::graphs::Plain as Graph;
use crate::support::limits::{MEMORY_MARGIN, measure};
use crate::support::permutation::Plain;
use crate::support::tiles::Tiles;
use crate::support::{Sandbox, joined, rng};

const INSTANCES: usize = 2;

fn for_each_seed(check: impl Fn(&Sandbox, &mut ChaCha8Rng)) {
    let rounds = std::env::var("LIMIT_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    for seed in 0..rounds {
        println!("seed {seed}");
        check(&Sandbox::new(), &mut rng(seed));
    }
}

fn hanoi(disks: u8, tables: &str) -> String {
    format!("[problem]\nkind = 'hanoi'\npegs = 4\ndisks = {disks}\n{tables}")
}

/// Builds a weak database of each kind, and writes some instances of each as `NAME.txt`.
fn build_hopeless_problems(sandbox: &Sandbox, rng: &mut ChaCha8Rng) {
    let tiles = Tiles::blank_first(rng.random_range(6..=8), rng.random_range(6..=8));
    sandbox.build("tiles", &tiles.spec("[[partition]]\ngroups = ['1 2', '3 4']"));
    let disks = rng.random_range(22..=28);
    sandbox.build("towers", &hanoi(disks, &format!("[[partition]]\ngroups = ['{}-{disks}']", disks - 6)));
    let stack = Plain::pancakes(rng.random_range(24..=30), 1).spec(&[&[0, 1]]);
    sandbox.build("stack", &stack);
    let stages = "[tables]\nsymmetry = 'auto'\n[[stage]]\ngoal = '1'\n[[stage]]\ngroups = ['1 2']";
    sandbox.build("staged", &(stack + stages));
    let seed = rng.random::<u16>();
    let graph = format!("graph = {{ model = 'random', vertices = 700, degree = 20, seed = {seed} }}");
    sandbox.build(
        "graph",
        &format!("[problem]\nkind = 'vertex-cover'\n{graph}\n[cliques]\nsize = 3\npartition = 'dynamic'"),
    );

    for name in ["tiles", "towers", "stack", "staged"] {
        let instances = sandbox.run(&["random", name, &format!("--count={INSTANCES}"), &format!("--seed={seed}")]);
        sandbox.write(&format!("{name}.txt"), instances.ok().stdout);
    }
    sandbox.write("graph.txt", "all\n".repeat(INSTANCES));
    sandbox.write("standard.txt", joined(vec!["1".repeat(disks.into()); INSTANCES], "\n"));
}

/// The words of a command, with a limit and some threads.
fn with_limit(command: &str, limit: &str, rng: &mut ChaCha8Rng) -> String {
    let line = format!("{command} {limit} --json --threads={}", rng.random_range(1..=3));
    println!("{line}");
    line
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn every_command_ends_within_its_time() {
    for_each_seed(|sandbox, rng| {
        build_hopeless_problems(sandbox, rng);
        sandbox.write("input", Graph::random(rng.random_range(1000..3000), 20.0, rng).dimacs());
        // Each command, the searches that it makes, and its exit status.
        let commands = [
            ("solve tiles tiles.txt", INSTANCES, 1),
            ("solve tiles tiles.txt --plain", INSTANCES, 1),
            ("solve tiles tiles.txt --fast", INSTANCES, 0),
            ("solve tiles tiles.txt --solutions=all", INSTANCES, 1),
            ("solve tiles tiles.txt --baseline=linear-conflict", INSTANCES, 1),
            ("solve towers towers.txt", INSTANCES, 1),
            ("solve towers standard.txt --half-depth", INSTANCES, 1),
            ("solve stack stack.txt", INSTANCES, 1),
            ("solve stack stack.txt --solutions=all", INSTANCES, 1),
            ("solve staged staged.txt", INSTANCES, 1),
            ("solve staged staged.txt --fast", INSTANCES, 1),
            ("solve graph graph.txt", INSTANCES, 1),
            ("cover input", 1, 0),
            ("tune tiles", 1, 0),
            ("tune towers", 1, 0),
            ("tune stack", 1, 0),
        ];
        for (command, searches, status) in commands {
            let seconds = f64::from(rng.random_range(0..=40)) / 100.0;
            let line = with_limit(command, &format!("--time-limit={seconds}"), rng);
            let run = measure(sandbox, &words(&line)).within_seconds(seconds * searches as f64).fails(status, &[]);
            assert_eq!(run.objects().len(), searches);
        }
    });
}

#[test]
fn every_search_ends_within_its_memory() {
    for_each_seed(|sandbox, rng| {
        build_hopeless_problems(sandbox, rng);
        let commands = [
            ("solve towers towers.txt", 1),
            ("solve towers towers.txt --plain", 1),
            ("solve towers standard.txt --half-depth", 1),
            // Without a limit of memory, its beams would grow for as long as there is time.
            ("solve tiles tiles.txt --fast --time-limit=1", 0),
        ];
        for (command, status) in commands {
            let bytes = rng.random_range(4 << 20..40 << 20);
            let line = with_limit(command, &format!("--memory={bytes}"), rng);
            let run = measure(sandbox, &words(&line)).within_bytes(bytes + MEMORY_MARGIN).fails(status, &[]);
            assert_eq!(run.objects().len(), INSTANCES);
        }
    });
}

#[test]
fn every_build_keeps_to_its_memory_or_is_refused_as_its_plan_says() {
    for_each_seed(|sandbox, rng| {
        let stack = |pancakes: u8| Plain::pancakes(pancakes, 1).spec(&[&[0, 1, 2, 3, 4, 5]]);
        let specs = [
            Tiles::blank_first(rng.random_range(4..=5), 4).spec("[[partition]]\ngroups = ['1-6']"),
            hanoi(14, &format!("[[partition]]\ngroups = ['1-{}']", rng.random_range(12..=13))),
            stack(rng.random_range(11..=13)),
            stack(rng.random_range(13..=16)) + "[tables]\nindex = 'reachable'",
        ];
        for spec in specs {
            sandbox.write("p.toml", spec);
            let needed = sandbox.json(&["plan", "p.toml", "--threads=3"])[0]["memory_bytes"].as_u64().unwrap();
            // The first is mostly refused or spilled, and the second always fits.
            for bytes in [rng.random_range(needed / 2..needed), needed] {
                let line = with_limit(&format!("p.toml --store=within-{bytes}"), &format!("--memory={bytes}"), rng);
                let run = |command: &str| measure(sandbox, &words(&format!("{command} {line}")));
                let plan = run("plan").within_bytes(bytes + MEMORY_MARGIN).ok();
                let is_refused = plan.stderr.contains("would refuse");
                assert!(bytes < needed || !is_refused, "{}", plan.stderr);
                run("build").within_bytes(bytes + MEMORY_MARGIN).fails(if is_refused { 2 } else { 0 }, &[]);
            }
        }
    });
}
