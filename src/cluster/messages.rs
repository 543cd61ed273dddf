//! How ranks send each other messages.

use super::launcher;
use crate::machine;

/// Every rank must make the same calls in the same order, on its main thread.
pub trait Cluster: Sync {
    fn rank(&self) -> usize;

    fn size(&self) -> usize;

    /// The processes on this machine that share its memory, this one included.
    fn local_size(&self) -> usize;

    /// Sends each rank its message, and returns each rank's message for this one.
    fn exchange(&self, messages: Vec<Vec<u8>>) -> Vec<Vec<u8>>;

    /// Ends every rank at once, if there are others: they may be waiting for this one.
    fn abort(&self, _status: u8) {}
}

/// A cluster of one.
pub struct Alone;

impl Cluster for Alone {
    fn rank(&self) -> usize {
        0
    }

    fn size(&self) -> usize {
        1
    }

    /// A launcher may have started others that do not join, each with a shard or a spec of its own.
    fn local_size(&self) -> usize {
        launcher::local_processes(|name| std::env::var(name).ok())
    }

    fn exchange(&self, messages: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
        messages
    }
}

impl dyn Cluster + '_ {
    /// This process's share of its machine's free memory.
    pub fn free_memory(&self) -> u64 {
        machine::free_memory() / self.local_size() as u64
    }

    /// Every rank's numbers.
    pub fn share(&self, numbers: &[u64]) -> Vec<Vec<u64>> {
        let own: Vec<u8> = numbers.iter().flat_map(|number| number.to_le_bytes()).collect();
        let read = |bytes: &Vec<u8>| bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect();
        self.exchange(vec![own; self.size()]).iter().map(read).collect()
    }

    /// Every rank's number.
    pub fn each(&self, number: u64) -> impl Iterator<Item = u64> + use<> {
        self.share(&[number]).into_iter().flatten()
    }

    /// On the leader, every rank's message; elsewhere, empty ones.
    pub fn gather(&self, message: Vec<u8>) -> Vec<Vec<u8>> {
        let mut messages = vec![Vec::new(); self.size()];
        messages[0] = message;
        self.exchange(messages)
    }

    /// The leader's message.
    pub fn broadcast(&self, message: &[u8]) -> Vec<u8> {
        self.exchange(vec![message.to_vec(); self.size()]).swap_remove(0)
    }
}
