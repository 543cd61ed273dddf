//! `solve --device`, and what `solve` says while a search is long.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use pdbforge::Watcher;
use pdbforge_solve::Gpu;

use crate::console::Console;
use crate::error::Result;
use crate::units;

const LONG_SEARCH: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Device {
    Cpu,
    Gpu,
}

impl Device {
    /// Opens the GPU if that was asked for, and says which it is.
    pub fn open(self, console: &Console) -> Result<Option<Gpu>> {
        if self == Self::Cpu {
            return Ok(None);
        }
        let gpu = Gpu::open()?;
        console.note(&format!("the GPU is {}", gpu.name()));
        if gpu.is_software() {
            console.warn("the processor only simulates that GPU, which is far slower than --device cpu");
        }
        Ok(Some(gpu))
    }
}

/// What to say of a long search.
pub enum Remarks<'a> {
    /// Once, the flags that would end it sooner. The GPU's is among them only if it `suits_gpu`.
    Hints { suits_gpu: bool },
    /// Now and then, the GPU's pace.
    Pace(&'a Gpu),
}

impl Remarks<'_> {
    /// Does some work, and makes these remarks if it takes long.
    pub fn during<T>(self, console: &Console, work: impl FnOnce() -> T) -> T {
        let (at_work, end) = mpsc::channel::<()>();
        let start = Instant::now();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                while end.recv_timeout(LONG_SEARCH) == Err(RecvTimeoutError::Timeout) {
                    match self {
                        Self::Hints { suits_gpu } => return give_hints(console, suits_gpu),
                        Self::Pace(gpu) => tell_pace(console, gpu, start.elapsed()),
                    }
                }
            });
            let result = work();
            drop(at_work);
            result
        })
    }
}

fn give_hints(console: &Console, suits_gpu: bool) {
    console.note("an optimal solution can take very long; --fast gives a good one at once");
    if suits_gpu && Gpu::is_present() {
        console.note("this machine has a GPU, on which --device gpu searches");
    }
}

fn tell_pace(console: &Console, gpu: &Gpu, time: Duration) {
    let nodes = gpu.expanded();
    let pace = units::count(nodes / time.as_secs().max(1));
    console.note(&format!(
        "the GPU has expanded {} nodes in {} s: {pace} a second",
        units::count(nodes),
        time.as_secs()
    ));
}
