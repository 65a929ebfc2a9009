//! Whether the server should be sent work, as gRPC health and `/readyz` tell it.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering::Relaxed},
};

use http::StatusCode;
use nearish_index::{Cancel, ErrorKind};
use tonic_health::{ServingStatus, server::HealthReporter};

use crate::{Server, routes::SERVICE_NAMES};

#[derive(Clone)]
pub(crate) struct Readiness {
    pub health: HealthReporter,
    is_ready: Arc<AtomicBool>,
}

impl Readiness {
    /// A server is ready from the start only if it has no collection to open, and no cluster to catch up with.
    pub(crate) async fn of(server: &Server) -> Self {
        let readiness = Self { health: HealthReporter::new(), is_ready: Arc::default() };
        readiness.set(server.node.is_none() && server.database.names().is_empty()).await;
        readiness
    }

    pub(crate) fn is_ready(&self) -> bool {
        self.is_ready.load(Relaxed)
    }

    pub(crate) fn page(&self) -> (StatusCode, &'static str) {
        if self.is_ready() { (StatusCode::OK, "ready\n") } else { (StatusCode::SERVICE_UNAVAILABLE, "not ready\n") }
    }

    pub(crate) async fn set(&self, is_ready: bool) {
        self.is_ready.store(is_ready, Relaxed);
        let status = if is_ready { ServingStatus::Serving } else { ServingStatus::NotServing };
        // The empty name stands for the server as a whole.
        for service in [""].into_iter().chain(SERVICE_NAMES) {
            self.health.set_service_status(service, status).await;
        }
    }

    /// Opens each collection, which replays its log. One that is damaged does not keep the others from being served.
    pub(crate) async fn open_collections(&self, server: &Server) {
        for name in server.database.names() {
            let database = server.database.clone();
            let open = move |_: &Cancel| {
                if let Some(error) = database.collection(&name).err().filter(|it| it.kind() != ErrorKind::NotFound) {
                    tracing::error!(collection = name, %error, "cannot open a collection");
                }
                Ok(())
            };
            // Only a panic fails it, and that has been logged.
            drop(server.workers.block(&Cancel::default(), open).await);
        }
        if let Some(node) = &server.node {
            node.caught_up().await;
        }
        self.set(true).await;
        tracing::info!("ready");
    }
}

#[cfg(test)]
mod tests {
    use nearish_index::Settings;
    use tempfile::TempDir;

    use super::*;
    use crate::Config;

    #[tokio::test]
    async fn a_server_is_not_ready_until_its_collections_are_opened() {
        let data = TempDir::new().unwrap();
        let first = Server::open(data.path(), Config::default()).unwrap();
        first.database.create("herbs", Settings::default()).unwrap();
        first.in_process().stop().await.unwrap();

        let server = Server::open(data.path(), Config::default()).unwrap();
        let readiness = Readiness::of(&server).await;
        assert_eq!(readiness.page().0, StatusCode::SERVICE_UNAVAILABLE);
        readiness.open_collections(&server).await;
        assert!(server.database.opened("herbs").is_some());
        assert_eq!(readiness.page().0, StatusCode::OK);
    }
}
