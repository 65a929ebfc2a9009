//! Gapped extension from a point, until every cell has dropped too far under the best: the X-drop rule.
//!
//! A row is a letter of the subject, and holds only the blocks of 16 query places that are still alive. A gap along the
//! row is a running maximum, which takes four shifts a block. Scores are kept near 0, so that no length overflows them.

use fearless_simd::{Level, Simd, dispatch, i16x16, prelude::*, u8x32};

use super::{Cigar, Column, Letter, Scheme, profile::Profile};

const LANES: usize = 16;
const DEAD: i16 = i16::MIN;

/// Once the best score passes this, it is taken off every cell. No drop is larger either.
const NEAR_ZERO: i16 = 8000;

/// A band only grows this wide under scores that hardly punish gaps.
const WIDEST_BLOCKS: usize = 64;

/// How each cell of a block got its score, a bit for each.
#[derive(Clone, Copy, Default)]
struct Choices {
    inserts: u16,
    /// The insertion that passes here began here.
    insertion_opens: u16,
    deletes: u16,
    /// The deletion that ends here began earlier.
    deletion_goes_on: u16,
}

#[derive(Clone, Copy)]
struct Cells {
    scores: [i16; LANES],
    deletions: [i16; LANES],
}

const DEAD_CELLS: Cells = Cells { scores: [DEAD; LANES], deletions: [DEAD; LANES] };

/// What is kept from one extension to the next.
#[derive(Default)]
pub(super) struct Room {
    blocks: Vec<Cells>,
    choices: Vec<Choices>,
    /// For each row, where its block 0 would be among the choices.
    rows: Vec<usize>,
}

/// One way out from a point.
pub(super) struct Reach<'a, L> {
    /// Where in the profile's letters to start.
    pub from: usize,
    /// The subject's letters on that side of the point, in their own order.
    pub subject: &'a [L],
    pub backwards: bool,
    pub drop: i32,
    /// With this set, there is no traceback, and the extension stops once it has scored so much.
    pub enough: Option<i64>,
}

impl<L: Letter> Reach<'_, L> {
    #[inline(always)]
    pub fn letter(&self, row: usize) -> L {
        self.subject[if self.backwards { self.subject.len() - row } else { row - 1 }]
    }
}

/// The best cell of an extension.
#[derive(Default)]
pub(super) struct Reached {
    pub score: i64,
    pub query_letters: usize,
    pub subject_letters: usize,
    /// How many rows were worked out.
    pub work: usize,
}

impl Room {
    pub fn extend<L: Letter>(
        &mut self,
        level: Level,
        scheme: &Scheme,
        profile: &mut Profile<'_, L>,
        reach: &Reach<'_, L>,
    ) -> Reached {
        match reach.enough {
            Some(_) => dispatch!(level, simd => self.fill::<_, L, false>(simd, scheme, profile, reach)),
            None => dispatch!(level, simd => self.fill::<_, L, true>(simd, scheme, profile, reach)),
        }
    }

    #[inline(always)]
    fn fill<S: Simd, L: Letter, const TRACE: bool>(
        &mut self,
        simd: S,
        scheme: &Scheme,
        profile: &mut Profile<'_, L>,
        reach: &Reach<'_, L>,
    ) -> Reached {
        let (open, extend, drop) = (scheme.open as i16, scheme.extend as i16, reach.drop.min(NEAR_ZERO.into()) as i16);
        let dead = i16x16::splat(simd, DEAD);
        let ramp = i16x16::from_fn(simd, |lane| lane as i16 * extend);
        let all_blocks = (profile.letters.len() - reach.from + 1).div_ceil(LANES);
        let (mut first, mut end) = (0, self.start(scheme, drop, all_blocks));
        let (mut best, mut taken_off, mut best_row, mut work) = (0, 0, 0, 0);
        let (mut best_scores, mut best_blocks, mut best_first) = (dead, dead, 0);

        for row in 1..=reach.subject.len() {
            work = row;
            if TRACE {
                self.rows.push(self.choices.len().wrapping_sub(first));
            }
            let (letter, floor) = (reach.letter(row), best - drop);
            let (mut left, mut carried, mut top, mut top_blocks) = (dead, dead, dead, dead);
            let mut number = i16x16::splat(simd, 0);
            let mut next = first;
            loop {
                let scores = profile.row(letter, reach.from + next * LANES..reach.from + end * LANES);
                for (cells, scores) in self.blocks[next..end].iter_mut().zip(scores.as_chunks::<LANES>().0) {
                    let above = i16x16::load_array_ref(simd, &cells.scores);
                    let paired = left.slide::<15>(above).saturating_add(i16x16::load_array_ref(simd, scores));
                    left = above;
                    let longer = i16x16::load_array_ref(simd, &cells.deletions).saturating_sub(extend);
                    let opened = above.saturating_sub(open + extend);
                    let deleted = longer.max(opened);
                    let plain = paired.max(deleted);

                    let raised = plain.saturating_add(ramp);
                    let within = running_max(simd, raised, dead);
                    let running = within.max(carried);
                    carried = carried.max(i16x16::splat(simd, within[15])).saturating_sub(LANES as i16 * extend);
                    let inserted = running.saturating_sub(ramp + open);
                    let scored = plain.max(inserted);

                    *cells = Cells { scores: scored.into(), deletions: deleted.into() };
                    top_blocks = scored.simd_gt(top).select(number, top_blocks);
                    (top, number) = (top.max(scored), number + 1);
                    if TRACE {
                        self.choices.push(Choices {
                            inserts: inserted.simd_gt(plain).to_bitmask() as u16,
                            insertion_opens: running.simd_eq(raised).to_bitmask() as u16,
                            deletes: deleted.simd_gt(paired).to_bitmask() as u16,
                            deletion_goes_on: longer.simd_gt(opened).to_bitmask() as u16,
                        });
                    }
                }
                if self.blocks[end - 1].scores[LANES - 1] < floor || end == all_blocks.min(first + WIDEST_BLOCKS) {
                    break;
                }
                self.revive(end);
                (next, end) = (end, end + 1);
            }

            if top.simd_gt(best).any_true() {
                (best, best_row, best_scores, best_blocks, best_first) =
                    (top.reduce_max(), row, top, top_blocks, first);
                if !TRACE && Some(taken_off + i64::from(best)) >= reach.enough {
                    break;
                }
            }
            while first < end && !is_alive(simd, &self.blocks[first], best - drop) {
                first += 1;
            }
            if first == end {
                break;
            }
            // A block stays while the cell before it lives, whose diagonal leads into it.
            while end - first > 1
                && !is_alive(simd, &self.blocks[end - 1], best - drop)
                && self.blocks[end - 2].scores[LANES - 1] < best - drop
            {
                end -= 1;
            }
            if best > NEAR_ZERO {
                for cells in &mut self.blocks[first..end] {
                    let values = cells.scores.iter_mut().chain(&mut cells.deletions);
                    values.for_each(|value| *value = value.saturating_sub(best));
                }
                (taken_off, best) = (taken_off + i64::from(best), 0);
            }
        }

        let peak = best_scores.reduce_max();
        let places = (0..LANES).filter(|&lane| best_row > 0 && best_scores[lane] == peak);
        let place = places.map(|lane| (best_first + best_blocks[lane] as usize) * LANES + lane).min();
        Reached {
            score: taken_off + i64::from(best),
            query_letters: place.unwrap_or(0),
            subject_letters: best_row,
            work,
        }
    }

