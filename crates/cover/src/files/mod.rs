//! Reads graphs from the files that people have. `docs/graphs.md` lists the formats.
//!
//! A file is unpacked and decoded, its format is chosen, and that format's module lists its edges.
//! Each module reads what it meets or refuses it by name. What it passes over, it records in a `Passed`, which
//! makes the notes.

mod adjacency;
mod counted;
mod counts;
mod declared;
mod detect;
mod dimacs;
mod edges;
mod entities;
mod fields;
mod gexf;
mod gml;
mod graph6;
mod graphml;
mod guess;
mod headings;
mod konect;
mod lines;
mod listing;
mod matrix_market;
mod metis;
mod pajek;
mod passed;
mod reader;
mod rows;
mod sif;
mod spelling;
mod tgf;
mod unpack;
mod xml;

pub use reader::GraphReader;
