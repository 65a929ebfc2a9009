//! Bytes on disk: how they are laid out, checked and made durable. Nothing here knows of search.

mod archive;
mod blobs;
mod block_file;
mod codec;
mod file_system;
mod header;
mod log;
mod scratch;
mod sort;
mod synced;

pub(crate) use archive::{ArchiveReader, ArchiveWriter};
pub use blobs::Blob;
pub(crate) use blobs::{Blobs, EXTENSION as BLOB, FORMAT as BLOB_FORMAT};
pub(crate) use block_file::{BlockFile, BlockWriter, Replacement, Section, open_stored};
pub(crate) use codec::{Decoder, Encode};
pub(crate) use file_system::{Disk, FileSystem, WriteFile, erase, numbered, sweep};
pub(crate) use header::Format;
pub(crate) use log::{FORMAT as LOG_FORMAT, Log};
pub(crate) use scratch::{Scratch, ScratchDir};
pub(crate) use sort::Sorter;
pub(crate) use synced::EXTENSION as SYNCED;
