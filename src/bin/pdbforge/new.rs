//! `new`: a starter spec.

use std::path::{Path, PathBuf};

use pdbforge::Spec;
use pdbforge_read::rules::is_psvn;
use pdbforge_read::tiles::parse_sides;
use pdbforge_solve::{ReadError, decode_text, permutation};
use serde_json::json;

use crate::error::{Error, Result, refuse};
use crate::input::Input;
use crate::session::Session;
use crate::{spec_file, units};

const LONGEST_DEFINITION: u64 = 16 << 20;

/// Write a starter spec for a sliding-tile board, a puzzle's definition or PSVN, with the largest groups that fit
#[derive(clap::Args)]
pub struct Args {
    /// A width and a height, such as 4x4; or a .psvn or .tws file, a KPuzzle definition, CayleyPy's JSON, GAP's
    /// generators or Santa's puzzle_info.csv
    #[arg(value_name = "BOARD|DEFINITION")]
    problem: PathBuf,

    /// A new file to write it to [default: standard output]
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,

    /// Where the tiles belong: blank-last, which is the default, blank-first or snail; or, for a definition, a
    /// KPuzzle pattern that is a partial goal; or, for generators, each sticker's colour, as in "A;B;A"
    #[arg(long)]
    goal: Option<String>,

    /// Which puzzle of Santa's file, such as cube_2/2/2
    #[arg(long, value_name = "NAME")]
    puzzle: Option<String>,

    /// For PSVN: take a group from this .abst file, and choose none; may be repeated
    #[arg(long, value_name = "FILE")]
    abstraction: Vec<PathBuf>,

    /// The most memory that building the tables, or using them, may take
    #[arg(long, value_name = "SIZE", default_value = "1GiB", value_parser = units::parse_bytes)]
    memory: u64,
}

pub fn read_text(path: &Path) -> Result<String> {
    let input = Input::new(Some(path));
    let bytes = input.read(LONGEST_DEFINITION, "a definition or a pattern may be at most 16 MiB long")?;
    decode_text(&bytes).map_err(|error| Error::BadInput(format!("{input}, {error}")))
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

impl Args {
    fn spec(&self, session: &Session<'_>) -> Result<Spec> {
        let problem = self.problem.to_string_lossy();
        if let Some((width, height)) = parse_sides(&problem) {
            self.refuse_puzzle()?;
            self.refuse_abstraction()?;
            return Ok(Spec::starter(
                "starter",
                width,
                height,
                self.goal.as_deref().unwrap_or("blank-last"),
                self.memory,
            )?);
        }
        if !self.problem.exists() && self.problem.extension().is_none() && problem != "-" {
            refuse!("{problem} is no file, and no board: write a width and a height from 2 to 8, such as 4x4");
        }
        let text = read_text(&self.problem)?;
        if is_psvn(&text) || has_extension(&self.problem, "psvn") {
            return self.spec_of_psvn(&text);
        }
        if has_extension(&self.problem, "abst") {
            refuse!("an abstraction needs its rules: `pdbforge new FILE.psvn --abstraction {problem}`");
        }
        self.refuse_abstraction()?;
        let definition = self.definition(&text)?;
        for note in &definition.notes {
            session.console.note(&format!("note: {}, {note}", Input::new(Some(&self.problem))));
        }
        Ok(Spec::imported("imported", &definition, self.memory)?)
    }

    fn spec_of_psvn(&self, text: &str) -> Result<Spec> {
        self.refuse_puzzle()?;
        let origin = Input::new(Some(&self.problem)).to_string();
        if self.goal.is_some() {
            refuse!("{origin} has its own goals; change its GOAL lines, or give `solve` another with --goal");
        }
        if let Some(file) = self.file.as_ref().filter(|file| has_extension(file, "abst")) {
            refuse!("to take a group from {0}, write --abstraction {0}", file.display());
        }
        let mut abstractions = Vec::new();
        for path in &self.abstraction {
            abstractions.push((Input::new(Some(path)).to_string(), read_text(path)?));
        }
        Ok(Spec::from_psvn("imported", &origin, text, &abstractions, self.memory)?)
    }

    fn definition(&self, text: &str) -> Result<permutation::Definition> {
        let placed = |path: &Path, error: ReadError| Error::BadInput(format!("{}, {error}", Input::new(Some(path))));
        if let Some(read) = permutation::read_generators(text, self.puzzle.as_deref(), self.goal.as_deref()) {
            return read.map_err(|error| placed(&self.problem, error));
        }
        let definition = permutation::read_definition(text, None).map_err(|error| placed(&self.problem, error))?;
        self.refuse_puzzle()?;
        let Some(goal) = self.goal.as_deref().map(Path::new) else { return Ok(definition) };
        permutation::read_definition(text, Some(&read_text(goal)?)).map_err(|error| placed(goal, error))
    }

    fn refuse_abstraction(&self) -> Result<()> {
        if !self.abstraction.is_empty() {
            refuse!("--abstraction goes with PSVN, and {} is no such file", self.problem.display());
        }
        Ok(())
    }

    fn refuse_puzzle(&self) -> Result<()> {
        if self.puzzle.is_some() {
            refuse!("--puzzle chooses a row of Santa's CSV, and {} is no such file", self.problem.display());
        }
        Ok(())
    }

    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let spec = self.spec(session)?;
        let text = spec.text();
        let Some(path) = self.file else {
            return session.console.result(|| json!({"spec": text}), || text.trim_end().to_owned());
        };
        let path = spec_file::vacant(path)?;
        spec_file::write(&path, text)?;
        let place = path.display();
        session.console.result(
            || json!({"path": place.to_string(), "spec": text}),
            || format!("wrote {place}; `pdbforge build` builds it"),
        )
    }
}
