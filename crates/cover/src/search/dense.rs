//! A graph as a matrix of bits, and the rules that both searches apply at their nodes.
//!
//! The searches build an independent set, whose complement is the cover. A vertex is *spared* if it goes into that set,
//! and *taken* if it goes into the cover.

use super::bits::Bits;
use super::rules::Rules;

/// A thread's stack, which is enough for one level of search for each vertex of the largest graph. Pages that a search
/// never reaches take no memory.
pub const STACK_BYTES: usize = 512 << 20;
/// A vertex with more neighbours is seldom dominated, and not worth the test.
const DOMINATED_DEGREE: usize = 8;

/// The low bits of a [`degree_key`], which hold the vertex.
const VERTEX_MASK: usize = 0xffff;

/// One number that sorts by degree, and then by vertex.
#[inline(always)]
pub fn degree_key(degree: usize, vertex: usize) -> usize {
    degree << VERTEX_MASK.count_ones() | vertex
}

#[inline(always)]
pub fn vertex_of_key(key: usize) -> usize {
    key & VERTEX_MASK
}

/// The folding of a vertex `middle` of degree two. It and its neighbour `other` are gone, and its neighbour `kept`
/// stands for both neighbours.
struct Fold<const W: usize> {
    middle: usize,
    kept: usize,
    other: usize,
    /// The neighbours that `kept` gained.
    gained: Bits<W>,
}

/// A graph, and the folds that have changed it on the way to a node.
pub struct Dense<const W: usize> {
    /// Each vertex's neighbours.
    pub rows: Vec<Bits<W>>,
    folds: Vec<Fold<W>>,
}

/// A node of a search.
#[derive(Clone, Copy)]
pub struct Node<const W: usize> {
    pub remaining: Bits<W>,
    /// The remaining vertices that have lost a neighbour since the rules last looked at them.
    pub touched: Bits<W>,
}

impl<const W: usize> Node<W> {
    #[inline(always)]
    pub fn new(remaining: Bits<W>) -> Self {
        Self { remaining, touched: remaining }
    }
}

/// What the rules did at a node.
pub struct Reduction<const W: usize> {
    /// Vertices that stay out of the cover.
    spared: Bits<W>,
    earlier_folds: usize,
    /// How much larger the independent set has become.
    pub gain: usize,
}

impl<const W: usize> Dense<W> {
    pub fn new(rows: Vec<Bits<W>>) -> Self {
        Self { rows, folds: Vec::new() }
    }

    /// The node without some vertices.
    #[inline(always)]
    pub fn without(&self, node: Node<W>, gone: Bits<W>) -> Node<W> {
        let remaining = node.remaining - gone;
        let mut touched = node.touched;
        for vertex in gone.iter() {
            touched = touched | self.rows[vertex];
        }
        Node { remaining, touched: touched & remaining }
    }

    /// The node after a vertex stays out of the cover, and so its neighbours go in.
    #[inline(always)]
    pub fn sparing(&self, node: Node<W>, vertex: usize) -> Node<W> {
        self.without(Node { remaining: node.remaining.without(vertex), ..node }, self.rows[vertex] & node.remaining)
    }

    /// Applies the rules until none applies. [`Self::restore`] must follow.
    #[inline(always)]
    pub fn reduce(&mut self, node: &mut Node<W>, rules: Rules) -> Reduction<W> {
        let mut spared = Bits::EMPTY;
        let earlier_folds = self.folds.len();
        while !node.touched.is_empty() {
            for vertex in std::mem::replace(&mut node.touched, Bits::EMPTY).iter() {
                let around = self.rows[vertex] & node.remaining;
                let degree = around.len();
                if degree > DOMINATED_DEGREE || !node.remaining.has(vertex) {
                    continue;
                }
                let mut ends = around.iter();
                let first = ends.next().unwrap_or(0);
                let second = ends.next().unwrap_or(0);
                let is_triangle = degree == 2 && self.rows[first].has(second);
                if degree <= 1 && rules.has([Rules::ISOLATED, Rules::PENDANT][degree])
                    || is_triangle && rules.has(Rules::TRIANGLE)
                {
                    *node = self.sparing(*node, vertex);
                    spared = spared.with(vertex);
                } else if degree == 2 && !is_triangle && rules.has(Rules::FOLDING) {
                    self.fold(node, vertex, first, second);
                } else if degree > 2 && rules.has(Rules::DOMINATION) {
                    *node = self.without(*node, self.adjacent_to_all(around));
                }
            }
        }
        Reduction { spared, earlier_folds, gain: spared.len() + self.folds.len() - earlier_folds }
    }

