//! A replica's part in the searches of a whole collection.

use std::{sync::Arc, vec};

use futures_util::future::try_join_all;
use nearish_index::{
    Cancel, Error,
    replica::{self, OtherShards, ShardMatches, TokenCounts, Version},
};
use nearish_proto::cluster::{
    CountRequest, Found, Names, Query, Rank, SearchRequest, SearchResponse, Shortlist, Standpoint,
};
use prost::Message;

use super::Replica;
use crate::{
    cluster::{collection::Collection, error_of, lock},
    scoring::Scoring,
    services::{Answer, InParts, Pages, Room, Searcher},
    status::Result,
};

impl Replica {
    /// The shard just after this entry. A lone shard need agree with no other, so any later state will do for it.
    pub(super) fn version(&self, sequence: u64) -> Result<Version> {
        let latest = self.stored()?.version();
        if latest.sequence() == sequence || sequence == 0 || self.shard.of == 1 {
            return Ok(latest);
        }
        Ok(lock(&self.recent).version(sequence).ok_or(Error::Overtaken)?)
    }

    pub(super) fn at(&self, standpoint: &Standpoint) -> Result<(Version, Arc<OtherShards>)> {
        let version = self.version(standpoint.sequence)?;
        let new = || {
            let (collection, sequence) = (self.collection.clone(), standpoint.sequence);
            let shards = Vec::from_iter(standpoint.shards.iter().copied().filter(|&shard| shard != self.shard.number));
            OtherShards::new(move |tokens| {
                let collection = collection.upgrade().ok_or(Error::Overtaken)?;
                collection.node()?.wait_for(count(&collection, &shards, sequence, tokens))
            })
        };
        // Counts can be kept only for a place in the log.
        Ok((
            version,
            if standpoint.sequence == 0 { Arc::new(new()) } else { lock(&self.recent).others(standpoint, new) },
        ))
    }
}

async fn count(
    collection: &Arc<Collection>,
    shards: &[u32],
    sequence: u64,
    tokens: &[Vec<u64>; 2],
) -> nearish_index::Result<TokenCounts> {
    let [words, trigrams] = tokens.clone();
    let request = &CountRequest { sequence, words, trigrams };
    let asked = shards
        .iter()
        .map(|&shard| async move { collection.route(shard, sequence).client().count(request.clone()).await });
    let mut sum = TokenCounts { terms: 0, terms_with: tokens.each_ref().map(|tokens| vec![0; tokens.len()]) };
    for counts in try_join_all(asked).await.map_err(error_of)?.into_iter().map(tonic::Response::into_inner) {
        sum.terms += counts.terms;
        for (sums, counts) in sum.terms_with.iter_mut().zip([counts.words, counts.trigrams]) {
            sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
        }
    }
    Ok(sum)
}

/// The queries of one call that are still to be answered.
pub(super) struct ShardSearch {
    searcher: Searcher,
    version: Version,
    others: Arc<OtherShards>,
    names: Option<Names>,
    queries: vec::IntoIter<Query>,
    /// An answer that did not fit the last message, with its hits' ranks.
    unsent: Option<(Answer, vec::IntoIter<Rank>)>,
    cancel: Cancel,
}

impl ShardSearch {
    pub fn new(replica: &Replica, scoring: &Scoring, request: SearchRequest, cancel: &Cancel) -> Result<Self> {
        let (version, others) = replica.at(&request.standpoint.unwrap_or_default())?;
        let has_names = request.options.as_ref().is_some_and(|it| !it.fields.is_empty() || !it.filters.is_empty());
        let names = has_names.then(|| version.names()).flatten().map(|[fields, attributes]| Names {
            fields: fields.into_iter().collect(),
            attributes: attributes.into_iter().collect(),
        });
        let searcher = Searcher::of(replica.stored()?, scoring, request.options, true)?;
        if request.queries.is_empty() {
            searcher.check()?;
        }
        Ok(Self {
            searcher,
            version,
            others,
            names,
            queries: request.queries.into_iter(),
            unsent: None,
            cancel: cancel.clone(),
        })
    }

    fn search(&mut self, Query { text, first_list }: Query) -> Result<Vec<Shortlist>> {
        let (search, first_list) = (self.searcher.search_for(&text), first_list as usize);
        let ShardMatches { matches, rules, shortlists } =
            self.version.search(&text, &search, first_list, &self.others, &self.cancel)?;
        let ranks = (0..matches.len()).map(|rank| Ok(to_wire(matches.rank(rank)?))).collect::<Result<Vec<_>>>()?;
        self.unsent = Some((self.searcher.dress(matches, &text, &self.cancel), ranks.into_iter()));
        let mut made = shortlists.into_iter();
        let shortlist = |(place, rule): (usize, replica::ShortlistRule)| {
            let ranks = (place >= first_list).then(|| made.next()).flatten();
            Shortlist {
                limit: rule.limit.map(|limit| limit as u64),
                unless_found: rule.unless_found as u64,
                is_made: ranks.is_some(),
                ranks: ranks.into_iter().flatten().map(to_wire).collect(),
            }
        };
        Ok(rules.into_iter().enumerate().map(shortlist).collect())
    }
}

impl Pages for ShardSearch {
    type Page = SearchResponse;

    fn next_page(&mut self) -> Result<SearchResponse> {
        let (mut found, mut room) = (Vec::new(), Room::chunk());
        while !room.is_full() {
            let shortlists = match self.unsent.is_none().then(|| self.queries.next()).flatten() {
                Some(query) => self.search(query)?,
                None => Vec::new(),
            };
            let Some((mut answer, mut ranks)) = self.unsent.take() else { break };
            let result = answer.next_part(&mut room)?;
            room.spend(shortlists.iter().map(Message::encoded_len).sum());
            found.push(Found {
                ranks: ranks.by_ref().take(result.hits.len()).collect(),
                result: Some(result),
                shortlists,
            });
            if !answer.is_sent() {
                self.unsent = Some((answer, ranks));
                break;
            }
        }
        Ok(SearchResponse { found, names: self.names.take() })
    }

    fn is_done(&mut self) -> bool {
        self.unsent.is_none() && self.queries.len() == 0
    }
}

fn to_wire(replica::Rank { score, as_typed, weight, preferred, id }: replica::Rank) -> Rank {
    Rank { score, as_typed, weight, preferred, id }
}
