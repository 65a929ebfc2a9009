//! The options of the calls. Each is opaque, so that a release can add to it.

mod file;
mod linkage;
mod scoring;
mod search;
mod sequences;
mod storing;
mod text;

pub use file::FileOptions;
pub use linkage::{BuildOptions, LinkOptions, MatchOptions};
pub use scoring::{CompareOptions, EvaluateOptions};
pub use search::SearchOptions;
pub use sequences::{AlignOptions, LocateOptions, PairOptions};
pub use storing::{CreateOptions, LoadOptions};
pub use text::{AnnotateOptions, CorrectOptions, CorrectTextOptions};
