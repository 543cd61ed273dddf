//! The databases of the latest goals, which stay open for as long as there is room.

use std::collections::VecDeque;
use std::sync::Arc;

use pdbforge_core::Database;

/// An open database for one goal.
pub struct OpenGoal {
    pub goal: Vec<u8>,
    pub database: Arc<Database>,
    /// Its tables and their indexes.
    pub bytes: u64,
}

/// The least recently used is the first.
#[derive(Default)]
pub struct RecentGoals(VecDeque<OpenGoal>);

impl RecentGoals {
    /// A goal's database, which becomes the most recently used.
    pub fn get(&mut self, goal: &[u8]) -> Option<Arc<Database>> {
        let place = self.0.iter().position(|open| open.goal == goal)?;
        let open = self.0.remove(place)?;
        let database = open.database.clone();
        self.0.push_back(open);
        Some(database)
    }

    pub fn add(&mut self, open: OpenGoal) {
        self.0.push_back(open);
    }

    /// Lets go of the least recently used, until the rest take at most so many bytes. A database is closed once no
    /// search uses it either.
    pub fn shrink_to(&mut self, most_bytes: u64) {
        let mut bytes: u64 = self.0.iter().map(|open| open.bytes).sum();
        while bytes > most_bytes
            && let Some(oldest) = self.0.pop_front()
        {
            bytes -= oldest.bytes;
        }
    }
}
