//! Who may call a port, and what they may do.
//!
//! The `guard` stands before every route. It finds the caller in the `keyring`, and what the path `needs`. Where that
//! is not enough, a `watched` body checks each message by its `fields` before a handler can see it.

mod caller;
mod exposure;
mod fields;
#[cfg(feature = "fuzzing")]
pub(crate) mod fuzzing;
mod guard;
mod keyring;
mod method;
mod needs;
mod secret;
mod stored;
mod tls;
mod watched;

pub(crate) use caller::may_see;
pub use exposure::Access;
pub(crate) use guard::guarded;
pub(crate) use keyring::Keyring;
pub(crate) use method::Method;
pub use tls::Tls;
pub(crate) use watched::first_message;
