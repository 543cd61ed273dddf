//! `solve --checkpoint`: a file of the instances, iterations and subtrees that are finished.
//!
//! Each is a line, which is appended at once and has its own checksum. Whenever every search in the file has been solved,
//! the lines of their subtrees are dropped.

mod lines;

use std::collections::{HashMap, HashSet};
use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pdbforge::Id;
use pdbforge_search::record::{Ending, Record, Report};

use crate::console::Console;
use crate::error::{Error, Result, refuse};
use crate::units;
use lines::{Fact, TITLE, VERSION};

/// A longer line is read as several, none of which is sound.
const LONGEST_LINE: u64 = 64 << 20;

#[derive(Debug)]
pub struct Checkpoint {
    path: PathBuf,
    /// The first line, with its end.
    header: String,
    /// What earlier runs have left, by search. The reports are then by iteration.
    endings: HashMap<String, Ending>,
    reports: HashMap<String, HashMap<String, Vec<Report>>>,
    log: Mutex<Log>,
    /// It is set if the file cannot be written, since further work would be lost.
    stop_flag: Arc<AtomicBool>,
}

#[derive(Debug)]
struct Log {
    file: File,
    /// The file has nothing that can be dropped before this offset.
    tidy_length: u64,
    /// The lines of the solutions that follow that offset.
    later_endings: String,
    /// The searches that have lines, and no solution.
    unsolved: HashSet<String>,
    failure: Option<io::Error>,
}

impl Checkpoint {
    /// Reads the file of a heuristic, or starts it.
    pub fn open(path: &Path, heuristic: Id, stop_flag: Arc<AtomicBool>, console: &Console) -> Result<Self> {
        let place = path.display();
        let unusable = |cause: io::Error| Error::BadInput(format!("cannot use the checkpoint {place}: {cause}"));
        let file =
            OpenOptions::new().read(true).write(true).create(true).truncate(false).open(path).map_err(unusable)?;
        if !file.metadata().map_err(unusable)?.is_file() {
            refuse!("the checkpoint {place} is no ordinary file");
        }
        // A file system without locks is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            refuse!("the checkpoint {place} is in use by another process");
        }

        let header = format!("{TITLE}{VERSION} {heuristic}\n");
        let mut start = Vec::new();
        (&file).take(header.len() as u64).read_to_end(&mut start).map_err(unusable)?;
        if !header.as_bytes().starts_with(&start) {
            refuse!("{place} {}; it is left as it is, so name another file or remove it", mismatch(&start));
        }
        // A new file gets its first line here, and so does one whose writer was killed within that.
        (&file).write_all(&header.as_bytes()[start.len()..]).map_err(unusable)?;

