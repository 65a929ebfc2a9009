//! Parts of long texts, as they were written.

use std::ops::Range;

use super::{Scope, Subject};
use crate::Result;

/// At most so many characters are shown on each side.
const CONTEXT: usize = 40;

/// A part of a sequence.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Passage {
    /// In text, a few words before it.
    pub before: String,
    /// The part itself.
    pub text: String,
    /// In text, a few words after it.
    pub after: String,
}

impl Scope<'_> {
    /// The passage of each of these spans of characters. Each text is read once.
    pub(super) fn passages(&self, spans: &[(Subject, Range<usize>)]) -> Result<Vec<Passage>> {
        let mut order = Vec::from_iter(0..spans.len());
        order.sort_by_key(|&place| (spans[place].0, spans[place].1.start));
        let mut passages = vec![Passage::default(); spans.len()];
        for places in order.chunk_by(|&a, &b| spans[a].0 == spans[b].0) {
            let subject = spans[places[0]].0;
            self.cancel.check()?;
            self.view(subject).part.read(subject.record, |mut record| {
                let (text, mut byte, mut character) = (record.next_term()?.text, 0, 0);
                for &place in places {
                    let span = &spans[place].1;
                    (byte, character) = (byte + bytes_of(&text[byte..], span.start - character), span.start);
                    passages[place] = cut(text, byte..byte + bytes_of(&text[byte..], span.len()));
                }
                Some(())
            })?;
        }
        Ok(passages)
    }
}

/// How many bytes the first so many characters take.
fn bytes_of(text: &str, characters: usize) -> usize {
    let mut rest = text.chars();
    if let Some(last) = characters.checked_sub(1) {
        rest.nth(last);
    }
    text.len() - rest.as_str().len()
}

/// The context ends at white space, in a script that has any.
fn cut(text: &str, bytes: Range<usize>) -> Passage {
    let (head, tail) = (&text[..bytes.start], &text[bytes.end..]);
    let before = head.char_indices().nth_back(CONTEXT).map_or(head, |(start, _)| {
        let near = &head[start..];
        near.split_once(char::is_whitespace).map_or(near, |(_, words)| words)
    });
    let after = tail.char_indices().nth(CONTEXT + 1).map_or(tail, |(end, _)| {
        let near = &tail[..end];
        near.rsplit_once(char::is_whitespace).map_or(near, |(words, _)| words)
    });
    Passage { before: before.into(), text: text[bytes].into(), after: after.into() }
}
