//! The reading calls of `RecordService`, over all the shards of a collection.

use std::{io, sync::Arc};

use futures_util::{StreamExt, TryStreamExt, stream};
use nearish_index::replica::Gathered;
use nearish_proto::{
    cluster::{CopyRequest, Standpoint},
    v1::{
        ExportRecordsRequest, ExportRecordsResponse, GetRecordRequest, GetRecordResponse,
        record_service_client::RecordServiceClient,
    },
};
use prost::bytes::Bytes;
use tokio_util::io::{StreamReader, SyncIoBridge};
use tonic::{Request, Status};

use super::{
    gather::{Shortfall, ask_each},
    handlers::blocking_pages,
};
use crate::{
    call::cancel_of,
    cluster::collection::Collection,
    convert::record_to_wire,
    services::{Export, ReplyStream},
    status::Result,
};

/// So many records of an export by id are asked for at once.
const IDS_AT_ONCE: usize = 32;

pub(super) async fn get(collection: Arc<Collection>, request: Request<GetRecordRequest>) -> Result<GetRecordResponse> {
    let end = collection.end().await?;
    Ok(collection.get(end, request.into_inner().id).await?)
}

pub(super) async fn export(
    collection: Arc<Collection>,
    request: Request<ExportRecordsRequest>,
) -> Result<ReplyStream<ExportRecordsResponse>> {
    let (cancel, ids, workers) = (cancel_of(&request), request.into_inner().ids, collection.node()?.workers.clone());
    if ids.is_empty() {
        let copies = collection.copies().await?;
        let records = workers.block(&cancel, |_| Ok(Gathered::open(copies)?)).await?;
        return Ok(blocking_pages(workers, cancel, Export::of(records.map(|record| Ok(record_to_wire(record?))))));
    }
    let end = collection.end().await?;
    let found = stream::iter(ids).map(move |id| collection.clone().get(end, id)).buffered(IDS_AT_ONCE);
    Ok(found.map_ok(|found| ExportRecordsResponse { records: Vec::from_iter(found.record), continues: false }).boxed())
}

impl Collection {
    async fn get(self: Arc<Self>, end: u64, id: String) -> Result<GetRecordResponse, Status> {
        let mut client = RecordServiceClient::new(self.route(self.shard_of(&id), end).patient());
        Ok(client.get_record(GetRecordRequest { collection: self.name.clone(), id }).await?.into_inner())
    }

    /// A backup of each shard, all of one instant, for a thread that may block to read.
    pub(super) async fn copies(self: &Arc<Self>) -> Result<Vec<Box<dyn io::Read + Send>>> {
        let copy = |Standpoint { sequence, shards }| async move {
            ask_each(&shards, |shard| async move {
                self.route(shard, sequence).patient().client().copy(CopyRequest { sequence }).await
            })
            .await
        };
        let (copies, _) = self.gather(Shortfall::default(), copy).await?;
        let readers = copies.into_iter().map(|copy| {
            let pieces = copy.into_inner().map_ok(|piece| Bytes::from(piece.data));
            let reader = StreamReader::new(pieces.map_err(|status| io::Error::other(status.message())));
            Box::new(SyncIoBridge::new(reader)) as Box<dyn io::Read + Send>
        });
        Ok(readers.collect())
    }
}
