//! Smith-Waterman with affine gaps, for every separate alignment, in memory that is linear in the query.
//!
//! Each cell carries where its best path began. The cells of one beginning are an island, and its peak is an alignment.
//! A strong island floods its surroundings, so the box of each alignment is then walled off, and the area read again.

use std::{
    cmp::Reverse,
    collections::{BTreeSet, HashMap},
    ops::Range,
};

use super::{Aligned, Halt, Halted, Letter, Scheme, global, go_on, profile::Profile};

/// A cell is its score, and then the subject's and the query's place where it began. So the larger of two cells has the
/// better score, or else the shorter path.
const QUERY_BITS: u32 = 17;
const SUBJECT_BITS: u32 = 22;
const ORIGIN_BITS: u32 = QUERY_BITS + SUBJECT_BITS;
const ORIGIN: i64 = (1 << ORIGIN_BITS) - 1;
const NO_GAP: i64 = -10_000 << ORIGIN_BITS;

/// The most letters in a query of [`Locals`], so that its places and its score fit in a cell.
pub const LONGEST_EXACT_QUERY: usize = 100_000;

/// Only repeats need so many readings of one area.
const MOST_ROUNDS: usize = 64;
const MOST_ISLANDS: usize = 1 << 19;

#[derive(Clone)]
struct Island {
    score: i64,
    query: Range<usize>,
    subject: Range<usize>,
}

/// Finds the local alignments of one query.
pub struct Locals<'a, L> {
    scheme: &'a Scheme,
    query: &'a [L],
    profile: Profile<'a, L>,
    reach: usize,
    floor: i64,
    capped: bool,
}

/// The best local alignment. It has no columns if no two letters score above 0. `None` as for [`Locals::new`].
pub fn best_local<L: Letter>(
    scheme: &Scheme,
    query: &[L],
    subject: &[L],
    halt: Halt<'_>,
) -> Option<Result<Aligned, Halted>> {
    let mut locals = Locals::new(scheme, query, 1)?;
    let best = locals.islands(subject, 0..subject.len(), &[], 1, halt).map(|islands| islands.into_iter().next());
    Some(best.and_then(|best| best.map_or(Ok(Aligned::default()), |best| locals.trace(subject, best, halt))))
}

impl<'a, L: Letter> Locals<'a, L> {
    /// For alignments that score `floor` or more. `None` if the query is too long, or could span 4 million letters.
    pub fn new(scheme: &'a Scheme, query: &'a [L], floor: i64) -> Option<Self> {
        let (reach, floor) = (scheme.reach(query), floor.clamp(1, scheme.ceiling(query) + 1));
        (query.len() <= LONGEST_EXACT_QUERY && reach < 1 << SUBJECT_BITS).then(|| Self {
            scheme,
            query,
            profile: Profile::new(scheme, query.to_vec()),
            reach,
            floor,
            capped: false,
        })
    }

    /// Whether repeats made it give up on an area that had still more alignments.
    pub fn capped(&self) -> bool {
        self.capped
    }

    /// The best alignment; then the best that has no cell in the box of that one; and so on.
    pub fn all(&mut self, subject: &[L], halt: Halt<'_>) -> Result<Vec<Aligned>, Halted> {
        let (mut walls, mut found) = (Vec::<Island>::new(), Vec::new());
        let mut areas = Vec::from_iter(std::iter::once(0..subject.len()));
        for _ in 0..MOST_ROUNDS {
            let mut taken = BTreeSet::new();
            for area in areas.drain(..) {
                for island in self.islands(subject, area, &walls, MOST_ISLANDS, halt)? {
                    // One that is near a better one may have been cut short by it, and waits for the next round.
                    let start = island.subject.start;
                    if taken.range(start.saturating_sub(self.reach)..=start + self.reach).next().is_none() {
                        taken.insert(start);
                        found.push(island);
                    }
                }
            }
            walls.clone_from(&found);
            walls.sort_by_key(|wall| wall.subject.start);
            for start in taken {
                let area = start.saturating_sub(2 * self.reach)..subject.len().min(start + 3 * self.reach);
                match areas.last_mut() {
                    Some(last) if last.end >= area.start => last.end = area.end,
                    _ => areas.push(area),
                }
            }
        }
        self.capped |= !areas.is_empty();
        let traced = found.into_iter().map(|island| self.trace(subject, island, halt));
        Ok(super::boxes::separate(traced.collect::<Result<_, _>>()?))
    }

    fn trace(&self, subject: &[L], island: Island, halt: Halt<'_>) -> Result<Aligned, Halted> {
        let parts = (&self.query[island.query.clone()], &subject[island.subject.clone()]);
        Ok(Aligned { query: island.query, subject: island.subject, ..global(self.scheme, parts.0, parts.1, halt)? })
    }

