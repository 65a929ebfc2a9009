//! Weights as people write numbers: `1200`, `1,200`, `1.234,5`, `1 200` or `1.2E+03`.

use std::str::FromStr;

use crate::error::{Problem, quoted};
use crate::input::trim;

/// What may stand between thousands, beside a point or a comma.
const GROUPING: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// The mark before a number's fraction. Parse it from `point` or `comma`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// As in `1,234.5`.
    Point,
    /// As in `1.234,5`.
    Comma,
}

impl FromStr for DecimalMark {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err("it is point or comma"),
        }
    }
}

impl DecimalMark {
    /// This mark, and the one between thousands.
    fn characters(self) -> (char, char) {
        match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        }
    }

    /// The mark that a number shows by itself. `1,200` shows none.
    fn shown_by(number: &str) -> Option<Self> {
        let last = number.rfind(['.', ','])?;
        let (before, after) = (&number[..last], &number[last + 1..]);
        let (same, other) =
            if number[last..].starts_with('.') { (Self::Point, Self::Comma) } else { (Self::Comma, Self::Point) };
        if before.contains(same.characters().0) {
            return Some(other);
        }
        let may_be_thousands = (1..=3).contains(&before.len()) && !before.starts_with('0') && after.len() == 3;
        (!may_be_thousands || !is_digits(before) || !is_digits(after)).then_some(same)
    }
}

/// Reads the weights of one column.
pub(crate) struct Weights {
    stated: Option<DecimalMark>,
    /// What the column's other numbers show.
    shown: Option<DecimalMark>,
    /// What goes with the table's delimiter.
    usual: DecimalMark,
    rounding: Rounding,
}

#[derive(PartialEq)]
enum Rounding {
    NotYet,
    Unreported(String),
    Reported,
}

impl Weights {
    pub(crate) fn with_mark(mark: DecimalMark) -> Self {
        Self { stated: Some(mark), shown: None, usual: mark, rounding: Rounding::NotYet }
    }

    /// Spreadsheets put semicolons between cells where the comma is the decimal mark.
    pub(crate) fn of_column<'a>(
        stated: Option<DecimalMark>,
        delimiter: char,
        sample: impl Iterator<Item = &'a str>,
    ) -> Self {
        let marks: Vec<_> = sample.filter_map(|cell| DecimalMark::shown_by(trim(cell))).collect();
        let shown = marks.first().copied().filter(|first| marks.iter().all(|mark| mark == first));
        let usual = if delimiter == ';' { DecimalMark::Comma } else { DecimalMark::Point };
        Self { stated, shown, usual, rounding: Rounding::NotYet }
    }

    /// A number with no fraction, judged without its column.
    pub(crate) fn whole(cell: &str, delimiter: char) -> Option<u64> {
        let mut weights = Self::of_column(None, delimiter, [].into_iter());
        weights.parse(cell).ok().filter(|_| weights.rounding == Rounding::NotYet)
    }

    /// Whether a cell is a weight with one mark or the other.
    pub(crate) fn is_number(cell: &str) -> bool {
        !cell.is_empty() && [DecimalMark::Point, DecimalMark::Comma].iter().any(|&mark| value(cell, mark).is_some())
    }

    /// The nearest whole number. An empty cell is 0.
    pub(crate) fn parse(&mut self, cell: &str) -> Result<u64, Problem> {
        let cell = trim(cell);
        if let Ok(plain) = if cell.is_empty() { Ok(0) } else { cell.parse() } {
            return Ok(plain);
        }
        let mark = match self.stated.or(DecimalMark::shown_by(cell)).or(self.shown) {
            Some(mark) => mark,
            // A weight is whole, so 1,200 has thousands, unless the comma is the usual decimal mark here.
            None if cell.contains(self.usual.characters().0) => return Err(Problem::AmbiguousWeight(cell.into())),
            None => self.usual,
        };
        let (weight, is_rounded) = value(cell, mark).ok_or_else(|| Problem::Weight(cell.into()))?;
        if is_rounded && self.rounding == Rounding::NotYet {
            let message = format!("weights are whole, so {} is rounded to {weight}, and others likewise", quoted(cell));
            self.rounding = Rounding::Unreported(message);
        }
        Ok(weight)
    }

    /// A warning, once, after the first weight that was rounded.
    pub(crate) fn take_warning(&mut self) -> Option<String> {
        let Rounding::Unreported(message) = &mut self.rounding else { return None };
        let message = std::mem::take(message);
        self.rounding = Rounding::Reported;
        Some(message)
    }
}

/// The nearest whole number, and whether that differs. It works on digits, as a double would lose the last of 20.
fn value(number: &str, mark: DecimalMark) -> Option<(u64, bool)> {
    const MOST_DIGITS: usize = 20;
    let number: String = number.strip_prefix('+').unwrap_or(number).chars().map(narrow).collect();
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((&number, "0"));
    let (decimal, thousands) = mark.characters();
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let groups: Vec<_> = whole.split(|character| character == thousands || GROUPING.contains(&character)).collect();
    let is_grouped = match groups.as_slice() {
        // India writes 12,34,567.
        [first, middle @ .., last] => {
            (1..=3).contains(&first.len()) && middle.iter().all(|group| matches!(group.len(), 2 | 3)) && last.len() == 3
        }
        _ => true,
    };
    let digits = groups.concat() + fraction;
    if !is_grouped || !is_digits(&digits) {
        return None;
    }
    let significant = digits.trim_start_matches('0');
    let point = significant.len() as i64 - fraction.len() as i64 + i64::from(exponent.parse::<i32>().ok()?);
    if significant.is_empty() || point < 0 {
        return Some((0, !significant.is_empty()));
    }
    let point = usize::try_from(point).ok().filter(|&point| point <= MOST_DIGITS)?;
    let padded = format!("{significant:0<point$}");
    let (whole, fraction) = padded.split_at(point);
    let floor: u64 = if whole.is_empty() { 0 } else { whole.parse().ok()? };
    Some((floor.checked_add(u64::from(fraction >= "5"))?, fraction.contains(|digit| digit != '0')))
}

/// East Asian keyboards type digits of full width.
fn narrow(character: char) -> char {
    match character {
        '０'..='９' => char::from(b'0' + (u32::from(character) - u32::from('０')) as u8),
        other => other,
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
