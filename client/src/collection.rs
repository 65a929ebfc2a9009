//! The handle on a collection, and the calls on it and its records.

use futures_util::{TryStreamExt, stream};
use nearish_proto::{
    limits::MESSAGE_BYTES,
    parts::Joiner,
    v1::{
        AddBkTreeRequest, CompactCollectionRequest, CreateCollectionRequest, DeleteRecordsRequest,
        DescribeCollectionRequest, DropCollectionRequest, ExportRecordsRequest, GetRecordRequest, PutRecordsRequest,
    },
};
use prost::Message;
use tonic::Code;

use crate::{
    Client, CollectionInfo, CreateOptions, Deleted, Error, ErrorKind, Record, Replies, Result, Stored,
    retry::{new_request_id, repeated},
};

/// A collection on a server, by name. Made by [`Client::collection`], and cheap to clone.
#[derive(Clone, Debug)]
pub struct Collection {
    pub(crate) client: Client,
    pub(crate) name: String,
    pub(crate) request_id: String,
}

impl Collection {
    /// The collection's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A handle for one put, delete, load, resolve or verdict that you can retry yourself: the server applies a recent id
    /// only once. The client's [own retries](Client::with_retries) need none.
    ///
    /// ```no_run
    /// # async fn retry(drugs: nearish_client::Collection) -> nearish_client::Result<()> {
    /// let once = drugs.with_request_id("recall-2291");
    /// if once.delete(["17"]).await.is_err() {
    ///     once.delete(["17"]).await?;
    /// }
    /// # Ok(())
    /// # }
    /// ```
    #[must_use]
    pub fn with_request_id(&self, request_id: impl Into<String>) -> Self {
        Self { request_id: request_id.into(), ..self.clone() }
    }

    /// Makes the collection, empty. A load does so too, if need be.
    pub async fn create(&self, options: &CreateOptions) -> Result<CollectionInfo> {
        let request = CreateCollectionRequest { collection: self.name.clone(), ..options.0.clone() };
        let reply = self.client.collection_service().create_collection(self.client.request(request)).await?;
        reply.into_inner().collection.ok_or_else(|| Error::incomplete_reply("the collection"))
    }

    /// The collection's settings and size.
    pub async fn info(&self) -> Result<CollectionInfo> {
        let request = DescribeCollectionRequest { collection: self.name.clone() };
        let reply = repeated!(self.client, collection_service().describe_collection(request))?;
        reply.collection.ok_or_else(|| Error::incomplete_reply("the collection"))
    }

    /// Rewrites the collection without its deleted records, and describes it afterwards.
    pub async fn compact(&self) -> Result<CollectionInfo> {
        let request = CompactCollectionRequest { collection: self.name.clone() };
        let reply = repeated!(self.client, collection_service().compact_collection(request))?;
        reply.collection.ok_or_else(|| Error::incomplete_reply("the collection"))
    }

    /// Builds a BK-tree of a true metric, or of `damerau` for one that counts edits, and keeps one from then on.
    /// Describes the collection afterwards.
    pub async fn add_bk_tree(&self, metric: impl Into<String>) -> Result<CollectionInfo> {
        let request = AddBkTreeRequest { collection: self.name.clone(), metric: metric.into() };
        let reply = repeated!(self.client, collection_service().add_bk_tree(request))?;
        reply.collection.ok_or_else(|| Error::incomplete_reply("the collection"))
    }

    /// Drops the collection, with all its records and files.
    pub async fn drop(&self) -> Result<()> {
        let request = DropCollectionRequest { collection: self.name.clone() };
        self.client.collection_service().drop_collection(self.client.request(request)).await?;
        Ok(())
    }

    /// Stores up to 4 MiB of records, all or none, each in place of any that has its id.
    /// They are durable and searchable when this returns.
    pub async fn put(&self, records: impl IntoIterator<Item = Record>) -> Result<Stored> {
        let request = PutRecordsRequest {
            collection: self.name.clone(),
            records: records.into_iter().collect(),
            request_id: self.request_id_or_new(),
        };
        check_size(&request, "put fewer records at a time, or use a load")?;
        Ok(repeated!(self.client, record_service().put_records(request))?)
    }

    /// Removes records, all or none. The reply lists the ids that no record had.
    pub async fn delete(&self, ids: impl IntoIterator<Item = impl Into<String>>) -> Result<Deleted> {
        let request = DeleteRecordsRequest {
            collection: self.name.clone(),
            ids: ids.into_iter().map(Into::into).collect(),
            request_id: self.request_id_or_new(),
        };
        check_size(&request, "delete fewer ids at a time")?;
        Ok(repeated!(self.client, record_service().delete_records(request))?)
    }

    /// Reads a record of any size. Fails with [`ErrorKind::NotFound`] if none has the id.
    pub async fn get(&self, id: impl Into<String>) -> Result<Record> {
        let id = id.into();
        let request = GetRecordRequest { collection: self.name.clone(), id: id.clone() };
        let record = match repeated!(self.client, record_service().get_record(request)) {
            Err(status) if status.code() == Code::OutOfRange => {
                self.stream_records(vec![id]).await?.into_vec().await?.pop()
            }
            reply => reply?.record,
        };
        record.ok_or_else(|| Error::incomplete_reply("the record"))
    }

    /// Streams every record of one snapshot, in order of id.
    pub async fn export(&self) -> Result<Replies<'static, Record>> {
        self.stream_records(Vec::new()).await
    }

    pub(crate) fn request_id_or_new(&self) -> String {
        if self.request_id.is_empty() { new_request_id() } else { self.request_id.clone() }
    }

    async fn stream_records(&self, ids: Vec<String>) -> Result<Replies<'static, Record>> {
        let request = ExportRecordsRequest { collection: self.name.clone(), ids };
        let messages = repeated!(self.client, record_service().export_records(request))?;
        let batches =
            stream::try_unfold((messages, Joiner::new(usize::MAX)), |(mut messages, mut joiner)| async move {
                let broken = |_| Error::incomplete_reply("the rest of a sequence");
                let Some(message) = messages.message().await? else {
                    return joiner.finish().map(|()| None).map_err(broken);
                };
                let records = joiner.join(message.records, message.continues).map_err(broken)?;
                Ok(Some((stream::iter(records.into_iter().map(Ok)), (messages, joiner))))
            });
        Ok(Replies::new(batches.try_flatten()))
    }
}

/// A write is atomic, so it cannot be cut into several messages.
pub(crate) fn check_size(request: &impl Message, advice: &str) -> Result<()> {
    match request.encoded_len() {
        ..=MESSAGE_BYTES => Ok(()),
        bytes => Err(Error::new(
            ErrorKind::Invalid,
            format!("the write takes {bytes} bytes, and the limit is {MESSAGE_BYTES}: {advice}"),
        )),
    }
}
