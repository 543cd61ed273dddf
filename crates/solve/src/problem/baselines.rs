//! Chooses among the heuristics that need no table.

use super::Error;

/// The baseline of a name, in any letter case and with `_` for `-`. With no name it is the first.
pub(crate) fn choose_baseline<P: Copy>(name: Option<&str>, baselines: &[(&str, P)]) -> Result<P, Error> {
    let name = name.unwrap_or(baselines[0].0);
    let wanted = name.to_lowercase().replace('_', "-");
    let mut names = Vec::new();
    for &(known, baseline) in baselines {
        if known == wanted {
            return Ok(baseline);
        }
        names.push(format!("`{known}`"));
    }
    let names = names.join(" and ");
    Err(Error::Refused(format!("there is no baseline {name:?} for this kind of problem; it takes {names}")))
}
