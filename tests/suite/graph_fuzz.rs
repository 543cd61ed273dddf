//! Seeded mutations of graph files in every format and packing. `FUZZ_ROUNDS` makes it longer.

use std::fs;

use pdbforge_solve::vertex_cover::{Format, GraphReader};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::fuzz::{mutated, rounds};
use crate::graph_formats::{SOUND, cases, data};
use crate::support::rng;

/// What the formats give a meaning to.
const MARKS: &str =
    "[ ] < > </ /> ' = &amp; &#0; &x; <![CDATA[ <!-- { } {} # % * : ~ ~~ ? & ; | ``` sep= \u{301} \u{2003}";

/// Each sample's file name and bytes.
fn samples() -> Vec<(String, Vec<u8>)> {
    let mut samples = Vec::new();
    for folder in ["graphs", "misreads/graphs"] {
        for case in cases(folder) {
            samples.push((case[0].clone(), fs::read(data(folder).join(&case[0])).unwrap()));
        }
    }
    for (text, ..) in SOUND {
        samples.push((String::new(), text.as_bytes().to_vec()));
    }
    samples
}

#[test]
fn a_mutated_file_is_a_graph_or_is_refused_with_a_place() {
    let samples = samples();
    let marks: Vec<&str> = MARKS.split(' ').collect();
    let mut rng = rng(15);
    let mut read = 0;
    for _ in 0..100 * rounds() {
        let (name, bytes) = samples.choose(&mut rng).unwrap();
        let mut bytes = mutated(bytes, &mut rng);
        let at = rng.random_range(0..=bytes.len());
        match rng.random_range(0..8) {
            0 => bytes.truncate(at),
            1..4 => drop(bytes.splice(at..at, marks.choose(&mut rng).unwrap().bytes())),
            _ => {}
        }
        let format = rng.random_bool(0.3).then(|| Format::NAMED.choose(&mut rng).unwrap().1);
        let reader = GraphReader::new().file_name(name.as_ref()).format(format).ignore_loops(rng.random());
        let Ok(outcome) = std::panic::catch_unwind(|| reader.read(&bytes)) else {
            panic!("{name} as {format:?}: {}", bytes.escape_ascii())
        };
        match outcome {
            Ok(file) => {
                assert!(file.graph.vertices() as u64 <= file.vertices);
                read += 1;
            }
            Err(error) => assert!(error.line > 0 && error.cause.len() < 1000, "{error}"),
        }
    }
    assert!(read > 5 * rounds(), "too few mutants get past the first checks");
}

/// These formats and packings mark their end or have a checksum, so nothing can go missing unnoticed.
#[test]
fn a_file_that_marks_its_end_is_never_read_in_part() {
    let mut checked = 0;
    for (name, bytes) in samples() {
        let extension = name.rsplit('.').next().unwrap();
        if !["gml", "graphml", "gexf", "g6", "gz", "xz", "bz2", "zst"].contains(&extension) {
            continue;
        }
        let reader = GraphReader::new().file_name(name.as_ref());
        let whole = reader.read(&bytes).unwrap().graph;
        // A shorter start does not show what it is the start of.
        for length in (8..bytes.len()).step_by(1 + bytes.len() / 500) {
            if let Ok(part) = reader.read(&bytes[..length]) {
                assert_eq!(part.graph, whole, "{name}, cut to {length} bytes");
            }
        }
        checked += 1;
    }
    assert!(checked >= 8);
}
