//! The server on a TCP port.

use std::{
    io,
    net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr},
    time::Duration,
};

use futures_util::future::join;
use tokio::{
    net::{TcpListener, lookup_host},
    time::sleep,
};

use crate::{
    Access, Error, Server, Tls, access::guarded, admission::Admission, call::Reporting, connections::Connections,
    http::Origins, readiness::Readiness, routes, telemetry::Telemetry,
};

/// How long to stop accepting after a failure, such as a lack of file descriptors, that would repeat at once.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);

/// A server whose port is bound. Clients may connect already, and are answered once [`serve`](Self::serve) runs.
#[must_use = "nothing is answered until `serve` runs"]
pub struct Listening {
    server: Server,
    listener: TcpListener,
    address: SocketAddr,
    access: Access,
    has_keys: bool,
}

impl Listening {
    pub(crate) async fn bind(server: Server, asked: &str, access: Access) -> Result<Self, Error> {
        let opening = async {
            let cannot_listen = |cause| Error::Listen { address: asked.to_owned(), cause };
            let addresses: Vec<_> = lookup_host(asked).await.map_err(cannot_listen)?.collect();
            let has_keys = server.keyring.load()?;
            access.check(&addresses, has_keys)?;
            let listener = TcpListener::bind(&*addresses).await.map_err(cannot_listen)?;
            let address = listener.local_addr().map_err(cannot_listen)?;
            let threads = server.workers.threads();
            server.workers.share(server.config.limits).map_err(|cause| Error::Threads { threads, cause })?;
            server.database.advertise(&url_of(address, &access))?;
            Ok((listener, address, has_keys))
        };
        match opening.await {
            Ok((listener, address, has_keys)) => Ok(Self { server, listener, address, access, has_keys }),
            // A node is at work already.
            Err(error) => server.close().await.and(Err(error)),
        }
    }

    /// The bound address, with its real port.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// What is unsafe about this port, if anything, as a sentence for the operator.
    pub fn warning(&self) -> Option<String> {
        self.access.warning(self.address, self.has_keys)
    }

    /// Where a client on this machine finds the server, as `http://host:port` or `https://host:port`.
    pub fn url(&self) -> String {
        url_of(self.address, &self.access)
    }

    /// Serves until `shutdown` completes. It then takes no new calls, gives the open ones
    /// [`stop_grace`](crate::Config::stop_grace) to end, and closes the data directory.
    pub async fn serve(self, shutdown: impl Future<Output = ()>) -> Result<(), Error> {
        let Self { server, listener, access, address, .. } = self;
        let telemetry = Telemetry::global();
        let (admission, readiness) = (Admission::new(server.config.limits), Readiness::of(&server).await);
        let router = routes::public(&server, &admission, &readiness, telemetry);
        // Around admission, so that a call with no key takes no place.
        let router = guarded(router, server.keyring.clone(), access.log_queries);
        let reporting = Reporting { telemetry, log_queries: access.log_queries };
        let origins = Origins::new(&access, address, server.keyring.clone());
        let connections = Connections::new(router, Some((admission, reporting))).with_http(origins);
        tokio::select! {
            () = shutdown => {}
            () = accept_forever(listener, access.tls.as_ref(), &connections) => {}
            _ = join(readiness.open_collections(&server), telemetry.keep_up_forever()) => {}
        }
        readiness.set(false).await;
        tracing::info!("stopping");
        server.stop(&connections).await
    }
}

fn url_of(mut address: SocketAddr, access: &Access) -> String {
    match address.ip() {
        IpAddr::V4(Ipv4Addr::UNSPECIFIED) => address.set_ip(Ipv4Addr::LOCALHOST.into()),
        IpAddr::V6(Ipv6Addr::UNSPECIFIED) => address.set_ip(Ipv6Addr::LOCALHOST.into()),
        _ => {}
    }
    format!("{}://{address}", if access.tls.is_some() { "https" } else { "http" })
}

async fn accept_forever(listener: TcpListener, tls: Option<&Tls>, connections: &Connections) {
    loop {
        match listener.accept().await.and_then(|(stream, _)| stream.set_nodelay(true).map(|()| stream)) {
            Ok(stream) => match tls {
                Some(tls) => connections.serve(tls.accept(stream)),
                None => connections.serve(stream),
            },
            Err(error) if matches!(error.kind(), io::ErrorKind::ConnectionAborted | io::ErrorKind::ConnectionReset) => {
            }
            Err(error) => {
                tracing::warn!(%error, "cannot accept a connection");
                sleep(ACCEPT_PAUSE).await;
            }
        }
    }
}
