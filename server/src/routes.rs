//! What is served at which path.

use std::sync::Arc;

use axum::{Router, response::Response, routing::get};
use http::{HeaderMap, Uri, header::CONTENT_TYPE};
use nearish_proto::{
    limits::{ANNOTATE_MESSAGE_BYTES, MESSAGE_BYTES},
    v1::{
        annotation_service_server::{self, AnnotationServiceServer},
        backup_service_server::{self, BackupServiceServer},
        collection_service_server::{self, CollectionServiceServer},
        correction_service_server::{self, CorrectionServiceServer},
        entity_service_server::{self, EntityServiceServer},
        evaluation_service_server::{self, EvaluationServiceServer},
        key_service_server::{self, KeyServiceServer},
        linkage_service_server::{self, LinkageServiceServer},
        metric_service_server::{self, MetricServiceServer},
        record_service_server::{self, RecordServiceServer},
        search_service_server::{self, SearchServiceServer},
        sequence_service_server::{self, SequenceServiceServer},
        server_service_server::{self, ServerServiceServer},
        transfer_service_server::{self, TransferServiceServer},
    },
};
use tonic::{Status, service::Routes};
use tonic_health::{pb::health_server::HealthServer, server::HealthService};
use tonic_reflection::server::Builder as Reflection;

use crate::{
    Server,
    admission::{Admission, admitting},
    call::is_grpc,
    http::{files, problem},
    readiness::Readiness,
    services::Services,
    status::quoted,
    telemetry::Telemetry,
};

/// The services of `nearish.v1`.
pub(crate) const SERVICE_NAMES: [&str; 14] = [
    annotation_service_server::SERVICE_NAME,
    backup_service_server::SERVICE_NAME,
    collection_service_server::SERVICE_NAME,
    correction_service_server::SERVICE_NAME,
    entity_service_server::SERVICE_NAME,
    evaluation_service_server::SERVICE_NAME,
    key_service_server::SERVICE_NAME,
    linkage_service_server::SERVICE_NAME,
    metric_service_server::SERVICE_NAME,
    record_service_server::SERVICE_NAME,
    search_service_server::SERVICE_NAME,
    sequence_service_server::SERVICE_NAME,
    server_service_server::SERVICE_NAME,
    transfer_service_server::SERVICE_NAME,
];

/// The descriptions of the services that reflection lists and the figures count.
pub(crate) const DESCRIPTOR_SETS: [&[u8]; 2] =
    [nearish_proto::FILE_DESCRIPTOR_SET, tonic_health::pb::FILE_DESCRIPTOR_SET];

/// A health check is never shed, so it must be small.
const HEALTH_MESSAGE_BYTES: usize = 1024;

const PROMETHEUS_TEXT: &str = "text/plain; version=0.0.4; charset=utf-8";

/// The Nearish services alone.
pub(crate) fn api(services: Services) -> Routes {
    Routes::from(Router::new().fallback(unknown_path))
        .add_service(AnnotationServiceServer::new(services.clone()).max_decoding_message_size(ANNOTATE_MESSAGE_BYTES))
        .add_service(BackupServiceServer::new(services.clone()).max_decoding_message_size(MESSAGE_BYTES))
        .add_service(CollectionServiceServer::new(services.clone()).max_decoding_message_size(MESSAGE_BYTES))
        .add_service(CorrectionServiceServer::new(services.clone()).max_decoding_message_size(MESSAGE_BYTES))
        .add_service(EntityServiceServer::new(services.clone()).max_decoding_message_size(MESSAGE_BYTES))
        .add_service(EvaluationServiceServer::new(services.clone()).max_decoding_message_size(MESSAGE_BYTES))
        .add_service(KeyServiceServer::new(services.clone()).max_decoding_message_size(MESSAGE_BYTES))
        .add_service(LinkageServiceServer::new(services.clone()).max_decoding_message_size(MESSAGE_BYTES))
        .add_service(MetricServiceServer::new(services.clone()).max_decoding_message_size(MESSAGE_BYTES))
        .add_service(RecordServiceServer::new(services.clone()).max_decoding_message_size(MESSAGE_BYTES))
        .add_service(SearchServiceServer::new(services.clone()).max_decoding_message_size(MESSAGE_BYTES))
        .add_service(ServerServiceServer::new(services.clone()).max_decoding_message_size(MESSAGE_BYTES))
        .add_service(TransferServiceServer::new(services.clone()).max_decoding_message_size(MESSAGE_BYTES))
        .add_service(SequenceServiceServer::new(services).max_decoding_message_size(MESSAGE_BYTES))
}

/// Everything that a port serves.
pub(crate) fn public(
    server: &Server,
    admission: &Arc<Admission>,
    readiness: &Readiness,
    telemetry: &'static Telemetry,
) -> Router {
    let reflection =
        || DESCRIPTOR_SETS.into_iter().fold(Reflection::configure(), Reflection::register_encoded_file_descriptor_set);
    let health = HealthServer::new(HealthService::from_health_reporter(readiness.health.clone()));
    let (load, workers, ready) = (admission.clone(), server.workers.clone(), readiness.clone());
    let database = server.database.clone();
    let figures = move || async move {
        ([(CONTENT_TYPE, PROMETHEUS_TEXT)], telemetry.render(&database, &load, &workers, ready.is_ready()))
    };
    let readiness = readiness.clone();
    let router = server
        .api()
        .add_service(health.max_decoding_message_size(HEALTH_MESSAGE_BYTES))
        .add_service(reflection().build_v1().expect("the built-in descriptors are valid"))
        .add_service(reflection().build_v1alpha().expect("the built-in descriptors are valid"))
        .into_axum_router()
        .route("/livez", get(async || "live\n"))
        .route("/readyz", get(move || async move { readiness.page() }))
        .route("/metrics", get(figures))
        .merge(files());
    admitting(router)
}

async fn unknown_path(uri: Uri, headers: HeaderMap) -> Response {
    let path = quoted(uri.path());
    if is_grpc(&headers) {
        Status::unimplemented(format!("this server has no method {path}")).into_http()
    } else {
        let message =
            format!("nothing is at {path}; the console is at /, the JSON API under /v1/, and figures at /metrics");
        problem(&Status::not_found(message))
    }
}
