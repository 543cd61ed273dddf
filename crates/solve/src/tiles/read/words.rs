//! Cuts a line into words, and says which could be tiles.

const SEPARATORS: &str = ",;/\\|:=()[]{}<>\"'`“”‘’+│┃║";
const BLANKS: [&str; 15] = ["x", "b", "e", "_", "__", "-", "--", "–", ".", "*", "?", "-1", "blank", "none", "null"];

#[derive(Clone, Debug)]
pub struct Word<'a> {
    /// Empty for an empty field between two delimiters.
    pub text: &'a str,
    /// Its number, if it is a whole one, and 0 for any way to write the blank.
    pub value: Option<u64>,
    /// What stands between it and the word before, without spaces.
    pub before: String,
}

impl<'a> Word<'a> {
    fn new(text: &'a str, before: &str) -> Self {
        let blank = text.is_empty() || BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(text));
        // A spreadsheet may write 7 as 7.0.
        let whole =
            text.split_once('.').filter(|(_, zeros)| !zeros.is_empty() && zeros.bytes().all(|digit| digit == b'0'));
        let value = if blank { Some(0) } else { whole.map_or(text, |(whole, _)| whole).parse().ok() };
        Self { text, value, before: before.replace(' ', "") }
    }
}

#[derive(Debug)]
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
    pub words: Vec<Word<'a>>,
}

impl<'a> Line<'a> {
    pub fn new(number: usize, text: &'a str) -> Self {
        let is_separator = |c: char| c.is_whitespace() || SEPARATORS.contains(c);
        let (mut words, mut rest) = (Vec::new(), text);
        while let Some(start) = rest.find(|c| !is_separator(c)) {
            let end = rest[start..].find(is_separator).map_or(rest.len(), |length| start + length);
            words.push(Word::new(&rest[start..end], &rest[..start]));
            rest = &rest[end..];
        }
        Self { number, text, words }
    }

    /// Whether it is more than an empty row, or a rule such as `+---+---+`.
    pub fn has_content(&self) -> bool {
        self.text.contains(char::is_alphanumeric)
    }

    /// Its letters, by which a repeated heading is known.
    pub fn letters(&self) -> String {
        self.text.chars().filter(|c| c.is_alphabetic()).collect()
    }

    /// Whether it could be a row of some board.
    pub fn is_row(&self) -> bool {
        (2..=8).contains(&self.words.len()) && self.words.iter().all(|word| word.value.is_some())
    }

    /// Its words as a row of a board.
    pub fn row(&self, width: usize, cells: usize) -> Option<Vec<Word<'a>>> {
        if self.is_row() && self.words.len() == width {
            return Some(self.words.clone());
        }
        let unpadded = self.fields().filter(|fields| fields.iter().skip(width).all(|field| field.text.is_empty()));
        let fields = unpadded.map(|fields| fields.into_iter().take(width).collect());
        fields.into_iter().chain(self.unpacked(width, cells)).find(|words: &Vec<_>| words.len() == width)
    }

    /// Its fields, if it has a delimiter and an empty field, which may be a spreadsheet's blank.
    pub fn fields(&self) -> Option<Vec<Word<'a>>> {
        let delimiter = ['\t', ';', ',', '|'].into_iter().find(|&delimiter| self.text.contains(delimiter))?;
        let text = if delimiter == '|' { self.text.trim().trim_matches('|') } else { self.text };
        let fields: Vec<_> =
            text.split(delimiter).map(|field| Word::new(field.trim_matches([' ', '"']), ",")).collect();
        fields.iter().any(|field| field.text.is_empty()).then_some(fields)
    }

    /// Its words, with each that is as long as a row or a board cut into a character for each
    /// cell. Past 9, tiles are letters: `a` is 10.
    pub fn unpacked(&self, width: usize, cells: usize) -> Option<Vec<Word<'a>>> {
        let length =
            [cells, width].into_iter().find(|&length| self.words.iter().any(|word| word.text.len() == length))?;
        let cut = |word: &Word<'a>| {
            if word.text.len() != length || !word.text.is_ascii() {
                return vec![Word { before: " ".to_owned(), ..word.clone() }];
            }
            let cell = |at: usize| {
                let cell = Word::new(&word.text[at..=at], if at == 0 && length == cells { "\t" } else { "" });
                let digit = u64::from_str_radix(cell.text, 36).ok().filter(|&digit| digit < cells as u64);
                Word { value: digit.or(cell.value), ..cell }
            };
            (0..length).map(cell).collect()
        };
        Some(self.words.iter().flat_map(cut).collect())
    }
}
