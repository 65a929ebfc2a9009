//! `CollectionService`, for the whole cluster.

use std::sync::Arc;

use futures_util::future::try_join_all;
use nearish_index::{Error, LoadOptions};
use nearish_proto::{
    cluster::{CompactRequest, Standpoint},
    v1::{self, collection_service_client::CollectionServiceClient},
};
use tonic::Request;

use super::gather::{Shortfall, ask_each};
use crate::{
    access::may_see,
    call::cancel_of,
    cluster::{Node, collection::Collection},
    convert::settings_from_wire,
    status::{Result, quoted},
};

/// A collection begins with a load, even an empty one.
pub(super) async fn create(
    node: Arc<Node>,
    request: Request<v1::CreateCollectionRequest>,
) -> Result<v1::CreateCollectionResponse> {
    let (cancel, v1::CreateCollectionRequest { collection: name, settings, shards, replicas }) =
        (cancel_of(&request), request.into_inner());
    let settings = Some(settings_from_wire(settings.unwrap_or_default())?);
    node.refresh().await?;
    if node.collection(&name).is_some() {
        return Err(Error::AlreadyExists(format!("the collection {name:?} already exists")).into());
    }
    let (root, own, options) =
        (node.root.clone(), name.clone(), LoadOptions { settings, shards, replicas, ..LoadOptions::default() });
    node.workers.block(&cancel, move |cancel| Ok(root.load(&own, options)?.commit(cancel)?)).await?;
    let made = node.collection(&name).ok_or_else(|| unknown(&name))?;
    Ok(v1::CreateCollectionResponse { collection: Some(made.describe().await?) })
}

/// With NATS away, it lists those that the node knew.
pub(super) async fn list(
    node: Arc<Node>,
    request: Request<v1::ListCollectionsRequest>,
) -> Result<v1::ListCollectionsResponse> {
    if node.catalog.is_in_touch() {
        drop(node.refresh_once().await);
    }
    let may_see = may_see(&request);
    Ok(v1::ListCollectionsResponse {
        names: node.known().catalog.collections.keys().filter(|name| may_see(name)).cloned().collect(),
    })
}

pub(super) async fn remove(
    node: Arc<Node>,
    request: Request<v1::DropCollectionRequest>,
) -> Result<v1::DropCollectionResponse> {
    let name = request.into_inner().collection;
    // A caller who leaves must not keep the streams from being removed.
    let dropped = node
        .clone()
        .tasks
        .spawn(async move { node.drop_collection(&name).await?.then_some(()).ok_or_else(|| unknown(&name)) });
    dropped.await.map_err(|_| Error::Cancelled)??;
    Ok(v1::DropCollectionResponse {})
}

pub(super) fn unknown(name: &str) -> Error {
    Error::NotFound(format!("unknown collection {}", quoted(name)))
}

pub(super) async fn describe(
    collection: Arc<Collection>,
    _: Request<v1::DescribeCollectionRequest>,
) -> Result<v1::DescribeCollectionResponse> {
    Ok(v1::DescribeCollectionResponse { collection: Some(collection.describe().await?) })
}

/// Every replica must answer, since what was deleted is promised to be in no file afterwards.
pub(super) async fn compact(
    collection: Arc<Collection>,
    _: Request<v1::CompactCollectionRequest>,
) -> Result<v1::CompactCollectionResponse> {
    let (collection, end) = (&collection, collection.end().await?);
    // A shard at a time, so that each node has little to do at once, and the last snapshot trims the log.
    for shard in 0..collection.shards {
        let compact = |(rank, keeper)| async move {
            collection
                .route(shard, end)
                .patient()
                .at(keeper)
                .client()
                .compact(CompactRequest { takes_snapshot: rank == 0 })
                .await
        };
        try_join_all(collection.keepers(shard).enumerate().map(compact)).await?;
    }
    Ok(v1::CompactCollectionResponse { collection: Some(collection.describe().await?) })
}

/// The other replicas build their trees when a search first needs them.
pub(super) async fn add_bk_tree(
    collection: Arc<Collection>,
    request: Request<v1::AddBkTreeRequest>,
) -> Result<v1::AddBkTreeResponse> {
    let route = collection.route(collection.handiest_shard(), collection.end().await?).patient();
    CollectionServiceClient::new(route).add_bk_tree(request.into_inner()).await?;
    Ok(v1::AddBkTreeResponse { collection: Some(collection.describe().await?) })
}

impl Collection {
    async fn describe(self: &Arc<Self>) -> Result<v1::Collection> {
        let describe = |Standpoint { sequence, shards }| async move {
            let ask = |shard| async move {
                let request = v1::DescribeCollectionRequest { collection: self.name.clone() };
                CollectionServiceClient::new(self.route(shard, sequence)).describe_collection(request).await
            };
            ask_each(&shards, ask).await
        };
        let (shards, Shortfall { stale, .. }) =
            self.gather(Shortfall { stale: true, partial: false }, describe).await?;
        let whole =
            shards.into_iter().filter_map(|shard| shard.into_inner().collection).reduce(sum).unwrap_or_default();
        Ok(v1::Collection { shards: self.shards, replicas: self.copies, stale, ..whole })
    }
}

fn sum(a: v1::Collection, b: v1::Collection) -> v1::Collection {
    let union = |mut a: Vec<String>, b: Vec<String>| {
        a.extend(b);
        a.sort_unstable();
        a.dedup();
        a
    };
    v1::Collection {
        records: a.records + b.records,
        terms: a.terms + b.terms,
        segments: a.segments + b.segments,
        unsealed_records: a.unsealed_records + b.unsealed_records,
        deleted_records: a.deleted_records + b.deleted_records,
        disk_bytes: a.disk_bytes + b.disk_bytes,
        sequence_number: a.sequence_number.min(b.sequence_number),
        fields: union(a.fields, b.fields),
        attributes: union(a.attributes, b.attributes),
        languages: union(a.languages, b.languages),
        ..a
    }
}
