//! Writes a [`Diagram`](crate::Diagram) as a table stores it.

use rustc_hash::FxHashMap;

use crate::diagram::Place;

/// Makes a diagram's bytes from its nodes, each of which must be added after its children. Equal nodes are kept once.
pub struct DiagramWriter {
    sizes: Vec<usize>,
    /// For each level, the bytes of each node and its number.
    levels: Vec<FxHashMap<Box<[u8]>, u32>>,
    memory: u64,
}

impl DiagramWriter {
    /// About what the writer takes for a node, beside that node's bytes.
    const BYTES_PER_NODE: u64 = 64;

    /// For variables with these counts of values.
    pub fn new(sizes: &[usize]) -> Self {
        Self { sizes: sizes.to_vec(), levels: vec![FxHashMap::default(); sizes.len()], memory: 0 }
    }

    /// Returns the node's number within its level. It has one or more `edges`, in ascending order of their values, each
    /// with its child's number. On the last level, that is 0.
    pub fn add(&mut self, level: usize, edges: &[(u8, u32)]) -> u32 {
        let mut bytes = vec![(edges.len() - 1) as u8];
        for &(value, child) in edges {
            bytes.push(value);
            bytes.extend(child.to_le_bytes());
        }
        let nodes = &mut self.levels[level];
        if let Some(&known) = nodes.get(&bytes[..]) {
            return known;
        }
        let slot_bytes = (self.sizes[level] + 1) * size_of::<Place>();
        self.memory += Self::BYTES_PER_NODE + (2 * bytes.len() + slot_bytes) as u64;
        let number = nodes.len() as u32;
        nodes.insert(bytes.into(), number);
        number
    }

    /// About the most memory that it takes to finish the nodes so far, and to parse them.
    pub fn memory(&self) -> u64 {
        self.memory
    }

    /// The levels from the last to the first, each as its count of nodes and then those nodes.
    pub fn finish(self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for level in self.levels.into_iter().rev() {
            bytes.extend((level.len() as u32).to_le_bytes());
            let mut nodes = vec![Box::default(); level.len()];
            for (node, number) in level {
                nodes[number as usize] = node;
            }
            for node in nodes {
                bytes.extend_from_slice(&node);
            }
        }
        bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Diagram;

    const SIZES: [usize; 2] = [3, 4];

    fn bytes() -> Vec<u8> {
        let mut writer = DiagramWriter::new(&SIZES);
        let odd = writer.add(1, &[(1, 0), (3, 0)]);
        let zero = writer.add(1, &[(0, 0)]);
        writer.add(0, &[(0, odd), (2, zero)]);
        writer.finish()
    }

    #[test]
    fn members_are_numbered_in_dictionary_order_and_no_other_state_is() {
        let diagram = Diagram::parse(&bytes(), &SIZES).unwrap();
        let members = [[0, 1], [0, 3], [2, 0]];
        assert_eq!(diagram.count(), 3);
        for state in (0..12).map(|both| [both / 4, both % 4]) {
            let paired = diagram.paired(&SIZES, 1 << 20).unwrap();
            assert_eq!(paired.number_of(&[4 * state[0] + state[1]]), diagram.number_of(&state));
            let number = members.iter().position(|&member| member == state).map(|number| number as u64);
            assert_eq!(diagram.number_of(&state), number);
            if let Some(number) = number {
                let mut found = [9; 2];
                diagram.state_of(number, &SIZES, &mut found);
                assert_eq!(found, state);
            }
        }
    }

    #[test]
    fn a_damaged_diagram_is_refused_or_keeps_its_numbers_below_its_count() {
        let sound = bytes();
        for at in 0..sound.len() {
            assert!(Diagram::parse(&sound[..at], &SIZES).is_err());
            for byte in 0..=u8::MAX {
                let mut damaged = sound.clone();
                damaged[at] = byte;
                let Ok(diagram) = Diagram::parse(&damaged, &SIZES) else { continue };
                let numbers = (0..12).filter_map(|both| diagram.number_of(&[both / 4, both % 4]));
                assert!(numbers.eq(0..diagram.count()));
            }
        }
    }
}
