//! The blocks that one rank reads and another owns.
//!
//! A rank numbers its own nodes from 0, and copies of the others' come after them. To keep those
//! few, a level goes in rounds, each with some of every rank's parts and just the copies that they need.

use std::ops::Range;

use super::graph::{Nodes, Part};
use super::sweep::Reached;
use crate::cluster::Cluster;
use crate::jobs::kernel::Strip;

/// A round has about so many bytes of a rank's own blocks, or less.
const ROUND_BYTES: u64 = 32 << 20;
const FEWEST_ROUNDS: u64 = 16;

/// What one rank exchanges with the others.
pub struct Halo<'a> {
    cluster: &'a dyn Cluster,
    /// Its own nodes on each side.
    own: [usize; 2],
    rounds: Vec<Round>,
    /// The bytes that this rank has sent.
    pub sent: u64,
}

struct Round {
    parts: usize,
    sides: [Exchange; 2],
}

/// What travels of one side in one round.
#[derive(Default)]
struct Exchange {
    /// How many copies this rank gets.
    copies: usize,
    /// For each rank, the nodes that it wants from this one.
    wanted: Vec<Vec<u32>>,
}

/// The rounds of a level, for ranks that each have so many bytes of blocks.
pub fn rounds(ranks: usize, bytes: u64) -> u64 {
    if ranks == 1 { 1 } else { (bytes / ROUND_BYTES).max(FEWEST_ROUNDS) }
}

impl<'a> Halo<'a> {
    /// Agrees with the other ranks on what to send, and renumbers the ends of the parts' edges.
    pub fn new(nodes: &Nodes, owned: &[&[Range<usize>]], parts: &mut [Part], cluster: &'a dyn Cluster) -> Self {
        let bounds = [node_bounds(nodes, owned, 0), node_bounds(nodes, owned, 1)];
        let bytes = nodes.nodes_before(nodes.all_sets().end) as u64 * nodes.shape.bytes() as u64;
        let count = rounds(cluster.size(), bytes / cluster.size() as u64) as usize;
        let mut rounds = Vec::with_capacity(count);
        for number in 0..count {
            let start = parts.len() * number / count;
            let end = parts.len() * (number + 1) / count;
            let mut round = Round { parts: end - start, sides: Default::default() };
            if cluster.size() > 1 {
                for (side, bounds) in bounds.iter().enumerate() {
                    round.sides[side] = Exchange::agree(&mut parts[start..end], side, bounds, cluster);
                }
            }
            rounds.push(round);
        }
        let own = bounds.map(|bounds| (bounds[cluster.rank() + 1] - bounds[cluster.rank()]) as usize);
        Self { cluster, own, rounds, sent: 0 }
    }

    /// How many of this rank's parts a round has.
    pub fn parts_in(&self, round: usize) -> usize {
        self.rounds[round].parts
    }

    pub fn rounds(&self) -> usize {
        self.rounds.len()
    }

    /// The nodes that a side needs room for.
    pub fn room(&self, side: usize) -> usize {
        self.own[side] + self.rounds.iter().map(|round| round.sides[side].copies).max().unwrap_or(0)
    }

    /// Gets the copies that a round needs of the side that is read.
    pub fn refresh(&mut self, round: usize, side: usize, read: &mut Reached) {
        if self.cluster.size() == 1 {
            return;
        }
        let wanted = &self.rounds[round].sides[side].wanted;
        let messages: Vec<_> = wanted.iter().map(|nodes| message(nodes, read)).collect();
        self.sent += messages.iter().map(|message| message.len() as u64).sum::<u64>();

        let length = read.strips * size_of::<Strip>();
        let blocks: &mut [u8] = bytemuck::cast_slice_mut(&mut read.blocks);
        let mut copy = self.own[side];
        for message in self.cluster.exchange(messages) {
            let mut rest = &message[..];
            while let Some(&grew) = rest.split_off_first() {
                let block = rest.split_off(..length * usize::from(grew)).unwrap_or_default();
                blocks[copy * length..][..block.len()].copy_from_slice(block);
                read.grew[copy] = grew == 1;
                copy += 1;
            }
        }
    }
}

/// Each node travels as a byte that says whether it has grown, and if so its block.
fn message(nodes: &[u32], read: &Reached) -> Vec<u8> {
    let length = read.strips * size_of::<Strip>();
    let blocks: &[u8] = bytemuck::cast_slice(&read.blocks);
    let grown = nodes.iter().filter(|&&node| read.grew[node as usize]).count();
    let mut message = Vec::with_capacity(nodes.len() + length * grown);
    for &node in nodes {
        let grew = read.grew[node as usize];
        message.push(grew.into());
        if grew {
            message.extend_from_slice(&blocks[node as usize * length..][..length]);
        }
    }
    message
}

/// Each rank's first node on a side, and last the count of nodes. A rank may have no parts.
fn node_bounds(nodes: &Nodes, owned: &[&[Range<usize>]], side: usize) -> Vec<u32> {
    let mut bounds = vec![0];
    let mut end = 0;
    for parts in owned {
        if let Some(sets) = parts.last() {
            end = nodes.nodes_of(sets, side).end as u32;
        }
        bounds.push(end);
    }
    bounds
}

impl Exchange {
    /// Asks the owners for the nodes of `side` that these parts' edges lead to, and gives those ends their local numbers.
    fn agree(parts: &mut [Part], side: usize, bounds: &[u32], cluster: &dyn Cluster) -> Self {
        let own = bounds[cluster.rank()]..bounds[cluster.rank() + 1];
        let mut foreign = Vec::new();
        for part in &*parts {
            let ends = part.sides[1 - side].edges.iter().map(|edge| edge.neighbour);
            foreign.extend(ends.filter(|node| !own.contains(node)));
        }
        foreign.sort_unstable();
        foreign.dedup();

        let place = |node: u32| foreign.partition_point(|&other| other < node);
        for part in parts {
            for edge in &mut part.sides[1 - side].edges {
                let node = edge.neighbour;
                edge.neighbour = if own.contains(&node) { node - own.start } else { (own.len() + place(node)) as u32 };
            }
        }

        let mut requests = Vec::new();
        for owner in bounds.windows(2) {
            let theirs = &foreign[place(owner[0])..place(owner[1])];
            requests.push(theirs.iter().flat_map(|node| node.to_le_bytes()).collect());
        }
        let mut wanted = Vec::new();
        for request in cluster.exchange(requests) {
            let (nodes, _) = request.as_chunks();
            wanted.push(nodes.iter().map(|&node| u32::from_le_bytes(node) - own.start).collect());
        }
        Self { copies: foreign.len(), wanted }
    }
}
