//! What surrounds the three services: health, reflection, figures, deadlines, the lock and the stop.

use std::time::Duration;

use nearish_client::{Client, CompareOptions, ErrorKind, Folding, LoadOptions, SearchOptions};
use nearish_proto::v1::{CompareRequest, Pair, search_service_client::SearchServiceClient};
use nearish_server::{Config, Error, Server};
use tempfile::TempDir;
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{TcpSocket, TcpStream},
    time::timeout,
};
use tonic::Code;
use tonic_health::pb::{HealthCheckRequest, health_check_response::ServingStatus, health_client::HealthClient};

use super::{Running, assert_fails, assert_status, bulky, exported, ids, threads, words};

/// Far more than any step here needs. It only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

async fn http_get(server: &Running, path: &str) -> String {
    let mut stream = TcpStream::connect(server.address).await.unwrap();
    let request = format!("GET {path} HTTP/1.1\r\nHost: {}\r\nConnection: close\r\n\r\n", server.address);
    stream.write_all(request.as_bytes()).await.unwrap();
    let mut response = String::new();
    stream.read_to_string(&mut response).await.unwrap();
    response
}

fn health_of(service: &str) -> HealthCheckRequest {
    HealthCheckRequest { service: service.to_owned() }
}

#[tokio::test]
async fn health_turns_to_not_serving_at_the_stop() {
    let server = Running::start_in(TempDir::new().unwrap(), Config { stop_grace: PATIENCE, ..threads(1) }).await;
    let mut health = HealthClient::new(server.channel().await);
    for service in ["nearish.v1.SearchService", "nearish.v1.SequenceService"] {
        assert_eq!(health.check(health_of(service)).await.unwrap().into_inner().status(), ServingStatus::Serving);
    }
    assert_status(health.check(health_of("nearish.v1.Nothing")).await, Code::NotFound, &[]);

    let mut watch = health.watch(health_of("")).await.unwrap().into_inner();
    assert_eq!(watch.message().await.unwrap().unwrap().status(), ServingStatus::Serving);
    let last = async move { watch.message().await.unwrap().unwrap().status() };
    assert_eq!(tokio::join!(server.stop(), last).1, ServingStatus::NotServing);
}

/// The two versions of reflection have the same shape, and no type in common.
macro_rules! reflected_services {
    ($version:ident, $channel:expr) => {{
        use tonic_reflection::pb::$version::{
            ServerReflectionRequest, server_reflection_client::ServerReflectionClient,
            server_reflection_request::MessageRequest, server_reflection_response::MessageResponse,
        };
        let message_request = Some(MessageRequest::ListServices(String::new()));
        let request = tokio_stream::once(ServerReflectionRequest { message_request, ..<_>::default() });
        let mut replies = ServerReflectionClient::new($channel).server_reflection_info(request).await.unwrap();
        match replies.get_mut().message().await.unwrap().unwrap().message_response {
            Some(MessageResponse::ListServicesResponse(list)) => {
                list.service.into_iter().map(|service| service.name).collect::<Vec<_>>()
            }
            other => panic!("not a list of services: {other:?}"),
        }
    }};
}

#[tokio::test]
async fn both_versions_of_reflection_list_the_services() {
    let server = Running::start().await;
    let channel = server.channel().await;
    for services in [reflected_services!(v1, channel.clone()), reflected_services!(v1alpha, channel)] {
        for name in
            ["Collection", "Metric", "Record", "Search", "Sequence"].map(|name| format!("nearish.v1.{name}Service"))
        {
            assert!(services.contains(&name), "{name} is not in {services:?}");
        }
    }
}

#[tokio::test]
async fn calls_are_counted_by_method_and_code() {
    let server = Running::start().await;
    let herbs = server.loaded("herbs", words(["mint"])).await;
    herbs.search("mint", &SearchOptions::new()).await.unwrap();
    herbs.get("sage").await.unwrap_err();

    let page = http_get(&server, "/metrics").await;
    assert!(page.starts_with("HTTP/1.1 200 OK") && page.contains("content-type: text/plain; version=0.0.4"), "{page}");
    // Other tests' servers share this process's figures, so only a lower bound is known.
    for series in [
        r#"nearish_grpc_calls_total{method="nearish.v1.SearchService/StreamSearch",code="OK"} "#,
        r#"nearish_grpc_calls_total{method="nearish.v1.RecordService/GetRecord",code="NotFound"} "#,
        r#"nearish_grpc_call_duration_seconds_bucket{method="nearish.v1.RecordService/LoadRecords",le="+Inf"} "#,
        r#"nearish_query_candidates_bucket{le="1024"} "#,
        r#"nearish_fsync_seconds_count{kind="directory"} "#,
        "nearish_segments ",
        "nearish_disk_bytes ",
    ] {
        let count = page.lines().find_map(|line| line.strip_prefix(series)?.parse::<u64>().ok());
        assert!(count >= Some(1), "{series} is {count:?} in {page}");
    }
    assert!(page.contains("\nnearish_merge_failures_total ") && !page.contains("herbs"), "{page}");
    let missing = http_get(&server, "/nowhere").await;
    assert!(missing.starts_with("HTTP/1.1 404") && missing.contains("/nowhere"), "{missing}");
}

