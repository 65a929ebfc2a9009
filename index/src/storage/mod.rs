//! Bytes on disk: how they are laid out, checked and made durable. Nothing here knows of search.

mod blobs;
mod block_file;
mod codec;
mod file_system;
mod header;
mod log;
mod scratch;
mod sort;

pub use blobs::Blob;
pub(crate) use blobs::Blobs;
pub(crate) use block_file::{BlockFile, BlockWriter, Replacement, Section};
pub(crate) use codec::{Decoder, Encode};
pub(crate) use file_system::{Disk, FileSystem, WriteFile, erase, numbered, sweep};
pub(crate) use header::Format;
pub(crate) use log::Log;
pub(crate) use scratch::{Scratch, ScratchDir};
pub(crate) use sort::Sorter;
