//! Where each character occurs in the query.

use crate::Alphabet;

/// The number of a row in a [`Pattern`]: a code of an [`Alphabet`], or what [`Pattern::symbol`] gave.
pub(crate) trait Symbol: Copy {
    fn row(self) -> usize;
}

impl Symbol for u8 {
    #[inline(always)]
    fn row(self) -> usize {
        self.into()
    }
}

impl Symbol for u32 {
    #[inline(always)]
    fn row(self) -> usize {
        self as usize
    }
}

/// A row of bits for each symbol, set at the query's positions that hold it.
///
/// Rows 0 to 127 are ASCII, and 128 to 254 the rest of the alphabet last learnt. Then come a row for characters that
/// the query lacks, one for the pad, and one for each of the query's own characters beyond ASCII.
pub(crate) struct Pattern {
    len: usize,
    words: usize,
    rows: Vec<u64>,
    others: Vec<char>,
    learnt: u64,
}

impl Pattern {
    const ABSENT: u32 = 255;
    pub const PAD: u32 = 256;
    const FIRST_OTHER: u32 = 257;

    pub fn new(query: &[char]) -> Self {
        Self::padded(query, 0)
    }

    /// The pattern of the query with `pads` pads at each end.
    pub fn padded(query: &[char], pads: usize) -> Self {
        let mut others: Vec<char> = query.iter().copied().filter(|c| !c.is_ascii()).collect();
        others.sort_unstable();
        others.dedup();
        let len = query.len() + 2 * pads;
        let words = len.div_ceil(64).max(1);
        let rows = vec![0; (Self::FIRST_OTHER as usize + others.len()) * words];
        let mut pattern = Self { len, words, rows, others, learnt: 0 };
        for position in 0..len {
            let character = position.checked_sub(pads).and_then(|place| query.get(place));
            let symbol = character.map_or(Self::PAD, |&character| pattern.symbol(character));
            pattern.rows[symbol.row() * words + position / 64] |= 1 << (position % 64);
        }
        pattern
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn words(&self) -> usize {
        self.words
    }

    #[inline]
    pub fn symbol(&self, character: char) -> u32 {
        if character.is_ascii() {
            return character.into();
        }
        self.others.binary_search(&character).map_or(Self::ABSENT, |place| Self::FIRST_OTHER + place as u32)
    }

    /// Makes the alphabet's codes usable as symbols.
    pub fn learn(&mut self, alphabet: &Alphabet) {
        if self.others.is_empty() || self.learnt == alphabet.identity() {
            return;
        }
        self.learnt = alphabet.identity();
        self.rows[128 * self.words..Self::ABSENT.row() * self.words].fill(0);
        for (place, &character) in self.others.iter().enumerate() {
            if let Some(code) = alphabet.encode(character) {
                let from = (Self::FIRST_OTHER.row() + place) * self.words;
                self.rows.copy_within(from..from + self.words, code.row() * self.words);
            }
        }
    }

    /// Hands over each position whose character has one of the first `codes`, with that code.
    pub fn each_code(&self, codes: usize, mut take: impl FnMut(usize, usize)) {
        for (place, &word) in self.rows[..codes * self.words].iter().enumerate().filter(|(_, word)| **word != 0) {
            let mut rest = word;
            while rest != 0 {
                take(place % self.words * 64 + rest.trailing_zeros() as usize, place / self.words);
                rest &= rest - 1;
            }
        }
    }

    /// The symbol's row. The caller passes [`words`](Self::words), which it may know as a constant.
    #[inline(always)]
    pub fn row(&self, symbol: impl Symbol, words: usize) -> &[u64] {
        &self.rows[symbol.row() * words..][..words]
    }

    #[inline(always)]
    pub fn matches(&self, position: usize, symbol: impl Symbol) -> bool {
        self.rows[symbol.row() * self.words + position / 64] >> (position % 64) & 1 == 1
    }
}
