//! Joins what the shards found for one query into the answer that a single node would give.

use std::collections::{HashMap, HashSet};

use nearish_index::replica::Rank;
use nearish_proto::{
    cluster::{self as wire, Found, Shortlist},
    v1::{Explain, Hit, SearchResult},
};

/// One query's answer so far. One that reranks may take several rounds, since whether a shortlist is made depends on how
/// much all shards found on those before it.
#[derive(Default)]
pub(super) struct Merge {
    /// The shortlist that the shards must go on with, until there is none.
    pub next_list: Option<u32>,
    /// By id, as a record may be on several shortlists.
    hits: HashMap<String, (Rank, Hit)>,
    /// The records on the collection's shortlists, unless the search is exact.
    shortlisted: Option<HashSet<String>>,
    /// All but the hits.
    result: SearchResult,
}

impl Merge {
    pub fn new() -> Self {
        Self { next_list: Some(0), ..Self::default() }
    }

    /// Takes each shard's answer to one round.
    pub fn add(&mut self, round: Vec<Found>) {
        let (mut lists, mut explain) = (Vec::<Shortlist>::new(), None);
        for Found { result, ranks, shortlists } in round {
            let result = result.unwrap_or_default();
            self.hits.extend(
                ranks.into_iter().zip(result.hits).map(|(rank, hit)| (rank.id.clone(), (from_wire(rank), hit))),
            );
            (self.result.exact, self.result.more) = (result.exact, self.result.more || result.more);
            explain = side_by_side(explain, result.explain);
            if lists.is_empty() {
                lists = shortlists;
            } else {
                lists.iter_mut().zip(shortlists).for_each(|(list, shard)| list.ranks.extend(shard.ranks));
            }
        }
        self.result.explain = one_after_another(self.result.explain.take(), explain);

        let first = self.next_list.take().unwrap_or(0);
        for (place, list) in (0..).zip(lists).skip(first as usize) {
            let shortlisted = self.shortlisted.get_or_insert_default();
            if shortlisted.len() as u64 >= list.unless_found {
                continue;
            }
            if !list.is_made {
                // A shard that would not make the list that it was asked for must not be asked for ever.
                self.next_list = Some(place).filter(|&place| place > first);
                break;
            }
            let mut ranks = Vec::from_iter(list.ranks.into_iter().map(from_wire));
            ranks.sort_unstable();
            shortlisted
                .extend(ranks.into_iter().take(list.limit.map_or(usize::MAX, |it| it as usize)).map(|rank| rank.id));
        }
    }

    pub fn finish(self, limit: Option<usize>) -> SearchResult {
        let is_shortlisted =
            |(rank, _): &(Rank, Hit)| self.shortlisted.as_ref().is_none_or(|ids| ids.contains(&rank.id));
        let mut hits = Vec::from_iter(self.hits.into_values().filter(is_shortlisted));
        hits.sort_unstable_by(|(a, _), (b, _)| a.cmp(b));
        let limit = limit.unwrap_or(usize::MAX);
        let more = self.result.more || hits.len() > limit;
        SearchResult { hits: hits.into_iter().take(limit).map(|(_, hit)| hit).collect(), more, ..self.result }
    }
}

fn from_wire(wire::Rank { score, as_typed, weight, preferred, id }: wire::Rank) -> Rank {
    Rank { score, as_typed, weight, preferred, id }
}

/// The work of two shards in one round: counts add up, and times overlap.
fn side_by_side(first: Option<Explain>, second: Option<Explain>) -> Option<Explain> {
    let (Some(mut sum), Some(other)) = (first.clone(), second.clone()) else { return first.or(second) };
    sum.keys += other.keys;
    sum.candidates += other.candidates;
    sum.scored_over_floor += other.scored_over_floor;
    for (sum, other) in sum.stages.iter_mut().zip(other.stages) {
        (sum.scored, sum.kept) = (sum.scored + other.scored, sum.kept + other.kept);
        sum.elapsed_micros = sum.elapsed_micros.max(other.elapsed_micros);
    }
    Some(sum)
}

fn one_after_another(first: Option<Explain>, second: Option<Explain>) -> Option<Explain> {
    let (Some(mut sum), Some(later)) = (first.clone(), second.clone()) else { return first.or(second) };
    sum.candidates += later.candidates;
    sum.scored_over_floor += later.scored_over_floor;
    sum.stages.extend(later.stages);
    Some(sum)
}
