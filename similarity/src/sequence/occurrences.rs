//! Every span of a text that is within some edits of a whole pattern.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BinaryHeap},
    ops::{ControlFlow, Range},
};

use super::{Alphabet, Cigar, Column, Halt, Halted, Letter, go_on, myers::Masks};

/// A cost is its edits, and under those its letters in gaps.
const EDIT: u64 = 1 << 32;
const GAP: u64 = EDIT + 1;
const TOO_FAR: u64 = u64::MAX / 2;

/// A span of a text that is near a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    /// Where it is.
    pub place: Range<usize>,
    /// How many edits away it is.
    pub edits: u32,
    /// Those edits, with as few gaps as can be.
    pub cigar: Cigar,
}

/// Finds one pattern.
pub struct Finder<'a, L> {
    alphabet: Alphabet,
    pattern: &'a [L],
    masks: Masks<L>,
    most: usize,
    /// The last table: for each row and diagonal, the first column of the best way from there to the end.
    steps: Vec<Column>,
    /// The last table's cost for each length of a span, from the pattern's less the band.
    costs: Vec<u64>,
    band: usize,
    crowded: bool,
}

/// Takes a span, and says whether more are wanted.
type Take<'a> = &'a mut dyn FnMut(Span) -> ControlFlow<()>;

impl<'a, L: Letter> Finder<'a, L> {
    /// It bounds the memory for one text.
    pub const MOST_ENDS: usize = 20_000_000;

    /// `most` edits must be fewer than the pattern's letters. It needs `2 * most + 1` bytes for each of those.
    pub fn new(alphabet: Alphabet, pattern: &'a [L], most: usize) -> Self {
        let masks = Masks::new(alphabet, pattern);
        Self { alphabet, pattern, masks, most, steps: Vec::new(), costs: Vec::new(), band: 0, crowded: false }
    }

    /// Whether it halted by itself, on a text in which spans end at more than [`MOST_ENDS`](Self::MOST_ENDS) places.
    pub fn crowded(&self) -> bool {
        self.crowded
    }

    /// Hands over every span, until `take` has had enough.
    pub fn all(&mut self, text: &[L], halt: Halt<'_>, take: Take<'_>) -> Result<(), Halted> {
        self.by_cluster(text, halt, &mut |finder, ends| {
            for &(end, _) in ends {
                go_on(halt)?;
                finder.fill(text, 0..end, finder.most);
                for (start, cost) in finder.starts(end) {
                    if take(finder.trace(start..end, cost)).is_break() {
                        return Ok(ControlFlow::Break(()));
                    }
                }
            }
            Ok(ControlFlow::Continue(()))
        })
    }

    /// Hands over the best span (by edits, then letters in gaps, then leftmost), then the best that does not overlap it,
    /// and so on, though not in that order, until `take` has had enough.
    pub fn best(&mut self, text: &[L], halt: Halt<'_>, take: Take<'_>) -> Result<(), Halted> {
        self.by_cluster(text, halt, &mut |finder, ends| {
            // An end waits with a cost and a start that are no later than its true ones, and is worked out in its turn.
            let bounds = ends
                .iter()
                .map(|&(end, edits)| Reverse((u64::from(edits) * EDIT, end.saturating_sub(finder.pattern.len()), end)));
            let mut waiting = BinaryHeap::from_iter(bounds);
            let mut kept: BTreeMap<usize, usize> = BTreeMap::new();
            while let Some(Reverse(bound @ (cost, _, end))) = waiting.pop() {
                let free_from = kept.range(..end).next_back().map_or(0, |(_, &kept_end)| kept_end);
                if free_from + finder.pattern.len() - finder.most > end {
                    continue;
                }
                go_on(halt)?;
                // A band as wide as the bound's edits holds every span that the bound is true of.
                let edits = (cost / EDIT) as usize;
                let mut best = finder.best_start(text, free_from..end, edits);
                if best.is_none() && edits < finder.most {
                    best = finder.best_start(text, free_from..end, finder.most);
                }
                match best {
                    Some(best) if best > bound => waiting.push(Reverse(best)),
                    Some((cost, start, _)) => {
                        kept.insert(start, end);
                        if take(finder.trace(start..end, cost)).is_break() {
                            return Ok(ControlFlow::Break(()));
                        }
                    }
                    None => {}
                }
            }
            Ok(ControlFlow::Continue(()))
        })
    }

