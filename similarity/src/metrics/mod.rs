//! The metrics, a family to a file: each has its plain definition and its bound.

pub(crate) mod edits;
pub(crate) mod gram_overlap;
pub(crate) mod jaro;
pub(crate) mod subsequence;
