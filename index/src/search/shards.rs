//! One shard's part in a search of a whole collection: what a merge needs to give the answer of a single database.
//!
//! The best of all are among the best of each shard. So an exact search sends its hits, and one that reranks sends its
//! shortlists, with the new score of every record on them, as it cannot know which will be on the collection's.

use std::{cmp::Ordering, sync::Arc};

use super::{Answer, Matches, Query, Scope, Search, rerank, top::Found};
use crate::{Result, part::View};

/// All that decides a hit's place. The best is the least.
#[derive(Clone, Debug)]
pub struct Rank {
    /// The similarity.
    pub score: f64,
    /// Whether the term equals the query as typed.
    pub as_typed: bool,
    /// The record's weight.
    pub weight: u64,
    /// Whether the term is a preferred one.
    pub preferred: bool,
    /// The record's id.
    pub id: String,
}

impl Rank {
    pub(super) fn of(found: &Found, views: &[View]) -> Result<Self> {
        let id = String::from_utf8_lossy(views[found.part as usize].part.id(found.record)?).into_owned();
        let Found { score, as_typed, weight, preferred, .. } = *found;
        Ok(Self { score: score.score, as_typed, weight, preferred, id })
    }
}

impl Ord for Rank {
    fn cmp(&self, other: &Self) -> Ordering {
        let merit = |rank: &Self| (rank.as_typed, rank.weight, rank.preferred);
        other.score.total_cmp(&self.score).then_with(|| (merit(other), &self.id).cmp(&(merit(self), &other.id)))
    }
}

impl PartialOrd for Rank {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Rank {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Rank {}

/// How one of a search's shortlists is made.
#[derive(Clone, Copy, Debug)]
pub struct ShortlistRule {
    /// The most records on it.
    pub limit: Option<usize>,
    /// It is left out if the lists before it have this many records.
    pub unless_found: usize,
}

/// What one shard found.
pub struct ShardMatches {
    /// Its hits. If there are shortlists, these are all their records that reach the floor.
    pub matches: Matches,
    /// Every shortlist of the search, in order. None for an exact one.
    pub rules: Vec<ShortlistRule>,
    /// The shortlist that was asked for, and those straight after it that are always made.
    pub shortlists: Vec<Vec<Rank>>,
}

impl Scope<'_> {
    pub fn search_shard(
        &self,
        views: &Arc<[View]>,
        query: &str,
        search: &Search,
        first_list: usize,
    ) -> Result<ShardMatches> {
        self.check_query(query, search)?;
        let query = Query { typed: query, folded: &self.folder.fold(query) };
        let lists = rerank::shortlists(search, &*self.weigh(&search.metric), query.folded);
        let (mut rules, mut shortlists) = (Vec::new(), Vec::new());
        let answer = match &lists[..] {
            _ if query.typed.trim().is_empty() => Answer::default(),
            [] => self.corpus.settle(|| self.exact(&query, search, "search"))?,
            lists => {
                let rule =
                    |list| ShortlistRule { limit: rerank::stage(search, list).limit, unless_found: list.unless_found };
                rules.extend(lists.iter().map(rule));
                let mut pool = rerank::Pool::default();
                let later = lists.iter().skip(first_list.saturating_add(1));
                for list in
                    lists.get(first_list).into_iter().chain(later.take_while(|it| it.unless_found == usize::MAX))
                {
                    let answer = self.corpus.settle(|| rerank::shortlist(self, &query, search, list))?;
                    shortlists.push(answer.found.iter().map(|found| Rank::of(found, views)).collect::<Result<_>>()?);
                    pool.add(answer);
                }
                self.corpus.settle(|| pool.score_again(self, &query, search, None))?
            }
        };
        self.corpus.check()?;
        Ok(ShardMatches { matches: Matches::new(views.clone(), answer, lists.is_empty()), rules, shortlists })
    }
}
