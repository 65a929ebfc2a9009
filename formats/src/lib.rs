//! Readers of terminology releases, tables, word lists and sequences for the Nearish fuzzy-search database.
//!
//! This crate is a part of the `nearish` binary, and any release may change it. Programs use `nearish-client`.
//!
//! A [`Source`] is a file, a folder, an archive or a stream. [`Inputs`] finds what some sources hold, and recognises
//! each [`Format`] by its content. [`Records`], [`Queries`], [`SequenceQueries`] and [`Pairs`] then read as they are
//! asked.
//!
//! ```
//! use nearish_formats::{Inputs, Options, Source};
//!
//! let table = "code,name,source\nD001241,Aspirin,MeSH\n";
//! let mut inputs = Inputs::find([Source::from_reader("drugs.csv", table.as_bytes())], &Options::default())?;
//! let mut records = inputs.next().unwrap()?;
//! assert_eq!(records.format().name(), "csv");
//!
//! let aspirin = records.next().unwrap()?;
//! assert_eq!((aspirin.id.as_str(), aspirin.label()), ("D001241", "Aspirin"));
//! assert_eq!(aspirin.attributes["source"].values, ["MeSH"]);
//! # Ok::<(), nearish_formats::Error>(())
//! ```

mod background;
mod documents;
mod entries;
mod error;
mod format;
mod input;
mod inputs;
mod labelled;
mod limits;
mod links;
mod load;
mod options;
mod pairs;
mod prose;
mod pubannotation;
mod queries;
mod records;
mod release;
mod rules;
mod sequence;
mod table;
mod whole_table;

pub use documents::{Document, DocumentLayout, Documents};
pub use error::Error;
pub use format::Format;
pub use input::{Encoding, Source};
pub use inputs::Inputs;
pub use labelled::{read_examples, read_judged_pairs, read_misspellings};
pub use links::{Links, read_labels, read_links};
pub use load::{Alphabets, Load, LoadReport, LoadStep};
pub use options::{Kind, Options};
pub use pairs::Pairs;
pub use prose::read_prose;
pub use pubannotation::{PubAnnotation, Transferred};
pub use queries::Queries;
pub use records::{Records, Skipped};
pub use rules::{EditRule, read_edit_rules, read_equivalences};
pub use sequence::{Query, SequenceQueries, UniqueIds};
pub use table::DecimalMark;
pub use whole_table::Table;
