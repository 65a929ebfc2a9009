//! Where a text differs from a query, for highlighting.

use std::ops::Range;

use crate::Folder;

/// Beyond this many cells the whole middle is reported as one difference, to bound the time and memory of a hit.
const MOST_CELLS: usize = 1 << 22;

impl Folder {
    /// The parts of `text`, in Unicode scalar values and in order, that a shortest edit of `query` inserts or
    /// replaces. Differences that folding ignores are left out.
    pub fn differences(&self, query: &str, text: &str) -> Vec<Range<usize>> {
        let text = self.fold_mapped(text);
        let mut spans: Vec<Range<usize>> = Vec::new();
        for place in changed(&self.fold(query), &text.chars) {
            let source = text.sources[place].clone();
            match spans.last_mut() {
                Some(last) if source.start <= last.end => last.end = source.end,
                _ => spans.push(source),
            }
        }
        spans
    }
}

/// The positions in `text` that a shortest edit does not copy from `query`.
fn changed(query: &[char], text: &[char]) -> Vec<usize> {
    let start = query.iter().zip(text).take_while(|(a, b)| a == b).count();
    let tail = query[start..].iter().rev().zip(text[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let (a, b) = (&query[start..query.len() - tail], &text[start..text.len() - tail]);
    if a.is_empty() || a.len() * b.len() > MOST_CELLS {
        return (start..start + b.len()).collect();
    }

    // The cost of each pair of suffixes, so that the path can be read forwards.
    let width = b.len() + 1;
    let mut cost = vec![0u32; (a.len() + 1) * width];
    for i in (0..=a.len()).rev() {
        for j in (0..=b.len()).rev() {
            let here = i * width + j;
            cost[here] = if i == a.len() || j == b.len() {
                (a.len() - i + b.len() - j) as u32
            } else {
                (cost[here + width + 1] + u32::from(a[i] != b[j])).min(cost[here + width].min(cost[here + 1]) + 1)
            };
        }
    }
    let (mut i, mut j, mut changed) = (0, 0, Vec::new());
    while j < b.len() {
        let here = i * width + j;
        if i < a.len() && cost[here] == cost[here + width + 1] + u32::from(a[i] != b[j]) {
            changed.extend((a[i] != b[j]).then_some(start + j));
            (i, j) = (i + 1, j + 1);
        } else if cost[here] == cost[here + 1] + 1 {
            changed.push(start + j);
            j += 1;
        } else {
            i += 1;
        }
    }
    changed
}
