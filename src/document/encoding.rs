//! The `encoding` key, which every kind of complete table shares.

use pdbforge_core::format::Encoding;

use super::values::Section;
use crate::error::{Result, fail};

/// The encoding that a spec asks for.
#[derive(Clone, Debug)]
pub struct WantedEncoding {
    /// `None` for `auto`.
    pub encoding: Option<Encoding>,
    /// Where the spec says so.
    place: String,
}

impl WantedEncoding {
    /// For a table that no spec names.
    pub fn implied(encoding: Option<Encoding>) -> Self {
        Self { encoding, place: String::new() }
    }

    /// Reads `[tables]`. `no_bit` says why `bit` cannot be had, if it cannot.
    pub fn read(tables: &Section<'_>, no_bit: Option<&str>) -> Result<Self> {
        let wanted = Self::read_with_two_bits(tables, no_bit)?;
        if let Some(value) = tables.get("encoding")
            && wanted.encoding == Some(Encoding::TwoBit)
        {
            return Err(value.error("`two-bit` is for permutation puzzles, whose costs lie close together"));
        }
        Ok(wanted)
    }

    /// The same for a kind that has `two-bit` too.
    pub fn read_with_two_bits(tables: &Section<'_>, no_bit: Option<&str>) -> Result<Self> {
        let Some(value) = tables.get("encoding") else {
            return Ok(Self::implied(None));
        };
        let mut options = vec![("auto", None)];
        options.extend(Encoding::ALL.map(|encoding| (encoding.name(), Some(encoding))));
        let encoding = value.choice(&options)?;
        if encoding == Some(Encoding::Bit)
            && let Some(reason) = no_bit
        {
            return Err(value.error(reason));
        }
        Ok(Self { encoding, place: value.place() })
    }

    /// The encoding of the table `label`, and the narrowest one that holds it. `largest` is the
    /// largest code that each encoding would have to hold.
    pub fn settle(&self, label: &str, largest: impl Fn(Encoding) -> u32) -> Result<(Encoding, Encoding)> {
        let holds = |encoding: &Encoding| largest(*encoding) < encoding.all_ones();
        let Some(narrowest) = [Encoding::Nibble, Encoding::Byte, Encoding::Word].into_iter().find(holds) else {
            fail!(Spec, "the table of {label} has a value of {}, and none can be over 65,534", largest(Encoding::Word));
        };
        let encoding = self.encoding.unwrap_or(narrowest);
        if (Encoding::Nibble..narrowest).contains(&encoding) {
            fail!(
                Spec,
                "{}: a {} holds up to {}, and the table of {label} needs {}, which does not fit; use \"{}\" or \"auto\"",
                self.place,
                encoding.name(),
                encoding.all_ones() - 1,
                largest(encoding),
                narrowest.name()
            );
        }
        Ok((encoding, narrowest))
    }
}
