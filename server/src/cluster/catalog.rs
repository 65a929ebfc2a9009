//! Reads and changes the cluster's catalogue, of which each node keeps a copy on its disk.

use std::sync::Arc;

use futures_util::future::join_all;
use nearish_index::{Database, Error, Result};
use nearish_proto::cluster::{Catalog, signal::Kind};
use prost::Message;
use ring::digest::{SHA256, digest};

use super::{
    Node, blocking,
    jetstream::{LONG_PATIENCE, Nats, PATIENCE, hex},
    lock,
};

pub(super) const FORMAT: u32 = 1;

/// So that it fits one message of NATS, also when that is read as JSON.
const MOST_BYTES: usize = 700 << 10;

/// The blob that holds a node's copy.
const COPY: &str = "catalog";

/// One revision of the catalogue.
#[derive(Clone, Message)]
pub(super) struct Known {
    #[prost(uint64, tag = "1")]
    pub revision: u64,
    #[prost(message, required, tag = "2")]
    pub catalog: Catalog,
}

impl Known {
    pub fn read(state: &Database) -> Result<Option<Self>> {
        let Some(blob) = state.blob(COPY) else { return Ok(None) };
        Self::decode(blob.bytes()?).map_err(|_| unreadable()).and_then(Self::checked).map(Some)
    }

    fn checked(self) -> Result<Self> {
        if self.catalog.format == FORMAT { Ok(self) } else { Err(unreadable()) }
    }
}

fn unreadable() -> Error {
    Error::Invalid("the cluster's catalogue has a format that this release cannot read: upgrade Nearish".into())
}

/// The name of the object that holds a key list or a plug-in.
pub(super) fn object_of(content: &[u8]) -> String {
    hex(digest(&SHA256, content).as_ref())
}

impl Node {
    pub(super) fn known(&self) -> Arc<Known> {
        lock(&self.known).clone()
    }

    /// The latest revision, unless there is none yet.
    pub(super) async fn fetch(&self) -> Result<Option<Known>> {
        let last = match self.catalog.last().await {
            Err(Error::Overtaken) => None,
            last => last?,
        };
        let decode = |(revision, bytes)| {
            Known { revision, catalog: Catalog::decode(bytes).map_err(|_| unreadable())? }.checked()
        };
        let (latest, known) = (last.map(decode).transpose()?, self.known());
        // To follow an empty or older catalogue would be to delete what may be the only copy of the data.
        let is_ours = |latest: &Known| latest.catalog.id == known.catalog.id;
        if known.revision > 0 && !latest.as_ref().is_some_and(is_ours) {
            let fault = "NATS does not have this node's cluster: it is another NATS, or it has lost its data";
            return Err(Error::Unavailable(fault.into()));
        }
        Ok(latest)
    }

    /// Puts into effect every change of the catalogue that was made before this call.
    pub(super) async fn refresh(self: &Arc<Self>) -> Result<()> {
        self.nats.patiently(PATIENCE, || self.refresh_once()).await
    }

    pub(super) async fn refresh_once(self: &Arc<Self>) -> Result<()> {
        let known = self.known().revision;
        match self.catalog.end().await {
            Ok(latest) if latest == known => return Ok(()),
            Ok(_) | Err(Error::Overtaken) => {}
            Err(error) => return Err(error),
        }
        let Some(latest) = self.fetch().await?.filter(|latest| latest.revision >= known) else {
            return Err(Error::Unavailable("NATS has an older catalogue than this node: it has lost data".into()));
        };
        // On a task of its own, since a caller who leaves must not stop it halfway.
        let adopted = self.tasks.spawn(self.clone().adopt(latest)).await;
        adopted.unwrap_or_else(|_| Err(Error::Unavailable("a fault in this node stopped its work; see its log".into())))
    }

    /// Starts from the node's own copy. The latest keys are had first, if NATS is there to ask.
    pub(super) async fn resume(self: &Arc<Self>, copy: Known) -> Result<()> {
        self.put_into_effect(copy).await?;
        drop(self.refresh().await);
        Ok(())
    }

