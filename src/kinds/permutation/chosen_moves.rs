//! The spec of a puzzle with only some of its moves.

use pdbforge_core::permutation::coloured::Partition;
use pdbforge_core::permutation::{KIND, Layout, Puzzle, State};

use super::import::groups;
use super::{build, spec, symmetries};
use crate::document::WantedEncoding;
use crate::error::{Result, fail};
use crate::spec::Spec;

impl Spec {
    /// The spec of a permutation puzzle that has only some of its moves, and those of its moves that are their powers.
    /// `moves` names them, with spaces or commas between. `body` is that of the whole puzzle's manifest.
    ///
    /// Its name is `TITLE+moves-…`, and its groups are chosen for so much `memory`, as [`imported`](Self::imported) chooses them.
    pub fn with_moves(title: &str, kind: &str, body: &str, moves: &str, memory: u64) -> Result<Self> {
        if kind != KIND || pdbforge_core::weighted::Layout::kind_in(body).is_some() {
            fail!(Unsupported, "{title}: moves can be chosen only for a permutation puzzle without costs");
        }
        let whole = Layout::parse(body)?.puzzle;
        let puzzle = Puzzle::new(whole.orbits().to_vec(), with_powers(&whole, moves)?)?;
        let puzzle = puzzle.with_colouring(whole.colouring().clone())?;
        let hash = blake3::hash(puzzle.moves().join(" ").as_bytes()).to_hex();
        let name = format!("{title:.40}+moves-{:.8}", hash.as_str());

        let symmetries = symmetries::find(&puzzle);
        let chosen = groups::choose(&puzzle, &symmetries, memory)?;
        let chosen = groups::with_symmetric_group(&puzzle, &symmetries, memory, chosen);
        let partitions = chosen.into_iter().map(|group| Partition { groups: vec![group], symmetries: Vec::new() });
        let spec = spec::Spec::coloured(puzzle, partitions.collect(), true, WantedEncoding::implied(None));
        Ok(Self::derived(name, KIND, build::recipe(title, &spec)?))
    }
}

/// The puzzle's moves that are powers of some named ones, in the puzzle's order.
fn with_powers(puzzle: &Puzzle, names: &str) -> Result<Vec<(String, State)>> {
    let is_gap = |c: char| c.is_whitespace() || ",<>".contains(c);
    let mut is_chosen = vec![false; puzzle.moves().len()];
    for name in names.split(is_gap).filter(|name| !name.is_empty()) {
        let step = puzzle.scrambled(name)?;
        if !puzzle.move_states().contains(&step) {
            fail!(
                Unsupported,
                "{name:?} is none of the moves that a solution may use, which are {}",
                puzzle.moves().join(" ")
            );
        }
        let mut power = step.clone();
        for _ in 0..MOST_POWERS {
            for (is_chosen, own) in is_chosen.iter_mut().zip(puzzle.move_states()) {
                *is_chosen |= *own == power;
            }
            power = puzzle.composed(&power, &step);
            if power == puzzle.goal() {
                break;
            }
        }
        let inverse = puzzle.pieces().inverse(&step);
        for (is_chosen, own) in is_chosen.iter_mut().zip(puzzle.move_states()) {
            *is_chosen |= *own == inverse;
        }
    }
    if !is_chosen.contains(&true) {
        fail!(Unsupported, "no move is chosen; the moves are {}", puzzle.moves().join(" "));
    }
    let all = puzzle.moves().iter().cloned().zip(puzzle.move_states().iter().cloned());
    Ok(all.zip(is_chosen).filter(|(_, is_chosen)| *is_chosen).map(|(step, _)| step).collect())
}

/// A move's order may be huge, so only these first powers are tried, and the inverse.
const MOST_POWERS: usize = 1 << 12;
