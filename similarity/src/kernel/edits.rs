//! Edit distances: Myers' bit-vector algorithm (1999), with Hyyrö's term for swaps (2003).

use super::{Pattern, Symbol, Words};

/// The Levenshtein distance, or with `SWAPS` the OSA distance, if it is at most `most`.
#[inline(always)]
pub(crate) fn edit_distance<W: Words, T: Symbol, const SWAPS: bool>(
    pattern: &Pattern,
    term: &[T],
    most: usize,
) -> Option<usize> {
    let (n, m) = (pattern.len(), term.len());
    // Values never fall along a diagonal, so the one that ends in the last cell is a bound all the way.
    let mut distance = n.abs_diff(m);
    if distance > most {
        return None;
    }
    let (mut up, mut down) = (W::filled(pattern, !0), W::filled(pattern, 0));
    let (mut last_level, mut last_equal) = (down.clone(), down.clone());
    let (up, down, last_level, last_equal) = (up.as_mut(), down.as_mut(), last_level.as_mut(), last_equal.as_mut());
    for (column, &symbol) in term.iter().enumerate() {
        let (mut rise_in, mut fall_in, mut swap_in) = (1, 0, 0);
        for (word, &equal) in pattern.row(symbol, up.len()).iter().enumerate() {
            let seeds = equal | fall_in;
            let mut level = ((seeds & up[word]).wrapping_add(up[word]) ^ up[word]) | seeds | down[word];
            if SWAPS {
                let swappable = !last_level[word] & equal;
                level |= (swappable << 1 | swap_in) & last_equal[word];
                (swap_in, last_equal[word]) = (swappable >> 63, equal);
            }
            last_level[word] = level;
            let (rise, fall) = (down[word] | !(level | up[word]), level & up[word]);
            let (rise_above, fall_above) = (rise << 1 | rise_in, fall << 1 | fall_in);
            (rise_in, fall_in) = (rise >> 63, fall >> 63);
            up[word] = fall_above | !(level | rise_above);
            down[word] = rise_above & level;
        }
        if let Some(row) = (column + n).checked_sub(m) {
            let word = if last_level.len() == 1 { 0 } else { row / 64 };
            distance += (!last_level[word] >> (row % 64) & 1) as usize;
            if distance > most {
                return None;
            }
        }
    }
    Some(distance)
}

/// The unrestricted Damerau distance, if it is at most `most`.
#[inline(always)]
pub(crate) fn damerau_distance<W: Words, T: Symbol>(pattern: &Pattern, term: &[T], most: usize) -> Option<usize> {
    let osa = edit_distance::<W, T, true>(pattern, term, osa_reach(most))?;
    Some(damerau_from_osa(pattern, term, osa)).filter(|&distance| distance <= most)
}

/// The largest OSA distance of a pair at this Damerau distance. A swap across a gap of g letters costs g + 1, and OSA
/// pays at most g + 2 for it: half as much again, at worst.
pub(crate) fn osa_reach(damerau: usize) -> usize {
    damerau.saturating_add(damerau / 2)
}

/// The Damerau distance of a pair whose OSA distance is known.
pub(crate) fn damerau_from_osa<T: Symbol>(pattern: &Pattern, term: &[T], osa: usize) -> usize {
    if osa <= 2 { osa } else { gapped_swaps(pattern.len(), term.len(), |i, j| pattern.matches(i, term[j])) }
}

/// The Damerau distance of texts of `n` and `m` letters, in Zhao and Sahni's linear-space form (2019): a swap only pays
/// if it has a gap on one side alone.
pub(crate) fn gapped_swaps(n: usize, m: usize, equal: impl Fn(usize, usize) -> bool) -> usize {
    const FAR: usize = usize::MAX / 2;
    let mut above: Vec<usize> = (0..=m).collect();
    let (mut two_above, mut row) = (vec![FAR; m + 1], vec![0; m + 1]);
    // For each column, the last row that matched it, and the cost from which a swap with that row starts.
    let mut column_match = vec![(0, FAR); m + 1];
    for i in 1..=n {
        crate::interrupt::before_row(m);
        row[0] = i;
        let mut row_match = (0, FAR);
        for j in 1..=m {
            let equal = equal(i - 1, j - 1);
            row[j] = (above[j - 1] + usize::from(!equal)).min(above[j] + 1).min(row[j - 1] + 1);
            if equal {
                column_match[j] = (i, if j > 1 { above[j - 2] } else { FAR });
                row_match = (j, two_above[j - 1]);
            } else if row_match.0 + 1 == j && row_match.0 > 0 {
                row[j] = row[j].min(column_match[j].1 + i - column_match[j].0);
            } else if column_match[j].0 + 1 == i && column_match[j].0 > 0 {
                row[j] = row[j].min(row_match.1 + j - row_match.0);
            }
        }
        (two_above, above, row) = (above, row, two_above);
    }
    above[m]
}
