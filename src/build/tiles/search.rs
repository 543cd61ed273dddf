//! Breadth-first search backward from the goal, a block at a time.
//!
//! A level writes one side and only reads the other, and each block has one writer, so the result
//! is the same on any number of threads. All neighbours of a state that was reached before the last
//! level are reached already, so the bits of reached states serve as the frontier too.

use pdbforge_loader::internal::prefetch;
use pdbforge_loader::internal::tiles::Blank;
use rayon::prelude::*;

use super::graph::{Edge, Nodes, Side};
use super::levels::{Levels, Recorder};
use super::orders::{Shape, Shifts};
use crate::build::Workshop;
use crate::build::buffer::Buffer;
use crate::build::kernel::{Lane, Vectors, Work};
use crate::error::Result;

/// How many edges ahead a neighbour's block is fetched.
const LOOKAHEAD: usize = 24;

/// The nodes of one side.
struct Reached {
    blocks: Buffer<Lane>,
    /// Whether a node gained a state at its side's latest level.
    grew: Vec<bool>,
    /// How many orders a node has.
    counts: Vec<u32>,
}

pub fn run(nodes: &Nodes, workshop: &Workshop<'_>) -> Result<Levels> {
    let (pattern, shape, all) = (&nodes.pattern, nodes.shape, nodes.all_sets());
    let free = if pattern.blank == Blank::Cell { pattern.grid.cells() - shape.tiles } else { 1 };
    let slots = if pattern.blank == Blank::Region { nodes.slots_of(&all).end } else { all.end * free };
    workshop.progress.stage("searching", slots as u64 * shape.orders() as u64);

    let (parts, shifts) = (nodes.parts(workshop.kernel), Shifts::new(shape, pattern.grid.width().into()));
    let side = |side| -> Result<Reached> {
        let count = nodes.nodes_of(&all, side).end;
        Ok(Reached { blocks: Buffer::zeroed(count * shape.lanes)?, grew: vec![false; count], counts: vec![0; count] })
    };
    let (mut written, mut read, mut levels) = (side(0)?, side(1)?, Levels::new(nodes)?);

    // The goal's tiles are in the order of their cells, which is order 0.
    let (goal, mut block) = (nodes.node(pattern.homes, pattern.blank_home) as usize, vec![[0; 2]; shape.lanes]);
    (block[0], written.blocks[goal * shape.lanes], written.grew[goal], written.counts[goal]) =
        ([1, 0], [1, 0], true, 1);
    let slot = nodes.slot(nodes.rank(pattern.homes), pattern.homes, pattern.blank_home);
    levels.recorders(0, std::iter::once(nodes.slots_of(&all)))?[0].record(slot, &mut block);
    levels.histogram.push(nodes.weight(nodes.reach(pattern.homes, pattern.blank_home)).into());

    for level in 1.. {
        std::mem::swap(&mut written, &mut read);
        let (mut blocks, mut grew, mut counts) =
            (&mut written.blocks[..], &mut written.grew[..], &mut written.counts[..]);
        let recorders = levels.recorders(level, parts.iter().map(|part| nodes.slots_of(&part.sets)))?;
        let sweeps = parts.iter().zip(recorders).map(|(part, recorder)| {
            let side = &part.sides[level % 2];
            Sweep {
                shape,
                shifts: &shifts,
                side,
                neighbours: &read,
                blocks: blocks.split_off_mut(..side.nodes.len() * shape.lanes).unwrap_or_default(),
                grew: grew.split_off_mut(..side.nodes.len()).unwrap_or_default(),
                counts: counts.split_off_mut(..side.nodes.len()).unwrap_or_default(),
                recorder,
            }
        });
        let sweeps = sweeps.collect::<Vec<_>>().into_par_iter().with_max_len(1);
        let entries =
            sweeps.map(|sweep| workshop.kernel.run(sweep)).inspect(|&entries| workshop.progress.advance(entries)).sum();
        levels.histogram.push(entries);
        if !written.grew.contains(&true) {
            break;
        }
    }
    levels.finish();
    Ok(levels)
}

/// One level's work on one part.
struct Sweep<'a> {
    shape: Shape,
    shifts: &'a Shifts,
    side: &'a Side,
    neighbours: &'a Reached,
    blocks: &'a mut [Lane],
    grew: &'a mut [bool],
    counts: &'a mut [u32],
    recorder: Recorder<'a>,
}

impl Work for Sweep<'_> {
    /// The count of entries that were reached.
    type Output = u64;

    #[inline(always)]
    fn run(self, vectors: impl Vectors) -> u64 {
        // A small block's loops are unrolled whole when its length is a constant.
        match self.shape.lanes {
            1 => self.pull(vectors, &mut [[0; 2]; 1]),
            6 => self.pull(vectors, &mut [[0; 2]; 6]),
            lanes => self.pull(vectors, &mut vec![[0; 2]; lanes]),
        }
    }
}

impl Sweep<'_> {
    /// The edges that may bring something new, and each node that has some, with their count.
    #[inline(always)]
    fn live_edges(&self) -> (Vec<Edge>, Vec<(usize, usize)>) {
        let (mut live, mut kept) = (vec![Edge::default(); self.side.edges.len() + LOOKAHEAD], 0);
        let (mut edges, mut active) = (&self.side.edges[..], Vec::with_capacity(self.side.nodes.len()));
        for (number, (node, &count)) in self.side.nodes.iter().zip(&*self.counts).enumerate() {
            let (own, before) = (edges.split_off(..node.edges.into()).unwrap_or_default(), kept);
            if count as usize == self.shape.orders() {
                continue;
            }
            for edge in own {
                live[kept] = *edge;
                kept += usize::from(self.neighbours.grew[edge.neighbour as usize]);
            }
            if kept > before {
                active.push((number, kept - before));
            }
        }
        (live, active)
    }

    #[inline(always)]
    fn pull(mut self, vectors: impl Vectors, gathered: &mut [Lane]) -> u64 {
        let (lanes, neighbours) = (gathered.len(), &self.neighbours.blocks[..]);
        let (live, active) = self.live_edges();
        let (mut next, mut entries) = (0, 0);
        self.grew.fill(false);
        for (turn, &(number, edges)) in active.iter().enumerate() {
            if let Some(&(ahead, _)) = active.get(turn + 3) {
                for lane in [0, lanes.min(6) - 1] {
                    self.recorder.prefetch(self.side.nodes[ahead].slot as usize * lanes + lane);
                }
            }
            gathered.fill([0; 2]);
            for (edge, ahead) in live[next..next + edges].iter().zip(&live[next + LOOKAHEAD..]) {
                prefetch(neighbours, ahead.neighbour as usize * lanes);
                prefetch(neighbours, ahead.neighbour as usize * lanes + lanes.min(6) - 1);
                self.shifts.pull(
                    vectors,
                    gathered,
                    &neighbours[edge.neighbour as usize * lanes..][..lanes],
                    edge.shift,
                );
            }
            next += edges;

            let mut fresh = 0;
            let block = self.blocks[number * lanes..][..lanes].as_flattened_mut();
            for (gathered, own) in gathered.as_flattened_mut().iter_mut().zip(block) {
                (*gathered, *own) = (*gathered & !*own, *gathered | *own);
                fresh += u64::from(gathered.count_ones());
            }
            if fresh > 0 {
                let node = self.side.nodes[number];
                self.grew[number] = true;
                self.counts[number] = self.counts[number].saturating_add(fresh as u32);
                entries += u64::from(node.weight) * self.recorder.record(node.slot as usize, gathered);
            }
        }
        entries
    }
}
