//! Three NATS servers, and nodes of the real binary before them.

use std::path::PathBuf;
use std::{fs, thread};

use nearish_client::{Client, Collection, LoadOptions, Record};
use tonic::transport::Channel;

use super::gate::Gate;
use super::nats::{Nats, free_port};
use super::{PATIENCE, eventually};
use crate::access::http;
use crate::harness::{Sandbox, Server};

pub struct Rig {
    pub nodes: Vec<Node>,
    pub nats: Nats,
    /// For every node that is started from now on.
    pub flags: Vec<&'static str>,
}

pub struct Node {
    server: Option<Server>,
    pub home: Sandbox,
    pub gate: Gate,
    /// It outlives restarts, and never retries, so that a test sees each failure.
    pub client: Client,
    address: String,
}

impl Rig {
    /// Three nodes, ready.
    pub async fn start(flags: &[&'static str]) -> Self {
        let mut rig = Self::unstarted(3, flags).await;
        rig.restart_all().await;
        rig
    }

    pub async fn unstarted(nodes: usize, flags: &[&'static str]) -> Self {
        let mut rig = Self { nodes: Vec::new(), nats: Nats::three().await, flags: flags.into() };
        for _ in 0..nodes {
            rig.add_node().await;
        }
        rig
    }

    pub async fn add_node(&mut self) {
        let address = format!("127.0.0.1:{}", free_port());
        let channel = Channel::from_shared(format!("http://{address}")).unwrap().connect_lazy();
        let (client, gate) =
            (Client::new(channel).with_retries(0).with_timeout(PATIENCE), Gate::before(&self.nats.ports));
        self.nodes.push(Node { server: None, home: Sandbox::new(), gate: gate.await, client, address });
    }

    /// Kills the node if it runs, and starts it. It may not be ready yet.
    pub fn spawn(&mut self, ordinal: usize) {
        let (place, node) = ([ordinal, self.nodes.len()].map(|it| it.to_string()), &mut self.nodes[ordinal]);
        node.kill();
        let own = ["--listen", &node.address, "--cluster", &node.gate.urls, "--node", &place[0], "--nodes", &place[1]];
        let log = fs::File::options().create(true).append(true).open(node.home.log()).unwrap();
        node.server = Some(Server::start(node.home.command(&[&["serve"], &own[..], &self.flags].concat()).stderr(log)));
    }

    pub async fn restart(&mut self, ordinal: usize) {
        self.spawn(ordinal);
        self.nodes[ordinal].ready().await;
    }

    pub async fn restart_all(&mut self) {
        self.nodes.iter_mut().for_each(Node::kill);
        (0..self.nodes.len()).for_each(|ordinal| self.spawn(ordinal));
        for node in &self.nodes {
            node.ready().await;
        }
    }

    /// The collection `c`, through each node.
    pub fn through_each(&self) -> Vec<Collection> {
        self.nodes.iter().map(|node| node.client.collection("c")).collect()
    }

    /// Makes the collection `c`.
    pub async fn load(&self, records: Vec<Record>, shards: u32, replicas: u32) {
        let options = &LoadOptions::new().shards(shards).replicas(replicas).replace(true);
        self.through_each()[0].load(records, options).await.unwrap();
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        for (ordinal, node) in self.nodes.iter().enumerate().filter(|_| thread::panicking()) {
            eprintln!("The log of node {ordinal}:\n{}", fs::read_to_string(node.home.log()).unwrap_or_default());
        }
    }
}

impl Node {
    pub fn kill(&mut self) {
        self.server = None;
    }

    pub fn wipe(&mut self) {
        self.kill();
        fs::remove_dir_all(self.home.data()).unwrap();
    }

    /// Stops it as an operator would.
    pub fn stop(&mut self) {
        assert!(self.server.take().unwrap().stop("TERM").success());
    }

    pub fn server(&self) -> &Server {
        self.server.as_ref().unwrap()
    }

    pub fn is_ready(&self) -> bool {
        http(self.server(), "GET /readyz", "").starts_with("HTTP/1.1 200")
    }

    pub async fn ready(&self) {
        eventually(async || self.is_ready().then_some(()).ok_or("the node is not ready")).await;
    }

    /// The data directories of its replicas, each with its shard.
    pub fn replicas(&self) -> Vec<(u32, PathBuf)> {
        let paths = fs::read_dir(self.home.data().join("cluster")).unwrap().map(|entry| entry.unwrap().path());
        let shard = |path: &PathBuf| path.file_name()?.to_str()?.split_once('-')?.1.parse().ok();
        paths.filter_map(|path| Some((shard(&path)?, path))).collect()
    }
}
