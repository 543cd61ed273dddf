//! This crate is internal to pdbforge, and promises nothing but [`Kernel`], which `pdbforge-core` re-exports.
//!
//! It is the one place that asks the processor which instructions it has, and that compiles code for them.
//! A [`Kernel`] says which instructions may be used. A value such as [`Avx2`] proves that the kernel allows a set of
//! instructions and that the processor has it, and runs work with that set.
//!
//! Only inlined code gets a set's instructions. So mark the work, and all that it calls in its inner loops,
//! `#[inline(always)]`.
//!
//! ```
//! use pdbforge_kernel::{Bits, Kernel};
//!
//! let word = std::hint::black_box(0b1011_u64);
//! for kernel in Kernel::available() {
//!     assert_eq!(Bits::run_or_portable(kernel, #[inline(always)] || word.count_ones()), 3);
//! }
//! ```

mod instructions;
mod kernel;

pub use instructions::{Avx2, Avx512, Avx512Vbmi, Bits};
pub use kernel::Kernel;
