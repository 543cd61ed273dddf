//! The inner looks, which are a table's columns. They are listed; or, where they are too many for that, ranked or
//! numbered as a product.

use std::sync::Arc;

use super::half::Half;
use super::key::Key;
use super::listing::Sorted;
use super::numbering::Numbering;
use super::product::Product;
use super::ranking::{Places, Ranking};
use super::relabelling::Relabelling;
use crate::kinds::permutation::pieces::MAX_PIECES;

/// All three ways give a look the same column.
#[derive(Debug)]
pub enum Columns {
    Listed(Sorted, Arc<Numbering>),
    Ranked(Arc<Ranking>),
    Product(Product, Arc<Numbering>),
}

impl Columns {
    pub fn count(&self) -> usize {
        match self {
            Self::Listed(looks, _) => looks.count,
            Self::Ranked(ranking) => ranking.count(),
            Self::Product(product, _) => product.count(),
        }
    }

    /// The column of what a relabelling makes of a look. For many looks, use [`map`](Self::map).
    pub fn of_look(&self, half: &Half, relabelling: Relabelling, look: &[u8]) -> usize {
        let relabelling = relabelling.of_look(half);
        match self {
            Self::Listed(_, numbering) | Self::Product(_, numbering) => {
                numbering.of(relabelling.key(half, &numbering.weights).of(look))
            }
            Self::Ranked(ranking) => ranking.rank(&Places::new(half, relabelling), look),
        }
    }

    /// Fills in the look of a column.
    pub fn look(&self, half: &Half, column: usize, look: &mut [u8]) {
        match self {
            Self::Listed(looks, _) => look[..half.width()].copy_from_slice(looks.look(column)),
            Self::Ranked(ranking) => ranking.unrank(column, look),
            Self::Product(product, _) => product.look(half, column, look),
        }
    }

    /// Fills in the position of each of the half's pieces, for the look of a column.
    pub fn positions(&self, half: &Half, column: usize, positions: &mut [u8]) {
        let mut made;
        let look = if let Self::Listed(looks, _) = self {
            looks.look(column)
        } else {
            made = [0; MAX_PIECES];
            self.look(half, column, &mut made);
            &made[..]
        };
        for (slot, &position) in half.slots.iter().zip(look) {
            positions[slot.piece] = position;
        }
    }

    /// What a relabelling does to the columns.
    pub fn map<'a>(&'a self, half: &'a Half, relabelling: Relabelling) -> RowMap<'a> {
        let relabelling = relabelling.of_look(half);
        RowMap(match self {
            Self::Listed(looks, numbering) => Map::Listed(looks, numbering, relabelling.key(half, &numbering.weights)),
            Self::Ranked(ranking) => Map::Ranked(ranking, Places::new(half, relabelling)),
            Self::Product(product, numbering) => {
                Map::Product(product, half, numbering, relabelling.key(half, &numbering.weights))
            }
        })
    }
}

/// What a move does to the positions of a row.
#[derive(Debug)]
pub struct RowMap<'a>(Map<'a>);

#[derive(Debug)]
enum Map<'a> {
    Listed(&'a Sorted, &'a Numbering, Key),
    Ranked(&'a Ranking, Places),
    Product(&'a Product, &'a Half, &'a Numbering, Key),
}

impl RowMap<'_> {
    /// The position that one leads to.
    #[inline(always)]
    pub fn of(&self, position: usize) -> usize {
        match &self.0 {
            Map::Listed(looks, numbering, key) => numbering.of(key.of(looks.look(position))),
            _ => self.of_unlisted(position),
        }
    }

    /// The position that the one with this [look](super::Index::look) leads to.
    #[inline(always)]
    pub fn of_look(&self, look: &[u8]) -> usize {
        match &self.0 {
            Map::Listed(_, numbering, key) | Map::Product(_, _, numbering, key) => numbering.of(key.of(look)),
            Map::Ranked(ranking, places) => ranking.rank(places, look),
        }
    }

    /// It is kept out of the loops over listed looks.
    #[inline(never)]
    fn of_unlisted(&self, column: usize) -> usize {
        let mut look = [0; MAX_PIECES];
        match &self.0 {
            Map::Listed(looks, ..) => return self.of_look(looks.look(column)),
            Map::Ranked(ranking, _) => ranking.unrank(column, &mut look),
            Map::Product(product, half, ..) => product.look(half, column, &mut look),
        }
        self.of_look(&look)
    }
}
