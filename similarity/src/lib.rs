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
pub mod channel;
mod differences;
mod fold;
mod interrupt;
mod kernel;
mod metric;
mod metrics;
pub mod phrase;
#[cfg(feature = "plugins")]
mod plugin;
mod registry;
pub mod sequence;
mod served;
mod sound;
mod spec;
mod tokens;
pub mod transfer;
mod word_query;

pub use alphabet::{Alphabet, CodedKeys};
pub use differences::Spans;
pub use fold::{Folded, Folder, Folding};
pub use interrupt::interruptible;
pub use metric::{Evidence, Grams, Metric, Score, Scorer, Shortlist};
pub use metrics::blend::{Blend, Features, Rewrites, Weights};
#[cfg(feature = "plugins")]
pub use plugin::Plugin;
pub use registry::{Definition, definitions, metric};
pub use served::Served;
pub use sound::skeleton;
pub use spec::{Parameter, SpecError, nearest};
pub use tokens::{Corpus, Tokens, numbers, words};
pub use word_query::{Clause, Coder, Near, WordQuery};
