//! Plug-ins: stored as blobs of the database, and compiled once for each version.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use nearish_index::{Blob, Database};
use nearish_similarity::{Metric, Plugin, nearest};
use tonic::Code;

use crate::status::{Failure, Result, quoted};

const BLOB_PREFIX: &str = "plugin/";

pub(crate) struct Plugins {
    database: Database,
    /// By name, with the version of the blob that each was compiled from.
    compiled: Mutex<HashMap<String, (u64, Plugin)>>,
}

impl Plugins {
    pub(super) fn new(database: Database) -> Self {
        Self { database, compiled: Mutex::default() }
    }

    /// In order.
    pub(crate) fn names(&self) -> Vec<String> {
        self.database.blob_names().iter().filter_map(|name| name.strip_prefix(BLOB_PREFIX)).map(Into::into).collect()
    }

    /// Gives whether it took the place of another.
    pub(crate) fn register(&self, name: &str, module: &[u8]) -> Result<bool> {
        compile(name, module)?;
        let replaced = self.stored(name).is_some();
        self.database.set_blob(&blob_name(name), Some(module))?;
        Ok(replaced)
    }

    pub(crate) fn remove(&self, name: &str) -> Result<()> {
        self.module(name)?;
        self.database.set_blob(&blob_name(name), None)?;
        self.compiled().remove(name);
        Ok(())
    }

    pub(crate) fn module(&self, name: &str) -> Result<Blob> {
        self.stored(name).ok_or_else(|| {
            let names = self.names();
            let hint = nearest(name, names.iter().map(String::as_str)).map(|near| format!("; did you mean {near:?}?"));
            Failure::new(Code::NotFound, format!("unknown plug-in {}{}", quoted(name), hint.unwrap_or_default()))
        })
    }

    /// A metric with no past, so that one request's failure is never another's.
    pub(super) fn metric(&self, name: &str) -> Result<Option<Arc<dyn Metric>>> {
        let Some(blob) = self.stored(name) else { return Ok(None) };
        let known = self.compiled().get(name).filter(|(version, _)| *version == blob.version()).cloned();
        if let Some((_, plugin)) = known {
            return Ok(Some(plugin.metric()));
        }
        let plugin = compile(name, blob.bytes()?)?;
        self.compiled().insert(name.into(), (blob.version(), plugin.clone()));
        Ok(Some(plugin.metric()))
    }

    pub(super) fn stored(&self, name: &str) -> Option<Blob> {
        self.database.blob(&blob_name(name))
    }

    fn compiled(&self) -> MutexGuard<'_, HashMap<String, (u64, Plugin)>> {
        self.compiled.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn blob_name(name: &str) -> String {
    format!("{BLOB_PREFIX}{name}")
}

fn compile(name: &str, module: &[u8]) -> Result<Plugin> {
    Plugin::compile(name, module).map_err(|error| Failure::invalid(error.to_string()))
}
