//! What a metric is: a definition, a fast form of it, and a bound.

use std::sync::Arc;

use crate::{CodedKeys, Corpus, WordQuery};

/// How alike two texts are. Neither figure is ever NaN.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Score {
    /// From 0 to 1; higher is closer.
    pub score: f64,
    /// The metric's own figure, such as the number of edits.
    pub raw: f64,
}

impl Score {
    /// The result of a metric that has no figure but its score.
    pub fn plain(score: f64) -> Self {
        Self { score, raw: score }
    }
}

/// A way to cut a text into pieces that an index can count. Repeats count, so each is a multiset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grams {
    /// Its `n` characters.
    Characters,
    /// Its `n + 1` pairs of neighbours, with a pad at each end. `ab` and `ba` are the same pair.
    Bigrams,
    /// Its `n + 2` runs of three, with two pads at each end.
    Trigrams,
    /// The distinct trigrams of its words. With these, [`Evidence`] gives the sizes of the
    /// two sets in place of the lengths, and a metric that lists them lists no others.
    TrigramSet,
}

impl Grams {
    /// How many grams a text of this length has.
    pub fn count(self, length: usize) -> usize {
        if self == Self::TrigramSet { length } else { length + self as usize }
    }
}

/// What an index knows of a term before it reads it.
#[derive(Clone, Copy, Debug)]
pub struct Evidence {
    /// The query's length.
    pub query_len: usize,
    /// The term's length.
    pub term_len: usize,
    /// The kind of gram that `shared` counts.
    pub grams: Grams,
    /// The two have at most this many grams in common. It never exceeds the grams of either.
    pub shared: usize,
    /// Their common prefix is at most this long.
    pub prefix: usize,
}

impl Evidence {
    /// The larger of the two lengths.
    pub fn longer(&self) -> usize {
        self.query_len.max(self.term_len)
    }
}

/// A measure of how alike two folded texts are.
///
/// Only [`compare`](Self::compare) is required: a search then scans, and is exact. [`grams`](Self::grams) and
/// [`ceiling`](Self::ceiling) let it use the index, and [`prepare`](Self::prepare) makes each comparison cheaper.
pub trait Metric: Send + Sync {
    /// The definition, written plainly. Everything else must agree with it.
    fn compare(&self, query: &[char], term: &[char]) -> Score;

    /// Does once the work that depends on the query alone.
    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        Box::new(Plain { metric: self, query })
    }

    /// The kinds of gram for which [`ceiling`](Self::ceiling) says something.
    fn grams(&self) -> &'static [Grams] {
        &[]
    }

    /// No pair that fits the evidence scores higher. It must not fall as `shared` or `prefix` grows. With all
    /// that can be shared, it must not rise as the term's length moves away from the query's.
    fn ceiling(&self, _evidence: &Evidence) -> f64 {
        1.0
    }

    /// The longest common prefix to which [`ceiling`](Self::ceiling) responds.
    fn prefix_reach(&self) -> usize {
        0
    }

    /// For a metric whose raw figure counts edits: the score of a pair with these lengths at that many. The figure
    /// must never be under the Damerau distance.
    fn score_at_edits(&self, _query_len: usize, _term_len: usize, _edits: usize) -> Option<f64> {
        None
    }

    /// If the raw figure is a true metric (symmetric, and true to the triangle rule): a name for that distance, under
    /// which a BK-tree of it is stored. Equal names must mean equal distances.
    fn true_metric(&self) -> Option<&str> {
        None
    }

    /// For a metric whose raw figure is a distance: no term that scores `floor` or more is further than this.
    fn radius(&self, _query_len: usize, _floor: f64) -> f64 {
        f64::INFINITY
    }

    /// For a metric of words: what to look up in a word index.
    #[doc(hidden)]
    fn word_query(&self, _query: &[char]) -> Option<WordQuery> {
        None
    }

    /// Whether a score of 0 means no match at all, so that such a term is never a hit.
    fn is_selective(&self) -> bool {
        false
    }

    /// For a metric that weighs tokens by rarity: itself, with this collection's counts. Without, all weigh the same.
    #[doc(hidden)]
    fn in_corpus(&self, _corpus: Arc<dyn Corpus>) -> Option<Arc<dyn Metric>> {
        None
    }

    /// For a metric too slow to try on every term: the searches whose best records it scores. Its hits are not exact.
    /// The searches may depend on the query and the corpus, but whether there are any may not.
    #[doc(hidden)]
    fn shortlists(&self, _query: &[char]) -> Vec<Shortlist> {
        Vec::new()
    }

    /// For a metric that runs foreign code: why it has failed, if it has. Its scores since then mean nothing.
    fn failure(&self) -> Option<String> {
        None
    }
}

/// The best records by one metric, to be scored by another.
#[derive(Clone)]
pub struct Shortlist {
    /// What the search is called in an explanation.
    pub name: &'static str,
    /// The metric that picks the records.
    pub metric: Arc<dyn Metric>,
    /// How many it picks, unless more hits are asked for.
    pub depth: usize,
    /// The least score that it picks.
    pub floor: f64,
    /// It is left out if the lists before it gave at least this many records.
    pub unless_found: usize,
    /// The folded text to look for, if not the query itself.
    pub query: Option<Vec<char>>,
}

/// A metric bound to one query.
pub trait Scorer {
    /// Exactly what [`Metric::compare`] gives, if that is `floor` or more.
    fn score(&mut self, term: &[char], floor: f64) -> Option<Score>;

    /// Scores the keys numbered in `picks`, and adds to `found`, in order, those that reach `floor`.
    #[doc(hidden)]
    fn score_coded(&mut self, keys: &CodedKeys<'_>, picks: &[u32], floor: f64, found: &mut Vec<(u32, Score)>) {
        let mut term = Vec::with_capacity(keys.length);
        for &pick in picks {
            term.clear();
            term.extend(keys.get(pick).iter().map(|&code| keys.alphabet.decode(code)));
            found.extend(self.score(&term, floor).map(|score| (pick, score)));
        }
    }
}

struct Plain<'a, M: ?Sized> {
    metric: &'a M,
    query: &'a [char],
}

impl<M: Metric + ?Sized> Scorer for Plain<'_, M> {
    fn score(&mut self, term: &[char], floor: f64) -> Option<Score> {
        Some(self.metric.compare(self.query, term)).filter(|found| found.score >= floor)
    }
}

/// `part / whole`, where nothing of nothing is all of it: two empty texts are equal.
pub(crate) fn share(part: usize, whole: usize) -> f64 {
    if whole == 0 { 1.0 } else { part as f64 / whole as f64 }
}

/// `1 - cost / most`, and never below 0.
pub(crate) fn remainder(cost: usize, most: usize) -> f64 {
    if most == 0 { 1.0 } else { 1.0 - cost.min(most) as f64 / most as f64 }
}
