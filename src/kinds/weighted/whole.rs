//! The states of a table that sees all of a problem with costs, and pays for every move.

use pdbforge_core::weighted::{Heuristic, Layout, Puzzle};

use crate::whole_table::MaybeWhole;

pub fn table(heuristic: &Heuristic, number: usize) -> MaybeWhole<'_> {
    let layout = heuristic.layout();
    let system = layout.system();
    let (partition, _) = layout.groups()[number];
    let [group] = &partition.groups[..] else { return None };
    if group.variables.len() != system.width() {
        return None;
    }
    // For each domain, the value that each abstract value stands for.
    let mut originals = vec![[None; 256]; system.domains.len()];
    for (domain, originals) in originals.iter_mut().enumerate() {
        let abstract_values = group.abstract_values(domain);
        for value in values_in_use(layout, domain) {
            let original = originals[usize::from(abstract_values[usize::from(value)])].get_or_insert(value);
            if *original != value {
                return None;
            }
        }
    }

    let sizes = group.abstract_system(system, &[]).sizes();
    Some(Box::new(move |entry: u64| {
        let mut state = vec![0; system.width()];
        heuristic.costs(number).diagram().state_of(entry, &sizes, &mut state);
        for (value, variable) in state.iter_mut().zip(&system.variables) {
            *value = originals[variable.domain][usize::from(*value)].unwrap_or(*value);
        }
        state
    }))
}

/// The values of a domain that a state can have. Of a permutation puzzle's alike pieces, states name only the first.
fn values_in_use(layout: &Layout, number: usize) -> Vec<u8> {
    let system = layout.system();
    let domain = &system.domains[number];
    if !matches!(layout.puzzle(), Puzzle::Permutation(..)) {
        return (0..domain.values.len()).map(|value| value as u8).collect();
    }
    let mut values = Vec::new();
    for (variable, value) in system.variables.iter().zip(system.first_goal()) {
        if variable.domain == number {
            values.extend((0..domain.orientations).map(|twists| domain.twist(value, twists)));
        }
    }
    values
}
