//! Work on one state of a database of any kind, for a program that holds states as bytes or as text.

use pdbforge_core::format::Manifest;
use pdbforge_core::{Database, Toward};
use pdbforge_read::{ReadError, fault_of, tidy};
use pdbforge_search::Effort;

use crate::kinds::{with_baseline, with_database};
use crate::problem::{Answer, Error, FurtherTables, Listing, Method, NoTables, Problem, Query, Take, Task, of_reader};

/// A state, as a program has it.
#[derive(Clone, Copy, Debug)]
pub enum Given<'a> {
    /// As [`Database::estimate`] takes it.
    Bytes(&'a [u8]),
    /// One instance, in any way that `pdbforge solve` reads.
    Text(&'a str),
}

/// A start, and where it is to go.
///
/// ```
/// use pdbforge_solve::problem::Method;
/// use pdbforge_solve::{Effort, Given, Request};
///
/// # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
/// let database = pdbforge_loader::Database::open(store, "eight-4-4")?;
/// let request = Request::new(database.as_ref(), Given::Text("1 2 0 / 3 4 5 / 6 7 8"));
/// assert_eq!(request.start()?, [1, 2, 0, 3, 4, 5, 6, 7, 8]);
/// let answer = request.solve(&Method::new(), &Effort::new(1))?;
/// assert!(answer.is_optimal() && answer.lower_bound == 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Request<'a> {
    database: &'a Database,
    start: Given<'a>,
    goal: Option<Given<'a>>,
    tables: &'a dyn FurtherTables,
    baseline: Option<(&'a str, &'a Manifest)>,
}

impl<'a> Request<'a> {
    /// From `start` to the database's own goal, with its own tables alone.
    pub fn new(database: &'a Database, start: Given<'a>) -> Self {
        Self { database, start, goal: None, tables: &NoTables, baseline: None }
    }

    /// To another goal, if there is one.
    #[must_use]
    pub fn goal(self, goal: Option<Given<'a>>) -> Self {
        Self { goal, ..self }
    }

    /// With a source of further tables.
    #[must_use]
    pub fn tables(self, tables: &'a dyn FurtherTables) -> Self {
        Self { tables, ..self }
    }

    /// With a heuristic that needs no table, such as `manhattan`, in place of the database's. `manifest` must be the
    /// database's own, since the problem is read from it.
    #[must_use]
    pub fn baseline(self, name: &'a str, manifest: &'a Manifest) -> Self {
        Self { baseline: Some((name, manifest)), ..self }
    }

    /// The start, checked, as [`Database::estimate`] takes a state.
    pub fn start(self) -> Result<Vec<u8>, Error> {
        self.run(Start(self))?
    }

    /// How a start that is text was read, where its writer may have meant something else, and which of its lines were
    /// passed over.
    pub fn notes(self) -> Result<Vec<String>, Error> {
        self.run(Notes(self))?
    }

    /// The state that [some moves](Problem::apply) make of the start, which need not be able to reach a goal.
    pub fn apply(self, moves: &str) -> Result<Vec<u8>, Error> {
        self.run(Apply { start: self.start, moves })?
    }

    /// A lower bound on a solution's cost.
    pub fn estimate(self) -> Result<u32, Error> {
        self.run(Estimate(self))?
    }

    /// Searches for a solution, which is optimal unless the method is fast.
    pub fn solve(self, method: &Method, effort: &Effort) -> Result<Answer, Error> {
        self.run(Solve { request: self, method, effort })?
    }

    /// Gives `take` each optimal solution, as [`Problem::list`] does.
    pub fn list(self, effort: &Effort, take: &mut Take<'_>) -> Result<Listing, Error> {
        self.run(List { request: self, effort, take })?
    }

    fn run<T: Task>(self, task: T) -> Result<T::Output, Error> {
        match self.baseline {
            None => with_database(self.database, task),
            Some((name, manifest)) => {
                with_baseline(&manifest.kind, &manifest.body, Some(name), || Ok(Opened(self.database)), task)
            }
        }
    }

    fn read_goal<P: Problem>(self, problem: &P) -> Result<Option<P::State>, Error> {
        self.goal.map(|goal| read_any(problem, goal).map_err(of_goal)).transpose()
    }

