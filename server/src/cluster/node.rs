//! This process as a member of a cluster: its start, its background work, and its stop.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
    time::Duration,
};

use async_nats::Message as NatsMessage;
use axum::{Router, extract::Request};
use futures_util::{FutureExt, StreamExt, stream::select};
use nearish_index::{Database, Error, Result};
use nearish_proto::cluster::{Packet, Signal, signal::Kind};
use prost::Message;
use tokio::{
    runtime::Handle,
    time::{Instant, sleep},
};
use tokio_util::{sync::CancellationToken, task::TaskTracker};

use super::{
    Cluster, FOLDER, STATE, blocking,
    catalog::Known,
    collection::Collection,
    front,
    jetstream::{Bucket, CATALOG, Log, Nats},
    journal::Journal,
    lock,
    tunnel::Tunnel,
};
use crate::{Server, access::Keyring, routes, services::Services, telemetry, workers::Workers};

/// How often a node looks for changes that it was not told of.
const POLL: Duration = Duration::from_secs(1);

/// How often it looks for what dead nodes have left in JetStream.
const SWEEP: Duration = Duration::from_hours(1);

pub(crate) struct Node {
    pub(super) settings: Cluster,
    pub(super) nats: Nats,
    pub(super) tunnel: Arc<Tunnel>,
    pub(super) catalog: Log,
    /// The keys and plug-ins.
    pub(super) shared: Bucket,
    pub(super) folder: PathBuf,
    /// Has no collections, but a copy of the keys and plug-ins, and room for loads.
    pub(super) root: Database,
    /// Those of `root`, for the calls that need no collection.
    pub(super) services: Services,
    pub(super) routes: Router,
    pub(super) workers: Arc<Workers>,
    pub(super) keyring: Arc<Keyring>,
    pub(super) known: Mutex<Arc<Known>>,
    pub(super) collections: Mutex<BTreeMap<String, Arc<Collection>>>,
    /// Where the copy of the catalogue is kept. Held while a new one is put into effect.
    pub(super) state: tokio::sync::Mutex<Option<Database>>,
    pub(super) runtime: Handle,
    pub(super) tasks: TaskTracker,
    pub(super) stopping: CancellationToken,
}

impl Node {
    /// A node that has been in the cluster starts from its own copy, even if NATS is away. A new one needs NATS, since
    /// it must not open its port before it knows the keys.
    pub(crate) async fn start(server: &Server, data: &Path, settings: Cluster) -> Result<Arc<Self>> {
        if settings.node >= settings.nodes.get() {
            let (node, nodes) = (settings.node, settings.nodes);
            return Err(Error::Invalid(format!("node {node} is not among {nodes} nodes, which count from 0")));
        }
        let folder = data.join(FOLDER);
        let state = super::is_node(data).then(|| Database::open(folder.join(STATE))).transpose()?;
        let copy = state.as_ref().map(Known::read).transpose()?.flatten();
        let nats = Nats::connect(&settings, copy.is_some()).await?;
        nats.check_server()?;
        // The index would list the collections of this node's root, which are none.
        server.database.keep_names_private();
        let services = server.services();
        let node = Arc::new(Self {
            tunnel: Tunnel::new(&nats),
            catalog: Log::new(&nats, CATALOG),
            shared: Bucket::new(&nats, CATALOG, data),
            routes: routes::api(services.clone()).into_axum_router(),
            root: server.database.clone(),
            workers: server.workers.clone(),
            keyring: server.keyring.clone(),
            known: Mutex::default(),
            collections: Mutex::default(),
            state: state.into(),
            runtime: Handle::current(),
            tasks: TaskTracker::new(),
            stopping: CancellationToken::new(),
            settings,
            nats,
            folder,
            services,
        });
        match node.join(copy).await {
            Ok(()) => Ok(node),
            Err(error) => {
                node.stop().await;
                Err(error)
            }
        }
    }

