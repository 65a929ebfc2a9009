//! Clusters of real nodes on real NATS servers. `tests/cluster/check` installs the server, and runs these.

mod answers;
mod deployed;
mod faults;
mod features;
mod gate;
mod growing;
mod manual;
mod nats;
mod outages;
mod partition;
mod released;
mod rig;
mod samples;
mod security;
mod store;

use std::fmt::Debug;
use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use nearish_client::{Client, Collection};

use crate::access::paths_under;
use crate::harness::{Sandbox, Server};

/// Far more than anything should take, so that only a hang reaches it.
const PATIENCE: Duration = Duration::from_secs(90);

async fn eventually<T, E: Debug>(mut attempt: impl AsyncFnMut() -> Result<T, E>) -> T {
    let started = Instant::now();
    loop {
        match attempt().await {
            Ok(done) => return done,
            Err(error) => assert!(started.elapsed() < PATIENCE, "it still fails: {error:?}"),
        }
        tokio::time::sleep(Duration::from_millis(50)).await;
    }
}

fn any_file_has(folder: &Path, text: &str) -> bool {
    let mut contents = paths_under(folder).into_iter().filter_map(|path| fs::read(path).ok());
    contents.any(|bytes| bytes.windows(text.len()).any(|window| window == text.as_bytes()))
}

/// A single node, whose answers are the right ones.
struct Single {
    collection: Collection,
    _server: Server,
    home: Sandbox,
}

impl Single {
    async fn start() -> Self {
        let home = Sandbox::new();
        let server = home.serve_logged(&[]);
        Self { collection: Client::connect(&server.url).await.unwrap().collection("c"), _server: server, home }
    }
}
