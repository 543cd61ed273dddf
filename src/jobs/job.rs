//! The making of one table, as the rest of the library sees it.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use pdbforge_core::Progress;
use pdbforge_core::format::{Encoding, Header, TableKind};
use pdbforge_store::writing::Packing;

use super::kernel::Kernel;
use super::scratch::Scratch;
use crate::cluster::Cluster;
use crate::error::{Result, fail};

/// A database before it is built: its manifest, but for the ids of its tables.
pub struct DatabaseRecipe {
    /// The kind's own lines.
    pub body: String,
    /// One for each group, in the spec's order. Several may have one recipe.
    pub jobs: Vec<Box<dyn Job>>,
}

impl DatabaseRecipe {
    /// The first job with each recipe.
    pub fn distinct_jobs(&self) -> Vec<&dyn Job> {
        let mut recipes = Vec::new();
        let mut distinct = Vec::new();
        for job in &self.jobs {
            let recipe = job.recipe();
            if !recipes.contains(&recipe) {
                recipes.push(recipe);
                distinct.push(&**job);
            }
        }
        distinct
    }
}

/// The making of one table.
pub trait Job: Send + Sync {
    /// What to call the table, such as "tiles 1-7".
    fn label(&self) -> String;

    /// What identifies the table before it is made.
    fn recipe(&self) -> Recipe;

    /// What the job takes in memory. The answer is quick, however large the table, and so it may be an estimate.
    fn needs(&self) -> Needs;

    /// Makes the job's needs exact, unless that work takes more than `memory`. It refuses a table that turns out to be
    /// impossible, and keeps nothing but the figures.
    fn measure(&self, _memory: u64) -> Result<()> {
        Ok(())
    }

    /// Why the job may yet be refused, if its needs are an estimate that cannot tell.
    fn doubt(&self) -> Option<String> {
        None
    }

    /// A change to the spec that may give the same values in less room, and the job that it makes.
    fn alternative(&self) -> Option<Alternative> {
        None
    }

    /// About how much memory the open table takes beside its own bytes.
    fn index_bytes(&self) -> u64 {
        0
    }

    /// What each of so many ranks needs if the job spills to scratch files, unless it cannot.
    fn spilled_needs(&self, _ranks: usize) -> Option<Needs> {
        None
    }

    /// Whether several ranks can build it together, if it spills. Otherwise the leader builds it alone.
    fn can_be_shared(&self) -> bool {
        false
    }

    /// The quickest packing that keeps the table about as small as the usual one.
    fn packing(&self) -> Packing {
        Packing::Usual
    }

    /// Computes the table and hands over its bytes, in order. In a cluster, only the leader does that.
    fn run(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()>;
}

/// Another way to make a table.
pub struct Alternative {
    /// What the spec needs for it, in words that can follow "with".
    pub change: &'static str,
    pub job: Box<dyn Job>,
}

/// Takes a table's next bytes.
pub type Output<'a> = dyn FnMut(&[u8]) -> Result<()> + Send + 'a;

/// What a job may use.
pub struct JobContext<'a> {
    pub kernel: Kernel,
    pub progress: &'a dyn Progress,
    /// Where to spill, if the job is to; and only then, the ranks that share it.
    pub spill: Option<(&'a Scratch, &'a dyn Cluster)>,
    pub stop_flag: &'a AtomicBool,
    /// The most that the builder itself may take. A job whose needs are only a guess must keep to it as it runs.
    pub memory: u64,
}

impl JobContext<'_> {
    /// Whether the build has been cancelled.
    pub fn is_stopped(&self) -> bool {
        self.stop_flag.load(Relaxed)
    }

    /// Ends a job that has been cancelled. Call it at each level of a search.
    pub fn go_on(&self) -> Result<()> {
        if self.is_stopped() {
            fail!(Cancelled, "the build was cancelled");
        }
        Ok(())
    }
}

/// All that a table's bytes depend on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recipe {
    pub kind: TableKind,
    pub description: Vec<u8>,
    /// `None` for the narrowest that holds the values.
    pub encoding: Option<Encoding>,
}

impl Recipe {
    /// Whether this is the recipe of the table with `header`.
    pub fn makes(&self, header: &Header) -> bool {
        let encoding = self.encoding.unwrap_or(header.narrowest);
        // The description of a table with costs ends with a byte that only its search can give.
        let own_length = header.description.len().saturating_sub(usize::from(self.kind == TableKind::WEIGHTED));
        self.kind == header.kind && self.description == header.description[..own_length] && encoding == header.encoding
    }

    /// Bytes that stand for it.
    pub fn key(&self) -> Vec<u8> {
        let encoding = self.encoding.map_or(0, |encoding| encoding as u8);
        [&[self.kind.0, encoding], &self.description[..]].concat()
    }

    /// The header of a complete table.
    pub fn header(self, encoding: Encoding, narrowest: Encoding, entries: u64, histogram: Vec<u64>) -> Header {
        let Self { kind, description, .. } = self;
        Header { kind, description, encoding, narrowest, entries, payload_bytes: encoding.bytes(entries), histogram }
    }

    /// Whether the values may turn out not to fit.
    pub fn may_overflow(&self) -> bool {
        matches!(self.encoding, Some(Encoding::Nibble | Encoding::Byte))
    }
}

/// What a job takes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    pub entries: u64,
    /// The builder's own memory at its peak, in bytes.
    pub memory: u64,
    /// The table's length unpacked, which its stored length does not exceed.
    pub bytes: u64,
    /// About how many bytes of scratch files it takes, if it spills.
    pub scratch: Option<u64>,
    /// Whether it takes long enough to be worth checkpoints.
    pub is_long: bool,
}
