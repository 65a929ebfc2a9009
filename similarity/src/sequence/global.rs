//! Global alignment with affine gaps, in memory that is linear in the query (Myers and Miller, 1988).

use super::{Aligned, Cigar, Column, Halt, Halted, Letter, Scheme, go_on};

/// The best alignment of all of `query` with all of `subject`. Its time is the product of their lengths.
pub fn global<L: Letter>(scheme: &Scheme, query: &[L], subject: &[L], halt: Halt<'_>) -> Result<Aligned, Halted> {
    let mut halving = Halving { scheme, halt, cigar: Cigar::default(), halves: Default::default() };
    let open = i64::from(scheme.open);
    halving.align(query, subject, [open, open])?;
    let (score, cigar) = (halving.cigar.score(scheme, query, subject), halving.cigar);
    Ok(Aligned { query: 0..query.len(), subject: 0..subject.len(), score, cigar })
}

/// The best score up to a place in the query, and the best that ends in a deletion.
type Edge = Vec<(i64, i64)>;

struct Halving<'a> {
    scheme: &'a Scheme,
    halt: Halt<'a>,
    cigar: Cigar,
    halves: [Edge; 2],
}

impl Halving<'_> {
    /// `opens` is what it costs to open a deletion at the start and at the end: nothing, where one goes on outside.
    fn align<L: Letter>(&mut self, query: &[L], subject: &[L], opens: [i64; 2]) -> Result<(), Halted> {
        if query.is_empty() || subject.is_empty() {
            self.cigar.push(Column::Insertion, query.len());
            self.cigar.push(Column::Deletion, subject.len());
            return Ok(());
        }
        if let [letter] = subject {
            self.place_one(query, *letter, opens);
            return Ok(());
        }
        let (upper, lower) = subject.split_at(subject.len() / 2);
        let [forward, backward] = &mut self.halves;
        last_row(self.scheme, query.iter(), upper.iter(), opens[0], forward, self.halt)?;
        last_row(self.scheme, query.iter().rev(), lower.iter().rev(), opens[1], backward, self.halt)?;

        let open = i64::from(self.scheme.open);
        let mut best = (i64::MIN, 0, false);
        for (place, (before, after)) in forward.iter().zip(backward.iter().rev()).enumerate() {
            for (score, in_deletion) in [(before.0 + after.0, false), (before.1 + after.1 + open, true)] {
                if score > best.0 {
                    best = (score, place, in_deletion);
                }
            }
        }
        let (head, tail) = query.split_at(best.1);
        if best.2 {
            self.align(head, &upper[..upper.len() - 1], [opens[0], 0])?;
            self.cigar.push(Column::Deletion, 2);
            self.align(tail, &lower[1..], [0, opens[1]])
        } else {
            self.align(head, upper, [opens[0], open])?;
            self.align(tail, lower, [open, opens[1]])
        }
    }

    fn place_one<L: Letter>(&mut self, query: &[L], letter: L, opens: [i64; 2]) {
        let Self { scheme, cigar, .. } = self;
        let paired = |place: usize| {
            i64::from(scheme.score(query[place], letter)) - scheme.gap(place) - scheme.gap(query.len() - 1 - place)
        };
        let apart = -opens[0].min(opens[1]) - i64::from(scheme.extend) - scheme.gap(query.len());
        match (0..query.len()).max_by_key(|&place| paired(place)).filter(|&place| paired(place) >= apart) {
            Some(place) => {
                cigar.push(Column::Insertion, place);
                cigar.push(Column::pair(scheme.alphabet.agree(query[place], letter)), 1);
                cigar.push(Column::Insertion, query.len() - 1 - place);
            }
            None => {
                cigar.push(Column::Deletion, usize::from(opens[0] <= opens[1]));
                cigar.push(Column::Insertion, query.len());
                cigar.push(Column::Deletion, usize::from(opens[0] > opens[1]));
            }
        }
    }
}

fn last_row<'a, L: Letter>(
    scheme: &Scheme,
    query: impl ExactSizeIterator<Item = &'a L> + Clone,
    subject: impl Iterator<Item = &'a L>,
    first_open: i64,
    edge: &mut Edge,
    halt: Halt<'_>,
) -> Result<(), Halted> {
    let (open, extend) = (i64::from(scheme.open), i64::from(scheme.extend));
    edge.clear();
    edge.extend((0..=query.len()).map(|place| (-scheme.gap(place), -scheme.gap(place) - open)));
    for (row, &letter) in (1..).zip(subject) {
        if row % 256 == 0 {
            go_on(halt)?;
        }
        let (mut diagonal, border) = (edge[0].0, -first_open - row * extend);
        edge[0] = (border, border);
        let mut inserted = border - open - extend;
        for (&own, (score, deleted)) in query.clone().zip(&mut edge[1..]) {
            *deleted = (*deleted).max(*score - open) - extend;
            let plain = (diagonal + i64::from(scheme.score(own, letter))).max(*deleted);
            (diagonal, *score) = (*score, plain.max(inserted));
            inserted = inserted.max(plain - open) - extend;
        }
    }
    Ok(())
}
