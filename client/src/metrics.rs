//! The calls on metrics: comparing texts, listing the metrics, and keeping plug-ins.

use futures_util::{StreamExt, stream};
use nearish_proto::v1::{
    CompareRequest, GetPluginRequest, ListMetricsRequest, Pair, RegisterPluginRequest, RemovePluginRequest,
};
use prost::Message;

use crate::{
    Client, Collection, CompareOptions, Comparison, Error, ErrorKind, MetricInfo, Result, chunks::chunks,
    collection::check_size, retry::repeated,
};

impl Client {
    /// Scores any number of pairs, in order. The first text of a pair is in the query's place.
    pub async fn compare(
        &self,
        pairs: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
        options: &CompareOptions,
    ) -> Result<Vec<Comparison>> {
        self.compare_all(to_wire(pairs), options.0.clone()).await
    }

    /// Every metric: the built-in ones, and then the plug-ins.
    pub async fn metrics(&self) -> Result<Vec<MetricInfo>> {
        Ok(repeated!(self, metric_service().list_metrics(ListMetricsRequest {}))?.metrics)
    }

    /// Stores a WebAssembly module as the metric `name`, and gives whether it took the place of another.
    /// It is durable and ready for use when this returns.
    pub async fn register_plugin(&self, name: impl Into<String>, module: impl Into<Vec<u8>>) -> Result<bool> {
        let request = RegisterPluginRequest { name: name.into(), module: module.into() };
        check_size(&request, "build a smaller module")?;
        Ok(repeated!(self, metric_service().register_plugin(request))?.replaced)
    }

    /// The module that was registered under this name.
    pub async fn plugin(&self, name: impl Into<String>) -> Result<Vec<u8>> {
        let request = GetPluginRequest { name: name.into() };
        Ok(repeated!(self, metric_service().get_plugin(request))?.module)
    }

    /// Removes a plug-in. Calls that already use it go on.
    pub async fn remove_plugin(&self, name: impl Into<String>) -> Result<()> {
        self.metric_service().remove_plugin(self.request(RemovePluginRequest { name: name.into() })).await?;
        Ok(())
    }

    async fn compare_all(&self, pairs: Vec<Pair>, how: CompareRequest) -> Result<Vec<Comparison>> {
        let mut comparisons = Vec::with_capacity(pairs.len());
        let mut chunks = chunks(stream::iter(pairs), Pair::encoded_len).boxed();
        while let Some(pairs) = chunks.next().await {
            let request = CompareRequest { pairs, ..how.clone() };
            comparisons.extend(repeated!(self, search_service().compare(request))?.comparisons);
        }
        Ok(comparisons)
    }
}

impl Collection {
    /// As [`Client::compare`], with the scores that a search of this collection would give: by its folding, its
    /// equivalences and the rarity of its words.
    pub async fn compare(
        &self,
        pairs: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
        options: &CompareOptions,
    ) -> Result<Vec<Comparison>> {
        if self.name.is_empty() {
            // The request would mean no collection at all.
            return Err(Error::new(ErrorKind::Invalid, "the collection name is empty"));
        }
        let how = CompareRequest { collection: self.name.clone(), ..options.0.clone() };
        self.client.compare_all(to_wire(pairs), how).await
    }
}

fn to_wire(pairs: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>) -> Vec<Pair> {
    pairs.into_iter().map(|(a, b)| Pair { a: a.into(), b: b.into() }).collect()
}
