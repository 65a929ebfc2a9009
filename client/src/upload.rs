//! Files that the server reads.

use std::{io, path::Path};

use nearish_proto::{
    limits::CHUNK_BYTES,
    v1::{UploadCommit, UploadFileRequest, UploadStart, upload_file_request::Step},
};
use tokio::{fs::File, io::AsyncReadExt, sync::mpsc};
use tokio_stream::{StreamExt, wrappers::ReceiverStream};

use crate::{Collection, Error, ErrorKind, FileOptions, Result, Uploaded};

impl Collection {
    /// Sends a file for the server to read as `nearish load` does, and to store: all of its records, or none.
    pub async fn load_file(&self, path: impl AsRef<Path>, options: &FileOptions) -> Result<Uploaded> {
        self.upload(path.as_ref(), options.0.clone()).await
    }

    /// Tells how [`load_file`](Self::load_file) would read a file, with its first 1 to 1,000 records, and stores nothing.
    pub async fn preview_file(&self, path: impl AsRef<Path>, limit: u32, options: &FileOptions) -> Result<Uploaded> {
        if limit == 0 {
            // The request would mean a load.
            return Err(Error::new(ErrorKind::Invalid, "the limit of a preview must be at least 1"));
        }
        self.upload(path.as_ref(), UploadStart { preview_records: limit, ..options.0.clone() }).await
    }

    async fn upload(&self, path: &Path, start: UploadStart) -> Result<Uploaded> {
        let unreadable = |error| Error::new(ErrorKind::Invalid, format!("cannot read {}: {error}", path.display()));
        let file = File::open(path).await.map_err(unreadable)?;
        let start = UploadStart {
            collection: self.name.clone(),
            file_name: path.file_name().unwrap_or_default().to_string_lossy().into(),
            request_id: self.request_id.clone(),
            ..start
        };
        let (steps, queue) = mpsc::channel(1);
        let messages = tokio_stream::once(Step::Start(start)).chain(ReceiverStream::new(queue));
        let request = self.client.request(messages.map(|step| UploadFileRequest { step: Some(step) }));
        let mut service = self.client.record_service();
        tokio::select! {
            biased;
            Err(error) = send(file, steps) => Err(unreadable(error)),
            reply = service.upload_file(request) => Ok(reply?.into_inner()),
        }
    }
}

/// If the call ends first, its reply says why.
async fn send(mut file: File, steps: mpsc::Sender<Step>) -> io::Result<()> {
    loop {
        let mut data = Vec::with_capacity(CHUNK_BYTES);
        let has_ended = (&mut file).take(CHUNK_BYTES as u64).read_to_end(&mut data).await? == 0;
        let step = if has_ended { Step::Commit(UploadCommit {}) } else { Step::Data(data) };
        if steps.send(step).await.is_err() || has_ended {
            return Ok(());
        }
    }
}
