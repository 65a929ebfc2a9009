//! Tells a column's kind from its values alone.

use crate::link::{
    Kind,
    reading::{dates, plain},
};

/// A whole number with more digits is a code, unless it is a year.
const LONGEST_COUNT: usize = 3;

/// Values with more words than this on average are text.
const MOST_NAME_WORDS: f64 = 3.5;

/// `sample` has distinct values, folded and not blank.
pub(super) fn infer(sample: &[Vec<char>]) -> Kind {
    let mean =
        |of: &dyn Fn(&[char]) -> f64| sample.iter().map(|value| of(value)).sum::<f64>() / sample.len().max(1) as f64;
    let share = |holds: &dyn Fn(&[char]) -> bool| mean(&|value| f64::from(holds(value)));
    let words = mean(&|value| plain::split(value).count() as f64);
    if share(&|value| dates::read(value, false).is_some()) >= 0.7 {
        Kind::Date
    } else if share(&|value| plain::number(value).is_some()) >= 0.9 && share(&is_quantity) >= 0.5 {
        Kind::Number
    } else if share(&is_code) >= 0.6 {
        Kind::Code
    } else if words <= 10.0 && share(&is_address) >= 0.3 {
        Kind::Address
    } else if words <= MOST_NAME_WORDS && share(&|value| value.iter().any(|sign| sign.is_numeric())) < 0.25 {
        Kind::Name
    } else {
        Kind::Text
    }
}

fn is_quantity(value: &[char]) -> bool {
    plain::number(value).is_some_and(|number| {
        let is_bare = value.strip_suffix(&['.', '0']).unwrap_or(value).iter().all(char::is_ascii_digit);
        !is_bare || plain::code(value).len() <= LONGEST_COUNT || (1500.0..=2100.0).contains(&number)
    })
}

fn is_code(value: &[char]) -> bool {
    let digits = value.iter().filter(|sign| sign.is_numeric()).count();
    let longest_word = value.split(|sign| !sign.is_alphabetic()).map(<[char]>::len).max().unwrap_or(0);
    if value.contains(&' ') {
        digits > 0 && longest_word <= 2
    } else {
        digits > 0 || value.contains(&'@') || value.iter().filter(|&&sign| sign == '.').count() > 1 && longest_word > 2
    }
}

fn is_address(value: &[char]) -> bool {
    let read = plain::words(value);
    let mut words = plain::split(&read);
    let is_house = |word: &[char]| word[0].is_ascii_digit() && word.len() <= 5;
    let count = words.clone().count();
    count > 1 && (words.clone().any(plain::is_street_word) || count <= 6 && words.next().is_some_and(is_house))
}
