//! `nearish serve`

use std::path::PathBuf;
use std::process;

use clap::builder::BoolishValueParser;
use nearish_server::{Access, Tls};

use crate::context::{Context, Holder};
use crate::failure::{Failure, Result};
use crate::output::{note, say, warning};
use crate::{demo, signals};

/// Serve the data directory over gRPC until Ctrl-C or SIGTERM
#[derive(clap::Args)]
pub struct Args {
    /// The address; port 0 means any free one
    #[arg(long, value_name = "HOST:PORT", default_value = "127.0.0.1:7878", value_parser = parse_address)]
    listen: String,
    /// Speak only TLS, with this PEM certificate and any chain after it
    #[arg(long, value_name = "FILE", env = "NEARISH_TLS_CERT")]
    tls_cert: Option<PathBuf>,
    /// That certificate's private key
    #[arg(long, value_name = "FILE", env = "NEARISH_TLS_KEY")]
    tls_key: Option<PathBuf>,
    /// Let in only clients with a certificate from an authority in this PEM file
    #[arg(long, value_name = "FILE", env = "NEARISH_TLS_CLIENT_CA")]
    tls_client_ca: Option<PathBuf>,
    /// Listen beyond loopback although there are no keys
    #[arg(long, env = "NEARISH_ALLOW_ANONYMOUS", value_parser = BoolishValueParser::new())]
    allow_anonymous: bool,
    /// Log the query of each search, which may be private
    #[arg(long, env = "NEARISH_LOG_QUERIES", value_parser = BoolishValueParser::new())]
    log_queries: bool,
    /// Load the collections demo-drugs and demo-unicode, and show some searches of them
    #[arg(long)]
    demo: bool,
}

impl Args {
    fn access(&self) -> Result<Access> {
        let tls = match (&self.tls_cert, &self.tls_key, self.tls_client_ca.as_deref()) {
            (Some(certificate), Some(key), client_ca) => Some(Tls::from_files(certificate, key, client_ca)?),
            (None, None, None) => None,
            _ => return Err(Failure::Usage("TLS needs both --tls-cert and --tls-key".to_owned())),
        };
        Ok(Access { tls, allow_anonymous: self.allow_anonymous, log_queries: self.log_queries })
    }
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    if context.globals.has_server_flag() {
        return Err(Failure::Usage("serve takes its address from --listen, not --server".to_owned()));
    }
    let access = args.access()?;
    let data = context.globals.data().display().to_string();
    let server = match context.take_directory().await? {
        Holder::ThisProcess(server) => server,
        Holder::ServerAt(url) => {
            return Err(Failure::Error(format!(
                "{data} is in use by the server at {url}; stop it, or pass another --data"
            )));
        }
    };
    let stop = signals::stop_requested()?;
    let listening = server.listen_with(&args.listen, access).await?;
    let url = listening.url();
    if let Some(danger) = listening.warning() {
        warning(&danger);
    }

    let greet = async {
        say(&format!("Serving {data} at {url}"))?;
        if args.demo { demo::run(&url, &context.globals).await } else { Ok(()) }
    };
    let serving = listening.serve(async {
        stop.await;
        note("Stopping");
        exit_on_next_signal();
    });
    tokio::select! {
        stopped = serving => Ok(stopped?),
        failure = failure_of(greet) => Err(failure),
    }
}

/// Never ends unless the work fails. A server outlives whoever was reading its output.
async fn failure_of(work: impl Future<Output = Result>) -> Failure {
    match work.await {
        Ok(()) | Err(Failure::ClosedPipe) => std::future::pending().await,
        Err(failure) => failure,
    }
}

/// Every acknowledged write is durable already, so an impatient user loses nothing.
fn exit_on_next_signal() {
    if let Ok(stop) = signals::stop_requested() {
        tokio::spawn(async { process::exit(stop.await) });
    }
}

fn parse_address(address: &str) -> std::result::Result<String, &'static str> {
    match address.rsplit_once(':') {
        Some((host, port)) if !host.is_empty() && port.parse::<u16>().is_ok() => Ok(address.to_owned()),
        _ => Err("write it as HOST:PORT, such as 127.0.0.1:7878"),
    }
}
