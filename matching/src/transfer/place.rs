//! Where a span's two ends fall in the target, and whether what lies between them is still its text.

use std::ops::Range;

use super::{
    Placement, SOURCE, TARGET,
    aligned::Aligned,
    text::{Text, is_in_word, is_mark},
};

/// The most letters that a word may gain at an end and still be taken whole, such as a plural's or a speck read as one.
const GAINED_LETTERS: usize = 3;

/// Marks that no writer puts against a word's start, or its end, so that they are a misreading of the word.
const SPECKS_BEFORE: &str = "^\\}].";
const SPECKS_AFTER: &str = "^\\{}";

/// How many characters on each side of a span show whether the texts are in step there.
const CONTEXT: usize = 12;

/// `passages` are in the source's order.
pub(super) fn place(texts: [&Text; 2], passages: &[Aligned], span: Range<usize>) -> Option<Placement> {
    let (source, target) = (&texts[SOURCE].chars[..], &texts[TARGET].chars[..]);
    let passages = holding(passages, &span)?;
    let (first, last) = (passages.first()?, passages.last()?);
    if span.is_empty() {
        let after_previous = || Some(first.image(span.start.checked_sub(1)?)?.end);
        return first
            .image(span.start)
            .map(|image| image.start)
            .or_else(after_previous)
            .map(|at| Placement::Same(at..at));
    }
    let inner = span.start.max(first.extent[SOURCE].start)..span.end.min(last.extent[SOURCE].end);
    let is_cut_off = letters(&source[span.start..inner.start]) + letters(&source[inner.end..span.end]) > 0;
    let starts = passages.iter().map(|passage| passage.extent[TARGET].start);
    if is_cut_off || !starts.is_sorted() {
        return None;
    }
    let pair = Pair { source, target, first, last };
    let found = pair.trimmed(&inner, pair.ends(&inner)?)?;
    pair.judge(passages, inner, found)
}

/// The passages that have the span's letters, or else one that has it in its fringe.
fn holding<'a>(passages: &'a [Aligned], span: &Range<usize>) -> Option<&'a [Aligned]> {
    let first = passages.partition_point(|passage| passage.core.end <= span.start);
    let count = passages[first..].iter().take_while(|passage| passage.core.start < span.end).count();
    if count > 0 {
        return Some(&passages[first..first + count]);
    }
    let mut neighbours = passages[first.saturating_sub(1)..].chunks(1).take(2);
    neighbours.find(|one| one[0].extent[SOURCE].start <= span.start && span.end <= one[0].extent[SOURCE].end)
}

fn letters(text: &[char]) -> usize {
    text.iter().filter(|character| character.is_alphanumeric()).count()
}

fn unspaced_length(text: &[char]) -> usize {
    text.iter().take_while(|character| !character.is_whitespace()).count()
}

/// The texts, and the passages in which a span starts and ends.
struct Pair<'a> {
    source: &'a [char],
    target: &'a [char],
    first: &'a Aligned,
    last: &'a Aligned,
}

impl Pair<'_> {
    fn ends(&self, span: &Range<usize>) -> Option<Range<usize>> {
        let (source, target) = (self.source, self.target);
        let before = placed_before(self.first, span.start);
        let after = placed_from(self.last, span.end);
        let (head, tail) = (placed_from(self.first, span.start), placed_before(self.last, span.end));
        if head[SOURCE] >= span.end || tail[SOURCE] <= span.start {
            // Nothing of it is left, but it may be all that was replaced.
            let (lead, trail) = (&source[before[SOURCE]..span.start], &source[span.end..after[SOURCE]]);
            let found = before[TARGET] + lead.len()..after[TARGET].checked_sub(trail.len())?;
            return (letters(lead) + letters(trail) == 0).then_some(found);
        }
        let backwards = |text: &[char], range: Range<usize>| -> Vec<char> {
            text.get(range).unwrap_or_default().iter().rev().copied().collect()
        };
        let start = Edge {
            own: &backwards(source, span.start..head[SOURCE]),
            others: &backwards(source, before[SOURCE]..span.start),
            instead: &backwards(target, before[TARGET]..head[TARGET]),
            ends_word: is_word_edge(source, span.start) && is_in_word(source[span.start]),
            specks: SPECKS_BEFORE,
        };
        let end = Edge {
            own: &source[tail[SOURCE]..span.end],
            others: &source[span.end..after[SOURCE]],
            instead: target.get(tail[TARGET]..after[TARGET]).unwrap_or_default(),
            ends_word: is_word_edge(source, span.end) && is_in_word(source[span.end - 1]),
            specks: SPECKS_AFTER,
        };
        Some(head[TARGET] - start.share()..tail[TARGET] + end.share())
    }

    /// Without white space at an end where the span had none, and with its last letter's accents.
    fn trimmed(&self, span: &Range<usize>, mut found: Range<usize>) -> Option<Range<usize>> {
        let is_space = |character: &&char| character.is_whitespace();
        if !self.source[span.start].is_whitespace() {
            found.start += self.target.get(found.clone())?.iter().take_while(is_space).count();
        }
        if !self.source[span.end - 1].is_whitespace() {
            found.end -= self.target.get(found.clone())?.iter().rev().take_while(is_space).count();
        }
        if found.is_empty() {
            return None;
        }
        if !self.source.get(span.end).is_some_and(|&next| is_mark(next)) {
            found.end += self.target[found.end..].iter().take_while(|&&next| is_mark(next)).count();
        }
        Some(found)
    }

    /// Any two texts have some common subsequence, so the less of a span is left, the more must speak for its place.
    fn judge(&self, passages: &[Aligned], span: Range<usize>, found: Range<usize>) -> Option<Placement> {
        let (was, is) = (&self.source[span.clone()], &self.target[found.clone()]);
        let (mut kept, mut counted) = ([0, 0], 0);
        for passage in passages {
            for at in span.start.max(passage.extent[SOURCE].start)..span.end.min(passage.extent[SOURCE].end) {
                let Some(image) = passage.image(at) else { continue };
                kept[SOURCE] += usize::from(self.source[at].is_alphanumeric());
                kept[TARGET] += if image.end > counted { letters(&self.target[image.clone()]) } else { 0 };
                counted = image.end;
            }
        }
        let all = [letters(was), letters(is)];
        let (shared, total) = (kept[SOURCE] + kept[TARGET], all[SOURCE] + all[TARGET]);
        let splits_word = |from: usize, to: usize| is_word_edge(self.source, from) && !is_word_edge(self.target, to);
        let is_in_other_word = splits_word(span.start, found.start) || splits_word(span.end, found.end);
        let in_step = [
            is_in_step(self.source, self.first, span.start.saturating_sub(CONTEXT)..span.start),
            is_in_step(self.source, self.last, span.end..self.source.len().min(span.end + CONTEXT)),
        ];
        let (is_framed, has_context) = (in_step == [true; 2], in_step != [false; 2]);
        if shared >= total && (total > 0 || span.clone().any(|at| self.first.image(at).is_some())) {
            let is_sure = has_context || all[SOURCE] >= CONTEXT || (all[SOURCE] > 3 && !is_in_other_word);
            return is_sure.then_some(Placement::Same(found));
        }
        let is_like = 10 * shared >= 7 * total && (has_context || all[SOURCE] >= CONTEXT);
        let has_debris = |text: &[char]| text.iter().any(|character| !character.is_alphabetic() && *character != ' ');
        let is_misread = (was.len() <= 2 || (has_debris(is) && !has_debris(was)))
            && is.len() <= 2 * was.len() + GAINED_LETTERS
            && was.len() <= 2 * is.len();
        let is_likely = is_framed && !is_in_other_word && (10 * shared >= 3 * total || is_misread);
        (is_like || is_likely).then_some(Placement::Changed(found))
    }
}

