//! Numbers a known set of random keys with two loads and no branch (Pibiri and Trani, "PTHash", 2021).
//!
//! A key's high bits choose a bucket. The bucket's *pilot* is the first number that, mixed with each of its keys,
//! sends them all to free slots.

/// The mean keys in a bucket, and the keys for each spare slot.
const KEYS_PER_BUCKET: usize = 3;
const KEYS_PER_SPARE_SLOT: usize = 8;
/// Odd numbers with their bits well mixed.
const PILOT_FACTOR: u64 = 0x9e37_79b9_7f4a_7c15;
const KEY_FACTOR: u64 = 0xd6e8_feb8_6659_fd93;

#[derive(Debug)]
pub struct PerfectHash {
    pilots: Vec<u16>,
    values: Vec<u32>,
}

impl PerfectHash {
    /// Gives each key its number, unless two are equal.
    pub fn new(keys: &[u64]) -> Option<Self> {
        let pilots = vec![0; keys.len() / KEYS_PER_BUCKET + 1];
        let values = vec![0; keys.len() + keys.len() / KEYS_PER_SPARE_SLOT + 1];
        let mut hash = Self { pilots, values };
        let mut numbered: Vec<(u64, u32)> = keys.iter().copied().zip(0..).collect();
        numbered.sort_unstable_by_key(|&(key, _)| key);
        let mut buckets: Vec<_> = numbered.chunk_by(|a, b| hash.bucket(a.0) == hash.bucket(b.0)).collect();
        // The large buckets go first, while most slots are free.
        buckets.sort_by_key(|bucket| std::cmp::Reverse(bucket.len()));

        let mut is_taken = vec![false; hash.values.len()];
        for bucket in buckets {
            let pilot = (0..=u16::MAX).find(|&pilot| hash.take_slots(bucket, pilot, &mut is_taken))?;
            let number = hash.bucket(bucket[0].0);
            hash.pilots[number] = pilot;
            for &(key, value) in bucket {
                let slot = hash.slot_with(key, pilot);
                hash.values[slot] = value;
            }
        }
        Some(hash)
    }

    /// Takes the slots that a pilot gives a bucket's keys, if they are all free.
    fn take_slots(&self, bucket: &[(u64, u32)], pilot: u16, is_taken: &mut [bool]) -> bool {
        for (count, &(key, _)) in bucket.iter().enumerate() {
            if std::mem::replace(&mut is_taken[self.slot_with(key, pilot)], true) {
                for &(earlier, _) in &bucket[..count] {
                    is_taken[self.slot_with(earlier, pilot)] = false;
                }
                return false;
            }
        }
        true
    }

    /// Replaces each key's number with what `value` makes of it.
    pub fn change_values(&mut self, value: impl Fn(u32) -> u32) {
        for own in &mut self.values {
            *own = value(*own);
        }
    }

    /// A key's value. Any other key gives that of one of them.
    #[inline(always)]
    pub fn get(&self, key: u64) -> u32 {
        self.values[self.slot_with(key, self.pilots[self.bucket(key)])]
    }

    #[inline(always)]
    fn bucket(&self, key: u64) -> usize {
        scaled(key, self.pilots.len())
    }

    #[inline(always)]
    fn slot_with(&self, key: u64, pilot: u16) -> usize {
        let mixed = (key ^ u64::from(pilot).wrapping_mul(PILOT_FACTOR)).wrapping_mul(KEY_FACTOR);
        scaled(mixed, self.values.len())
    }
}

/// A number's high half, scaled to below `limit`.
#[inline(always)]
fn scaled(number: u64, limit: usize) -> usize {
    (((number >> 32) * limit as u64) >> 32) as usize
}
