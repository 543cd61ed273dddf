//! The rules that shrink a search, each of which can be switched off.

use std::ops::BitOr;
use std::str::FromStr;

/// A set of rules. Each keeps at least one minimum cover.
///
/// ```
/// use pdbforge_solve::vertex_cover::Rules;
///
/// assert_eq!("basic,chen".parse(), Ok(Rules::BASIC | Rules::CHEN));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rules(u8);

impl Rules {
    /// Only branching.
    pub const NONE: Self = Self(0);
    /// A vertex with no edge stays out of the cover.
    pub const ISOLATED: Self = Self(1);
    /// A vertex with one neighbour stays out.
    pub const PENDANT: Self = Self(2);
    /// A vertex with two adjacent neighbours stays out.
    pub const TRIANGLE: Self = Self(4);
    /// A vertex with two neighbours that are not adjacent is folded: the three become one vertex.
    pub const FOLDING: Self = Self(8);
    /// A neighbour that is adjacent to all of a vertex's other neighbours goes in.
    pub const DOMINATION: Self = Self(16);
    /// A branch that takes a vertex also takes its mirrors, which are vertices that could replace it in an
    /// independent set.
    pub const MIRRORS: Self = Self(32);
    /// The rules of the paper's section 6.2.
    pub const BASIC: Self = Self(Self::ISOLATED.0 | Self::PENDANT.0);
    /// Those of Chen, Kanj and Jia (6.4).
    pub const CHEN: Self = Self(Self::TRIANGLE.0 | Self::FOLDING.0 | Self::DOMINATION.0 | Self::MIRRORS.0);
    /// Every rule.
    pub const ALL: Self = Self(Self::BASIC.0 | Self::CHEN.0);

    const NAMED: [(&str, Self); 10] = [
        ("none", Self::NONE),
        ("isolated", Self::ISOLATED),
        ("pendant", Self::PENDANT),
        ("triangle", Self::TRIANGLE),
        ("folding", Self::FOLDING),
        ("domination", Self::DOMINATION),
        ("mirrors", Self::MIRRORS),
        ("basic", Self::BASIC),
        ("chen", Self::CHEN),
        ("all", Self::ALL),
    ];

    #[inline(always)]
    pub(super) fn has(self, rule: Self) -> bool {
        self.0 & rule.0 != 0
    }
}

impl BitOr for Rules {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromStr for Rules {
    type Err = String;

    /// Reads the constants' names, set apart by commas.
    fn from_str(list: &str) -> Result<Self, String> {
        let mut rules = Self::NONE;
        for word in list.split(',') {
            let Some(&(_, rule)) = Self::NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(word.trim())) else {
                let names = Self::NAMED.map(|(name, _)| name).join(", ");
                return Err(format!("there is no rule {word:?}; they are {names}"));
            };
            rules = rules | rule;
        }
        Ok(rules)
    }
}
