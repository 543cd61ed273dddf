//! Some nodes of one depth, made and looked up together.

use pdbforge_core::permutation::State;
use pdbforge_core::permutation::coloured::{Batch, Views};
use pdbforge_kernel::Avx2;

use super::moves::Moves;
use super::rules::{BACK, FRONT, Rules};
use crate::ida::Automaton;

/// A node's two sides: the end where its move was added, and the other. Each has its positions.
const NEAR: usize = 0;
const FAR: usize = 1;

#[derive(Clone, Copy)]
pub struct Node<const WORDS: usize> {
    sides: [Side<WORDS>; 2],
    /// Its number in the level above.
    parent: u32,
    /// The move that made it, and at which end.
    step: u8,
    end: u8,
    /// The view to ask next.
    view: u8,
}

#[derive(Clone, Copy)]
struct Side<const WORDS: usize> {
    /// The moves that may be added here.
    allowed: Moves<WORDS>,
    /// The state of this end's automaton.
    automaton: u32,
    /// Of the views of its positions: the sum of their values, and the greatest value times 256 plus its view.
    sum: u32,
    best: u32,
}

impl<const WORDS: usize> Side<WORDS> {
    #[inline(always)]
    fn new(automaton: &Automaton, state: u32) -> Self {
        Self { allowed: Moves::allowed(automaton, state), automaton: state, sum: 0, best: 0 }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub generated: u64,
    pub expanded: u64,
}

#[derive(Default)]
pub struct Level<const WORDS: usize> {
    pub nodes: Vec<Node<WORDS>>,
    /// Those of each node, one after another.
    positions: Vec<u8>,
    /// The numbers of the nodes that may lead to a solution.
    pub alive: Vec<u32>,
    /// How many of those have been expanded.
    pub expanded: usize,
}

impl<const WORDS: usize> Level<WORDS> {
    /// Has just the node of this state, at the front, unless it needs more moves than are `left`.
    pub fn start(&mut self, rules: &Rules<'_, WORDS>, state: &State, left: u32, batch: &mut Batch) {
        let sides = [FRONT, BACK].map(|end| Side::new(&rules.automata[end], Automaton::START));
        self.clear();
        self.nodes.push(Node { sides, parent: 0, step: 0, end: FRONT as u8, view: 0 });
        self.positions = rules.positions(state);
        self.alive.push(0);
        self.sift(rules, left, batch);
    }

    /// Has just one node of another level.
    pub fn copy_node(&mut self, rules: &Rules<'_, WORDS>, other: &Self, number: u32) {
        self.clear();
        self.nodes.push(other.nodes[number as usize]);
        self.positions.clear();
        self.positions.extend(&other.positions[number as usize * rules.stride()..][..rules.stride()]);
        self.alive.push(0);
    }

    fn clear(&mut self) {
        self.nodes.clear();
        self.alive.clear();
        self.expanded = 0;
    }

    pub fn is_exhausted(&self) -> bool {
        self.expanded == self.alive.len()
    }

    /// Makes the children of the next nodes above, until it has at least so many or those run out.
    #[inline(always)]
    fn add_children(&mut self, rules: &Rules<'_, WORDS>, above: &mut Self, wanted: usize) {
        let (stride, width) = (rules.stride(), rules.width);
        let room = (wanted + rules.steps[FRONT].len()) * stride;
        if self.positions.len() < room {
            self.positions.resize(room, 0);
        }
        while self.nodes.len() < wanted && !above.is_exhausted() {
            let number = above.alive[above.expanded];
            above.expanded += 1;
            let parent = &above.nodes[number as usize];
            let side = if rules.grows_at_back { parent.narrower_side() } else { NEAR };
            let end = (usize::from(parent.end) ^ side) % 2;
            let before = &above.positions[number as usize * stride + side * width..][..width];
            let own = parent.sides[side];
            let far = Side::new(&rules.automata[1 - end], parent.sides[1 - side].automaton);
            // The view that was highest for the parent is the likeliest to refuse a child.
            let view = own.best as u8;
            let automaton = &rules.automata[end];
            let mut steps = own.allowed;
            while let Some(step) = steps.pop() {
                rules.steps[end][step].apply(before, &mut self.positions[self.nodes.len() * stride..][..width]);
                let near = Side::new(automaton, automaton.after(own.automaton, step as u8));
                self.nodes.push(Node { sides: [near, far], parent: number, step: step as u8, end: end as u8, view });
            }
        }
        self.alive.extend(0..self.nodes.len() as u32);
    }

