//! Lists the looks that some moves reach from the goal. Looks are told apart by keys of 128 bits.

use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hasher};

use super::half::Half;
use super::perfect_hash::PerfectHash;
use crate::kinds::permutation::stickers::StickerMap;
use crate::{Error, Result};

/// No half that is listed has more looks. Only an inner half that is [ranked](super::Pattern::ranked_looks) may.
pub const MAX_LOOKS: usize = 1 << 23;
/// Nor do its looks take more bytes.
const MAX_BYTES: usize = 1 << 29;

/// The most looks of a half that can be listed.
pub fn most_looks(half: &Half) -> usize {
    MAX_LOOKS.min(MAX_BYTES / half.width().max(1))
}

/// The keys are random already.
#[derive(Default)]
struct LowBits(u64);

impl Hasher for LowBits {
    fn write(&mut self, _: &[u8]) {
        unreachable!("only keys of 128 bits are hashed");
    }

    fn write_u128(&mut self, key: u128) {
        self.0 = key as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// Looks in the order that a breadth-first search finds them.
pub struct Listing<'a> {
    half: &'a Half,
    looks: Vec<u8>,
    keys: HashSet<u128, BuildHasherDefault<LowBits>>,
    /// For each look but the goal: the look that it was found from, and by which move.
    parents: Vec<(u32, u32)>,
}

/// Looks in the order of their numbers.
#[derive(Debug)]
pub struct Sorted {
    looks: Vec<u8>,
    width: usize,
    pub count: usize,
}

impl<'a> Listing<'a> {
    /// It refuses over `most` looks, or over [`most_looks`].
    pub fn new(half: &'a Half, moves: &[StickerMap], most: usize) -> Result<Self> {
        let width = half.width();
        let most = most.min(most_looks(half));
        let all_images: Vec<Vec<u8>> = moves.iter().map(|step| half.images(step)).collect();
        let keys = HashSet::from_iter([half.key(&half.goal)]);
        let mut listing = Self { half, looks: half.goal.clone(), keys, parents: vec![(0, 0)] };
        let mut child = vec![0; width];
        let mut number = 0;
        while number < listing.count() {
            for (step, images) in all_images.iter().enumerate() {
                half.apply(images, listing.look(number), &mut child);
                if listing.keys.insert(half.key(&child)) {
                    half.normalise(&mut child);
                    listing.looks.extend(&child);
                    listing.parents.push((number as u32, step as u32));
                }
            }
            if listing.count() > most {
                return Err(Error::damaged(format!("its pattern is too large to index: a half has over {most} looks")));
            }
            number += 1;
        }
        Ok(listing)
    }

    pub fn count(&self) -> usize {
        self.parents.len()
    }

    pub fn look(&self, number: usize) -> &[u8] {
        &self.looks[number * self.half.width()..][..self.half.width()]
    }

    /// The numbers of the moves that lead from the goal to a look, the last first.
    pub fn path_back(&self, mut number: usize) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let (parent, step) = self.parents[number];
            let step = (number != 0).then_some(step as usize);
            number = parent as usize;
            step
        })
    }

    /// Whether none of some other moves leads out of the list.
    pub fn is_closed_under(&self, moves: &[StickerMap]) -> bool {
        let mut child = vec![0; self.half.width()];
        moves.iter().all(|step| {
            let images = self.half.images(step);
            (0..self.count()).all(|number| {
                self.half.apply(&images, self.look(number), &mut child);
                self.keys.contains(&self.half.key(&child))
            })
        })
    }

    /// The looks in their final order, and for each its number here. It first frees the keys, which are most of the
    /// listing's memory, so [`is_closed_under`](Self::is_closed_under) must come before it.
    pub fn sorted(&mut self) -> (Sorted, Vec<u32>) {
        self.keys = HashSet::default();
        let width = self.half.width();
        let mut orders = Vec::with_capacity(2 * self.looks.len());
        for number in 0..self.count() {
            self.half.add_order(self.look(number), &mut orders);
        }
        let order_of = |number: u32| &orders[number as usize * 2 * width..][..2 * width];
        let mut numbers: Vec<u32> = (0..self.count() as u32).collect();
        numbers.sort_by_key(|&number| order_of(number));
        let mut looks = Vec::with_capacity(self.looks.len());
        for &number in &numbers {
            looks.extend(self.look(number as usize));
        }
        (Sorted { looks, width, count: numbers.len() }, numbers)
    }
}

impl Sorted {
    #[inline(always)]
    pub fn look(&self, number: usize) -> &[u8] {
        &self.looks[number * self.width..][..self.width]
    }

    /// Gives the low half of each look's key its number.
    pub fn hash(&self, half: &Half) -> Result<PerfectHash> {
        let keys: Vec<u64> = (0..self.count).map(|number| half.key(self.look(number)) as u64).collect();
        PerfectHash::new(&keys).ok_or_else(|| Error::damaged("two looks of its pattern have one key"))
    }
}
