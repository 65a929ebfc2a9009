//! Tests of the crate's public face, in one binary.

mod folding;
mod properties;
mod values;
