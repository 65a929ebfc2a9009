//! `UploadFile`: the file is spooled to the disk, read as the command line reads one, and stored as any load is.

mod options;
mod reading;
mod told;

use std::{
    fs::{self, File},
    io::{self, Write},
};

use futures_util::{StreamExt, stream};
use nearish_formats::{Alphabets, Load, Source};
use nearish_index::Cancel;
use nearish_proto::v1::{
    Alphabet, Folding, LoadStart, Settings, UploadFileRequest, UploadFileResponse, UploadStart,
    upload_file_request::Step,
};
use tonic::{Code, Streaming};

use self::{reading::Reading, told::Told};
use super::Services;
use crate::{
    convert::collection_to_wire,
    status::{Failure, Result},
};

/// What messages call a file that came with no name.
const UNNAMED: &str = "the upload";

impl Services {
    pub(super) async fn upload(
        &self,
        cancel: &Cancel,
        mut steps: Streaming<UploadFileRequest>,
    ) -> Result<UploadFileResponse> {
        let Some(Step::Start(start)) = next_step(&mut steps).await? else {
            return Err(Failure::invalid("an upload's first message must be `start`"));
        };
        let options = options::read(&start)?;
        let file = self.spool(cancel, steps).await?;

        let (database, told) = (self.database.clone(), Told::default());
        let (previewed, teller) = (start.preview_records as usize, told.clone());
        let open = move |_: &Cancel| {
            // Whatever keeps a collection from being described, the load either mends or reports.
            let existing = database.collection(&start.collection).ok();
            let settings = existing.and_then(|collection| collection_to_wire(&collection).ok()?.settings);
            let stored = settings.as_ref().map(Settings::alphabet).filter(|&it| it != Alphabet::Unspecified);
            let name = if start.file_name.is_empty() { UNNAMED } else { &start.file_name };
            let source = Source::from_file(name, file)?.on_warning(teller.warner());
            let load = Load::open(vec![source], &options.for_collection(stored), teller.warner())?;
            let alphabets = Alphabets { read: load.alphabet(), stored };
            Ok((load, load_start(start, settings, alphabets)?))
        };
        let (load, start) = self.workers.block(cancel, open).await?;
        told.note(|reply| reply.set_alphabet(load.alphabet().unwrap_or_default()));

        let teller = told.clone();
        if previewed > 0 {
            self.workers.block(cancel, move |_| reading::preview(load, previewed, &teller)).await?;
        } else {
            let steps = stream::try_unfold(Some(Reading::new(load, teller)), |reading| async move {
                let Some(reading) = reading else { return Ok(None) };
                self.workers.block(cancel, |_| reading.step()).await.map(Some)
            });
            let loaded = self.store(cancel, start, steps.boxed()).await?;
            told.note(|reply| reply.loaded = Some(loaded));
        }
        Ok(told.into_reply())
    }

    /// The file has no name on the disk, so it is gone once it is closed, even by a crash.
    async fn spool(&self, cancel: &Cancel, mut steps: Streaming<UploadFileRequest>) -> Result<File> {
        let folder = self.database.scratch_path();
        let create = move || fs::create_dir_all(&folder).and_then(|()| tempfile::tempfile_in(&folder));
        let mut file = self.workers.block(cancel, move |_| create().map_err(|error| disk_failure(&error))).await?;
        let mut step = next_step(&mut steps).await?;
        loop {
            let data = match step {
                Some(Step::Data(data)) => data,
                Some(Step::Commit(_)) => break,
                Some(Step::Start(_)) => return Err(Failure::invalid("an upload has one `start`; nothing was stored")),
                None => {
                    return Err(Failure::new(Code::Aborted, "the upload ended without `commit`; nothing was stored"));
                }
            };
            let write = move |_: &Cancel| file.write_all(&data).map(|()| file).map_err(|error| disk_failure(&error));
            (file, step) = tokio::try_join!(self.workers.block(cancel, write), next_step(&mut steps))?;
        }
        match next_step(&mut steps).await? {
            Some(_) => Err(Failure::invalid("an upload's `commit` must be its last message; nothing was stored")),
            None => Ok(file),
        }
    }
}

async fn next_step(steps: &mut Streaming<UploadFileRequest>) -> Result<Option<Step>> {
    let no_step = || Failure::invalid("an upload's message must set one of `start`, `data` and `commit`");
    steps.message().await?.map(|message| message.step.ok_or_else(no_step)).transpose()
}

fn load_start(start: UploadStart, stored: Option<Settings>, alphabets: Alphabets) -> Result<LoadStart> {
    let folding = Some(start.fold()).filter(|&folding| folding != Folding::Unspecified);
    let UploadStart { collection, replace, request_id, equivalences, bk_trees, shards, replicas, .. } = start;
    if stored.is_some() && !replace {
        alphabets.check_alike(&collection).map_err(Failure::invalid)?;
    }
    let equivalences = Some(equivalences).filter(|equivalences| !equivalences.is_empty());
    let settings = alphabets.settings(stored, folding, equivalences).map_err(Failure::invalid)?;
    Ok(LoadStart { collection, settings, replace, request_id, bk_trees, shards, replicas })
}

fn disk_failure(error: &io::Error) -> Failure {
    tracing::error!(%error, "cannot keep an upload");
    let is_full = matches!(error.kind(), io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded);
    let code = if is_full { Code::ResourceExhausted } else { Code::Internal };
    Failure::new(code, format!("the server cannot keep the upload on its disk: {error}"))
}

impl From<nearish_formats::Error> for Failure {
    fn from(error: nearish_formats::Error) -> Self {
        error.of_system().map_or_else(|| Self::invalid(error.to_string()), disk_failure)
    }
}
