//! Who gets in: addresses, keys and TLS, and what stays private.

mod addresses;
mod commands;
mod every_rpc;
mod keys;
mod privacy;
mod rpcs;
pub mod tls;

use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::{Path, PathBuf};

use nearish_client::{ApiKey, Client, Role};
use tonic::transport::Channel;

pub use self::rpcs::{methods, only_reads};
use crate::harness::{Sandbox, Server};

/// A server with keys, and one connection that all its callers share.
struct Guarded {
    sandbox: Sandbox,
    server: Server,
    channel: Channel,
    /// The key `root`, which may do anything.
    root: ApiKey,
}

impl Guarded {
    async fn start(sandbox: Sandbox, flags: &[&str]) -> Self {
        let root = ApiKey::new(&sandbox.run(&["keys", "create", "root", "--role", "admin"])).unwrap();
        let server = sandbox.serve_logged(flags);
        let channel = Channel::from_shared(server.url.clone()).unwrap().connect().await.unwrap();
        Self { sandbox, server, channel, root }
    }

    fn client(&self, key: &ApiKey) -> Client {
        Client::new(self.channel.clone()).with_key(key)
    }

    fn admin(&self) -> Client {
        self.client(&self.root)
    }

    async fn key(&self, name: &str, role: Role, collections: &[&str]) -> ApiKey {
        self.admin().create_key(name, role, collections).await.unwrap()
    }

    fn get(&self, path: &str, key: Option<&ApiKey>) -> String {
        let header = key.map(|key| format!("Authorization: Bearer {}\r\n", key.reveal()));
        http(&self.server, &format!("GET {path}"), &header.unwrap_or_default())
    }
}

/// The whole reply to a request of HTTP/1 with no body.
pub fn http(server: &Server, request: &str, headers: &str) -> String {
    let address = server.url.split_once("://").unwrap().1;
    let mut stream = TcpStream::connect(address).unwrap();
    let request = format!("{request} HTTP/1.1\r\nHost: {address}\r\n{headers}Connection: close\r\n\r\n");
    stream.write_all(request.as_bytes()).unwrap();
    let mut reply = Vec::new();
    // A server that hangs up may reset the connection.
    let _ = stream.read_to_end(&mut reply);
    String::from_utf8_lossy(&reply).into_owned()
}

/// Every file and folder in this one, at any depth, in order.
pub fn paths_under(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.extend(paths.clone().iter().filter(|path| path.is_dir()).flat_map(|path| paths_under(path)));
    paths.sort();
    paths
}
