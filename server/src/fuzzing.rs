//! The private parsers, for `fuzz/`. Each panics if what must hold does not.

use std::time::Instant;

use nearish_proto::v1::SearchOptions;
use nearish_similarity::metric;

pub use crate::{
    access::fuzzing::{inspect, keys},
    http::fuzzing::{origin, request},
};
use crate::{
    call::timeout::parse_timeout,
    correctors::stored::Stored,
    scoring::{Implied, Preset},
};

/// Reads a `grpc-timeout` header, which must give a deadline that the clock can hold.
pub fn timeout(header: &[u8]) {
    if let Ok(timeout) = parse_timeout(header) {
        assert!(Instant::now().checked_add(timeout).is_some());
    }
}

/// Reads the blob of a collection's trained models, which must read back the same.
pub fn corrector(blob: &[u8]) {
    let Some(stored) = Stored::parse(blob) else { return };
    let written = stored.to_bytes();
    assert_eq!(Stored::parse(&written).map(|again| (again.errors, again.text)), Some((stored.errors, stored.text)));
}

/// Finds a search's metric. That of a preset must exist, and admit a term as long as the query.
pub fn search_options(mut options: SearchOptions, query: &str) {
    let Ok(preset) = Preset::expand(&mut options) else { return };
    let is_known = Implied::by(&options).is_ok_and(|implied| metric(&implied.spec).is_ok());
    if let Some(preset) = preset {
        assert!(is_known && options.min_score.is_some_and(|floor| (0.0..=1.0).contains(&floor)), "{options:?}");
        assert!(preset.lengths(query).contains(&query.trim().chars().count().max(1)));
    }
}
