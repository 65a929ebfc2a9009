//! The server within its only client's process.

use std::{convert::Infallible, future::ready, sync::Arc};

use hyper_util::rt::TokioIo;
use nearish_proto::limits::{CHUNK_BYTES, CONNECTION_WINDOW_BYTES};
use tonic::transport::{Channel, Endpoint};

use crate::{Error, Server, connections::Connections};

/// A server that is reached through memory. It has the Nearish services, and no health, reflection or figures.
#[must_use = "call `stop` to close the data directory"]
pub struct InProcess {
    server: Server,
    connections: Arc<Connections>,
    channel: Channel,
}

impl InProcess {
    pub(crate) fn start(server: Server) -> Self {
        let connections = Arc::new(Connections::new(server.api().into_axum_router(), None));
        // Weak, so that a channel which outlives the server does not keep the directory held.
        let acceptor = Arc::downgrade(&connections);
        let connector = tower::service_fn(move |_| {
            let (client_end, server_end) = tokio::io::duplex(CHUNK_BYTES);
            if let Some(connections) = acceptor.upgrade() {
                connections.serve(server_end);
            }
            ready(Ok::<_, Infallible>(TokioIo::new(client_end)))
        });
        let channel = Endpoint::from_static("http://in-process")
            .initial_connection_window_size(CONNECTION_WINDOW_BYTES)
            .connect_with_connector_lazy(connector);
        Self { server, connections, channel }
    }

    /// The way to the server, for a gRPC client.
    pub fn channel(&self) -> Channel {
        self.channel.clone()
    }

    /// Cuts off any call that is still open, waits for the writes under way, and closes the data directory.
    pub async fn stop(self) -> Result<(), Error> {
        self.connections.cut_off();
        self.server.stop(&self.connections).await
    }
}
