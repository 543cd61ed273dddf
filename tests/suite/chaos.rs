//! Publishes and fetches through a seeded host that fails, stalls and cuts at random. `CHAOS_ROUNDS` says how often.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::sync::Mutex;

use pdbforge_core::format::{Index, Lock, Manifest};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::publishing::{keys, spec};
use crate::support::s3::{BUCKET, Fault, Quirks, S3};
use crate::support::{Run, Sandbox, files, rng};

const LANES: u64 = 8;
const NAMES: [&str; 2] = ["one", "two"];
const GROUPS: [&str; 4] = ["\"1-5\"", "\"1-5\", [6, 7]", "\"1-4\", \"5-8\"", "\"2-7\""];

/// Words for each thing that the host does.
const CAUSES: [&str; 9] = [
    "InternalError",
    "RequestTimeout",
    "SlowDown",
    "522",
    "timed out",
    "timeout",
    "stopped",
    "disconnected",
    "cut short",
];

fn random_fault(rng: &mut impl Rng) -> Fault {
    let share = rng.random();
    match rng.random_range(0..80) {
        0 => Fault::Error(500, "InternalError"),
        1 => Fault::Error(400, "RequestTimeout"),
        2 => Fault::Error(503, "SlowDown"),
        3 => Fault::Raw(522, "", "<html>Connection timed out</html>"),
        4 => Fault::Drop,
        5 | 6 => Fault::Cut(share),
        7 | 8 => Fault::CutSilently(share),
        9 => Fault::Stall(share),
        _ => Fault::None,
    }
}

#[derive(Debug, Default)]
struct Tally {
    succeeded: usize,
    failed: usize,
}

/// One maintainer, one host and its users.
struct Lane {
    maintainer: Sandbox,
    key: String,
    host: S3,
}

impl Lane {
    fn new(seed: u64) -> Self {
        let maintainer = Sandbox::new();
        let key = keys(&maintainer, "ours");
        let faults = Mutex::new(rng(seed));
        let quirks = Quirks { bare_tags: seed % 2 == 1, ..Quirks::default() };
        Self { maintainer, key, host: S3::new(quirks, move |_, _| random_fault(&mut *faults.lock().unwrap())) }
    }

    fn run(&self, sandbox: &Sandbox, arguments: &[&str], rng: &mut impl Rng) -> Run {
        let retries = rng.random_range(0..4).to_string();
        self.host.run(sandbox, &[arguments, &["--timeout", "100ms", "--retries", &retries]].concat())
    }

    fn current(&self, key: &str) -> Option<String> {
        Some(Lock::parse(self.host.state().objects.get(key)?).unwrap().current().to_string())
    }

    fn publish(&self, folder: &str, name: &str, rng: &mut impl Rng) -> Run {
        let built = self.maintainer.build(name, &spec(GROUPS.choose(rng).unwrap()));
        let remote = format!("{BUCKET}/{folder}");
        let run = self.run(&self.maintainer, &["publish", &remote, name, "--sign", "ours.key"], rng);
        if run.status == Some(0) {
            assert_eq!(self.current(&format!("{folder}/{name}.lock")).unwrap(), built["id"]);
            assert!(self.host.text(&format!("{folder}/index.txt")).contains(name));
        }
        run
    }

    fn fetch(&self, user: &Sandbox, folder: &str, name: &str, rng: &mut impl Rng) -> Run {
        let bucket = if rng.random() { BUCKET.to_owned() } else { format!("{}/pdbs", self.host.url) };
        let run = self.run(user, &["fetch", &format!("{bucket}/{folder}"), name, "--key", &self.key], rng);
        if run.status == Some(0) {
            assert_eq!(Some(user.open(name).id().to_string()), self.current(&format!("{folder}/{name}.lock")));
        }
        // Whatever has a name is whole.
        for file in files(&user.store()) {
            let file_name = file.file_name().unwrap().to_str().unwrap();
            match file_name.rsplit_once('.').unwrap() {
                (name, "lock") => drop(user.open(name)),
                (_, "manifest" | "toml") => assert!(fs::read(&file).unwrap() == self.original(file_name)),
                _ => {}
            }
        }
        run
    }

    fn original(&self, file: &str) -> Vec<u8> {
        fs::read(self.maintainer.store().join(file)).unwrap()
    }

    /// Replays all that the host was sent: at no moment did a name lead to less than a whole, signed database.
    fn check_history(&self) {
        let mut there: BTreeMap<String, Vec<u8>> = BTreeMap::new();
        for (key, content) in &self.host.state().writes {
            let (folder, file) = key.split_once('/').unwrap();
            let published =
                |file: String| there.get(&format!("{folder}/{file}")).unwrap_or_else(|| panic!("no {file}"));
            if file == Index::FILE {
                for name in Index::parse(content).unwrap().0 {
                    published(format!("{name}.lock"));
                }
            } else if let Some(name) = file.strip_suffix(".lock") {
                let versions = |lock: &[u8]| BTreeSet::from_iter(Lock::parse(lock).unwrap().versions().to_vec());
                assert!(there.get(key).is_none_or(|old| versions(old).is_subset(&versions(content))));
                for id in versions(content) {
                    assert!(String::from_utf8_lossy(published(format!("{id}.manifest.minisig"))).contains(name));
                    for table in Manifest::parse(published(format!("{id}.manifest")), id).unwrap().tables {
                        assert!(*published(format!("{table}.zst")) == self.original(&format!("{table}.zst")));
                    }
                }
            }
            there.insert(key.clone(), content.clone());
        }
    }
}

fn run_lane(seed: u64, rounds: u64, tallies: &Mutex<[Tally; 2]>) {
    let lane = Lane::new(seed);
    let mut rng = rng(1000 + seed);
    let mut user = Sandbox::new();
    for round in 0..rounds {
        // Now and then both start afresh, so that tables must be sent again.
        let folder = format!("site{}", round / 16);
        if round % 6 == 0 {
            user = Sandbox::new();
        }
        let name = NAMES.choose(&mut rng).unwrap();
        let fetches = lane.current(&format!("{folder}/{name}.lock")).is_some() && rng.random_bool(0.7);
        let run =
            if fetches { lane.fetch(&user, &folder, name, &mut rng) } else { lane.publish(&folder, name, &mut rng) };
        assert!(!run.stderr.contains("--force"), "the publisher is blamed: {}", run.stderr);
        let tally = &mut tallies.lock().unwrap()[usize::from(fetches)];
        if run.status == Some(0) {
            tally.succeeded += 1;
        } else {
            let message = run.fails(1, &[&folder, "run it again"]).stderr;
            assert!(CAUSES.iter().any(|cause| message.contains(cause)), "{message}");
            tally.failed += 1;
        }
    }
    lane.check_history();
}

#[test]
fn no_database_is_wrong_or_half_visible_and_each_failure_names_its_cause() {
    let rounds: u64 = std::env::var("CHAOS_ROUNDS").map_or(96, |rounds| rounds.parse().unwrap());
    let tallies = Mutex::default();
    std::thread::scope(|scope| {
        for seed in 0..LANES {
            let tallies = &tallies;
            scope.spawn(move || run_lane(seed, rounds.div_ceil(LANES), tallies));
        }
    });
    let [publishes, fetches]: [Tally; 2] = tallies.into_inner().unwrap();
    println!("publishes: {publishes:?}; fetches: {fetches:?}");
    assert!(publishes.succeeded > 0 && fetches.succeeded > 0 && publishes.failed + fetches.failed > 0);
}
