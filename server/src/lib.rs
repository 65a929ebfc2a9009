//! The gRPC and HTTP server of the Nearish fuzzy-search database.
//!
//! This crate is a part of the `nearish` binary, and any release may change it. Programs use `nearish-client`.
//!
//! [`Server::open`] takes hold of a data directory. It is then served either on a port:
//!
//! ```no_run
//! use nearish_server::{Config, Server};
//!
//! # async fn serve(sigterm: impl Future<Output = ()>) -> Result<(), nearish_server::Error> {
//! let listening = Server::open("nearish-data", Config::default())?.listen("127.0.0.1:7878").await?;
//! println!("serving on {}", listening.address());
//! listening.serve(sigterm).await
//! # }
//! ```
//!
//! or to this process alone, with no socket:
//!
//! ```no_run
//! # use nearish_server::{Config, Server};
//! # async fn run() -> Result<(), nearish_server::Error> {
//! let local = Server::open("nearish-data", Config::default())?.in_process();
//! let channel = local.channel(); // for `nearish_client::Client::new`
//! local.stop().await
//! # }
//! ```
//!
//! A request passes through `connections` (HTTP/1 and 2), `call` (the layer that gives each its deadline and counts
//! it), on a port `access` (keys) and `admission` (limits), and `routes`, to a handler in `services`. That checks and
//! converts it, and runs it on one of the `workers`. Plain `http` is first made into such requests.
//! After [`Server::join`], the `cluster` takes the place of `routes`, and finds the node whose handler is to answer.

mod access;
mod admission;
mod call;
mod cluster;
mod config;
mod connections;
mod convert;
mod correctors;
mod error;
#[cfg(feature = "fuzzing")]
pub mod fuzzing;
mod http;
mod in_process;
mod listening;
mod offline;
mod readiness;
mod routes;
mod scoring;
mod server;
mod services;
mod status;
mod telemetry;
mod workers;

pub use access::{Access, Tls};
pub use cluster::Cluster;
pub use config::{Config, Limits};
pub use error::Error;
pub use http::{HostName, Origin};
pub use in_process::InProcess;
pub use listening::Listening;
pub use offline::{BackupFile, check_directory};
pub use scoring::{DEFAULT_METRIC, plugin_needed};
pub use server::Server;
