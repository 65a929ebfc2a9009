//! Keys, as they are shown.

use std::fmt;

use crate::v1::{CreateKeyResponse, Role};

impl Role {
    /// `read`, `write` or `admin`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unspecified => "unspecified",
            Self::Read => "read",
            Self::Write => "write",
            Self::Admin => "admin",
        }
    }
}

/// Leaves out the secret.
impl fmt::Debug for CreateKeyResponse {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("CreateKeyResponse").finish_non_exhaustive()
    }
}