/// Where, on both sides, the first character from here on that has a place starts.
fn placed_from(passage: &Aligned, at: usize) -> [usize; 2] {
    let end = passage.extent[SOURCE].end;
    let next = (at..end).find_map(|at| Some([at, passage.image(at)?.start]));
    next.unwrap_or([end, passage.extent[TARGET].end])
}

/// Where, on both sides, the last character before here that has a place ends.
fn placed_before(passage: &Aligned, at: usize) -> [usize; 2] {
    let start = passage.extent[SOURCE].start;
    let previous = (start..at).rev().find_map(|at| Some([at + 1, passage.image(at)?.end]));
    previous.unwrap_or([start, passage.extent[TARGET].start])
}

fn is_word_edge(text: &[char], at: usize) -> bool {
    at == 0 || at == text.len() || !(is_in_word(text[at - 1]) && is_in_word(text[at]))
}

/// Whether at least half of these characters lie in runs of three that are unbroken in the target.
fn is_in_step(source: &[char], passage: &Aligned, chars: Range<usize>) -> bool {
    // Spaces that only the source has, as a tokeniser adds, say nothing either way.
    let counts = |at: usize| source.get(at) != Some(&' ') || passage.image(at).is_some();
    let next = |at: usize| (at + 1..).take(CONTEXT).find(|&at| counts(at));
    let follows = |at: usize| {
        let previous = (0..at).rev().take(CONTEXT).find(|&at| counts(at)).and_then(|previous| passage.image(previous));
        previous.zip(passage.image(at)).is_some_and(|(previous, image)| image.start <= previous.end)
    };
    let is_middle = |at: usize| counts(at) && follows(at) && next(at).is_some_and(follows);
    let counted = chars.filter(|&at| counts(at));
    let in_runs = counted.clone().filter(|&at| (at.saturating_sub(1)..=at + 1).any(is_middle));
    2 * in_runs.count() >= counted.count()
}

/// The difference at one end of a span. Each part reads outward from the span's outermost character that has a place.
struct Edge<'a> {
    /// The rest of the span.
    own: &'a [char],
    /// What follows it in the source, up to the next character that has a place.
    others: &'a [char],
    /// What the target has for both.
    instead: &'a [char],
    ends_word: bool,
    specks: &'static str,
}

impl Edge<'_> {
    /// How many of the target's characters are the span's.
    fn share(&self) -> usize {
        let Self { own, others, instead, ends_word, specks } = *self;
        let word = unspaced_length(instead);
        let spare = word.saturating_sub(unspaced_length(others));
        if own.is_empty() {
            let has_speck = others.is_empty() && instead[..word].iter().any(|&next| specks.contains(next));
            if ends_word && has_speck && word <= GAINED_LETTERS {
                return word;
            }
            let gained = instead[..spare].iter().take_while(|&&next| is_in_word(next) && !next.is_numeric()).count();
            return if ends_word && gained <= GAINED_LETTERS && letters(others) == 0 { gained } else { 0 };
        }
        let is_whole = others.is_empty() && instead.len() <= own.len() + GAINED_LETTERS;
        let share = if is_whole { instead.len() } else { spare.max(word.min(1)) };
        let is_punctuation = instead[..share].iter().all(|next| matches!(next, ',' | '.' | ';' | '(' | ')' | ' '));
        if letters(own) > 0 && is_punctuation {
            0
        } else if share > 2 * own.len() + GAINED_LETTERS || letters(own) == 0 && !is_whole {
            share.min(own.len())
        } else {
            share
        }
    }
}
