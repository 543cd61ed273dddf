//! Draws states at one distance from the goal, each as likely as any other.
//!
//! A first pass over the table counts the states at that distance in each chunk of entries. Each draw is a number below
//! their total. A second pass decodes the chunks that some draws fall in, and turns those draws into states.

use pdbforge_core::{CostArray, units};
use pdbforge_loader::Database;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::error::{Result, fail};
use crate::export::cost_array;
use crate::parallel::{self, Grain};
use crate::whole_table::WholeTable;
use crate::{kinds, machine};

/// The entries that are decoded at a time.
const CHUNK: u64 = 1 << 14;

/// So many states at exactly the distance `depth`, each as likely as any other, and drawn independently. They lie end
/// to end, as [`Database::estimate`] takes them. With costs, the distance is a cost. A seed gives the same states
/// everywhere.
///
/// One of the database's tables must hold the whole puzzle, with exact values.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let store = folder.path();
/// pdbforge::Builder::new().build(store, &pdbforge::Spec::shipped("pocket-cube")?)?;
/// let database = pdbforge::Database::open(store, "pocket-cube")?;
/// for state in pdbforge::sample(&database, 11, 5, 0)?.chunks(database.goal().len()) {
///     assert_eq!(database.estimate(state)?, 11);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn sample(database: &Database, depth: u32, count: usize, seed: u64) -> Result<Vec<u8>> {
    let (group, table) = find_whole_table(database)?;
    let width = database.goal().len();
    if (count as u64).saturating_mul((width + size_of::<Draw>()) as u64) > machine::free_memory() {
        fail!(TooLarge, "{} states do not fit in memory", units::count(count as u64));
    }
    let level = Level { costs: cost_array(database, group)?, table: &*table, depth };
    let starts = level.starts_of_chunks();
    let total = starts[starts.len() - 1];
    if total == 0 {
        let header = database.tables()[group].header();
        let farthest = (header.histogram.len() as u64 * u64::from(header.histogram_step())).saturating_sub(1);
        fail!(Unsupported, "no state is at distance {depth} from the goal; none is farther than {farthest}");
    }

    let mut states = vec![0; count * width];
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut draws = Vec::with_capacity(count);
    for state in states.chunks_mut(width) {
        draws.push(Draw { number: rng.random_range(0..total), choice: rng.random(), state });
    }
    draws.sort_unstable_by_key(|draw| draw.number);
    let chunk_of = |draw: &Draw<'_>| starts.partition_point(|&start| start <= draw.number) - 1;
    let by_chunk = Vec::from_iter(draws.chunk_by_mut(|one, next| chunk_of(one) == chunk_of(next)));
    parallel::for_each(by_chunk.into_iter(), Grain::Any, |draws| {
        let chunk = chunk_of(&draws[0]);
        level.resolve(chunk, starts[chunk], draws);
    });
    Ok(states)
}

/// The first group whose table holds the whole puzzle.
fn find_whole_table(database: &Database) -> Result<(usize, Box<dyn WholeTable + '_>)> {
    let kind = kinds::named(database.kind(), database.has_costs())?;
    for group in 0..database.tables().len() {
        if let Some(table) = kind.whole_table(database.as_ref(), group)? {
            return Ok((group, table));
        }
    }
    fail!(
        Unsupported,
        "no one table of this database holds the exact distances of its whole puzzle, so the states at a distance are \
         not known\nfor states with known distances, solve some random walks: in Python, `scramble` and then `solve_many`"
    )
}

/// One state that is to be found.
struct Draw<'a> {
    /// Its number among the states at the distance, in the order of their entries.
    number: u64,
    /// Chooses among the states of one entry.
    choice: u64,
    state: &'a mut [u8],
}

/// The states at one distance.
struct Level<'a> {
    costs: CostArray<'a>,
    table: &'a dyn WholeTable,
    depth: u32,
}

impl Level<'_> {
    /// The entries of a chunk that are at the distance.
    fn entries_in(&self, chunk: usize) -> impl Iterator<Item = u64> {
        let first = chunk as u64 * CHUNK;
        let mut costs = vec![0; CHUNK.min(self.costs.entries() - first) as usize];
        self.costs.fill(first, &mut costs);
        let is_wanted = |cost: u32| cost == self.depth && cost != CostArray::NO_SOLUTION;
        (first..).zip(costs).filter_map(move |(entry, cost)| is_wanted(cost).then_some(entry))
    }

    /// The count of the states before each chunk, and then of all.
    fn starts_of_chunks(&self) -> Vec<u64> {
        let chunks = self.costs.entries().div_ceil(CHUNK) as usize;
        let count = |chunk: usize| self.entries_in(chunk).map(|entry| self.table.weight(entry)).sum::<u64>();
        let mut starts = vec![0];
        let mut total = 0;
        for count in parallel::map(chunks, &count) {
            total += count;
            starts.push(total);
        }
        starts
    }

    /// Fills in the states of the ascending draws that fall in a chunk, which has `start` states before it.
    fn resolve(&self, chunk: usize, start: u64, draws: &mut [Draw<'_>]) {
        let mut draws = draws.iter_mut().peekable();
        let mut end = start;
        for entry in self.entries_in(chunk) {
            end += self.table.weight(entry);
            while let Some(draw) = draws.next_if(|draw| draw.number < end) {
                draw.state.copy_from_slice(&self.table.state(entry, draw.choice));
            }
        }
    }
}
