//! What a run found, a message at a time: the summary, any entities, and then the pairs.

use std::vec;

use nearish_matching::link::{Linked, Model, Outcome, Pair};
use nearish_proto::{
    limits::CHUNK_BYTES,
    v1::{DedupeResponse, LinkOptions, LinkedPair},
};

use crate::{
    convert::linkage::{summary_to_wire, verdict_to_wire},
    services::pages::{Pages, Room},
    status::Result,
};

/// A row's number takes at most 4 bytes.
const ENTITIES_PER_MESSAGE: usize = CHUNK_BYTES / 4;

/// A match that is at least this likely is in no doubt.
const SURE: f64 = 0.99;

pub(super) struct Results {
    opening: Option<DedupeResponse>,
    entities: vec::IntoIter<u32>,
    pairs: vec::IntoIter<Pair>,
    model: Model,
    has_evidence: bool,
}

impl Results {
    pub(super) fn new(linked: Linked, options: &LinkOptions) -> Self {
        let (summary, doubtful) = (Some(summary_to_wire(&linked)), most_doubtful(&linked, options.doubtful as usize));
        let Linked { model, mut pairs, entities, .. } = linked;
        pairs.retain(|pair| if pair.verdict.outcome == Outcome::Match { options.pairs } else { options.review });
        Self {
            opening: Some(DedupeResponse { summary, doubtful, ..DedupeResponse::default() }),
            entities: entities.into_iter(),
            pairs: pairs.into_iter(),
            model,
            has_evidence: options.evidence,
        }
    }
}

impl Pages for Results {
    type Page = DedupeResponse;

    fn next_page(&mut self) -> Result<DedupeResponse> {
        if let Some(opening) = self.opening.take() {
            return Ok(opening);
        }
        let entities = Vec::from_iter(self.entities.by_ref().take(ENTITIES_PER_MESSAGE));
        let (mut pairs, mut room) = (Vec::new(), Room::chunk());
        while entities.is_empty()
            && !room.is_full()
            && let Some(mut pair) = self.pairs.next()
        {
            if !self.has_evidence {
                pair.verdict.evidence = Default::default();
            }
            let pair = to_wire(&pair, &self.model);
            room.spend(prost::Message::encoded_len(&pair));
            pairs.push(pair);
        }
        Ok(DedupeResponse { entities, pairs, ..DedupeResponse::default() })
    }

    fn is_done(&mut self) -> bool {
        self.entities.len() + self.pairs.len() == 0
    }
}

/// Those nearest to even odds first.
fn most_doubtful(linked: &Linked, count: usize) -> Vec<LinkedPair> {
    let is_doubtful = |pair: &&Pair| pair.verdict.probability < SURE || pair.verdict.outcome != Outcome::Match;
    let certainty = |pair: &Pair| (pair.verdict.probability - 0.5).abs();
    let mut pairs = Vec::from_iter(linked.pairs.iter().filter(is_doubtful));
    pairs.sort_by(|a, b| certainty(a).total_cmp(&certainty(b)));
    pairs.into_iter().take(count).map(|pair| to_wire(pair, &linked.model)).collect()
}

fn to_wire(pair: &Pair, model: &Model) -> LinkedPair {
    LinkedPair { left: pair.left, right: pair.right, verdict: Some(verdict_to_wire(&pair.verdict, model)) }
}
