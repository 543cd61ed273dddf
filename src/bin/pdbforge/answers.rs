//! How `solve` prints an answer.

use pdbforge_solve::Instance;
use pdbforge_solve::problem::{Answer, Problem, Solution};
use serde_json::{Value, json};

use crate::units;

pub fn json(answer: &Answer, seconds: f64) -> Value {
    let solution = answer.solution.as_ref();
    json!({
        "length": solution.map(Solution::length),
        "moves": solution.map(|solution| &solution.moves),
        "lower_bound": answer.lower_bound,
        "optimal": answer.is_optimal(),
        "h": answer.h,
        "generated": answer.generated,
        "expanded": answer.expanded,
        "seconds": seconds,
    })
}

pub fn text<P: Problem>(instance: &Instance<P::State>, answer: &Answer, seconds: f64) -> String {
    let name = name(instance);
    let work = work(answer, seconds);
    let Some(solution) = &answer.solution else {
        return format!("{name}: not solved; it needs at least {} ({work})", P::length_in_words(answer.lower_bound));
    };
    let doubt = match answer.lower_bound {
        bound if bound == solution.length() => String::new(),
        0 => ", not proved optimal".to_owned(),
        bound => format!(", not proved optimal; it needs at least {bound}"),
    };
    let heading = format!("{name}: {}{doubt} ({work})", P::length_in_words(solution.length()));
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
