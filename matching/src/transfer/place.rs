//! Where a span's two ends fall in the target, and whether what lies between them is still its text.

use std::ops::Range;

use super::{
    Placement, SOURCE, TARGET,
    aligned::Aligned,
    edge::{Edge, GAINED_LETTERS, SPECKS_AFTER, SPECKS_BEFORE, is_debris},
    slips::{MISREAD_SLIP_COST, SLIP_COST, is_slip},
    text::{Text, is_in_word, is_mark, letters},
};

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
    let whole = pair.whole_tokens(&inner, &found);
    let placement = pair.judge(passages, inner, found.clone())?;
    Some(if whole == found { placement } else { Placement::Changed(whole) })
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
        let [starts_word, ends_word] = word_ends(source, span);
        let start = Edge {
            own: &backwards(source, span.start..head[SOURCE]),
            others: &backwards(source, before[SOURCE]..span.start),
            instead: &backwards(target, before[TARGET]..head[TARGET]),
            ends_word: starts_word,
            specks: SPECKS_BEFORE,
        };
        let end = Edge {
            own: &source[tail[SOURCE]..span.end],
            others: &source[span.end..after[SOURCE]],
            instead: target.get(tail[TARGET]..after[TARGET]).unwrap_or_default(),
            ends_word,
            specks: SPECKS_AFTER,
        };
        Some(head[TARGET] - start.share()..tail[TARGET] + end.share())
    }

    /// In misread text, a word is all that the target has between the places of the word's neighbours, if that is one
    /// token.
    fn whole_tokens(&self, span: &Range<usize>, found: &Range<usize>) -> Range<usize> {
        let (source, target) = (self.source, self.target);
        let is_changed = source[span.clone()] != target[found.clone()];
        let gained = |passage: &Aligned, is_at_edge: bool, stuck: Range<usize>| {
            let stuck = target.get(stuck).unwrap_or_default();
            let is_own = passage.is_misread && is_at_edge && is_debris(stuck, is_changed && passage.is_punctuated);
            if is_own { stuck.len() } else { 0 }
        };
        let (before, after) = (placed_before(self.first, span.start), placed_from(self.last, span.end));
        let [starts_word, ends_word] = word_ends(source, span);
        let lead = gained(self.first, starts_word && before[SOURCE] == span.start, before[TARGET]..found.start);
        let trail = gained(self.last, ends_word && after[SOURCE] == span.end, found.end..after[TARGET]);
        found.start - lead..found.end + trail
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
        // Part of a word is the span's only if the rest of that word is accounted for, as when a space is lost.
        let is_stray_part = (splits_word(span.start, found.start)
            && placed_before(self.first, span.start)[TARGET] < found.start)
            || (splits_word(span.end, found.end) && placed_from(self.last, span.end)[TARGET] > found.end);
        if is_stray_part && (all[SOURCE] <= 3 || shared < total) && !self.first.is_misread {
            return None;
        }
        if shared >= total && (total > 0 || span.clone().any(|at| self.first.image(at).is_some())) {
            let is_sure = has_context || all[SOURCE] >= CONTEXT || (all[SOURCE] > 3 && !is_in_other_word);
            return is_sure.then_some(Placement::Same(found));
        }
        let is_like = 10 * shared >= 7 * total && (has_context || all[SOURCE] >= CONTEXT);
        let has_debris = |text: &[char]| text.iter().any(|character| !character.is_alphabetic() && *character != ' ');
        let is_misread = (was.len() <= 2 || (has_debris(is) && !has_debris(was)))
            && is.len() <= 2 * was.len() + GAINED_LETTERS
            && was.len() <= 2 * is.len();
        // In a clean text, a word with a few of the span's letters is another word, unless likely slips explain it.
        let is_close = || 10 * shared >= 3 * total && self.first.is_misread || is_slip(was, is, SLIP_COST);
        let is_likely = || is_framed && !is_in_other_word && (is_misread || is_close());
        // Misread neighbours are not in step, but they frame a word all the same if it alone lies between them.
        let is_among_misread = || {
            self.first.is_misread
                && has_context
                && !is_in_other_word
                && word_ends(self.source, &span) == [true; 2]
                && placed_before(self.first, span.start) == [span.start, found.start]
                && placed_from(self.last, span.end) == [span.end, found.end]
                && (2 * shared >= total || is_slip(was, is, MISREAD_SLIP_COST))
        };
        (is_like || is_likely() || is_among_misread()).then_some(Placement::Changed(found))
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

/// Whether the span starts where a word starts, and whether it ends where one ends.
fn word_ends(text: &[char], span: &Range<usize>) -> [bool; 2] {
    [(span.start, span.start), (span.end, span.end - 1)]
        .map(|(at, own)| is_word_edge(text, at) && is_in_word(text[own]))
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
