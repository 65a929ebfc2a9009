//! Says at which level two records agree in each column.

use std::sync::Arc;

use nearish_index::Result;
use nearish_similarity::{Metric, metric};

use super::{Value, plain::split};
use crate::link::{Kind, Level, Model, scales::Agreement, schema};

/// A shorter code is part of another by chance.
const SHORTEST_PART: usize = 5;

/// Codes are compared edit by edit up to this length.
const LONGEST_CODE: usize = 64;

/// A value is looked for in this many other columns of its kind, the nearest ones.
const MOST_SIBLINGS: usize = 3;

struct Rules {
    kind: Kind,
    /// Each with whether this column takes the credit if only one value has strayed.
    siblings: Vec<(usize, bool)>,
    typical_share: f32,
}

pub(in crate::link) struct Comparer {
    columns: Vec<Rules>,
    /// How many records the values' counts are of, and how many more the model has seen.
    records: f32,
    unseen: f32,
    jaro_winkler: Arc<dyn Metric>,
    osa: Arc<dyn Metric>,
}

impl Comparer {
    pub fn new(model: &Model, records: usize) -> Result<Self> {
        // Relatives share a surname, so one that has strayed must not pass for the given name.
        let lead = schema::lead(&model.columns);
        let rank = |place: usize| (Some(place) != lead, place);
        let columns = model.columns.iter().enumerate().map(|(place, column)| {
            let may_swap = |other: &usize| *other != place && model.columns[*other].kind == column.kind;
            let mut siblings = Vec::from_iter((0..model.columns.len()).filter(may_swap));
            siblings.sort_by_key(|other| other.abs_diff(place));
            siblings.truncate(if matches!(column.kind, Kind::Date | Kind::Number) { 0 } else { MOST_SIBLINGS });
            let siblings = siblings.into_iter().map(|other| (other, rank(place) > rank(other))).collect();
            Rules { kind: column.kind, siblings, typical_share: column.typical_share as f32 }
        });
        Ok(Self {
            columns: columns.collect(),
            records: records.max(1) as f32,
            unseen: model.records.saturating_sub(records as u64) as f32,
            jaro_winkler: metric("jaro-winkler")?,
            osa: metric("osa")?,
        })
    }

