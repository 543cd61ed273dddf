//! An upper bound on the size of an independent set, from a fractional clique cover. Give each clique a weight, so
//! that the cliques at each vertex weigh at least 1 together. No independent set is then larger than the total weight.
//!
//! Good weights come from iterative scaling. Each vertex has a share `e^((1 − its weights) / T)`,
//! and each clique in turn takes the weight that makes its shares add up to 1. Squaring every
//! share halves the temperature `T`, and as that falls the total nears the least possible.

use crate::search::bits::Bits;

const FIRST_TEMPERATURE: f64 = 0.25;
/// The most cliques that a vertex is in, on average.
const MOST_CLIQUES: usize = 32;
/// The count of temperatures, and the first temperature at which the total weight is worth computing.
const LEVELS: usize = 6;
const FIRST_USEFUL_LEVEL: usize = 2;
/// The passes over the cliques at each temperature.
const SWEEPS: usize = 12;
/// Far more than rounding can lose from a total.
const MARGIN: f64 = 1e-6;

#[derive(Default)]
pub struct Weights {
    /// The cliques' vertices, and where each clique ends.
    members: Vec<u16>,
    ends: Vec<usize>,
    /// For each clique, `e^(weight / T)`.
    scales: Vec<f64>,
    shares: Vec<f64>,
    /// For each vertex, by how much its weights exceed 1.
    excess: Vec<f64>,
}

impl Weights {
    /// A bound for the remaining vertices, which is not refined below `enough`.
    #[inline(always)]
    pub fn bound<const W: usize>(&mut self, rows: &[Bits<W>], remaining: Bits<W>, enough: usize) -> usize {
        if !self.list_cliques(rows, remaining) {
            return remaining.len();
        }
        self.scales.clear();
        self.scales.resize(self.ends.len(), 1.0);
        self.shares.clear();
        self.shares.resize(rows.len(), FIRST_TEMPERATURE.recip().exp());
        let mut best = remaining.len();
        for level in 0..LEVELS {
            for _ in 0..SWEEPS {
                self.sweep();
            }
            if level >= FIRST_USEFUL_LEVEL {
                let reached: f64 = remaining.iter().map(|vertex| self.shares[vertex]).sum();
                best = best.min((self.total(remaining, level) + MARGIN) as usize);
                if best <= enough || reached > enough as f64 + 1.0 {
                    break;
                }
            }
            square_each(&mut self.scales);
            square_each(&mut self.shares);
        }
        best
    }

    /// Finds maximal cliques that hold every edge, unless they are too many to be of use.
    #[inline(always)]
    fn list_cliques<const W: usize>(&mut self, rows: &[Bits<W>], remaining: Bits<W>) -> bool {
        self.members.clear();
        self.ends.clear();
        // The edges that no clique holds yet.
        let mut open = rows.to_vec();
        for vertex in remaining.iter() {
            while let Some(other) = (open[vertex] & remaining).first() {
                let mut clique = Bits::only(vertex).with(other);
                let mut candidates = rows[vertex] & rows[other] & remaining;
                while let Some(next) = candidates.first() {
                    clique = clique.with(next);
                    candidates = candidates & rows[next];
                }
                for member in clique.iter() {
                    open[member] = open[member] - clique;
                    self.members.push(member as u16);
                }
                self.ends.push(self.members.len());
            }
            if self.members.len() > MOST_CLIQUES * rows.len() {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn sweep(&mut self) {
        let mut start = 0;
        for (&end, scale) in self.ends.iter().zip(&mut self.scales) {
            let members = &self.members[start..end];
            start = end;
            let shares: f64 = members.iter().map(|&member| self.shares[usize::from(member)]).sum();
            let scaled = (*scale * shares).max(1.0);
            let factor = *scale / scaled;
            *scale = scaled;
            for &member in members {
                self.shares[usize::from(member)] *= factor;
            }
        }
    }

    /// The total weight, once each clique has given up the weight that none of its vertices needs. A vertex whose
    /// cliques weigh less than 1 adds the shortfall, so the total is a bound whatever the weights are.
    #[inline(always)]
    fn total<const W: usize>(&mut self, remaining: Bits<W>, level: usize) -> f64 {
        let temperature = FIRST_TEMPERATURE / f64::from(1 << level);
        let cliques = || [0].iter().chain(&self.ends).zip(&self.ends).map(|(&start, &end)| &self.members[start..end]);
        let weights: Vec<f64> = self.scales.iter().map(|scale| (temperature * scale.ln()).min(1.0)).collect();
        self.excess.clear();
        self.excess.resize(self.shares.len(), -1.0);
        for (members, weight) in cliques().zip(&weights) {
            for &member in members {
                self.excess[usize::from(member)] += weight;
            }
        }
        let mut total = 0.0;
        for (members, &weight) in cliques().zip(&weights) {
            let mut spare = weight;
            for &member in members {
                spare = spare.min(self.excess[usize::from(member)]);
            }
            let spare = spare.max(0.0);
            for &member in members {
                self.excess[usize::from(member)] -= spare;
            }
            total += weight - spare;
        }
        total - remaining.iter().map(|vertex| self.excess[vertex].min(0.0)).sum::<f64>()
    }
}

#[inline(always)]
fn square_each(values: &mut [f64]) {
    for value in values {
        *value *= *value;
    }
}
