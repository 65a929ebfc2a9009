//! Jobs built on search: correcting words, measuring metrics on labelled data, and fitting the blend to it.
//!
//! This crate is a part of the `nearish` binary, and any release may change it. Programs use `nearish-client`.
//!
//! ```
//! use nearish_index::{Cancel, Database, Operation, Record, Settings};
//! use nearish_matching::{Cases, Example};
//!
//! # let folder = tempfile::tempdir()?;
//! let database = Database::open(folder.path())?;
//! let drugs = database.create("drugs", Settings::default())?;
//! drugs.write(vec![Operation::Put(Record::new("1", ["Aspirin"]))], None)?;
//!
//! let (examples, cancel) = (vec![Example::new("asprin", ["1"])], Cancel::default());
//! let cases = Cases::new(drugs, examples, 10, &cancel)?;
//! let evaluation = cases.evaluate(&nearish_similarity::metric("osa")?, &cancel)?;
//! assert_eq!(evaluation.ranking.unwrap().top_1, 1.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod annotate;
mod correct;
mod evaluate;
mod fit;
pub mod link;
mod mend;
pub mod resolve;
mod transfer;

pub use annotate::{Annotate, Annotator, Heuristic, Mention};
pub use correct::{Correct, Correction, Corrections, ErrorModel, Learnt, Method, Misspelling, Speller};
pub use evaluate::{Cases, Evaluation, Example, JudgedPair, JudgedPairs, Miss, Ranking, Separation};
pub use fit::{Fit, fit};
pub use mend::{Change, Fault, Mended, Mender, Pairing, TextLesson, TextModel};
pub use transfer::{Placement, Section, transfer};
