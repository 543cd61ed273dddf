//! The sets of instructions that vector code is compiled for. One is chosen at run time.

/// A set of instructions. Every kernel gives the same results.
///
/// ```
/// # use pdbforge_kernel::Kernel;
/// assert_eq!(Kernel::named("Portable"), Some(Kernel::Portable));
/// assert_eq!(Kernel::available().next(), Some(Kernel::fastest()));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// AVX-512 F, BW and VL, and all that `Avx2` needs.
    Avx512,
    /// AVX2, BMI1, BMI2, LZCNT and POPCNT.
    Avx2,
    /// What every processor of the target has.
    Portable,
}

impl Kernel {
    /// The fastest that this processor runs.
    pub fn fastest() -> Self {
        Self::available().next().unwrap_or(Self::Portable)
    }

    /// The available kernel with this [name](Self::name), in any case. No name, or `auto`, gives the fastest.
    pub fn named(name: &str) -> Option<Self> {
        let wanted = name.to_lowercase().replace(['-', '_'], "");
        Self::available().find(|kernel| ["", "auto", kernel.name()].contains(&wanted.as_str()))
    }

    /// `avx512`, `avx2` or `portable`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Portable => "portable",
        }
    }
}
