//! The likeliest way from a true word to a written one, a letter at a time.

/// How many letters of the true word and of the written one a step takes. Two and two is a swap.
pub(super) type Step = (usize, usize);

fn is_vowel(letter: u32) -> bool {
    char::from_u32(letter - 1).is_some_and(|letter| "aeiouy".contains(letter))
}

/// By edit distance, with ties broken so that like is paired with like and a doubled letter is seen as such.
pub(super) fn steps(truth: &[u32], written: &[u32]) -> Vec<Step> {
    let width = written.len() + 1;
    let mut best: Vec<(u32, Step)> = vec![(0, (0, 0)); (truth.len() + 1) * width];
    let gap = |word: &[u32], end: usize| if end > 1 && word[end - 1] == word[end - 2] { 8 } else { 10 };
    for (i, j) in (0..=truth.len()).flat_map(|i| (0..width).map(move |j| (i, j))).skip(1) {
        let pair = (i > 0 && j > 0).then(|| match (truth[i - 1], written[j - 1]) {
            (a, b) if a == b => 0,
            (a, b) if a.max(b) >= super::side::START => 1000,
            (a, b) if is_vowel(a) == is_vowel(b) => 11,
            _ => 14,
        });
        let is_swap = i > 1 && j > 1 && truth[i - 2..i] == [written[j - 1], written[j - 2]];
        let ways =
            [(pair, (1, 1)), ((i > 0).then(|| gap(truth, i)), (1, 0)), ((j > 0).then(|| gap(written, j)), (0, 1))];
        let ways = ways.into_iter().chain([(is_swap.then_some(10), (2, 2))]);
        let costs = ways.filter_map(|(cost, (a, b))| Some((cost? + best[(i - a) * width + j - b].0, (a, b))));
        best[i * width + j] = costs.min_by_key(|&(cost, _)| cost).unwrap_or_default();
    }
    let (mut i, mut j, mut steps) = (truth.len(), written.len(), Vec::new());
    while i + j > 0 {
        let (a, b) = best[i * width + j].1;
        steps.push((a, b));
        (i, j) = (i - a, j - b);
    }
    steps.reverse();
    steps
}
