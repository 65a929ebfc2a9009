//! Puts one query's hits on the wire, in parts.

use std::{ops::Range, sync::Arc};

use nearish_index::{Cancel, Matches};
use nearish_proto::v1::{Explain, Hit, SearchResult, Span};
use nearish_similarity::Folder;
use prost::Message;

use super::{batch::InParts, pages::Room};
use crate::{
    convert::{hit_to_wire, record_to_wire},
    status::Result,
};

/// What a result's framing and flags take, at most.
const FRAME_BYTES: usize = 64;

/// What the caller asked to be told beside the hits.
pub(super) struct Extras {
    pub(super) explain: Option<Explain>,
    /// The collection's folding and the query, if hits are to have spans.
    pub(super) spans_against: Option<(Arc<Folder>, String)>,
    pub(super) records: bool,
}

/// A query's hits. They stay in the index's compact form until their part is due.
pub(crate) struct Answer {
    matches: Matches,
    sent: usize,
    extras: Extras,
    cancel: Cancel,
}

impl Answer {
    pub(super) fn new(matches: Matches, extras: Extras, cancel: Cancel) -> Self {
        Self { matches, sent: 0, extras, cancel }
    }

    pub(super) fn hits(&self) -> usize {
        self.matches.len()
    }

    /// What each part takes beside its hits, at most.
    pub(super) fn overhead_bytes(&self) -> usize {
        FRAME_BYTES + self.extras.explain.as_ref().map_or(0, Message::encoded_len)
    }

    fn hit(&self, rank: usize) -> Result<Hit> {
        let mut hit = hit_to_wire(self.matches.hit(rank)?);
        if let Some((folder, query)) = &self.extras.spans_against {
            // Aligning two long texts costs as much as a search.
            self.cancel.check()?;
            let spans = folder.spans(query, &hit.text);
            (hit.matched, hit.differences) = (spans_to_wire(spans.matched), spans_to_wire(spans.differing));
        }
        if self.extras.records {
            hit.record = Some(record_to_wire(self.matches.record(rank)?));
        }
        Ok(hit)
    }
}

impl InParts for Answer {
    type Part = SearchResult;

    fn next_part(&mut self, room: &mut Room) -> Result<SearchResult> {
        let mut hits = Vec::with_capacity((self.hits() - self.sent).min(1024));
        while !self.is_sent() {
            let hit = self.hit(self.sent)?;
            if !room.take(&hit) {
                break;
            }
            hits.push(hit);
            self.sent += 1;
        }
        room.spend(self.overhead_bytes());
        Ok(SearchResult {
            hits,
            exact: self.matches.exact,
            more: self.matches.more,
            explain: self.extras.explain.clone(),
            continues: !self.is_sent(),
            ..SearchResult::default()
        })
    }

    fn is_sent(&self) -> bool {
        self.sent == self.hits()
    }
}

fn spans_to_wire(spans: Vec<Range<usize>>) -> Vec<Span> {
    spans.into_iter().map(|span| Span { start: span.start as u32, end: span.end as u32 }).collect()
}
