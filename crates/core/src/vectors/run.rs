//! Runs work with one kernel's vectors.

use super::portable::Portable;
use super::vector::Work;
use crate::Kernel;

/// A kernel that this processor lacks gives way to the next.
pub fn run(kernel: Kernel, work: impl Work) {
    #[cfg(target_arch = "x86_64")]
    let Some(work) = super::x86::try_run(kernel, work) else { return };
    #[cfg(not(target_arch = "x86_64"))]
    let _ = kernel;
    work.run::<Portable>();
}

#[cfg(test)]
mod tests {
    use super::super::vector::{ByteTable, MOST_LANES, Mask, Vector};
    use super::*;

    /// Holds each operation to what it does to one number.
    struct Check(u32);

    impl Work for Check {
        fn run<V: Vector>(self) {
            let mut seed = self.0;
            let mut draw = || {
                seed = seed.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
                seed.rotate_left(11) >> (seed >> 27)
            };
            let left: [u32; MOST_LANES] = std::array::from_fn(|_| draw());
            let right: [u32; MOST_LANES] = std::array::from_fn(|_| draw());
            let chosen = draw() as Mask & Mask::MAX >> (MOST_LANES - V::LANES);
            let count = 20 + draw() % 45;
            let table = ByteTable::new(count as usize, |number| number.wrapping_mul(37));
            let [a, b, small] = [left, right, left.map(|number| number % count)].map(|numbers| V::load(&numbers, 0));
            let lane_of = |vector: V, lane: usize| {
                let mut numbers = [0; MOST_LANES];
                vector.store(&mut numbers, 0);
                numbers[lane]
            };
            let words: [u8; 256] = std::array::from_fn(|byte| byte as u8);
            let word_at = |start: u32| 0x0302_0100 + start * 0x0101_0101;
            let mut earlier = 0;
            for lane in 0..V::LANES {
                let [x, y] = [left[lane], right[lane]];
                let is_less = u32::from((x as i32) < y as i32);
                let is_chosen = chosen >> lane & 1 == 1;
                for (number, (vector, expected)) in [
                    (a + b, x.wrapping_add(y)),
                    (a - b, x.wrapping_sub(y)),
                    (a * b, x.wrapping_mul(y)),
                    ((a & b) ^ (a | V::splat(9)), (x & y) ^ (x | 9)),
                    ((a << 5) ^ (b >> 3), (x << 5) ^ (y >> 3)),
                    (a.without(b), x & !y),
                    (a.max(b), (x as i32).max(y as i32) as u32),
                    (a.powers_of_two(), 1_u32.unbounded_shl(x)),
                    (a.count_if_less(a, b), x.wrapping_add(is_less)),
                    (small.look_up(&table), table.bytes[(x % count) as usize].into()),
                    (small.gather::<1>(&words), word_at(x % count)),
                    (a.gather::<4>(&words), word_at(4 * x.min(63))),
                    (a >> (b & V::splat(31)), x >> (y % 32)),
                    (a.expand(chosen, b), if is_chosen { left[earlier] } else { y }),
                ]
                .into_iter()
                .enumerate()
                {
                    assert_eq!(lane_of(vector, lane), expected, "operation {number} on {} lanes", V::LANES);
                }
                assert_eq!(u32::from(a.less(b) >> lane & 1), is_less);
                assert_eq!(a.nonzero() >> lane & 1 == 1, x != 0);
                if is_chosen {
                    assert_eq!(lane_of(a.compress(chosen), earlier), x);
                    earlier += 1;
                }
            }
        }
    }

    #[test]
    fn every_kernel_does_to_each_lane_what_plain_code_does() {
        for kernel in Kernel::available() {
            for seed in 0..300 {
                run(kernel, Check(seed));
            }
        }
    }
}
