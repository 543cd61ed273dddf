//! Breadth-first search backward from the goal, a block at a time.
//!
//! A level writes one side and only reads the other, and each block has one writer, so the result
//! is the same on any number of threads and ranks. All neighbours of a state that was reached before
//! the last level are reached already, so the bits of reached states serve as the frontier too.

use std::ops::Range;

use rayon::prelude::*;

use super::graph::{Nodes, Part, Side};
use super::halo::Halo;
use super::orders::Shifts;
use super::sweep::{Reached, Record, Share, Sweep};
use crate::cluster::Cluster;
use crate::error::Result;
use crate::jobs::JobContext;
use crate::jobs::kernel::Lane;

/// One rank's share of a search.
pub struct Search<'a> {
    nodes: &'a Nodes,
    context: &'a JobContext<'a>,
    pub parts: Vec<Part>,
    pub halo: Halo<'a>,
    shifts: Shifts,
    sides: [Reached; 2],
}

impl<'a> Search<'a> {
    /// `owned` has each rank's parts, as ranges of sets.
    pub fn new(
        nodes: &'a Nodes,
        owned: &[&[Range<usize>]],
        cluster: &'a dyn Cluster,
        context: &'a JobContext<'a>,
    ) -> Result<Self> {
        let mut parts = nodes.parts(owned[cluster.rank()], context.kernel);
        let halo = Halo::new(nodes, owned, &mut parts, cluster);
        let side = |side| Reached::new(halo.room(side), nodes.shape.lanes);
        let shifts = Shifts::new(nodes.shape, nodes.pattern.grid.width().into());
        Ok(Self { sides: [side(0)?, side(1)?], nodes, context, parts, halo, shifts })
    }

    /// Finds a level's states, from those of the level before. Each part has its recorder. Returns
    /// the sum of what they return, and whether this rank found any state.
    pub fn advance<R: Record>(&mut self, level: usize, recorders: Vec<R>) -> Result<(u64, bool)> {
        let (nodes, context, shifts, side) = (self.nodes, self.context, &self.shifts, level % 2);
        let [written, read] = self.sides.get_disjoint_mut([side, 1 - side]).expect("the sides differ");
        let shares = written.shares(self.parts.iter().map(|part| part.sides[side].nodes.len()));
        let mut tasks = self.parts.iter().zip(shares).zip(recorders);
        let (mut total, mut grew) = (0, false);
        for round in 0..self.halo.rounds() {
            let count = self.halo.refresh(round, 1 - side, read);
            let sweep = |((part, mut share), mut recorder): ((&Part, Share<'_>), R)| {
                let recorded = match (level, nodes.goal_among(&part.sets)) {
                    (0, Some(goal)) => start(goal, nodes.shape.lanes, &part.sides[0], &mut share, &mut recorder),
                    _ => context.kernel.run(Sweep {
                        orders: nodes.shape.orders(),
                        shifts,
                        side: &part.sides[side],
                        neighbours: read,
                        share: &mut share,
                        recorder: &mut recorder,
                    }),
                };
                recorder.finish().map(|()| (recorded, share.has_grown()))
            };
            let batch: Vec<_> = tasks.by_ref().take(count).collect();
            for (recorded, has_grown) in batch.into_par_iter().with_max_len(1).map(sweep).collect::<Result<Vec<_>>>()? {
                (total, grew) = (total + recorded, grew | has_grown);
            }
        }
        Ok((total, grew))
    }

    /// Takes a level's states as known: `add` gives each part, by its number, its own.
    pub fn restore(&mut self, level: usize, add: impl Fn(usize, &mut Share<'_>) -> Result<()> + Sync) -> Result<()> {
        let shares = self.sides[level % 2].shares(self.parts.iter().map(|part| part.sides[level % 2].nodes.len()));
        shares
            .collect::<Vec<_>>()
            .into_par_iter()
            .enumerate()
            .try_for_each(|(number, mut share)| add(number, &mut share))
    }
}

/// The goal's tiles are in the order of their cells, which is order 0.
fn start(goal: usize, lanes: usize, side: &Side, share: &mut Share<'_>, recorder: &mut impl Record) -> u64 {
    let mut block: Vec<Lane> = vec![[0; 2]; lanes];
    block[0] = [1, 0];
    share.add(goal, &mut block);
    recorder.record(goal, side.nodes[goal], &mut block)
}
