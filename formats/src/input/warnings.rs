//! Tells the user what was guessed or passed over.

use std::cmp::Ordering;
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
    pub(crate) fn to(tell: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { tell: Arc::new(tell), flags: Some(&RECORD_FLAGS) }
    }

    pub(crate) fn warn(&self, message: impl fmt::Display) {
        (self.tell)(&message.to_string());
    }

    /// For a warning that any number of things may earn, such as "repeated ids".
    pub(crate) fn few(&self, things: &'static str) -> FewWarnings {
        FewWarnings { warnings: self.clone(), things, earned: 0 }
    }
}

/// Gives the first few warnings of a kind, and then says that there are more.
pub(crate) struct FewWarnings {
    warnings: Warnings,
    things: &'static str,
    earned: u64,
}

impl FewWarnings {
    const MOST: u64 = 3;

    pub(crate) fn warn(&mut self, message: impl FnOnce() -> String) {
        match self.earned.cmp(&Self::MOST) {
            Ordering::Less => self.warnings.warn(message()),
            Ordering::Equal => {
                self.warnings.warn(format_args!("there are more {}, which are treated alike", self.things))
            }
            Ordering::Greater => {}
        }
        self.earned += 1;
    }
}
