//! A server that is asked for more than it can do. Each test has a process of its own, and so its own figures.

mod fairness;
mod idle;
mod replies;
mod shedding;

use std::time::{Duration, Instant};

use nearish_client::{Client, SearchOptions};
use nearish_proto::v1::{
    CompareRequest, Pair, TransferRequest, search_service_client::SearchServiceClient,
    transfer_service_client::TransferServiceClient,
};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
    task::JoinSet,
    time::sleep,
};
use tokio_stream::StreamExt;
use tonic::{Status, transport::Channel};
use tonic_health::pb::{HealthCheckRequest, health_check_response::ServingStatus, health_client::HealthClient};

use crate::harness::{Sandbox, Server};

/// Far more than any step here needs. It only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

const RUNNING: &str = "nearish_running_jobs";
const OPEN: &str = "nearish_grpc_open_calls";

type Calls = JoinSet<Result<(), Status>>;

/// A server with one thread, and the collection `c`.
struct Busy {
    server: Server,
    sandbox: Sandbox,
}

impl Busy {
    async fn start(flags: &[&str]) -> Self {
        Self::start_in(Sandbox::loaded("kettle\nnettle\n"), flags).await
    }

    async fn start_in(sandbox: Sandbox, flags: &[&str]) -> Self {
        let server = sandbox.serve(&[&["--threads", "1", "--log", "warn"], flags].concat());
        let busy = Self { server, sandbox };
        busy.wait_for("nearish_ready", 1).await;
        busy
    }

    async fn channel(&self) -> Channel {
        Channel::from_shared(self.server.url.clone()).unwrap().connect().await.unwrap()
    }

    /// It does not retry, which would hide a refusal.
    async fn client(&self) -> Client {
        Client::new(self.channel().await).with_retries(0)
    }

    async fn socket(&self) -> TcpStream {
        TcpStream::connect(self.server.url.trim_start_matches("http://")).await.unwrap()
    }

    async fn get(&self, path: &str) -> String {
        let (mut socket, mut response) = (self.socket().await, String::new());
        let request = format!("GET {path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n");
        socket.write_all(request.as_bytes()).await.unwrap();
        socket.read_to_string(&mut response).await.unwrap();
        response
    }

    /// The sum of the series that start like this.
    async fn figure(&self, series: &str) -> u64 {
        let page = self.get("/metrics").await;
        let values = page.lines().filter(|line| line.starts_with(series)).map(|line| line.rsplit(' ').next().unwrap());
        values.map(|value| value.parse::<u64>().unwrap()).reduce(|a, b| a + b).expect(series)
    }

    async fn shed(&self, limit: &str) -> u64 {
        self.figure(&format!("nearish_shed_total{{limit={limit:?}}}")).await
    }

    async fn wait_for(&self, series: &str, wanted: u64) {
        let started = Instant::now();
        while self.figure(series).await != wanted {
            assert!(started.elapsed() < PATIENCE, "{series} is {}, not {wanted}", self.figure(series).await);
            sleep(Duration::from_millis(10)).await;
        }
    }

    async fn assert_healthy(&self) {
        let health = HealthClient::new(self.channel().await).check(HealthCheckRequest::default()).await;
        assert_eq!(health.unwrap().into_inner().status(), ServingStatus::Serving);
        for path in ["/livez", "/readyz", "/metrics"] {
            assert!(self.get(path).await.starts_with("HTTP/1.1 200"), "{path}");
        }
    }

    /// A search of a kind that always goes to the pool.
    async fn assert_searches(&self) {
        let collection = self.client().await.with_timeout(PATIENCE).collection("c");
        let options = SearchOptions::new().metric("jaro");
        assert_eq!(collection.search("kettel", &options).await.unwrap().hits[0].id, "kettle");
        let batch = collection.search_batch(["nettel"; 5], &options).into_vec().await.unwrap();
        assert_eq!(batch[4].1.hits[0].id, "nettle");
    }
}

/// A megabyte of text, and eight billion cells of a distance table.
fn endless() -> CompareRequest {
    let pairs = vec![Pair { a: "ab".repeat(8192), b: "cd".repeat(8192) }; 32];
    CompareRequest { pairs, metric: "damerau".into(), ..<_>::default() }
}

async fn compare_endlessly(channel: Channel) -> Result<(), Status> {
    SearchServiceClient::new(channel).compare(endless()).await.map(drop)
}

/// Sends so many MiB, and then nothing, without ending the stream.
async fn upload_and_stall(channel: Channel, mib: usize) -> Result<(), Status> {
    let messages = vec![TransferRequest { target: " ".repeat(1 << 20), ..<_>::default() }; mib];
    let stream = tokio_stream::iter(messages).chain(tokio_stream::pending());
    TransferServiceClient::new(channel).transfer(stream).await.map(drop)
}

async fn next_outcome(calls: &mut Calls) -> Result<(), Status> {
    tokio::time::timeout(PATIENCE, calls.join_next()).await.unwrap().unwrap().unwrap()
}
