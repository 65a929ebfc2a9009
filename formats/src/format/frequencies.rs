//! A frequency dictionary as SymSpell reads it: a word or a phrase and its count on each line.

use std::collections::HashSet;

use nearish_proto::v1::Record;

use super::{Definition, Entry, Reader, Request, Skip};
use crate::error::{Problem, Result};
use crate::input::{Lines, Sample, trim};

pub(super) static FREQUENCIES: Definition =
    Definition { name: "symspell", title: "a frequency list", recognises, open };

const SEPARATORS: [char; 3] = [' ', '\t', '$'];

/// From this many lines on, one sign of a dictionary is enough.
const MANY_LINES: usize = 50;

/// Fewer lines than this may be in order by chance, so they need a count too large for a number in a name.
const FEW_LINES: usize = 10;
const LARGE_COUNT: u64 = 10_000;

/// A list may be all like `chromosome 1` or `Boeing 747`. A dictionary has each word once, in lower case, by count.
fn recognises(sample: &Sample, request: &Request) -> bool {
    let Some(entries) = sample.lines.iter().map(|line| plain_entry(line)).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let is_distinct = entries.iter().map(|(word, _)| word).collect::<HashSet<_>>().len() == entries.len();
    let is_lower_case = entries.iter().all(|(word, _)| !word.contains(char::is_uppercase));
    let is_by_count =
        entries.is_sorted_by(|a, b| a.1 >= b.1) && entries.first().map(|a| a.1) > entries.last().map(|b| b.1);
    let signs = usize::from(is_lower_case) + usize::from(is_by_count) + usize::from(entries.len() >= MANY_LINES);
    let wants_weights = request.options.weight.is_none() && !request.options.names_columns();
    let is_enough = entries.len() >= FEW_LINES || entries.iter().any(|&(_, count)| count >= LARGE_COUNT);
    wants_weights && !request.options.wants_sequences() && is_distinct && is_enough && signs >= 2
}

/// A line that could hardly be anything but a word and its count.
fn plain_entry(line: &str) -> Option<(&str, u64)> {
    // A phrase is written as in `out of$109`, which `coffee $3` is not.
    let fits = |word: &str| if line.contains('$') { !line.contains(" $") } else { !word.contains(SEPARATORS) };
    count_last(trim(line)).filter(|(word, _)| fits(word))
}

fn count_last(line: &str) -> Option<(&str, u64)> {
    let (word, count) = line.rsplit_once(SEPARATORS)?;
    Some((trim(word), parse_count(count)?)).filter(|(word, _)| !word.is_empty())
}

/// As `uniq -c` writes it.
fn count_first(line: &str) -> Option<(&str, u64)> {
    let (count, word) = line.split_once(SEPARATORS)?;
    Some((trim(word), parse_count(count)?)).filter(|(word, _)| !word.is_empty())
}

fn parse_count(digits: &str) -> Option<u64> {
    digits.parse().ok().filter(|_| !digits.starts_with('+'))
}

fn open(lines: Lines, request: &Request) -> Result<Box<dyn Reader>> {
    if request.options.names_columns() {
        return Err(lines.file_error(Problem::NoColumns));
    }
    let sample = lines.sample().lines;
    let fitting = |split: Split| sample.iter().filter_map(|line| split(trim(line))).count();
    let split: Split = if fitting(count_first) > fitting(count_last) { count_first } else { count_last };
    Ok(Box::new(Frequencies { lines, split }))
}

type Split = fn(&str) -> Option<(&str, u64)>;

struct Frequencies {
    lines: Lines,
    split: Split,
}

impl Reader for Frequencies {
    fn next(&mut self) -> Result<Option<Entry>> {
        let Some(line) = self.lines.next()?.map(trim) else { return Ok(None) };
        match (self.split)(line) {
            Some((word, count)) => Ok(Some(Entry::Record(Record::new(word, [word]).with_weight(count)))),
            None if line.is_empty() => Ok(Some(Entry::Skipped(Skip::Blank))),
            None => Err(self.lines.error_at(self.lines.number(), Problem::NoCount)),
        }
    }

    fn line(&self) -> Option<u64> {
        Some(self.lines.number())
    }

    fn layout(&self) -> String {
        "a term a line, with its count as its weight".to_owned()
    }
}
