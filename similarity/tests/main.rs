//! Tests of the crate's public face, in one binary.

mod folding;
mod oracles;
mod properties;
mod random;
mod sounds;
mod values;
