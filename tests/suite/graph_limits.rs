//! Small graph files that ask for much memory. Each runs under a cap that it would break if it got its way.
#![cfg(target_os = "linux")]

use std::fs;
use std::process::Command;

use crate::graph_files::gzipped;
use crate::graph_formats::data;
use crate::support::{Run, Sandbox};

fn cover_within_400_mb(content: impl AsRef<[u8]>) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("input", content);
    let mut shell = Command::new("sh");
    shell.args([
        "-c",
        "ulimit -v 400000 && exec \"$0\" cover input --json --threads 1",
        env!("CARGO_BIN_EXE_pdbforge"),
    ]);
    Run::of(shell.current_dir(sandbox.path("")), b"")
}

#[test]
fn a_file_that_unpacks_to_gigabytes_is_refused() {
    // Each of these streams is 4 MiB of the line `1 2`.
    let lines = "1 2\n".repeat(1 << 20);
    let streams = [
        gzipped(&lines),
        zstd::encode_all(lines.as_bytes(), 3).unwrap(),
        fs::read(data("graphs/repeats/lines.xz")).unwrap(),
        fs::read(data("graphs/repeats/lines.bz2")).unwrap(),
    ];
    for stream in streams {
        assert_eq!(cover_within_400_mb(stream.repeat(2)).ok().numbers("edges"), [1]);
        cover_within_400_mb(stream.repeat(128)).fails(2, &["250 times its size"]);
        // A larger file may grow further, and then the memory is the limit.
        cover_within_400_mb(stream.repeat(1024)).fails(2, &["unpack"]);
    }
    cover_within_400_mb(zstd::encode_all(&gzipped("1 2\n")[..], 3).unwrap()).fails(2, &["packed twice"]);
}

#[test]
fn every_frame_of_zstd_is_read_and_checked() {
    let frame = |text: &str| {
        let mut packer = zstd::bulk::Compressor::new(3).unwrap();
        packer.include_checksum(true).unwrap();
        packer.compress(text.as_bytes()).unwrap()
    };
    let index = b"\x50\x2a\x4d\x18\x02\0\0\0ab".to_vec();
    let mut file = [index, frame("1 2\n"), frame("3 4\n")].concat();
    assert_eq!(cover_within_400_mb(&file).ok().numbers("edges"), [2]);
    let last_vertex = file.len() - 6;
    file[last_vertex] = b'5';
    cover_within_400_mb(&file).fails(2, &["checksum"]);
    // A window of 2 GiB, and one empty block.
    cover_within_400_mb(b"\x28\xb5\x2f\xfd\0\xa8\x01\0\0").fails(2, &["zstd", "window"]);
}

#[test]
fn a_declared_count_takes_no_memory() {
    for (text, cause) in [
        ("p edge 500000000 4000000000\ne 1 2\n", "cut short"),
        ("%%MatrixMarket matrix array real general\n500000000 500000000\n1\n", "cut short"),
        ("*Vertices 500000001\n*Edges\n", "the limit is 500000000"),
        ("*Vertices 500000000\n*Matrix\n0 1\n", "cut short"),
        ("% sym unweighted\n% 99999999999 500000000 500000000\n1 2\n", "cut short"),
        ("a 99999999999\nb {}\n", "cut short"),
        (">>graph6<<~~?O????~\n", "cut short"),
        (">>sparse6<<:~~~~~~~~\n", "the limit is 500000000"),
    ] {
        cover_within_400_mb(text).fails(2, &[cause]);
    }
    assert_eq!(cover_within_400_mb("*Vertices 500000000\n9 x\n*Edges\n1 9\n").ok().numbers("vertices"), [500_000_000]);
    // The complete graph on 8,193 vertices.
    let complete = format!("~A?@{}{{", "~".repeat(8193 * 4096 / 6 - 1));
    cover_within_400_mb(complete).fails(2, &["too many for the memory"]);
}

#[test]
fn nesting_is_limited() {
    let gml = |depth: usize| format!("graph [ {}{}", "a [ ".repeat(depth - 1), "] ".repeat(depth));
    let graphml = |depth: usize| {
        format!("<graphml><graph/>{}{}</graphml>", "<data>".repeat(depth - 1), "</data>".repeat(depth - 1))
    };
    for nested in [gml, graphml] {
        cover_within_400_mb(nested(100)).ok();
        for depth in [101, 1_000_000] {
            cover_within_400_mb(nested(depth)).fails(2, &["at most 100 deep"]);
        }
    }
}

#[test]
fn entities_are_not_expanded() {
    let mut entities = "<!ENTITY e0 'ha'>".to_owned();
    for level in 1..12 {
        entities += &format!("<!ENTITY e{level} '{}'>", format!("&e{};", level - 1).repeat(10));
    }
    let graph = "<graphml><graph><node id='&e11;'/></graph></graphml>";
    cover_within_400_mb(format!("<!DOCTYPE graphml [{entities}]>{graph}")).fails(2, &["entities"]);
    cover_within_400_mb(graph).fails(2, &["e11"]);
}
