//! Stops long work that nobody waits for any more.

use std::{
    sync::{
        Arc,
        atomic::{AtomicU8, Ordering},
    },
    time::Instant,
};

use crate::{Error, Result};

const CANCELLED: u8 = 1;
const SHED: u8 = 2;

/// A signal to stop, shared by its clones. The default has no deadline.
#[derive(Clone, Debug, Default)]
pub struct Cancel {
    causes: Arc<AtomicU8>,
    deadline: Option<Instant>,
}

impl Cancel {
    /// A signal that also fires by itself at `deadline`.
    pub fn at(deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..Self::default() }
    }

    /// Fires the signal.
    pub fn cancel(&self) {
        self.causes.fetch_or(CANCELLED, Ordering::Relaxed);
    }

    /// Fires the signal although the work is still wanted, to make room for other work.
    pub fn shed(&self) {
        self.causes.fetch_or(SHED, Ordering::Relaxed);
    }

    /// Whether [`shed`](Self::shed) fired it.
    pub fn was_shed(&self) -> bool {
        self.causes.load(Ordering::Relaxed) & SHED != 0
    }

    /// Fails once the signal has fired.
    pub fn check(&self) -> Result<()> {
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::DeadlineExceeded);
        }
        if self.causes.load(Ordering::Relaxed) != 0 { Err(Error::Cancelled) } else { Ok(()) }
    }
}
