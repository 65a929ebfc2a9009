//! The connection, and the calls that need no collection.

use std::time::Duration;

use nearish_proto::{
    limits::CONNECTION_WINDOW_BYTES,
    v1::{
        ListCollectionsRequest, annotation_service_client::AnnotationServiceClient,
        backup_service_client::BackupServiceClient, collection_service_client::CollectionServiceClient,
        correction_service_client::CorrectionServiceClient, entity_service_client::EntityServiceClient,
        evaluation_service_client::EvaluationServiceClient, linkage_service_client::LinkageServiceClient,
        metric_service_client::MetricServiceClient, record_service_client::RecordServiceClient,
        search_service_client::SearchServiceClient, sequence_service_client::SequenceServiceClient,
        transfer_service_client::TransferServiceClient,
    },
};
use tonic::{
    Request,
    transport::{Channel, Endpoint, Uri},
};

use crate::{Collection, Error, ErrorKind, Result};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

/// The longest timeout that gRPC can state: eight digits of hours.
const LONGEST_TIMEOUT: Duration = Duration::from_hours(99_999_999);

/// A connection to a server. Clones share it, and may call at the same time. It reconnects when it must.
#[derive(Clone, Debug)]
pub struct Client {
    channel: Channel,
    timeout: Option<Duration>,
}

impl Client {
    /// Connects to `http://host:port`, or to a bare `host:port`.
    pub async fn connect(url: &str) -> Result<Self> {
        let channel = Endpoint::from(parse_url(url)?)
            .connect_timeout(CONNECT_TIMEOUT)
            .initial_connection_window_size(CONNECTION_WINDOW_BYTES)
            .connect()
            .await
            .map_err(|error| Error::cannot_connect(url, &error))?;
        Ok(Self::new(channel))
    }

    /// Talks over a channel of your own, such as that of an in-process server.
    ///
    /// To run several batches on it at once, give it a connection window of
    /// [`CONNECTION_WINDOW_BYTES`](nearish_proto::limits::CONNECTION_WINDOW_BYTES).
    pub fn new(channel: Channel) -> Self {
        Self { channel, timeout: None }
    }

    /// Gives each request this long, after which the server stops work on it. By default there is no deadline.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout.min(LONGEST_TIMEOUT)), ..self }
    }

    /// A handle on a collection, which need not exist yet. This makes no call.
    pub fn collection(&self, name: impl Into<String>) -> Collection {
        Collection { client: self.clone(), name: name.into(), request_id: String::new() }
    }

    /// The names of all collections, sorted.
    pub async fn collection_names(&self) -> Result<Vec<String>> {
        let reply = self.collection_service().list_collections(self.request(ListCollectionsRequest {})).await?;
        Ok(reply.into_inner().names)
    }

    pub(crate) fn request<T>(&self, message: T) -> Request<T> {
        let mut request = Request::new(message);
        if let Some(timeout) = self.timeout {
            request.set_timeout(timeout);
        }
        request
    }

    // The server bounds its replies, so a second limit here could only refuse a good one.

    pub(crate) fn annotation_service(&self) -> AnnotationServiceClient<Channel> {
        AnnotationServiceClient::new(self.channel.clone()).max_decoding_message_size(usize::MAX)
    }

    pub(crate) fn backup_service(&self) -> BackupServiceClient<Channel> {
        BackupServiceClient::new(self.channel.clone()).max_decoding_message_size(usize::MAX)
    }

    pub(crate) fn collection_service(&self) -> CollectionServiceClient<Channel> {
        CollectionServiceClient::new(self.channel.clone()).max_decoding_message_size(usize::MAX)
    }

    pub(crate) fn correction_service(&self) -> CorrectionServiceClient<Channel> {
        CorrectionServiceClient::new(self.channel.clone()).max_decoding_message_size(usize::MAX)
    }

    pub(crate) fn entity_service(&self) -> EntityServiceClient<Channel> {
        EntityServiceClient::new(self.channel.clone()).max_decoding_message_size(usize::MAX)
    }

    pub(crate) fn evaluation_service(&self) -> EvaluationServiceClient<Channel> {
        EvaluationServiceClient::new(self.channel.clone()).max_decoding_message_size(usize::MAX)
    }

    pub(crate) fn linkage_service(&self) -> LinkageServiceClient<Channel> {
        LinkageServiceClient::new(self.channel.clone()).max_decoding_message_size(usize::MAX)
    }

    pub(crate) fn metric_service(&self) -> MetricServiceClient<Channel> {
        MetricServiceClient::new(self.channel.clone()).max_decoding_message_size(usize::MAX)
    }

    pub(crate) fn record_service(&self) -> RecordServiceClient<Channel> {
        RecordServiceClient::new(self.channel.clone()).max_decoding_message_size(usize::MAX)
    }

    pub(crate) fn search_service(&self) -> SearchServiceClient<Channel> {
        SearchServiceClient::new(self.channel.clone()).max_decoding_message_size(usize::MAX)
    }

    pub(crate) fn sequence_service(&self) -> SequenceServiceClient<Channel> {
        SequenceServiceClient::new(self.channel.clone()).max_decoding_message_size(usize::MAX)
    }

    pub(crate) fn transfer_service(&self) -> TransferServiceClient<Channel> {
        TransferServiceClient::new(self.channel.clone()).max_decoding_message_size(usize::MAX)
    }
}

fn parse_url(url: &str) -> Result<Uri> {
    let invalid = |reason: &str| {
        let message = format!("{url:?} is not a server's address: {reason}. Write it like http://localhost:7878");
        Error::new(ErrorKind::Invalid, message)
    };
    let (scheme, rest) = url.split_once("://").unwrap_or(("http", url));
    if !scheme.eq_ignore_ascii_case("http") {
        return Err(invalid("the only scheme is http"));
    }
    let uri = format!("http://{rest}").parse::<Uri>().map_err(|error| invalid(&error.to_string()))?;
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
