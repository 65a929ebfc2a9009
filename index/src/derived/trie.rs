//! A trie over a sorted vocabulary, to find the words that are, or start, within a few typos of one.
//!
//! A node stands for a run of words. Short runs are left as leaves, whose words are read one by one.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use crate::Result;

const LEAF_WORDS: u32 = 2;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Node {
    letter: u32,
    first_word: u32,
    end_word: u32,
    first_child: u32,
    children: u32,
}

impl Node {
    #[inline]
    fn children(&self) -> Range<usize> {
        self.first_child as usize..self.first_child as usize + self.children as usize
    }
}

pub(super) fn build(words: &[&str]) -> Vec<Node> {
    let mut nodes = vec![Node { end_word: words.len() as u32, ..Node::zeroed() }];
    let mut prefix_bytes = vec![0];
    for node in 0.. {
        let Some(&Node { mut first_word, end_word, .. }) = nodes.get(node) else { break };
        if end_word - first_word <= LEAF_WORDS {
            continue;
        }
        let depth = prefix_bytes[node];
        let next = |word: &str| word[depth..].chars().next();
        nodes[node].first_child = nodes.len() as u32;
        for run in words[first_word as usize..end_word as usize].chunk_by(|a, b| next(a) == next(b)) {
            let end_word = first_word + run.len() as u32;
            if let Some(letter) = next(run[0]) {
                nodes.push(Node { letter: letter.into(), first_word, end_word, ..Node::zeroed() });
                prefix_bytes.push(depth + letter.len_utf8());
                nodes[node].children += 1;
            }
            first_word = end_word;
        }
    }
    nodes
}

/// Which words are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Typos<'a> {
    pub word: &'a [char],
    pub most: usize,
    /// Whether it is enough that a word starts so.
    pub prefix: bool,
}

/// The OSA table of the wanted word and the path so far. A row holds only the cells near the diagonal.
struct Table<'a> {
    wanted: Typos<'a>,
    path: Vec<u32>,
    cells: Vec<u32>,
}

impl<'a> Table<'a> {
    const FAR: u32 = u32::MAX / 2;

    fn new(wanted: Typos<'a>) -> Self {
        let first_row =
            (0..2 * wanted.most + 3).map(|place| place.checked_sub(wanted.most + 1).map_or(Self::FAR, |j| j as u32));
        Self { wanted, path: Vec::new(), cells: first_row.collect() }
    }

    /// The diagonal, `most` cells on each side, and a far one at each end.
    fn width(&self) -> usize {
        2 * self.wanted.most + 3
    }

    /// Makes `letter` the path's letter at `depth`, and its last. Gives whether any longer path could still match.
    #[inline]
    fn step(&mut self, depth: usize, letter: u32) -> bool {
        let (Typos { word, most, .. }, width) = (self.wanted, self.width());
        self.path.truncate(depth);
        self.path.push(letter);
        let row = (depth + 1) * width;
        self.cells.resize(self.cells.len().max(row + width), Self::FAR);
        let mut least = Self::FAR;
        for place in 1..width - 1 {
            let (here, above) = (row + place, row - width + place);
            self.cells[here] = match (depth + place).checked_sub(most) {
                Some(0) => depth as u32 + 1,
                Some(j) if j <= word.len() => {
                    let replaced = self.cells[above] + u32::from(u32::from(word[j - 1]) != letter);
                    let swaps = depth > 0
                        && j > 1
                        && u32::from(word[j - 2]) == letter
                        && u32::from(word[j - 1]) == self.path[depth - 1];
                    let swapped = if swaps { self.cells[above - width] } else { Self::FAR };
                    replaced.min(1 + swapped.min(self.cells[above + 1]).min(self.cells[here - 1]))
                }
                _ => Self::FAR,
            };
            least = least.min(self.cells[here]);
        }
        least as usize <= most
    }

