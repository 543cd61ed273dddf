//! One database, from its first file to its last query.

use std::time::Duration;

use pdbforge_core::{Database, Id};
use serde_json::{Value, json};

use crate::failure::{Failure, Result};
use crate::opening::{Opening, Step};
use crate::{boards, queries};

/// Answers requests. Each is an object whose `do` says what is wanted.
pub struct Session {
    now: fn() -> Duration,
    opening: Opening,
    database: Option<Database>,
}

impl Session {
    /// One that has no files yet, and measures time limits by `now`.
    pub fn new(now: fn() -> Duration) -> Self {
        Self { now, opening: Opening::default(), database: None }
    }

    /// The reply to a request and its bytes: an object with a `value`, or with an error's `kind` and `message`.
    pub fn answer(&mut self, request: &[u8], bytes: &[u8]) -> String {
        let request = serde_json::from_slice(request).map_err(|cause| Failure::argument(cause.to_string()));
        match request.and_then(|request| self.run(&request, bytes)) {
            Ok(value) => json!({"value": value}).to_string(),
            Err(Failure { kind, message }) => json!({"kind": kind, "message": message}).to_string(),
        }
    }

    /// That of a state, if the database is open and takes it.
    pub fn estimate(&self, state: &[u8]) -> Option<u32> {
        self.database.as_ref()?.estimate(state).ok()
    }

    fn run(&mut self, request: &Value, bytes: &[u8]) -> Result<Value> {
        let text = |key: &str| request[key].as_str().unwrap_or_default();
        match (text("do"), &self.database) {
            ("find", _) => {
                text("place").clone_into(&mut self.opening.place);
                Ok(step_json(self.opening.step(text("reference"))?))
            }
            ("addFile", _) => {
                self.opening.add_file(text("name"), Some(bytes).filter(|_| request["isThere"] == true));
                Ok(Value::Null)
            }
            ("addTable", _) => {
                self.opening.add_table(text("id").parse()?, bytes)?;
                Ok(Value::Null)
            }
            ("open", _) => Ok(queries::facts(self.database.insert(self.opening.database(text("id").parse()?)?))),
            ("lookup", Some(database)) => queries::lookup(database, request),
            ("lookupMany", Some(database)) => queries::lookup_many(database, bytes),
            ("parse", Some(database)) => queries::parse(database, request),
            ("random", Some(database)) => queries::random(database, request),
            ("explain", Some(database)) => boards::explain(database, bytes, &request["goal"]),
            ("readBoard", Some(database)) => boards::read_board(database, text("text"), bytes),
            ("solve", Some(database)) => queries::solve(database, request, self.now),
            (other, _) => Err(Failure::argument(format!("{other:?} cannot be done now"))),
        }
    }
}

fn step_json(step: Step) -> Value {
    match step {
        Step::Needs(file) => json!({"needs": file}),
        Step::Found(found, manifest) => {
            let tables: Vec<String> = manifest.distinct_tables().iter().map(Id::to_string).collect();
            json!({"id": found.id.to_string(), "tables": tables})
        }
    }
}