    /// Reads the states, and does some work with their query.
    fn with_query<P: Problem, T>(
        self,
        problem: &P,
        work: impl FnOnce(&Query<'_, P::State>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let goal = self.read_goal(problem)?;
        match self.start {
            Given::Bytes(bytes) => {
                let start = problem.state_of(bytes)?;
                if goal.is_none()
                    && let Err(unsolvable) = self.database.estimate(bytes)
                {
                    // The reader can say more, such as which goals the state does reach.
                    let fault = problem.read_with_goals(&problem.write(&start), None).into_iter().find_map(Result::err);
                    return Err(fault.map_or(unsolvable.into(), refusal));
                }
                work(&Query::new(&start).goal(goal.as_ref()).tables(self.tables))
            }
            Given::Text(text) => {
                let mut instances = Vec::new();
                for instance in problem.read_with_goals(&tidied(text)?, goal.as_ref()) {
                    instances.push(instance.map_err(refusal)?);
                }
                let [only] = &instances[..] else {
                    return Err(Error::Refused(format!("the text must hold one state, and has {}", instances.len())));
                };
                work(&Query::new(&only.state).goal(only.goal.as_ref()).tables(self.tables).wildcards(only.wildcards))
            }
        }
    }
}

/// A borrowed database, in the form that [`with_baseline`] takes.
struct Opened<'a>(&'a Database);

impl AsRef<Database> for Opened<'_> {
    fn as_ref(&self) -> &Database {
        self.0
    }
}

/// A reader's complaint, without its line.
fn refusal(error: ReadError) -> Error {
    of_reader(fault_of(&error).clone())
}

fn tidied(text: &str) -> Result<String, Error> {
    tidy(text).map_err(refusal)
}

/// A heuristic to any goal. Where the database's own tables [cannot serve it](Toward), it takes those of `tables`.
pub fn toward(database: &Database, goal: Given<'_>, tables: &dyn FurtherTables) -> Result<Toward, Error> {
    let goal = match goal {
        Given::Bytes(bytes) => bytes.to_vec(),
        Given::Text(_) => with_database(database, AnyState(goal))?.map_err(of_goal)?,
    };
    Toward::with_tables(database, &goal, |served| Ok(Database::clone(&*tables.for_goal(served)?)))
}

/// Reads a state that need not be able to reach the problem's own goal.
fn read_any<P: Problem>(problem: &P, given: Given<'_>) -> Result<P::State, Error> {
    match given {
        Given::Bytes(bytes) => problem.state_of(bytes),
        Given::Text(text) => problem.read_goal(&tidied(text)?),
    }
}

fn of_goal(cause: Error) -> Error {
    Error::Refused(format!("the goal: {cause}"))
}

struct AnyState<'a>(Given<'a>);

impl Task for AnyState<'_> {
    type Output = Result<Vec<u8>, Error>;

    fn run<P: Problem>(self, problem: &P) -> Self::Output {
        Ok(problem.bytes_of(&read_any(problem, self.0)?))
    }
}

struct Apply<'a> {
    start: Given<'a>,
    moves: &'a str,
}

impl Task for Apply<'_> {
    type Output = Result<Vec<u8>, Error>;

    fn run<P: Problem>(self, problem: &P) -> Self::Output {
        Ok(problem.bytes_of(&problem.apply(&read_any(problem, self.start)?, self.moves)?))
    }
}

struct Start<'a>(Request<'a>);

impl Task for Start<'_> {
    type Output = Result<Vec<u8>, Error>;

    fn run<P: Problem>(self, problem: &P) -> Self::Output {
        self.0.with_query(problem, |query| Ok(problem.bytes_of(query.start)))
    }
}

struct Notes<'a>(Request<'a>);

impl Task for Notes<'_> {
    type Output = Result<Vec<String>, Error>;

    fn run<P: Problem>(self, problem: &P) -> Self::Output {
        let Given::Text(text) = self.0.start else {
            return Ok(Vec::new());
        };
        Ok(problem.account(&tidied(text)?, self.0.read_goal(problem)?.as_ref()).notes())
    }
}

struct Estimate<'a>(Request<'a>);

impl Task for Estimate<'_> {
    type Output = Result<u32, Error>;

    fn run<P: Problem>(self, problem: &P) -> Self::Output {
        self.0.with_query(problem, |query| problem.bound(query))
    }
}

struct Solve<'a> {
    request: Request<'a>,
    method: &'a Method,
    effort: &'a Effort,
}

impl Task for Solve<'_> {
    type Output = Result<Answer, Error>;

    fn run<P: Problem>(self, problem: &P) -> Self::Output {
        problem.check_device(self.method, self.effort)?;
        self.request.with_query(problem, |query| problem.answer(query, self.method, self.effort))
    }
}

struct List<'a, 'b> {
    request: Request<'a>,
    effort: &'a Effort,
    take: &'a mut Take<'b>,
}

impl Task for List<'_, '_> {
    type Output = Result<Listing, Error>;

    fn run<P: Problem>(self, problem: &P) -> Self::Output {
        problem.check_device(&Method::new(), self.effort)?;
        self.request.with_query(problem, |query| problem.list(query, self.effort, self.take))
    }
}
