//! Proves tables of pieces by a breadth-first search that undoes one move of one state at a time.

use pdbforge_core::Table;
use pdbforge_core::permutation::{Indexer, Pattern};
use rayon::prelude::*;

use crate::error::Result;
use crate::proof::{Reached, Tally, wrong};
use pdbforge_core::Progress;

pub fn table(table: &Table, progress: &dyn Progress) -> Result<()> {
    let pattern = Pattern::parse(&table.header().description)?;
    let indexer = &Indexer::new(&pattern).map_err(|_| wrong("its pattern is too large to index"))?;
    let (pieces, kept) = (&pattern.pieces, || pattern.kept.iter().map(|&piece| usize::from(piece)));
    let (seen, length) = (&Reached::new(table.entries())?, u64::from(indexer.row_length()));
    let inverses: Vec<_> = pattern.moves.iter().map(|step| pieces.inverse(step)).collect();
    let predecessors = |&entry: &u64| {
        let spots = indexer.spots((entry / length) as u32, (entry % length) as u32);
        let before = move |step| indexer.entry(kept().zip(spots).map(|(piece, spot)| pieces.moved(piece, spot, step)));
        inverses.iter().map(before).filter(|&entry| seen.claim(entry))
    };
    progress.stage("proving", table.entries());
    let goal = pieces.goal();
    let (mut layer, mut tally, mut cost) =
        (vec![indexer.entry(kept().map(|piece| goal.0[piece]))], Tally::default(), 0);
    seen.claim(layer[0]);
    while !layer.is_empty() {
        tally = tally.join(Tally::of(table, layer.par_iter().with_min_len(1024).copied(), cost)?);
        progress.advance(layer.len() as u64);
        (layer, cost) = (layer.par_iter().with_min_len(1024).flat_map_iter(predecessors).collect(), cost + 1);
    }
    tally.finish(table)
}
