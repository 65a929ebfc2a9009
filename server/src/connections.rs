//! Speaks HTTP/1 and HTTP/2 on each connection, and ends them all when the server stops.

use std::{pin::pin, time::Duration};

use axum::Router;
use hyper_util::{
    rt::{TokioExecutor, TokioIo, TokioTimer},
    server::conn::auto::Builder,
    service::TowerToHyperService,
};
use nearish_proto::limits::MESSAGE_BYTES;
use tokio::{
    io::{AsyncRead, AsyncWrite},
    time::timeout,
};
use tokio_util::{sync::CancellationToken, task::TaskTracker};

use crate::{call::Calls, telemetry::Telemetry};

/// A peer that vanished without closing its connection is found out by pings, and its calls are then dropped.
const PING_INTERVAL: Duration = Duration::from_secs(60);
const PING_TIMEOUT: Duration = Duration::from_secs(120);

const CALLS_PER_CONNECTION: u32 = 1024;

/// The open connections. Tonic's own server would do, but it cannot cut connections off, and reports a missed deadline
/// as `CANCELLED`.
pub(crate) struct Connections {
    service: Calls,
    http: Builder<TokioExecutor>,
    tasks: TaskTracker,
    draining: CancellationToken,
    cut_off: CancellationToken,
}

impl Connections {
    pub(crate) fn new(router: Router, telemetry: Option<&'static Telemetry>) -> Self {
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
            service: Calls::new(router.with_state(()), telemetry),
            http,
            tasks: TaskTracker::new(),
            draining: CancellationToken::new(),
            cut_off: CancellationToken::new(),
        }
    }

    /// Serves a connection on a task of its own.
    pub(crate) fn serve(&self, stream: impl AsyncRead + AsyncWrite + Unpin + Send + 'static) {
        let service = TowerToHyperService::new(self.service.clone());
        let connection = self.http.serve_connection(TokioIo::new(stream), service).into_owned();
        let (draining, cut_off) = (self.draining.clone(), self.cut_off.clone());
        self.tasks.spawn(cut_off.run_until_cancelled_owned(async move {
            let mut connection = pin!(connection);
            let outcome = match draining.run_until_cancelled(connection.as_mut()).await {
                Some(outcome) => outcome,
                None => {
                    connection.as_mut().graceful_shutdown();
                    connection.await
                }
            };
            if let Err(error) = outcome {
                tracing::debug!(%error, "a connection failed");
            }
        }));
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