    /// Hands over the ends of spans with their edits, in groups whose spans cannot overlap those of another.
    fn by_cluster(&mut self, text: &[L], halt: Halt<'_>, handle: Handle<'_, Self>) -> Result<(), Halted> {
        let mut ends: Vec<(usize, u32)> = Vec::new();
        self.masks.ends(text, self.most, halt, |end, edits| {
            ends.push((end, edits as u32));
            self.crowded = ends.len() > Self::MOST_ENDS;
            if self.crowded { Err(Halted) } else { Ok(()) }
        })?;
        let longest = self.pattern.len() + self.most;
        for cluster in ends.chunk_by(|before, after| after.0 - before.0 < longest) {
            if handle(self, cluster)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    /// The cost, start and end of the best span that ends where `within` does, if `band` edits reach one.
    fn best_start(&mut self, text: &[L], within: Range<usize>, band: usize) -> Option<(u64, usize, usize)> {
        let end = within.end;
        self.fill(text, within, band);
        self.starts(end).into_iter().map(|(start, cost)| (cost, start, end)).min()
    }

    /// Works back from the end of `within`, over the diagonals that `band` edits can reach.
    fn fill(&mut self, text: &[L], within: Range<usize>, band: usize) {
        let (width, text) = (2 * band + 1, &text[within]);
        self.band = band;
        self.steps.clear();
        self.steps.resize((self.pattern.len() + 1) * width, Column::Deletion);
        self.costs.clear();
        // Cell `d` of row `r` has taken the pattern's last `r` letters, and the text's last `r + d - band`.
        let first_cost = |diagonal: usize| diagonal.checked_sub(band).filter(|&taken| taken <= text.len().min(band));
        self.costs.extend((0..=width).map(|diagonal| first_cost(diagonal).map_or(TOO_FAR, |taken| taken as u64 * GAP)));
        for ((row, &own), steps) in (1..).zip(self.pattern.iter().rev()).zip(self.steps.chunks_mut(width).skip(1)) {
            let mut left = TOO_FAR;
            for (diagonal, step) in steps.iter_mut().enumerate() {
                let mut best = (TOO_FAR, Column::Deletion);
                if let Some(taken) = (row + diagonal).checked_sub(band).filter(|&taken| taken <= text.len()) {
                    if taken > 0 {
                        let agree = self.alphabet.allows(own, text[text.len() - taken]);
                        best = (self.costs[diagonal] + if agree { 0 } else { EDIT }, Column::pair(agree));
                    }
                    for gap in [(self.costs[diagonal + 1] + GAP, Column::Insertion), (left + GAP, Column::Deletion)] {
                        best = if gap.0 < best.0 { gap } else { best };
                    }
                }
                (self.costs[diagonal], *step, left) = (best.0, best.1, best.0);
            }
        }
    }

    /// Each start that the last table has within its band's edits, with its cost.
    fn starts(&self, end: usize) -> Vec<(usize, u64)> {
        let near = self.costs.iter().enumerate().filter(|&(_, &cost)| cost / EDIT <= self.band as u64);
        near.map(|(diagonal, &cost)| (end + self.band - self.pattern.len() - diagonal, cost)).collect()
    }

    fn trace(&self, place: Range<usize>, cost: u64) -> Span {
        let (mut row, mut taken, mut cigar) = (self.pattern.len(), place.len(), Cigar::default());
        while row > 0 || taken > 0 {
            let column = self.steps[row * (2 * self.band + 1) + taken + self.band - row];
            cigar.push(column, 1);
            row -= usize::from(column != Column::Deletion);
            taken -= usize::from(column != Column::Insertion);
        }
        Span { place, edits: (cost / EDIT) as u32, cigar }
    }
}

type Handle<'a, F> = &'a mut dyn FnMut(&mut F, &[(usize, u32)]) -> Result<ControlFlow<()>, Halted>;
