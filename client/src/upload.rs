//! Files that the server reads.

use std::pin::pin;

use nearish_proto::{
    limits::CHUNK_BYTES,
    v1::{UploadCommit, UploadFileRequest, upload_file_request::Step},
};
use tokio::{
    io::{AsyncRead, AsyncReadExt},
    sync::mpsc,
};
use tokio_stream::{StreamExt, wrappers::ReceiverStream};

use crate::{Collection, Error, ErrorKind, Result, UploadOptions, Uploaded};

impl Collection {
    /// Sends a file for the server to read as `nearish load` does, and to store: all of its records, or none.
    /// The `collection` and `request_id` of the options are replaced by this collection's.
    pub async fn upload(&self, file: impl AsyncRead, options: UploadOptions) -> Result<Uploaded> {
        let start = UploadOptions { collection: self.name.clone(), request_id: self.request_id.clone(), ..options };
        let (steps, queue) = mpsc::channel(1);
        let messages = tokio_stream::once(Step::Start(start)).chain(ReceiverStream::new(queue));
        let request = self.client.request(messages.map(|step| UploadFileRequest { step: Some(step) }));
        let mut service = self.client.record_service();
        tokio::select! {
            biased;
            Err(error) = send(file, steps) => Err(error),
            reply = service.upload_file(request) => Ok(reply?.into_inner()),
        }
    }
}

/// If the call ends first, its reply says why.
async fn send(file: impl AsyncRead, steps: mpsc::Sender<Step>) -> Result<()> {
    let mut file = pin!(file);
    loop {
        let mut data = Vec::with_capacity(CHUNK_BYTES);
        let read = file.as_mut().take(CHUNK_BYTES as u64).read_to_end(&mut data).await;
        let has_ended = read.map_err(|it| Error::new(ErrorKind::Invalid, format!("cannot read the file: {it}")))? == 0;
        let step = if has_ended { Step::Commit(UploadCommit {}) } else { Step::Data(data) };
        if steps.send(step).await.is_err() || has_ended {
            return Ok(());
        }
    }
}
