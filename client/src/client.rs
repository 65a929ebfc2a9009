//! The connection, and the calls that need no collection.

use std::{future::poll_fn, time::Duration};

use nearish_proto::{
    limits::CONNECTION_WINDOW_BYTES,
    v1::{self, GetServerInfoRequest, ListCollectionsRequest},
};
use tonic::{
    Request,
    body::Body,
    codegen::{Service, http},
    metadata::AsciiMetadataValue,
    transport::{Channel, Endpoint, Uri},
};

use crate::{
    ApiKey, Collection, Error, ErrorKind, Result, ServerInfo, TlsOptions,
    retry::{DEFAULT_RETRIES, repeated},
};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

/// The longest timeout that gRPC can state: eight digits of hours.
const LONGEST_TIMEOUT: Duration = Duration::from_hours(99_999_999);

/// A connection to a server. Clones share it, and may call at the same time. It reconnects when it must.
#[derive(Clone, Debug)]
pub struct Client {
    channel: Channel,
    pub(crate) timeout: Option<Duration>,
    pub(crate) retries: u32,
    /// Marked as sensitive, which hides it from `Debug`.
    authorization: Option<AsciiMetadataValue>,
}

impl Client {
    /// Connects to `http://host:port`, to a bare `host:port`, or with the system's roots to `https://host:port`.
    pub async fn connect(url: &str) -> Result<Self> {
        Self::connect_with(url, &TlsOptions::new()).await
    }

    /// As [`connect`](Self::connect), with certificates of your own. If any is given, the scheme must be `https`.
    pub async fn connect_with(url: &str, tls: &TlsOptions) -> Result<Self> {
        let mut endpoint = Endpoint::from(parse_url(url)?);
        let is_secure = endpoint.uri().scheme_str() == Some("https");
        if is_secure {
            endpoint = tls.secure(endpoint)?;
        } else if *tls != TlsOptions::new() {
            let message = format!("certificates were given for TLS, so the address {url:?} must start with https://");
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        let channel = endpoint
            .connect_timeout(CONNECT_TIMEOUT)
            .initial_connection_window_size(CONNECTION_WINDOW_BYTES)
            .connect()
            .await
            .map_err(|error| Error::cannot_connect(url, &error))?;
        let client = Self::new(channel);
        // In TLS 1.3 a server turns a client down after the handshake, so only a first request can tell.
        if is_secure && client.hangs_up().await {
            return Err(tls.turned_down(url));
        }
        Ok(client)
    }

    /// Whether the server drops a request that needs no key, as one with TLS does to a client without.
    #[doc(hidden)]
    pub async fn hangs_up(&self) -> bool {
        let (mut channel, mut request) = (self.channel.clone(), http::Request::new(Body::empty()));
        *request.uri_mut() = Uri::from_static("/livez");
        let asked = async {
            poll_fn(|context| channel.poll_ready(context)).await?;
            channel.call(request).await
        };
        matches!(tokio::time::timeout(CONNECT_TIMEOUT, asked).await, Ok(Err(_)))
    }

    /// For the in-process server. To run several batches at once, its window must be `CONNECTION_WINDOW_BYTES`.
    #[doc(hidden)]
    pub fn new(channel: Channel) -> Self {
        Self { channel, timeout: None, retries: DEFAULT_RETRIES, authorization: None }
    }

    /// Gives each request this long, with its retries, after which the server stops work on it. By default there is no
    /// deadline.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout.min(LONGEST_TIMEOUT)), ..self }
    }

    /// How many times to repeat a request that failed as [`Unavailable`](ErrorKind::Unavailable) or
    /// [`Exhausted`](ErrorKind::Exhausted), where that is safe. The pause starts at 0.1 s and doubles. Default: 4.
    #[must_use]
    pub fn with_retries(self, retries: u32) -> Self {
        Self { retries, ..self }
    }

    /// Sends this key with each request. Without TLS, anyone on the way can read it.
    #[must_use]
    pub fn with_key(self, key: &ApiKey) -> Self {
        Self { authorization: Some(key.header.clone()), ..self }
    }

