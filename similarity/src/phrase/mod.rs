//! Terms as they turn up in running text. The index of phrases and its readers must cut and hash alike, so both do it
//! here. A change to either needs a new version of that index.

mod pieces;
mod signature;

pub use pieces::{Kind, Piece, pieces};
pub use signature::{Signature, Stem};
