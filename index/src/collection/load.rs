//! The last step of a bulk load: its segments join the collection at one instant.

use std::sync::Arc;

use super::{Collection, Settings, requests::Outcome, write::Writer};
use crate::{Error, Result, part::Staged};

/// What a load stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loaded {
    /// How many records.
    pub records: u64,
    /// How many terms.
    pub terms: u64,
    /// How many terms repeated another of the same record, and were stored once.
    pub repeated_terms: u64,
    /// The load's place in the collection's history.
    pub sequence: u64,
}

pub(crate) struct StagedLoad {
    pub segments: Staged,
    /// The settings by which the segments were indexed.
    pub settings: Settings,
    pub replace: bool,
    pub request_id: Option<String>,
    pub checksum: u64,
    pub counts: Loaded,
}

impl Collection {
    pub(crate) fn settings(&self) -> Settings {
        Settings::clone(&self.snapshot.load().settings)
    }

    pub(crate) fn commit_load(&self, load: StagedLoad) -> Result<Loaded> {
        let mut writer = self.writer()?;
        if let Some(Outcome { sequence, .. }) =
            writer.requests.earlier(load.request_id.as_deref(), load.checksum)?.cloned()
        {
            self.make_durable(&mut writer)?;
            return Ok(Loaded { sequence, ..load.counts });
        }
        let committed = self.add_load(&mut writer, load);
        writer.requests.forget_after(self.snapshot.load().sequence);
        committed
    }

    fn add_load(&self, writer: &mut Writer, load: StagedLoad) -> Result<Loaded> {
        if !load.replace && load.settings != self.settings() {
            return Err(Error::Invalid(format!(
                "the collection {:?} was given other settings during the load",
                self.name
            )));
        }
        let mut content = self.sealed(writer)?;
        if load.replace {
            content.segments.clear();
            content.folder = load.settings.folder()?;
            content.settings = Arc::new(load.settings);
        }
        let loaded = self.adopt(writer, load.segments)?;
        for older in &mut content.segments {
            loaded.iter().try_for_each(|newer| older.delete_replaced_by(&newer.part))?;
        }
        content.segments.extend(loaded);
        content.sequence += 1;
        let sequence = content.sequence;
        writer
            .requests
            .remember(load.request_id.as_deref(), Outcome { content: load.checksum, sequence, missing: Vec::new() });
        self.checkpoint(writer, content)?;
        Ok(Loaded { sequence, ..load.counts })
    }
}