    /// The islands whose peaks reach the floor, best first. `walls` are in the order of their starts in the subject.
    fn islands(
        &mut self,
        subject: &[L],
        area: Range<usize>,
        walls: &[Island],
        most: usize,
        halt: Halt<'_>,
    ) -> Result<Vec<Island>, Halted> {
        let length = self.query.len();
        let [open, extend] = [self.scheme.open, self.scheme.extend].map(|cost| i64::from(cost) << ORIGIN_BITS);
        let fresh = |column: usize, place: usize| ((column << QUERY_BITS | place) as i64) & ORIGIN;
        let mut floor = self.floor << ORIGIN_BITS;
        let mut cells: Vec<(i64, i64)> = (1..=length).map(|place| (fresh(0, place), NO_GAP)).collect();
        let mut peaks = Peaks { by_origin: HashMap::new(), floor: self.floor, most };
        let first_near = walls.partition_point(|wall| wall.subject.start + self.reach < area.start);
        let (mut ahead, mut standing) = (walls[first_near..].iter().peekable(), Vec::<&Island>::new());
        // The latest peak that was noted. Most cells over the floor are on its slopes.
        let mut noted = -1;

        for (column, at) in area.clone().enumerate() {
            if column % 64 == 0 {
                go_on(halt)?;
            }
            while let Some(wall) = ahead.next_if(|wall| wall.subject.start <= at) {
                standing.insert(standing.partition_point(|other| other.query.start < wall.query.start), wall);
            }
            standing.retain(|wall| wall.subject.end > at);
            let is_open_next = at + 1 < area.end && ahead.peek().is_none_or(|wall| wall.subject.start > at + 1);
            let climbs_on = |place: usize| {
                is_open_next
                    && self.query.get(place).is_some_and(|&own| self.scheme.score(own, subject[at + 1]) > 0)
                    && !standing.iter().any(|wall| wall.query.contains(&place))
            };
            let scores = self.profile.row(subject[at], 1..length + 1);
            let (mut place, mut down) =
                (0, Down { open, extend, diagonal: fresh(column, 0), inserted: NO_GAP, anew: 0 });
            for wall in standing.iter().map(|wall| wall.query.clone()).chain(std::iter::once(length..length)) {
                let open_end = wall.start.max(place);
                (down.inserted, down.anew) = (NO_GAP, fresh(column + 1, place + 1));
                while place < open_end {
                    let (done, high) = down.run(&mut cells[place..open_end], &scores[place..open_end], floor, noted);
                    place += done;
                    if let Some(high) = high.filter(|_| !climbs_on(place)) {
                        noted = peaks.note(island_of(high, column, at, place)) << ORIGIN_BITS | high & ORIGIN;
                        floor = peaks.floor << ORIGIN_BITS;
                    }
                }
                place = wall.end.max(open_end);
                if place > open_end {
                    down.diagonal = cells[place - 1].0;
                    (open_end..place).for_each(|place| cells[place] = (fresh(column + 1, place + 1), NO_GAP));
                }
            }
        }
        self.capped |= peaks.floor > self.floor;
        let mut islands = Vec::from_iter(peaks.by_origin.into_values());
        islands.sort_by_key(|island| (Reverse(island.score), island.subject.start, island.query.start));
        Ok(islands)
    }
}

/// The way down one column.
struct Down {
    open: i64,
    extend: i64,
    diagonal: i64,
    inserted: i64,
    /// The cell of a path that begins at the next place.
    anew: i64,
}

impl Down {
    /// Stops after a pair of letters that reaches the floor and is not on the slopes of the noted peak, and gives its
    /// cell, with how many were done. It is kept apart so that all of it stays in registers.
    #[inline(never)]
    fn run(&mut self, cells: &mut [(i64, i64)], scores: &[i16], floor: i64, noted: i64) -> (usize, Option<i64>) {
        let Self { open, extend, mut diagonal, mut inserted, mut anew } = *self;
        let (first, mut high) = (anew, None);
        for ((score, deleted), &gain) in cells.iter_mut().zip(scores) {
            let paired = diagonal + (i64::from(gain) << ORIGIN_BITS);
            *deleted = (*deleted).max(*score - open) - extend;
            let plain = paired.max(*deleted).max(anew);
            (diagonal, *score) = (*score, plain.max(inserted));
            inserted = inserted.max(plain - open) - extend;
            anew += 1;
            if paired >= floor && (paired > noted || (paired ^ noted) << (64 - ORIGIN_BITS) != 0) {
                high = Some(paired);
                break;
            }
        }
        (self.diagonal, self.inserted, self.anew) = (diagonal, inserted, anew);
        ((anew - first) as usize, high)
    }
}

/// The island that a cell is on, as far as that cell. `column` counts from where the reading began, and `at` from the
/// subject's start.
fn island_of(cell: i64, column: usize, at: usize, query_end: usize) -> Island {
    let origin = (cell & ORIGIN) as usize;
    let back = column.wrapping_sub(origin >> QUERY_BITS) % (1 << SUBJECT_BITS);
    Island { score: cell >> ORIGIN_BITS, query: origin % (1 << QUERY_BITS)..query_end, subject: at - back..at + 1 }
}

/// The islands that were seen, each as far as its best cell.
struct Peaks {
    by_origin: HashMap<(usize, usize), Island>,
    /// It rises once there are more than `most`.
    floor: i64,
    most: usize,
}

impl Peaks {
    /// Gives the island's best score so far.
    #[cold]
    fn note(&mut self, island: Island) -> i64 {
        let peak = self.by_origin.entry((island.subject.start, island.query.start)).or_insert_with(|| island.clone());
        if island.score > peak.score {
            *peak = island;
        }
        let score = peak.score;
        if self.by_origin.len() > 2 * self.most {
            let mut ranks = Vec::from_iter(self.by_origin.iter().map(|(&origin, peak)| (Reverse(peak.score), origin)));
            let last = *ranks.select_nth_unstable(self.most - 1).1;
            self.by_origin.retain(|&origin, peak| (Reverse(peak.score), origin) <= last);
            self.floor = last.0.0 + 1;
        }
        score
    }
}
