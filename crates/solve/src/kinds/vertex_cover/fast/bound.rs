//! An upper bound on an independent set. It has at most one vertex of each clique of a partition.
//! Where choosing a vertex in each of some cliques leads to a contradiction, it has one fewer
//! (Li and Quan, 2010).

use super::super::bits::Bits;

/// Contradictions seldom save more than one clique in so many.
const REACH: usize = 7;

pub struct Bound<const W: usize> {
    cliques: Vec<Bits<W>>,
    clique_of: Vec<u16>,
    /// For each vertex that propagation has ruled out, the clique whose choice did it.
    ruled_out_by: Vec<u16>,
    /// Cliques with one vertex left, and that vertex.
    forced: Vec<(u16, u16)>,
}

impl<const W: usize> Bound<W> {
    pub fn new(vertices: usize) -> Self {
        Self {
            cliques: Vec::with_capacity(vertices),
            clique_of: vec![0; 64 * W],
            ruled_out_by: vec![0; 64 * W],
            forced: vec![(0, 0); vertices + 1],
        }
    }

    /// A bound for the remaining vertices, which is not refined below `enough`. If `hasty`, it is
    /// not refined where `enough` is out of reach either.
    #[inline(always)]
    pub fn of(&mut self, rows: &[Bits<W>], remaining: Bits<W>, enough: usize, hasty: bool) -> usize {
        self.partition(rows, remaining);
        let (mut bound, mut usable) = (self.cliques.len(), remaining);
        if bound <= enough || hasty && (bound - enough) * REACH > bound {
            return bound;
        }
        for size in 1..=3 {
            for clique in (0..self.cliques.len()).rev() {
                let members = self.cliques[clique];
                if members.len() == size
                    && !(members & usable).is_empty()
                    && let Some(used) = self.refute(rows, usable, clique)
                {
                    (bound, usable) = (bound - 1, usable - used);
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
            let (mut candidates, mut clique) = (rest, Bits::EMPTY);
            while let Some(vertex) = candidates.first() {
                self.clique_of[vertex] = self.cliques.len() as u16;
                (candidates, clique) = (candidates & rows[vertex], clique.with(vertex));
            }
            rest = rest - clique;
            self.cliques.push(clique);
        }
    }

    /// If each choice in a clique fails, the vertices of all the cliques that it took to show it.
    #[inline(always)]
    fn refute(&mut self, rows: &[Bits<W>], usable: Bits<W>, clique: usize) -> Option<Bits<W>> {
        let (members, mut used) = (self.cliques[clique], Bits::EMPTY);
        for vertex in members.iter() {
            let (emptied, left) = self.propagate(rows, usable - members, clique, vertex)?;
            let (mut needed, mut reasons) = (members | self.cliques[emptied], self.cliques[emptied] - left);
            while let Some(gone) = reasons.first() {
                let cause = self.cliques[usize::from(self.ruled_out_by[gone])];
                (reasons, needed) = (reasons.without(gone) | (cause - needed - left), needed | cause);
            }
            used = used | needed;
        }
        Some(used)
    }

    /// Chooses a vertex, and then the last one of every clique that has only one left. Returns a
    /// clique that is left with none, and the vertices that have not been ruled out.
    #[inline(always)]
    fn propagate(
        &mut self,
        rows: &[Bits<W>],
        mut left: Bits<W>,
        clique: usize,
        vertex: usize,
    ) -> Option<(usize, Bits<W>)> {
        self.forced[0] = (clique as u16, vertex as u16);
        let (mut done, mut count) = (0, 1);
        while done < count {
            let (cause, chosen) = self.forced[done];
            done += 1;
            for gone in (rows[usize::from(chosen)] & left).iter() {
                left = left.without(gone);
                self.ruled_out_by[gone] = cause;
                let clique = self.clique_of[gone];
                let options = self.cliques[usize::from(clique)] & left;
                let Some(first) = options.first() else { return Some((clique.into(), left)) };
                self.forced[count] = (clique, first as u16);
                count += usize::from(options.len() == 1);
            }
        }
        None
    }
}
