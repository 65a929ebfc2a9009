//! The plain twins of the kernels for sequences, and seeded random cases.

use std::ops::Range;

use fastrand::Rng;
use nearish_similarity::sequence::{Aligned, Alphabet, Cigar, Column, Letter, Scheme, Scores};

const NEVER: i64 = i64::MIN / 4;

/// Gotoh's table, by letters of the subject and then of the query.
pub fn table<L: Letter>(scheme: &Scheme, query: &[L], subject: &[L], local: bool) -> Vec<Vec<i64>> {
    let (open, extend) = (scheme.gap(1), scheme.gap(2) - scheme.gap(1));
    let mut scores = vec![vec![0; query.len() + 1]; subject.len() + 1];
    let mut deleted = vec![NEVER; query.len() + 1];
    for row in 0..=subject.len() {
        let mut inserted = NEVER;
        for place in 0..=query.len() {
            let mut best = if local || row + place == 0 { 0 } else { NEVER };
            if row > 0 {
                deleted[place] = (deleted[place] - extend).max(scores[row - 1][place] - open);
                best = best.max(deleted[place]);
            }
            if place > 0 {
                inserted = (inserted - extend).max(scores[row][place - 1] - open);
                best = best.max(inserted);
            }
            if row > 0 && place > 0 {
                best =
                    best.max(scores[row - 1][place - 1] + i64::from(scheme.score(query[place - 1], subject[row - 1])));
            }
            scores[row][place] = best;
        }
    }
    scores
}

pub fn highest(table: &[Vec<i64>]) -> i64 {
    table.iter().flatten().copied().max().unwrap()
}

/// Checks that the columns cover just the two parts, name their letters rightly, and add up to the score.
pub fn replay<L: Letter>(scheme: &Scheme, query: &[L], subject: &[L], aligned: &Aligned) {
    let (mut place, mut at, mut score) = (aligned.query.start, aligned.subject.start, 0);
    for (column, count) in aligned.cigar.runs() {
        match column {
            Column::Insertion => (place, score) = (place + count, score - scheme.gap(count)),
            Column::Deletion => (at, score) = (at + count, score - scheme.gap(count)),
            _ => {
                for (&own, &other) in query[place..place + count].iter().zip(&subject[at..at + count]) {
                    assert_eq!(column == Column::Match, own == other && scheme.alphabet().allows(own, other));
                    score += i64::from(scheme.score(own, other));
                }
                (place, at) = (place + count, at + count);
            }
        }
    }
    assert_eq!((place, at, score), (aligned.query.end, aligned.subject.end, aligned.score), "{}", aligned.cigar);
}

/// The edits and the letters in gaps of some columns, which are checked against the letters.
pub fn cost_of<L: Letter>(alphabet: Alphabet, pattern: &[L], span: &[L], cigar: &Cigar) -> (usize, usize) {
    let (mut pattern, mut span, mut cost) = (pattern.iter(), span.iter(), (0, 0));
    for column in cigar.runs().flat_map(|(column, count)| std::iter::repeat_n(column, count)) {
        let own = (column != Column::Deletion).then(|| *pattern.next().unwrap());
        let other = (column != Column::Insertion).then(|| *span.next().unwrap());
        let agrees = own.zip(other).map(|(own, other)| alphabet.allows(own, other));
        assert_eq!(agrees == Some(true), column == Column::Match);
        cost = (cost.0 + usize::from(agrees != Some(true)), cost.1 + usize::from(agrees.is_none()));
    }
    assert!(pattern.next().is_none() && span.next().is_none());
    cost
}

/// Every span within so many edits, with its edits and its letters in gaps.
pub fn spans<L: Letter>(
    alphabet: Alphabet,
    pattern: &[L],
    text: &[L],
    most: usize,
) -> Vec<(Range<usize>, (usize, usize))> {
    let mut found = Vec::new();
    for start in 0..text.len() {
        let mut costs = Vec::from_iter((0..=pattern.len()).map(|letters| (letters, letters)));
        for (end, &letter) in (start + 1..).zip(&text[start..]).take(pattern.len() + most) {
            let gap = |cost: (usize, usize)| (cost.0 + 1, cost.1 + 1);
            let mut diagonal = costs[0];
            costs[0] = gap(costs[0]);
            for (place, &own) in (1..).zip(pattern) {
                let paired = (diagonal.0 + usize::from(!alphabet.allows(own, letter)), diagonal.1);
                diagonal = costs[place];
                costs[place] = paired.min(gap(costs[place])).min(gap(costs[place - 1]));
            }
            found.extend((costs[pattern.len()].0 <= most).then_some((start..end, costs[pattern.len()])));
        }
    }
    found
}

/// An alphabet's letters, of which the first `common` are drawn most.
pub struct Letters<L> {
    pub alphabet: Alphabet,
    all: Vec<L>,
    common: usize,
}

pub fn dna() -> Letters<u8> {
    Letters { alphabet: Alphabet::Dna, all: Alphabet::Dna.encode("ACGTRYNB").unwrap(), common: 4 }
}

pub fn protein() -> Letters<u8> {
    Letters {
        alphabet: Alphabet::Protein,
        all: Alphabet::Protein.encode("ARNDCQEGHILKMFPSTWYVXBU*").unwrap(),
        common: 20,
    }
}

pub fn text() -> Letters<u32> {
    Letters {
        alphabet: Alphabet::Text, all: "aeiot кошα山川😀\0é".chars().map(u32::from).collect(), common: 13
    }
}

impl<L: Letter> Letters<L> {
    fn one(&self, rng: &mut Rng) -> L {
        let among = if rng.u8(..40) == 0 { self.all.len() } else { self.common };
        self.all[rng.usize(..among)]
    }

    pub fn random(&self, rng: &mut Rng, length: usize) -> Vec<L> {
        (0..length).map(|_| self.one(rng)).collect()
    }

    /// A copy with so many changes, each a replaced letter or a gap of up to `longest_gap`.
    pub fn mutated(&self, rng: &mut Rng, letters: &[L], changes: usize, longest_gap: usize) -> Vec<L> {
        let mut copy = letters.to_vec();
        for _ in 0..changes {
            let (place, gap) = (rng.usize(..=copy.len()), rng.usize(1..=longest_gap));
            let (taken, put) = rng.choice([(1, 1), (1, 1), (1, 1), (gap, 0), (0, gap)]).unwrap();
            copy.splice(place..copy.len().min(place + taken), self.random(rng, put));
        }
        copy
    }

    /// The defaults, or scores that reach to the limits.
    pub fn scheme(&self, rng: &mut Rng) -> Scheme {
        let some = |rng: &mut Rng, choices: &[i32]| rng.choice(choices).copied();
        let scores = match rng.u8(..3) {
            0 => Scores::default(),
            kind => Scores {
                matched: some(rng, &[1, 2, 5, 127]).filter(|_| kind == 1),
                mismatched: some(rng, &[-1, -3, -4, -127]).filter(|_| kind == 1),
                gap_open: rng.choice([0, 1, 5, 11, 200, 1000]),
                gap_extend: rng.choice([1, 2, 7, 1000]),
                matrix: None,
            },
        };
        Scheme::new(self.alphabet, &scores).unwrap()
    }
}
