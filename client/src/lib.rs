//! The async Rust client of the Nearish fuzzy-search database.
//!
//! ```no_run
//! use nearish_client::{Client, LoadOptions, Record, SearchOptions};
//!
//! # async fn tour() -> nearish_client::Result<()> {
//! let client = Client::connect("localhost:7878").await?;
//! let drugs = client.collection("drugs");
//! drugs.load([Record::new("1", ["Aspirin"]), Record::new("2", ["Ibuprofen"])], &LoadOptions::new()).await?;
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
//!
//! Options are builders. What is sent or received has public fields, and is `#[non_exhaustive]`: make it with `new`
//! and `with_` methods, and match it with `..`. An enum's field holds a number, and a method of the same name reads it.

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

pub use backup::Backup;
pub use client::Client;
pub use collection::Collection;
pub use error::{Error, ErrorKind, Result};
pub use keys::ApiKey;
pub use linkage::{Linked, Table};
pub use load::Load;
pub use nearish_proto::v1::{
    AlignMode, AlignPairResponse as AlignedPair, AlignResult, Alignment, Alphabet, AnnotateResult, BackupContents,
    BuildEntitiesResponse as BuiltEntities, CheckResponse as Checked, Collection as CollectionInfo, Comparison,
    CorrectResult, CorrectTextResponse as Mended, CorrectionMethod, DamagedFile, DeleteRecordsResponse as Deleted,
    DoubtfulPair, EntityCandidate, EntityMatch, Equivalence, ErrorRule, EvaluateResponse as Evaluated, Evaluation,
    Evidence, Example, Explain, Fault, Fit, Folding, Generator, GetEntityModelResponse as EntityModel,
    GetEntityResponse as Entity, GetServerInfoResponse as ServerInfo, Hit, JudgeRecordsResponse as Judged, JudgedPair,
    Judgement, Key as KeyInfo, Label, LearntErrors, LearntText, LinkColumn, LinkLevel, LinkSummary, LinkedPair,
    LoadRecordsResponse as Loaded, LocateResult, MatchOutcome, Mention, MentionHeuristic, Metric as MetricInfo,
    MetricParameter, Miss, Misspelling, Occurrence, Passage, PutRecordsResponse as Stored, Ranking, Record, RecordKind,
    Release, ResolveRecordResponse as Resolved, Role, Rows, Scores, SearchResult, SequenceQuery, Settings, Span, Stage,
    Strand, TableRow, Term, TextChange, TrainResponse as Trained, TrainingText, TransferOutcome, TransferSection,
    TransferredSpan, UploadFileResponse as Uploaded, UploadInput, Values, Verdict, Word,
};
pub use options::{
    AlignOptions, AnnotateOptions, BuildOptions, CompareOptions, CorrectOptions, CorrectTextOptions, CreateOptions,
    EvaluateOptions, FileOptions, LinkOptions, LoadOptions, LocateOptions, MatchOptions, PairOptions, SearchOptions,
};
pub use replies::Replies;
pub use tls::TlsOptions;
