//! What a request's name for a metric means: a built-in one, a collection's fitted blend, or a plug-in.

mod implied;
mod listing;
mod plugins;
mod preset;

use std::sync::Arc;

use nearish_index::{Collection, Database};
use nearish_similarity::{Metric, definitions, nearest};
use tonic::Code;

pub(crate) use self::implied::Implied;
pub(crate) use self::plugins::Plugins;
pub(crate) use self::preset::Preset;
use crate::status::{Failure, Result, quoted};

/// The metric of a search that names none, unless its other options imply one.
pub const DEFAULT_METRIC: &str = "blend";

/// The default where edits are counted, and of a comparison outside any collection.
pub(crate) const EDIT_METRIC: &str = "osa";

/// The blob in which a collection keeps its fitted blend, as a spec such as `blend:a=0.5`.
pub(crate) const FITTED_BLEND: &str = "blend";

/// The name of the plug-in that a spec such as `osa` or `jaccard:n=2` needs, if it names no built-in metric.
pub fn plugin_needed(spec: &str) -> Option<&str> {
    let (name, _) = split(spec);
    (!name.is_empty() && !definitions().iter().any(|definition| definition.name == name)).then_some(name)
}

/// The metrics of one server. Clones share its compiled plug-ins.
#[derive(Clone)]
pub(crate) struct Scoring {
    pub(crate) plugins: Arc<Plugins>,
}

/// A metric for one request: a plug-in's holds that request's failure.
pub(crate) struct Resolved {
    pub(crate) metric: Arc<dyn Metric>,
    /// The spec that was built, which differs from the one asked for if that stood for a fitted blend.
    pub(crate) spec: String,
}

impl Scoring {
    pub(crate) fn new(database: Database) -> Self {
        Self { plugins: Arc::new(Plugins::new(database)) }
    }

    /// The metric that `spec` means in this collection. An empty one is the default.
    pub(crate) fn resolve(&self, spec: &str, collection: Option<&Collection>) -> Result<Resolved> {
        let spec = if spec.trim().is_empty() { DEFAULT_METRIC } else { spec.trim() };
        if let Some(name) = plugin_needed(spec) {
            let metric = self.plugins.metric(name)?.ok_or_else(|| self.unknown(name))?;
            if !split(spec).1.is_empty() {
                return Err(Failure::invalid(format!("the plug-in {name:?} takes no parameters")));
            }
            return Ok(Resolved { metric, spec: name.into() });
        }
        if let Some(collection) = collection.filter(|_| split(spec) == (FITTED_BLEND, ""))
            && let Some(spec) = fitted_blend(collection)?
        {
            let metric = nearish_similarity::metric(&spec).map_err(|error| {
                let name = quoted(collection.name());
                let message = format!("the blend that was fitted to {name} is unusable, so fit it again: {error}");
                Failure::new(Code::FailedPrecondition, message)
            })?;
            return Ok(Resolved { metric, spec });
        }
        let metric = nearish_similarity::metric(spec).map_err(|error| Failure::invalid(error.to_string()))?;
        Ok(Resolved { metric, spec: spec.into() })
    }

    fn unknown(&self, name: &str) -> Failure {
        let plugins = self.plugins.names();
        let valid = definitions().iter().map(|definition| definition.name).chain(plugins.iter().map(String::as_str));
        let hint = match nearest(name, valid) {
            Some(near) => format!("did you mean {near:?}?"),
            None => "`nearish metrics` lists them".into(),
        };
        Failure::invalid(format!("unknown metric {}; {hint}", quoted(name)))
    }
}

/// The spec that a bare `blend` means in this collection, if one was fitted to it.
pub(crate) fn fitted_blend(collection: &Collection) -> Result<Option<String>> {
    let Some(blob) = collection.blob(FITTED_BLEND) else { return Ok(None) };
    Ok(Some(String::from_utf8_lossy(blob.bytes()?).into_owned()))
}

/// A spec's name and its parameters.
fn split(spec: &str) -> (&str, &str) {
    let (name, parameters) = spec.split_once(':').unwrap_or((spec, ""));
    (name.trim(), parameters.trim())
}
