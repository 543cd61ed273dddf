//! Some nodes of one depth, made and looked up together.

use pdbforge_core::permutation::coloured::{Batch, Views};
use pdbforge_core::permutation::{Heuristic, State};
use pdbforge_kernel::Avx2;

use super::moves::Moves;
use super::rules::{BACK, FRONT, Rules};
use super::turns::VECTOR;
use crate::ida::Automaton;

/// A node's two sides. The near one is the end of the solution at which the node's move was added, and the far one is
/// the other end. The front's positions are those of the state, and the back's are those of its inverse.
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
    /// The state of this end's automaton. Until the node has passed the lookups of its near side, that side has the
    /// state and the moves of its parent.
    automaton: u32,
    /// The sum of the values of this side's views. It only orders the search, as `best` does, so both may wrap.
    sum: u16,
    /// The greatest of those values times 256, plus the number of the view that gave it.
    best: u16,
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

/// Memory that is reused from one batch of lookups to the next.
#[derive(Default)]
pub struct Scratch {
    batch: Batch,
    /// For [`Heuristic::prune_children`].
    parents: Vec<(usize, u64)>,
}

#[derive(Default)]
pub struct Level<const WORDS: usize> {
    pub nodes: Vec<Node<WORDS>>,
    /// The positions of each node, one node after another.
    positions: Vec<u8>,
    /// The numbers of the nodes that may lead to a solution.
    pub alive: Vec<u32>,
    /// How many of those have been expanded.
    pub expanded: usize,
}

impl<const WORDS: usize> Level<WORDS> {
    /// Makes this level the root of a search from a state, with `left` moves to go. A view may prune the root at once.
    pub fn start(&mut self, rules: &Rules<'_, WORDS>, state: &State, left: u32, scratch: &mut Scratch) {
        let mut sides = [FRONT, BACK].map(|end| Side::new(&rules.automata[end], Automaton::START));
        sides[FRONT].allowed = sides[FRONT].allowed.without(rules.needless_first_moves);
        self.clear();
        self.nodes.push(Node { sides, parent: 0, step: 0, end: FRONT as u8, view: 0 });
        self.positions = rules.positions(state);
        self.alive.push(0);
        self.sift_near(rules, left, &mut scratch.batch);
        self.sift_far(rules, left, &mut scratch.batch);
    }

