//! Real `nats-server` processes on loopback.

use std::net::{TcpListener, TcpStream};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicU16, Ordering::Relaxed};
use std::time::{Duration, Instant};
use std::{env, fs, process, thread};

use async_nats::jetstream::{self, stream::Info};
use tokio_stream::StreamExt;

use super::PATIENCE;
use crate::harness::{Process, Sandbox};

pub struct Nats {
    pub ports: Vec<u16>,
    processes: Vec<Option<Process>>,
    home: Sandbox,
}

impl Nats {
    /// A JetStream cluster of three, once it has a leader.
    pub async fn three() -> Self {
        let routes = [(); 3].map(|()| free_port());
        let urls = routes.map(|port| format!("nats://127.0.0.1:{port}")).join(", ");
        // Else a client would find a way round its gate.
        let nats = Self::start(&routes.map(|port| {
            format!("cluster {{ name: test, listen: 127.0.0.1:{port}, routes: [{urls}], no_advertise: true }}")
        }));
        nats.streams().await;
        nats
    }

    /// A server for each of these additions to the configuration.
    pub fn start(additions: &[String]) -> Self {
        Self::configured(additions.len(), |server, port| {
            let jetstream = format!("jetstream {{ store_dir: store-{server}, sync_interval: always }}");
            format!("server_name: s{server}\nlisten: 127.0.0.1:{port}\n{jetstream}\n{}", additions[server])
        })
    }

    /// `configure` is given each server's number and port.
    pub fn configured(servers: usize, configure: impl Fn(usize, u16) -> String) -> Self {
        let ports = Vec::from_iter((0..servers).map(|_| free_port()));
        let mut nats = Self { processes: ports.iter().map(|_| None).collect(), ports, home: Sandbox::new() };
        for server in 0..servers {
            nats.home.write(&format!("{server}.conf"), configure(server, nats.ports[server]));
            nats.restart(server);
        }
        nats
    }

    pub fn restart(&mut self, server: usize) {
        self.kill(server);
        let mut command = Command::new(env::var_os("NATS_SERVER").unwrap_or("nats-server".into()));
        command.args(["-c", &format!("{server}.conf"), "-l", "log"]).current_dir(self.home.path());
        let child = command.stdin(Stdio::null()).spawn().expect("no nats-server: run tests/cluster/check");
        self.processes[server] = Some(Process(child));
        let started = Instant::now();
        while TcpStream::connect(("127.0.0.1", self.ports[server])).is_err() {
            assert!(started.elapsed() < PATIENCE, "{:?}", fs::read_to_string(self.home.path().join("log")));
            thread::sleep(Duration::from_millis(20));
        }
    }

    pub fn kill(&mut self, server: usize) {
        self.processes[server] = None;
    }

    pub fn store(&self, server: usize) -> PathBuf {
        self.home.path().join(format!("store-{server}"))
    }

    /// Its process id.
    pub fn id(&self, server: usize) -> u32 {
        self.processes[server].as_ref().unwrap().0.id()
    }

    /// Whether any file of any server holds this text.
    pub fn stores(&self, text: &str) -> bool {
        super::any_file_has(self.home.path(), text)
    }

    async fn streams(&self) -> Vec<Info> {
        let urls = Vec::from_iter(self.ports.iter().map(|port| format!("nats://127.0.0.1:{port}")));
        let mut context = jetstream::new(async_nats::connect(urls).await.unwrap());
        context.set_timeout(Duration::from_secs(1));
        super::eventually(async || context.streams().collect::<Result<Vec<_>, _>>().await).await
    }

    /// The collections' logs.
    pub async fn logs(&self) -> Vec<Info> {
        let is_log = |name: &str| name.starts_with("nearish-") && name != "nearish-catalog";
        self.streams().await.into_iter().filter(|stream| is_log(&stream.config.name)).collect()
    }

    /// The server that leads the log of the only collection.
    pub async fn leader(&self) -> usize {
        let leader = async || self.logs().await.remove(0).cluster.and_then(|it| it.leader).ok_or("there is no leader");
        super::eventually(leader).await[1..].parse().unwrap()
    }
}

/// Below the range that the system gives out, so that nothing takes it while its server is down.
pub fn free_port() -> u16 {
    static TAKEN: AtomicU16 = AtomicU16::new(0);
    let next = || 10_000 + (process::id() % 40) as u16 * 500 + TAKEN.fetch_add(1, Relaxed) % 500;
    std::iter::repeat_with(next).take(500).find(|&port| TcpListener::bind(("127.0.0.1", port)).is_ok()).unwrap()
}
