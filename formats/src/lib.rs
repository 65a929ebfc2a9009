//! Readers of word lists and tables for the Nearish fuzzy-search database.
//!
//! A [`Source`] is a file or a stream, plain or gzipped. [`Records`], [`Queries`] and [`Pairs`] read one in constant
//! memory, and recognise its [`Format`] by its content.
//!
//! ```
//! use nearish_formats::{Options, Records, Source};
//!
//! let table = "code,name,source\nD001241,Aspirin,MeSH\n";
//! let mut records = Records::new(Source::from_reader("drugs.csv", table.as_bytes()), &Options::default())?;
//! assert_eq!(records.format().name(), "csv");
//!
//! let aspirin = records.next().unwrap()?;
//! assert_eq!((aspirin.id.as_str(), aspirin.label()), ("D001241", "Aspirin"));
//! assert_eq!(aspirin.attributes["source"].values, ["MeSH"]);
//! # Ok::<(), nearish_formats::Error>(())
//! ```

mod columns;
mod encoding;
mod entries;
mod error;
mod format;
mod labelled;
mod lines;
mod options;
mod pairs;
mod queries;
mod records;
mod rows;
mod rules;
mod source;

pub use encoding::Encoding;
pub use error::Error;
pub use format::Format;
pub use labelled::{read_examples, read_judged_pairs};
pub use options::Options;
pub use pairs::Pairs;
pub use queries::Queries;
pub use records::{Records, Skipped};
pub use rules::{EditRule, read_edit_rules, read_equivalences};
pub use source::{BytesRead, Source};
