//! Indexes that few searches need. Each is built from a part's keys when it is first used, and stored beside them.

mod cues;
mod phrases;
mod sequences;
mod sounds;
mod store;
mod tree;
mod trie;
mod trigram_sets;
mod waiting;
mod words;

pub use cues::{Cue, CueBuilder, Cues};
pub(crate) use phrases::Phrases;
pub(crate) use sequences::{Code, Sequences};
pub(crate) use sounds::Sounds;
pub(crate) use store::{Derived, Need, Shelf};
pub(crate) use tree::Tree;
pub(crate) use trie::Typos;
pub(crate) use trigram_sets::TrigramSets;
pub(crate) use words::Words;
