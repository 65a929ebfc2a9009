//! The text of a key: `nearish_ID_SECRET`. The id only says which stored hash to compare it with.

use ring::{
    digest::{SHA256, digest},
    rand::{SystemRandom, generate},
};
use subtle::ConstantTimeEq;
use tonic::Code;

use crate::status::{Failure, Result};

const PREFIX: &str = "nearish_";
const ID_DIGITS: usize = 16;

/// A new key's id and whole text.
pub(super) fn random() -> Result<(String, String)> {
    let bytes = generate::<[u8; 40]>(&SystemRandom::new())
        .map_err(|_| Failure::new(Code::Internal, "the system gave no random numbers for a key"))?
        .expose();
    let digits: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    let (id, secret) = digits.split_at(ID_DIGITS);
    Ok((id.to_owned(), format!("{PREFIX}{id}_{secret}")))
}

pub(super) fn id_of(text: &str) -> Option<&str> {
    Some(text.strip_prefix(PREFIX)?.split_once('_')?.0).filter(|id| id.len() == ID_DIGITS)
}

/// A key has 256 random bits, so a slow or salted hash would add nothing.
pub(super) fn hash(text: &str) -> impl AsRef<[u8]> + use<> {
    digest(&SHA256, text.as_bytes())
}

/// Takes the same time wherever the hashes differ.
pub(super) fn has_hash(text: &str, stored: &[u8]) -> bool {
    hash(text).as_ref().ct_eq(stored).into()
}
