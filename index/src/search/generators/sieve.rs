//! Turns the score to beat into a number of the query's grams that a key may lack.

use nearish_similarity::{Evidence, Grams, Metric};

use crate::{
    Result,
    keys::{ABSENT, Row, grams},
};

/// The query's grams of one kind, and for one bucket at a time, the test that a key must pass.
pub(super) struct Sieve<'a> {
    pub grams: Grams,
    pub hashes: Vec<u32>,
    /// The ranks of the grams that the part has, rarest first, so that most blocks are left early.
    ranks: Vec<u16>,
    pub rows: Vec<Row<'a>>,
    /// How many of the rows a key may miss.
    pub allowed: usize,
    /// Whether enough keys would miss more to pay for reading the rows.
    pub is_useful: bool,
}

impl<'a> Sieve<'a> {
    pub fn new(grams: Grams, query: &[char]) -> Self {
        let mut hashes = Vec::with_capacity(query.len() + 2);
        grams::each(grams, query, |hash| hashes.push(hash));
        Self { grams, hashes, ranks: Vec::new(), rows: Vec::new(), allowed: 0, is_useful: false }
    }

    /// Turns to a part with this table of ranks.
    pub fn rank(&mut self, table: &[u16]) {
        self.ranks.clear();
        self.ranks.extend(
            self.hashes.iter().map(|&hash| table.get(grams::slot(hash, table.len())).copied().unwrap_or(ABSENT)),
        );
        self.ranks.retain(|&rank| rank != ABSENT);
        self.ranks.sort_unstable_by(|a, b| b.cmp(a));
    }

    /// Turns to a bucket with these rows.
    #[inline]
    pub fn fetch(&mut self, row: impl Fn(u16) -> Result<Row<'a>>) -> Result<()> {
        self.rows.clear();
        self.rows.reserve(self.ranks.len());
        for &rank in &self.ranks {
            self.rows.push(row(rank)?);
        }
        Ok(())
    }

    /// Sets how many rows a key may miss and still reach `floor`. Gives `false` if no key can.
    pub fn plan(&mut self, metric: &dyn Metric, query_len: usize, term_len: usize, prefix: usize, floor: f64) -> bool {
        let Some(least) = self.least_shared(metric, query_len, term_len, prefix, floor, self.ranks.len()) else {
            return false;
        };
        (self.allowed, self.is_useful) = (self.ranks.len() - least, least > 0);
        true
    }

    /// The fewest shared grams, up to `most`, with which a key can reach `floor`.
    pub fn least_shared(
        &self,
        metric: &dyn Metric,
        query_len: usize,
        term_len: usize,
        prefix: usize,
        floor: f64,
        most: usize,
    ) -> Option<usize> {
        let (grams, prefix) = (self.grams, prefix.min(query_len).min(term_len));
        let reaches = |shared| metric.ceiling(&Evidence { query_len, term_len, grams, shared, prefix }) >= floor;
        let (mut low, mut high) = (0, most.min(grams.count(term_len)));
        if !reaches(high) {
            return None;
        }
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if reaches(middle) { (low, middle) } else { (middle + 1, high) };
        }
        Some(low)
    }
}

/// Buckets, given in order of size, from the query's size outwards, each with the best score that it could hold.
pub(super) fn best_first<'b, B>(
    buckets: &'b [B],
    size_of: impl Fn(&B) -> usize + Copy,
    metric: &dyn Metric,
    grams: Grams,
    query_len: usize,
    reach: usize,
) -> impl Iterator<Item = (&'b B, f64)> {
    let (smaller, larger) = buckets.split_at(buckets.partition_point(|bucket| size_of(bucket) < query_len));
    let with_best = move |bucket: &'b B| {
        let (term_len, common) = (size_of(bucket), query_len.min(size_of(bucket)));
        let evidence = Evidence { query_len, term_len, grams, shared: grams.count(common), prefix: common };
        (query_len.abs_diff(term_len) <= reach).then(|| (bucket, metric.ceiling(&evidence)))
    };
    let (mut down, mut up) = (
        smaller.iter().rev().map_while(with_best).fuse().peekable(),
        larger.iter().map_while(with_best).fuse().peekable(),
    );
    std::iter::from_fn(move || {
        let best_down = down.peek().map_or(-1.0, |next| next.1);
        up.next_if(|next| next.1 >= best_down).or_else(|| down.next())
    })
}
