//! Figures that have been measured, kept in the store so that a later run need not measure them again.
//!
//! A line has a hash of what was measured, and a figure. It is only a cache: a line that cannot be read or written is
//! measured again.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

pub struct Notebook {
    figures: HashMap<String, f64>,
    file: Option<File>,
}

impl Notebook {
    /// That of one problem.
    pub fn open(store: &Path, problem: &str) -> Self {
        let folder = store.join("tuning");
        let path = folder.join(hash(&[env!("CARGO_PKG_VERSION").as_bytes(), problem.as_bytes()]) + ".txt");
        let mut figures = HashMap::new();
        for line in fs::read_to_string(&path).unwrap_or_default().lines() {
            // The stop shows that the line was written whole.
            if let [key, figure, "."] = line.split(' ').collect::<Vec<_>>()[..]
                && let Ok(figure @ 0.0..f64::INFINITY) = figure.parse()
            {
                figures.insert(key.to_owned(), figure);
            }
        }
        let file = fs::create_dir_all(folder).and_then(|()| File::options().create(true).append(true).open(path));
        Self { figures, file: file.ok() }
    }

    pub fn get(&self, subject: &[&[u8]]) -> Option<f64> {
        self.figures.get(&hash(subject)).copied()
    }

    pub fn add(&mut self, subject: &[&[u8]], figure: f64) -> f64 {
        let key = hash(subject);
        if let Some(file) = &mut self.file {
            let _ = file.write_all(format!("{key} {figure:e} .\n").as_bytes());
        }
        self.figures.insert(key, figure);
        figure
    }
}

fn hash(parts: &[&[u8]]) -> String {
    let mut hasher = blake3::Hasher::new();
    for part in parts {
        hasher.update(blake3::hash(part).as_bytes());
    }
    hasher.finalize().to_hex()[..24].to_owned()
}
