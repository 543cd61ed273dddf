//! Cubers' notation. Nothing else knows that a puzzle is Rubik's Cube.

mod facelets;
mod geometry;
mod shape;
mod turns;
mod words;

pub use facelets::{read_facelets, read_reid, write_facelets};
pub use geometry::Frame;
pub use shape::Cube;
pub use words::{has_faces, is_spelled_as_turns, is_stickers, other_turn};
