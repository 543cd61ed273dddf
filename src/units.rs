//! Counts, sizes and groups as people read and write them.

use std::time::Duration;

use pdbforge_loader::permutation::Puzzle;

/// A size in decimal units, to three digits.
pub fn bytes(bytes: impl Into<u128>) -> String {
    let mut size = bytes.into() as f64;
    for unit in ["B", "kB", "MB", "GB", "TB", "PB", "EB"] {
        if size < 999.5 {
            let decimals = if unit == "B" || size >= 99.95 { 0 } else { 1 + usize::from(size < 9.995) };
            return format!("{size:.decimals$} {unit}");
        }
        size /= 1000.0;
    }
    format!("{:.1e} B", size * 1e21)
}

/// A size that is rounded up, so that it is enough when it is read back.
pub fn bytes_at_least(bytes: u64) -> String {
    self::bytes(u128::from(bytes).next_multiple_of(10_u128.pow(bytes.max(100).ilog10() - 2)))
}

/// A time in the largest unit that it has two of.
pub fn duration(seconds: f64) -> String {
    let units = [("years", 31_557_600.0), ("days", 86_400.0), ("h", 3600.0), ("min", 60.0), ("s", 1.0)];
    let (unit, length) = units.into_iter().find(|(_, length)| seconds >= 2.0 * length).unwrap_or(("ms", 0.001));
    match seconds / length {
        count if count < 1e4 => format!("{count:.1} {unit}"),
        count => format!("{count:.1e} {unit}"),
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
    format!("{} {noun}{}", self::count(count as u64), if count == 1 { "" } else { "s" })
}

/// Ascending numbers and what they number, with each longer run as a range: `tiles 1,2,5-8`.
pub fn members(noun: &str, numbers: &[u8]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).flat_map(|run| match run {
        [first, _, .., last] => vec![format!("{first}-{last}")],
        _ => run.iter().map(u8::to_string).collect(),
    });
    format!("{noun}{} {}", if numbers.len() == 1 { "" } else { "s" }, runs.collect::<Vec<_>>().join(","))
}

/// What to call a group: `all corners`, or `edges UR,UF`.
pub fn pieces(puzzle: &Puzzle, group: &[u8]) -> String {
    let parts = puzzle.orbits().iter().zip(puzzle.parts().0.ranges()).filter_map(|(orbit, (range, _))| {
        let kept = orbit.pieces().iter().zip(range).filter(|&(_, piece)| group.contains(&(piece as u8)));
        match kept.map(|(name, _)| name.as_str()).collect::<Vec<_>>() {
            names if names.is_empty() => None,
            names if names.len() == orbit.pieces().len() => Some(format!("all {}", orbit.name())),
            names => Some(format!("{} {}", orbit.name(), names.join(","))),
        }
    });
    parts.collect::<Vec<_>>().join(" and ")
}

/// Reads a size such as `512MB` or `1.5GiB`. A bare `K`, `M`, `G` or `T` is binary, as in Slurm.
pub fn parse_bytes(text: &str) -> Result<u64, String> {
    let (number, unit) = split_unit(text);
    let scale = match unit.as_bytes() {
        [] | b"b" => Some(1.0),
        [prefix, rest @ ..] => b"kmgt".iter().position(|known| known == prefix).and_then(|power| match rest {
            b"b" => Some(1000_f64.powi(power as i32 + 1)),
            b"" | b"i" | b"ib" => Some(1024_f64.powi(power as i32 + 1)),
            _ => None,
        }),
    };
    match (number, scale) {
        (Some(number), Some(scale)) => Ok((number * scale) as u64),
        _ => Err("write a size such as 512MB or 1.5GiB".to_owned()),
    }
}

/// Reads seconds, or a time such as `500ms`, `10m` or `1.5h`.
pub fn parse_duration(text: &str) -> Result<Duration, String> {
    let (number, unit) = split_unit(text);
    let scale = [("", 1.0), ("ms", 0.001), ("s", 1.0), ("m", 60.0), ("min", 60.0), ("h", 3600.0), ("d", 86400.0)];
    let seconds = number.zip(scale.iter().find(|(known, _)| *known == unit)).map(|(number, (_, scale))| number * scale);
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "write a time such as 30, 2.5s, 10m or 1h".to_owned())
}

/// A number that is not negative, and the letters after it in lower case.
fn split_unit(text: &str) -> (Option<f64>, String) {
    let (number, unit) = text.split_at(text.find(|c: char| c.is_ascii_alphabetic()).unwrap_or(text.len()));
    (number.trim().parse().ok().filter(|&number| number >= 0.0), unit.trim().to_ascii_lowercase())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_read_and_print() {
        let printed = [0, 999, 1000, 12_345, 999_600, 95_000_000_u64].map(bytes);
        assert_eq!(printed, ["0 B", "999 B", "1.00 kB", "12.3 kB", "1.00 MB", "95.0 MB"]);
        let read = ["1GiB", "1 gb", "1.5K", "7"].map(|text| parse_bytes(text).unwrap());
        assert_eq!(read, [1 << 30, 1_000_000_000, 1536, 7]);
        assert!(["", "GB", "-1", "1 parsec", "1,5G"].iter().all(|text| parse_bytes(text).is_err()));
    }

    #[test]
    fn numbers_print() {
        assert_eq!([7, 1000, 518_918_400_u64].map(count), ["7", "1,000", "518,918,400"]);
        assert_eq!(members("tile", &[1, 2, 4, 5, 6, 7, 9]), "tiles 1,2,4-7,9");
    }
}
