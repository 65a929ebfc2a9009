//! The options of making and loading collections.

use nearish_proto::v1;

use crate::Settings;

/// What a new collection is like. With nothing set: it holds terms, in the standard folding.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct CreateOptions(pub(crate) v1::CreateCollectionRequest);

impl CreateOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads text in this way, for good.
    pub fn settings(mut self, settings: Settings) -> Self {
        self.0.settings = Some(settings);
        self
    }

    /// In a cluster: how many shards it is cut into. Default: 1.
    pub fn shards(mut self, shards: u32) -> Self {
        self.0.shards = Some(shards);
        self
    }

    /// In a cluster: how many nodes keep each shard. Default: 3, or all nodes if they are fewer.
    pub fn replicas(mut self, replicas: u32) -> Self {
        self.0.replicas = Some(replicas);
        self
    }
}

/// How a load treats the collection. By default it adds to it, and makes it with the default settings if need be.
///
/// ```
/// use nearish_client::{Folding, LoadOptions, Settings};
///
/// let options = LoadOptions::new().replace(true).settings(Settings::new().with_fold(Folding::Biomedical));
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct LoadOptions(pub(crate) v1::LoadStart);

impl LoadOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The settings of a new or replaced collection. For any other, they must equal its own.
    pub fn settings(mut self, settings: Settings) -> Self {
        self.0.settings = Some(settings);
        self
    }

    /// Whether this takes the place of the whole collection, and not only of the records whose ids it has.
    pub fn replace(mut self, replace: bool) -> Self {
        self.0.replace = replace;
        self
    }

    /// Builds a BK-tree of this metric once the records are stored. Call it again for another.
    pub fn bk_tree(mut self, metric: impl Into<String>) -> Self {
        self.0.bk_trees.push(metric.into());
        self
    }

    /// In a cluster: how many shards a new or replaced collection is cut into. Default: as it is, or 1.
    pub fn shards(mut self, shards: u32) -> Self {
        self.0.shards = Some(shards);
        self
    }

    /// In a cluster: how many nodes keep each shard. Default: as it is, or 3, or all nodes if they are fewer.
    pub fn replicas(mut self, replicas: u32) -> Self {
        self.0.replicas = Some(replicas);
        self
    }
}
