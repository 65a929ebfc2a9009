//! How a command reaches its data: through a server that is running, or one that it starts within this process.

use std::path::Path;
use std::time::{Duration, Instant};
use std::{fs, io, process};

use nearish_client::{Client, Collection, CompareOptions, ErrorKind};
use nearish_server::{Cluster, Config, Error, InProcess, Server, plugin_needed};
use tempfile::TempDir;
use tokio::time::sleep;

use crate::failure::{Failure, Result};
use crate::globals::Globals;
use crate::output::{OutputFormat, note};
use crate::{pipes, signals};

const RETRY_PAUSE: Duration = Duration::from_millis(10);
/// A wait shorter than this is not worth a message.
const QUIET_WAIT: Duration = Duration::from_secs(1);
/// A stopping server holds its directory for a few seconds after it has closed its port.
const STOPPING_SERVER_WAIT: Duration = Duration::from_secs(15);

/// The global options, and whatever was started to meet them.
pub struct Context {
    pub globals: Globals,
    /// If set, the data directory is opened as a node of it.
    cluster: Option<Cluster>,
    in_process: Option<InProcess>,
    scratch: Option<TempDir>,
}

/// Who has a data directory.
pub enum Holder<T = Server> {
    ThisProcess(T),
    ServerAt(String),
}

impl Context {
    pub fn new(globals: Globals, cluster: Option<Cluster>) -> Self {
        Self { globals, cluster, in_process: None, scratch: None }
    }

    pub fn output(&self) -> OutputFormat {
        self.globals.output()
    }

    /// Connects to the server or the data directory, which is made if need be.
    pub async fn connect(&mut self) -> Result<Client> {
        if let Some(url) = self.globals.server()? {
            return self.globals.credentials.read()?.connect(&url).await;
        }
        let mut first_refusal = None;
        loop {
            match self.take_directory(&self.config()).await? {
                Holder::ThisProcess(server) => return Ok(self.serve_in_process(server)),
                Holder::ServerAt(url) => match self.globals.credentials.read()?.connect_to_holder(&url).await {
                    Ok(client) => return Ok(client),
                    Err(error) if error.kind() == ErrorKind::Tls => {
                        return Err(Failure::Error(format!(
                            "{} is in use by a server with TLS; to reach it by another host name, pass --server \
                             https://HOST:PORT: {error}",
                            self.globals.data().display()
                        )));
                    }
                    Err(error) if first_refusal.get_or_insert_with(Instant::now).elapsed() > STOPPING_SERVER_WAIT => {
                        return Err(Failure::Error(format!("{} is in use: {error}", self.globals.data().display())));
                    }
                    Err(_) => sleep(RETRY_PAUSE).await,
                },
            }
        }
    }

    /// As `connect`, but never makes a data directory.
    pub async fn connect_if_any(&mut self) -> Result<Option<Client>> {
        let is_absent = self.globals.server()?.is_none() && self.cluster.is_none() && has_no_data(&self.globals.data());
        if is_absent { Ok(None) } else { self.connect().await.map(Some) }
    }

    /// Fails unless a server is named or the data directory exists, so that a slip in its name is no success.
    pub fn expect_data(&self, purpose: &str) -> Result {
        let data = self.globals.data();
        if self.globals.server()?.is_none() && has_no_data(&data) {
            let data = data.display();
            return Err(Failure::Error(format!("there is no data in {data} to {purpose}; pass --data or --server")));
        }
        Ok(())
    }

    /// A handle on a collection that should exist already.
    pub async fn collection(&mut self, name: &str) -> Result<Collection> {
        let client = self.connect_if_any().await?.ok_or_else(|| {
            let data = self.globals.data();
            Failure::Error(format!(
                "there is no collection {name:?}, as there is no data in {}; make it with `nearish load`, or \
                 pass --data or --server",
                data.display()
            ))
        })?;
        Ok(client.collection(name))
    }

    /// For a call that needs no data: connects to the server if one is named, and else to an empty database.
    pub async fn connect_without_data(&mut self) -> Result<Client> {
        if self.globals.server()?.is_some() { self.connect().await } else { self.connect_to_scratch() }
    }

