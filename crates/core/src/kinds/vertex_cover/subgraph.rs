//! The vertices that remain at a node of a search.

/// A set of a graph's vertices, with the edges among them.
///
/// ```
/// let mut remaining: pdbforge_loader::vertex_cover::Subgraph = [0, 2, 70].into_iter().collect();
/// remaining.remove(2);
/// remaining.insert(1);
/// assert!(remaining.iter().eq([0, 1, 70]) && remaining.contains(70));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Subgraph(pub(super) Vec<u64>);

impl Subgraph {
    /// Whether a vertex remains.
    #[inline]
    pub fn contains(&self, vertex: u32) -> bool {
        has(&self.0, vertex)
    }

    /// Puts a vertex back.
    #[inline]
    pub fn insert(&mut self, vertex: u32) {
        let word = vertex as usize / 64;
        self.0.resize(self.0.len().max(word + 1), 0);
        self.0[word] |= 1 << (vertex % 64);
    }

    /// Takes a vertex away.
    #[inline]
    pub fn remove(&mut self, vertex: u32) {
        clear(&mut self.0, vertex);
    }

    /// Replaces the vertices by those of a bit set, in which vertex `v` is bit `v % 64` of word `v / 64`.
    #[inline]
    pub fn set_bits(&mut self, words: &[u64]) {
        words.clone_into(&mut self.0);
    }

    /// The vertices, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = u32> + '_ {
        (0..64 * self.0.len() as u64).map(|vertex| vertex as u32).filter(|&vertex| self.contains(vertex))
    }
}

impl FromIterator<u32> for Subgraph {
    fn from_iter<I: IntoIterator<Item = u32>>(vertices: I) -> Self {
        let mut subgraph = Self::default();
        for vertex in vertices {
            subgraph.insert(vertex);
        }
        subgraph
    }
}

/// Whether a bit set has a vertex. It has none past its end.
#[inline(always)]
pub(super) fn has(words: &[u64], vertex: u32) -> bool {
    words.get(vertex as usize / 64).is_some_and(|word| word >> (vertex % 64) & 1 == 1)
}

/// Takes a vertex out of a bit set.
#[inline(always)]
pub(super) fn clear(words: &mut [u64], vertex: u32) {
    if let Some(word) = words.get_mut(vertex as usize / 64) {
        *word &= !(1 << (vertex % 64));
    }
}
