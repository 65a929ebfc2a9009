//! What one column of one table looks like. Nothing here depends on the order of the rows.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};
use nearish_similarity::Tokens;
use xxhash_rust::xxh3::xxh3_64;

use super::kinds;
use crate::link::{
    Kind, Table,
    reading::{dates, plain},
};

/// How many distinct values tell the kind, and how many are compared with another table's.
const SAMPLE: usize = 2000;
const VOCABULARY: usize = 50_000;

/// What R and pandas write for a missing value.
const NOT_AVAILABLE: [&str; 3] = ["NA", "NaN", "nan"];

/// Among values that hardly repeat, one that is so many times as common as the rest is a placeholder.
const PLACEHOLDER_LEAD: u32 = 20;
const MOST_PLACEHOLDERS: usize = 4;

const DENIALS: [&str; 10] =
    ["unknown", "unnamed", "anonymous", "missing", "none", "not", "doe", "tbd", "xxx", "placeholder"];

/// Fewer numbers may follow one another by chance.
const SHORTEST_SERIAL: usize = 8;

pub(super) struct Profile<'a> {
    pub name: &'a str,
    pub kind: Kind,
    /// Distinct values, folded.
    pub sample: Vec<Vec<char>>,
    pub blanks: Vec<&'a str>,
    /// More of them, as written.
    values: Vec<&'a str>,
    is_serial: bool,
}

impl<'a> Profile<'a> {
    pub fn new(table: &'a Table, column: usize) -> Self {
        let mut counts = HashMap::<&str, u32>::default();
        (0..table.len()).for_each(|row| *counts.entry(table.value(row, column).trim()).or_default() += 1);
        counts.remove("");
        let is_serial = counts.len() == table.len() && is_serial(counts.keys().copied());
        let mut blanks = Vec::from_iter(NOT_AVAILABLE.into_iter().filter(|blank| counts.remove(blank).is_some()));

        let mut hashed = Vec::from_iter(counts.keys().map(|value| (xxh3_64(value.as_bytes()), *value)));
        keep_least(&mut hashed, VOCABULARY);
        let values = Vec::from_iter(hashed.into_iter().map(|(_, value)| value));
        let is_filled =
            |folded: &Vec<char>| !plain::is_placeholder(folded) && folded.iter().any(|c| c.is_alphanumeric());
        let sample = Vec::from_iter(values.iter().map(|value| plain::fold(value)).filter(is_filled).take(SAMPLE));
        let kind = kinds::infer(&sample);
        blanks.extend(placeholders(&counts, kind));
        Self { name: &table.columns()[column], kind, sample, blanks, values, is_serial }
    }

    /// Why it is of no use.
    pub fn flaw(&self) -> Option<&'static str> {
        if self.sample.is_empty() { Some("is empty") } else { self.is_serial.then_some("only numbers the rows") }
    }

    pub fn only_value(&self) -> Option<&[char]> {
        self.sample.first().filter(|first| self.sample.iter().all(|value| value == *first)).map(Vec::as_slice)
    }

    fn dates(&self) -> impl Iterator<Item = dates::Date> {
        self.sample.iter().filter_map(|value| dates::read(value, false))
    }

    /// `None` if no date tells.
    pub fn month_first(&self) -> Option<bool> {
        let votes: i32 = self.dates().filter_map(|date| date.month_first).map(|first| if first { 1 } else { -1 }).sum();
        (votes != 0).then_some(votes > 0)
    }

    pub fn has_short_years(&self) -> bool {
        20 * self.dates().filter(|date| !date.has_century).count() > self.sample.len()
    }

    pub fn mean_words(&self) -> f64 {
        let words: usize = self.sample.iter().map(|value| plain::split(&plain::words(value)).count()).sum();
        words as f64 / self.sample.len() as f64
    }

    /// The words, or the trigrams, of its values.
    pub fn vocabulary(&self, tokens: Tokens) -> HashSet<u64> {
        let mut vocabulary = HashSet::default();
        let month_first = self.month_first().unwrap_or(false);
        for folded in self.values.iter().map(|value| plain::fold(value)) {
            let read = match dates::read(&folded, month_first).filter(|_| self.kind == Kind::Date) {
                Some(date) => date.digits(true),
                None if self.kind.has_words() => plain::words(&folded),
                None => plain::code(&folded),
            };
            tokens.each(&read, |token| _ = vocabulary.insert(token));
        }
        vocabulary
    }
}

/// Leaves the least items, in order.
fn keep_least<T: Ord>(items: &mut Vec<T>, count: usize) {
    if items.len() > count {
        items.select_nth_unstable(count);
        items.truncate(count);
    }
    items.sort_unstable();
}

/// Whether the values are a prefix with numbers that nearly follow one another, or several such runs, as in tables that
/// were put end to end.
fn is_serial<'a>(values: impl ExactSizeIterator<Item = &'a str>) -> bool {
    let (count, mut runs) = (values.len(), HashMap::<&str, (u64, u64)>::default());
    for value in values {
        let prefix = value.trim_end_matches(|sign: char| sign.is_ascii_digit());
        let Ok(number) = value[prefix.len()..].parse() else { return false };
        let (least, most) = runs.entry(prefix).or_insert((number, number));
        (*least, *most) = (number.min(*least), number.max(*most));
    }
    let span = runs.values().fold(0u64, |span, (least, most)| span.saturating_add(most - least));
    !runs.is_empty() && count >= SHORTEST_SERIAL * runs.len() && span < count as u64 * 3 / 2
}

fn placeholders<'a>(counts: &HashMap<&'a str, u32>, kind: Kind) -> Vec<&'a str> {
    let mut top = Vec::from_iter(counts.iter().map(|(value, &count)| (Reverse(count), *value)));
    keep_least(&mut top, MOST_PLACEHOLDERS + 1);
    let Some(&(Reverse(usual), _)) = top.get(MOST_PLACEHOLDERS) else { return Vec::new() };
    top.retain(|&(Reverse(count), _)| count / PLACEHOLDER_LEAD >= usual);
    let rows = counts.values().map(|&count| count as usize).sum::<usize>();
    let other_rows = rows - top.iter().map(|(count, _)| count.0 as usize).sum::<usize>();
    let hardly_repeat = kind == Kind::Date || 4 * counts.len() >= other_rows;
    // A very common name may be a real one, such as a large customer's, unless it says otherwise.
    let is_blank = |value: &&str| match kind {
        Kind::Code | Kind::Date | Kind::Address if hardly_repeat => true,
        _ => plain::split(&plain::words(&plain::fold(value))).any(|word| DENIALS.iter().any(|it| plain::is(word, it))),
    };
    top.into_iter().map(|(_, value)| value).filter(is_blank).collect()
}
