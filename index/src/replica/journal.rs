//! The way out for changes that others must see too.

use crate::{Cancel, Load, Loaded, Operation, Receipt, Result};

/// Takes a database's changes in place of its own log. Each call ends once the change is durable and applied.
pub trait Journal: Send + Sync {
    /// In place of [`Collection::write`](crate::Collection::write), or with `after`, of
    /// [`write_after`](crate::Collection::write_after).
    fn write(&self, operations: Vec<Operation>, request_id: Option<&str>, after: Option<u64>) -> Result<Receipt>;

    /// In place of [`Load::commit`].
    fn load(&self, load: Load, cancel: &Cancel) -> Result<Loaded>;

    /// In place of [`Collection::replace_blob`](crate::Collection::replace_blob).
    fn replace_blob(&self, name: &str, old: Option<&[u8]>, new: Option<&[u8]>) -> Result<()>;

    /// In place of [`Database::replace_blob`](crate::Database::replace_blob).
    fn replace_shared_blob(&self, name: &str, old: Option<&[u8]>, new: Option<&[u8]>) -> Result<()>;
}
