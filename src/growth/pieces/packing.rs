//! Packs a state into as few bits for each piece as its positions need.

use std::ops::Range;

use pdbforge_core::permutation::Spot;

use crate::blocks::Space;

pub struct Packing {
    /// Those of a packed state. Even a space of one state has one.
    pub bytes: usize,
    /// One for each piece.
    fields: Vec<Field>,
    /// The pieces of each class that has several.
    alike: Vec<Range<usize>>,
}

#[derive(Clone, Copy)]
struct Field {
    orientations: u8,
    bits: u32,
}

impl Packing {
    pub fn new(space: &Space) -> Self {
        let mut fields = Vec::new();
        for class in &space.classes {
            let positions = space.orbits[class.orbit].len() * usize::from(class.orientations);
            let field = Field { orientations: class.orientations, bits: positions.next_power_of_two().ilog2() };
            fields.extend(vec![field; class.homes.len()]);
        }
        let bits: u32 = fields.iter().map(|field| field.bits).sum();
        let mut alike = space.pieces_of_classes();
        alike.retain(|pieces| pieces.len() > 1);
        Self { bytes: bits.div_ceil(8).max(1) as usize, fields, alike }
    }

    pub fn packed(&self, mut state: Vec<Spot>) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.append(&mut state, &mut bytes);
        bytes
    }

    /// Appends a state, once it has sorted each class's pieces by their places.
    pub fn append(&self, state: &mut [Spot], bytes: &mut Vec<u8>) {
        for pieces in &self.alike {
            state[pieces.clone()].sort_unstable();
        }
        let end = bytes.len() + self.bytes;
        let mut waiting = 0_u32;
        let mut waiting_bits = 0;
        for (spot, field) in state.iter().zip(&self.fields) {
            waiting |= u32::from(spot.place * field.orientations + spot.twist) << waiting_bits;
            waiting_bits += field.bits;
            if waiting_bits >= 8 {
                bytes.push(waiting as u8);
                waiting >>= 8;
                waiting_bits -= 8;
            }
        }
        bytes.resize(end, waiting as u8);
    }

    pub fn unpack(&self, bytes: &[u8], state: &mut [Spot]) {
        let mut next_byte = 0;
        let mut waiting = 0_u32;
        let mut waiting_bits = 0;
        for (spot, field) in state.iter_mut().zip(&self.fields) {
            if waiting_bits < field.bits {
                waiting |= u32::from(bytes[next_byte]) << waiting_bits;
                next_byte += 1;
                waiting_bits += 8;
            }
            let position = (waiting & ((1 << field.bits) - 1)) as u8;
            waiting >>= field.bits;
            waiting_bits -= field.bits;
            *spot = Spot { place: position / field.orientations, twist: position % field.orientations };
        }
    }
}
