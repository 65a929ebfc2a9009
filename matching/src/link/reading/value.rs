//! A value that is ready to be compared: its text, how rare it is, and its weighted trigrams.

use nearish_similarity::Tokens;

use super::Reader;

/// The low byte of a gram is its weight.
const WEIGHT: u32 = 0xff;

/// A sketch takes about this many of a value's grams, the rarest, and none of a common word unless all are.
const SKETCHED: usize = 96;
const COMMON: u32 = 8 * 5;

pub(in crate::link) struct Value {
    /// Empty for a blank.
    pub text: Box<[char]>,
    /// How many other records have it.
    pub others: u32,
    /// Sorted. Each is a trigram's hash over the rarity of its word.
    grams: Box<[u32]>,
    norm: f32,
    least_sketched: u32,
}

impl Value {
    /// `counts` says how many of the `records` have each of the text's cues, in the reader's order.
    pub fn new(reader: &Reader, text: Vec<char>, mut counts: impl Iterator<Item = u32>, records: usize) -> Self {
        let others = counts.next().unwrap_or(0).saturating_sub(1);
        let mut grams = Vec::new();
        for (word, count) in reader.words(&text).zip(counts) {
            // A word of one record is mostly a typo, and no rarer than one that two records share.
            let rarity = (1.0 + records.max(2) as f32 / count.max(2) as f32).log2();
            let weight = ((8.0 * rarity) as u32).clamp(1, WEIGHT);
            Tokens::Trigrams.each(word, |gram| grams.push((gram >> 32) as u32 & !WEIGHT | weight));
        }
        grams.sort_unstable_by(|a, b| b.cmp(a));
        grams.dedup_by_key(|gram| *gram & !WEIGHT);
        let norm = grams.iter().map(|gram| (gram & WEIGHT).pow(2) as f32).sum::<f32>().sqrt();
        let weights = || grams.iter().map(|gram| gram & WEIGHT);
        let mut least_sketched = COMMON.min(weights().max().unwrap_or(0));
        if grams.len() > SKETCHED {
            let mut weights = Vec::from_iter(weights());
            least_sketched = least_sketched.max(*weights.select_nth_unstable(grams.len() - SKETCHED).1);
        }
        Self { text: text.into(), others, grams: grams.into(), norm, least_sketched }
    }

    /// Reads a little of what it points to, which brings that into the cache.
    #[inline]
    pub fn touch(&self) -> u32 {
        self.text.first().map_or(0, |&first| first.into()) ^ self.grams.first().unwrap_or(&0)
    }

    /// Hands over a hash of each piece of it, for a sketch of its row.
    #[inline]
    pub fn pieces(&self, salt: u32, mut take: impl FnMut(u32)) {
        if self.grams.is_empty() {
            let text = &self.text[..self.text.len().min(SKETCHED)];
            return Tokens::Trigrams.each(text, |gram| take((gram >> 32) as u32 ^ salt));
        }
        let rare = self.grams.iter().filter(|&gram| gram & WEIGHT >= self.least_sketched);
        rare.take(2 * SKETCHED).for_each(|gram| take(gram & !WEIGHT));
    }

    /// The cosine of the weighted trigrams.
    pub fn cosine(&self, other: &Self) -> f64 {
        let (a, b) = (&self.grams, &other.grams);
        let (mut i, mut j, mut product) = (0, 0, 0);
        while i < a.len() && j < b.len() {
            let (x, y) = (a[i] | WEIGHT, b[j] | WEIGHT);
            product += u32::from(x == y) * (a[i] & WEIGHT) * (b[j] & WEIGHT);
            (i, j) = (i + usize::from(x >= y), j + usize::from(y >= x));
        }
        if product == 0 { 0.0 } else { f64::from(product) / f64::from(self.norm * other.norm) }
    }
}
