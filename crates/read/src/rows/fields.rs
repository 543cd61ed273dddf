//! Splits one line of a table into its fields.

use std::cell::RefCell;
use std::collections::BTreeMap;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

/// What may set fields apart. Each is less likely to stand within a field than the next.
pub const DELIMITERS: [u8; 5] = *b"\t;|, ";

/// A line's fields, without their quotes and the spaces around them.
pub fn split(line: &str, delimiter: u8) -> Vec<String> {
    let line = match delimiter {
        b'|' => line.trim().trim_matches('|'),
        _ => line.trim_matches(' '),
    };
    let mut fields = if line.contains('"') {
        split_quoted(line, delimiter)
    } else {
        line.split(char::from(delimiter)).map(|field| field.trim().to_owned()).collect()
    };
    if delimiter == b' ' {
        fields.retain(|field| !field.is_empty());
    }
    fields
}

thread_local! {
    /// A reader for each delimiter, since making one takes far longer than reading a line.
    static READERS: RefCell<BTreeMap<u8, Reader>> = const { RefCell::new(BTreeMap::new()) };
}

fn split_quoted(line: &str, delimiter: u8) -> Vec<String> {
    READERS.with_borrow_mut(|readers| {
        let reader = readers.entry(delimiter).or_insert_with(|| ReaderBuilder::new().delimiter(delimiter).build());
        reader.reset();
        read_fields(reader, line)
    })
}

fn read_fields(reader: &mut Reader, line: &str) -> Vec<String> {
    let mut rest = line.as_bytes();
    // No field is longer than its line, so this is never full.
    let mut buffer = vec![0; line.len() + 1];
    let mut length = 0;
    let mut fields = Vec::new();
    loop {
        let (result, read, written) = reader.read_field(rest, &mut buffer[length..]);
        rest = &rest[read..];
        length += written;
        match result {
            // The next call has no input, which ends the last field.
            ReadFieldResult::InputEmpty => {}
            ReadFieldResult::Field { record_end } => {
                fields.push(String::from_utf8_lossy(&buffer[..length]).trim().to_owned());
                length = 0;
                if record_end {
                    return fields;
                }
            }
            ReadFieldResult::End | ReadFieldResult::OutputFull => return fields,
        }
    }
}

/// Whether a line is a spreadsheet's `sep=;`.
pub fn declares_separator(line: &str) -> bool {
    let line = line.trim_matches('"');
    line.starts_with("sep=") && !line["sep=".len()..].contains(char::is_alphanumeric)
}

#[cfg(test)]
mod tests {
    use super::split;

    #[test]
    fn a_line_owes_nothing_to_the_one_before() {
        for earlier in ["\"open, quote", "\"a\";b", "\"a\",b\n,c"] {
            split(earlier, b',');
            assert_eq!(split("\"1,2\",\"x;y\",", b','), ["1,2", "x;y", ""]);
            assert_eq!(split("\"1,2\";3,4", b';'), ["1,2", "3,4"]);
        }
    }
}
