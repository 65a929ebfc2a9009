//! The outcomes of recent writes that had a request id, so that a retry gets the same reply and changes nothing.

use std::collections::{HashMap, VecDeque};

use xxhash_rust::xxh3::xxh3_128;

use crate::{
    Error, Result,
    error::quoted,
    limits,
    storage::{Decoder, Encode},
};

#[derive(Clone)]
pub(super) struct Outcome {
    /// A checksum of what was asked, which tells a retry from another write under the same id.
    pub content: u64,
    pub sequence: u64,
    /// The places of the deletes that found nothing.
    pub missing: Vec<u64>,
}

/// Ids are kept as hashes, which are small, and hold nothing that a user might want erased.
#[derive(Clone, Default)]
pub(super) struct Requests {
    oldest_first: VecDeque<u128>,
    outcomes: HashMap<u128, Outcome>,
}

impl Requests {
    /// Ids past the limit linger until a checkpoint. They do not count, or replicas would differ on what is a retry.
    pub fn outcome(&self, id: &str) -> Option<&Outcome> {
        let surplus = self.oldest_first.len().saturating_sub(limits::REQUEST_IDS);
        let oldest = self.outcomes.get(self.oldest_first.get(surplus)?)?;
        self.outcomes
            .get(&xxh3_128(id.as_bytes()))
            .filter(|outcome| surplus == 0 || outcome.sequence >= oldest.sequence)
    }

    pub fn earlier(&self, id: Option<&str>, content: u64) -> Result<Option<&Outcome>> {
        let Some(id) = id else { return Ok(None) };
        match self.outcome(id) {
            Some(outcome) if outcome.content != content => {
                Err(Error::Invalid(format!("the request id {} was already used for a different write", quoted(id))))
            }
            outcome => Ok(outcome),
        }
    }

    pub fn remember(&mut self, id: Option<&str>, outcome: Outcome) {
        if let Some(id) = id {
            self.insert(xxh3_128(id.as_bytes()), outcome);
        }
    }

    fn insert(&mut self, hash: u128, outcome: Outcome) {
        // An id that was forgotten and used again is in both the manifest and the log.
        if self.outcomes.insert(hash, outcome).is_some() {
            self.oldest_first.retain(|&older| older != hash);
        }
        self.oldest_first.push_back(hash);
    }

    /// Takes back the outcomes of writes that turned out not to be durable.
    pub fn forget_after(&mut self, sequence: u64) {
        while let Some(hash) = self.oldest_first.pop_back_if(|hash| self.outcomes[hash].sequence > sequence) {
            self.outcomes.remove(&hash);
        }
    }

    pub fn forget_oldest(&mut self) {
        for hash in self.oldest_first.drain(..self.outcomes.len().saturating_sub(limits::REQUEST_IDS)) {
            self.outcomes.remove(&hash);
        }
    }

    pub fn encode(&self, out: &mut Vec<u8>) {
        out.list(&self.oldest_first, |out, hash| {
            let outcome = &self.outcomes[hash];
            out.bytes(&hash.to_le_bytes());
            out.number(outcome.content);
            out.number(outcome.sequence);
            out.list(&outcome.missing, |out, &place| out.number(place));
        });
    }

    pub fn decode(from: &mut Decoder<'_>) -> Option<Self> {
        let mut requests = Self::default();
        for _ in 0..from.size()? {
            let hash = u128::from_le_bytes(from.bytes()?.try_into().ok()?);
            requests.insert(
                hash,
                Outcome { content: from.number()?, sequence: from.number()?, missing: from.list(Decoder::number)? },
            );
        }
        Some(requests)
    }
}
