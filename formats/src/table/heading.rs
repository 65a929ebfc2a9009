//! Where a table starts, below any `sep=` line and title.

use super::{Dialect, Weights};
use crate::input::{Sample, trim};

/// How many lines that are not blank may stand above a header.
const TITLE_LINES: usize = 20;

/// The line that is most likely a table's header. If it has no known name, it may be the first row of data.
pub(crate) struct Heading {
    pub(crate) dialect: Dialect,
    pub(crate) cells: Vec<String>,
    /// How many of the cells are known names.
    pub(crate) known: usize,
    /// Its place among the sample's lines.
    pub(crate) place: usize,
    /// How many of the lines above it are a title.
    pub(crate) titles: usize,
    /// How many of the sample's lines are below it.
    pub(crate) lines_below: usize,
    pub(crate) has_sep_line: bool,
}

impl Heading {
    /// The first row, for a table that has no header.
    pub(crate) fn first(sample: &Sample, dialect_of: fn(&str) -> Dialect) -> Self {
        Self::below(0, sample, dialect_of, |_| false)
    }

    fn below(titles: usize, sample: &Sample, dialect_of: fn(&str) -> Dialect, is_known: impl Fn(&str) -> bool) -> Self {
        let declared = Dialect::declared_by(sample.first_line());
        let place = usize::from(declared.is_some()) + titles;
        let line = sample.lines.get(place).unwrap_or(&"");
        let dialect = declared.unwrap_or_else(|| dialect_of(line));
        let cells = dialect.split_opening(line);
        let known = cells.iter().filter(|cell| is_known(cell)).count();
        let lines_below = sample.lines.len().saturating_sub(place + 1);
        Self { dialect, cells, known, place, titles, lines_below, has_sep_line: declared.is_some() }
    }

    pub(crate) fn find(sample: &Sample, dialect_of: fn(&str) -> Dialect, is_known: impl Fn(&str) -> bool) -> Self {
        let mut best = Self::below(0, sample, dialect_of, &is_known);
        let (first, mut most_known, mut most_filled) = (best.place, best.known, best.filled());
        for place in first + 1..sample.lines.len().min(TITLE_LINES + 1) {
            // Past a quoted line break, lines are no longer rows.
            if best.dialect.split(sample.lines[place - 1]).is_none() && best.filled() > 0 {
                break;
            }
            let line = Self::below(place - first, sample, dialect_of, &is_known);
            let filled = line.filled();
            // A row of data may have a cell like "name", so a header must stand out from all that is above it.
            let is_set_apart = sample.numbers[place] > sample.numbers[place - 1] + 1 && most_filled == 1;
            let stands_out = filled > most_filled || is_set_apart || (most_known == 0 && line.known > 1);
            let follows_title = most_known == 0 && most_filled <= 1 && line.looks_like_names(sample);
            let is_better = (line.known > most_known && stands_out) || follows_title;
            (most_known, most_filled) = (most_known.max(line.known), most_filled.max(filled));
            if is_better {
                best = line;
            }
        }
        best
    }

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !trim(cell).is_empty()).count()
    }

    /// Whether it has several cells, none of which is a number or a code, and rows of its width below it.
    fn looks_like_names(&self, sample: &Sample) -> bool {
        let is_value =
            |cell: &String| is_code(trim(cell)) || (!trim(cell).is_empty() && Weights::is_number(trim(cell)));
        let fits = |row: &Vec<String>| row.len() == self.cells.len();
        self.filled() > 1
            && self.lines_below > 0
            && !self.cells.iter().any(is_value)
            && self.rows(sample).iter().all(fits)
    }

    /// The sampled lines from this one on, as far as each is a whole row.
    pub(crate) fn rows(&self, sample: &Sample) -> Vec<Vec<String>> {
        sample.lines.iter().skip(self.place).map_while(|line| self.dialect.split(line)).collect()
    }

    /// Names for the columns, if this is plainly a row of data, and its cells show what they are.
    pub(crate) fn implied_names(&self, sample: &Sample) -> Option<Vec<String>> {
        let mut rows = self.rows(sample);
        rows.retain(|row| row.len() == self.cells.len() && row.iter().any(|cell| !trim(cell).is_empty()));
        let all = |column: usize, fits: fn(&str) -> bool| rows.iter().all(|row| fits(trim(&row[column])));
        let is_text = |column| !all(column, is_code) && !all(column, Weights::is_number);
        let names: &[&str] = match self.cells.len() {
            _ if self.known > 0 || rows.is_empty() => return None,
            2 if all(0, is_code) && is_text(1) => &["id", "text"],
            2 if is_text(0) && all(1, Weights::is_number) => &["text", "weight"],
            3 if all(0, is_code) && is_text(1) && all(2, Weights::is_number) => &["id", "text", "weight"],
            _ => return None,
        };
        Some(names.iter().map(|&name| name.to_owned()).collect())
    }
}

/// Such as `007` or `HP:0001166`, but not `icd10`, which may well name a column.
pub(crate) fn is_code(cell: &str) -> bool {
    let count = |kind: fn(&char) -> bool| cell.chars().filter(kind).count();
    let digits = count(char::is_ascii_digit);
    digits > 0 && digits >= count(|character| character.is_alphabetic()) && !cell.contains(char::is_whitespace)
}
