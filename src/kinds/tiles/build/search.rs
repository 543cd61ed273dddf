//! Breadth-first search backward from the goal, a block at a time.
//!
//! A level writes one side and only reads the other, and each block has one writer, so the result
//! is the same on any number of threads and ranks. All neighbours of a state that was reached before
//! the last level are reached already, so the bits of reached states serve as the frontier too.

use std::ops::Range;

use super::graph::{Nodes, Part, Side};
use super::halo::Halo;
use super::orders::Shifts;
use super::sweep::{Reached, Record, Share, Sweep};
use crate::cluster::Cluster;
use crate::error::Result;
use crate::jobs::JobContext;
use crate::jobs::kernel::{Kernel, Strip};
use crate::parallel::{self, Grain};

/// One rank's share of a search.
pub struct Search<'a> {
    nodes: &'a Nodes,
    context: &'a JobContext<'a>,
    pub parts: Vec<Part>,
    pub halo: Halo<'a>,
    shifts: Shifts,
    sides: [Reached; 2],
}

/// What one level found, in one part or on one rank.
#[derive(Clone, Default)]
pub struct Found {
    /// The sum of what the recorders returned.
    pub recorded: u64,
    pub has_states: bool,
}

/// One part's work at one level.
struct Task<'a, R> {
    part: &'a Part,
    share: Share<'a>,
    recorder: R,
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
        let shifts = Shifts::new(nodes.shape, nodes.pattern.grid.width().into());
        let strips = nodes.shape.strips;
        let sides = [Reached::new(halo.room(0), strips)?, Reached::new(halo.room(1), strips)?];
        Ok(Self { nodes, context, parts, halo, shifts, sides })
    }

    /// Finds a level's states, from those of the level before. Each part has its recorder.
    pub fn advance<R: Record>(&mut self, level: usize, recorders: Vec<R>) -> Result<Found> {
        let side = level % 2;
        let [written, read] = self.sides.get_disjoint_mut([side, 1 - side]).expect("the sides differ");
        let shares = written.shares(&self.parts, side);
        let mut tasks = Vec::with_capacity(self.parts.len());
        for ((part, share), recorder) in self.parts.iter().zip(shares).zip(recorders) {
            tasks.push(Task { part, share, recorder });
        }

        let mut total = Found::default();
        for round in 0..self.halo.rounds() {
            self.halo.refresh(round, 1 - side, read);
            let step = Step { level, nodes: self.nodes, kernel: self.context.kernel, shifts: &self.shifts, read };
            let mut findings = vec![Found::default(); self.halo.parts_in(round)];
            let batch = tasks.drain(..findings.len()).zip(&mut findings);
            parallel::try_for_each(batch, Grain::AtMost(1), |(task, found)| {
                *found = step.run(task)?;
                Ok(())
            })?;
            for found in findings {
                total.recorded += found.recorded;
                total.has_states |= found.has_states;
            }
        }
        Ok(total)
    }

    /// Takes a level's states as known: `add` gives each part, by its number, its own.
    pub fn restore(&mut self, level: usize, add: impl Fn(usize, &mut Share<'_>) -> Result<()> + Sync) -> Result<()> {
        let side = level % 2;
        let shares = self.sides[side].shares(&self.parts, side);
        parallel::try_for_each(shares.into_iter().enumerate(), Grain::Any, |(number, mut share)| {
            add(number, &mut share)
        })
    }
}

/// What all the tasks of a level read.
struct Step<'a> {
    level: usize,
    nodes: &'a Nodes,
    kernel: Kernel,
    shifts: &'a Shifts,
    read: &'a Reached,
}

impl Step<'_> {
    fn run<R: Record>(&self, task: Task<'_, R>) -> Result<Found> {
        let Task { part, mut share, mut recorder } = task;
        let side = &part.sides[self.level % 2];
        let recorded = if self.level == 0
            && let Some(goal) = self.nodes.goal_among(&part.sets)
        {
            start(goal, self.nodes.shape.strips, side, &mut share, &mut recorder)
        } else {
            self.kernel.run(Sweep {
                level: self.level,
                orders: self.nodes.shape.orders(),
                shifts: self.shifts,
                side,
                neighbours: self.read,
                share: &mut share,
                recorder: &mut recorder,
            })
        };
        recorder.finish()?;
        Ok(Found { recorded, has_states: share.has_grown() })
    }
}

/// The goal's tiles are in the order of their cells, which is order 0.
fn start(goal: usize, strips: usize, side: &Side, share: &mut Share<'_>, recorder: &mut impl Record) -> u64 {
    let mut block: Vec<Strip> = vec![[0; 2]; strips];
    block[0] = [1, 0];
    share.add(goal, &mut block);
    recorder.record(goal, side.nodes[goal], &mut block)
}
