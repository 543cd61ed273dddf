//! A GPU as the device of searches.

use std::panic::AssertUnwindSafe;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};

use pdbforge_core::Id;
use pdbforge_core::tiles::{Heuristic, Tracker};
use pdbforge_search::{Device, Stack};

use crate::adapter::Connection;
use crate::engine::Engine;
use crate::settings::{self, Settings};
use crate::stack::{Counts, GpuStack};
use crate::tiles::{self, Plan};

/// A GPU takes an iteration if the one before had so many nodes, which take a processor about a twentieth of a second.
const LEAST_NODES: u64 = 1 << 21;

/// An open GPU. It holds the tables of the database that it served last.
#[derive(Debug)]
pub struct Gpu {
    /// wgpu's types say nothing of panics, and a failure is kept apart from them.
    connection: AssertUnwindSafe<Connection>,
    settings: Settings,
    loaded: Mutex<Option<(Id, Engine)>>,
    turn: Mutex<()>,
    counts: Counts,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Gpu {
    /// Opens the best adapter, or says why there is none.
    pub fn open() -> Result<Self, String> {
        Self::with_settings(&std::env::var_os(settings::VARIABLE).unwrap_or_default().to_string_lossy())
    }

    /// The same, with this text in place of `PDBFORGE_GPU`.
    pub fn with_settings(text: &str) -> Result<Self, String> {
        let settings = Settings::parse(text)?;
        let connection = AssertUnwindSafe(Connection::open(settings.adapter)?);
        Ok(Self { connection, settings, loaded: Mutex::default(), turn: Mutex::default(), counts: Counts::default() })
    }

    /// Destroys the device, as a driver's reset does.
    pub fn lose(&self) {
        self.connection.device.destroy();
    }

    /// The most nodes that its stack has held.
    pub fn peak_nodes(&self) -> u64 {
        self.counts.peak.load(Relaxed)
    }

    /// The engine for a database. Any other's tables are dropped first.
    fn engine(&self, plan: &Plan<'_>) -> Result<Engine, String> {
        let mut loaded = lock(&self.loaded);
        if let Some((_, engine)) = loaded.as_ref().filter(|(id, _)| *id == plan.id) {
            return Ok(engine.clone());
        }
        *loaded = None;
        let program = tiles::program(plan, self.settings.address_bits.is_some_and(|bits| bits > 32))?;
        let engine = Engine::new(&self.connection, &self.settings, &program)?;
        *loaded = Some((plan.id, engine.clone()));
        Ok(engine)
    }
}

impl Device for Gpu {
    fn name(&self) -> String {
        format!("{} ({:?})", self.connection.info.name, self.connection.info.backend)
    }

    fn is_software(&self) -> bool {
        self.connection.info.device_type == wgpu::DeviceType::Cpu
    }

    fn expanded(&self) -> u64 {
        self.counts.expanded.load(Relaxed)
    }

    fn least_nodes(&self) -> u64 {
        self.settings.least_nodes.unwrap_or(LEAST_NODES)
    }

    fn check_tiles(&self, heuristic: &Heuristic) -> Result<(), String> {
        Plan::new(heuristic).map(drop)
    }

    fn tile_stack<'a>(&'a self, heuristic: &'a Heuristic) -> Option<Box<dyn Stack<Tracker<'a>> + 'a>> {
        let turn = lock(&self.turn);
        let loaded = Plan::new(heuristic).and_then(|plan| Ok((self.engine(&plan)?, plan)));
        let (engine, plan) = loaded.map_err(|cause| self.connection.fail(cause)).ok()?;
        let pack = Box::new(move |tracker: &Tracker<'a>, root, node: &mut [u32]| plan.pack(tracker, &root, node));
        Some(Box::new(GpuStack::new(&self.connection, engine, &self.counts, turn, pack)))
    }

    fn failure(&self) -> Option<String> {
        self.connection.failure()
    }
}
