//! Where a pattern ends in a text within some edits, 64 rows to a word (Myers, 1999). Words whose rows are all too far
//! are left out, so the cost follows the edits and not the pattern.

use super::{Alphabet, Halt, Halted, Letter, alphabet::CODES, go_on};

/// For each letter, the places of the pattern that allow it.
pub(super) struct Masks<L> {
    length: usize,
    words: usize,
    /// The letters of a text pattern that are beyond ASCII. Their rows follow ASCII's, and an empty one.
    others: Vec<L>,
    rows: Vec<u64>,
}

#[derive(Clone, Copy)]
struct Word {
    up: u64,
    down: u64,
    /// The distance in its last row.
    distance: usize,
}

impl<L: Letter> Masks<L> {
    pub fn new(alphabet: Alphabet, pattern: &[L]) -> Self {
        let mut others = Vec::from_iter(pattern.iter().copied().filter(|letter| letter.code() >= 128));
        others.sort_unstable();
        others.dedup();
        let (words, rows) = (pattern.len().div_ceil(64), if L::WIDE { 129 + others.len() } else { CODES });
        let mut masks = Self { length: pattern.len(), words, others, rows: vec![0; rows * words] };
        for (place, &letter) in pattern.iter().enumerate() {
            let own = masks.row(letter);
            let is_allowed = |&base: &usize| alphabet.allows(letter.class(), base as u8);
            let rows = if alphabet == Alphabet::Dna { 0..4 } else { own..own + 1 };
            for row in rows.filter(|row| alphabet != Alphabet::Dna || is_allowed(row)) {
                masks.rows[row * words + place / 64] |= 1 << (place % 64);
            }
        }
        masks
    }

    #[inline(always)]
    fn row(&self, letter: L) -> usize {
        match letter.code() {
            _ if !L::WIDE => letter.class().into(),
            code @ ..128 => code as usize,
            _ => self.others.binary_search(&letter).map_or(128, |place| 129 + place),
        }
    }

    /// Hands over each end of a span that is within `most` edits, with the fewest that any span with that end needs.
    pub fn ends(
        &self,
        text: &[L],
        most: usize,
        halt: Halt<'_>,
        mut take: impl FnMut(usize, usize) -> Result<(), Halted>,
    ) -> Result<(), Halted> {
        let height = |word: usize| (self.length - 64 * word).min(64);
        let whole = |word: usize, above: usize| Word { up: !0, down: 0, distance: above + height(word) };
        let mut first = whole(0, 0);
        // The words after the first that are in use.
        let mut rest = Vec::from_iter((1..(most / 64 + 1).min(self.words)).map(|word| whole(word, 64 * word)));
        let stretch = (1 << 20) / (rest.len() + 1) + 1;
        for (done, letters) in text.chunks(stretch).enumerate() {
            go_on(halt)?;
            for (end, &letter) in (done * stretch + 1..).zip(letters) {
                let equal = &self.rows[self.row(letter) * self.words..][..self.words];
                let mut before = first.distance;
                let mut carry = first.advance(equal[0], (0, 0), height(0));
                if rest.is_empty() && before.min(first.distance) > most {
                    continue;
                }
                for (word, state) in (1..).zip(&mut rest) {
                    before = state.distance;
                    carry = state.advance(equal[word], carry, height(word));
                }
                let next = rest.len() + 1;
                if next < self.words && before <= most {
                    let mut state = whole(next, before);
                    state.advance(equal[next], carry, height(next));
                    rest.push(state);
                }
                while rest.last().is_some_and(|state| state.distance >= most + 64) {
                    rest.pop();
                }
                let distance = rest.last().unwrap_or(&first).distance;
                if rest.len() + 1 == self.words && distance <= most {
                    take(end, distance)?;
                }
            }
        }
        Ok(())
    }
}

impl Word {
    /// Takes and gives whether the distance rose and whether it fell along the row between two words.
    #[inline(always)]
    fn advance(&mut self, equal: u64, (rose, fell): (u64, u64), height: usize) -> (u64, u64) {
        let seeds = equal | fell;
        let level = ((seeds & self.up).wrapping_add(self.up) ^ self.up) | seeds | self.down;
        let (rise, fall) = (self.down | !(level | self.up), level & self.up);
        let carry = (rise >> (height - 1) & 1, fall >> (height - 1) & 1);
        self.distance = self.distance + carry.0 as usize - carry.1 as usize;
        let (rise, fall) = (rise << 1 | rose, fall << 1 | fell);
        (self.up, self.down) = (fall | !(level | rise), rise & level);
        carry
    }
}

/// The fewest edits that turn all of a short query of DNA, 1 to 64 codes, into a start of the subject.
#[inline(always)]
pub(super) fn edits_to_a_start<L: Letter>(query: &[L], subject: impl Iterator<Item = L>) -> usize {
    let mut masks = [0; CODES];
    query.iter().enumerate().for_each(|(place, own)| masks[usize::from(own.class())] |= 1 << place);
    let mut word = Word { up: !0, down: 0, distance: query.len() };
    let distances = subject.map(|letter| {
        word.advance(masks[usize::from(letter.class())], (1, 0), query.len());
        word.distance
    });
    distances.fold(query.len(), usize::min)
}
