//! Phrases that the messages of several kinds of problem share.

use pdbforge_core::units;

/// A size that is rounded up, so that it is enough when it is read back.
pub fn bytes_at_least(bytes: u64) -> String {
    let third_digit = 10_u128.pow(bytes.max(100).ilog10() - 2);
    units::bytes(u128::from(bytes).next_multiple_of(third_digit))
}

/// Ascending numbers and what they number, with each longer run as a range: `tiles 1,2,5-8`.
pub fn members(noun: &str, numbers: &[u8]) -> String {
    let ending = if numbers.len() == 1 { "" } else { "s" };
    format!("{noun}{ending} {}", ranges(numbers))
}

/// The same without the noun, as a spec lists a group.
pub fn ranges(numbers: &[u8]) -> String {
    let mut parts = Vec::new();
    for run in numbers.chunk_by(|a, b| a + 1 == *b) {
        match run {
            [first, _, .., last] => parts.push(format!("{first}-{last}")),
            _ => parts.extend(run.iter().map(u8::to_string)),
        }
    }
    parts.join(",")
}

#[cfg(test)]
mod tests {
    #[test]
    fn runs_become_ranges() {
        assert_eq!(super::members("tile", &[1, 2, 4, 5, 6, 7, 9]), "tiles 1,2,4-7,9");
    }
}
