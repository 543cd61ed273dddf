//! Turns JSON as it is written by hand into strict JSON.

/// A text with spaces in place of its comments, and of each comma that a closing bracket follows. Every other byte
/// keeps its line and column.
pub fn strict_json(text: &str) -> String {
    let mut strict = String::with_capacity(text.len());
    // The place of the last comma, until something other than a gap follows it.
    let mut open_comma = None;
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        if let Some(length) = comment_length(rest) {
            strict.extend(rest[..length].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
            rest = &rest[length..];
            continue;
        }
        if let (']' | '}', Some(comma)) = (first, open_comma) {
            strict.replace_range(comma..=comma, " ");
        }
        if !first.is_whitespace() {
            open_comma = (first == ',').then_some(strict.len());
        }
        let length = if first == '"' { string_length(rest) } else { first.len_utf8() };
        strict += &rest[..length];
        rest = &rest[length..];
    }
    strict
}

/// The bytes of the comment that a text starts with. One that is never closed runs to the end.
fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let inside = text.strip_prefix("/*")?;
    Some(inside.find("*/").map_or(text.len(), |length| "/*".len() + length + "*/".len()))
}

/// The bytes of the string that a text starts with, with its quotes.
pub fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        if byte == b'"' && !is_escaped {
            return at + 1;
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_and_last_commas_go_and_strings_stay() {
        assert_eq!(strict_json("[1, /* é\n */ 2, // x\n]"), "[1,      \n    2      \n]");
        let strings = r#"["http://a,]", "\"/*", "\\"]"#;
        assert_eq!(strict_json(strings), strings);
    }
}
