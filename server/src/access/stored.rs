//! The keys as they are stored: one blob of the database.

use nearish_index::{Blob, Database, Error, Result};
use nearish_proto::v1::Key;
use prost::Message;

const BLOB: &str = "keys";
const VERSION: u32 = 1;

#[derive(Clone, Message)]
struct StoredKeys {
    /// A later release may narrow keys in a way that this one would overlook.
    #[prost(uint32, tag = "1")]
    version: u32,
    #[prost(message, repeated, tag = "2")]
    keys: Vec<StoredKey>,
}

#[derive(Clone, Message)]
pub(super) struct StoredKey {
    #[prost(message, required, tag = "1")]
    pub key: Key,
    #[prost(string, tag = "2")]
    pub id: String,
    #[prost(bytes, tag = "3")]
    pub hash: Vec<u8>,
}

/// Keys that cannot be read are an error, and never taken for none.
pub(super) fn read(database: &Database) -> Result<Vec<StoredKey>> {
    keys_in(database.blob(BLOB).as_ref())
}

fn keys_in(blob: Option<&Blob>) -> Result<Vec<StoredKey>> {
    blob.map_or(Ok(Vec::new()), |blob| parse(blob.bytes()?))
}

pub(super) fn parse(bytes: &[u8]) -> Result<Vec<StoredKey>> {
    match StoredKeys::decode(bytes) {
        Ok(StoredKeys { version: VERSION, keys }) => Ok(keys),
        _ => Err(Error::Invalid("the stored keys have a format that this release cannot read: upgrade Nearish".into())),
    }
}

/// In a cluster, it fails if another node changes the keys meanwhile.
pub(super) fn change<T, E: From<Error>>(
    database: &Database,
    change: impl FnOnce(&mut Vec<StoredKey>) -> std::result::Result<T, E>,
) -> std::result::Result<T, E> {
    let old = database.blob(BLOB);
    let mut keys = keys_in(old.as_ref())?;
    let done = change(&mut keys)?;
    database.replace_blob(BLOB, old.as_ref(), Some(&StoredKeys { version: VERSION, keys }.encode_to_vec()))?;
    Ok(done)
}
