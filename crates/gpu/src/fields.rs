//! Packs a node's numbers into words, for the host and for the shader alike.

/// Some bits of one word.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub word: usize,
    pub shift: u32,
    pub bits: u32,
}

impl Field {
    fn mask(self) -> u32 {
        u32::MAX >> (32 - self.bits)
    }

    /// Sets it in a node, where it must be 0.
    pub fn put(self, node: &mut [u32], value: u32) {
        node[self.word] |= (value & self.mask()) << self.shift;
    }

    /// The shader's expression for its value in the node called `node`.
    pub fn get_text(self, node: &str) -> String {
        format!("(({node}[{}] >> {}u) & {}u)", self.word, self.shift, self.mask())
    }

    /// The shader's statement that does what [`put`](Self::put) does.
    pub fn put_text(self, node: &str, value: &str) -> String {
        format!("{node}[{}] |= (({value}) & {}u) << {}u;\n", self.word, self.mask(), self.shift)
    }
}

/// Hands out fields.
#[derive(Default)]
pub struct Fields {
    /// For each word, how many of its bits are taken.
    used: Vec<u32>,
}

impl Fields {
    /// A field in the first word that has room for it.
    pub fn add(&mut self, bits: u32) -> Field {
        let word = self.used.iter().position(|used| used + bits <= 32).unwrap_or(self.used.len());
        self.used.resize(self.used.len().max(word + 1), 0);
        let shift = self.used[word];
        self.used[word] += bits;
        Field { word, shift, bits }
    }

    /// Lets no later field into the words so far.
    pub fn close_words(&mut self) {
        self.used.fill(32);
    }

    /// A node's length in vectors of four words.
    pub fn columns(&self) -> usize {
        self.used.len().div_ceil(4)
    }
}
