//! Holds a search's progress to the time that it really had left.

use std::sync::Mutex;
use std::time::Instant;

use pdbforge::{Builder, Progress, Spec, TablePlan, Watcher};

use crate::measure::Target;
use crate::measure::report;
use crate::support::tiles::Tiles;
use crate::support::{Sandbox, hanoi};

/// One stage: its count of steps, and when each report came with how many were done by then.
struct Stage {
    name: String,
    total: u64,
    reports: Vec<(Instant, u64)>,
}

#[derive(Default)]
struct Log(Mutex<Vec<Stage>>);

impl Watcher for Log {
    fn table(&self, _: &TablePlan) -> Box<dyn Progress + '_> {
        Box::new(self)
    }
}

impl Progress for &Log {
    fn stage(&self, name: &str, total: u64) {
        self.0.lock().unwrap().push(Stage { name: name.to_owned(), total, reports: Vec::new() });
    }

    fn advance(&self, steps: u64) {
        let mut stages = self.0.lock().unwrap();
        let reports = &mut stages.last_mut().unwrap().reports;
        reports.push((Instant::now(), steps + reports.last().map_or(0, |&(_, done)| done)));
    }
}

impl Stage {
    /// The largest error of the command's estimate, in percent, from a quarter of the time to three quarters.
    fn largest_error(&self) -> f64 {
        let (start, first) = self.reports[0];
        let seconds = (self.reports[self.reports.len() - 1].0 - start).as_secs_f64();
        let mut largest = 0.0_f64;
        for &(when, done) in &self.reports {
            let elapsed = (when - start).as_secs_f64();
            if (0.25..=0.75).contains(&(elapsed / seconds)) {
                let estimate = elapsed * (self.total - done) as f64 / (done - first) as f64;
                largest = largest.max((estimate / (seconds - elapsed) - 1.0).abs());
            }
        }
        100.0 * largest
    }
}

pub fn run() {
    let one_group = |side, keys: &str| Tiles::blank_first(side, side).spec(&format!("[[partition]]\n{keys}"));
    for (what, spec) in [
        ("seven tiles of 24", one_group(5, "groups = ['1,2,5,6,7,10,11']")),
        ("eight tiles of 15", one_group(4, "groups = ['8-15']")),
        ("16 disks", hanoi::spec(4, 16, "[[partition]]\ngroups = ['1-16']")),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("bench.toml", spec);
        let spec = Spec::load(sandbox.path("bench.toml")).unwrap();
        let log = Log::default();
        Builder::new().threads(2).watcher(&log).build(sandbox.store(), &spec).unwrap();
        for stage in log.0.lock().unwrap().iter() {
            report(
                &format!("{what}, {}: the time left is off by", stage.name),
                stage.largest_error(),
                "%",
                Target::None,
            );
        }
    }
}
