//! Kim's generalised longest common subsequence (2013), which lines up two variants of a text.
//!
//! ```
//! use nearish_similarity::transfer::{Dictionary, glcs};
//!
//! let (a, b) = (Vec::from_iter("TGF-β".chars()), Vec::from_iter("TGF-beta".chars()));
//! let links = glcs(&a, &b, &Dictionary::with_built_in(&[]));
//! assert_eq!(links.last(), Some(&[4..5, 4..8]));
//! ```

mod built_in;
mod dictionary;
mod glcs;

pub use dictionary::{Dictionary, simplify};
pub use glcs::glcs;
