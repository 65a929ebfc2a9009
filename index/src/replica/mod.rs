//! What a cluster builds on: a database that keeps a copy of one shard, and changes only as a log elsewhere says.
//!
//! Such a database hands each change that it is asked for to a [`Journal`], and later [follows](crate::Collection::follow)
//! the log. Nothing here knows of a network.

mod journal;
mod parcel;

pub use journal::Journal;
pub use parcel::Parcel;
use xxhash_rust::xxh3::xxh3_64;

pub use crate::{
    collection::{Followed, Version, Write},
    database::Gathered,
    part::{OtherShards, TokenCounts},
    search::{Rank, ShardMatches, ShortlistRule, check_names},
};

/// One of the equal parts into which a collection's ids are cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// From 0.
    pub number: u32,
    /// How many there are.
    pub of: u32,
}

impl Shard {
    /// The shard that has this id. Stored data rests on this rule, so it never changes.
    pub fn of_id(id: &[u8], shards: u32) -> Self {
        Self { number: (xxh3_64(id) % u64::from(shards.max(1))) as u32, of: shards }
    }
}
