//! API keys: sending one, and keeping a server's.

use std::fmt;

use nearish_proto::v1::{CreateKeyRequest, ListKeysRequest, RevokeKeyRequest};
use tonic::metadata::AsciiMetadataValue;

use crate::{Client, Error, ErrorKind, KeyInfo, Result, Role, retry::repeated};

/// The text of an API key. `Debug` does not show it.
#[derive(Clone)]
pub struct ApiKey {
    text: String,
    pub(crate) header: AsciiMetadataValue,
}

impl ApiKey {
    /// Takes a key as the server gave it. Space around it, such as a file's last line break, is dropped.
    pub fn new(text: &str) -> Result<Self> {
        let text = text.trim();
        let is_word = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_graphic());
        let header = AsciiMetadataValue::try_from(format!("Bearer {text}")).ok().filter(|_| is_word);
        let invalid = || Error::new(ErrorKind::Invalid, "a key is one word, as `nearish keys create` prints it");
        let mut header = header.ok_or_else(invalid)?;
        header.set_sensitive(true);
        Ok(Self { text: text.to_owned(), header })
    }

    /// The secret itself.
    pub fn reveal(&self) -> &str {
        &self.text
    }
}

impl fmt::Debug for ApiKey {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("ApiKey").finish_non_exhaustive()
    }
}

impl Client {
    /// Makes a key for these collections, or for all if none is named. The server cannot give it again.
    /// From the first key on, every call over a port needs one.
    pub async fn create_key(&self, name: impl Into<String>, role: Role, collections: &[&str]) -> Result<ApiKey> {
        let mut key = KeyInfo::default();
        (key.name, key.role) = (name.into(), role.into());
        key.collections.extend(collections.iter().map(|&name| name.to_owned()));
        let key = Some(key);
        ApiKey::new(&self.key_service().create_key(self.request(CreateKeyRequest { key })).await?.into_inner().secret)
    }

    /// The keys' names and rights, in order of name.
    pub async fn keys(&self) -> Result<Vec<KeyInfo>> {
        Ok(repeated!(self, key_service().list_keys(ListKeysRequest {}))?.keys)
    }

    /// Removes a key for good, and gives how many are left.
    pub async fn revoke_key(&self, name: impl Into<String>) -> Result<u32> {
        let request = self.request(RevokeKeyRequest { name: name.into() });
        Ok(self.key_service().revoke_key(request).await?.into_inner().remaining)
    }
}
