//! Carries spans from one version of a text to another.
//!
//! Rare runs of letters anchor passages that the two texts share, in any order. The generalised LCS then lines up only
//! the short pieces in which a passage differs, so time and memory grow with the lengths, and not with their product.

mod aligned;
mod chain;
mod choose;
mod claims;
mod copies;
mod discover;
mod edge;
mod follow;
mod grams;
mod passage;
mod place;
mod seams;
mod sentences;
mod slips;
mod text;

use std::ops::Range;

use nearish_index::{Cancel, Error, Result};
use nearish_similarity::transfer::{Dictionary, simplify};

use self::{aligned::Aligned, text::Text};

// What two texts have each is a pair, in this order.
const SOURCE: usize = 0;
const TARGET: usize = 1;
const SIDES: [usize; 2] = [SOURCE, TARGET];

/// A text that is placed on its own, and the spans on it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Section {
    /// The text.
    pub text: String,
    /// In Unicode scalar values of that text.
    pub spans: Vec<Range<usize>>,
}

/// What became of a span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Placement {
    /// It is here in the target, with the same or equivalent letters and digits.
    Same(Range<usize>),
    /// It is here in the target, and spelled otherwise.
    Changed(Range<usize>),
    /// The target lacks its text.
    Missing,
    /// Its passage is repeated, and nothing tells which copy is meant.
    Ambiguous,
}

/// Places every span of every section on the target, in order. The `equivalences` add to the built-in ones.
///
/// It fails if a span is outside its text, or if no section shares a passage with the target.
pub fn transfer(
    sections: &[Section],
    target: &str,
    equivalences: &[(String, String)],
    cancel: &Cancel,
) -> Result<Vec<Placement>> {
    sections.iter().enumerate().try_for_each(check_spans)?;
    let simple = |spelling: &String| String::from_iter(simplify(spelling));
    let pairs: Vec<_> = equivalences.iter().map(|(from, to)| (simple(from), simple(to))).collect();
    let dictionary = Dictionary::with_built_in(&pairs);
    let target_text = Text::new(target, &dictionary, cancel)?;

    let (mut placements, mut is_anchored) = (Vec::new(), false);
    for section in sections {
        if section.text == target {
            placements.extend(section.spans.iter().cloned().map(Placement::Same));
            is_anchored = true;
        } else if !(is_anchored && section.spans.is_empty()) {
            let texts = [&Text::new(&section.text, &dictionary, cancel)?, &target_text];
            is_anchored |= place_spans(texts, &section.spans, &dictionary, &mut placements, cancel)?;
        }
    }
    if !is_anchored {
        return Err(Error::Invalid("the source and the target share no passage, so nothing can be placed".into()));
    }
    Ok(placements)
}

fn check_spans((number, section): (usize, &Section)) -> Result<()> {
    let length = section.text.chars().count();
    let mut spans = section.spans.iter().enumerate();
    match spans.find(|(_, span)| span.start > span.end || span.end > length) {
        Some((at, Range { start, end })) => Err(Error::Invalid(format!(
            "sections[{number}].spans[{at}] runs from {start} to {end}, which is no part of a text of {length} characters"
        ))),
        None => Ok(()),
    }
}

/// Adds a placement for each span, and gives whether the texts share any passage.
fn place_spans(
    texts: [&Text; 2],
    spans: &[Range<usize>],
    dictionary: &Dictionary,
    placements: &mut Vec<Placement>,
    cancel: &Cancel,
) -> Result<bool> {
    let found = chain::chain(texts, discover::discover(texts, cancel)?, cancel)?;
    let chosen = choose::choose(texts, found, cancel)?;
    let passages = sentences::without_chance_phrases(texts, &seams::settle(texts, chosen.passages));
    let aligned = passages.iter().map(|passage| Aligned::new(texts, passage, dictionary, cancel));
    let aligned = aligned.collect::<Result<Vec<_>>>()?;
    let ambiguous: Vec<_> = chosen.ambiguous.into_iter().map(|letters| texts[SOURCE].chars_of(letters)).collect();
    for span in spans {
        cancel.check()?;
        let next_ambiguous = ambiguous.get(ambiguous.partition_point(|chars| chars.end <= span.start));
        let is_ambiguous = next_ambiguous.is_some_and(|chars| chars.start < span.end);
        let lost = if is_ambiguous { Placement::Ambiguous } else { Placement::Missing };
        placements.push(place::place(texts, &aligned, span.clone()).unwrap_or(lost));
    }
    Ok(!aligned.is_empty() || !ambiguous.is_empty())
}
