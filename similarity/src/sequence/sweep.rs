//! Smith-Waterman as a filter: it says where in a subject an alignment over a floor may end, a byte a cell.
//!
//! The subject is cut into as many overlapping stretches as there are lanes, so that no lane waits for another. A lane
//! stops counting at 255, which is enough to see the floor passed: each end of an alignment is also the end of a part
//! that starts low and climbs that far. Insertions and deletions share one state, which can only raise a score.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch, prelude::*};

use super::{Halt, Halted, Letter, Scheme, alphabet::CODES, go_on};

/// A score of 0. Saturation then keeps scores from going under it.
const ZERO: i8 = i8::MIN;

/// So many letters of each stretch go down the query together, in registers.
const ABREAST: usize = 4;

/// So many are dealt out to the lanes at a time.
const DEALT: usize = 64;
const MOST_LANES: usize = 64;

/// Ranges of `subject`, in order and apart, that hold the last letter of every alignment that scores `floor` or more
/// and loses by dropping its end. The subject may be several sequences, with separators between them.
pub fn sweep<L: Letter>(
    level: Level,
    scheme: &Scheme,
    query: &[L],
    subject: &[L],
    floor: i64,
    halt: Halt<'_>,
) -> Result<Vec<Range<usize>>, Halted> {
    let mut present: Vec<u8> = query.iter().map(|letter| letter.class()).collect();
    let classes = present.clone();
    present.sort_unstable();
    present.dedup();
    let floor = (floor.clamp(1, 255) + i64::from(ZERO)) as i8;
    let job = Job { scheme, classes, present, subject, overlap: scheme.reach(query), floor, halt };
    Ok(dispatch!(level, simd => job.run(simd))?.into_iter().flatten().collect())
}

struct Job<'a, L> {
    scheme: &'a Scheme,
    classes: Vec<u8>,
    /// The classes that the query has.
    present: Vec<u8>,
    subject: &'a [L],
    overlap: usize,
    floor: i8,
    halt: Halt<'a>,
}

impl<L: Letter> Job<'_, L> {
    /// Gives each lane's ranges.
    #[inline(always)]
    fn run<S: Simd>(&self, simd: S) -> Result<Vec<Vec<Range<usize>>>, Halted> {
        let (lanes, length) = (S::i8s::LEN, self.subject.len());
        let share = length.div_ceil(lanes);
        let start_of = |lane: usize| (lane * share).saturating_sub(self.overlap);
        let zero = S::i8s::splat(simd, ZERO);
        // A cost too large for a lane is lowered, which can only raise a score.
        let extend = S::i8s::splat(simd, self.scheme.extend.min(127) as i8);
        let open = S::i8s::splat(simd, (self.scheme.open + self.scheme.extend).min(127) as i8);
        let mut tables = [[zero; 2]; CODES];
        for (halves, row) in tables.iter_mut().zip(self.scheme.matrix.iter()) {
            *halves = [S::i8s::from_fn(simd, |lane| row[lane % 16]), S::i8s::from_fn(simd, |lane| row[16 + lane % 16])];
        }

        let mut cells = vec![[zero; 2]; self.classes.len()];
        let mut scores = [[zero; ABREAST]; CODES];
        let mut found = vec![Vec::new(); lanes];
        let mut dealt = [[0; MOST_LANES]; DEALT];
        for first in (0..length.min(share + self.overlap)).step_by(DEALT) {
            go_on(self.halt)?;
            for lane in 0..lanes {
                self.deal(&mut dealt, lane, start_of(lane) + first);
            }
            for (step, letters) in dealt.as_chunks::<ABREAST>().0.iter().enumerate() {
                for (column, letters) in letters.iter().enumerate() {
                    let letters = S::u8s::from_slice(simd, &letters[..lanes]);
                    let (is_low, place) = (letters.simd_lt(16), letters & 15);
                    for class in self.present.iter().map(|&class| usize::from(class) % CODES) {
                        let [low, high] = tables[class];
                        scores[class][column] =
                            is_low.select(low.swizzle_dyn_within_blocks(place), high.swizzle_dyn_within_blocks(place));
                    }
                }
                let (mut diagonals, mut gaps_above, mut best) = ([zero; ABREAST], [zero; ABREAST], zero);
                for (cell, &class) in cells.iter_mut().zip(&self.classes) {
                    let scores = &scores[usize::from(class) % CODES];
                    let [mut left, mut gap] = *cell;
                    for column in 0..ABREAST {
                        let paired = diagonals[column].saturating_add(scores[column]);
                        let gapped = gap.max(gaps_above[column]);
                        best = best.max(paired);
                        (diagonals[column], left) = (left, paired.max(gapped));
                        gap = gapped.saturating_sub(extend).max(paired.saturating_sub(open));
                        gaps_above[column] = gap;
                    }
                    *cell = [left, gap];
                }
                let mut over = best.simd_ge(self.floor).to_bitmask();
                while over != 0 {
                    let lane = over.trailing_zeros() as usize;
                    over &= over - 1;
                    let at = start_of(lane) + first + step * ABREAST;
                    add(&mut found[lane], at.max(lane * share)..(at + ABREAST).min((lane + 1) * share).min(length));
                }
            }
        }
        Ok(found)
    }

    #[inline(always)]
    fn deal(&self, dealt: &mut [[u8; MOST_LANES]; DEALT], lane: usize, from: usize) {
        let letters = self.subject.get(from..).unwrap_or_default();
        let lane = lane % MOST_LANES;
        match letters.first_chunk::<DEALT>() {
            Some(letters) => dealt.iter_mut().zip(letters).for_each(|(row, letter)| row[lane] = letter.class()),
            None => {
                let padded = letters.iter().copied().chain(std::iter::repeat(L::SEPARATOR));
                dealt.iter_mut().zip(padded).for_each(|(row, letter)| row[lane] = letter.class());
            }
        }
    }
}

fn add(ranges: &mut Vec<Range<usize>>, range: Range<usize>) {
    match ranges.last_mut() {
        _ if range.is_empty() => {}
        Some(last) if last.end >= range.start => last.end = range.end,
        _ => ranges.push(range),
    }
}
