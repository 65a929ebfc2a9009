//! Where a pattern may be: cut in one piece more than it may have edits, one piece must be there whole.

use std::ops::Range;

use nearish_similarity::sequence::Words;

use super::{Scope, Subject, Window};
use crate::{Result, derived::Code};

/// So many runs of each piece are tried, for the rarest.
const TRIED_RUNS: usize = 8;

/// To look at a place costs about as much as to scan so many letters.
const LETTERS_A_PLACE: u64 = 16;
const FEW_PLACES: u64 = 4096;

/// A run of a piece, and the key of each word in it that may be a stored one.
struct Run {
    piece: Range<usize>,
    start: usize,
    keys: Vec<u32>,
    places: u64,
}

impl Scope<'_> {
    /// Stretches of the live sequences, apart from each other, that hold every span within `edits` of the pattern.
    /// `None` if a piece has no word to look up, or a scan would be quicker.
    pub(super) fn near_pieces<L: Code>(&self, pattern: &[L], edits: usize) -> Result<Option<Vec<Window>>> {
        let cut = |piece: usize| piece * pattern.len() / (edits + 1);
        let runs = (0..=edits).map(|piece| self.rarest_run(pattern, cut(piece)..cut(piece + 1)));
        let Some(runs) = runs.collect::<Result<Option<Vec<Run>>>>()? else { return Ok(None) };
        if runs.iter().map(|run| run.places).sum::<u64>() > FEW_PLACES.max(self.letters()? / LETTERS_A_PLACE) {
            return Ok(None);
        }
        let mut windows = Vec::new();
        for (part, (_, sequences)) in (0..).zip(&self.parts) {
            let mut ranges = Vec::new();
            for run in &runs {
                self.cancel.check()?;
                for (word, &key) in (run.start..).zip(&run.keys) {
                    let places = sequences.places(key)?;
                    for (ahead, at) in (TRIED_RUNS..).zip(places.iter().map(|&at| at as usize)) {
                        places.get(ahead).inspect(|&&at| sequences.prefetch_around::<L>(at as usize, 0));
                        let Some(start) = at.checked_sub(word - run.piece.start) else { continue };
                        let stored =
                            sequences.codes::<L>(start..(start + run.piece.len()).min(sequences.len::<L>()))?;
                        let mut pairs = pattern[run.piece.clone()].iter().zip(stored);
                        if stored.len() == run.piece.len()
                            && pairs.all(|(&own, &other)| self.alphabet.allows(own, other))
                        {
                            ranges.push(at.saturating_sub(word + edits)..at + pattern.len() - word + edits);
                        }
                    }
                }
            }
            windows.extend(self.windows(part, &joined(ranges), 0)?);
        }
        Ok(Some(windows))
    }

    fn rarest_run<L: Code>(&self, pattern: &[L], piece: Range<usize>) -> Result<Option<Run>> {
        let words = Words::of(self.alphabet);
        let starts = piece.start..(piece.end + 1).saturating_sub(words.sure_run());
        let keys_at = |start: usize| (start..start + words.stride).map(|word| words.key(&pattern[word..])).collect();
        let (apart, mut next) = (starts.len() / TRIED_RUNS + 1, 0);
        let mut rarest: Option<Run> = None;
        for start in starts {
            let Some(keys): Option<Vec<u32>> = (start >= next).then(|| keys_at(start)).flatten() else { continue };
            let lists = self.parts.iter().flat_map(|(_, sequences)| keys.iter().map(|&key| sequences.places(key)));
            let places = lists.map(|list| Ok(list?.len() as u64)).sum::<Result<u64>>()?;
            if rarest.as_ref().is_none_or(|rarest| places < rarest.places) {
                rarest = Some(Run { piece: piece.clone(), start, keys, places });
            }
            next = start + apart;
        }
        Ok(rarest)
    }

    /// Every live sequence, whole.
    pub(super) fn everything(&self) -> impl Iterator<Item = Result<Window>> {
        (0..).zip(&self.parts).flat_map(|(part, (view, sequences))| {
            let live = (0..view.part.len()).filter(|&record| !view.deleted.contains(record));
            live.map(move |record| Ok((Subject { part, record }, sequences.bounds(record)?)))
        })
    }
}

fn joined(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, last| {
        let meets = next.start <= last.end;
        last.end = if meets { last.end.max(next.end) } else { last.end };
        meets
    });
    ranges
}