    /// The vertices of a set that are adjacent to all of its others.
    #[inline(always)]
    fn adjacent_to_all(&self, set: Bits<W>) -> Bits<W> {
        let mut common = set;
        for vertex in set.iter() {
            common = common & self.rows[vertex].with(vertex);
            if common.is_empty() {
                break;
            }
        }
        common
    }

    #[inline(always)]
    fn fold(&mut self, node: &mut Node<W>, middle: usize, kept: usize, other: usize) {
        let remaining = node.remaining.without(middle).without(other);
        let gained = (self.rows[other] - self.rows[kept]) & remaining;
        self.flip_edges(kept, gained);
        *node = Node { remaining, touched: (node.touched | self.rows[other]).with(kept) & remaining };
        self.folds.push(Fold { middle, kept, other, gained });
    }

    #[inline(always)]
    fn flip_edges(&mut self, vertex: usize, others: Bits<W>) {
        for other in others.iter() {
            self.rows[vertex].flip(other);
            self.rows[other].flip(vertex);
        }
    }

    /// Undoes a reduction, and extends an independent set of the reduced graph to one of the graph before it.
    #[inline(always)]
    pub fn restore(&mut self, reduction: Reduction<W>, found: Option<Bits<W>>) -> Option<Bits<W>> {
        let mut found = found.map(|set| set | reduction.spared);
        while self.folds.len() > reduction.earlier_folds
            && let Some(Fold { middle, kept, other, gained }) = self.folds.pop()
        {
            self.flip_edges(kept, gained);
            found = found.map(|set| set.with(if set.has(kept) { other } else { middle }));
        }
        found
    }

    /// The first vertex of the largest degree.
    #[inline(always)]
    pub fn busiest(&self, remaining: Bits<W>) -> usize {
        // With a vertex's bits inverted, the first of equal degrees has the largest key.
        let mut best = 0;
        for vertex in remaining.iter() {
            best = best.max(degree_key((self.rows[vertex] & remaining).len(), vertex ^ VERTEX_MASK));
        }
        vertex_of_key(best) ^ VERTEX_MASK
    }

    /// A vertex's mirrors (Fomin, Grandoni and Kratsch): each vertex two steps away such that this vertex's neighbours,
    /// less the mirror's neighbours, form a clique. If no minimum cover spares the vertex, none spares a mirror.
    #[inline(always)]
    pub fn mirrors(&self, remaining: Bits<W>, vertex: usize) -> Bits<W> {
        let around = self.rows[vertex] & remaining;
        let mut mirrors = (remaining - around).without(vertex);
        // Of any two neighbours that are not adjacent to each other, a mirror is adjacent to at least one.
        for one in around.iter() {
            for other in (around - self.rows[one] - Bits::below(one + 1)).iter() {
                mirrors = mirrors & (self.rows[one] | self.rows[other]);
                if mirrors.is_empty() {
                    return mirrors;
                }
            }
        }
        mirrors
    }

    /// The remaining vertices that can be reached from this one.
    #[inline(always)]
    pub fn component(&self, remaining: Bits<W>, vertex: usize) -> Bits<W> {
        let mut reached = Bits::<W>::only(vertex);
        let mut fresh = reached;
        while !fresh.is_empty() && reached != remaining {
            let mut next = Bits::EMPTY;
            for vertex in fresh.iter() {
                next = next | self.rows[vertex];
            }
            fresh = (next & remaining) - reached;
            reached = reached | fresh;
        }
        reached
    }
}
