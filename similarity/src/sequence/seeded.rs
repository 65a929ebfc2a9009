//! From anchors to separate alignments.

use fearless_simd::Level;

use super::{
    Aligned, Alphabet, Anchor, Cigar, Letter, Scheme, Seeding,
    boxes::{Boxes, separate},
    extend::{Reach, Reached, Room},
    myers::edits_to_a_start,
    profile::Profile,
};

/// Unrelated DNA needs about 0.53 edits a letter, and the most distant relatives that seeds find about 0.35.
const COMPANY_LETTERS: usize = 64;
const COMPANY_EDITS: usize = 25;

/// Extends the anchors of one query with gaps, a subject at a time.
pub struct Extender<'a, L> {
    level: Level,
    scheme: &'a Scheme,
    seeding: &'a Seeding,
    /// Of the query reversed, and as it is.
    profiles: [Profile<'a, L>; 2],
    room: Room,
    floor: i64,
    found: Boxes,
    work: usize,
}

impl<'a, L: Letter> Extender<'a, L> {
    /// For alignments that score `floor` or more.
    pub fn new(level: Level, scheme: &'a Scheme, seeding: &'a Seeding, query: &[L], floor: i64) -> Self {
        let profiles = [query.iter().rev().copied().collect(), query.to_vec()].map(|side| Profile::new(scheme, side));
        Self { level, scheme, seeding, profiles, room: Room::default(), floor, found: Boxes::default(), work: 0 }
    }

    fn query_length(&self) -> usize {
        self.profiles[0].letters.len()
    }

    /// How many rows it has worked out so far.
    pub fn work(&self) -> usize {
        self.work
    }

    /// Whether to extend this anchor, given the alignments that were found in this subject. The best should come first.
    pub fn admits(&mut self, anchor: Anchor) -> bool {
        self.found.admit(anchor)
    }

    /// `letters` are the subject's from `start` on, as far around the anchor as the scheme can reach.
    pub fn extend(&mut self, anchor: Anchor, letters: &[L], start: usize) {
        let (before, after) = letters.split_at(anchor.subject - start);
        let from_end = self.query_length() - anchor.query;
        let (trial_drop, drop) = (self.seeding.trial_drop, self.seeding.final_drop);
        let sides = [(0, from_end, before), (1, anchor.query, after)]
            .map(|(side, from, subject)| (side, Reach { from, subject, backwards: side == 0, drop, enough: None }));

        // Most anchors are chance, and a narrow extension with no traceback shows that sooner.
        if i64::from(anchor.score) < self.floor {
            if self.needs_company(anchor) && !sides.iter().any(|(side, reach)| self.has_company(*side, reach)) {
                return;
            }
            // Distant proteins have long gaps, which only the last extension gets across.
            let mut lacking = if self.scheme.alphabet == Alphabet::Protein { self.floor * 2 / 3 } else { self.floor };
            for (side, reach) in &sides {
                if lacking > 0 {
                    let trial = Reach { drop: trial_drop, enough: Some(lacking), ..*reach };
                    let reached = self.room.extend(self.level, self.scheme, &mut self.profiles[*side], &trial);
                    (lacking, self.work) = (lacking - reached.score, self.work + reached.work);
                }
            }
            if lacking > 0 {
                return;
            }
        }
        let [(left, mut cigar), (right, tail)] = sides.map(|(side, reach)| self.finish_side(side, reach));
        let runs = cigar.gaps() + tail.gaps();
        cigar.append(&tail.reversed());
        // Two gaps that meet at the anchor are one, and are opened once.
        let score = left.score + right.score + (runs - cigar.gaps()) as i64 * i64::from(self.scheme.open);
        if score >= self.floor {
            let query = anchor.query - left.query_letters..anchor.query + right.query_letters;
            let subject = anchor.subject - left.subject_letters..anchor.subject + right.subject_letters;
            self.found.add(Aligned { query, subject, score, cigar });
        }
    }

    /// Whether the anchor is of DNA, weak, and far from the floor, so that much more must match beside it.
    fn needs_company(&self, anchor: Anchor) -> bool {
        let (score, trigger) = (i64::from(anchor.score), i64::from(self.seeding.trigger));
        self.scheme.alphabet == Alphabet::Dna && 2 * score < 3 * trigger && 2 * (self.floor - score) > trigger
    }

    /// Whether the next letters on one side are nearer than chance. That takes a tenth of the time of a trial.
    fn has_company(&self, side: usize, reach: &Reach<'_, L>) -> bool {
        let query = &self.profiles[side].letters[reach.from..self.query_length().min(reach.from + COMPANY_LETTERS)];
        let subject = (1..=reach.subject.len().min(query.len() + query.len() / 8)).map(|row| reach.letter(row));
        query.len() >= COMPANY_LETTERS / 3
            && edits_to_a_start(query, subject) * COMPANY_LETTERS <= COMPANY_EDITS * query.len()
    }

    /// A narrow band does for most alignments. A wide one is needed only if it finds more beyond that one's end.
    fn finish_side(&mut self, side: usize, wide: Reach<'_, L>) -> (Reached, Cigar) {
        let query_length = self.query_length();
        let Self { level, scheme, room, profiles, work, .. } = self;
        let mut run = |reach: &Reach<'_, L>| {
            let reached = room.extend(*level, scheme, &mut profiles[side], reach);
            *work += reached.work;
            let cigar = reach.enough.is_none().then(|| room.trace(scheme, &profiles[side].letters, reach, &reached));
            (reached, cigar.unwrap_or_default())
        };
        let (reached, cigar) = run(&Reach { drop: self.seeding.narrow_drop, ..wide });
        let (from, taken) = (wide.from + reached.query_letters, reached.subject_letters);
        let subject = if wide.backwards { &wide.subject[..wide.subject.len() - taken] } else { &wide.subject[taken..] };
        let is_whole = from == query_length || self.seeding.narrow_drop == wide.drop;
        if !is_whole && run(&Reach { from, subject, enough: Some(1), ..wide }).0.score > 0 {
            return run(&wide);
        }
        (reached, cigar)
    }

    /// The alignments in this subject. The next anchor is of another.
    pub fn finish_subject(&mut self) -> Vec<Aligned> {
        separate(std::mem::take(&mut self.found).into_alignments())
    }
}
