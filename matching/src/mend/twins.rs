//! Pairs the words of a noisy text with those of its corrected twin, in near-linear time.
//!
//! Runs of words that each text has once anchor the two. Between anchors, a window of words is aligned at a time.

use std::collections::HashMap;

use nearish_index::{Cancel, Result};

use super::distance::{edits, is_recognisable};

const ANCHOR_WORDS: usize = 3;
const WINDOW_WORDS: usize = 24;

/// How many noisy and how many clean words a step of an alignment may take.
const STEPS: [(usize, usize); 5] = [(1, 1), (2, 1), (1, 2), (1, 0), (0, 1)];

/// Gives `pair` each noisy word with its clean one, or two of one side with one of the other, in order.
pub(super) fn pair_words<'a>(
    noisy: &[&'a str],
    clean: &[&'a str],
    cancel: &Cancel,
    mut pair: impl FnMut(&[&'a str], &[&'a str]),
) -> Result<()> {
    let (mut n, mut c) = (0, 0);
    for (noisy_end, clean_end) in anchors(noisy, clean, cancel)?.into_iter().chain([(noisy.len(), clean.len())]) {
        while n < noisy_end && c < clean_end {
            cancel.check()?;
            for (from_noisy, from_clean) in next_steps(&noisy[n..noisy_end], &clean[c..clean_end]) {
                if from_noisy > 0 && from_clean > 0 {
                    pair(&noisy[n..n + from_noisy], &clean[c..c + from_clean]);
                }
                (n, c) = (n + from_noisy, c + from_clean);
            }
        }
        (n, c) = (noisy_end, clean_end);
    }
    Ok(())
}

/// The most places that agree in order, of the runs that each text has once.
fn anchors(noisy: &[&str], clean: &[&str], cancel: &Cancel) -> Result<Vec<(usize, usize)>> {
    let (in_noisy, in_clean) = (sole_places(noisy, cancel)?, sole_places(clean, cancel)?);
    let shared = noisy.windows(ANCHOR_WORDS).filter_map(|run| in_noisy[run].zip(*in_clean.get(run)?));
    let shared = Vec::from_iter(shared);
    // `ends[k]` is the anchor that ends a rising chain of k + 1 as early as possible.
    let (mut ends, mut before) = (Vec::<usize>::new(), Vec::with_capacity(shared.len()));
    for (at, &(_, place)) in shared.iter().enumerate() {
        let length = ends.partition_point(|&end| shared[end].1 < place);
        before.push(length.checked_sub(1).map(|shorter| ends[shorter]));
        match ends.get_mut(length) {
            Some(end) => *end = at,
            None => ends.push(at),
        }
    }
    let mut chain = Vec::from_iter(std::iter::successors(ends.last().copied(), |&at| before[at]).map(|at| shared[at]));
    chain.reverse();
    Ok(chain)
}

/// The place of each run, unless it has several.
fn sole_places<'a>(words: &'a [&'a str], cancel: &Cancel) -> Result<HashMap<&'a [&'a str], Option<usize>>> {
    let mut places = HashMap::new();
    for (at, run) in words.windows(ANCHOR_WORDS).enumerate() {
        if at % 4096 == 0 {
            cancel.check()?;
        }
        places.entry(run).and_modify(|place| *place = None).or_insert(Some(at));
    }
    Ok(places)
}

/// The first steps of the cheapest alignment of two stretches, neither of them empty.
fn next_steps(noisy: &[&str], clean: &[&str]) -> Vec<(usize, usize)> {
    if noisy[0] == clean[0] {
        return vec![(1, 1)];
    }
    let (rows, columns) = (noisy.len().min(WINDOW_WORDS), clean.len().min(WINDOW_WORDS));
    // For each pair of places: the cost from there to the window's end, and the step to take.
    let mut best = vec![vec![(0, (0, 0)); columns + 1]; rows + 1];
    for (n, c) in (0..=rows).rev().flat_map(|n| (0..=columns).rev().map(move |c| (n, c))) {
        // Where a stretch goes on past the window, the alignment may leave it anywhere.
        if (n == rows && n < noisy.len()) || (c == columns && c < clean.len()) {
            continue;
        }
        let options = STEPS.into_iter().filter(|(down, across)| n + down <= rows && c + across <= columns);
        let costed = options.filter_map(|(down, across)| {
            let cost = cost(&noisy[n..n + down], &clean[c..c + across])?;
            Some((cost + best[n + down][c + across].0, (down, across)))
        });
        best[n][c] = costed.min_by_key(|&(cost, _)| cost).unwrap_or_default();
    }
    // The far half of a window is aligned in ignorance of what follows.
    let is_whole = (rows, columns) == (noisy.len(), clean.len());
    let (mut steps, mut n, mut c) = (Vec::new(), 0, 0);
    while n < rows && c < columns && (is_whole || n.max(c) < WINDOW_WORDS / 2) {
        let (down, across) = best[n][c].1;
        steps.push((down, across));
        (n, c) = (n + down, c + across);
    }
    steps
}

/// `None` if the two sides cannot be partners.
fn cost(noisy: &[&str], clean: &[&str]) -> Option<u32> {
    match (noisy, clean) {
        ([alone], []) | ([], [alone]) => Some(alone.chars().take(20).count() as u32 + 1),
        ([written], [meant]) if written == meant => Some(0),
        ([written], [meant]) => {
            edits(written, meant).filter(|&edits| edits == 1 || is_recognisable(written, meant, edits))
        }
        // Dear, so that a short word that one text lacks is not taken for a piece of its neighbour.
        _ => edits(&noisy.concat(), &clean.concat()).filter(|&edits| edits <= 2).map(|edits| 2 * edits + 1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn differences(noisy: &str, clean: &str) -> Vec<String> {
        let ([noisy, clean], mut found) = ([noisy, clean].map(|text| Vec::from_iter(text.split(' '))), Vec::new());
        let note = |noisy: &[&str], clean: &[&str]| {
            found.extend((noisy != clean).then(|| format!("{}>{}", noisy.join(" "), clean.join(" "))));
        };
        pair_words(&noisy, &clean, &Cancel::default(), note).unwrap();
        found
    }

    #[test]
    fn errors_splits_and_joins_are_paired_and_extra_words_are_not() {
        let clean = "the bird sings in the hedge on a summer morning";
        let noisy = "12 tlie bird sings inthe hedge on sum mer rnorning";
        assert_eq!(differences(noisy, clean), ["tlie>the", "inthe>in the", "sum mer>summer", "rnorning>morning"]);
    }

    #[test]
    fn a_text_with_no_anchors_is_paired_all_the_way() {
        let found = differences(&"tlie cat sat onit ".repeat(200), &"the cat sat on it ".repeat(200));
        assert_eq!(found, ["tlie>the", "onit>on it"].repeat(200));
    }

    #[test]
    fn anchors_bridge_a_missing_page() {
        let page = String::from_iter((0..500).map(|number| format!("{} ", 100_000 + 7 * number)));
        let found =
            differences("one two three four five six sevcn", &format!("one two three {page}four five six seven"));
        assert_eq!(found, ["sevcn>seven"]);
    }
}