    async fn join(self: &Arc<Self>, copy: Option<Known>) -> Result<()> {
        match copy {
            Some(copy) => self.resume(copy).await?,
            None => self.import().await?,
        }
        self.root.defer_to(Journal::of_root(self));
        let failed = |error| Error::Unavailable(format!("cannot listen on NATS: {error}"));
        // As a group, so that two processes with one ordinal do not both take a call.
        let by_ordinal = self.nats.client.queue_subscribe(Nats::node_subject(self.settings.node), "node".into());
        let by_process = self.nats.client.subscribe(self.tunnel.subject.clone());
        let mut signals = select(by_ordinal.await.map_err(failed)?, by_process.await.map_err(failed)?);
        let node = self.clone();
        self.spawn(async move {
            while let Some(message) = signals.next().await {
                node.spawn(node.clone().take_signal(message));
            }
        });
        self.spawn(self.clone().keep_up());
        Ok(())
    }

    /// Runs work that ends when the node stops.
    pub(super) fn spawn(&self, work: impl Future<Output = ()> + Send + 'static) {
        self.tasks.spawn_on(self.stopping.clone().run_until_cancelled_owned(work), &self.runtime);
    }

    /// For a thread that may block.
    pub(super) fn wait_for<T>(&self, work: impl Future<Output = Result<T>>) -> Result<T> {
        let stopped = || Err(Error::Unavailable("the node is stopping".into()));
        self.runtime.block_on(self.stopping.run_until_cancelled(work)).unwrap_or_else(stopped)
    }

    async fn take_signal(self: Arc<Self>, message: NatsMessage) {
        let packet = match Signal::decode(message.payload).ok().and_then(|signal| signal.kind) {
            Some(Kind::Call(start)) => {
                self.tunnel
                    .answer(start, {
                        let node = self.clone();
                        move |call| node.serve_peer(call)
                    })
                    .await
            }
            Some(Kind::Pull(number)) => self.tunnel.pulled(number).await,
            Some(Kind::Abandon(number)) => return self.tunnel.abandon(number),
            // If it fails, the next poll tries again, and reports it.
            Some(Kind::Refresh(_)) => self.refresh().await.map(|()| Packet::default()).unwrap_or_default(),
            None => return tracing::warn!("a node sent what this release cannot read"),
        };
        if let Some(reply) = message.reply {
            // The caller takes silence for a failure.
            drop(self.nats.client.publish(reply, packet.encode_to_vec().into()).await);
        }
    }

    async fn keep_up(self: Arc<Self>) {
        let (mut last_fault, mut swept, mut is_proven) = (None, Instant::now(), false);
        loop {
            self.tunnel.expire(false);
            // Two clusters may have the same revision, so a NATS that has been away must show whose it is.
            let proof = if is_proven { Ok(()) } else { self.fetch().await.map(drop) };
            let fault =
                proof.and(self.refresh_once().await).and(self.nats.check_server()).err().map(|it| it.to_string());
            is_proven = fault.is_none();
            if let Some(fault) = fault.as_ref().filter(|_| fault != last_fault) {
                tracing::warn!(fault, "cannot follow the cluster's catalogue");
            }
            let lag = self.replicas().iter().map(|replica| replica.lag()).max().unwrap_or(0);
            telemetry::report_cluster(fault.is_none(), lag);
            if fault.is_none() && swept.elapsed() > SWEEP {
                swept = Instant::now();
                if let Err(error) = self.sweep_generations().await {
                    tracing::warn!(%error, "cannot look for orphaned streams");
                }
            }
            last_fault = fault;
            sleep(POLL).await;
        }
    }

    /// The services of `nearish.v1`, for the whole cluster.
    pub(crate) fn api(self: &Arc<Self>) -> Router {
        let node = self.clone();
        Router::new().fallback(move |request: Request| front::take(node, request).boxed())
    }

    /// Waits until the node has seen the latest catalogue, and each of its replicas the end of its log.
    pub(crate) async fn caught_up(self: &Arc<Self>) {
        while self.refresh_once().await.is_err() || !self.replicas().iter().all(|replica| replica.has_caught_up()) {
            sleep(POLL / 10).await;
        }
    }

    /// Fails the calls that wait for NATS, waits for the work behind them, and closes the replicas.
    pub(crate) async fn stop(&self) {
        self.stopping.cancel();
        self.tasks.close();
        self.tunnel.expire(true);
        self.workers.drain().await;
        self.tasks.wait().await;
        let (replicas, state) = (self.replicas(), self.state.lock().await.take());
        lock(&self.collections).clear();
        let close = move || {
            replicas.iter().for_each(|replica| replica.close());
            state.inspect(Database::close);
            Ok(())
        };
        // A directory that is not closed is recovered as after a crash.
        drop(blocking(close).await);
    }
}
