//! Search: a generator finds candidates, the metric scores them, and the score to beat flows back to the generator.

mod admit;
mod cues;
mod explain;
mod generators;
mod lexicon;
mod matches;
mod plan;
mod probe;
mod request;
mod rerank;
mod shards;
mod top;

use std::{sync::Arc, time::Instant};

pub use cues::{CueReader, CueSearch};
pub use explain::{Explain, Stage};
use fearless_simd::Level;
pub(crate) use generators::tree::tree_of;
use generators::{all_words, any_words, ngram::Ngram, tree, trigram_sets};
pub use lexicon::Lexicon;
pub use matches::{Hit, Matches};
use nearish_similarity::{Folder, Metric, WordQuery};
use plan::Plan;
pub(crate) use plan::{tree_blob, tree_metric};
pub use request::{Generator, Search, check_names};
#[cfg(test)]
pub(crate) use rerank::shortlists;
pub use shards::{Rank, ShardMatches, ShortlistRule};

use crate::{
    Cancel, Error, Result,
    derived::Need,
    limits,
    part::{LiveCorpus, View},
    storage::{Blobs, Scratch},
};

/// Scores are doubles, in which 1 - 1/5 may fall short of 0.8. A score this close under a floor reaches it.
const SLACK: f64 = 1e-9;

/// A part with fewer keys is scanned, and gets no index of its own.
const FEWEST_KEYS_INDEXED: usize = 64;

/// In a neighbourhood with more entries, the rows are quicker.
const MOST_NEIGHBOURS: usize = 600;

/// What a search runs on.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub views: &'a [View],
    pub folder: &'a Folder,
    pub blobs: &'a Blobs,
    pub corpus: &'a Arc<LiveCorpus>,
    pub scratch: &'a Scratch,
    pub level: Level,
    pub cancel: &'a Cancel,
}

#[derive(Clone, Copy)]
struct Query<'a> {
    typed: &'a str,
    folded: &'a [char],
}

#[derive(Default)]
struct Answer {
    found: Vec<top::Found>,
    more: bool,
    explain: Explain,
}

fn check_metric(metric: &dyn Metric) -> Result<()> {
    metric.failure().map_or(Ok(()), |failure| Err(Error::Invalid(failure)))
}

impl Scope<'_> {
    fn need(&self) -> Need<'_> {
        Need { scratch: self.scratch, cancel: Some(self.cancel) }
    }

    /// Fails as [`search`](Self::search) would on this request, whatever the query.
    pub fn check(&self, search: &Search) -> Result<()> {
        search.validate(self.views)?;
        let check = |search: &Search| plan::plan(search, &*search.metric, &[], self.blobs).map(drop);
        match &rerank::shortlists(search, &*search.metric, &[])[..] {
            [] => check(search),
            lists => lists.iter().try_for_each(|list| check(&rerank::stage(search, list))),
        }
    }

    fn check_query(&self, query: &str, search: &Search) -> Result<()> {
        search.validate(self.views)?;
        limits::check_text(query, self.folder).map_err(|fault| Error::Invalid(format!("the query has {fault}")))?;
        self.cancel.check()
    }

    /// `views` are the scope's own, for the answer to keep.
    pub fn search(&self, views: &Arc<[View]>, query: &str, search: &Search) -> Result<Matches> {
        self.check_query(query, search)?;
        let query = Query { typed: query, folded: &self.folder.fold(query) };
        let lists = rerank::shortlists(search, &*self.weigh(&search.metric), query.folded);
        let answer = match &lists[..] {
            _ if query.typed.trim().is_empty() => Answer::default(),
            [] => self.exact(&query, search, "search")?,
            lists => rerank::run(self, &query, search, lists)?,
        };
        self.corpus.check()?;
        Ok(Matches::new(views.clone(), answer, lists.is_empty()))
    }

    /// The metric, with the collection's counts if it uses any.
    fn weigh(&self, metric: &Arc<dyn Metric>) -> Arc<dyn Metric> {
        metric.in_corpus(self.corpus.clone()).unwrap_or_else(|| metric.clone())
    }

    fn exact(&self, query: &Query<'_>, search: &Search, name: &'static str) -> Result<Answer> {
        let metric = self.weigh(&search.metric);
        self.follow(plan::plan(search, &*metric, query.folded, self.blobs)?, query, search, &*metric, name)
    }

    /// Searches a vocabulary, which has rows and no other index.
    fn near_words(&self, word: &[char], search: &Search) -> Result<Vec<top::Found>> {
        let plan = match plan::plan(search, &*search.metric, word, self.blobs)? {
            (Plan::Ngram | Plan::Neighbourhood, _) if !search.metric.grams().is_empty() => Plan::Ngram,
            _ => Plan::Scan,
        };
        Ok(self.follow((plan, ""), &Query { typed: "", folded: word }, search, &*search.metric, "")?.found)
    }

    fn follow(
        &self,
        (plan, reason): (Plan, &'static str),
        query: &Query<'_>,
        search: &Search,
        metric: &dyn Metric,
        name: &'static str,
    ) -> Result<Answer> {
        let clock = search.explain.then(Instant::now);
        let mut probe = probe::Probe::new(self, query, search, metric);
        let (mut ngram, mut neighbours) = (Ngram::new(self.level), Vec::new());
        for place in 0..self.views.len() {
            let Some(target) = admit::Target::new(self.views, place, search, query)? else { continue };
            probe.explain.keys += target.keys_wanted() as u64;
            match &plan {
                Plan::Ngram => ngram.search(&mut probe, &target)?,
                Plan::Neighbourhood => {
                    let may_leave = search.generator == Generator::Auto && !metric.grams().is_empty();
                    let most = if may_leave { MOST_NEIGHBOURS } else { usize::MAX };
                    if target.keys.neighbours(query.folded, most, &mut neighbours)? {
                        probe.score_keys(&target, &neighbours)?;
                    } else {
                        ngram.search(&mut probe, &target)?;
                    }
                }
                _ if matches!(plan, Plan::Scan) || target.keys.len() < FEWEST_KEYS_INDEXED => {
                    target.fields().flatten().try_for_each(|bucket| probe.scan(&target, bucket))?;
                }
                Plan::TrigramSets => trigram_sets::search(self, &mut probe, &target)?,
                Plan::Tree(distance) => tree::search(self, &mut probe, &target, distance)?,
                Plan::Words(WordQuery::Any { clauses, ceiling }) => {
                    any_words::search(self, &mut probe, &target, clauses, ceiling)?
                }
                Plan::Words(WordQuery::All { words, prefix, ceiling }) => {
                    all_words::search(
                        self,
                        &mut probe,
                        &target,
                        &all_words::Wanted { words, prefix: *prefix, ceiling },
                    )?;
                }
                Plan::Scan => {}
            }
        }
        check_metric(metric)?;
        let mut explain = Explain { generator: plan.generator(), reason, ..probe.explain };
        let (found, more) = probe.top.finish();
        explain.note(name, clock, explain.candidates, found.len());
        Ok(Answer { found, more, explain })
    }
}
