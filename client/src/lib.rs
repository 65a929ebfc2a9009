//! The async Rust client of the Nearish fuzzy-search database.
//!
//! ```no_run
//! use nearish_client::{Client, LoadOptions, Record, SearchOptions};
//!
//! # async fn tour() -> nearish_client::Result<()> {
//! let client = Client::connect("localhost:7878").await?;
//! let drugs = client.collection("drugs");
//! drugs.load([Record::new("1", ["Aspirin"]), Record::new("2", ["Ibuprofen"])], LoadOptions::default()).await?;
//!
//! let options = SearchOptions::new().max_edits(2).limit(3);
//! assert_eq!(drugs.search("asprin", &options).await?.hits[0].label, "Aspirin");
//!
//! let mut answers = drugs.search_batch(["ibuprofin", "aspirine"], &options);
//! while let Some((query, result)) = answers.try_next().await? {
//!     println!("{query}: {} hits", result.hits.len());
//! }
//! # Ok(())
//! # }
//! ```
//!
//! Every call needs a Tokio runtime. Dropping a call's future, or its [`Replies`], stops the server's work on it.
//! Loads, exports, batches and hits may be of any size, and a sequence may be a whole chromosome: the client cuts them
//! into messages and joins them again. A request that is safe to repeat is [sent again](Client::with_retries) if the
//! server is away or overloaded.

mod annotate;
mod backup;
mod batch;
mod chunks;
mod client;
mod collection;
mod correct;
mod entities;
mod error;
mod evaluate;
mod keys;
mod linkage;
mod load;
mod metrics;
mod options;
mod replies;
mod retry;
mod search;
mod sequences;
mod tls;
mod transfer;
mod upload;

pub use annotate::AnnotateOptions;
pub use backup::Backup;
pub use client::Client;
pub use collection::Collection;
pub use entities::{
    BuiltEntities, DoubtfulPair, Entity, EntityCandidate, EntityMatch, Judged, Judgement, Resolved, Reviews,
};
pub use error::{Error, ErrorKind, Result};
pub use evaluate::EvaluateOptions;
pub use keys::ApiKey;
pub use linkage::{Linked, Table};
pub use load::{Load, LoadOptions};
pub use nearish_proto::v1::{
    AlignMode, AlignResult, Alignment, Alphabet, AnnotateResult, Collection as CollectionInfo, Comparison,
    DeleteRecordsResponse as Deleted, Equivalence, EvaluateResponse as Evaluated, Evaluation, Example, Explain, Fit,
    Folding, Generator, Hit, JudgedPair, LoadRecordsResponse as Loaded, LocateResult, Mention, MentionHeuristic,
    Metric as MetricInfo, MetricParameter, Miss, Occurrence, Passage, PutRecordsResponse as Stored, Ranking, Record,
    Release, Rows, Scores, SearchResult, SequenceQuery, Settings, Span, Stage, Strand, Term, Values,
};
pub use nearish_proto::v1::{BackupContents, CheckResponse as Checked, DamagedFile, GetServerInfoResponse as ServerInfo};
pub use nearish_proto::v1::{
    CorrectOptions, CorrectResult, CorrectTextResponse as Mended, CorrectionMethod, ErrorRule, Fault, LearntErrors,
    LearntText, Misspelling, TextChange, TrainResponse as Trained, TrainingText, TransferOutcome, TransferSection,
    TransferredSpan, Word,
};
pub use nearish_proto::v1::{
    Evidence, Label, LinkColumn, LinkLevel, LinkOptions, LinkSummary, LinkedPair, MatchOutcome, TableRow, Verdict,
};
pub use nearish_proto::v1::{Key as KeyInfo, Role};
pub use nearish_proto::v1::{RecordKind, UploadFileResponse as Uploaded, UploadInput, UploadStart as UploadOptions};
pub use options::SearchOptions;
pub use replies::Replies;
pub use sequences::{AlignOptions, LocateOptions, PairOptions};
pub use tls::TlsOptions;
