//! The inexact path: the best records by some metrics, found exactly, are scored again by another.

use nearish_similarity::{Metric, Shortlist};

use super::{
    Answer, Explain, Query, Scope, Search,
    admit::Target,
    top::{Found, Top},
};
use crate::{Result, record::RecordView};

/// The searches that pick what a request's last metric scores. With none, the request is exact.
/// `weighed` is the request's metric, with the collection's counts.
pub(crate) fn shortlists(search: &Search, weighed: &dyn Metric, query: &[char]) -> Vec<Shortlist> {
    let mut lists = weighed.shortlists(query);
    if lists.is_empty() && search.rerank.is_some() {
        let (metric, depth) = (search.metric.clone(), Search::RERANK_DEPTH);
        lists.push(Shortlist { name: "shortlist", metric, depth, floor: 0.0, unless_found: usize::MAX, query: None });
    }
    for list in &mut lists {
        list.depth = search.rerank_depth.unwrap_or(list.depth);
    }
    lists
}

/// The exact search that fills a shortlist.
pub(super) fn stage(search: &Search, list: &Shortlist) -> Search {
    // One more than the limit tells whether the limit cut any.
    let limit = search.limit.map(|limit| list.depth.max(limit.saturating_add(1)));
    Search { metric: list.metric.clone(), limit, min_score: Some(list.floor), rerank: None, ..search.clone() }
}

pub(super) fn shortlist(scope: &Scope<'_>, query: &Query<'_>, search: &Search, list: &Shortlist) -> Result<Answer> {
    let query = Query { folded: list.query.as_deref().unwrap_or(query.folded), ..*query };
    scope.exact(&query, &stage(search, list), list.name)
}

pub(super) fn run(scope: &Scope<'_>, query: &Query<'_>, search: &Search, lists: &[Shortlist]) -> Result<Answer> {
    let mut pool = Pool::default();
    for list in lists {
        if pool.records.len() < list.unless_found {
            pool.add(shortlist(scope, query, search, list)?);
        }
    }
    pool.score_again(scope, query, search, search.limit)
}

/// The records of some shortlists.
#[derive(Default)]
pub(super) struct Pool {
    /// Each as its part and its number there, in order.
    records: Vec<(u32, u32)>,
    explain: Explain,
}

impl Pool {
    pub fn add(&mut self, shortlist: Answer) {
        self.records.extend(shortlist.found.iter().map(|found| (found.part, found.record)));
        self.records.sort_unstable();
        self.records.dedup();
        self.explain.absorb(shortlist.explain);
    }

    pub fn score_again(
        &self,
        scope: &Scope<'_>,
        query: &Query<'_>,
        search: &Search,
        limit: Option<usize>,
    ) -> Result<Answer> {
        let clock = search.explain.then(std::time::Instant::now);
        let metric = scope.weigh(search.rerank.as_ref().unwrap_or(&search.metric));
        let mut scorer = metric.prepare(query.folded);
        let mut top = Top::new(limit, search.floor(&*metric), true);
        let (mut folded, mut scored) = (Vec::new(), 0);
        for of_part in self.records.chunk_by(|a, b| a.0 == b.0) {
            let Some(target) = Target::new(scope.views, of_part[0].0 as usize, search, query)? else { continue };
            let part = &target.view.part;
            for &(place, record) in of_part {
                scope.cancel.check()?;
                let encoded = part.encoded(record)?;
                let mut view = RecordView::new(&encoded).ok_or_else(|| part.malformed())?;
                for place_of_term in 0..view.terms as u32 {
                    let term = view.next_term().ok_or_else(|| part.malformed())?;
                    scope.folder.fold_into(term.text, &mut folded);
                    if !(search.wants_field(term.field) && target.admits_term(term) && target.admits_text(&folded)) {
                        continue;
                    }
                    scored += 1;
                    if let Some(score) = scorer.score(&folded, top.floor()) {
                        let (as_typed, weight, preferred) = (term.text == query.typed, view.weight, term.preferred);
                        top.offer(
                            Found { score, as_typed, weight, preferred, part: place, record, term: place_of_term },
                            part.id(record)?,
                        );
                    }
                }
                top.settle();
            }
        }
        super::check_metric(&*metric)?;
        let (found, more) = top.finish();
        let mut explain = self.explain.clone();
        explain.note("rerank", clock, scored, found.len());
        Ok(Answer { found, more, explain })
    }
}
