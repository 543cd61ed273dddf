//! The codec that WebAssembly uses, against the reference library. The frozen store has only small,
//! sound frames; these are also long, joined, skippable and cut short. It runs natively, so clippy sees that file too.

#[path = "../../core/src/format/codec_pure.rs"]
mod codec;

use std::io::{self, Read};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const SKIPPABLE_FRAME: [u8; 11] = [0x5b, 0x2a, 0x4d, 0x18, 3, 0, 0, 0, 1, 2, 3];

struct Sample {
    content: Vec<u8>,
    frame: Vec<u8>,
}

/// Frames with each width of the size field, and with run, compressed and raw blocks.
fn samples() -> Vec<Sample> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut samples = Vec::new();
    for length in [0, 1, 200, 5000, 300_000] {
        for largest in [0, 3, u8::MAX] {
            let content: Vec<u8> = (0..length).map(|_| rng.random_range(0..=largest)).collect();
            let mut compressor = zstd::bulk::Compressor::new(3).unwrap();
            compressor.include_checksum(rng.random()).unwrap();
            compressor.include_contentsize(rng.random()).unwrap();
            samples.push(Sample { frame: compressor.compress(&content).unwrap(), content });
        }
    }
    samples
}

fn streamed(packed: &[u8]) -> io::Result<Vec<u8>> {
    let mut content = Vec::new();
    codec::stream(packed)?.read_to_end(&mut content)?;
    Ok(content)
}

#[test]
fn each_frame_is_measured_and_unpacked() {
    let mut decoder = codec::FrameDecoder::default();
    for Sample { content, frame } in samples() {
        assert_eq!(codec::frame_length(&[&frame[..], &SKIPPABLE_FRAME].concat()), Some(frame.len()));
        let mut unpacked = vec![0; content.len()];
        assert_eq!(decoder.unpack(&frame, &mut unpacked).unwrap(), content.len());
        assert!(unpacked == content);
        if let Some((_, too_short)) = unpacked.split_last_mut() {
            assert!(decoder.unpack(&frame, too_short).is_err());
        }
    }
}

#[test]
fn a_stream_joins_frames_and_passes_over_skippable_ones() {
    let mut packed = Vec::new();
    let mut expected = Vec::new();
    for sample in samples() {
        packed.extend(sample.frame);
        packed.extend(SKIPPABLE_FRAME);
        expected.extend(sample.content);
    }
    assert!(streamed(&packed).unwrap() == expected);
    assert!(streamed(&packed[..packed.len() - 1]).is_err());
}

#[test]
fn a_frame_that_is_cut_short_is_refused() {
    let mut decoder = codec::FrameDecoder::default();
    for Sample { mut content, frame } in samples() {
        for kept in [1, 4, 5, 7, frame.len() / 2, frame.len() - 1] {
            let start = &frame[..kept];
            assert_eq!(codec::frame_length(start), None);
            assert!(streamed(start).is_err());
            assert!(decoder.unpack(start, &mut content).is_err());
        }
    }
}
