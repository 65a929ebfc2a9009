//! Dynamic programmes over two texts, in one reusable row. They count in integers, so that ties are exact.

/// Costs and rewards are whole thousandths.
pub(crate) const UNIT: usize = 1000;

/// What an alignment gains by leaving out a symbol.
#[derive(Clone, Copy, Default)]
pub(crate) struct Gaps {
    /// A symbol of the term.
    pub insert: i64,
    /// A symbol of the query.
    pub delete: i64,
}

/// The most that an alignment gains: of the whole texts, or with `LOCAL` of any two stretches. For each symbol of the
/// query, `pairs` gives its gain beside each of the term's `columns`.
#[inline]
pub(crate) fn best_path<const LOCAL: bool>(
    row: &mut Vec<i64>,
    columns: usize,
    gaps: Gaps,
    pairs: impl Iterator<Item = impl Iterator<Item = i64>>,
) -> i64 {
    row.clear();
    row.extend((0..=columns as i64).map(|j| if LOCAL { 0 } else { j * gaps.insert }));
    let mut best = 0;
    for gains in pairs {
        crate::interrupt::before_row(columns);
        let mut diagonal = row[0];
        let mut left = if LOCAL { 0 } else { diagonal + gaps.delete };
        row[0] = left;
        for (cell, gain) in row[1..].iter_mut().zip(gains) {
            let from_above = (diagonal + gain).max(*cell + gaps.delete);
            left = (left + gaps.insert).max(if LOCAL { from_above.max(0) } else { from_above });
            diagonal = std::mem::replace(cell, left);
            best = best.max(left);
        }
    }
    if LOCAL { best } else { row[columns] }
}

/// The `pairs` of [`best_path`] where all that matters is whether two letters are equal.
pub(crate) fn letter_pairs<'a>(
    query: &'a [char],
    term: &'a [char],
    equal: i64,
    unequal: i64,
) -> impl Iterator<Item = impl Iterator<Item = i64>> {
    query.iter().map(move |a| term.iter().map(move |b| if a == b { equal } else { unequal }))
}

/// The least cost of turning one text into the other. It may give up once that is sure to be over `most`.
#[inline]
pub(crate) fn cheapest_edit<T>(
    row: &mut Vec<usize>,
    (query, term): (&[T], &[T]),
    gap: impl Fn(&T) -> usize,
    replace: impl Fn(&T, &T) -> usize,
    most: usize,
) -> Option<usize> {
    row.clear();
    row.push(0);
    for (j, b) in term.iter().enumerate() {
        row.push(row[j] + gap(b));
    }
    for a in query {
        crate::interrupt::before_row(term.len());
        let mut diagonal = row[0];
        row[0] += gap(a);
        let (mut left, mut least) = (row[0], row[0]);
        for (cell, b) in row[1..].iter_mut().zip(term) {
            left = (left + gap(b)).min((diagonal + replace(a, b)).min(*cell + gap(a)));
            diagonal = std::mem::replace(cell, left);
            least = least.min(left);
        }
        if least > most {
            return None;
        }
    }
    Some(row[term.len()])
}

/// The highest cost at which `1 - cost / whole` can reach `floor`, erring upwards. A score stops at 0, so any cost
/// reaches that.
#[inline(always)]
pub(crate) fn affordable(whole: usize, floor: f64) -> usize {
    if floor > 0.0 { ((1.0 - floor) * whole as f64 + 1e-6) as usize } else { usize::MAX }
}
