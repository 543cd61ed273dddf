//! Names each public Rust item of release 0.1.0, with its signature, fields, variants and traits. It
//! must compile against every later version, so it is never changed.
#![allow(dead_code, clippy::all)]

use pdbforge_loader as loader;
use pdbforge_solve as solve;

macro_rules! implements {
    ($type:ty: $($bound:path),+) => {
        const _: () = {
            const fn check<T: $($bound +)+>() {}
            check::<$type>();
        };
    };
}

mod loader_hanoi;
mod loader_permutation;
mod loader_root;
mod loader_tiles;
mod loader_vertex_cover;
mod solve_hanoi;
mod solve_permutation;
mod solve_root;
mod solve_tiles;
mod solve_vertex_cover;

fn has_type<T>(_: T) {}
