//! `solve` under `mpirun`: the ranks share each instance's subtrees.

use std::sync::{Arc, mpsc};

use pdbforge::{Id, Ranks};
use pdbforge_search::Team;
use pdbforge_solve::problem::Problem;

use crate::batch::Batch;
use crate::console::Console;
use crate::error::{Error, Result};

/// What stands for a rank's whole task: the version, the heuristic, and each start and goal.
pub fn key<P: Problem>(heuristic: Id, problem: &P, batch: &Batch<'_, P::State>) -> Id {
    let mut text = format!("{} {heuristic}", env!("CARGO_PKG_VERSION"));
    for instance in &batch.instances {
        let goal = instance.goal.as_ref().map(|goal| problem.bytes_of(goal));
        text += &format!(" {:?} {goal:?}", problem.bytes_of(&instance.state));
    }
    Id::of(text.as_bytes())
}

/// The ranks that this process was started with, if there are several and all have the same task.
pub fn join(console: &Console, key: impl FnOnce() -> Result<Id>) -> Result<Option<Ranks>> {
    let ranks = Ranks::join_if_able()?;
    if ranks.count() == 1 {
        return Ok(None);
    }
    let key = key().inspect_err(|error| abort(&ranks, console, error))?;
    let own: Vec<u64> = key.to_string().bytes().map(u64::from).collect();
    let have_one_task = ranks.share(&own).iter().all(|other| *other == own);
    if ranks.is_leader() && have_one_task {
        console.note(&format!("{} ranks share each search", ranks.count()));
    } else if ranks.is_leader() {
        console.note("the ranks have different databases or instances, so each solves its own");
    }
    Ok(have_one_task.then_some(ranks))
}

/// Does this rank's work on another thread, since only the thread that has joined may pass the messages.
pub fn work(ranks: &Ranks, console: &Console, work: impl FnOnce(Arc<dyn Team>) -> Result<()> + Send) -> Result<()> {
    let (messages, inbox) = mpsc::channel();
    let relay = Arc::new(Relay { rank: ranks.number(), messages });
    let ending = std::thread::scope(|scope| {
        let worker = scope.spawn(|| work(relay));
        for (numbers, reply) in inbox {
            // The thread that has asked waits for this.
            let _ = reply.send(ranks.share(&numbers));
        }
        worker.join()
    });
    let result = ending.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    result.inspect_err(|error| abort(ranks, console, error))
}

/// Reports an error, and ends every rank, since the others may be waiting for this one.
pub fn abort(ranks: &Ranks, console: &Console, error: &Error) {
    let _ = console.flush();
    console.error(error);
    ranks.abort(error.status());
}

/// Some numbers, and where to send those of all ranks.
type Message = (Vec<u64>, mpsc::Sender<Vec<Vec<u64>>>);

#[derive(Debug)]
struct Relay {
    rank: usize,
    messages: mpsc::Sender<Message>,
}

impl Team for Relay {
    fn rank(&self) -> usize {
        self.rank
    }

    fn share(&self, numbers: Vec<u64>) -> Vec<Vec<u64>> {
        let (reply, answer) = mpsc::channel();
        let _ = self.messages.send((numbers, reply));
        answer.recv().expect("the joining thread answers until every relay is dropped")
    }
}
