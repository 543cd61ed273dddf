//! Solves states, and reads them.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use pdbforge::solve::problem::{Answer, Error, Method, Move, Problem, Solution, Task};
use pdbforge::solve::{Effort, Given, Gpu, Request, in_order, with_database};
use pdbforge::store::Store;
use pdbforge::{Companions, Watcher};
use pdbforge_core::format::Manifest;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::control::Control;
use crate::database::Database;
use crate::errors;

#[derive(FromPyObject)]
pub enum State {
    Text(String),
    Bytes(Vec<u8>),
}

impl State {
    pub fn given(&self) -> Given<'_> {
        match self {
            Self::Text(text) => Given::Text(text),
            Self::Bytes(bytes) => Given::Bytes(bytes),
        }
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    goal: Option<State>,
    fast: bool,
    plain: bool,
    baseline: Option<String>,
    solutions: Option<NonZero<u64>>,
    time_limit: Option<Duration>,
    memory: Option<u64>,
    allow_large: bool,
    uses_gpu: bool,
}

#[derive(IntoPyObject)]
pub struct SolutionFields {
    length: Option<u32>,
    cost: Option<u32>,
    unsolvable: bool,
    moves: Option<Vec<Py<PyAny>>>,
    optimal: bool,
    lower_bound: u32,
    h: u32,
    generated: u64,
    expanded: u64,
    solutions: Option<Vec<Vec<Py<PyAny>>>>,
    complete: Option<bool>,
}

/// What all the searches of one call have in common.
struct Solver<'a> {
    control: &'a Control,
    database: &'a Database,
    settings: &'a Settings,
    companions: Companions<'a>,
    /// A baseline's name, and the manifest that has its problem.
    baseline: Option<(&'a str, Manifest)>,
}

impl<'a> Solver<'a> {
    fn new(control: &'a Control, database: &'a Database, reference: &str, settings: &'a Settings) -> PyResult<Self> {
        let builder = control.builder().memory_of_search(settings.memory);
        let companions = database.companions(builder, reference).refuse_large(!settings.allow_large);
        let mut baseline = None;
        if let Some(name) = settings.baseline.as_deref() {
            let manifest = Store::new(&database.store).manifest(database.inner.id()).map_err(errors::of_loader)?;
            baseline = Some((name, manifest));
        }
        Ok(Self { control, database, settings, companions, baseline })
    }

    fn request(&'a self, state: &'a State) -> Request<'a> {
        let goal = self.settings.goal.as_ref().map(State::given);
        let request = Request::new(self.database.inner.as_ref(), state.given()).goal(goal).tables(&self.companions);
        match &self.baseline {
            Some((name, manifest)) => request.baseline(name, manifest),
            None => request,
        }
    }

    fn method(&self) -> Method {
        let mut method = Method::new();
        method.fast = self.settings.fast;
        method.plain = self.settings.plain;
        method
    }

    fn threads(&self) -> usize {
        if self.settings.plain { 1 } else { self.control.threads }
    }

    /// The effort of each of so many searches that run together, and share the memory.
    fn effort(&self, python: Python<'_>, searches: usize) -> PyResult<Effort> {
        let memory = self.settings.memory.unwrap_or_else(pdbforge::memory_for_searches);
        let effort = Effort::new(self.threads())
            .time_limit(self.settings.time_limit)
            .memory_limit(Some(memory / searches as u64))
            .kernel(pdbforge::chosen_kernel().map_err(errors::of_library)?)
            .stop_flag(self.control.stop_flag.clone());
        if !self.settings.uses_gpu {
            return Ok(effort);
        }
        Ok(python.detach(|| gpu(self.control)).map_err(errors::of_solver)?.lend_to(effort))
    }

    /// Refuses a bad state, and has any tables built that its goal needs.
    fn check(&self, state: &State) -> Result<(), Error> {
        for note in self.request(state).notes()? {
            self.control.note(&note);
        }
        self.request(state).estimate().map(drop)
    }

    /// Gives the answers in order, for `at_once` states at a time. After a request to stop, it gives those so far.
    fn answers(&self, states: &[State], at_once: usize, effort: &Effort) -> Result<Vec<Answer>, Error> {
        let progress = self.control.follow("solving".to_owned());
        progress.stage("searching", states.len() as u64);
        let method = self.method();
        let solve = |state: &State| self.request(state).solve(&method, effort);
        let mut answers = Vec::new();
        for together in states.chunks(at_once) {
            // An end without an error is a request to stop.
            let ending = in_order(together, effort, solve, |_, answer| {
                answers.push(answer?);
                progress.advance(1);
                if self.control.is_stopped() { Err(None) } else { Ok(()) }
            });
            match ending {
                Ok(()) => {}
                Err(None) => break,
                Err(Some(error)) => return Err(error),
            }
        }
        Ok(answers)
    }
}

struct NeedsAllMemory;

