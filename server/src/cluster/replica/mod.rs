//! This node's copy of one shard: a database of its own, which follows the collection's log.

mod follow;
mod recent;
mod search;
mod service;
mod upkeep;

use std::{
    fs,
    sync::{
        Arc, Mutex, OnceLock, Weak,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::Duration,
};

use async_nats::Subscriber;
use axum::{Router, body::Body, extract::Request, response::Response};
use futures_util::StreamExt;
use nearish_index::{self as index, Database, Error, Result, replica::Shard};
use nearish_proto::cluster::shard_service_server::ShardServiceServer;
use tokio::{
    sync::watch,
    time::{Instant, sleep, timeout},
};
use tokio_util::sync::CancellationToken;
use tonic::{Code, Status};
use tower::ServiceExt;

use self::{recent::Recent, service::ShardServices};
use super::{Node, blocking, collection::Collection, jetstream::Nats, journal::Journal, lock, route::Cause};
use crate::{
    call::Calls,
    routes,
    status::{Failure, quoted},
};

/// A replica that has been behind for longer is passed over for another, and no search waits for it.
const MOST_LAG: Duration = Duration::from_secs(1);

/// A caller who is patient gives up on a replica that has been failing for so long.
const MOST_TROUBLE: Duration = Duration::from_secs(5);

pub(super) struct Replica {
    collection: Weak<Collection>,
    name: String,
    pub shard: Shard,
    /// With the services before it. Unset while its directory cannot be opened.
    opened: OnceLock<(Database, Router)>,
    /// The last entry that it has applied, once it has any data.
    applied: watch::Sender<Option<u64>>,
    has_caught_up: AtomicBool,
    /// An entry that it has yet to apply, and since when it has known of it.
    owed: Mutex<Option<(u64, Instant)>>,
    /// Why it cannot follow its log, and since when.
    trouble: Mutex<Option<(String, Instant)>>,
    recent: Mutex<Recent>,
    snapshotting: tokio::sync::Mutex<()>,
    ending: CancellationToken,
}

impl Replica {
    /// By the time that it returns, other nodes can find the replica, and it serves what it has on disk.
    pub async fn start(node: &Arc<Node>, collection: &Arc<Collection>, shard: u32) {
        let replica = Arc::new(Self {
            collection: Arc::downgrade(collection),
            name: collection.name.clone(),
            shard: Shard { number: shard, of: collection.shards },
            opened: OnceLock::new(),
            applied: watch::Sender::new(None),
            has_caught_up: AtomicBool::new(false),
            owed: Mutex::default(),
            trouble: Mutex::default(),
            recent: Mutex::default(),
            snapshotting: tokio::sync::Mutex::default(),
            ending: node.stopping.child_token(),
        });
        // If it fails, the follower tries again, and reports it.
        drop(replica.open(node, collection).await);
        lock(&collection.held).insert(shard, replica.clone());
        let asked = node.nats.client.subscribe(Nats::shard_subject(&collection.id, shard)).await;
        replica.run(node.clone(), collection.clone(), asked.ok());
    }

    /// `asked` has the questions of nodes that look for the shard.
    fn run(self: Arc<Self>, node: Arc<Node>, collection: Arc<Collection>, asked: Option<Subscriber>) {
        node.clone().spawn(async move {
            let say_where = self.say_where(&node, asked);
            let work = async { tokio::join!(say_where, self.follow(&node, &collection), self.keep_up(&collection)) };
            self.ending.run_until_cancelled(work).await;
        });
    }

    /// Whoever answers first is chosen, so a replica that is not fit answers late.
    async fn say_where(&self, node: &Node, asked: Option<Subscriber>) {
        let Some(mut asked) = asked else { return };
        while let Some(question) = asked.next().await {
            let delay = Duration::from_millis(if self.sequence().is_some() { 100 } else { 200 });
            let (delay, client) = ((!self.is_fit()).then_some(delay), node.nats.client.clone());
            let Some((reply, subject)) = question.reply.map(|reply| (reply, node.tunnel.subject.clone())) else {
                continue;
            };
            node.spawn(async move {
                if let Some(delay) = delay {
                    sleep(delay).await;
                }
                drop(client.publish(reply, subject.into()).await);
            });
        }
    }

    /// JetStream has all that a replica does, so one that is damaged starts afresh.
    async fn open(self: &Arc<Self>, node: &Arc<Node>, collection: &Arc<Collection>) -> Result<&Database> {
        if let Some((database, _)) = self.opened.get() {
            return Ok(database);
        }
        let (path, name) = (collection.directory(self.shard.number), self.name.clone());
        let open = move || {
            let open = || {
                let database = Database::open(&path)?;
                let sequence = (!database.names().is_empty()).then(|| database.collection(&name)).transpose()?;
                Ok((sequence.map(|stored| stored.sequence()), database))
            };
            open().or_else(|error| {
                let Error::Damaged { .. } = error else { return Err(error) };
                tracing::error!(%error, "starting a damaged replica afresh");
                fs::remove_dir_all(&path).map_err(|_| error).and_then(|()| open())
            })
        };
        let (sequence, database) = blocking(open).await?;
        database.defer_to(Journal::of_replica(node, collection, self.shard.number));
        let services = node.services.of(database.clone());
        let own = ShardServiceServer::new(ShardServices { replica: Arc::downgrade(self), services: services.clone() });
        let routes = routes::api(services).add_service(own.max_decoding_message_size(usize::MAX)).into_axum_router();
        let (database, _) = self.opened.get_or_init(|| (database, routes.with_state(())));
        self.applied.send_replace(sequence);
        collection.log.hear_of(sequence.unwrap_or(0));
        Ok(database)
    }

    fn collection(&self) -> Result<Arc<Collection>> {
        self.collection.upgrade().ok_or(Error::Overtaken)
    }

    pub fn database(&self) -> Result<&Database> {
        self.opened.get().map(|(database, _)| database).ok_or(Error::Overtaken)
    }

    /// Its records.
    pub fn stored(&self) -> Result<Arc<index::Collection>> {
        self.database()?.opened(&self.name).ok_or(Error::Overtaken)
    }

    fn sequence(&self) -> Option<u64> {
        *self.applied.borrow()
    }

    /// How many entries it knows of, and has yet to apply.
    pub fn lag(&self) -> u64 {
        self.collection()
            .map_or(0, |collection| collection.log.heard.borrow().saturating_sub(self.sequence().unwrap_or(0)))
    }

    pub fn has_caught_up(&self) -> bool {
        self.has_caught_up.load(Relaxed)
    }

    /// Whether a call to it would hardly have to wait.
    pub fn is_fit(&self) -> bool {
        self.has_caught_up() && self.sequence().is_some() && self.overdue().is_none_or(|time| time < MOST_LAG)
    }

    fn overdue(&self) -> Option<Duration> {
        lock(&self.owed).filter(|&(sequence, _)| self.sequence() < Some(sequence)).map(|(_, since)| since.elapsed())
    }

    /// Notes that the log reaches this far.
    fn owe(&self, sequence: u64) {
        let mut owed = lock(&self.owed);
        if owed.is_none_or(|(owed, _)| self.sequence() >= Some(owed)) {
            *owed = Some((sequence, Instant::now()));
        }
    }

    /// Waits until it has applied this entry.
    pub async fn reach(&self, sequence: u64, is_patient: bool) -> std::result::Result<(), Status> {
        if self.sequence() >= Some(sequence) {
            return Ok(());
        }
        self.collection().inspect(|collection| collection.log.hear_of(sequence)).map_err(Failure::from)?;
        self.owe(sequence);
        let mut applied = self.applied.subscribe();
        loop {
            let patience =
                if is_patient { MOST_LAG / 4 } else { MOST_LAG.saturating_sub(self.overdue().unwrap_or_default()) };
            if timeout(patience, applied.wait_for(|applied| *applied >= Some(sequence))).await.is_ok() {
                return Ok(());
            }
            if self.ending.is_cancelled() {
                return Err(self.gone());
            }
            let trouble = lock(&self.trouble).clone();
            let why = match trouble {
                Some((trouble, since)) if !is_patient || since.elapsed() > MOST_TROUBLE => trouble,
                _ if is_patient => continue,
                _ => "it is still catching up".into(),
            };
            let cause = if self.sequence().is_some() { Cause::Behind } else { Cause::Down };
            return Err(cause.status(format!(
                "shard {} of {} is behind: {why}",
                self.shard.number,
                quoted(&self.name)
            )));
        }
    }

    /// What a caller is told once it has ended.
    fn gone(&self) -> Status {
        // `Overtaken` has a write made again, which is right only if its log is no longer the collection's.
        let is_current = self.collection().is_ok_and(|collection| collection.is_current());
        if is_current { Cause::moved() } else { Failure::from(Error::Overtaken).into() }
    }

    /// Answers any call of `nearish.v1` or of the shard service, once it has applied the entry `after`.
    pub async fn serve(&self, after: u64, is_patient: bool, request: Request) -> Response {
        let (reached, opened) = (self.reach(after, is_patient).await, self.opened.get());
        match reached.map(|()| opened) {
            Ok(Some((_, routes))) => {
                let calls = Calls { router: routes.clone(), admission: None, reporting: None, peer: Arc::default() };
                let Ok(response) = calls.oneshot(request).await;
                // A database that was closed meanwhile refuses the call, which is no fault of the caller's.
                let was_closed = self.ending.is_cancelled()
                    && Status::from_header_map(response.headers()).is_some_and(|it| it.code() == Code::InvalidArgument);
                if was_closed { self.gone().into_http() } else { response.map(Body::new) }
            }
            Ok(None) => Cause::Down.status("a replica is not open".into()).into_http(),
            Err(status) => status.into_http(),
        }
    }

    /// Stops following, and lets go of its files.
    pub async fn end(self: &Arc<Self>) {
        self.ending.cancel();
        self.collection().inspect(|collection| drop(lock(&collection.held).remove(&self.shard.number))).ok();
        let this = self.clone();
        let closed = blocking(move || {
            this.close();
            Ok(())
        });
        drop(closed.await);
    }

    pub fn close(&self) {
        *lock(&self.recent) = Recent::default();
        self.database().inspect(|database| database.close()).ok();
    }
}
