//! `solve --answers`: the solutions as the CSV file that a contest takes.

use std::path::Path;

use pdbforge_solve::Instance;
use pdbforge_solve::problem::{Move, Solution};

use crate::error::Result;
use crate::new_file::{NewFile, csv_cell};

/// The header for the answers to a file of instances: CayleyPy's if the file has its column, and otherwise Santa's.
pub fn header_for(instances: &str) -> &'static str {
    let has_cayleys_column = |line: &str| line.to_lowercase().replace(' ', "_").contains("initial_state_id");
    let mut opening = instances.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#')).take(20);
    if opening.any(has_cayleys_column) { "initial_state_id,path" } else { "id,moves" }
}

pub struct AnswerFile {
    pub file: NewFile,
    rows: Vec<String>,
}

impl AnswerFile {
    pub fn new(path: &Path) -> Result<Self> {
        Ok(Self { file: NewFile::new(path)?, rows: Vec::new() })
    }

    /// An instance without a label is numbered from 0.
    pub fn add<State>(&mut self, instance: &Instance<State>, solution: &Solution) {
        let id = instance.label.clone().unwrap_or_else(|| self.rows.len().to_string());
        let moves: Vec<String> = solution.moves.iter().map(Move::to_string).collect();
        self.rows.push(format!("{},{}\n", csv_cell(&id), csv_cell(&moves.join("."))));
    }

    pub fn write(&self, header: &str) -> Result<()> {
        self.file.write(&format!("{header}\n{}", self.rows.concat()))
    }
}
