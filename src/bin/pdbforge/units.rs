//! Counts, sizes and times as people read and write them.

use std::time::Duration;

pub use pdbforge_core::units::{bytes, count, counted};

/// A time in the largest unit that it has two of.
pub fn duration(seconds: f64) -> String {
    let units = [("years", 31_557_600.0), ("days", 86_400.0), ("h", 3600.0), ("min", 60.0), ("s", 1.0)];
    let (unit, length) = units.into_iter().find(|(_, length)| seconds >= 2.0 * length).unwrap_or(("ms", 0.001));
    match seconds / length {
        count if count < 1e4 => format!("{count:.1} {unit}"),
        count => format!("{count:.1e} {unit}"),
    }
}

/// Reads a size such as `512MB` or `1.5GiB`.
pub fn parse_bytes(text: &str) -> Result<u64, &'static str> {
    const USAGE: &str = "write a size such as 512MB or 1.5GiB";
    let (number, unit) = split_unit(text).ok_or(USAGE)?;
    Ok((number * bytes_in(&unit).ok_or(USAGE)?) as u64)
}

/// A bare `k`, `m`, `g` or `t` is binary, as in Slurm.
fn bytes_in(unit: &str) -> Option<f64> {
    if unit.is_empty() || unit == "b" {
        return Some(1.0);
    }
    let (prefix, rest) = unit.split_at_checked(1)?;
    let power = 1 + "kmgt".find(prefix)? as i32;
    match rest {
        "b" => Some(1000_f64.powi(power)),
        "" | "i" | "ib" => Some(1024_f64.powi(power)),
        _ => None,
    }
}

/// Reads seconds, or a time such as `500ms`, `10m` or `1.5h`.
pub fn parse_duration(text: &str) -> Result<Duration, &'static str> {
    const USAGE: &str = "write a time such as 30, 2.5s, 10m or 1h";
    let (number, unit) = split_unit(text).ok_or(USAGE)?;
    let seconds_in_unit = match unit.as_str() {
        "ms" => 0.001,
        "" | "s" => 1.0,
        "m" | "min" => 60.0,
        "h" => 3600.0,
        "d" => 86_400.0,
        _ => return Err(USAGE),
    };
    Duration::try_from_secs_f64(number * seconds_in_unit).map_err(|_| USAGE)
}

/// A number that is not negative, and the letters after it in lower case.
fn split_unit(text: &str) -> Option<(f64, String)> {
    let first_letter = text.find(|c: char| c.is_ascii_alphabetic()).unwrap_or(text.len());
    let (number, unit) = text.split_at(first_letter);
    let number: f64 = number.trim().parse().ok()?;
    (number >= 0.0).then(|| (number, unit.trim().to_ascii_lowercase()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read() {
        let read = ["1GiB", "1 gb", "1.5K", "7"].map(|text| parse_bytes(text).unwrap());
        assert_eq!(read, [1 << 30, 1_000_000_000, 1536, 7]);
        assert!(["", "GB", "-1", "1 parsec", "1,5G"].iter().all(|text| parse_bytes(text).is_err()));
    }
}
