//! One level's work on one part: each node pulls from its neighbours.

use pdbforge_core::memory::prefetch;

use super::graph::{Edge, Node, Side};
use super::orders::Shifts;
use crate::error::Result;
use crate::jobs::buffer::Buffer;
use crate::jobs::kernel::{Lane, Vectors, Work};

/// How many edges ahead a neighbour's block is fetched.
const LOOKAHEAD: usize = 24;

/// Takes note of one level's new states in one part.
pub trait Record: Send {
    /// Starts to load one lane of what `record` will change.
    #[inline(always)]
    fn prefetch(&self, _lane: usize) {}

    /// Notes the new orders of the part's node with this number, and may spoil them.
    fn record(&mut self, number: usize, node: Node, fresh: &mut [Lane]) -> u64;

    fn finish(self) -> Result<()>;
}

/// The nodes of one side.
pub struct Reached {
    pub lanes: usize,
    pub blocks: Buffer<Lane>,
    /// Whether a node gained a state at its side's latest level.
    pub grew: Vec<bool>,
    /// How many orders a node has.
    counts: Vec<u32>,
}

impl Reached {
    pub fn new(nodes: usize, lanes: usize) -> Result<Self> {
        Ok(Self { lanes, blocks: Buffer::zeroed(nodes * lanes)?, grew: vec![false; nodes], counts: vec![0; nodes] })
    }

    /// Starts a level, with a share for each of these consecutive counts of nodes.
    pub fn shares(&mut self, nodes: impl Iterator<Item = usize>) -> impl Iterator<Item = Share<'_>> {
        self.grew.fill(false);
        let (lanes, mut blocks, mut grew, mut counts) =
            (self.lanes, &mut self.blocks[..], &mut self.grew[..], &mut self.counts[..]);
        nodes.map(move |nodes| Share {
            blocks: blocks.split_off_mut(..nodes * lanes).unwrap_or_default(),
            grew: grew.split_off_mut(..nodes).unwrap_or_default(),
            counts: counts.split_off_mut(..nodes).unwrap_or_default(),
        })
    }
}

/// One part's nodes of one side.
pub struct Share<'a> {
    blocks: &'a mut [Lane],
    grew: &'a mut [bool],
    counts: &'a mut [u32],
}

impl Share<'_> {
    /// Gives a node some orders, leaves only the new ones in `orders`, and says whether there are any.
    #[inline(always)]
    pub fn add(&mut self, node: usize, orders: &mut [Lane]) -> bool {
        let (block, mut fresh) = (self.blocks[node * orders.len()..][..orders.len()].as_flattened_mut(), 0);
        for (gathered, own) in orders.as_flattened_mut().iter_mut().zip(block) {
            (*gathered, *own) = (*gathered & !*own, *gathered | *own);
            fresh += u64::from(gathered.count_ones());
        }
        self.grew[node] = fresh > 0;
        self.counts[node] = self.counts[node].saturating_add(fresh as u32);
        fresh > 0
    }

    pub fn has_grown(&self) -> bool {
        self.grew.contains(&true)
    }
}

pub struct Sweep<'a, 'b, R> {
    pub orders: usize,
    pub shifts: &'a Shifts,
    pub side: &'a Side,
    pub neighbours: &'a Reached,
    pub share: &'a mut Share<'b>,
    pub recorder: &'a mut R,
}

impl<R: Record> Work for Sweep<'_, '_, R> {
    /// The sum of what the recorder returns.
    type Output = u64;

    #[inline(always)]
    fn run(self, vectors: impl Vectors) -> u64 {
        // A small block's loops are unrolled whole when its length is a constant.
        match self.neighbours.lanes {
            1 => self.pull(vectors, &mut [[0; 2]; 1]),
            6 => self.pull(vectors, &mut [[0; 2]; 6]),
            lanes => self.pull(vectors, &mut vec![[0; 2]; lanes]),
        }
    }
}

impl<R: Record> Sweep<'_, '_, R> {
    /// The edges that may bring something new, and each node that has some, with their count.
    #[inline(always)]
    fn live_edges(&self) -> (Vec<Edge>, Vec<(usize, usize)>) {
        let (mut live, mut kept) = (vec![Edge::default(); self.side.edges.len() + LOOKAHEAD], 0);
        let (mut edges, mut active) = (&self.side.edges[..], Vec::with_capacity(self.side.nodes.len()));
        for (number, (node, &count)) in self.side.nodes.iter().zip(&*self.share.counts).enumerate() {
            let (own, before) = (edges.split_off(..node.edges.into()).unwrap_or_default(), kept);
            if count as usize == self.orders {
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
    fn pull(self, vectors: impl Vectors, gathered: &mut [Lane]) -> u64 {
        let (lanes, neighbours) = (gathered.len(), &self.neighbours.blocks[..]);
        let (live, active) = self.live_edges();
        let (mut next, mut recorded) = (0, 0);
        for (turn, &(number, edges)) in active.iter().enumerate() {
            if let Some(&(ahead, _)) = active.get(turn + 3) {
                for lane in [0, lanes.min(6) - 1] {
                    self.recorder.prefetch(self.side.nodes[ahead].slot as usize * lanes + lane);
                }
            }
            gathered.fill([0; 2]);
            for (at, edge) in (next..).zip(&live[next..next + edges]) {
                if lanes <= 6 {
                    let ahead = live[at + LOOKAHEAD].neighbour as usize * lanes;
                    [0, lanes - 1].into_iter().for_each(|lane| prefetch(neighbours, ahead + lane));
                } else {
                    // A large block is read out of order, which the processor cannot foresee.
                    let ahead = live[at + 2].neighbour as usize * lanes;
                    (0..lanes.min(512)).step_by(4).for_each(|lane| prefetch(neighbours, ahead + lane));
                }
                self.shifts.pull(
                    vectors,
                    gathered,
                    &neighbours[edge.neighbour as usize * lanes..][..lanes],
                    edge.shift,
                );
            }
            next += edges;
            if self.share.add(number, gathered) {
                recorded += self.recorder.record(number, self.side.nodes[number], gathered);
            }
        }
        recorded
    }
}
