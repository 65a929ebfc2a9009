//! Who is calling, and what they may do.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use nearish_proto::v1::{Key, Role};
use tonic::Status;

use super::needs::Need;
use crate::status::quoted;

/// The holder of a key, or anyone at all on a server that has none.
pub(super) struct Caller {
    /// Its collections are sorted.
    key: Key,
    revoked: AtomicBool,
}

impl Caller {
    pub(super) fn new(mut key: Key) -> Arc<Self> {
        key.collections.sort();
        Arc::new(Self { key, revoked: AtomicBool::new(false) })
    }

    /// No key has an empty name.
    pub(super) fn anonymous() -> Arc<Self> {
        Self::new(Key { role: Role::Admin.into(), ..Key::default() })
    }

    pub(super) fn name(&self) -> &str {
        &self.key.name
    }

    fn is_anonymous(&self) -> bool {
        self.key.name.is_empty()
    }

    /// Whether it may use only some collections.
    pub(super) fn is_limited(&self) -> bool {
        !self.key.collections.is_empty()
    }

    pub(super) fn revoke(&self) {
        self.revoked.store(true, Ordering::Release);
    }

    pub(super) fn is_revoked(&self) -> bool {
        self.revoked.load(Ordering::Acquire)
    }

    pub(super) fn check_standing(&self) -> Result<(), Status> {
        match (self.is_revoked(), self.is_anonymous()) {
            (false, _) => Ok(()),
            (true, false) => Err(Status::unauthenticated(format!("the key {:?} was revoked", self.name()))),
            (true, true) => Err(Status::unauthenticated("this server has begun to need a key")),
        }
    }

    pub(super) fn check(&self, need: Need) -> Result<(), Status> {
        let (name, role, needed) = (self.name(), self.key.role(), need.role.name());
        let message = if role < need.role {
            format!("this call needs the role {needed}, and the key {name:?} has the role {}", role.name())
        } else if need.all_collections && self.is_limited() {
            format!("this call needs a key for all collections, and the key {name:?} is for only some")
        } else {
            return Ok(());
        };
        Err(Status::permission_denied(message))
    }

    /// The answer is the same whether or not the collection exists.
    pub(super) fn check_collection(&self, name: &str) -> Result<(), Status> {
        // No collection has the empty name, by which a request says that it means none.
        if name.is_empty() || self.may_use(name) {
            return Ok(());
        }
        Err(Status::permission_denied(format!("the key {:?} is not for the collection {}", self.name(), quoted(name))))
    }

    fn may_use(&self, collection: &str) -> bool {
        !self.is_limited() || self.key.collections.binary_search_by(|own| own.as_str().cmp(collection)).is_ok()
    }
}

/// Says which collections a listing may show to this request's caller. A call within the process sees them all.
pub(crate) fn may_see<T>(request: &tonic::Request<T>) -> impl Fn(&str) -> bool + Send + use<T> {
    let caller = request.extensions().get::<Arc<Caller>>().cloned();
    move |collection| caller.as_ref().is_none_or(|caller| caller.may_use(collection))
}
