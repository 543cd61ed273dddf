//! What a puzzle and its database give the kernels of the stack.

use std::borrow::Cow;

use crate::fields::Field;

/// The bits of a node's count of moves left. No iteration has a higher bound than they hold.
pub const MOVES_LEFT_BITS: u32 = 10;
/// The nodes that a stack keeps free. A depth-first search adds at most three for each move, and a round four.
pub const RESERVE: u64 = (3 << MOVES_LEFT_BITS) + 8;
/// The bits of a node's subtree.
pub const TAG_BITS: u32 = 26;

pub struct Program<'a> {
    /// Defines `Parent`, `prepare` and `child`, as `stack.wgsl` describes them.
    pub text: String,
    /// A node's length in vectors of four words.
    pub columns: usize,
    /// Where a node has its subtree's number.
    pub tag: Field,
    /// Small tables, which the text reads as `constants`.
    pub constants: Vec<u32>,
    /// Large tables, of whole words. They lie end to end, and the text reads them through `table_word`.
    pub tables: Vec<Cow<'a, [u8]>>,
}
