//! Tells the user what was guessed or passed over.

use std::fmt;
use std::sync::Arc;

use crate::error::{Flags, RECORD_FLAGS};

#[derive(Clone)]
pub(crate) struct Warnings {
    tell: Arc<dyn Fn(&str) + Send + Sync>,
    /// The flags that a warning may point to.
    pub(crate) flags: Option<&'static Flags>,
}

impl Warnings {
    pub(super) fn to(tell: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { tell: Arc::new(tell), flags: Some(&RECORD_FLAGS) }
    }

    pub(crate) fn warn(&self, message: impl fmt::Display) {
        (self.tell)(&message.to_string());
    }
}
