//! Dates in the spellings that tables have: ISO, with slashes or points, in eight digits, or with the month's name.

/// The months in English, French, German, Spanish, Italian, Dutch and Portuguese, once folded.
const MONTHS: [&str; 12] = [
    "january janvier januari enero gennaio janeiro",
    "february fevrier februari febrero febbraio fevereiro",
    "march mars marzo mrz maart mrt marco",
    "april avril abril aprile",
    "mayo maio maggio mei",
    "june juin junio giugno junho",
    "july juillet julio luglio julho",
    "augustus aout agosto",
    "september septembre septiembre settembre setembro",
    "october octobre oktober octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dicembre dezembro",
];

/// The month whose name starts with this word, of three letters or more.
fn month_named(word: &[char]) -> Option<u32> {
    let starts = |name: &str| word.len() >= 3 && name.chars().take(word.len()).eq(word.iter().copied());
    (1..).zip(MONTHS).find(|(_, names)| names.split(' ').any(starts)).map(|(month, _)| month)
}

/// A year of two digits is in this century if it is under this.
const PIVOT: u32 = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::link) struct Date {
    pub year: u32,
    pub month: u32,
    pub day: u32,
    pub has_century: bool,
    /// Whether the month came first, if only that order makes it a date.
    pub month_first: Option<bool>,
}

impl Date {
    fn new(year: u32, month: u32, day: u32) -> Option<Self> {
        let has_century = year >= 100;
        let year = if has_century { year } else { year + if year < PIVOT { 2000 } else { 1900 } };
        let is_date = (1000..=2200).contains(&year) && (1..=12).contains(&month) && (1..=31).contains(&day);
        is_date.then_some(Self { year, month, day, has_century, month_first: None })
    }

    fn in_either_order(year: u32, first: u32, second: u32, month_first: bool) -> Option<Self> {
        match (Self::new(year, first, second), Self::new(year, second, first)) {
            (Some(early), Some(late)) => Some(if month_first { early } else { late }),
            (early, late) => early.or(late).map(|date| Self { month_first: Some(early.is_some()), ..date }),
        }
    }

    /// As YYYYMMDD. Without its century, it is put in the 1900s.
    pub fn digits(self, short_years: bool) -> Vec<char> {
        let year = if short_years { 1900 + self.year % 100 } else { self.year };
        (year * 10_000 + self.month * 100 + self.day).to_string().chars().collect()
    }
}

fn number(digits: &[char]) -> Option<u32> {
    digits.iter().try_fold(0_u32, |sum, digit| sum.checked_mul(10)?.checked_add(digit.to_digit(10)?))
}

/// A time of day after the date is ignored.
pub(in crate::link) fn read(folded: &[char], month_first: bool) -> Option<Date> {
    let time = folded.iter().position(|&sign| sign == ':');
    let end = time.map_or(folded.len(), |colon| folded[..colon].iter().rposition(|c| !c.is_ascii_digit()).unwrap_or(0));
    let runs = folded[..end]
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit() && a.is_alphabetic() == b.is_alphabetic());
    let numbers = Vec::from_iter(runs.clone().filter(|run| run[0].is_ascii_digit()));
    let words = Vec::from_iter(runs.filter(|run| run[0].is_alphabetic()));
    // The last, since a weekday goes first, and "mar" is a Tuesday too.
    let named = words.iter().rev().find_map(|word| month_named(word));
    match (&numbers[..], named) {
        _ if words.len() > 3 => None,
        (&[year, day], Some(month)) if year.len() == 4 => Date::new(number(year)?, month, number(day)?),
        (&[day, year], Some(month)) => Date::new(number(year)?, month, number(day)?),
        _ if !words.is_empty() => None,
        (&[all], _) if all.len() == 8 => {
            let part = |start: usize, end: usize| number(&all[start..end]);
            let year_first = Date::new(part(0, 4)?, part(4, 6)?, part(6, 8)?).filter(|date| date.year >= 1500);
            let year = part(4, 8).filter(|&year| year >= 1500);
            year_first.or_else(|| Date::in_either_order(year?, part(0, 2)?, part(2, 4)?, month_first))
        }
        (&[year, month, day], _) if year.len() == 4 || number(year)? > 31 && year.len() == 2 => {
            Date::in_either_order(number(year)?, number(month)?, number(day)?, true)
                .map(|date| Date { month_first: None, ..date })
        }
        (&[first, second, year], _) if matches!(year.len(), 2 | 4) => {
            Date::in_either_order(number(year)?, number(first)?, number(second)?, month_first)
        }
        _ => None,
    }
}

/// A date that a spreadsheet wrote as its count of days, which has five digits from 1927 on.
pub(super) fn serial(folded: &[char]) -> Option<Date> {
    const DAYS_BEFORE_1901: u32 = 367;
    let mut days = number(folded).filter(|_| folded.len() == 5)?.checked_sub(DAYS_BEFORE_1901)?;
    for (year, month) in (1901..2100).flat_map(|year| (1..=12).map(move |month| (year, month))) {
        let length = if month == 2 { 28 + u32::from(year % 4 == 0) } else { 30 + (month + month / 8) % 2 };
        match days.checked_sub(length) {
            Some(left) => days = left,
            None => return Date::new(year, month, days + 1),
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::{super::plain::fold, read, serial};

    fn digits(text: &str, month_first: bool) -> Option<String> {
        read(&fold(text), month_first).map(|date| String::from_iter(date.digits(false)))
    }

    #[test]
    fn every_spelling_gives_one_date() {
        let spellings = "1980-03-14|19800314|14031980|14/3/1980|3/14/80|14.03.1980|14 March 1980|Mar 14th, 1980|14-MAR-80|\
                         1980-03-14T09:30:00Z|14/03/1980 9:30|14. März 1980|14 de marzo de 1980|1980/14/03";
        for spelling in spellings.split('|') {
            assert_eq!(digits(spelling, false).as_deref(), Some("19800314"), "{spelling}");
        }
    }

    #[test]
    fn the_column_says_which_of_two_small_numbers_is_the_month() {
        assert_eq!([true, false].map(|order| digits("03/04/2001", order).unwrap()), ["20010304", "20010403"]);
    }

    #[test]
    fn a_spreadsheet_counts_days() {
        let days =
            ["29294", "36585", "45657"].map(|count| String::from_iter(serial(&fold(count)).unwrap().digits(false)));
        assert_eq!(days, ["19800314", "20000229", "20241231"]);
    }

    #[test]
    fn other_texts_are_no_dates() {
        for text in ["", ":", "1980", "212-555-0199", "13/13/2000", "12 Main St 4", "99999999999/1/2", "٣/٤/٢٠٠١"]
        {
            assert_eq!(digits(text, false), None, "{text}");
        }
    }
}
