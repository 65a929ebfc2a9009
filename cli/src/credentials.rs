//! The key and the certificates with which a command reaches a server.

use std::fs::File;
use std::io::Read;
use std::net::SocketAddr;
use std::path::PathBuf;
use std::{env, fmt};

use nearish_client::{ApiKey, Client, TlsOptions};

use crate::failure::{Failure, Result};
use crate::globals::path_from_environment;
use crate::output::warning;

/// Far more than a key has.
const KEY_FILE_BYTES: u64 = 1024;

#[derive(clap::Args)]
pub struct CredentialFlags {
    /// Send the API key in this file to the server [default: the key in NEARISH_KEY]
    #[arg(long, global = true, value_name = "FILE")]
    key_file: Option<PathBuf>,
    /// Trust the certificates in this PEM file, and not the system's [env: NEARISH_TLS_CA]
    #[arg(long, global = true, value_name = "FILE")]
    tls_ca: Option<PathBuf>,
    /// Show this PEM certificate to a server that asks for one [env: NEARISH_TLS_CLIENT_CERT]
    #[arg(long, global = true, value_name = "FILE")]
    tls_client_cert: Option<PathBuf>,
    /// That certificate's private key [env: NEARISH_TLS_CLIENT_KEY]
    #[arg(long, global = true, value_name = "FILE")]
    tls_client_key: Option<PathBuf>,
}

impl CredentialFlags {
    pub fn read(&self) -> Result<Credentials> {
        let path = |flag: &Option<PathBuf>, variable| flag.clone().or_else(|| path_from_environment(variable));
        let tls = path(&self.tls_ca, "NEARISH_TLS_CA").into_iter().fold(TlsOptions::new(), TlsOptions::ca);
        let tls = match (
            path(&self.tls_client_cert, "NEARISH_TLS_CLIENT_CERT"),
            path(&self.tls_client_key, "NEARISH_TLS_CLIENT_KEY"),
        ) {
            (Some(certificate), Some(key)) => tls.identity(certificate, key),
            (None, None) => tls,
            _ => return Err(Failure::Usage("pass both --tls-client-cert and --tls-client-key, or neither".to_owned())),
        };
        Ok(Credentials { key: self.key()?, tls })
    }

    fn key(&self) -> Result<Option<ApiKey>> {
        let Some(path) = &self.key_file else {
            let text = env::var_os("NEARISH_KEY").filter(|text| !text.is_empty());
            let key = text.map(|text| ApiKey::new(&text.to_string_lossy())).transpose();
            return key.map_err(|error| Failure::Usage(format!("NEARISH_KEY has no key: {error}")));
        };
        // The path is left out, in case the key itself was passed in its place.
        let failed = |error: &dyn fmt::Display| Failure::Error(format!("cannot read a key from --key-file: {error}"));
        let mut text = String::new();
        File::open(path)
            .and_then(|file| file.take(KEY_FILE_BYTES).read_to_string(&mut text))
            .map_err(|it| failed(&it))?;
        // Some editors start a file with a byte order mark.
        ApiKey::new(text.trim_start_matches('\u{feff}')).map(Some).map_err(|error| failed(&error))
    }
}

pub struct Credentials {
    key: Option<ApiKey>,
    tls: TlsOptions,
}

impl Credentials {
    /// For an address that the user gave.
    pub async fn connect(&self, url: &str) -> Result<Client> {
        let client = Client::connect_with(url, &self.tls).await.map_err(Failure::of_arguments)?;
        if !is_https(url) && client.hangs_up().await {
            return Err(Failure::Error(format!("the server at {url} hung up; if it has TLS, write https://")));
        }
        Ok(self.with_key(client, url))
    }

    /// For the server that holds the data directory, which chose for itself whether to speak TLS.
    pub async fn connect_to_holder(&self, url: &str) -> nearish_client::Result<Client> {
        let tls = if is_https(url) { &self.tls } else { &TlsOptions::new() };
        Ok(self.with_key(Client::connect_with(url, tls).await?, url))
    }

    fn with_key(&self, client: Client, url: &str) -> Client {
        let Some(key) = &self.key else { return client };
        if is_overheard(url) {
            warning(&format!("the key travels to {url} in plain text; serve with TLS, and use https://"));
        }
        client.with_key(key)
    }
}

fn is_https(url: &str) -> bool {
    url.split_once("://").is_some_and(|(scheme, _)| scheme.eq_ignore_ascii_case("https"))
}

/// Whether what is sent there leaves this machine in plain text.
fn is_overheard(url: &str) -> bool {
    let address = url.split_once("://").map_or(url, |(_, rest)| rest).trim_end_matches('/');
    let is_loopback = address.parse::<SocketAddr>().is_ok_and(|address| address.ip().to_canonical().is_loopback());
    !(is_https(url) || is_loopback || address.starts_with("localhost:"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_plain_text_beyond_loopback_is_overheard() {
        for url in ["localhost:1", "http://127.0.0.1:1/", "[::1]:1", "HTTPS://db.example:1"] {
            assert!(!is_overheard(url), "{url}");
        }
        for url in ["db.example:1", "http://192.0.2.1:1", "localhost.example:1"] {
            assert!(is_overheard(url), "{url}");
        }
    }
}
