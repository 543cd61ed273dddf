//! Splits one line of a table into its fields.

/// What may set fields apart. Each is less likely to stand within a field than the next.
pub const DELIMITERS: [u8; 5] = *b"\t;|, ";

/// A line's fields, without their quotes and the spaces around them.
pub fn split(line: &str, delimiter: u8) -> Vec<String> {
    let line = match delimiter {
        b'|' => line.trim().trim_matches('|'),
        _ => line.trim_matches(' '),
    };
    let mut fields = Vec::new();
    if line.contains('"') {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).delimiter(delimiter).from_reader(line.as_bytes());
        // Text in memory has one record a line, and cannot fail to be read.
        if let Some(Ok(record)) = reader.records().next() {
            fields.extend(record.iter().map(|field| field.trim().to_owned()));
        }
    } else {
        fields.extend(line.split(char::from(delimiter)).map(|field| field.trim().to_owned()));
    }
    if delimiter == b' ' {
        fields.retain(|field| !field.is_empty());
    }
    fields
}

/// Whether a line is a spreadsheet's `sep=;`.
pub fn declares_separator(line: &str) -> bool {
    let line = line.trim_matches('"');
    line.starts_with("sep=") && !line["sep=".len()..].contains(char::is_alphanumeric)
}
