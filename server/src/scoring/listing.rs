//! Describes each metric. How it is served is read off the metric itself, so the list cannot go stale.

use nearish_proto::v1;
use nearish_similarity::{Definition, Served, definitions};

use super::Scoring;
use crate::status::Result;

impl Scoring {
    pub(crate) fn list(&self) -> Result<Vec<v1::Metric>> {
        let mut metrics = definitions().iter().map(|built_in| self.describe(built_in)).collect::<Result<Vec<_>>>()?;
        for name in self.plugins.names() {
            // It may have been removed since.
            let Some(module) = self.plugins.stored(&name) else { continue };
            metrics.push(v1::Metric {
                name,
                summary:
                    "A plug-in. It scores the best records by jaccard and osa, or those of the metric that it reranks."
                        .into(),
                parameters: Vec::new(),
                served_by: Served::Reranking.to_string(),
                exact: false,
                plugin: true,
                module_bytes: module.bytes()?.len() as u64,
            });
        }
        Ok(metrics)
    }

    fn describe(&self, definition: &Definition) -> Result<v1::Metric> {
        let served = Served::of(&*self.resolve(definition.name, None)?.metric);
        let parameters = definition.parameters.iter().map(|parameter| v1::MetricParameter {
            name: parameter.name.into(),
            default_value: parameter.default.into(),
            help: parameter.help.into(),
        });
        Ok(v1::Metric {
            name: definition.name.into(),
            summary: definition.summary.into(),
            parameters: parameters.collect(),
            served_by: served.to_string(),
            exact: served != Served::Reranking,
            plugin: false,
            module_bytes: 0,
        })
    }
}
