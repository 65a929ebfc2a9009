//! Bulk loads: any number of records, stored all at once or not at all.

use std::{mem, pin::pin};

use futures_util::{Stream, StreamExt};
use nearish_proto::{
    limits::{CHUNK_BYTES, MESSAGE_BYTES},
    parts::Parts,
    v1::{LoadBatch, LoadCommit, LoadRecordsRequest, LoadStart, load_records_request::Step},
};
use prost::Message;
use tokio::sync::mpsc;
use tokio_stream::wrappers::ReceiverStream;
use tokio_util::task::AbortOnDropHandle;

use crate::{Collection, Error, ErrorKind, LoadOptions, Loaded, Record, Release, Result, error::quoted};

/// How many messages may wait for the connection while the caller reads on.
const QUEUED_MESSAGES: usize = 2;

/// The tag and length that go before a record or a batch, or the flag after it, at most.
const FRAMING_BYTES: usize = 5;

/// A load under way. Nothing is stored until [`commit`](Self::commit), so dropping it leaves the collection as it was.
#[derive(Debug)]
#[must_use = "a load stores nothing until it is committed"]
pub struct Load {
    steps: mpsc::Sender<Step>,
    call: AbortOnDropHandle<Result<Loaded>>,
    failure: Option<Error>,
    batch: Vec<Record>,
    batch_bytes: usize,
    releases: Vec<Release>,
}

impl Collection {
    /// Stores any number of records, all or none, and makes the collection if need be.
    /// Records that share an id are joined into one, but sequences that do are refused.
    pub async fn load(&self, records: impl IntoIterator<Item = Record>, options: &LoadOptions) -> Result<Loaded> {
        let mut load = self.start_load(options);
        for record in records {
            load.add(record).await?;
        }
        load.commit().await
    }

    /// As [`load`](Self::load), and [retried](crate::Client::with_retries), since the records can be read again.
    pub async fn load_slice(&self, records: &[Record], options: &LoadOptions) -> Result<Loaded> {
        let once = self.with_request_id(self.request_id_or_new());
        let attempt = |client| {
            let once = Self { client, ..once.clone() };
            async move { once.load(records.iter().cloned(), options).await }
        };
        self.client.repeating(attempt).await
    }

    /// As [`load`](Self::load), from a source that can fail. If it does, nothing is stored, and its error is returned.
    pub async fn load_stream<E: From<Error>>(
        &self,
        records: impl Stream<Item = Result<Record, E>>,
        options: &LoadOptions,
    ) -> Result<Loaded, E> {
        let mut load = self.start_load(options);
        let mut records = pin!(records);
        while let Some(record) = records.next().await {
            load.add(record?).await?;
        }
        Ok(load.commit().await?)
    }

    /// Opens a load for you to feed record by record. If the server refuses it, a later `add` or `commit` says so.
    pub fn start_load(&self, options: &LoadOptions) -> Load {
        let start = Step::Start(LoadStart {
            collection: self.name.clone(),
            request_id: self.request_id.clone(),
            ..options.0.clone()
        });
        let (steps, queue) = mpsc::channel(QUEUED_MESSAGES);
        let messages = tokio_stream::once(start).chain(ReceiverStream::new(queue));
        let request = self.client.request(messages.map(|step| LoadRecordsRequest { step: Some(step) }));
        let mut service = self.client.record_service();
        let call = tokio::spawn(async move { Ok(service.load_records(request).await?.into_inner()) });
        Load {
            steps,
            call: AbortOnDropHandle::new(call),
            failure: None,
            batch: Vec::new(),
            batch_bytes: 0,
            releases: Vec::new(),
        }
    }
}

impl Load {
    /// Adds a record, and waits if the server is behind.
    ///
    /// Records are sent in batches, so an error may be about an earlier one. After an error, the load is over.
    pub async fn add(&mut self, record: Record) -> Result<()> {
        self.check()?;
        if !Parts::are_needed(&record) {
            return self.add_to_batch(record).await;
        }
        for (part, continues) in Parts::of(record) {
            self.add_to_batch(part).await?;
            self.flush(continues).await?;
        }
        Ok(())
    }

    /// Names a release that the records come from. The collection names it from the instant that it holds them.
    pub fn name_release(&mut self, release: Release) {
        self.releases.push(release);
    }

    /// Stores everything that was added. It is durable and searchable when this returns.
    pub async fn commit(mut self) -> Result<Loaded> {
        self.check()?;
        self.flush(false).await?;
        let releases = mem::take(&mut self.releases);
        self.send(Step::Commit(LoadCommit { releases })).await?;
        // The server commits only once the stream is closed.
        drop(self.steps);
        self.call.await?
    }

    fn check(&self) -> Result<()> {
        self.failure.clone().map_or(Ok(()), Err)
    }

    async fn add_to_batch(&mut self, record: Record) -> Result<()> {
        let bytes = record.encoded_len() + FRAMING_BYTES;
        if bytes + 2 * FRAMING_BYTES > MESSAGE_BYTES {
            // The server would refuse the message unread, and so could not say which record was at fault.
            let id = quoted(&record.id);
            let message = format!("the record {id} takes {bytes} bytes, and a message holds {MESSAGE_BYTES}");
            self.failure = Some(Error::new(ErrorKind::Invalid, message));
            return self.check();
        }
        if self.batch_bytes + bytes > CHUNK_BYTES {
            self.flush(false).await?;
        }
        self.batch.push(record);
        self.batch_bytes += bytes;
        Ok(())
    }

    async fn flush(&mut self, continues: bool) -> Result<()> {
        if self.batch.is_empty() {
            return Ok(());
        }
        let records = mem::take(&mut self.batch);
        self.batch_bytes = 0;
        self.send(Step::Batch(LoadBatch { records, continues })).await
    }

    async fn send(&mut self, step: Step) -> Result<()> {
        // If this future is dropped, the step is lost, and the load must not commit without it.
        self.failure = Some(Error::new(ErrorKind::Cancelled, "the load was interrupted while it sent records"));
        self.failure = tokio::select! {
            biased;
            outcome = &mut self.call => Some(match outcome {
                Ok(Ok(_)) => Error::incomplete_reply("the reason why it ended the load"),
                Ok(Err(error)) => error,
                Err(error) => error.into(),
            }),
            Ok(()) = self.steps.send(step) => None,
        };
        self.check()
    }
}
