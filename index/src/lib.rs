//! Durable collections with exact, indexed fuzzy search.
//!
//! This crate is a part of the `nearish` binary, and any release may change it. Programs use `nearish-client`.
//!
//! ```
//! use nearish_index::{Cancel, Database, Operation, Record, Search, Settings};
//!
//! # let folder = tempfile::tempdir()?;
//! let database = Database::open(folder.path())?;
//! let drugs = database.create("drugs", Settings::default())?;
//! drugs.write(vec![Operation::Put(Record::new("1", ["Aspirin", "Acetylsalicylic acid"]))], None)?;
//!
//! let search = Search::new(nearish_similarity::metric("osa")?);
//! let matches = drugs.search("asprin", &search, &Cancel::default())?;
//! assert_eq!(matches.hit(0)?.text, "Aspirin");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(target_endian = "big")]
compile_error!("Nearish maps little-endian files straight into memory");

mod cancel;
mod collection;
mod database;
mod derived;
mod error;
pub mod figures;
mod files;
#[cfg(any(test, feature = "forgery"))]
pub mod forgery;
mod keys;
pub mod limits;
mod part;
mod prefetch;
mod reading;
mod record;
pub mod replica;
mod search;
mod sequence;
mod simd;
mod storage;
#[cfg(test)]
mod tests;

pub use cancel::Cancel;
pub use collection::{Collection, Info, Loaded, Operation, Receipt, Records, Settings};
pub use database::{Backup, BackupContents, BackupReader, Checked, Damage, Database, Load, LoadOptions};
pub use derived::{Cue, CueBuilder, Cues};
pub use error::{Error, ErrorKind, Result, quoted};
use prefetch::prefetch;
use reading::Reading;
pub use record::{Record, Term};
pub use search::{CueReader, CueSearch, Explain, Generator, Hit, Lexicon, Matches, Search, Stage};
pub use sequence::{
    Align, Aligner, Alignment, Alignments, Locate, Locator, Mode, Occurrence, Occurrences, Pair, Passage, Strand,
    align_pair,
};
pub use simd::simd_level;
pub use storage::Blob;
