//! What can be asked of an open database.

use std::ops::ControlFlow;
use std::time::Duration;

use pdbforge_core::Database;
use pdbforge_solve::problem::{Answer, Error, Method, Solution};
use pdbforge_solve::{Effort, Given, Request, random_states};
use serde_json::{Value, json};

use crate::failure::{Failure, Result};

/// What a search that stores its nodes may take, of the 4 GiB that a module can address.
const MOST_MEMORY: u64 = 1 << 30;

pub fn facts(database: &Database) -> Value {
    let board = database.heuristic().board().map(|board| json!({"rows": board.height(), "columns": board.width()}));
    json!({
        "id": database.id().to_string(),
        "kind": database.kind(),
        "goal": database.goal(),
        "hasCosts": database.has_costs(),
        "isConsistent": database.is_consistent(),
        "board": board,
    })
}

pub fn lookup(database: &Database, request: &Value) -> Result<Value> {
    with_request(database, request, |request| Ok(request.estimate()?.into()))
}

pub fn parse(database: &Database, request: &Value) -> Result<Value> {
    with_request(database, request, |request| Ok(request.start()?.into()))
}

/// The states lie end to end.
pub fn lookup_many(database: &Database, states: &[u8]) -> Result<Value> {
    let mut estimates = vec![0; states.len() / database.goal().len().max(1)];
    if let Err((row, error)) = database.estimate_many(states, &mut estimates) {
        let failure = Failure::from(error);
        return Err(Failure { message: format!("row {row}: {}", failure.message), ..failure });
    }
    Ok(estimates.into())
}

pub fn random(database: &Database, request: &Value) -> Result<Value> {
    let seed = request["seed"].as_u64().unwrap_or(0);
    Ok(random_states(database, seed, 1)?.into())
}

pub fn solve(database: &Database, settings: &Value, now: fn() -> Duration) -> Result<Value> {
    let time_limit = settings["timeLimit"].as_f64().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let effort = Effort::new(1).clock(now).time_limit(time_limit).memory_limit(Some(MOST_MEMORY));
    with_request(database, settings, |request| {
        let Some(most) = settings["solutions"].as_u64() else {
            let mut method = Method::new();
            method.fast = settings["fast"] == true;
            return answer_json(&request.solve(&method, &effort)?);
        };
        let mut solutions = Vec::new();
        let listing = request.list(&effort, &mut |solution| {
            solutions.push(json!(solution.moves));
            if (solutions.len() as u64) < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        let mut fields = answer_json(&listing.answer)?;
        fields["solutions"] = solutions.into();
        fields["complete"] = listing.is_complete.into();
        Ok(fields)
    })
}

fn answer_json(answer: &Answer) -> Result<Value> {
    if answer.refutes_heuristic() {
        return Err(Error::Overestimates.into());
    }
    let solution = answer.solution.as_ref();
    Ok(json!({
        "length": solution.map(Solution::length),
        "moves": solution.map(|solution| &solution.moves),
        "cost": solution.map(|solution| solution.cost),
        "unsolvable": answer.is_unsolvable(),
        "optimal": answer.is_optimal(),
        "lowerBound": answer.lower_bound,
        "h": answer.h,
        "generated": answer.generated,
        "expanded": answer.expanded,
    }))
}

/// Does some work with the `state` and any `goal` of a request. Each is a text, or a list of bytes.
fn with_request(
    database: &Database,
    request: &Value,
    work: impl FnOnce(Request<'_>) -> Result<Value>,
) -> Result<Value> {
    let state = &request["state"];
    let goal = &request["goal"];
    let state_bytes = bytes_of(state);
    let goal_bytes = bytes_of(goal);
    let start = state.as_str().map_or(Given::Bytes(&state_bytes), Given::Text);
    let end = goal.as_str().map_or(Given::Bytes(&goal_bytes), Given::Text);
    work(Request::new(database, start).goal(Some(end).filter(|_| !goal.is_null())))
}

/// JavaScript has checked that each number is a byte.
pub fn bytes_of(list: &Value) -> Vec<u8> {
    serde_json::from_value(list.clone()).unwrap_or_default()
}
