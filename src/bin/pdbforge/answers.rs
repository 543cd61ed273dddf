//! How `solve` prints an answer.

use pdbforge_solve::Instance;
use pdbforge_solve::problem::{Answer, Problem, Solution};
use serde_json::{Value, json};

use crate::problems::Source;
use crate::units;

pub fn json(answer: &Answer, seconds: f64, source: &Source) -> Value {
    let solution = answer.solution.as_ref();
    let (database, id, baseline) = match source {
        Source::Database { name, id, .. } => (Some(name), Some(id.to_string()), None),
        Source::Baseline(name) => (None, None, name.as_ref()),
    };
    json!({
        "length": solution.map(Solution::length),
        "cost": solution.map(|solution| solution.cost),
        "moves": solution.map(|solution| &solution.moves),
        "lower_bound": (!answer.is_unsolvable()).then_some(answer.lower_bound),
        "optimal": answer.is_optimal(),
        "unsolvable": answer.is_unsolvable(),
        "h": answer.h,
        "generated": answer.generated,
        "expanded": answer.expanded,
        "seconds": seconds,
        "database": database,
        "id": id,
        "baseline": baseline,
    })
}

pub fn text<P: Problem>(instance: &Instance<P::State>, answer: &Answer, seconds: f64) -> String {
    let name = name(instance);
    let work = work(answer, seconds);
    if answer.is_unsolvable() {
        return format!("{name}: unsolvable; no moves lead from it to a goal ({work})");
    }
    let bound = answer.lower_bound;
    let Some(solution) = &answer.solution else {
        if P::HAS_COSTS {
            return format!("{name}: not solved; it costs at least {bound} ({work})");
        }
        return format!("{name}: not solved; it needs at least {} ({work})", P::length_in_words(bound));
    };
    let doubt = match bound {
        bound if bound == solution.cost => String::new(),
        0 => ", not proved optimal".to_owned(),
        bound => format!(", not proved optimal; it needs at least {bound}"),
    };
    let cost = if P::HAS_COSTS { format!("cost {} in ", solution.cost) } else { String::new() };
    let heading = format!("{name}: {cost}{}{doubt} ({work})", P::length_in_words(solution.length()));
    if solution.moves.is_empty() {
        return heading;
    }
    format!("{heading}\n  {}", solution.lines.join("\n  "))
}

pub fn name<State>(instance: &Instance<State>) -> String {
    instance.label.clone().unwrap_or_else(|| format!("line {}", instance.line))
}

pub fn work(answer: &Answer, seconds: f64) -> String {
    let generated = units::count(answer.generated);
    let expanded = units::count(answer.expanded);
    format!("h {}, {generated} generated, {expanded} expanded, {seconds:.3} s", answer.h)
}