impl Task for NeedsAllMemory {
    type Output = bool;

    fn run<P: Problem>(self, _: &P) -> bool {
        P::NEEDS_ALL_MEMORY
    }
}

#[pyfunction]
pub fn solve_many(
    python: Python<'_>,
    control: &Control,
    database: &Database,
    reference: &str,
    states: Vec<State>,
    settings: Settings,
) -> PyResult<Vec<SolutionFields>> {
    let solver = Solver::new(control, database, reference, &settings)?;
    let check_all = || {
        for (number, state) in states.iter().enumerate().take_while(|_| !control.is_stopped()) {
            solver.check(state).map_err(|error| match error {
                Error::Refused(cause) => Error::Refused(format!("state {number}: {cause}")),
                other => other,
            })?;
        }
        Ok(())
    };
    python.detach(check_all).map_err(errors::of_solver)?;

    let needs_all_memory = with_database(database.inner.as_ref(), NeedsAllMemory).map_err(errors::of_solver)?;
    // A GPU serves one search at a time, and the others' time limits would run while they waited.
    let at_once = if needs_all_memory || settings.uses_gpu { 1 } else { states.len().max(1) };
    let effort = solver.effort(python, at_once.min(solver.threads()))?;
    let answers = python.detach(|| solver.answers(&states, at_once, &effort)).map_err(errors::of_solver)?;
    answers.iter().map(|answer| fields(python, answer)).collect()
}

#[pyfunction]
pub fn solve(
    python: Python<'_>,
    control: &Control,
    database: &Database,
    reference: &str,
    state: State,
    settings: Settings,
) -> PyResult<SolutionFields> {
    let solver = Solver::new(control, database, reference, &settings)?;
    let request = solver.request(&state);
    for note in python.detach(|| request.notes()).map_err(errors::of_solver)? {
        control.note(&note);
    }
    let effort = solver.effort(python, 1)?;

    let Some(most) = settings.solutions else {
        let answer = python.detach(|| request.solve(&solver.method(), &effort)).map_err(errors::of_solver)?;
        return fields(python, &answer);
    };
    let mut found = Vec::new();
    let mut take = |solution| {
        found.push(solution);
        if (found.len() as u64) < most.get() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let listing = python.detach(|| request.list(&effort, &mut take)).map_err(errors::of_solver)?;
    let mut solutions = Vec::new();
    for solution in found {
        solutions.push(moves(python, &solution)?);
    }
    Ok(SolutionFields {
        solutions: Some(solutions),
        complete: Some(listing.is_complete),
        ..fields(python, &listing.answer)?
    })
}

/// This process's GPU. It stays open, and so keeps its tables, unless it has failed.
fn gpu(control: &Control) -> Result<Gpu, Error> {
    static OPENED: Mutex<Option<(u32, Gpu)>> = Mutex::new(None);
    let mut opened = OPENED.lock().unwrap_or_else(PoisonError::into_inner);
    match opened.take() {
        Some((process, gpu)) if process != std::process::id() => {
            // A forked child must neither use nor close its parent's device.
            std::mem::forget(gpu);
        }
        Some((process, gpu)) if !gpu.has_failed() => return Ok(opened.insert((process, gpu)).1.clone()),
        _ => {}
    }
    let gpu = Gpu::open()?;
    control.note(&format!("the GPU is {}", gpu.name()));
    if gpu.is_software() {
        control.warn("the processor only simulates that GPU, which is far slower than device=\"cpu\"");
    }
    Ok(opened.insert((std::process::id(), gpu)).1.clone())
}

fn fields(python: Python<'_>, answer: &Answer) -> PyResult<SolutionFields> {
    if answer.refutes_heuristic() {
        return Err(errors::of_solver(Error::Overestimates));
    }
    Ok(SolutionFields {
        length: answer.solution.as_ref().map(Solution::length),
        cost: answer.solution.as_ref().map(|solution| solution.cost),
        unsolvable: answer.is_unsolvable(),
        moves: answer.solution.as_ref().map(|solution| moves(python, solution)).transpose()?,
        optimal: answer.is_optimal(),
        lower_bound: answer.lower_bound,
        h: answer.h,
        generated: answer.generated,
        expanded: answer.expanded,
        solutions: None,
        complete: None,
    })
}

fn moves(python: Python<'_>, solution: &Solution) -> PyResult<Vec<Py<PyAny>>> {
    let object = |step: &Move| match step {
        Move::Number(number) => number.into_py_any(python),
        Move::Name(name) => name.into_py_any(python),
        Move::Numbers(numbers) => numbers.into_py_any(python),
    };
    solution.moves.iter().map(object).collect()
}

#[pyfunction]
pub fn parse(python: Python<'_>, database: &Database, text: &str) -> PyResult<Vec<u8>> {
    python.detach(|| Request::new(database.inner.as_ref(), Given::Text(text)).start()).map_err(errors::of_solver)
}