    pub(super) async fn adopt(self: Arc<Self>, latest: Known) -> Result<()> {
        let state = self.state.lock().await;
        let Some(state) = state.clone().filter(|_| latest.revision > self.known().revision) else { return Ok(()) };
        self.adopt_blobs(&latest.catalog).await?;
        let copy = latest.encode_to_vec();
        blocking(move || state.set_blob(COPY, Some(&copy))).await?;
        self.put_into_effect(latest).await
    }

    async fn put_into_effect(self: &Arc<Self>, latest: Known) -> Result<()> {
        // New replicas look for their snapshots at once, but nobody may take the revision to be in effect yet.
        let revision = self.known().revision;
        *lock(&self.known) = Arc::new(Known { revision, ..latest.clone() });
        self.hold(&latest.catalog).await?;
        *lock(&self.known) = Arc::new(latest);
        Ok(())
    }

    async fn adopt_blobs(&self, catalog: &Catalog) -> Result<()> {
        let (known, mut changes) = (self.known(), Vec::new());
        for (name, object) in
            catalog.blobs.iter().filter(|&(name, object)| known.catalog.blobs.get(name) != Some(object))
        {
            changes.push((name.clone(), Some(self.shared.get(object).await?)));
        }
        let gone = self.root.blob_names().into_iter().filter(|name| !catalog.blobs.contains_key(name));
        changes.extend(gone.map(|name| (name, None)));
        let (root, keyring) = (self.root.clone(), self.keyring.clone());
        let store = move || {
            changes.iter().try_for_each(|(name, content)| root.follow_blob(name, content.as_deref()))?;
            keyring.load().map(drop)
        };
        blocking(store).await
    }

    /// Replaces the catalogue by compare-and-set. `change` is called again if another node came first.
    pub(super) async fn change<T>(&self, change: impl Fn(&mut Catalog) -> Result<T>) -> Result<T> {
        loop {
            let latest = self.nats.patiently(PATIENCE, || self.fetch()).await?;
            let Known { revision, mut catalog } = latest.unwrap_or_default();
            let before = catalog.clone();
            let done = change(&mut catalog)?;
            if catalog == before {
                return Ok(done);
            }
            let bytes = catalog.encode_to_vec();
            if bytes.len() > MOST_BYTES.max(before.encoded_len()) {
                let size = bytes.len();
                return Err(Error::Invalid(format!(
                    "the catalogue would take {size} bytes, and the limit is {MOST_BYTES}"
                )));
            }
            match self.catalog.append(bytes.into(), Some(revision), true, LONG_PATIENCE).await {
                Err(Error::Overtaken) => {}
                logged => return logged.map(|_| done),
            }
        }
    }

    /// Has every live node put a change into effect, so that a caller may turn to any of them next.
    pub(super) async fn announce(self: &Arc<Self>) -> Result<()> {
        let others = (0..self.settings.nodes.get()).filter(|&node| node != self.settings.node).map(Nats::node_subject);
        let told = others.map(|subject| async move { self.tunnel.signal(&subject, Kind::Refresh(true)).await });
        tokio::join!(self.refresh(), join_all(told)).0
    }

    /// Changes the keys or a plug-in, unless another node has since `old` was read.
    pub(super) async fn replace_blob(
        self: &Arc<Self>,
        name: &str,
        old: Option<&[u8]>,
        new: Option<&[u8]>,
    ) -> Result<()> {
        let (old, object) = (old.map(object_of), new.map(object_of));
        let is_stored = self.known().catalog.blobs.values().any(|stored| Some(stored) == object.as_ref());
        if let Some((object, content)) = object.as_ref().zip(new).filter(|_| !is_stored) {
            self.shared.put(object, content).await?;
        }
        let replace = |catalog: &mut Catalog| {
            let replaced = match &object {
                Some(object) => catalog.blobs.insert(name.into(), object.clone()),
                None => catalog.blobs.remove(name),
            };
            if replaced == old { Ok(()) } else { Err(Error::Overtaken) }
        };
        self.change(replace).await?;
        self.announce().await
    }
}