#[tokio::test]
async fn a_deadline_ends_a_stream_that_has_begun() {
    let server = Running::start().await;
    server.loaded("bulk", bulky(2000)).await;
    let hurried = server.client.clone().with_timeout(Duration::from_millis(500)).collection("bulk");
    let slow_queries = vec!["term ".repeat(200); 10_000];
    let outcome = hurried.search_batch(slow_queries, &SearchOptions::new().metric("damerau")).into_vec().await;
    assert_fails(outcome.map(drop), ErrorKind::DeadlineExceeded, &["deadline"]);
}

#[tokio::test]
async fn a_load_past_its_deadline_stores_nothing() {
    let server = Running::start().await;
    let hurried = server.client.clone().with_timeout(Duration::from_millis(1)).collection("herbs");
    let mut load = hurried.start_load(&LoadOptions::new());
    for record in bulky(100_000) {
        if load.add(record).await.is_err() {
            break;
        }
    }
    assert_fails(load.commit().await, ErrorKind::DeadlineExceeded, &["deadline"]);
    assert!(server.client.collections().await.unwrap().is_empty());
}

#[tokio::test]
async fn work_stops_when_its_caller_goes_away() {
    let server = Running::start_in(TempDir::new().unwrap(), threads(1)).await;
    // Fifteen billion cells of a distance table, for the only thread.
    let pairs = vec![Pair { a: "ab".repeat(4000), b: "cd".repeat(4000) }; 240];
    let mut stub = SearchServiceClient::new(server.channel().await);
    let endless = stub.compare(CompareRequest { pairs, metric: "damerau".into(), ..<_>::default() });
    assert!(timeout(Duration::from_millis(500), endless).await.is_err());

    let client = server.client.clone().with_timeout(PATIENCE / 4);
    assert_eq!(client.compare([("a", "b")], &CompareOptions::new().fold(Folding::None)).await.unwrap()[0].raw, 1.0);
}

#[tokio::test]
async fn a_held_directory_says_who_holds_it() {
    let server = Running::start().await;
    let expected = format!("http://{}", server.address);
    let held = Server::open(server.data.path(), threads(1)).err();
    assert!(matches!(&held, Some(Error::HeldByServer { address, .. }) if *address == expected), "{held:?}");

    let data = server.stop().await;
    let local = Server::open(data.path(), threads(1)).unwrap().in_process();
    let held = Server::open(data.path(), threads(1)).err();
    assert!(matches!(held, Some(Error::HeldByCommand { .. })), "{held:?}");
    local.stop().await.unwrap();
}

#[tokio::test]
async fn an_in_process_server_lets_go_although_its_client_lives() {
    let data = TempDir::new().unwrap();
    let first = Server::open(data.path(), threads(1)).unwrap().in_process();
    let herbs = Client::new(first.channel()).collection("herbs");
    herbs.load(words(["mint"]), &LoadOptions::new()).await.unwrap();
    first.stop().await.unwrap();
    assert_fails(herbs.info().await, ErrorKind::Unavailable, &["connection"]);

    let second = Server::open(data.path(), threads(1)).unwrap().in_process();
    let herbs = Client::new(second.channel()).collection("herbs");
    assert_eq!(ids(&herbs.search("mnit", &SearchOptions::new()).await.unwrap()), ["mint"]);
    second.stop().await.unwrap();
}

#[tokio::test]
async fn a_stop_lets_an_open_call_finish() {
    let server = Running::start_in(TempDir::new().unwrap(), Config { stop_grace: PATIENCE, ..threads(1) }).await;
    let export = server.loaded("bulk", bulky(4500)).await.export().await.unwrap();
    let (_, records) = tokio::join!(server.stop(), export.into_vec());
    assert_eq!(records.unwrap().len(), 4500);
}

#[tokio::test]
async fn a_stop_cuts_off_a_load_that_outlasts_the_grace() {
    let server = Running::start_in(TempDir::new().unwrap(), Config { stop_grace: Duration::ZERO, ..threads(1) }).await;
    let mut load = server.loaded("herbs", words(["mint"])).await.start_load(&LoadOptions::new());
    for record in bulky(4500) {
        load.add(record).await.unwrap();
    }
    let data = server.stop().await;
    assert_fails(load.commit().await, ErrorKind::Unavailable, &["connection"]);

    let server = Running::start_in(data, threads(1)).await;
    assert_eq!(exported(&server.client.collection("herbs")).await, words(["mint"]));
}

#[tokio::test]
async fn a_refused_connection_is_explained() {
    // Bound, so that nothing else takes the port, but not listening.
    let socket = TcpSocket::new_v4().unwrap();
    socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let address = socket.local_addr().unwrap().to_string();
    assert_fails(Client::connect(&address).await, ErrorKind::Unavailable, &[&address, "refused", "nearish serve"]);
}

#[tokio::test]
async fn a_taken_port_is_named() {
    let (server, data) = (Running::start().await, TempDir::new().unwrap());
    let address = server.address.to_string();
    let error = Server::open(data.path(), threads(1)).unwrap().listen(&address).await.err().unwrap();
    assert!(matches!(error, Error::Listen { .. }) && error.to_string().contains(&address), "{error}");
}
