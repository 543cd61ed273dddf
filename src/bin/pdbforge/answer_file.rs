//! `solve --answers`: the solutions as the CSV file that a contest takes.

use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};

use pdbforge_solve::Instance;
use pdbforge_solve::problem::{Move, Solution};

use crate::error::{OnFile, Result, refuse};

/// The header for the answers to a file of instances: CayleyPy's if the file has its column, and otherwise Santa's.
pub fn header_for(instances: &str) -> &'static str {
    let has_cayleys_column = |line: &str| line.to_lowercase().replace(' ', "_").contains("initial_state_id");
    let mut opening = instances.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#')).take(20);
    if opening.any(has_cayleys_column) { "initial_state_id,path" } else { "id,moves" }
}

pub struct AnswerFile {
    path: PathBuf,
    /// Has the text until it is whole.
    temporary: PathBuf,
    rows: Vec<String>,
}

impl AnswerFile {
    /// Refuses a path that is taken or cannot be written, so that no search is in vain.
    pub fn new(path: &Path) -> Result<Self> {
        if path.exists() {
            refuse!("{} is there already; choose another name", path.display());
        }
        let mut temporary = path.as_os_str().to_owned();
        temporary.push(format!(".{}.part", std::process::id()));
        fs::write(&temporary, "").and_then(|()| fs::remove_file(&temporary)).on_file("write", path)?;
        Ok(Self { path: path.to_owned(), temporary: temporary.into(), rows: Vec::new() })
    }

    /// An instance without a label is numbered from 0.
    pub fn add<State>(&mut self, instance: &Instance<State>, solution: &Solution) {
        let id = instance.label.clone().unwrap_or_else(|| self.rows.len().to_string());
        let moves: Vec<String> = solution.moves.iter().map(Move::to_string).collect();
        self.rows.push(format!("{},{}\n", field(&id), field(&moves.join("."))));
    }

    /// Writes all of it, or nothing.
    pub fn write(&self, header: &str) -> Result<()> {
        let text = format!("{header}\n{}", self.rows.concat());
        let written = fs::write(&self.temporary, text).and_then(|()| fs::rename(&self.temporary, &self.path));
        written.inspect_err(|_| drop(fs::remove_file(&self.temporary))).on_file("write", &self.path)
    }
}

impl fmt::Display for AnswerFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.display().fmt(f)
    }
}

fn field(text: &str) -> String {
    if text.contains([',', '"', '\n']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text.to_owned() }
}
