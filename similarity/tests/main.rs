//! Tests of the crate's public face, in one binary.

mod blend;
mod channel;
mod folding;
mod lanes;
mod oracles;
#[cfg(feature = "plugins")]
mod plugins;
mod properties;
mod random;
mod sequences;
mod sounds;
mod transfer;
mod values;