    /// As `connect_to_scratch`, with a copy of each plug-in that these metrics need. Only for those is the server or
    /// the data directory touched.
    pub async fn connect_to_scratch_for(&mut self, metrics: &[String]) -> Result<Client> {
        let needed: Vec<_> = metrics.iter().filter_map(|spec| plugin_needed(spec)).collect();
        let mut plugins = Vec::new();
        if !needed.is_empty()
            && let Some(home) = self.connect_if_any().await?
        {
            for name in needed {
                // An unknown name is then refused as a metric, with the nearest of them all.
                home.compare([("", ""); 0], &CompareOptions::new().metric(name))
                    .await
                    .map_err(Failure::of_arguments)?;
                plugins.push((name, home.plugin(name).await?));
            }
            self.stop_in_process().await?;
        }
        let scratch = self.connect_to_scratch()?;
        for (name, module) in plugins {
            scratch.register_plugin(name, module).await?;
        }
        Ok(scratch)
    }

    /// Connects to an empty database that is removed afterwards.
    pub fn connect_to_scratch(&mut self) -> Result<Client> {
        let stop = signals::stop_requested()?;
        let scratch = TempDir::with_prefix("nearish-")
            .map_err(|error| Failure::Error(format!("cannot make a temporary folder: {error}")))?;
        let path = self.scratch.insert(scratch).path().to_owned();
        let server = Server::open(&path, self.config())?;
        tokio::spawn(async move {
            let exit_code = stop.await;
            // The process is ending at the user's wish, so a failure has nobody to hear of it.
            let _ = fs::remove_dir_all(path);
            process::exit(exit_code)
        });
        Ok(self.serve_in_process(server))
    }

    /// Takes hold of the data directory unless a server has it. If another command has it, waits for that to end.
    pub async fn take_directory(&self, config: &Config) -> Result<Holder> {
        let open = async |path: &Path| match &self.cluster {
            Some(cluster) => Server::join(path, config.clone(), cluster.clone()).await,
            None => Server::open(path, config.clone()),
        };
        self.with_directory(open).await
    }

    /// As `take_directory`, for any work that takes hold of it.
    pub async fn with_directory<T>(
        &self,
        mut work: impl AsyncFnMut(&Path) -> std::result::Result<T, Error>,
    ) -> Result<Holder<T>> {
        let path = self.globals.data();
        let mut quiet_until = Some(Instant::now() + QUIET_WAIT);
        loop {
            match work(&path).await {
                Ok(done) => return Ok(Holder::ThisProcess(done)),
                Err(Error::HeldByServer { address, .. }) => return Ok(Holder::ServerAt(address)),
                Err(Error::HeldByCommand { .. }) => pipes::drain()?,
                Err(error) => return Err(error.into()),
            }
            if quiet_until.take_if(|until| *until < Instant::now()).is_some() {
                note(&format!("Waiting for another nearish command to finish with {}", path.display()));
            }
            sleep(RETRY_PAUSE).await;
        }
    }

    /// Stops any in-process server, once its writes are done.
    pub async fn close(mut self) -> Result {
        self.stop_in_process().await
    }

    async fn stop_in_process(&mut self) -> Result {
        if let Some(server) = self.in_process.take() {
            server.stop().await?;
        }
        Ok(())
    }

    /// The defaults, and the options of every command.
    pub fn config(&self) -> Config {
        Config { threads: self.globals.threads(), ..Config::default() }
    }

    fn serve_in_process(&mut self, server: Server) -> Client {
        // It has no connection to lose, and no other caller to wait out.
        Client::new(self.in_process.insert(server.in_process()).channel()).with_retries(0)
    }
}

/// A folder that cannot be read may have data, and opening it will say what is wrong.
fn has_no_data(folder: &Path) -> bool {
    fs::read_dir(folder).map_or_else(|error| error.kind() == io::ErrorKind::NotFound, |_| !Server::has_data(folder))
}