    /// Makes this level a copy of one node of another.
    pub fn copy_node(&mut self, rules: &Rules<'_, WORDS>, other: &Self, number: u32) {
        self.clear();
        self.nodes.push(other.nodes[number as usize]);
        self.positions.clear();
        self.positions.extend(&other.positions[number as usize * rules.stride()..][..rules.stride() + VECTOR]);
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

    /// Expands the next nodes above, until it has at least `wanted` children or those nodes run out. Returns the
    /// count of children.
    #[inline(always)]
    fn add_all_children(&mut self, rules: &Rules<'_, WORDS>, above: &mut Self, wanted: usize) -> usize {
        while self.nodes.len() < wanted && !above.is_exhausted() {
            let number = above.next_parent();
            let parent = &above.nodes[number];
            let side = if rules.grows_at_back { parent.narrower_side() } else { NEAR };
            self.add_children(rules, above, number, side, parent.sides[side].allowed);
        }
        self.nodes.len()
    }

    /// The same for tables of distinct pieces, which can look up a child that has not been made. It makes only the
    /// children whose estimates are at most `left`, and returns the count of those that it has looked up.
    #[inline(always)]
    fn add_unpruned_children(
        &mut self,
        rules: &Rules<'_, WORDS>,
        heuristic: &Heuristic,
        above: &mut Self,
        wanted: usize,
        left: u32,
        parents: &mut Vec<(usize, u64)>,
    ) -> usize {
        let first = above.expanded;
        let mut generated = 0;
        while generated < wanted && !above.is_exhausted() {
            let number = above.next_parent();
            // A puzzle with such tables has at most 64 moves.
            let moves = above.nodes[number].sides[NEAR].allowed.first_word();
            generated += moves.count_ones() as usize;
            parents.push((number * rules.stride(), moves));
        }
        heuristic.prune_children(&above.positions, parents, left);
        for (&number, (_, moves)) in above.alive[first..].iter().zip(parents.drain(..)) {
            if moves != 0 {
                self.add_children(rules, above, number as usize, NEAR, Moves::from_first_word(moves));
            }
        }
        generated
    }

    /// The number of the next node to expand, which counts as expanded from then on.
    #[inline(always)]
    fn next_parent(&mut self) -> usize {
        self.expanded += 1;
        self.alive[self.expanded - 1] as usize
    }

    /// Makes the children of one node above, by adding each of some moves at one of its sides.
    #[inline(always)]
    fn add_children(
        &mut self,
        rules: &Rules<'_, WORDS>,
        above: &Self,
        number: usize,
        side: usize,
        mut steps: Moves<WORDS>,
    ) {
        let stride = rules.stride();
        let width = rules.width;
        let room = (self.nodes.len() + rules.steps[FRONT].count()) * stride + VECTOR;
        if self.positions.len() < room {
            self.positions.resize(room, 0);
        }
        let parent = &above.nodes[number];
        let end = (usize::from(parent.end) ^ side) % 2;
        let before = &above.positions[number * stride + side * width..];
        let own = parent.sides[side];
        let far = Side::new(&rules.automata[1 - end], parent.sides[1 - side].automaton);
        // The view that was highest for the parent is the likeliest to prune a child.
        let view = own.best as u8;
        let near = Side { sum: 0, best: 0, ..own };
        while let Some(step) = steps.pop() {
            rules.steps[end].apply(step, before, &mut self.positions[self.nodes.len() * stride..]);
            self.nodes.push(Node { sides: [near, far], parent: number as u32, step: step as u8, end: end as u8, view });
        }
    }

    /// Prunes the nodes whose near sides show that they cannot be solved in exactly `left` moves.
    #[inline(always)]
    fn sift_near(&mut self, rules: &Rules<'_, WORDS>, left: u32, batch: &mut Batch) {
        if left == 0 {
            self.alive.retain(|&number| rules.is_solved(&self.positions[number as usize * rules.stride()..]));
        } else if let Some(views) = rules.views_that_prune(left) {
            self.sift_by_views(rules, views, NEAR, left, batch);
        }
    }

    /// Makes each living node's move in the automaton of its near side. Most nodes are pruned before they need that.
    #[inline(always)]
    fn advance_automata(&mut self, rules: &Rules<'_, WORDS>) {
        for &number in &self.alive {
            let Node { sides: [near, _], step, end, .. } = &mut self.nodes[number as usize];
            let automaton = &rules.automata[usize::from(*end) % 2];
            near.automaton = automaton.after(near.automaton, *step);
            near.allowed = Moves::allowed(automaton, near.automaton);
        }
    }

    /// Computes the positions of the living nodes' far sides, if nodes have any, and prunes by those.
    #[inline(always)]
    fn sift_far(&mut self, rules: &Rules<'_, WORDS>, left: u32, batch: &mut Batch) {
        if left == 0 || rules.ends == 1 {
            return;
        }
        let stride = rules.stride();
        for &number in &self.alive {
            let (near, far) = self.positions[number as usize * stride..][..stride].split_at_mut(rules.width);
            rules.invert(near, far);
        }
        if let Some(views) = rules.views_that_prune(left) {
            self.sift_by_views(rules, views, FAR, left, batch);
        }
    }

    /// Looks up one side of the nodes in rounds. Each round takes one more view of each node that is not yet pruned.
    #[inline(always)]
    fn sift_by_views(&mut self, rules: &Rules<'_, WORDS>, views: &Views, side: usize, left: u32, batch: &mut Batch) {
        let count = rules.facts.len();
        let stride = rules.stride();
        for _ in 0..count {
            if self.alive.is_empty() {
                return;
            }
            let offset = side * rules.width;
            let question = |&number: &u32| (number as usize * stride + offset, self.nodes[number as usize].view.into());
            views.ask_each(batch, self.alive.iter().map(question));
            let mut kept = 0;
            for (at, &value) in views.answer_with(rules.kernel, batch, &self.positions).iter().enumerate() {
                let number = self.alive[at];
                let node = &mut self.nodes[number as usize];
                let view = usize::from(node.view);
                let idle = std::hint::select_unpredictable(value == left, rules.facts[view].idle, Moves::NONE);
                let allowed = node.sides[1 - side].allowed.without(idle);
                node.sides[1 - side].allowed = allowed;
                node.sides[side].sum = node.sides[side].sum.wrapping_add(value as u16);
                node.sides[side].best = node.sides[side].best.max((value << 8 | view as u32) as u16);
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

/// Replaces a level's nodes with children of the next nodes above. It generates about `wanted` children, and keeps
/// those that may be solved in `left` more moves.
pub fn refill<const WORDS: usize>(
    level: &mut Level<WORDS>,
    above: &mut Level<WORDS>,
    rules: &Rules<'_, WORDS>,
    left: u32,
    wanted: usize,
    scratch: &mut Scratch,
) -> Counts {
    let before = above.expanded;
    level.clear();
    let generated = Avx2::run_or_portable(
        rules.kernel,
        #[inline(always)]
        || {
            let generated = match rules.distinct {
                Some(heuristic) => {
                    level.add_unpruned_children(rules, heuristic, above, wanted, left, &mut scratch.parents)
                }
                None => level.add_all_children(rules, above, wanted),
            };
            level.alive.extend(0..level.nodes.len() as u32);
            level.sift_near(rules, left, &mut scratch.batch);
            level.advance_automata(rules);
            level.sift_far(rules, left, &mut scratch.batch);
            generated
        },
    );
    Counts { generated: generated as u64, expanded: (above.expanded - before) as u64 }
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