    /// A handle on a collection, which need not exist yet. This makes no call.
    pub fn collection(&self, name: impl Into<String>) -> Collection {
        Collection { client: self.clone(), name: name.into(), request_id: String::new() }
    }

    /// The names of all collections that the key is for, sorted.
    pub async fn collections(&self) -> Result<Vec<String>> {
        Ok(repeated!(self, collection_service().list_collections(ListCollectionsRequest {}))?.names)
    }

    /// What the server is: its version.
    pub async fn server_info(&self) -> Result<ServerInfo> {
        Ok(repeated!(self, server_service().get_server_info(GetServerInfoRequest {}))?)
    }

    pub(crate) fn request<T>(&self, message: T) -> Request<T> {
        let mut request = Request::new(message);
        if let Some(timeout) = self.timeout {
            request.set_timeout(timeout);
        }
        if let Some(authorization) = &self.authorization {
            request.metadata_mut().insert("authorization", authorization.clone());
        }
        request
    }
}

macro_rules! services {
    ($($name:ident: $stub:ty,)*) => {
        impl Client {$(
            pub(crate) fn $name(&self) -> $stub {
                // The server bounds its replies, so a second limit here could only refuse a good one.
                <$stub>::new(self.channel.clone()).max_decoding_message_size(usize::MAX)
            }
        )*}
    };
}

services! {
    annotation_service: v1::annotation_service_client::AnnotationServiceClient<Channel>,
    backup_service: v1::backup_service_client::BackupServiceClient<Channel>,
    collection_service: v1::collection_service_client::CollectionServiceClient<Channel>,
    correction_service: v1::correction_service_client::CorrectionServiceClient<Channel>,
    entity_service: v1::entity_service_client::EntityServiceClient<Channel>,
    evaluation_service: v1::evaluation_service_client::EvaluationServiceClient<Channel>,
    key_service: v1::key_service_client::KeyServiceClient<Channel>,
    linkage_service: v1::linkage_service_client::LinkageServiceClient<Channel>,
    metric_service: v1::metric_service_client::MetricServiceClient<Channel>,
    record_service: v1::record_service_client::RecordServiceClient<Channel>,
    search_service: v1::search_service_client::SearchServiceClient<Channel>,
    sequence_service: v1::sequence_service_client::SequenceServiceClient<Channel>,
    server_service: v1::server_service_client::ServerServiceClient<Channel>,
    transfer_service: v1::transfer_service_client::TransferServiceClient<Channel>,
}

fn parse_url(url: &str) -> Result<Uri> {
    let invalid = |reason: &str| {
        let message = format!("{url:?} is not a server's address: {reason}. Write it like http://localhost:7878");
        Error::new(ErrorKind::Invalid, message)
    };
    let (scheme, rest) = url.split_once("://").unwrap_or(("http", url));
    let scheme = scheme.to_ascii_lowercase();
    if scheme != "http" && scheme != "https" {
        return Err(invalid("the only schemes are http and https"));
    }
    let uri = format!("{scheme}://{rest}").parse::<Uri>().map_err(|error| invalid(&error.to_string()))?;
    if uri.host().is_none_or(str::is_empty) || uri.port().is_none() {
        return Err(invalid("it needs a host, and a port up to 65535"));
    }
    if uri.path() != "/" || uri.query().is_some() {
        return Err(invalid("nothing may follow the port"));
    }
    Ok(uri)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scheme_may_be_left_out() {
        for url in ["localhost:7878", "http://localhost:7878", "HTTP://localhost:7878/"] {
            assert_eq!(parse_url(url).unwrap(), "http://localhost:7878/");
        }
        assert_eq!(parse_url("[::1]:7878").unwrap(), "http://[::1]:7878/");
    }

    #[test]
    fn a_bad_address_is_quoted_in_the_error() {
        for url in ["", "localhost", ":7878", "localhost:99999", "ftp://localhost:1", "localhost:1/drugs", "a b:1"] {
            let error = parse_url(url).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Invalid);
            assert!(error.message().starts_with(&format!("{url:?}")), "{error}");
        }
    }
}
