//! How one heuristic compares with another.

/// What a better database has less of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Aim {
    /// The time of a search on this machine, once the tables are open.
    #[default]
    Time,
    /// The nodes that it expands.
    Nodes,
}

impl Aim {
    /// `time` or `nodes`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Time => "time",
            Self::Nodes => "nodes",
        }
    }

    /// The one with this [name](Self::name), in any case.
    pub fn named(name: &str) -> Option<Self> {
        [Self::Time, Self::Nodes].into_iter().find(|aim| aim.name().eq_ignore_ascii_case(name))
    }
}

/// How a [`Gain`] was measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// So many random instances were solved. The ratio is that of the totals.
    Solved(usize),
    /// So many were searched, each to one bound by both. The ratio is the geometric mean.
    Bounded(usize),
    /// The nodes were predicted by the formula of Korf, Reid and Edelkamp.
    Predicted,
}

impl Basis {
    /// `solved`, `bounded` or `predicted`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Solved(_) => "solved",
            Self::Bounded(_) => "bounded",
            Self::Predicted => "predicted",
        }
    }
}

/// What one database takes, as a share of what another does.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gain {
    /// Below 1 if it is better.
    pub ratio: f64,
    /// Its standard error.
    pub error: f64,
    /// How it was measured.
    pub basis: Basis,
}

impl Gain {
    /// From pairs of costs: the first database's, and the other's.
    pub(super) fn of_totals(pairs: &[[f64; 2]]) -> Self {
        let [own, other] = [0, 1].map(|side| pairs.iter().map(|pair| pair[side]).sum::<f64>() / pairs.len() as f64);
        let ratio = own / other;
        let (_, error) = mean_and_error(&Vec::from_iter(pairs.iter().map(|pair| (pair[0] - ratio * pair[1]) / other)));
        Self { ratio, error, basis: Basis::Solved(pairs.len()) }
    }

    pub(super) fn of_logarithms(pairs: &[[f64; 2]]) -> Self {
        let (mean, error) = mean_and_error(&Vec::from_iter(pairs.iter().map(|pair| (pair[0] / pair[1]).ln())));
        Self { ratio: mean.exp(), error: mean.exp() * error, basis: Basis::Bounded(pairs.len()) }
    }

    /// Whether the ratio is below 1 by more than so many standard errors.
    pub(super) fn is_better_by(&self, errors: f64) -> bool {
        self.ratio + errors * self.error < 1.0
    }
}

fn mean_and_error(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
    (mean, (squares / (count * (count - 1.0))).sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn totals_weigh_hard_instances_more_than_logarithms_do() {
        let pairs = [[1.0, 4.0], [100.0, 100.0]];
        assert_eq!(Gain::of_totals(&pairs).ratio, 101.0 / 104.0);
        let Gain { ratio, error, .. } = Gain::of_logarithms(&pairs);
        assert!((ratio - 0.5).abs() < 1e-9 && (error - 0.5 * 2_f64.ln()).abs() < 1e-9);
        assert_eq!(Gain::of_totals(&[[1.0, 2.0], [3.0, 6.0]]).error, 0.0);
    }
}
