//! The steps of `LoadRecords`: one start, any number of batches, one commit, and the end of the stream.

use std::sync::Arc;

use futures_util::{StreamExt, TryStreamExt, stream::BoxStream};
use nearish_index::{Cancel, Database, ErrorKind, LoadOptions, limits};
use nearish_matching::resolve::Load;
use nearish_proto::{
    parts::{JoinError, Joiner},
    v1::{LoadBatch, LoadRecordsRequest, LoadRecordsResponse, LoadStart, load_records_request::Step},
};
use nearish_similarity::{Metric, sequence::Alphabet};
use tonic::{Code, Streaming};

use super::{Services, trees::tree_metric};
use crate::{
    convert::{loaded_to_wire, record_from_wire, request_id_from_wire, settings_from_wire},
    status::{Failure, Result, quoted},
};

impl Services {
    pub(super) async fn load(
        &self,
        cancel: &Cancel,
        messages: Streaming<LoadRecordsRequest>,
    ) -> Result<LoadRecordsResponse> {
        let no_step = || Failure::invalid("a load's message must set one of `start`, `batch` and `commit`");
        let mut steps = messages.map(move |message| message?.step.ok_or_else(no_step)).boxed();
        let Some(Step::Start(start)) = steps.try_next().await? else {
            return Err(Failure::invalid("a load's first message must be `start`"));
        };
        self.store(cancel, start, steps).await
    }

    /// Where every load ends, of records or of a file. `steps` are those after the start.
    ///
    /// Every early return drops the `Load`, which then stores nothing. A load holds a thread only while it has work.
    pub(super) async fn store(
        &self,
        cancel: &Cancel,
        start: LoadStart,
        mut steps: BoxStream<'_, Result<Step>>,
    ) -> Result<LoadRecordsResponse> {
        let (database, name) = (self.database.clone(), start.collection.clone());
        let (mut intake, trees) = self.start_load(cancel, start).await?;
        let mut step = steps.try_next().await?;
        let load = loop {
            match step {
                Some(Step::Batch(batch)) => {
                    // The next batch is decoded while this one is added.
                    let added = self.workers.block(cancel, move |_| intake.add(batch));
                    (intake, step) = tokio::try_join!(added, steps.try_next())?;
                }
                Some(Step::Commit(commit)) => {
                    let mut load = intake.finish()?;
                    commit
                        .releases
                        .iter()
                        .try_for_each(|release| load.name_release(&release.name, &release.version))?;
                    break load;
                }
                Some(Step::Start(_)) => return Err(Failure::invalid("a load has one `start`; nothing was stored")),
                None => return Err(Failure::new(Code::Aborted, "the load ended without `commit`; nothing was stored")),
            }
        };
        if steps.try_next().await?.is_some() {
            return Err(Failure::invalid("a load's `commit` must be its last message; nothing was stored"));
        }
        let commit = move |cancel: &Cancel| {
            let loaded = load.commit(cancel)?;
            // In a cluster, a replica elsewhere builds its trees when a search first needs them.
            if let Some(collection) = database.opened(&name) {
                trees.iter().try_for_each(|metric| collection.add_tree(metric))?;
            }
            Ok(loaded)
        };
        Ok(loaded_to_wire(self.workers.block(cancel, commit).await?))
    }

    /// Gives also the metrics that are to have trees.
    async fn start_load(&self, cancel: &Cancel, start: LoadStart) -> Result<(Intake, Vec<Arc<dyn Metric>>)> {
        let options = LoadOptions {
            settings: start.settings.map(settings_from_wire).transpose()?,
            replace: start.replace,
            request_id: request_id_from_wire(start.request_id),
            shards: start.shards,
            replicas: start.replicas,
        };
        let (database, scoring, resolver) =
            (self.database.clone(), self.scoring.clone(), self.resolver(&start.collection));
        let open = move |_: &Cancel| {
            let trees = start.bk_trees.iter().map(|spec| tree_metric(&scoring, spec)).collect::<Result<Vec<_>>>()?;
            let stated = options.settings.as_ref().map(|settings| settings.alphabet);
            let mut load = resolver.load(options)?;
            let alphabet = stated.map_or_else(|| stored_alphabet(&database, &start.collection), Ok)?;
            if alphabet.is_some() && !start.bk_trees.is_empty() {
                return Err(Failure::invalid("a BK-tree is for terms, and this load is of sequences"));
            }
            trees.iter().try_for_each(|metric| load.want_tree(metric))?;
            Ok((Intake::new(load, alphabet), trees))
        };
        self.workers.block(cancel, open).await
    }
}

fn stored_alphabet(database: &Database, name: &str) -> Result<Option<Alphabet>> {
    match database.collection(name) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        collection => Ok(collection?.info()?.settings.alphabet),
    }
}

/// A load, and the sequence whose parts are still coming.
struct Intake {
    load: Load,
    joiner: Joiner,
    alphabet: Option<Alphabet>,
}

impl Intake {
    fn new(load: Load, alphabet: Option<Alphabet>) -> Self {
        let most_bytes = match alphabet {
            Some(Alphabet::Dna | Alphabet::Protein) => limits::SEQUENCE_LETTERS,
            Some(Alphabet::Text) => limits::LONG_TEXT_BYTES,
            None => limits::TEXT_CHARS * char::MAX.len_utf8(),
        };
        Self { load, joiner: Joiner::new(most_bytes), alphabet }
    }

    fn add(mut self, batch: LoadBatch) -> Result<Self> {
        for record in self.joiner.join(batch.records, batch.continues).map_err(|error| self.explain(error))? {
            self.load.add(record_from_wire(record))?;
        }
        Ok(self)
    }

    fn finish(mut self) -> Result<Load> {
        self.joiner.finish().map_err(|error| self.explain(error))?;
        Ok(self.load)
    }

    fn explain(&self, error: JoinError) -> Failure {
        Failure::invalid(match error {
            JoinError::NothingToContinue => "a batch with `continues` must end with a record of one term".to_owned(),
            JoinError::Interrupted(id) => format!(
                "the record {} was to continue, so the next batch must start with only its id and one term",
                quoted(&id)
            ),
            JoinError::TooLong(id) => {
                let limit = match self.alphabet {
                    Some(Alphabet::Dna | Alphabet::Protein) => format!("{} letters", limits::SEQUENCE_LETTERS),
                    Some(Alphabet::Text) => format!("{} bytes", limits::LONG_TEXT_BYTES),
                    None => format!("{} characters for a term; only a sequence may be longer", limits::TEXT_CHARS),
                };
                format!("the record {} is longer than the limit of {limit}", quoted(&id))
            }
        })
    }
}
