//! Picks among the passages that were found, the best first, so that no letter of either text is used twice.

use std::{
    cmp::Reverse,
    collections::{BTreeSet, BinaryHeap, HashSet},
    ops::Range,
};

use nearish_index::{Cancel, Result};

use super::{
    SIDES, SOURCE, TARGET,
    claims::Claims,
    copies::{is_repeated, luck},
    discover::{LEAST_SCORE, SURE_SCORE},
    follow::REACH,
    passage::Passage,
    text::{Break, Text},
};

/// A passage with this score is longer than the phrases that unrelated texts share.
pub(super) const TELLING_SCORE: isize = 64;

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
    let (candidates, queue, by_start, claims, corners, leftovers) = Default::default();
    let mut choice = Choice { texts, candidates, queue, by_start, claims, corners, leftovers };
    found.into_iter().for_each(|passage| choice.offer(passage));
    let mut chosen = Chosen { passages: Vec::new(), ambiguous: Vec::new() };
    while let Some((_, Reverse(id))) = choice.queue.pop() {
        cancel.check()?;
        choice.consider(id, &mut chosen, cancel)?;
    }
    chosen.ambiguous.sort_by_key(|letters| letters.start);
    Ok(chosen)
}

struct Choice<'a> {
    texts: [&'a Text; 2],
    /// Each with its score.
    candidates: Vec<(Passage, isize)>,
    /// Those that are left of a passage of which better ones have taken much.
    leftovers: HashSet<usize>,
    queue: BinaryHeap<(isize, Reverse<usize>)>,
    by_start: [BTreeSet<(usize, usize)>; 2],
    claims: [Claims; 2],
    /// Where the chosen passages start and end.
    corners: HashSet<[usize; 2]>,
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

    fn consider(&mut self, id: usize, chosen: &mut Chosen, cancel: &Cancel) -> Result<()> {
        let (passage, score) = self.candidates[id].clone();
        for side in SIDES {
            let free = self.claims[side].free_parts(passage.extent(side));
            if free.first() != Some(&passage.extent(side)) {
                self.offer_parts(id, &passage, side, free);
                return Ok(());
            }
        }
        if !self.is_telling(&passage, score) {
            return Ok(());
        }
        let mut rivals = SIDES.map(|side| self.rivals(&passage, score, side));
        if rivals.iter().all(|rivals| !rivals.is_empty()) && self.are_of_a_length() {
            // Both texts repeat it, so the copies pair in order.
            let is_outdone = |(rival, rival_score): &&(Passage, isize)| {
                self.drift(rival) < self.drift(&passage) && (passage.runs.len() > 1 || *rival_score >= score)
            };
            if rivals.iter().flatten().any(is_outdone) {
                return Ok(());
            }
            rivals = Default::default();
        }
        let is_all_of_a_text = SIDES.iter().any(|&side| passage.extent(side).len() == self.texts[side].len());
        let lead = if is_all_of_a_text { 0 } else { CHANCE_LEAD };
        let (flaws, luck) = (passage.flaws(), luck(&passage));
        let is_tied = |(rival, rival_score): &&(Passage, isize)| {
            *rival_score >= score || (rival_score + lead + luck >= score && rival.flaws() <= flaws + luck)
        };
        let tied: Vec<_> = rivals.into_iter().flatten().filter(is_tied).map(|rival| rival.0.clone()).collect();
        // What is left over of one copy has no claim to what is left over of another.
        let is_stray =
            self.leftovers.contains(&id) && !self.has_neighbour(&passage) && is_repeated(self.texts, &passage, cancel)?;
        // What lies between the passages of a chain stays free, as it may have moved.
        if tied.is_empty() && !is_stray {
            for part in passage.parts(REACH) {
                SIDES.into_iter().for_each(|side| self.claims[side].add(part.extent(side)));
                self.corners.extend([part.start(), part.end()]);
                chosen.passages.push(part);
            }
            return Ok(());
        }
        if !is_stray {
            passage.parts(REACH).for_each(|part| self.claims[TARGET].add(part.extent(TARGET)));
        }
        for part in tied.iter().chain([&passage]).flat_map(|copy| copy.parts(REACH)) {
            for free in self.claims[SOURCE].free_parts(part.extent(SOURCE)) {
                self.claims[SOURCE].add(free.clone());
                chosen.ambiguous.push(free);
            }
        }
        Ok(())
    }

    /// Puts a candidate's parts that lie in these letters of one side in its place.
    fn offer_parts(&mut self, id: usize, passage: &Passage, side: usize, free: Vec<Range<usize>>) {
        for side in SIDES {
            self.by_start[side].remove(&(passage.start()[side], id));
        }
        let parts: Vec<_> = free.into_iter().filter_map(|letters| passage.within(side, letters)).collect();
        let taken = passage.equal_letters() - parts.iter().map(Passage::equal_letters).sum::<usize>();
        let first = self.candidates.len();
        let parts = parts.iter().flat_map(|part| part.worthwhile_parts(REACH));
        parts.filter(|part| part.score() >= LEAST_SCORE / 2).for_each(|part| self.offer(part));
        if taken >= SURE_SCORE as usize || self.leftovers.contains(&id) {
            self.leftovers.extend(first..self.candidates.len());
        }
    }

    /// Whether the same chosen passage comes just before it in both texts, or just after.
    fn has_neighbour(&self, passage: &Passage) -> bool {
        let before = SIDES.map(|side| self.claims[side].end_before(passage.start()[side]));
        let after = SIDES.map(|side| self.claims[side].start_from(passage.end()[side], self.texts[side]));
        self.corners.contains(&before) || self.corners.contains(&after)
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
        let luck = luck(passage);
        let slack = (END_SLACK + luck as usize).min(own.len() / 3);
        let near = self.by_start[side].range((own.start.saturating_sub(slack), 0)..(own.start + slack + 1, 0));
        let is_rival = |(rival, rival_score): &&(Passage, isize)| {
            let other = rival.extent(1 - side);
            let middle = other.start.midpoint(other.end);
            rival.end()[side].abs_diff(own.end) <= slack
                && rival_score + (CHANCE_LEAD + luck).max(score / 8) >= score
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
