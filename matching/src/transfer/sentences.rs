//! Takes out of passages the few words that two different sentences happen to share.

use std::ops::Range;

use super::{
    SIDES, SOURCE, TARGET,
    choose::TELLING_SCORE,
    passage::{Passage, Run},
    text::Text,
};

/// A sentence with fewer unmatched letters than this may just be badly misread.
const LEAST_UNMATCHED: usize = 24;

/// Passages in the same order, with at most this many letters between them, speak for each other.
const NEAR: usize = 512;

/// A passage often runs on into the next sentence, which starts alike or has the same term. It is cut wherever it has
/// little of the sentences of both texts. The passages are in the source's order.
pub(super) fn without_chance_phrases(texts: [&Text; 2], passages: &[Passage]) -> Vec<Passage> {
    let mut kept = Vec::new();
    for course in passages.chunk_by(|passage, next| passage.is_followed_by(next, NEAR)) {
        let runs: Vec<_> = course.iter().flat_map(|passage| &passage.runs).collect();
        let unmatched = SIDES.map(|side| unmatched_sentences(texts[side], side, &runs));
        for passage in course {
            let mut from = passage.start()[SOURCE];
            for letters in passage.runs.iter().flat_map(|run| chance_letters(run, &unmatched)) {
                kept.extend(passage.within(SOURCE, from..letters.start));
                from = letters.end;
            }
            kept.extend(passage.within(SOURCE, from..usize::MAX));
        }
    }
    kept
}

/// The source's letters at which the run lies in an unmatched sentence of both texts, in order.
fn chance_letters<'a>(run: &'a Run, unmatched: &'a [Vec<Range<usize>>; 2]) -> impl Iterator<Item = Range<usize>> + 'a {
    let parts = move |run: Run, side: usize| {
        let first = unmatched[side].partition_point(|sentence| sentence.end <= run.start[side]);
        unmatched[side][first..].iter().map_while(move |sentence| run.within(side, sentence))
    };
    parts(*run, SOURCE).flat_map(move |part| parts(part, TARGET)).map(|part| part.start[SOURCE]..part.end()[SOURCE])
}

/// The sentences and lines of one side that the runs reach into and have little of, in order.
fn unmatched_sentences(text: &Text, side: usize, runs: &[&Run]) -> Vec<Range<usize>> {
    let mut matched: Vec<(Range<usize>, usize)> = Vec::new();
    for run in runs {
        for sentence in text.sentences(run.start[side]..run.end()[side]) {
            let length = run.within(side, &sentence).map_or(0, |part| part.length);
            match matched.last_mut() {
                Some((last, count)) if *last == sentence => *count += length,
                _ => matched.push((sentence, length)),
            }
        }
    }
    // Runs inside one sentence were chosen on their own merit.
    if matched.len() == 1 {
        return Vec::new();
    }
    matched.retain(|(all, count)| *count < TELLING_SCORE as usize && all.len() - count >= LEAST_UNMATCHED.max(*count));
    matched.into_iter().map(|(sentence, _)| sentence).collect()
}
