//! Picks among the passages that were found, the best first, so that no letter of either text is used twice.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet, BinaryHeap},
    ops::Range,
};

use nearish_index::{Cancel, Result};

use super::{
    SIDES, SOURCE, TARGET,
    discover::LEAST_SCORE,
    passage::Passage,
    text::{Break, Text},
};

/// A passage with this score is longer than the phrases that unrelated texts share.
const TELLING_SCORE: isize = 64;

/// How many letters apart the ends of two copies of a passage may be found.
const END_SLACK: usize = 16;

/// A lead of this many letters may be a short word that happens to follow one copy.
const CHANCE_LEAD: isize = 6;

pub(super) struct Chosen {
    pub passages: Vec<Passage>,
    /// The source's letters that have several equally good places, in order.
    pub ambiguous: Vec<Range<usize>>,
}

pub(super) fn choose(texts: [&Text; 2], found: Vec<Passage>, cancel: &Cancel) -> Result<Chosen> {
    let (candidates, queue, by_start, claims) = Default::default();
    let mut choice = Choice { texts, candidates, queue, by_start, claims };
    found.into_iter().for_each(|passage| choice.offer(passage));
    let mut chosen = Chosen { passages: Vec::new(), ambiguous: Vec::new() };
    while let Some((_, Reverse(id))) = choice.queue.pop() {
        cancel.check()?;
        choice.consider(id, &mut chosen);
    }
    chosen.ambiguous.sort_by_key(|letters| letters.start);
    Ok(chosen)
}

/// Stretches of one text that do not overlap: each start, with its end.
#[derive(Default)]
struct Claims(BTreeMap<usize, usize>);

impl Claims {
    fn add(&mut self, letters: Range<usize>) {
        self.0.insert(letters.start, letters.end);
    }

    fn end_before(&self, at: usize) -> usize {
        self.0.range(..=at).next_back().map_or(0, |(_, &end)| end)
    }

    fn free_parts(&self, letters: Range<usize>) -> Vec<Range<usize>> {
        let (mut parts, mut from) = (Vec::new(), letters.start.max(self.end_before(letters.start)));
        for (&start, &end) in self.0.range(letters.clone()).chain([(&letters.end, &letters.end)]) {
            parts.extend((from < start).then_some(from..start));
            from = from.max(end);
        }
        parts
    }

    /// The length of the free stretch that has this letter.
    fn room_around(&self, at: usize, text: &Text) -> usize {
        self.0.range(at..).next().map_or(text.len(), |(&start, _)| start) - self.end_before(at)
    }
}

struct Choice<'a> {
    texts: [&'a Text; 2],
    /// Each with its score.
    candidates: Vec<(Passage, isize)>,
    queue: BinaryHeap<(isize, Reverse<usize>)>,
    by_start: [BTreeSet<(usize, usize)>; 2],
    claims: [Claims; 2],
}

impl Choice<'_> {
    fn offer(&mut self, passage: Passage) {
        let (id, score) = (self.candidates.len(), passage.score());
        self.queue.push((score, Reverse(id)));
        for side in SIDES {
            self.by_start[side].insert((passage.start()[side], id));
        }
        self.candidates.push((passage, score));
    }

    fn consider(&mut self, id: usize, chosen: &mut Chosen) {
        let (passage, score) = self.candidates[id].clone();
        for side in SIDES {
            let free = self.claims[side].free_parts(passage.extent(side));
            if free.first() != Some(&passage.extent(side)) {
                for side in SIDES {
                    self.by_start[side].remove(&(passage.start()[side], id));
                }
                let parts = free.into_iter().filter_map(|letters| passage.within(side, letters));
                return parts.filter(|part| part.score() >= LEAST_SCORE / 2).for_each(|part| self.offer(part));
            }
        }
        if !self.is_telling(&passage, score) {
            return;
        }
        let mut rivals = SIDES.map(|side| self.rivals(&passage, score, side));
        if rivals.iter().all(|rivals| !rivals.is_empty()) && self.are_of_a_length() {
            // Both texts repeat it, so the copies pair in order.
            let is_outdone = |(rival, rival_score): &&(Passage, isize)| {
                self.drift(rival) < self.drift(&passage) && (passage.runs.len() > 1 || *rival_score >= score)
            };
            if rivals.iter().flatten().any(is_outdone) {
                return;
            }
            rivals = Default::default();
        }
        let is_all_of_a_text = SIDES.iter().any(|&side| passage.extent(side).len() == self.texts[side].len());
        let lead = if is_all_of_a_text { 0 } else { CHANCE_LEAD };
        let is_tied = |(rival, rival_score): &&(Passage, isize)| {
            *rival_score >= score || (rival_score + lead >= score && rival.flaws() <= passage.flaws())
        };
        let tied: Vec<_> = rivals.into_iter().flatten().filter(is_tied).map(|rival| rival.0.extent(SOURCE)).collect();
        if tied.is_empty() {
            SIDES.into_iter().for_each(|side| self.claims[side].add(passage.extent(side)));
            return chosen.passages.push(passage);
        }
        self.claims[TARGET].add(passage.extent(TARGET));
        for letters in [passage.extent(SOURCE)].into_iter().chain(tied) {
            for free in self.claims[SOURCE].free_parts(letters) {
                self.claims[SOURCE].add(free.clone());
                chosen.ambiguous.push(free);
            }
        }
    }

    /// A short passage counts if it is whole sentences or lines, or most of what is left there of either text.
    fn is_telling(&self, passage: &Passage, score: isize) -> bool {
        let is_whole = |side: usize| {
            [passage.start(), passage.end()].iter().all(|at| self.texts[side].breaks[at[side]] >= Break::Line)
        };
        let fills = |side: usize| {
            2 * passage.equal_letters() > self.claims[side].room_around(passage.start()[side], self.texts[side])
        };
        score >= TELLING_SCORE
            || (score >= LEAST_SCORE && SIDES.into_iter().all(is_whole))
            || SIDES.into_iter().any(fills)
    }

    /// The nearly as good candidates that put the same letters of this side at another place, which is still free.
    fn rivals(&self, passage: &Passage, score: isize, side: usize) -> Vec<&(Passage, isize)> {
        let (own, place) = (passage.extent(side), passage.extent(1 - side));
        let slack = END_SLACK.min(own.len() / 3);
        let near = self.by_start[side].range((own.start.saturating_sub(slack), 0)..(own.start + slack + 1, 0));
        let is_rival = |(rival, rival_score): &&(Passage, isize)| {
            let other = rival.extent(1 - side);
            let middle = other.start.midpoint(other.end);
            rival.end()[side].abs_diff(own.end) <= slack
                && rival_score + CHANCE_LEAD.max(score / 8) >= score
                && !place.contains(&middle)
                && self.claims[1 - side].end_before(middle) <= middle
        };
        near.map(|&(_, id)| &self.candidates[id]).filter(is_rival).collect()
    }

    fn are_of_a_length(&self) -> bool {
        let [a, b] = self.texts.map(Text::len);
        3 * a.abs_diff(b) <= a.max(b)
    }

    /// How much further through one text than through the other a passage starts, in no particular unit.
    fn drift(&self, passage: &Passage) -> u64 {
        let [a, b] = SIDES.map(|side| passage.start()[side] as u64 * self.texts[1 - side].len() as u64);
        a.abs_diff(b)
    }
}
