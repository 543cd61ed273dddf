//! Sizes and counts as people read them, for messages. Their exact wording may change.

/// A size in decimal units, to three digits.
pub fn bytes(bytes: impl Into<u128>) -> String {
    let mut size = bytes.into() as f64;
    for unit in ["B", "kB", "MB", "GB", "TB", "PB", "EB"] {
        if size < 999.5 {
            let decimals = if unit == "B" { 0 } else { decimals_for_three_digits(size) };
            return format!("{size:.decimals$} {unit}");
        }
        size /= 1000.0;
    }
    format!("{:.1e} B", size * 1e21)
}

fn decimals_for_three_digits(size: f64) -> usize {
    match size {
        ..9.995 => 2,
        ..99.95 => 1,
        _ => 0,
    }
}

/// A count with its thousands set apart.
pub fn count(count: impl Into<u128>) -> String {
    let digits = count.into().to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// A count and what it counts, in the plural unless it is one.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{} {noun}{ending}", self::count(count as u64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_and_counts_print() {
        let printed = [0, 999, 1000, 12_345, 999_600, 95_000_000_u64].map(bytes);
        assert_eq!(printed, ["0 B", "999 B", "1.00 kB", "12.3 kB", "1.00 MB", "95.0 MB"]);
        assert_eq!([7, 1000, 518_918_400_u64].map(count), ["7", "1,000", "518,918,400"]);
    }
}
