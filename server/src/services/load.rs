//! The steps of `LoadRecords`: one start, any number of batches, one commit, and the end of the stream.

use std::sync::Arc;

use nearish_index::{Cancel, Load, LoadOptions};
use nearish_proto::v1::{LoadBatch, LoadRecordsRequest, LoadRecordsResponse, LoadStart, load_records_request::Step};
use nearish_similarity::Metric;
use tonic::{Code, Streaming};

use super::{Services, trees::tree_metric};
use crate::{
    convert::{record_from_wire, request_id_from_wire, settings_from_wire},
    status::{Failure, Result},
};

impl Services {
    /// Every early return drops the `Load`, which then stores nothing. A load holds a thread only while it has work.
    pub(super) async fn load(
        &self,
        cancel: &Cancel,
        mut steps: Streaming<LoadRecordsRequest>,
    ) -> Result<LoadRecordsResponse> {
        let Some(Step::Start(start)) = next_step(&mut steps).await? else {
            return Err(Failure::invalid("a load's first message must be `start`"));
        };
        let (database, name) = (self.database.clone(), start.collection.clone());
        let (mut load, trees) = self.start_load(cancel, start).await?;
        let mut step = next_step(&mut steps).await?;
        loop {
            match step {
                Some(Step::Batch(batch)) => {
                    // The next batch is decoded while this one is added.
                    let added = self.workers.block(cancel, move |_| add_batch(load, batch));
                    (load, step) = tokio::try_join!(added, next_step(&mut steps))?;
                }
                Some(Step::Commit(commit)) => {
                    commit
                        .releases
                        .iter()
                        .try_for_each(|release| load.name_release(&release.name, &release.version))?;
                    break;
                }
                Some(Step::Start(_)) => return Err(Failure::invalid("a load has one `start`; nothing was stored")),
                None => return Err(Failure::new(Code::Aborted, "the load ended without `commit`; nothing was stored")),
            }
        }
        if next_step(&mut steps).await?.is_some() {
            return Err(Failure::invalid("a load's `commit` must be its last message; nothing was stored"));
        }
        let commit = move |cancel: &Cancel| {
            let loaded = load.commit(cancel)?;
            trees.iter().try_for_each(|metric| database.collection(&name)?.add_tree(metric))?;
            Ok(loaded)
        };
        let loaded = self.workers.block(cancel, commit).await?;
        Ok(LoadRecordsResponse {
            records: loaded.records,
            terms: loaded.terms,
            repeated_terms: loaded.repeated_terms,
            sequence: loaded.sequence,
            added: loaded.added,
            changed: loaded.changed,
            gone: loaded.gone,
        })
    }

    /// Gives also the metrics that are to have trees.
    async fn start_load(&self, cancel: &Cancel, start: LoadStart) -> Result<(Load, Vec<Arc<dyn Metric>>)> {
        let options = LoadOptions {
            settings: start.settings.map(settings_from_wire).transpose()?,
            replace: start.replace,
            request_id: request_id_from_wire(start.request_id),
        };
        let (database, scoring) = (self.database.clone(), self.scoring.clone());
        let open = move |_: &Cancel| {
            let trees = start.bk_trees.iter().map(|spec| tree_metric(&scoring, spec)).collect::<Result<_>>()?;
            Ok((database.load(&start.collection, options)?, trees))
        };
        self.workers.block(cancel, open).await
    }
}

async fn next_step(steps: &mut Streaming<LoadRecordsRequest>) -> Result<Option<Step>> {
    let no_step = || Failure::invalid("a load's message must set one of `start`, `batch` and `commit`");
    steps.message().await?.map(|message| message.step.ok_or_else(no_step)).transpose()
}

fn add_batch(mut load: Load, batch: LoadBatch) -> Result<Load> {
    for record in batch.records {
        load.add(&record_from_wire(record))?;
    }
    Ok(load)
}
