//! `new`: a starter spec.

use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;

use pdbforge::Spec;
use serde_json::json;

use crate::error::{OnFile, Result, refuse};
use crate::session::Session;
use crate::units;

/// Write a commented starter spec for a sliding-tile board, with the largest groups that fit
#[derive(clap::Args)]
pub struct Args {
    /// Its width and height, such as 4x4
    #[arg(value_name = "BOARD", value_parser = parse_board)]
    board: (usize, usize),

    /// A new file to write it to [default: standard output]
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,

    /// Where the tiles belong
    #[arg(long, default_value = "blank-last", value_parser = ["blank-last", "blank-first", "snail"], ignore_case = true)]
    goal: String,

    /// The most memory that building the tables, or using them, may take
    #[arg(long, value_name = "SIZE", default_value = "1GiB", value_parser = units::parse_bytes)]
    memory: u64,
}

fn parse_board(text: &str) -> Result<(usize, usize), &'static str> {
    let side = |side: &str| side.trim().parse().ok().filter(|side| (2..=8).contains(side));
    let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| side(width).zip(side(height)));
    sides.ok_or("write a width and a height from 2 to 8, such as 4x4")
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let (width, height) = self.board;
        let spec = Spec::starter("starter", width, height, &self.goal, self.memory)?;
        let text = spec.text();
        let Some(path) = self.file else {
            return session.console.result(|| json!({"spec": text}), || text.trim_end().to_owned());
        };
        let path = if path.extension().is_none() { path.with_extension("toml") } else { path };
        if path.exists() {
            refuse!("{} is there already; choose another name", path.display());
        }
        let mut file = File::create_new(&path).on_file("write", &path)?;
        file.write_all(text.as_bytes()).inspect_err(|_| drop(fs::remove_file(&path))).on_file("write", &path)?;
        let place = path.display();
        session.console.result(
            || json!({"path": place.to_string(), "spec": text}),
            || format!("wrote {place}; `pdbforge build` builds it"),
        )
    }
}
