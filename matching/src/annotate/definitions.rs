//! Finds the abbreviations that a text defines, as in "Wilson disease (WD)" or "WD (Wilson disease)", and their uses.
//!
//! A long form is the fewest words that have the abbreviation's letters in order, the first at the start of a word.

use std::{collections::HashMap, ops::Range};

use nearish_index::{Cancel, Result};

use super::text::{Gap, Text};

/// In characters, as written.
const LONGEST_SHORT_FORM: usize = 10;

/// In words.
const LONGEST_LONG_FORM: usize = LONGEST_SHORT_FORM + 5;

pub(super) struct Definition {
    pub short: Range<usize>,
    /// `None` if the words before the bracket do not have its letters in order.
    pub long: Option<Range<usize>>,
}

pub(super) struct Definitions {
    /// In the order of the text.
    pub all: Vec<Definition>,
    /// Some words, and the place in `all` of the definition that holds there.
    pub used: Vec<(Range<usize>, usize)>,
}

impl Definitions {
    pub fn of(text: &Text, cancel: &Cancel) -> Result<Self> {
        let mut all = Vec::new();
        for word in (1..text.len()).filter(|&word| text.gap_before(word) == Gap::Bracket) {
            cancel.check()?;
            if text.before(word).iter().any(|character| matches!(character, '(' | '[')) {
                all.extend(short_in_brackets(text, word).or_else(|| long_in_brackets(text, word)));
            }
        }
        // A bare "(WD)" after other words is a use, if the text spells it out anywhere.
        let name = |definition: &Definition| singular(text.written(&definition.short));
        let mut by_name: HashMap<&[char], Vec<usize>> = HashMap::new();
        for (place, definition) in all.iter().enumerate().filter(|(_, definition)| definition.long.is_some()) {
            by_name.entry(name(definition)).or_default().push(place);
        }
        for (place, definition) in all.iter().enumerate() {
            by_name.entry(name(definition)).or_insert_with(|| vec![place]);
        }

        let mut used = Vec::new();
        for start in (0..text.len()).filter(|&word| !all.is_empty() && text.may_start(word)) {
            cancel.check()?;
            for words in short_forms_from(text, start) {
                if let Some(places) = by_name.get(singular(text.written(&words))) {
                    let earlier = places.partition_point(|&place| all[place].short.start <= start);
                    used.push((words, places[earlier.saturating_sub(1)]));
                }
            }
        }
        Ok(Self { all, used })
    }

    /// Each use with the latest definition before it, or else the first after it.
    pub fn uses(&self) -> impl Iterator<Item = (&Range<usize>, &Definition)> {
        self.used.iter().map(|(words, place)| (words, &self.all[*place]))
    }
}

fn singular(written: &[char]) -> &[char] {
    match written {
        [_, .., last, 's'] if last.is_uppercase() => &written[..written.len() - 1],
        _ => written,
    }
}

/// The runs of words from this one that look like an abbreviation, shortest first.
fn short_forms_from(text: &Text, start: usize) -> impl Iterator<Item = Range<usize>> {
    let is_one_name = move |words: &Range<usize>| {
        (words.len() == 1 || text.gap_before(words.end - 1) <= Gap::Hyphen)
            && words.len() <= LONGEST_SHORT_FORM
            && text.written(words).len() <= LONGEST_SHORT_FORM
    };
    (start + 1..=text.len()).map(move |end| start..end).take_while(is_one_name).filter(|words| {
        let written = text.written(words);
        let capitals = written.iter().filter(|letter| letter.is_uppercase()).count();
        let small = written.iter().filter(|letter| letter.is_lowercase()).count();
        written.len() >= 2 && (capitals >= 2 || capitals == 1 && small <= 2) && !text.is_glued(words.end)
    })
}

fn closes(text: &Text, word: usize) -> bool {
    text.before(word).iter().any(|character| matches!(character, ')' | ']' | ';' | ','))
}

fn short_in_brackets(text: &Text, open: usize) -> Option<Definition> {
    let short = short_forms_from(text, open).find(|words| closes(text, words.end))?;
    let length = letters(text, &short).len();
    let reach = (length + 5).min(2 * length + 1);
    let clause = (open.saturating_sub(reach)..open).rev().find(|&word| text.gap_before(word) >= Gap::Stop);
    let long = long_form(text, &short, clause.unwrap_or(open.saturating_sub(reach))..open);
    Some(Definition { short, long })
}

fn long_in_brackets(text: &Text, open: usize) -> Option<Definition> {
    let start =
        (open.saturating_sub(LONGEST_SHORT_FORM)..open).rev().find(|&word| text.gap_before(word) > Gap::Hyphen)?;
    let short = short_forms_from(text, start).find(|words| words.end == open)?;
    let end = (open + 1..=text.len().min(open + LONGEST_LONG_FORM)).find(|&word| closes(text, word))?;
    let is_spelled = text.letters(open)[0] == text.letters(start)[0] && long_form(text, &short, open..end).is_some();
    is_spelled.then_some(Definition { short, long: Some(open..end) })
}

/// The folded letters and digits of an abbreviation, less the s of a plural.
pub(super) fn letters(text: &Text, short: &Range<usize>) -> Vec<char> {
    let mut letters = Vec::from_iter(short.clone().flat_map(|word| text.letters(word)).copied());
    let written = text.written(short);
    letters.truncate(letters.len().saturating_sub(written.len() - singular(written).len()));
    letters
}

/// The fewest of the last of these words that spell the abbreviation out.
fn long_form(text: &Text, short: &Range<usize>, words: Range<usize>) -> Option<Range<usize>> {
    let mut wanted = letters(text, short);
    let length = wanted.len();
    for word in words.clone().rev() {
        for (place, letter) in text.letters(word).iter().enumerate().rev() {
            let may_match = wanted.len() > 1 || place == 0 && !text.is_glued(word);
            wanted.pop_if(|last| may_match && last.to_lowercase().eq(letter.to_lowercase()));
        }
        if wanted.is_empty() {
            return Some(word..words.end).filter(|long| text.folded(long).len() > length + 2);
        }
    }
    None
}