    /// `a` and `b` give a record's value in a column. Their counts include `repeats` copies of one of them, which do not
    /// make its values common.
    #[inline]
    pub fn compare<'a>(
        &self,
        a: impl Fn(usize) -> &'a Value,
        b: impl Fn(usize) -> &'a Value,
        repeats: u32,
        out: &mut [Agreement],
    ) {
        for (column, (rules, out)) in self.columns.iter().zip(out).enumerate() {
            let (x, y) = (a(column), b(column));
            if x.text.is_empty() || y.text.is_empty() {
                *out = Agreement::default();
                continue;
            }
            let (mut level, mut others) = (self.level(rules.kind, x, y), x.others.max(y.others));
            if level > Level::Alike75
                && let Some(strayed) = rules.siblings.iter().find_map(|&sibling| swapped(&a, &b, column, sibling))
            {
                (level, others) = (Level::Swapped, strayed);
            }
            *out = Agreement { level: Some(level), rarity: self.rarity(rules, level, others.saturating_sub(repeats)) };
        }
    }

    fn rarity(&self, rules: &Rules, level: Level, others: u32) -> i8 {
        let (typical, counted) = (rules.typical_share, level.rarity_share());
        if typical == 0.0 || counted == 0.0 {
            return 0;
        }
        let share = (others.max(1) as f32 + self.unseen * typical) / (self.records + self.unseen);
        (4.0 * counted * (typical / share).log2()).round() as i8
    }

    fn level(&self, kind: Kind, x: &Value, y: &Value) -> Level {
        let (a, b) = (&x.text[..], &y.text[..]);
        match kind {
            _ if a == b => Level::Same,
            Kind::Date => date_level(a, b),
            Kind::Number => number_level(a, b),
            Kind::Code => self.code_level(a, b),
            Kind::Name | Kind::Address | Kind::Text => self.words_level(kind, x, y),
        }
    }

    fn code_level(&self, a: &[char], b: &[char]) -> Level {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if long.len() > 2 && is_typo(a, b) {
            return Level::Typo;
        }
        if short.len() >= SHORTEST_PART && (long.starts_with(short) || long.ends_with(short)) {
            return Level::Part;
        }
        let [a, b] = [a, b].map(|code| &code[..code.len().min(LONGEST_CODE)]);
        match self.osa.prepare(a).score(b, 0.6) {
            Some(found) if found.score >= 0.75 => Level::Alike75,
            Some(_) => Level::Alike60,
            None => Level::Different,
        }
    }

    fn words_level(&self, kind: Kind, x: &Value, y: &Value) -> Level {
        let (a, b) = if x.text.len() <= y.text.len() { (&x.text[..], &y.text[..]) } else { (&y.text[..], &x.text[..]) };
        if kind == Kind::Name && a.len() == 1 && a[0] == b[0] && a[0].is_ascii_alphabetic() {
            return Level::Initial;
        }
        if b.len() > 2 && is_typo(a, b) {
            return if have_other_numbers(a, b) { Level::OtherNumber } else { Level::Typo };
        }
        let mut similarity = x.cosine(y);
        if kind == Kind::Name && !(a.contains(&' ') && b.contains(&' ')) {
            // Trigrams are too coarse for one short word. This maps 0.7 to 0.15, and 0.95 to 0.9.
            similarity = similarity.max(3.0 * self.jaro_winkler.compare(a, b).score - 1.95);
        }
        if kind == Kind::Name && similarity >= 0.75 && have_other_words(a, b) {
            // A long, rare surname would otherwise hide that the given names differ.
            similarity = 0.7;
        }
        let least_part = if kind == Kind::Text { 0.6 } else { 0.3 };
        match Level::of_similarity(similarity) {
            level if level <= Level::Alike60 && have_other_numbers(a, b) => Level::OtherNumber,
            Level::Alike90 => Level::Alike90,
            _ if similarity >= least_part && (abbreviates(a, b) || abbreviates(b, a)) => Level::Part,
            level => level,
        }
    }
}

/// If a value of `column` is in `other` in the second record: how many records have it. One value that has strayed is
/// evidence in one of the two columns, and a swap in both.
fn swapped<'a>(
    a: impl Fn(usize) -> &'a Value,
    b: impl Fn(usize) -> &'a Value,
    column: usize,
    (other, takes_credit): (usize, bool),
) -> Option<u32> {
    let found = |x: &Value, y: &Value| is_nearly(&x.text, &y.text).then(|| x.others.max(y.others));
    // Values that their own column accounts for have not strayed.
    if a(other).text == b(other).text {
        return None;
    }
    match (found(a(column), b(other)), found(b(column), a(other))) {
        (Some(x), Some(y)) => Some(if takes_credit { x.max(y) } else { x.min(y) }),
        (x, y) => x.or(y).filter(|_| takes_credit || a(other).text.is_empty() || b(other).text.is_empty()),
    }
}

/// Whether they are exactly one edit apart, counting a swap of neighbours as one.
fn is_typo(a: &[char], b: &[char]) -> bool {
    if a.len().abs_diff(b.len()) > 1 {
        return false;
    }
    let start = a.iter().zip(b).take_while(|(x, y)| x == y).count();
    let end = a[start..].iter().rev().zip(b[start..].iter().rev()).take_while(|(x, y)| x == y).count();
    match (&a[start..a.len() - end], &b[start..b.len() - end]) {
        ([_], [_] | []) | ([], [_]) => true,
        ([p, q], [r, s]) => p == s && q == r,
        _ => false,
    }
}

