//! Measures pdbforge against its speed and memory targets. `docs/performance.md` gives the method.
//!
//! An argument chooses the sections whose names contain it.

#[path = "../../tests/support/mod.rs"]
mod support;

mod bindings;
mod cubes;
mod fast;
mod hanoi;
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

fn main() -> ExitCode {
    support::run_sections(&[
        ("tile-builds", tile_builds::run),
        ("tile-searches", tile_searches::run),
        ("lanes", lanes::run),
        ("fast", fast::run),
        ("transfers", transfers::run),
        ("hanoi", hanoi::run),
        ("vertex-cover", vertex_cover::run),
        ("bindings", bindings::run),
        ("packages", packages::run),
        ("permutation", permutation::run),
        ("rubik", cubes::rubik),
        ("korfs-ten", cubes::korfs_ten),
        ("imported", cubes::imported),
        ("whole-tables", cubes::whole_tables),
        ("tune-eight", tuning::eight),
        ("tune-small", tuning::small),
        ("tune-twenty-four", tuning::twenty_four),
        ("tune-thirty-five", tuning::thirty_five),
        ("large", large::run),
        ("spills", spills::run),
        ("time-left", time_left::run),
        ("release", release::run),
    ]);
    let missed = measure::missed();
    if missed.is_empty() {
        return ExitCode::SUCCESS;
    }
    eprintln!("\nMissed targets:\n  {}", missed.join("\n  "));
    ExitCode::FAILURE
}
