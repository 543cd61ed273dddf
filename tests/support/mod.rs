//! Runs `pdbforge` as a user does, in a folder of its own. Each test program uses a part of this.
#![allow(dead_code)]

pub mod bindings;
pub mod colours;
pub mod contests;
pub mod forgery;
pub mod graphs;
pub mod growth;
pub mod hanoi;
pub mod host;
pub mod limits;
pub mod permutation;
pub mod rules;
pub mod s3;
pub mod servers;
pub mod tiles;
pub mod tuning;

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use pdbforge_loader::Database;
use rand::SeedableRng;
use serde_json::Value;
use sha2::{Digest, Sha256};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub fn rng(seed: u64) -> rand_chacha::ChaCha8Rng {
    SeedableRng::seed_from_u64(seed)
}

pub fn shipped(name: &str) -> String {
    format!("{ROOT}/specs/{name}.toml")
}

/// A file of published boards, graphs or reference values, which are not part of the project.
pub fn shared(path: &str) -> PathBuf {
    std::env::var_os("PDBFORGE_SHARED").map_or(Path::new(ROOT).join("../shared"), PathBuf::from).join(path)
}

/// A working folder, whose store is `artifacts`.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn store(&self) -> PathBuf {
        self.path("artifacts")
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pdbforge"));
        command.args(arguments).current_dir(self.0.path()).env_remove("PDBFORGE_STORE").stdin(Stdio::null());
        for name in ["http_proxy", "https_proxy", "all_proxy", "no_proxy"] {
            command.env_remove(name).env_remove(name.to_uppercase());
        }
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(arguments), b"")
    }

    pub fn feed(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        Run::of(&mut self.command(arguments), input.as_ref())
    }

    /// The objects that a command prints with `--json`. It must succeed.
    pub fn json(&self, arguments: &[&str]) -> Vec<Value> {
        self.run(&[arguments, &["--json"]].concat()).ok().objects()
    }

    /// One numeric field of each object that a command prints for this input.
    pub fn numbers(&self, arguments: &[&str], input: impl AsRef<[u8]>, field: &str) -> Vec<u64> {
        self.feed(&[arguments, &["--json"]].concat(), input).ok().numbers(field)
    }

    /// Writes a spec and builds it.
    pub fn build(&self, name: &str, spec: &str) -> Value {
        self.write(&format!("{name}.toml"), spec);
        self.json(&["build", &format!("{name}.toml")]).remove(0)
    }

    pub fn open(&self, reference: &str) -> Database {
        Database::open(self.store(), reference).unwrap()
    }

    pub fn tables(&self, reference: &str) -> Vec<Value> {
        self.json(&["info", reference])[0]["tables"].as_array().unwrap().clone()
    }

    pub fn export(&self, reference: &str, table: usize) -> Vec<u8> {
        self.run(&["export", reference, "--table", &table.to_string()]).ok().stdout
    }

    /// The SHA-256 of an export, with each word cut to a byte if it has `words`.
    pub fn export_hash(&self, reference: &str, table: usize, words: bool) -> String {
        let mut command = self.command(&["export", reference, "--table", &table.to_string()]);
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, mut hasher, mut piece) = (child.stdout.take().unwrap(), Sha256::new(), Vec::new());
        while std::io::copy(&mut std::io::Read::take(&mut output, 1 << 20), &mut piece).unwrap() > 0 {
            if words {
                assert!(piece.chunks(2).all(|word| word[1] == 0 || word == [255, 255]));
                piece = piece.iter().copied().step_by(2).collect();
            }
            hasher.update(&piece);
            piece.clear();
        }
        assert!(child.wait().unwrap().success());
        format!("{:x}", hasher.finalize())
    }

    /// Every file of the store and its content.
    pub fn snapshot(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        files(&self.store()).into_iter().map(|path| (path.clone(), fs::read(path).unwrap())).collect()
    }

    /// Checks that a spec is refused as bad input with these words, and that the store is left as it was.
    #[track_caller]
    pub fn refuses(&self, spec: &str, words: &[&str]) {
        self.write("bad.toml", spec);
        let before = self.snapshot();
        self.run(&["build", "bad.toml"]).fails(2, words);
        assert!(before == self.snapshot(), "the store has changed");
    }
}

/// Every file below a folder.
pub fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

pub struct Run {
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        assert!(!stderr.contains("panicked"), "{command:?}: {stderr}");
        Self { status: output.status.code(), stdout: output.stdout, stderr }
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self
    }

    /// Checks the exit status, and that the error has these words.
    #[track_caller]
    pub fn fails(self, status: i32, words: &[&str]) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.text(), self.stderr);
        for word in words {
            assert!(self.stderr.contains(word), "{word:?} is not in: {}", self.stderr);
        }
        self
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    pub fn objects(&self) -> Vec<Value> {
        self.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub fn numbers(&self, field: &str) -> Vec<u64> {
        self.objects()
            .iter()
            .map(|object| object[field].as_u64().unwrap_or_else(|| panic!("no {field} in {object}")))
            .collect()
    }
}

pub fn numbers(list: &Value) -> Vec<u64> {
    list.as_array().unwrap().iter().map(|number| number.as_u64().unwrap()).collect()
}

pub fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// The costs in an export; `u16::MAX` where there is no solution.
pub fn costs(export: &[u8], words: bool) -> Vec<u16> {
    match words {
        true => export.chunks(2).map(|word| u16::from_le_bytes([word[0], word[1]])).collect(),
        false => export.iter().map(|&byte| if byte == u8::MAX { u16::MAX } else { byte.into() }).collect(),
    }
}

pub fn histogram(costs: &[u16]) -> Vec<u64> {
    let mut counts = Vec::new();
    for &cost in costs.iter().filter(|&&cost| cost != u16::MAX) {
        counts.resize(counts.len().max(usize::from(cost) + 1), 0);
        counts[usize::from(cost)] += 1;
    }
    counts
}

/// Runs a benchmark's sections: all, or those whose names contain one of its arguments.
pub fn run_sections(sections: &[(&str, fn())]) {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    for part in &wanted {
        assert!(sections.iter().any(|(name, _)| name.contains(part)), "no section's name contains {part:?}");
    }
    for (name, run) in
        sections.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|part| name.contains(part)))
    {
        println!("\n## {name}\n");
        run();
    }
}
