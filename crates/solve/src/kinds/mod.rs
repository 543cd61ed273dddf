//! The list of the kinds of problem. Nothing else in this crate need name one, outside its own folder.

pub mod hanoi;
pub mod permutation;
pub mod tiles;
pub mod vertex_cover;
mod weighted;

use pdbforge_core::{Database, Heuristic};

use crate::problem::{Error, Task};

/// Runs a task on a database's problem, with its heuristic. [`problem`](crate::problem) has an example.
#[deny(clippy::wildcard_enum_match_arm)]
pub fn with_database<T: Task>(database: &Database, task: T) -> Result<T::Output, Error> {
    match database.heuristic() {
        Heuristic::Tiles(heuristic) => Ok(task.run(&tiles::Guide::Database(heuristic))),
        Heuristic::Hanoi(heuristic) => Ok(task.run(&hanoi::Guide::Database(heuristic))),
        Heuristic::VertexCover(heuristic) => Ok(task.run(&vertex_cover::Guide::Database(heuristic))),
        Heuristic::Permutation(heuristic) => Ok(task.run(&permutation::Guide::Database(heuristic))),
        Heuristic::Weighted(heuristic) => Ok(task.run(&weighted::Guide::of_database(heuristic))),
        _ => Err(Error::Refused("this kind of database cannot be used here".to_owned())),
    }
}

/// Runs a task on the problem of a manifest's `kind` and `body`, with a heuristic that needs no table:
/// that of a `name`, or else the one that is quickest to have.
///
/// `open` is asked for the database only where the problem itself is kept in a table, as a graph is.
pub fn with_baseline<T: Task, D: AsRef<Database>, E: From<Error>>(
    kind: &str,
    body: &str,
    name: Option<&str>,
    open: impl FnOnce() -> Result<D, E>,
    task: T,
) -> Result<T::Output, E> {
    let output = match kind {
        _ if pdbforge_core::weighted::Layout::kind_in(body).is_some() => weighted::with_baseline(body, name, task),
        pdbforge_core::tiles::KIND => tiles::with_baseline(body, name, task),
        pdbforge_core::hanoi::KIND => hanoi::with_baseline(body, name, task),
        pdbforge_core::vertex_cover::KIND => vertex_cover::with_baseline(open()?.as_ref(), name, task),
        pdbforge_core::permutation::KIND => permutation::with_baseline(body, name, task),
        _ => Err(Error::Refused(format!("a problem of kind {kind:?} has no baseline"))),
    };
    Ok(output?)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use pdbforge_core::format::Manifest;

    use super::*;
    use crate::Effort;
    use crate::problem::{Method, Problem};

    const STORE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");

    /// Writes a random instance, reads it back, and gives the cost of its solution.
    struct SolveRandom;

    impl Task for SolveRandom {
        type Output = u32;

        fn run<P: Problem>(self, problem: &P) -> u32 {
            let text = problem.write(&problem.random(1).next().unwrap());
            let state = problem.read(&text).remove(0).unwrap().state;
            let answer = problem.solve(&state, &Method::new(), &Effort::new(1)).unwrap();
            assert!(!answer.refutes_heuristic());
            answer.solution.unwrap().cost
        }
    }

    #[test]
    fn every_kind_is_dispatched_with_its_database_and_with_a_baseline() {
        let mut dispatched = BTreeSet::new();
        let plain = ["eight-4-4", "hanoi-4-2", "burnt-pancakes", "cover-static-named"].map(|name| ("", name));
        let with_costs = ["rules-robot", "tiles-heavy", "pieces-place"].map(|name| ("-3", name));
        for (suffix, name) in plain.into_iter().chain(with_costs) {
            let store = format!("{STORE}{suffix}");
            let database = pdbforge_loader::Database::open(&store, name).unwrap();
            let id = database.id();
            let manifest = Manifest::parse(&std::fs::read(format!("{store}/{id}.manifest")).unwrap(), id).unwrap();
            let guided = with_database(database.as_ref(), SolveRandom).unwrap();
            let open = || Ok::<_, Error>(&database);
            let unguided = with_baseline(&manifest.kind, &manifest.body, None, open, SolveRandom).unwrap();
            assert_eq!(guided, unguided, "{name}");
            dispatched.insert(manifest.kind);
        }
        assert_eq!(dispatched, pdbforge_core::kind_names().map(str::to_owned).collect());
    }
}
