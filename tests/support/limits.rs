//! Runs a command, and measures its time and its memory.

use std::fs::{self, File};
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use super::{ROOT, Run, Sandbox};

/// A command that has not ended by then is killed, and its test fails.
const PATIENCE: Duration = Duration::from_secs(300);

/// The path of an input that once broke a limit.
pub fn fault(name: &str) -> String {
    format!("{ROOT}/tests/data/faults/limits/{name}")
}

pub struct Measured {
    pub run: Run,
    pub time: Duration,
    /// The most resident bytes. Only Linux tells, and elsewhere it is 0.
    pub peak_bytes: u64,
}

/// A command at work. Its output goes to files, so that it never waits for a reader.
pub struct Running<'a> {
    sandbox: &'a Sandbox,
    child: Child,
    description: String,
}

impl<'a> Running<'a> {
    pub fn start(sandbox: &'a Sandbox, command: &mut Command) -> Self {
        command.stdout(File::create(sandbox.path("stdout")).unwrap());
        command.stderr(File::create(sandbox.path("stderr")).unwrap());
        Self { sandbox, child: command.spawn().unwrap(), description: format!("{command:?}") }
    }

    /// Waits until a file of the sandbox, such as `stdout` or `stderr`, has these words.
    pub fn wait_for(&self, file: &str, words: &str) {
        let start = Instant::now();
        while !fs::read_to_string(self.sandbox.path(file)).unwrap().contains(words) {
            assert!(start.elapsed() < PATIENCE, "{}: {file} never had {words:?}", self.description);
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    pub fn press_ctrl_c(&self) {
        assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", self.child.id())]).status().unwrap().success());
    }

    /// Waits for its end. The time counts from now.
    pub fn finish(mut self) -> Measured {
        let start = Instant::now();
        let mut peak_bytes = 0;
        let status = loop {
            peak_bytes = peak_bytes.max(self.peak_bytes().unwrap_or(0));
            if let Some(status) = self.child.try_wait().unwrap() {
                break status;
            }
            assert!(start.elapsed() < PATIENCE, "{} has not ended", self.description);
            std::thread::sleep(Duration::from_millis(2));
        };
        let stdout = fs::read(self.sandbox.path("stdout")).unwrap();
        let stderr = fs::read_to_string(self.sandbox.path("stderr")).unwrap();
        assert!(!stderr.contains("panicked"), "{}: {stderr}", self.description);
        Measured { run: Run { status: status.code(), stdout, stderr }, time: start.elapsed(), peak_bytes }
    }

    /// The peak that `wait4` reports starts at the parent's, which other tests make large. This one is the child's own.
    fn peak_bytes(&self) -> Option<u64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.child.id())).ok()?;
        let figure = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
        let kibibytes: u64 = figure.trim().strip_suffix(" kB")?.parse().ok()?;
        Some(kibibytes << 10)
    }
}

/// Kills the command if it still runs.
impl Drop for Running<'_> {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

pub fn measure(sandbox: &Sandbox, arguments: &[&str]) -> Measured {
    Running::start(sandbox, &mut sandbox.command(arguments)).finish()
}

impl Measured {
    /// Checks that it has ended within a limit and the margin that `docs/limits.md` allows a loaded machine.
    #[track_caller]
    pub fn within_seconds(self, limit: f64) -> Run {
        const MARGIN: f64 = 10.0;
        assert!(self.time.as_secs_f64() <= limit + MARGIN, "{:?} for a limit of {limit} s", self.time);
        self.run
    }

    #[track_caller]
    pub fn within_bytes(self, limit: u64) -> Run {
        assert!(self.peak_bytes <= limit, "{} bytes, and {limit} are allowed: {}", self.peak_bytes, self.run.stderr);
        self.run
    }
}

/// What `docs/limits.md` allows beside `--memory`, with small tables.
pub const MEMORY_MARGIN: u64 = 32 << 20;
