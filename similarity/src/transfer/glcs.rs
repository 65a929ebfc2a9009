//! The table of the generalised LCS, and the way back through it.

use std::ops::Range;

use super::{Dictionary, dictionary::Class};

/// A score holds the subsequence's length above the cost of its seams, so that seams only break ties.
const LENGTH_UNIT: i64 = 1 << 32;
const IMPOSSIBLE: i64 = i64::MIN / 2;

/// The parts of `a` and of `b` that a longest common subsequence pairs, in order: equal characters, and spellings that
/// the dictionary makes equivalent. It takes time and memory in proportion to the product of the lengths.
///
/// A pair of spellings counts as the shorter one's length. Kim counts 1, which is the same for β and `beta`, but lets
/// the letters of `&beta;` outbid the whole. Of equally long subsequences, the one in the fewest pieces wins, and then
/// the one that breaks between sentences or words.
pub fn glcs(a: &[char], b: &[char], dictionary: &Dictionary) -> Vec<[Range<usize>; 2]> {
    let mut table = Table::new(Side::new(a, dictionary), Side::new(b, dictionary));
    table.fill();
    table.trace()
}

struct Side<'a> {
    text: &'a [char],
    /// For each prefix, what ends it.
    ends: Vec<End>,
}

struct End {
    last: Class,
    /// The length and the class of each spelling of several characters.
    longer: Vec<(usize, Class)>,
    /// What it costs for a difference to start or stop here.
    seam: i64,
}

impl<'a> Side<'a> {
    fn new(text: &'a [char], dictionary: &Dictionary) -> Self {
        let end = |at: usize| End {
            last: text[..at].last().map_or(Class::Alone('\0'), |&last| dictionary.class_of(last)),
            longer: Vec::new(),
            seam: match (&text[..at], text.get(at)) {
                ([] | [.., '\n' | '。'] | [.., '.' | '!' | '?', ' '], _) | (_, None) => 3,
                ([.., before], Some(after)) if before.is_alphanumeric() && after.is_alphanumeric() => 5,
                _ => 4,
            },
        };
        let mut ends: Vec<End> = (0..=text.len()).map(end).collect();
        for start in 0..text.len() {
            dictionary.each_spelling(&text[start..], |length, class| {
                if length > 1 {
                    ends[start + length].longer.push((length, class));
                }
            });
        }
        Self { text, ends }
    }
}

/// The best scores of two prefixes from which to go on: with a pair, and with a skip.
#[derive(Clone, Copy)]
struct Cell {
    paired: i64,
    skipped: i64,
}

struct Table<'a> {
    a: Side<'a>,
    b: Side<'a>,
    cells: Vec<Cell>,
}

impl<'a> Table<'a> {
    fn new(a: Side<'a>, b: Side<'a>) -> Self {
        Self { cells: Vec::with_capacity(a.ends.len() * b.ends.len()), a, b }
    }

    #[inline]
    fn onward(&self, i: usize, j: usize) -> Cell {
        self.cells[i * self.b.ends.len() + j]
    }

    fn fill(&mut self) {
        for i in 0..self.a.ends.len() {
            for j in 0..self.b.ends.len() {
                let (paired, skipped) = (self.best_pair(i, j).0, self.best_skip(i, j).0);
                let seam = self.a.ends[i].seam + self.b.ends[j].seam;
                self.cells.push(Cell { paired: paired.max(skipped - seam), skipped: skipped.max(paired - seam) });
            }
        }
    }

    /// The best score with a pair at the end, and that pair's lengths.
    #[inline]
    fn best_pair(&self, i: usize, j: usize) -> (i64, [usize; 2]) {
        if i == 0 || j == 0 {
            return (if i == j { 0 } else { IMPOSSIBLE }, [0, 0]);
        }
        let (x, y) = (&self.a.ends[i], &self.b.ends[j]);
        let mut best = (IMPOSSIBLE, [0, 0]);
        let mut offer = |m: usize, n: usize| {
            let score = self.onward(i - m, j - n).paired + m.min(n) as i64 * LENGTH_UNIT;
            if score > best.0 {
                best = (score, [m, n]);
            }
        };
        if x.last == y.last {
            offer(1, 1);
        }
        if !(x.longer.is_empty() && y.longer.is_empty()) {
            for &(m, class) in x.longer.iter().chain(&[(1, x.last)]) {
                for &(n, other) in y.longer.iter().chain(&[(1, y.last)]) {
                    // Equal spellings pair character by character, which tells more.
                    if class == other && self.a.text[i - m..i] != self.b.text[j - n..j] {
                        offer(m, n);
                    }
                }
            }
        }
        best
    }

    /// The best score with a skip at the end, and how much of each side it skips.
    #[inline]
    fn best_skip(&self, i: usize, j: usize) -> (i64, [usize; 2]) {
        let in_a = if i > 0 { self.onward(i - 1, j).skipped } else { IMPOSSIBLE };
        let in_b = if j > 0 { self.onward(i, j - 1).skipped } else { IMPOSSIBLE };
        if in_b > in_a { (in_b, [0, 1]) } else { (in_a, [1, 0]) }
    }

    fn trace(&self) -> Vec<[Range<usize>; 2]> {
        let (mut i, mut j) = (self.a.text.len(), self.b.text.len());
        let (mut links, mut is_paired) = (Vec::new(), true);
        while i > 0 || j > 0 {
            let (pair, skip, cell) = (self.best_pair(i, j), self.best_skip(i, j), self.onward(i, j));
            is_paired = if is_paired { pair.0 == cell.paired } else { skip.0 != cell.skipped };
            let [m, n] = if is_paired { pair.1 } else { skip.1 };
            if is_paired {
                links.push([i - m..i, j - n..j]);
            }
            (i, j) = (i - m, j - n);
        }
        links.reverse();
        links
    }
}
