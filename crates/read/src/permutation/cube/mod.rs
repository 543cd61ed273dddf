//! Cubers' notation. Nothing else knows that a puzzle is Rubik's Cube.

mod colours;
mod facelets;
mod geometry;
mod pictures;
mod pocket;
mod shape;
mod turns;
mod words;

pub use facelets::{Stickers, is_nearly_facelets, read_facelets, read_reid, write_facelets};
pub use geometry::Frame;
pub use pictures::join_pictures;
pub use pocket::pocket_stickers;
pub use shape::Cube;
pub use words::{has_faces, is_spelled_as_turns, is_stickers, other_turn, without_bracketed_rotations};