        let tidy_length = header.len() as u64;
        let log = Log { file, tidy_length, later_endings: String::new(), unsolved: HashSet::new(), failure: None };
        let mut checkpoint = Self {
            path: path.to_owned(),
            header,
            endings: HashMap::new(),
            reports: HashMap::new(),
            log: Mutex::new(log),
            stop_flag,
        };
        let damaged = checkpoint.read().map_err(unusable)?;
        if damaged > 0 {
            let lines = units::counted(damaged, "damaged line");
            console.note(&format!("{place}: passed over {lines}, whose work is done again"));
        }
        if !checkpoint.endings.is_empty() || !checkpoint.reports.is_empty() {
            let solved = units::counted(checkpoint.endings.len(), "solved instance");
            console.note(&format!("{place}: it has {solved}, and {} begun", checkpoint.reports.len()));
        }
        Ok(checkpoint)
    }

    /// Reads the lines after the first, and returns how many are damaged.
    fn read(&mut self) -> io::Result<usize> {
        let log = self.log.get_mut().unwrap_or_else(PoisonError::into_inner);
        let mut reader = BufReader::new(&log.file);
        let mut damaged = 0;
        let mut line = Vec::new();
        let mut has_line_end = true;
        while reader.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line)? > 0 {
            has_line_end = line.pop_if(|last| *last == b'\n').is_some();
            match lines::parse(&self.header, &line) {
                Some((search, Fact::Ending(ending))) => {
                    log.later_endings += &lines::of_ending(&self.header, search, &ending);
                    self.reports.remove(search);
                    self.endings.insert(search.to_owned(), ending);
                }
                Some((search, Fact::Report { iteration, report })) if !self.endings.contains_key(search) => {
                    self.reports.entry(search.to_owned()).or_default().entry(iteration).or_default().push(report);
                }
                Some(_) => {}
                None => damaged += 1,
            }
            line.clear();
        }
        if !has_line_end {
            log.file.write_all(b"\n")?;
        }
        log.unsolved.extend(self.reports.keys().cloned());
        Ok(damaged)
    }

    /// The record of the search from a start to a goal, which are given as their bytes.
    pub fn record(self: &Arc<Self>, start: &[u8], goal: Option<&[u8]>) -> Arc<dyn Record> {
        let search = lines::short(Id::of(&[start, goal.unwrap_or_default()].concat()));
        Arc::new(SearchRecord { checkpoint: self.clone(), search })
    }

    /// Fails if a line could not be written.
    pub fn verdict(&self) -> Result<()> {
        match &self.log().failure {
            Some(cause) => Err(Error::Failed(format!(
                "cannot write the checkpoint {}: {cause}; once there is room, the same command goes on",
                self.path.display()
            ))),
            None => Ok(()),
        }
    }

    fn log(&self) -> MutexGuard<'_, Log> {
        self.log.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the file, unless an earlier change has failed.
    fn write(&self, change: impl FnOnce(&mut Log) -> io::Result<()>) {
        let mut log = self.log();
        if log.failure.is_none()
            && let Err(cause) = change(&mut log)
        {
            log.failure = Some(cause);
            self.stop_flag.store(true, Relaxed);
        }
    }
}

/// What a file is whose first bytes are not those of this checkpoint.
fn mismatch(start: &[u8]) -> &'static str {
    match start.strip_prefix(TITLE.as_bytes()) {
        Some(rest) if rest.starts_with(format!("{VERSION} ").as_bytes()) => {
            "is the checkpoint of another database or baseline, or its first line is damaged"
        }
        Some(_) => "is a checkpoint of another version of pdbforge",
        None => "is no checkpoint of a search",
    }
}

impl Log {
    /// Drops every line but the solutions'. Those are written over the others before the file is cut short, so a kill
    /// between the two steps loses nothing.
    fn tidy(&mut self) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(self.tidy_length))?;
        self.file.write_all(self.later_endings.as_bytes())?;
        self.tidy_length += std::mem::take(&mut self.later_endings).len() as u64;
        self.file.set_len(self.tidy_length)
    }
}

#[derive(Debug)]
struct SearchRecord {
    checkpoint: Arc<Checkpoint>,
    search: String,
}

impl Record for SearchRecord {
    fn reports(&self, iteration: Id) -> Vec<Report> {
        let of_search = self.checkpoint.reports.get(&self.search);
        of_search.and_then(|reports| reports.get(&lines::short(iteration))).cloned().unwrap_or_default()
    }

    fn add_report(&self, iteration: Id, report: &Report) {
        let line = lines::of_report(&self.checkpoint.header, &self.search, &lines::short(iteration), report);
        self.checkpoint.write(|log| {
            log.unsolved.insert(self.search.clone());
            log.file.write_all(line.as_bytes())
        });
    }

    fn ending(&self) -> Option<Ending> {
        self.checkpoint.endings.get(&self.search).cloned()
    }

    fn set_ending(&self, ending: &Ending) {
        let line = lines::of_ending(&self.checkpoint.header, &self.search, ending);
        self.checkpoint.write(|log| {
            log.file.write_all(line.as_bytes())?;
            log.later_endings += &line;
            log.unsolved.remove(&self.search);
            if log.unsolved.is_empty() { log.tidy() } else { Ok(()) }
        });
    }
}
