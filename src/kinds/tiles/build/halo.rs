//! The blocks that one rank reads and another owns.
//!
//! A rank numbers its own nodes from 0, and copies of the others' come after them. To keep those
//! few, a level goes in rounds, each with some of every rank's parts and just the copies that they need.

use std::ops::Range;

use super::graph::{Nodes, Part};
use super::sweep::Reached;
use crate::cluster::Cluster;

/// A round has about so many bytes of a rank's own blocks, or less.
const ROUND_BYTES: u64 = 32 << 20;
const FEWEST_ROUNDS: u64 = 16;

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
    /// For each side: the count of copies, and for each rank, the nodes that it wants from this one.
    copies: [usize; 2],
    wanted: [Vec<Vec<u32>>; 2],
}

/// The rounds of a level, for ranks that each have so many bytes of blocks.
pub fn rounds(ranks: usize, bytes: u64) -> u64 {
    if ranks == 1 { 1 } else { (bytes / ROUND_BYTES).max(FEWEST_ROUNDS) }
}

impl<'a> Halo<'a> {
    /// Agrees with the other ranks on what to send, and renumbers the ends of the parts' edges.
    pub fn new(nodes: &Nodes, owned: &[&[Range<usize>]], parts: &mut [Part], cluster: &'a dyn Cluster) -> Self {
        let ends = (1..=owned.len())
            .map(|ranks| owned[..ranks].iter().rev().find_map(|parts| parts.last()).map_or(0, |sets| sets.end));
        let sets: Vec<usize> = [0].into_iter().chain(ends).collect();
        let bounds =
            [0, 1].map(|side| Vec::from_iter(sets.iter().map(|&end| nodes.nodes_of(&(0..end), side).end as u32)));
        let own = bounds.each_ref().map(|bounds| bounds[cluster.rank()]..bounds[cluster.rank() + 1]);
        let bytes =
            bounds.iter().map(|bounds| u64::from(bounds[cluster.size()])).sum::<u64>() * nodes.shape.bytes() as u64;
        let count = rounds(cluster.size(), bytes / cluster.size() as u64) as usize;

        let round = |number: usize| {
            let (start, end) = (parts.len() * number / count, parts.len() * (number + 1) / count);
            let mut round = Round { parts: end - start, copies: [0; 2], wanted: Default::default() };
            for side in (0..2).filter(|_| cluster.size() > 1) {
                let (own, parts) = (&own[side], &mut parts[start..end]);
                let ends = parts.iter().flat_map(|part| &part.sides[1 - side].edges).map(|edge| edge.neighbour);
                let mut foreign: Vec<u32> = ends.filter(|node| !own.contains(node)).collect();
                foreign.sort_unstable();
                foreign.dedup();
                let place = |node: u32| foreign.partition_point(|&other| other < node);
                for edge in parts.iter_mut().flat_map(|part| &mut part.sides[1 - side].edges) {
                    let node = edge.neighbour;
                    edge.neighbour =
                        if own.contains(&node) { node - own.start } else { (own.len() + place(node)) as u32 };
                }
                let request = |owner: &[u32]| {
                    foreign[place(owner[0])..place(owner[1])].iter().flat_map(|node| node.to_le_bytes()).collect()
                };
                let nodes = |request: &Vec<u8>| {
                    request.as_chunks().0.iter().map(|&node| u32::from_le_bytes(node) - own.start).collect()
                };
                round.wanted[side] =
                    cluster.exchange(bounds[side].windows(2).map(request).collect()).iter().map(nodes).collect();
                round.copies[side] = foreign.len();
            }
            round
        };
        let rounds = (0..count).map(round).collect();
        Self { cluster, own: own.map(|own| own.len()), rounds, sent: 0 }
    }

    pub fn rounds(&self) -> usize {
        self.rounds.len()
    }

    /// The nodes that a side needs room for.
    pub fn room(&self, side: usize) -> usize {
        self.own[side] + self.rounds.iter().map(|round| round.copies[side]).max().unwrap_or(0)
    }

    /// Gets the copies that a round needs of the side that is read, and returns its count of parts.
    /// Each node comes as a byte that says whether it has grown, and if so its block.
    pub fn refresh(&mut self, round: usize, side: usize, read: &mut Reached) -> usize {
        let Round { parts, wanted, .. } = &self.rounds[round];
        if self.cluster.size() == 1 {
            return *parts;
        }
        let length = read.lanes * 16;
        let blocks: &mut [u8] = bytemuck::cast_slice_mut(&mut read.blocks);
        let message = |nodes: &Vec<u32>| {
            let mut message = Vec::with_capacity(
                nodes.len() + length * nodes.iter().filter(|&&node| read.grew[node as usize]).count(),
            );
            for node in nodes.iter().map(|&node| node as usize) {
                message.push(read.grew[node].into());
                message.extend_from_slice(&blocks[node * length..][..length * usize::from(read.grew[node])]);
            }
            message
        };
        let messages: Vec<_> = wanted[side].iter().map(message).collect();
        self.sent += messages.iter().map(|message| message.len() as u64).sum::<u64>();
        let mut copy = self.own[side];
        for message in self.cluster.exchange(messages) {
            let mut rest = &message[..];
            while let Some(&grew) = rest.split_off_first() {
                let block = rest.split_off(..length * usize::from(grew)).unwrap_or_default();
                blocks[copy * length..][..block.len()].copy_from_slice(block);
                (read.grew[copy], copy) = (grew == 1, copy + 1);
            }
        }
        *parts
    }
}
