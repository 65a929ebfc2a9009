//! Pure functions on strings: folding, and metrics that carry the bound by which an index can skip most terms.
//!
//! ```
//! use nearish_similarity::{Folder, Folding, metric};
//!
//! let folder = Folder::new(Folding::Standard);
//! let found = metric("osa")?.compare(&folder.fold("MENEIRE"), &folder.fold("Ménière"));
//! assert_eq!(found.raw, 1.0);
//! # Ok::<(), nearish_similarity::SpecError>(())
//! ```

mod alphabet;
#[doc(hidden)]
pub mod channel;
mod differences;
mod fold;
mod interrupt;
mod kernel;
mod metric;
mod metrics;
#[doc(hidden)]
pub mod phrase;
#[cfg(feature = "plugins")]
mod plugin;
mod registry;
#[doc(hidden)]
pub mod sequence;
mod served;
mod sound;
mod spec;
mod tokens;
#[doc(hidden)]
pub mod transfer;
mod word_query;

pub use fold::{Folder, Folding};
pub use metric::{Evidence, Grams, Metric, Score, Scorer};
#[cfg(feature = "plugins")]
pub use plugin::Plugin;
pub use registry::metric;
pub use served::Served;
pub use spec::SpecError;
// For Nearish's other crates alone, as the hidden modules are.
#[doc(hidden)]
pub use {
    alphabet::{Alphabet, CodedKeys},
    differences::Spans,
    fold::Folded,
    interrupt::interruptible,
    metric::Shortlist,
    metrics::blend::{Blend, Features, Rewrites, Weights},
    registry::{Definition, definitions},
    sound::skeleton,
    spec::{Parameter, nearest},
    tokens::{Corpus, Tokens, numbers, words},
    word_query::{Clause, Coder, Near, WordQuery},
};
