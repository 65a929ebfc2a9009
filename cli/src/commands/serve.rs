//! `nearish serve`

use std::path::PathBuf;
use std::process;
use std::time::Duration;

use nearish_server::{Access, Config, HostName, Origin, Tls};

use crate::context::{Context, Holder};
use crate::failure::{Failure, Result};
use crate::flags::{ClusterFlags, LimitFlags};
use crate::logging::LogFlags;
use crate::output::{say, warning};
use crate::{demo, signals};

const SOURCES: &str = "\
A setting such as --max-calls is also NEARISH_MAX_CALLS in the environment, and max_calls in the file. A flag beats the \
environment, which beats the file.";

/// Serve the data directory over gRPC and HTTP, with a web console, until Ctrl-C or SIGTERM
#[derive(clap::Args)]
#[command(after_help = SOURCES)]
pub struct Args {
    /// Read settings from this TOML file [env: NEARISH_CONFIG]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// The address; port 0 means any free one
    #[arg(long, value_name = "HOST:PORT", default_value = "127.0.0.1:7878", value_parser = parse_address)]
    listen: String,
    /// Speak only TLS, with this PEM certificate and any chain after it
    #[arg(long, value_name = "FILE")]
    tls_cert: Option<PathBuf>,
    /// That certificate's private key
    #[arg(long, value_name = "FILE")]
    tls_key: Option<PathBuf>,
    /// Let in only clients with a certificate from an authority in this PEM file
    #[arg(long, value_name = "FILE")]
    tls_client_ca: Option<PathBuf>,
    /// Listen beyond loopback although there are no keys
    #[arg(long)]
    allow_anonymous: bool,
    /// Let web pages from these origins call the server, such as OpenRefine's http://127.0.0.1:3333
    #[arg(long, value_name = "ORIGIN,...", value_delimiter = ',')]
    #[allow(rustdoc::bare_urls, reason = "this is the flag's help")]
    allow_origin: Vec<Origin>,
    /// Answer plain HTTP under these names although there are no keys [default: localhost, and addresses]
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    allow_host: Vec<HostName>,
    /// Load the collections demo-drugs and demo-unicode, and show some searches of them
    #[arg(long)]
    demo: bool,
    /// How long open calls may go on once the server is told to stop [default: 5]
    #[arg(long, value_name = "SECONDS")]
    stop_seconds: Option<u32>,
    #[command(flatten)]
    pub cluster: ClusterFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    pub log: LogFlags,
}

impl Args {
    fn access(&self) -> Result<Access> {
        let tls = match (&self.tls_cert, &self.tls_key, self.tls_client_ca.as_deref()) {
            (Some(certificate), Some(key), client_ca) => Some(Tls::from_files(certificate, key, client_ca)?),
            (None, None, None) => None,
            _ => return Err(Failure::Usage("TLS needs both --tls-cert and --tls-key".to_owned())),
        };
        Ok(Access {
            tls,
            allow_anonymous: self.allow_anonymous,
            allowed_origins: self.allow_origin.clone(),
            allowed_hosts: self.allow_host.clone(),
            log_queries: self.log.log_queries,
        })
    }
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    if context.globals.has_server_flag() {
        return Err(Failure::Usage("serve takes its address from --listen, not --server".to_owned()));
    }
    let access = args.access()?;
    let data = context.globals.data().display().to_string();
    let mut config = Config { limits: args.limits.limits(), ..context.config() };
    config.stop_grace = args.stop_seconds.map_or(config.stop_grace, |seconds| Duration::from_secs(seconds.into()));
    let server = match context.take_directory(&config).await? {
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
