//! An upper bound on the size of an independent set.
//!
//! The vertices are partitioned into cliques, and an independent set has at most one vertex of each. If unit propagation
//! shows that no independent set meets every clique of some subset, the bound falls by one (Li and Quan, 2010).

use crate::search::bits::Bits;

/// Contradictions seldom lower the bound by more than the count of cliques divided by this.
const REACH: usize = 7;
/// A larger clique has too many choices for all of them to fail.
const LARGEST_REFUTED: usize = 3;

/// A vertex that is chosen for its clique.
#[derive(Clone, Copy)]
struct Choice {
    clique: u16,
    vertex: u16,
}

/// Where a choice fails.
struct Contradiction<const W: usize> {
    /// The clique that is left with no vertex.
    emptied: usize,
    /// The vertices that have not been ruled out.
    left: Bits<W>,
}

pub struct Bound<const W: usize> {
    cliques: Vec<Bits<W>>,
    clique_of: Vec<u16>,
    /// For each vertex that propagation has ruled out, the clique whose choice did it.
    ruled_out_by: Vec<u16>,
    /// Cliques with one vertex left, and that vertex.
    forced: Vec<Choice>,
}

impl<const W: usize> Bound<W> {
    pub fn new(vertices: usize) -> Self {
        Self {
            cliques: Vec::with_capacity(vertices),
            clique_of: vec![0; 64 * W],
            ruled_out_by: vec![0; 64 * W],
            forced: vec![Choice { clique: 0, vertex: 0 }; vertices + 1],
        }
    }

    /// A bound for the remaining vertices. Refining stops once the bound is down to `enough`. If `hasty`, refining does
    /// not start where it is unlikely to get that far.
    #[inline(always)]
    pub fn of(&mut self, rows: &[Bits<W>], remaining: Bits<W>, enough: usize, hasty: bool) -> usize {
        self.partition(rows, remaining);
        let mut bound = self.cliques.len();
        let mut usable = remaining;
        if bound <= enough || hasty && (bound - enough) * REACH > bound {
            return bound;
        }
        for size in 1..=LARGEST_REFUTED {
            for clique in (0..self.cliques.len()).rev() {
                let members = self.cliques[clique];
                if members.len() == size
                    && !(members & usable).is_empty()
                    && let Some(used) = self.refute(rows, usable, clique)
                {
                    bound -= 1;
                    usable = usable - used;
                    if bound <= enough {
                        return bound;
                    }
                }
            }
        }
        bound
    }

    #[inline(always)]
    fn partition(&mut self, rows: &[Bits<W>], mut rest: Bits<W>) {
        self.cliques.clear();
        while !rest.is_empty() {
            let mut candidates = rest;
            let mut clique = Bits::EMPTY;
            while let Some(vertex) = candidates.first() {
                self.clique_of[vertex] = self.cliques.len() as u16;
                candidates = candidates & rows[vertex];
                clique = clique.with(vertex);
            }
            rest = rest - clique;
            self.cliques.push(clique);
        }
    }

    /// If every vertex of a clique leads to a contradiction: the vertices of all the cliques that those proofs use.
    #[inline(always)]
    fn refute(&mut self, rows: &[Bits<W>], usable: Bits<W>, clique: usize) -> Option<Bits<W>> {
        let members = self.cliques[clique];
        let mut used = Bits::EMPTY;
        for vertex in members.iter() {
            let Contradiction { emptied, left } = self.propagate(rows, usable - members, clique, vertex)?;
            let mut needed = members | self.cliques[emptied];
            // The vertices that were ruled out, and whose causes are still to be traced.
            let mut reasons = self.cliques[emptied] - left;
            while let Some(gone) = reasons.first() {
                let cause = self.cliques[usize::from(self.ruled_out_by[gone])];
                reasons = reasons.without(gone) | (cause - needed - left);
                needed = needed | cause;
            }
            used = used | needed;
        }
        Some(used)
    }

    /// Chooses a vertex, and then the last one of every clique that has only one left.
    #[inline(always)]
    fn propagate(
        &mut self,
        rows: &[Bits<W>],
        mut left: Bits<W>,
        clique: usize,
        vertex: usize,
    ) -> Option<Contradiction<W>> {
        self.forced[0] = Choice { clique: clique as u16, vertex: vertex as u16 };
        let mut done = 0;
        let mut count = 1;
        while done < count {
            let Choice { clique: cause, vertex: chosen } = self.forced[done];
            done += 1;
            for gone in (rows[usize::from(chosen)] & left).iter() {
                left = left.without(gone);
                self.ruled_out_by[gone] = cause;
                let clique = self.clique_of[gone];
                let options = self.cliques[usize::from(clique)] & left;
                let Some(first) = options.first() else { return Some(Contradiction { emptied: clique.into(), left }) };
                // The entry is always written, and counted only if the clique has one vertex left. That needs no branch.
                self.forced[count] = Choice { clique, vertex: first as u16 };
                count += usize::from(options.len() == 1);
            }
        }
        None
    }
}
