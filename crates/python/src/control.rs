//! What Python's main thread has of a long call that runs on another: its progress, and a way to stop it.

use std::num::NonZero;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pdbforge::{Builder, Progress, TablePlan, Watcher};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

#[derive(Clone, Default, IntoPyObject)]
struct Report {
    subject: String,
    stage: String,
    done: u64,
    total: u64,
    /// Those since the last report.
    notes: Vec<String>,
    warnings: Vec<String>,
}

#[pyclass(frozen, module = "pdbforge._native")]
pub struct Control {
    pub threads: usize,
    pub stop_flag: Arc<AtomicBool>,
    report: Mutex<Report>,
}

#[pymethods]
impl Control {
    #[new]
    fn new(threads: Option<NonZero<usize>>) -> Self {
        let threads = threads.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get);
        Self { threads, stop_flag: Arc::default(), report: Mutex::default() }
    }

    fn stop(&self) {
        self.stop_flag.store(true, Relaxed);
    }

    fn report(&self) -> Report {
        let mut report = self.lock();
        let copy = report.clone();
        report.notes.clear();
        report.warnings.clear();
        copy
    }
}

impl Control {
    pub fn is_stopped(&self) -> bool {
        self.stop_flag.load(Relaxed)
    }

    pub fn builder(&self) -> Builder<'_> {
        Builder::new().threads(self.threads).watcher(self).stop_flag(self.stop_flag.clone())
    }

    /// Does some work on a rayon pool of its own. Python programs fork, and a child would wait for ever on the threads
    /// of the global pool.
    pub fn on_threads<T: Send>(&self, work: impl FnOnce() -> T + Send) -> PyResult<T> {
        match rayon::ThreadPoolBuilder::new().num_threads(self.threads).build() {
            Ok(pool) => Ok(pool.install(work)),
            Err(cause) => Err(PyOSError::new_err(format!("cannot start {} threads: {cause}", self.threads))),
        }
    }

    fn lock(&self) -> MutexGuard<'_, Report> {
        self.report.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn follow(&self, subject: String) -> Box<dyn Progress + '_> {
        self.lock().subject = subject;
        Box::new(Follower(self))
    }
}

impl Watcher for Control {
    fn table(&self, table: &TablePlan) -> Box<dyn Progress + '_> {
        self.follow(format!("{}, {}", table.database, table.label))
    }

    fn tuning(&self) -> Box<dyn Progress + '_> {
        self.follow("tuning".to_owned())
    }

    fn census(&self) -> Box<dyn Progress + '_> {
        self.follow("growth".to_owned())
    }

    fn note(&self, message: &str) {
        self.lock().notes.push(message.to_owned());
    }

    fn warn(&self, message: &str) {
        self.lock().warnings.push(message.to_owned());
    }
}

/// Follows one piece of work, until it is dropped.
struct Follower<'a>(&'a Control);

impl Progress for Follower<'_> {
    fn stage(&self, name: &str, total: u64) {
        let mut report = self.0.lock();
        name.clone_into(&mut report.stage);
        report.done = 0;
        report.total = total;
    }

    fn advance(&self, steps: u64) {
        self.0.lock().done += steps;
    }

    fn note(&self, message: &str) {
        self.0.note(message);
    }
}

impl Drop for Follower<'_> {
    fn drop(&mut self) {
        self.stage("", 0);
        self.0.lock().subject.clear();
    }
}
