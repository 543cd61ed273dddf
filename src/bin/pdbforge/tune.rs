//! `tune`: a spec with better groups.

use std::path::PathBuf;
use std::time::Duration;

use pdbforge::{Aim, Basis, Tuned, Tuner};
use serde_json::{Value, json};

use crate::error::Result;
use crate::session::Session;
use crate::{interrupt, spec_file, units};

/// Search for the groups that solve a database's problem soonest, and write their spec
#[derive(clap::Args)]
pub struct Args {
    /// The database to better
    #[arg(value_name = "REF")]
    reference: String,

    /// A new file to write the spec to [default: standard output]
    #[arg(value_name = "OUT")]
    file: Option<PathBuf>,

    /// The most that the distinct tables may take, unpacked, such as 500MB [default: what REF's do]
    #[arg(long, value_name = "SIZE", value_parser = units::parse_bytes)]
    size: Option<u64>,

    /// What is to be least: the time to solve on this machine, or the nodes
    #[arg(long = "for", value_name = "time|nodes", default_value = "time", value_parser = parse_aim)]
    aim: Aim,

    /// The most partitions [default: 8]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    partitions: Option<u8>,

    /// End after this long, such as 30, 10m or 1h, as Ctrl-C does [default: 2m, or none with --work]
    #[arg(long, value_name = "SECONDS", value_parser = units::parse_duration)]
    time_limit: Option<Duration>,

    /// End after so many candidates; with --for nodes, every machine then finds the same
    #[arg(long, value_name = "N")]
    work: Option<u64>,

    /// That of the candidates and the instances
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

fn parse_aim(text: &str) -> Result<Aim, &'static str> {
    Aim::named(text).ok_or("it takes time or nodes")
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let path = self.file.clone().map(spec_file::vacant).transpose()?;
        let name = path.as_ref().and_then(|path| path.file_stem()?.to_str()).unwrap_or("tuned");
        let found = session.find(&self.reference)?;
        let title = found.title();
        let reference = found.name.map_or(found.id.to_string(), |name| format!("{name}@{}", found.id));
        let tuned = self.tuner(session).tune(session.store.root(), &reference, name)?;

        let text = tuned.spec.text();
        let verdict = self.verdict(&tuned, &title);
        let Some(path) = &path else {
            session.console.result(|| as_json(&tuned, None), || text.trim_end().to_owned())?;
            session.console.flush()?;
            session.console.note(&verdict);
            return Ok(());
        };
        // The work is not lost with the file.
        spec_file::write(path, text).inspect_err(|_| drop(session.console.bytes(text.as_bytes())))?;
        let place = path.display().to_string();
        let groups = tuned.groups.as_ref().map_or(String::new(), |groups| format!("{groups}\n"));
        session.console.result(|| as_json(&tuned, Some(&place)), || format!("{groups}{verdict}\nwrote {place}"))
    }

    fn tuner<'a>(&self, session: &Session<'a>) -> Tuner<'a> {
        let mut tuner = Tuner::new().aim(self.aim).seed(self.seed).watcher(session.console);
        if let Some(size) = self.size {
            tuner = tuner.size(size);
        }
        if let Some(partitions) = self.partitions {
            tuner = tuner.partitions(partitions.into());
        }
        if let Some(time_limit) = self.time_limit {
            tuner = tuner.time_limit(time_limit);
        }
        if let Some(work) = self.work {
            tuner = tuner.work(work);
        }
        tuner.stop_flag(interrupt::stop_flag())
    }

    fn verdict(&self, tuned: &Tuned, title: &str) -> String {
        let tried = units::counted(tuned.tried as usize, "candidate");
        if tuned.groups.is_none() {
            return format!("of {tried} none was surely better than {title}, so the spec has its groups");
        }
        let Some(gain) = tuned.gain else {
            let bytes = units::bytes(tuned.bytes);
            return format!("the best of {tried} has {bytes} of tables; no time was left to compare it with {title}");
        };
        let basis = match gain.basis {
            Basis::Solved(count) => format!("on {} fresh instances", units::count(count as u64)),
            Basis::Bounded(count) => format!("on {count} fresh instances, searched to equal bounds"),
            _ => "as predicted".to_owned(),
        };
        let decimals = if gain.ratio < 0.1 { 4 } else { 3 };
        let share = format!("{:.decimals$} ± {:.decimals$} of the {}", gain.ratio, gain.error, self.aim.name());
        format!("the best of {tried} takes {share} of {title} {basis}, with {} of tables", units::bytes(tuned.bytes))
    }
}

fn as_json(tuned: &Tuned, path: Option<&str>) -> Value {
    let basis = tuned.gain.map(|gain| gain.basis);
    let instances = match basis {
        Some(Basis::Solved(count) | Basis::Bounded(count)) => Some(count),
        _ => None,
    };
    json!({
        "spec": tuned.spec.text(),
        "path": path,
        "changed": tuned.groups.is_some(),
        "ratio": tuned.gain.map(|gain| gain.ratio),
        "ratio_error": tuned.gain.map(|gain| gain.error),
        "basis": basis.map(Basis::name),
        "instances": instances,
        "bytes": tuned.bytes,
        "tried": tuned.tried,
    })
}
