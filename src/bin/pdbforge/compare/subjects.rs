//! The heuristics that are compared, each under a name of its own.

use crate::error::Result;
use crate::problems::Estimator;
use crate::session::Session;

/// A heuristic that is to be measured.
pub struct Subject<'a> {
    pub name: String,
    pub reference: &'a str,
    pub estimator: Estimator<'a>,
}

/// The baselines, and then the databases. One whose problem is not the first's gets a note.
pub fn find<'a>(session: &Session<'_>, references: &'a [String], baselines: &'a [String]) -> Result<Vec<Subject<'a>>> {
    let mut subjects = Vec::new();
    for baseline in baselines {
        let estimator = Estimator::Baseline(baseline);
        subjects.push(Subject { name: baseline.clone(), reference: &references[0], estimator });
    }
    let mut first = None;
    for reference in references {
        let found = session.find(reference)?;
        let title = found.title();
        let problem = pdbforge::describe(&session.store.manifest(found.id)?)?.problem;
        let (first_title, first_problem) = first.get_or_insert_with(|| (title.clone(), problem.clone()));
        if *first_problem != problem {
            session.console.note(&format!("note: {title} is for {problem}, but {first_title} is for {first_problem}"));
        }
        let is_taken = subjects.iter().any(|subject| subject.name == title);
        let name = if is_taken { reference.clone() } else { title };
        subjects.push(Subject { name, reference, estimator: Estimator::Database });
    }
    Ok(subjects)
}
