//! Runs one query, and puts its hits on the wire in parts.

use std::sync::Arc;

use nearish_index::{Cancel, Collection, Database, Matches, Search};
use nearish_proto::v1::{Hit, SearchOptions, SearchResult, Span};
use nearish_similarity::Folder;

use super::pages::Room;
use crate::{
    convert::{explain_to_wire, hit_to_wire, record_to_wire, search_from_wire},
    status::Result,
};

/// What a result takes beside its hits, at most: its framing, its flags and its `explain`.
pub(super) const RESULT_BYTES: usize = 64;

/// A request's collection and options, ready for any number of queries.
pub(super) struct Searcher {
    collection: Arc<Collection>,
    search: Search,
    extras: Extras,
}

/// What the caller asked to be told beside the hits.
#[derive(Clone, Copy)]
struct Extras {
    explain: bool,
    differences: bool,
    records: bool,
}

impl Searcher {
    pub(super) fn new(database: &Database, collection: &str, options: Option<SearchOptions>) -> Result<Self> {
        let options = options.unwrap_or_default();
        let extras = Extras {
            explain: options.explain,
            differences: options.include_differences,
            records: options.include_records,
        };
        Ok(Self { collection: database.collection(collection)?, search: search_from_wire(options)?, extras })
    }

    /// Finds fault with the options, with no query at hand.
    pub(super) fn check(&self) -> Result<()> {
        Ok(self.collection.check(&self.search)?)
    }

    pub(super) fn answer(&self, query: &str, cancel: &Cancel) -> Result<Answer> {
        Ok(Answer {
            matches: self.collection.search(query, &self.search, cancel)?,
            sent: 0,
            extras: self.extras,
            differ_from: self.extras.differences.then(|| (self.collection.folder(), query.to_owned())),
            cancel: cancel.clone(),
        })
    }
}

/// A query's hits. They stay in the index's compact form until their part is due.
pub(super) struct Answer {
    matches: Matches,
    sent: usize,
    extras: Extras,
    differ_from: Option<(Arc<Folder>, String)>,
    cancel: Cancel,
}

impl Answer {
    pub(super) fn hits(&self) -> usize {
        self.matches.len()
    }

    pub(super) fn is_sent(&self) -> bool {
        self.sent == self.hits()
    }

    /// As many of the unsent hits as there is room for.
    pub(super) fn next_part(&mut self, room: &mut Room) -> Result<SearchResult> {
        let mut hits = Vec::with_capacity((self.hits() - self.sent).min(1024));
        while !self.is_sent() {
            let hit = self.hit(self.sent)?;
            if !room.take(&hit) {
                break;
            }
            hits.push(hit);
            self.sent += 1;
        }
        room.spend(RESULT_BYTES);
        Ok(SearchResult {
            hits,
            exact: self.matches.exact,
            more: self.matches.more,
            explain: self.extras.explain.then(|| explain_to_wire(&self.matches.explain)),
            continues: !self.is_sent(),
        })
    }

    fn hit(&self, rank: usize) -> Result<Hit> {
        let mut hit = hit_to_wire(self.matches.hit(rank)?);
        if let Some((folder, query)) = &self.differ_from {
            // Aligning two long texts costs as much as a search.
            self.cancel.check()?;
            let spans = folder.differences(query, &hit.text).into_iter();
            hit.differences = spans.map(|span| Span { start: span.start as u32, end: span.end as u32 }).collect();
        }
        if self.extras.records {
            hit.record = Some(record_to_wire(self.matches.record(rank)?));
        }
        Ok(hit)
    }
}
