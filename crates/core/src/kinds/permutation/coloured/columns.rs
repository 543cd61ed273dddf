//! The inner looks, which are a table's columns. They are listed, or else ranked where they are too many for that.

use std::sync::Arc;

use super::half::Half;
use super::key::Key;
use super::listing::Sorted;
use super::numbering::Numbering;
use super::ranking::{Places, Ranking};
use super::relabelling::Relabelling;
use crate::kinds::permutation::pieces::MAX_PIECES;

/// Both ways give a look the same column.
#[derive(Debug)]
pub enum Columns {
    Listed(Sorted, Arc<Numbering>),
    Ranked(Arc<Ranking>),
}

impl Columns {
    pub fn count(&self) -> usize {
        match self {
            Self::Listed(looks, _) => looks.count,
            Self::Ranked(ranking) => ranking.count(),
        }
    }

    /// The column of what a relabelling makes of a look. For many looks, use [`map`](Self::map).
    pub fn of_look(&self, half: &Half, relabelling: Relabelling, look: &[u8]) -> usize {
        let relabelling = relabelling.of_look(half);
        match self {
            Self::Listed(_, numbering) => numbering.of(relabelling.key(half, &numbering.weights).of(look)),
            Self::Ranked(ranking) => ranking.rank(&Places::new(half, relabelling), look),
        }
    }

    /// Fills in the position of each of the half's pieces, for the look of a column.
    pub fn positions(&self, half: &Half, column: usize, positions: &mut [u8]) {
        let mut unranked;
        let look = match self {
            Self::Listed(looks, _) => looks.look(column),
            Self::Ranked(ranking) => {
                unranked = [0; MAX_PIECES];
                ranking.unrank(column, &mut unranked);
                &unranked[..]
            }
        };
        for (slot, &position) in half.slots.iter().zip(look) {
            positions[slot.piece] = position;
        }
    }

    /// What a relabelling does to the columns.
    pub fn map(&self, half: &Half, relabelling: Relabelling) -> RowMap<'_> {
        let relabelling = relabelling.of_look(half);
        RowMap(match self {
            Self::Listed(looks, numbering) => Map::Listed(looks, numbering, relabelling.key(half, &numbering.weights)),
            Self::Ranked(ranking) => Map::Ranked(ranking, Places::new(half, relabelling)),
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
}

impl RowMap<'_> {
    /// The position that one leads to.
    #[inline(always)]
    pub fn of(&self, position: usize) -> usize {
        match &self.0 {
            Map::Listed(looks, numbering, key) => numbering.of(key.of(looks.look(position))),
            Map::Ranked(ranking, places) => ranked_image(ranking, places, position),
        }
    }
}

/// It is kept out of the loops over listed looks.
#[inline(never)]
fn ranked_image(ranking: &Ranking, places: &Places, column: usize) -> usize {
    let mut look = [0; MAX_PIECES];
    ranking.unrank(column, &mut look);
    ranking.rank(places, &look)
}