    /// Fills in row 0, which is one insertion. Gives how many blocks it has.
    fn start(&mut self, scheme: &Scheme, drop: i16, all_blocks: usize) -> usize {
        let alive = (i32::from(drop) - scheme.open).max(0) / scheme.extend;
        let blocks = ((alive as usize + 1) / LANES + 1).min(all_blocks).min(WIDEST_BLOCKS);
        for block in 0..blocks {
            self.revive(block);
            let score = |lane| (-scheme.gap(block * LANES + lane)).max(DEAD.into()) as i16;
            self.blocks[block].scores = std::array::from_fn(score);
        }
        self.choices.clear();
        self.rows.clear();
        blocks
    }

    #[inline(always)]
    fn revive(&mut self, block: usize) {
        match self.blocks.get_mut(block) {
            Some(cells) => *cells = DEAD_CELLS,
            None => self.blocks.push(DEAD_CELLS),
        }
    }

    /// The columns of the last extension, from its far end back to the point.
    pub fn trace<L: Letter>(&self, scheme: &Scheme, query: &[L], reach: &Reach<'_, L>, reached: &Reached) -> Cigar {
        let mut cigar = Cigar::default();
        let (mut row, mut place) = (reached.subject_letters, reached.query_letters);
        let is_set = |row: usize, place: usize, bits: fn(Choices) -> u16| {
            bits(self.choices[self.rows[row - 1].wrapping_add(place / LANES)]) >> (place % LANES) & 1 == 1
        };
        while row > 0 && place > 0 {
            if is_set(row, place, |choices| choices.inserts) {
                while !is_set(row, place, |choices| choices.insertion_opens) {
                    cigar.push(Column::Insertion, 1);
                    place -= 1;
                }
            }
            if place == 0 {
                break;
            }
            if is_set(row, place, |choices| choices.deletes) {
                let mut goes_on = true;
                while goes_on && row > 0 {
                    goes_on = is_set(row, place, |choices| choices.deletion_goes_on);
                    cigar.push(Column::Deletion, 1);
                    row -= 1;
                }
            } else {
                cigar.push(Column::pair(scheme.alphabet.agree(query[reach.from + place - 1], reach.letter(row))), 1);
                (row, place) = (row - 1, place - 1);
            }
        }
        cigar.push(Column::Deletion, row);
        cigar.push(Column::Insertion, place);
        cigar
    }
}

#[inline(always)]
fn is_alive<S: Simd>(simd: S, cells: &Cells, floor: i16) -> bool {
    i16x16::load_array_ref(simd, &cells.scores).simd_ge(floor).any_true()
}

#[inline(always)]
fn running_max<S: Simd>(simd: S, mut lanes: i16x16<S>, dead: i16x16<S>) -> i16x16<S> {
    // Within each half first, since a shift across the halves takes several times as long.
    lanes = lanes.max(dead.slide_within_blocks::<7>(lanes));
    lanes = lanes.max(dead.slide_within_blocks::<6>(lanes));
    lanes = lanes.max(dead.slide_within_blocks::<4>(lanes));
    let lasts = lanes.swizzle_dyn_within_blocks(u8x32::from_fn(simd, |byte| 14 + byte as u8 % 2));
    lanes.max(dead.slide::<8>(lasts))
}