fn is_nearly(a: &[char], b: &[char]) -> bool {
    (a.len() > 1 && a == b) || (a.len().min(b.len()) > 3 && is_typo(a, b))
}

/// Whether each word of `short` starts a different word of `long`.
fn abbreviates(short: &[char], long: &[char]) -> bool {
    let (mut wanted, mut left) = (Vec::from_iter(split(short)), Vec::from_iter(split(long)));
    wanted.sort_by_key(|word| std::cmp::Reverse(word.len()));
    wanted.into_iter().all(|word| {
        let fits =
            |other: &&[char]| *other == word || (other.starts_with(word) && !word.iter().any(|c| c.is_numeric()));
        left.iter().position(fits).map(|place| left.swap_remove(place)).is_some()
    })
}

/// Whether each has a word that is like none of the other's.
fn have_other_words(a: &[char], b: &[char]) -> bool {
    let is_like = |x: &[char], y: &[char]| x.iter().zip(y).take(3).all(|(x, y)| x == y) || is_typo(x, y);
    let has_own = |a: &[char], b: &[char]| split(a).any(|own| split(b).all(|other| !is_like(own, other)));
    has_own(a, b) && has_own(b, a)
}

/// Whether each has a number that the other lacks.
fn have_other_numbers(a: &[char], b: &[char]) -> bool {
    fn numbers(text: &[char]) -> impl Iterator<Item = &[char]> {
        text.split(|letter| !letter.is_ascii_digit()).filter(|run| !run.is_empty())
    }
    let has_own = |a: &[char], b: &[char]| numbers(a).any(|own| numbers(b).all(|other| own != other));
    has_own(a, b) && has_own(b, a)
}

fn date_level(a: &[char], b: &[char]) -> Level {
    let parts = |date: &[char]| {
        let all = date.iter().try_fold(0, |sum, digit| Some(sum * 10 + digit.to_digit(10)? as i32));
        all.map(|all| [all / 10_000, all / 100 % 100, all % 100])
    };
    let both = (a.len() == 8 && b.len() == 8).then(|| parts(a).zip(parts(b))).flatten();
    let days = |[year, month, day]: [i32; 3]| year * 372 + month * 31 + day;
    match both {
        Some(([year, month, day], other)) if other == [year, day, month] => Level::Swapped,
        _ if is_typo(a, b) => Level::Typo,
        Some((x, y)) if x.iter().zip(y).filter(|(own, other)| *own == other).count() == 2 => Level::Part,
        Some((x, y)) if (days(x) - days(y)).abs() <= 410 => Level::Close,
        _ => Level::Different,
    }
}

fn number_level(a: &[char], b: &[char]) -> Level {
    let is_close = |(x, y): (f64, f64)| {
        // A tenth of a year's number is two centuries.
        let is_year = |number: f64| number.fract() == 0.0 && (1500.0..=2100.0).contains(&number);
        let is_whole = x.fract() == 0.0 && y.fract() == 0.0;
        (is_whole && (x - y).abs() <= 1.0)
            || (!(is_year(x) && is_year(y)) && (x - y).abs() <= 0.1 * x.abs().max(y.abs()))
    };
    match super::plain::number(a).zip(super::plain::number(b)) {
        Some(both) if is_close(both) => Level::Close,
        _ if a.len().max(b.len()) > 1 && is_typo(a, b) => Level::Typo,
        _ => Level::Different,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typo_is_one_edit_by_the_plain_metric() {
        let (mut random, osa) = (fastrand::Rng::with_seed(8), metric("osa").unwrap());
        for _ in 0..20_000 {
            let mut text = || Vec::from_iter((0..random.usize(0..6)).map(|_| ['a', 'é', '中'][random.usize(0..3)]));
            let (a, b) = (text(), text());
            assert_eq!(is_typo(&a, &b), osa.compare(&a, &b).raw == 1.0, "{a:?} {b:?}");
        }
    }
}
