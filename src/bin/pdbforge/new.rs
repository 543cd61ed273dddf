//! `new`: a starter spec.

use std::path::{Path, PathBuf};

use pdbforge::Spec;
use pdbforge_read::tiles::parse_sides;
use pdbforge_solve::{ReadError, decode_text, permutation};
use serde_json::json;

use crate::error::{Error, Result, refuse};
use crate::input::Input;
use crate::session::Session;
use crate::{spec_file, units};

const LONGEST_DEFINITION: u64 = 16 << 20;

/// Write a starter spec for a sliding-tile board or for a puzzle's definition, with the largest groups that fit
#[derive(clap::Args)]
pub struct Args {
    /// A width and a height, such as 4x4; or a .tws file, a KPuzzle definition, CayleyPy's JSON, GAP's generators or
    /// Santa's puzzle_info.csv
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

    /// The most memory that building the tables, or using them, may take
    #[arg(long, value_name = "SIZE", default_value = "1GiB", value_parser = units::parse_bytes)]
    memory: u64,
}

pub fn read_text(path: &Path) -> Result<String> {
    let input = Input::new(Some(path));
    let bytes = input.read(LONGEST_DEFINITION, "a definition or a pattern may be at most 16 MiB long")?;
    decode_text(&bytes).map_err(|error| Error::BadInput(format!("{input}, {error}")))
}

impl Args {
    fn spec(&self, session: &Session<'_>) -> Result<Spec> {
        let problem = self.problem.to_string_lossy();
        if let Some((width, height)) = parse_sides(&problem) {
            self.refuse_puzzle()?;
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
        let definition = self.definition()?;
        for note in &definition.notes {
            session.console.note(&format!("note: {}, {note}", Input::new(Some(&self.problem))));
        }
        Ok(Spec::imported("imported", &definition, self.memory)?)
    }

    fn definition(&self) -> Result<permutation::Definition> {
        let placed = |path: &Path, error: ReadError| Error::BadInput(format!("{}, {error}", Input::new(Some(path))));
        let text = read_text(&self.problem)?;
        if let Some(read) = permutation::read_generators(&text, self.puzzle.as_deref(), self.goal.as_deref()) {
            return read.map_err(|error| placed(&self.problem, error));
        }
        let definition = permutation::read_definition(&text, None).map_err(|error| placed(&self.problem, error))?;
        self.refuse_puzzle()?;
        let Some(goal) = self.goal.as_deref().map(Path::new) else { return Ok(definition) };
        permutation::read_definition(&text, Some(&read_text(goal)?)).map_err(|error| placed(goal, error))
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