    /// A bit for each letter that can follow the path's first `depth`, by its lowest six bits. Once no typo is left,
    /// only the wanted word's own letters near there can.
    #[inline]
    fn next_letters(&self, depth: usize) -> u64 {
        let (Typos { word, most, .. }, width) = (self.wanted, self.width());
        if self.cells[depth * width..][..width].iter().any(|&cell| (cell as usize) < most) {
            return !0;
        }
        let near = word.iter().take(depth + most + 1).skip(depth.saturating_sub(most + 1));
        near.fold(0, |letters, &letter| letters | 1 << (u32::from(letter) % 64))
    }

    /// Whether the path's first `depth` letters are near enough to the whole word.
    #[inline]
    fn matches(&self, depth: usize) -> bool {
        let Typos { word, most, .. } = self.wanted;
        depth.abs_diff(word.len()) <= most
            && self.cells[depth * self.width() + word.len() + most + 1 - depth] as usize <= most
    }

    /// Whether a word that starts with the path's first `depth` letters is wanted.
    fn accepts(&mut self, mut depth: usize, word: &str) -> bool {
        for letter in word.chars().skip(depth) {
            if !self.step(depth, letter.into()) {
                return false;
            }
            depth += 1;
            if self.wanted.prefix && self.matches(depth) {
                return true;
            }
        }
        self.matches(depth)
    }
}

/// The wanted words, as runs of their numbers.
pub(super) fn search<'a>(
    nodes: impl Fn(Range<usize>) -> Result<&'a [Node]>,
    word: impl Fn(u32) -> Result<&'a str>,
    wanted: Typos<'_>,
) -> Result<Vec<Range<u32>>> {
    let mut table = Table::new(wanted);
    let mut found: Vec<Range<u32>> = Vec::new();
    let mut keep = |run: Range<u32>| match found.last_mut() {
        Some(last) if last.end == run.start => last.end = run.end,
        _ => found.extend(Some(run).filter(|run| !run.is_empty())),
    };
    // For each depth, the nodes still to try, and the letters that are worth it.
    let mut levels = vec![(nodes(0..1)?, !0u64)];
    while let Some((level, letters)) = levels.last_mut() {
        let Some(node) = level.split_off_first() else {
            levels.pop();
            continue;
        };
        if *letters >> (node.letter % 64) & 1 == 0 {
            continue;
        }
        let depth = levels.len() - 1;
        if depth > 0 && !table.step(depth - 1, node.letter) {
            continue;
        }
        if wanted.prefix && table.matches(depth) {
            keep(node.first_word..node.end_word);
            continue;
        }
        let children = nodes(node.children())?;
        for own in node.first_word..children.first().map_or(node.end_word, |child| child.first_word) {
            if table.accepts(depth, word(own)?) {
                keep(own..own + 1);
            }
        }
        if !children.is_empty() {
            levels.push((children, table.next_letters(depth)));
        }
    }
    Ok(found)
}

/// As [`search`], among the words that have the wanted word's first letter.
pub(super) fn search_with_initial<'a>(
    nodes: impl Fn(Range<usize>) -> Result<&'a [Node]>,
    word: impl Fn(u32) -> Result<&'a str>,
    wanted: Typos<'_>,
) -> Result<Vec<Range<u32>>> {
    let Some((&initial, rest)) = wanted.word.split_first() else { return Ok(Vec::new()) };
    let root = nodes(0..1)?[0];
    if root.children == 0 {
        let mut found = Vec::new();
        for own in search(nodes, &word, wanted)?.into_iter().flatten() {
            found.extend(word(own)?.starts_with(initial).then_some(own..own + 1));
        }
        return Ok(found);
    }
    let children = nodes(root.children())?;
    let Some(child) = children.iter().find(|child| child.letter == u32::from(initial)) else { return Ok(Vec::new()) };
    // That child stands in for the root.
    search(
        |range| if range == (0..1) { Ok(std::slice::from_ref(child)) } else { nodes(range) },
        |own| Ok(word(own)?.strip_prefix(initial).unwrap_or_default()),
        Typos { word: rest, ..wanted },
    )
}
