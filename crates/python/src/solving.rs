//! Solves states, reads them, and draws them at random.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use pdbforge::Watcher;
use pdbforge::solve::problem::{Answer, Error, Method, Move, Solution};
use pdbforge::solve::{Effort, Given, Gpu, Request, random_states};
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
    fn given(&self) -> Given<'_> {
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

#[pyfunction]
pub fn solve(
    python: Python<'_>,
    control: &Control,
    database: &Database,
    reference: &str,
    state: State,
    settings: Settings,
) -> PyResult<SolutionFields> {
    let builder = control.builder().memory_of_search(settings.memory);
    let companions = database.companions(builder, reference).refuse_large(!settings.allow_large);
    let goal = settings.goal.as_ref().map(State::given);
    let request = Request::new(database.inner.as_ref(), state.given()).goal(goal).tables(&companions);
    for note in python.detach(|| request.notes()).map_err(errors::of_solver)? {
        control.note(&note);
    }
    let mut effort = Effort::new(control.threads)
        .time_limit(settings.time_limit)
        .memory_limit(Some(settings.memory.unwrap_or_else(pdbforge::memory_for_searches)))
        .kernel(pdbforge::chosen_kernel().map_err(errors::of_library)?)
        .stop_flag(control.stop_flag.clone());
    if settings.uses_gpu {
        effort = python.detach(|| gpu(control)).map_err(errors::of_solver)?.lend_to(effort);
    }

    let Some(most) = settings.solutions else {
        let mut method = Method::new();
        method.fast = settings.fast;
        let answer = python.detach(|| request.solve(&method, &effort)).map_err(errors::of_solver)?;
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
pub fn estimate_toward(
    python: Python<'_>,
    control: &Control,
    database: &Database,
    reference: &str,
    state: State,
    goal: State,
) -> PyResult<u32> {
    let companions = database.companions(control.builder(), reference);
    let request = Request::new(database.inner.as_ref(), state.given()).goal(Some(goal.given())).tables(&companions);
    python.detach(|| request.estimate()).map_err(errors::of_solver)
}

#[pyfunction]
pub fn parse(python: Python<'_>, database: &Database, text: &str) -> PyResult<Vec<u8>> {
    python.detach(|| Request::new(database.inner.as_ref(), Given::Text(text)).start()).map_err(errors::of_solver)
}

/// The states lie end to end.
#[pyfunction]
pub fn random(python: Python<'_>, database: &Database, seed: u64, count: usize) -> PyResult<Vec<u8>> {
    python.detach(|| random_states(database.inner.as_ref(), seed, count)).map_err(errors::of_solver)
}