    /// Keeps the nodes that may be solved in exactly so many moves. Each has the positions of its near side.
    #[inline(always)]
    fn sift(&mut self, rules: &Rules<'_, WORDS>, left: u32, batch: &mut Batch) {
        let stride = rules.stride();
        if left == 0 {
            self.alive.retain(|&number| rules.is_solved(&self.positions[number as usize * stride..]));
            return;
        }
        let views = rules.views.filter(|_| rules.facts.iter().any(|facts| facts.highest >= left));
        for side in [NEAR, FAR].into_iter().take(rules.ends) {
            if side == FAR {
                for &number in &self.alive {
                    let (near, far) = self.positions[number as usize * stride..][..stride].split_at_mut(rules.width);
                    rules.invert(near, far);
                }
            }
            if let Some(views) = views {
                self.sift_by_views(rules, views, side, left, batch);
            }
        }
    }

    /// Asks each view in turn about one side of the nodes that the others have spared.
    #[inline(always)]
    fn sift_by_views(&mut self, rules: &Rules<'_, WORDS>, views: &Views, side: usize, left: u32, batch: &mut Batch) {
        let count = rules.facts.len();
        let stride = rules.stride();
        for _ in 0..count {
            if self.alive.is_empty() {
                return;
            }
            for &number in &self.alive {
                views.ask(
                    batch,
                    number as usize * stride + side * rules.width,
                    self.nodes[number as usize].view.into(),
                );
            }
            let mut kept = 0;
            for (at, &value) in views.answer(batch, &self.positions).iter().enumerate() {
                let number = self.alive[at];
                let node = &mut self.nodes[number as usize];
                let view = usize::from(node.view);
                let idle = std::hint::select_unpredictable(value == left, rules.facts[view].idle, Moves::NONE);
                let allowed = node.sides[1 - side].allowed.without(idle);
                node.sides[1 - side].allowed = allowed;
                node.sides[side].sum += value;
                node.sides[side].best = node.sides[side].best.max(value << 8 | view as u32);
                node.view = std::hint::select_unpredictable(view + 1 == count, 0, node.view + 1);
                self.alive[kept] = number;
                kept += usize::from((value <= left) & (allowed != Moves::NONE));
            }
            self.alive.truncate(kept);
        }
    }
}

impl<const WORDS: usize> Node<WORDS> {
    /// The count of moves that may follow its own.
    pub fn moves_after(&self) -> u32 {
        self.sides[NEAR].allowed.count()
    }

    /// The side with fewer moves or, of two with as many, the one whose values are higher.
    #[inline(always)]
    fn narrower_side(&self) -> usize {
        let [near, far] = &self.sides;
        usize::from((far.allowed.count(), near.sum) < (near.allowed.count(), far.sum))
    }
}

/// Replaces a level's nodes with about so many children of the next ones above, which have so many moves `left`.
pub fn refill<const WORDS: usize>(
    level: &mut Level<WORDS>,
    above: &mut Level<WORDS>,
    rules: &Rules<'_, WORDS>,
    left: u32,
    wanted: usize,
    batch: &mut Batch,
) -> Counts {
    let before = above.expanded;
    level.clear();
    Avx2::run_or_portable(
        rules.kernel,
        #[inline(always)]
        || {
            level.add_children(rules, above, wanted);
            level.sift(rules, left, batch);
        },
    );
    Counts { generated: level.nodes.len() as u64, expanded: (above.expanded - before) as u64 }
}

impl std::ops::AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.generated += other.generated;
        self.expanded += other.expanded;
    }
}

/// The end and the move of each level's node, from a node of the last level up to the second level.
pub fn path_up<const WORDS: usize>(levels: &[Level<WORDS>], mut number: u32) -> Vec<[u8; 2]> {
    let mut path = Vec::new();
    for level in levels[1..].iter().rev() {
        let node = &level.nodes[number as usize];
        path.push([node.end, node.step]);
        number = node.parent;
    }
    path
}
