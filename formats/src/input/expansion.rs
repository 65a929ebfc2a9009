//! Bounds what a file unpacks to.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::error::Problem;
use crate::limits::{EXPANSION, FREE_EXPANSION_BYTES};

/// Shared by all that is nested in one file, so that layers cannot multiply the limit.
#[derive(Clone, Default)]
pub(super) struct Expansion(Arc<Counts>);

#[derive(Default)]
struct Counts {
    packed: AtomicU64,
    unpacked: AtomicU64,
}

impl Expansion {
    pub(super) fn add_packed(&self, bytes: u64) {
        self.0.packed.fetch_add(bytes, Relaxed);
    }

    /// Fails if there is no room to unpack this many bytes more.
    pub(super) fn check(&self, bytes: u64) -> Result<(), Problem> {
        let limit = self.0.packed.load(Relaxed).saturating_mul(EXPANSION).saturating_add(FREE_EXPANSION_BYTES);
        if self.0.unpacked.load(Relaxed).saturating_add(bytes) > limit { Err(Problem::Expansion) } else { Ok(()) }
    }

    /// Counts a decompressor's output, and calls its errors damage to `what`.
    pub(super) fn watch<R: Read>(&self, what: &'static str, decompressor: R) -> Watched<R> {
        Watched { decompressor, what, expansion: self.clone() }
    }
}

pub(super) struct Watched<R> {
    decompressor: R,
    what: &'static str,
    expansion: Expansion,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.decompressor.read(buffer).map_err(|error| match Problem::from(error) {
            Problem::Io(error) if error.raw_os_error().is_some() => error,
            Problem::Io(error) => Problem::damaged(self.what, error).into(),
            inner => inner.into(),
        })?;
        self.expansion.check(read as u64)?;
        self.expansion.0.unpacked.fetch_add(read as u64, Relaxed);
        Ok(read)
    }
}
