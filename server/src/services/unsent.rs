//! A result whose hits are all at hand, and may take several messages.

use std::{iter::Peekable, vec};

use prost::Message;

use super::{batch::InParts, pages::Room};
use crate::status::Result;

/// What a result's framing, flags and numbers take, at most.
const FRAME_BYTES: usize = 32;

/// A result with no hits, which each of its parts repeats.
pub(super) trait Frame: Message + 'static {
    type Hit: Message;

    fn around(&self, hits: Vec<Self::Hit>, continues: bool) -> Self;
}

/// What is left to send of one query's result.
pub(super) struct Unsent<F: Frame> {
    frame: F,
    hits: Peekable<vec::IntoIter<F::Hit>>,
}

impl<F: Frame> Unsent<F> {
    pub(super) fn new(frame: F, hits: Vec<F::Hit>) -> Self {
        Self { frame, hits: hits.into_iter().peekable() }
    }
}

impl<F: Frame> InParts for Unsent<F> {
    type Part = F;

    fn next_part(&mut self, room: &mut Room) -> Result<F> {
        let hits = std::iter::from_fn(|| self.hits.next_if(|hit| room.take(hit))).collect();
        room.spend(FRAME_BYTES + self.frame.encoded_len());
        Ok(self.frame.around(hits, !self.is_sent()))
    }

    fn is_sent(&self) -> bool {
        self.hits.len() == 0
    }
}
