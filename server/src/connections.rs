//! Speaks HTTP/1 and HTTP/2 on each connection, closes the idle ones, and ends them all when the server stops.

use std::{
    collections::VecDeque,
    future::pending,
    pin::pin,
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use axum::Router;
use hyper_util::{
    rt::{TokioExecutor, TokioIo, TokioTimer},
    server::conn::auto::Builder,
    service::TowerToHyperService,
};
use nearish_proto::limits::MESSAGE_BYTES;
use tokio::{
    io::{AsyncRead, AsyncWrite},
    time::{sleep, timeout},
};
use tokio_util::{sync::CancellationToken, task::TaskTracker};

use crate::{
    admission::Admission,
    call::{Calls, Peer, Reporting},
    http::{Gateway, Origins},
};

/// A peer that vanished without closing its connection is found out by pings, and its calls are then dropped.
const PING_INTERVAL: Duration = Duration::from_secs(60);
const PING_TIMEOUT: Duration = Duration::from_secs(120);

const CALLS_PER_CONNECTION: u32 = 1024;

/// A connection past the limit is kept for a moment, to answer a health check or to say why a call is refused.
const SURPLUS_TIME: Duration = Duration::from_secs(2);
const SURPLUS_CONNECTIONS: usize = 128;

/// How often in the idle time a connection is looked at.
const LOOKS: u32 = 4;

/// The open connections. Tonic's own server would do, but it cannot cut connections off, and reports a missed deadline
/// as `CANCELLED`.
pub(crate) struct Connections {
    router: Router,
    port: Option<(Arc<Admission>, Reporting)>,
    origins: Option<Arc<Origins>>,
    /// What cuts off each of the latest connections past the limit.
    surplus: Mutex<VecDeque<CancellationToken>>,
    http: Builder<TokioExecutor>,
    tasks: TaskTracker,
    draining: CancellationToken,
    cut_off: CancellationToken,
}

impl Connections {
    /// With no `port`, they have no limits and no figures.
    pub(crate) fn new(router: Router, port: Option<(Arc<Admission>, Reporting)>) -> Self {
        let mut http = Builder::new(TokioExecutor::new());
        http.http1().timer(TokioTimer::new());
        http.http2()
            .timer(TokioTimer::new())
            .keep_alive_interval(PING_INTERVAL)
            .keep_alive_timeout(PING_TIMEOUT)
            .max_concurrent_streams(CALLS_PER_CONNECTION)
            // Wider than a stream's window, so that a load which waits for the disk holds up no search beside it.
            .initial_connection_window_size(4 * MESSAGE_BYTES as u32);
        Self {
            // `with_state` builds the routes once, and not for each request.
            router: router.with_state(()),
            port,
            origins: None,
            surplus: Mutex::default(),
            http,
            tasks: TaskTracker::new(),
            draining: CancellationToken::new(),
            cut_off: CancellationToken::new(),
        }
    }

    /// They then take plain HTTP too.
    pub(crate) fn with_http(mut self, origins: Arc<Origins>) -> Self {
        self.origins = Some(origins);
        self
    }

    /// Serves a connection on a task of its own.
    pub(crate) fn serve(&self, stream: impl AsyncRead + AsyncWrite + Unpin + Send + 'static) {
        let (admission, reporting) = self.port.clone().unzip();
        let (seat, idle) = admission.as_ref().map(|admission| (admission.seat(), admission.limits.idle)).unzip();
        let peer = Arc::new(Peer::new(matches!(seat, Some(None))));
        let calls = Calls { router: self.router.clone(), admission, reporting, peer: peer.clone() };
        let service = TowerToHyperService::new(Gateway { calls, origins: self.origins.clone() });
        let connection = self.http.serve_connection(TokioIo::new(stream), service).into_owned();
        let draining = self.draining.clone();
        self.tasks.spawn(self.cut_off_for(&peer).run_until_cancelled_owned(async move {
            let (mut connection, _seat) = (pin!(connection), seat);
            let ended = tokio::select! {
                outcome = connection.as_mut() => Some(outcome),
                _ = draining.run_until_cancelled(until_idle(&peer, idle)) => None,
            };
            let outcome = match ended {
                Some(outcome) => outcome,
                None => {
                    connection.as_mut().graceful_shutdown();
                    tokio::select! {
                        outcome = connection => outcome,
                        () = until_idle(&peer, idle) => Ok(()),
                    }
                }
            };
            if let Err(error) = outcome {
                tracing::debug!(%error, "a connection failed");
            }
        }));
    }

    /// The oldest surplus connection makes room for the newest, so that silent ones cannot keep a health check out.
    fn cut_off_for(&self, peer: &Peer) -> CancellationToken {
        let cut_off = self.cut_off.child_token();
        if peer.is_surplus {
            let mut surplus = self.surplus.lock().unwrap_or_else(PoisonError::into_inner);
            if surplus.len() == SURPLUS_CONNECTIONS {
                surplus.pop_front().inspect(CancellationToken::cancel);
            }
            surplus.push_back(cut_off.clone());
        }
        cut_off
    }

    /// Refuses new calls, and waits for the open ones for as long as `grace` allows.
    pub(crate) async fn close(&self, grace: Duration) {
        self.tasks.close();
        self.draining.cancel();
        if timeout(grace, self.tasks.wait()).await.is_err() {
            tracing::warn!(connections = self.tasks.len(), "cutting off the connections that are still open");
            self.cut_off();
            self.tasks.wait().await;
        }
    }

    /// Drops every connection, which cancels its calls.
    pub(crate) fn cut_off(&self) {
        self.cut_off.cancel();
    }
}

impl Drop for Connections {
    fn drop(&mut self) {
        self.cut_off();
    }
}

/// Ends once the peer has had no call for `idle`. Meanwhile it ends the calls whose replies are not being read.
async fn until_idle(peer: &Peer, idle: Option<Duration>) {
    let Some(idle) = idle else { return pending().await };
    if peer.is_surplus {
        return sleep(SURPLUS_TIME).await;
    }
    let mut idle_looks = 0;
    while idle_looks < LOOKS {
        sleep(idle / LOOKS).await;
        peer.cut_stalled_replies(idle);
        idle_looks = if peer.was_idle() { idle_looks + 1 } else { 0 };
    }
}
