//! Measures pdbforge against its speed and memory targets. `benches/README.md` gives the method.
//!
//! With no argument it runs the quick sections. An argument chooses the sections whose names contain it, such as `long`
//! or `tune`.

#[path = "../../tests/support/mod.rs"]
mod support;

mod bindings;
mod contests;
mod costs;
mod cubes;
mod fast;
mod gpu;
mod growth;
mod hanoi;
mod imported;
mod lanes;
mod large;
mod measure;
mod packages;
mod permutation;
mod release;
mod spills;
mod tile_builds;
mod tile_searches;
mod time_left;
mod transfers;
mod tuning;
mod vertex_cover;

use std::process::ExitCode;

type Section = (&'static str, fn());

/// These cover every hot path.
const QUICK: &[Section] = &[
    ("growth-beside-draft", growth::beside_draft),
    ("release", release::run),
    ("tile-builds", tile_builds::run),
    ("transfers", transfers::run),
];

const LONG: &[Section] = &[
    ("long-tile-searches", tile_searches::run),
    ("long-lanes", lanes::run),
    ("long-gpu", gpu::run),
    ("long-fast", fast::run),
    ("long-beams", fast::beams),
    ("long-hanoi", hanoi::run),
    ("long-vertex-cover", vertex_cover::run),
    ("long-bindings", bindings::run),
    ("long-searching", bindings::searching),
    ("long-packages", packages::run),
    ("long-permutation", permutation::run),
    ("long-untwisted-builds", permutation::untwisted_builds),
    ("long-growth-rows", growth::reference_rows),
    ("growth-within-16", growth::largest),
    ("long-cubes-small", cubes::small),
    ("long-cubes-large", cubes::large),
    ("long-imported", imported::run),
    ("long-contests", contests::run),
    ("long-costs-builds", costs::builds),
    ("long-costs-shared", costs::shared_costs),
    ("long-costs-multi-tile", costs::multi_tile),
    ("long-whole-tables", imported::whole_tables),
    ("long-large", large::run),
    ("long-spills", spills::run),
    ("long-time-left", time_left::run),
    ("tune-eight", tuning::eight),
    ("tune-small", tuning::small),
    ("tune-twenty-four", tuning::twenty_four),
    ("tune-thirty-five", tuning::thirty_five),
];

fn main() -> ExitCode {
    let has_word = std::env::args().skip(1).any(|argument| !argument.starts_with("--"));
    let sections = if has_word { [QUICK, LONG].concat() } else { QUICK.to_vec() };
    support::run_sections(&sections);
    let missed = measure::missed();
    if missed.is_empty() {
        return ExitCode::SUCCESS;
    }
    eprintln!("\nMissed targets:\n  {}", missed.join("\n  "));
    ExitCode::FAILURE
}
