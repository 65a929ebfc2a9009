//! The server on a TCP port.

use std::{
    io,
    net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr},
    time::Duration,
};

use tokio::{net::TcpListener, time::sleep};
use tonic_health::{ServingStatus, server::HealthReporter};

use crate::{Error, Server, connections::Connections, routes, telemetry::Telemetry};

/// How long to stop accepting after a failure, such as a lack of file descriptors, that would repeat at once.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);

/// A server whose port is bound. Clients may connect already, and are answered once [`serve`](Self::serve) runs.
#[must_use = "nothing is answered until `serve` runs"]
pub struct Listening {
    server: Server,
    listener: TcpListener,
    address: SocketAddr,
}

impl Listening {
    pub(crate) async fn bind(server: Server, asked: &str) -> Result<Self, Error> {
        let cannot_listen = |cause| Error::Listen { address: asked.to_owned(), cause };
        let listener = TcpListener::bind(asked).await.map_err(cannot_listen)?;
        let address = listener.local_addr().map_err(cannot_listen)?;
        let listening = Self { server, listener, address };
        listening.server.database.advertise(&listening.url())?;
        Ok(listening)
    }

    /// The bound address, with its real port.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Where a client on this machine finds the server, as `http://host:port`.
    pub fn url(&self) -> String {
        let mut address = self.address;
        match address.ip() {
            IpAddr::V4(Ipv4Addr::UNSPECIFIED) => address.set_ip(Ipv4Addr::LOCALHOST.into()),
            IpAddr::V6(Ipv6Addr::UNSPECIFIED) => address.set_ip(Ipv6Addr::LOCALHOST.into()),
            _ => {}
        }
        format!("http://{address}")
    }

    /// Serves until `shutdown` completes. It then takes no new calls, gives the open ones
    /// [`stop_grace`](crate::Config::stop_grace) to end, and closes the data directory.
    pub async fn serve(self, shutdown: impl Future<Output = ()>) -> Result<(), Error> {
        let Self { server, listener, .. } = self;
        let telemetry = Telemetry::global();
        let health = HealthReporter::new();
        report(&health, ServingStatus::Serving).await;
        let connections = Connections::new(routes::public(&server, health.clone(), telemetry), Some(telemetry));
        tokio::select! {
            () = shutdown => {}
            () = accept_forever(listener, &connections) => {}
            () = telemetry.keep_up_forever() => {}
        }
        report(&health, ServingStatus::NotServing).await;
        server.stop(&connections).await
    }
}

async fn accept_forever(listener: TcpListener, connections: &Connections) {
    loop {
        match listener.accept().await.and_then(|(stream, _)| stream.set_nodelay(true).map(|()| stream)) {
            Ok(stream) => connections.serve(stream),
            Err(error) if matches!(error.kind(), io::ErrorKind::ConnectionAborted | io::ErrorKind::ConnectionReset) => {
            }
            Err(error) => {
                tracing::warn!(%error, "cannot accept a connection");
                sleep(ACCEPT_PAUSE).await;
            }
        }
    }
}

/// The empty name stands for the server as a whole.
async fn report(health: &HealthReporter, status: ServingStatus) {
    for service in [""].into_iter().chain(routes::SERVICE_NAMES) {
        health.set_service_status(service, status).await;
    }
}
