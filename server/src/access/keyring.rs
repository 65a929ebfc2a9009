//! The keys that are in force.

use std::{
    collections::{HashMap, HashSet},
    sync::{Arc, Mutex, PoisonError, RwLock},
};

use nearish_index::Database;
use nearish_proto::v1::{Key, Role};
use tonic::{Code, Status};

use super::{
    caller::Caller,
    secret,
    stored::{self, StoredKey},
};
use crate::status::{Failure, Result, quoted};

const NAME_BYTES: usize = 64;

const HOW_TO_SEND: &str = "Pass --key-file FILE or set NEARISH_KEY; other clients send `authorization: Bearer KEY`";

/// The database has the truth. This holds a copy, so that checking a key never waits for the disk.
pub(crate) struct Keyring {
    database: Database,
    /// Held from reading the stored keys until the change is in force.
    changing: Mutex<()>,
    /// Held while the copy is made, which a node does also for the changes of others.
    loading: Mutex<()>,
    by_id: RwLock<HashMap<String, Known>>,
    /// Revoked by the first key, and for good: removing the last one must not open a running server.
    anonymous: Arc<Caller>,
}

struct Known {
    hash: Vec<u8>,
    caller: Arc<Caller>,
}

impl Keyring {
    /// It reads nothing yet, since a server with no port needs no keys.
    pub(crate) fn new(database: Database) -> Self {
        let (changing, loading, by_id) = Default::default();
        Self { database, changing, loading, by_id, anonymous: Caller::anonymous() }
    }

    /// Puts the stored keys in force and no others, and gives whether there are any. A port must not open before this.
    pub(crate) fn load(&self) -> nearish_index::Result<bool> {
        let _loading = self.loading.lock().unwrap_or_else(PoisonError::into_inner);
        let keys = stored::read(&self.database)?;
        keys.iter().for_each(|key| self.admit(key));
        let ids = HashSet::<&str>::from_iter(keys.iter().map(|key| &*key.id));
        let mut by_id = self.by_id.write().unwrap_or_else(PoisonError::into_inner);
        by_id.extract_if(|id, _| !ids.contains(&**id)).for_each(|(_, gone)| gone.caller.revoke());
        Ok(!keys.is_empty())
    }

    /// Whether anyone gets in, with no key.
    pub(crate) fn is_open(&self) -> bool {
        !self.anonymous.is_revoked()
    }

    /// Finds whose key this is.
    pub(super) fn identify(&self, text: Option<&str>) -> Result<Arc<Caller>, Status> {
        if self.is_open() {
            return Ok(self.anonymous.clone());
        }
        let by_id = self.by_id.read().unwrap_or_else(PoisonError::into_inner);
        let known =
            text.and_then(|text| by_id.get(secret::id_of(text)?).filter(|key| secret::has_hash(text, &key.hash)));
        Err(Status::unauthenticated(match (known, text) {
            (Some(known), _) => return Ok(known.caller.clone()),
            _ if by_id.is_empty() => {
                "this server's last key was revoked. Stop it, and make another with `nearish keys create`".to_owned()
            }
            (None, Some(_)) => "this server has no such key: it is mistyped, or was revoked".to_owned(),
            (None, None) => format!("this server needs a key. {HOW_TO_SEND}"),
        }))
    }

    /// In order of name.
    pub(crate) fn list(&self) -> Result<Vec<Key>> {
        Ok(stored::read(&self.database)?.into_iter().map(|stored| stored.key).collect())
    }

    /// Gives the key's text, which is kept nowhere.
    pub(crate) fn create(&self, mut key: Key) -> Result<String> {
        check(&key)?;
        key.collections.sort();
        key.collections.dedup();
        let _changing = self.changing.lock().unwrap_or_else(PoisonError::into_inner);
        let ((id, text), name, role) = (secret::random()?, key.name.clone(), key.role());
        stored::change(&self.database, |keys| {
            let Err(place) = keys.binary_search_by(|stored| stored.key.name.cmp(&name)) else {
                return Err(Failure::new(Code::AlreadyExists, format!("the key {name:?} already exists")));
            };
            keys.insert(place, StoredKey { key, id, hash: secret::hash(&text).as_ref().to_vec() });
            Ok(())
        })?;
        self.load()?;
        tracing::info!(name, role = role.name(), "made a key");
        Ok(text)
    }

    /// Gives how many keys are left.
    pub(crate) fn revoke(&self, name: &str) -> Result<usize> {
        let _changing = self.changing.lock().unwrap_or_else(PoisonError::into_inner);
        let unknown = || Failure::new(Code::NotFound, format!("the key name {} is unknown", shown(name)));
        let remaining = stored::change(&self.database, |keys| {
            keys.remove(keys.iter().position(|stored| stored.key.name == name).ok_or_else(unknown)?);
            Result::<_>::Ok(keys.len())
        })?;
        self.load()?;
        tracing::info!(name, "revoked a key");
        Ok(remaining)
    }

    pub(super) fn admit(&self, stored: &StoredKey) {
        let known = Known { hash: stored.hash.clone(), caller: Caller::new(stored.key.clone()) };
        if known.caller.is_limited() {
            self.database.keep_names_private();
        }
        self.by_id.write().unwrap_or_else(PoisonError::into_inner).entry(stored.id.clone()).or_insert(known);
        self.anonymous.revoke();
    }
}

/// A key is easily given in place of its name, and an error may be logged.
fn shown(name: &str) -> String {
    if secret::id_of(name).is_some() { "that was given, which looks like a key itself,".into() } else { quoted(name) }
}

fn check(key: &Key) -> Result<()> {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b".-_@".contains(&byte);
    if !(1..=NAME_BYTES).contains(&key.name.len()) || !key.name.bytes().all(is_allowed) {
        let name = shown(&key.name);
        let message = format!("the key name {name} must be 1 to {NAME_BYTES} ASCII letters, digits and .-_@");
        return Err(Failure::invalid(message));
    }
    if key.role() == Role::Unspecified {
        return Err(Failure::invalid("a key's role must be read, write or admin"));
    }
    Ok(key.collections.iter().try_for_each(|name| Database::check_name(name))?)
}
