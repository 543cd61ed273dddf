//! Measures pdbforge against its speed and memory targets. `docs/performance.md` gives the method.
//!
//! An argument chooses the sections whose names contain it.

#[path = "../../tests/support/mod.rs"]
mod support;

mod measure;
mod tile_builds;
mod tile_searches;

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    let sections: &[(&str, fn())] = &[("tile-builds", tile_builds::run), ("tile-searches", tile_searches::run)];
    for (name, run) in
        sections.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|part| name.contains(part)))
    {
        println!("\n{name}");
        run();
    }
}
