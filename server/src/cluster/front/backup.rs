//! `BackupService`. A backup is of the whole cluster, and a check of this node.

use std::sync::Arc;

use nearish_index::replica::Gathered;
use nearish_proto::v1::{BackupRequest, BackupResponse, CheckRequest, CheckResponse};
use tonic::Request;

use super::{collections::unknown, handlers::blocking_pages};
use crate::{
    call::cancel_of,
    cluster::{Node, error_of, lock, replica::Replica},
    offline::{checked_to_wire, with_replica},
    services::ReplyStream,
    status::Result,
};

/// It is what a single node would give, but each collection is of the instant at which its turn comes.
pub(super) async fn backup(node: Arc<Node>, request: Request<BackupRequest>) -> Result<ReplyStream<BackupResponse>> {
    node.refresh().await?;
    let (cancel, mut collections) = (cancel_of(&request), lock(&node.collections).clone());
    let skipped = request.into_inner().skip;
    if let Some(name) = skipped.iter().find(|name| !collections.contains_key(*name)) {
        return Err(unknown(name).into());
    }
    collections.retain(|name, _| !skipped.contains(name));
    let gathered = collections.into_values().map(|collection| {
        let copies = async { collection.copies().await.map_err(|failure| error_of(failure.into())) };
        Gathered::open(collection.node()?.wait_for(copies)?)
    });
    let root = node.root.clone();
    let backup = node.workers.block(&cancel, move |_| Ok(root.backup_gathering(gathered)?)).await?;
    Ok(blocking_pages(node.workers.clone(), cancel, backup))
}

pub(super) async fn check(node: Arc<Node>, request: Request<CheckRequest>) -> Result<CheckResponse> {
    let (root, replicas) = (node.root.clone(), node.replicas());
    let check = move |cancel: &_| {
        let add = |all, replica: &Arc<Replica>| Ok(with_replica(all, replica.database()?.check(cancel)?));
        replicas.iter().try_fold(checked_to_wire(root.check(cancel)?), add)
    };
    node.workers.block(&cancel_of(&request), check).await
}
