//! `RecordService`.

use std::iter::Peekable;

use nearish_index::Operation;
use nearish_proto::v1::{
    DeleteRecordsRequest, DeleteRecordsResponse, ExportRecordsRequest, ExportRecordsResponse, GetRecordRequest,
    GetRecordResponse, LoadRecordsRequest, LoadRecordsResponse, PutRecordsRequest, PutRecordsResponse, Record,
    record_service_server::RecordService,
};
use tonic::{Code, Request, Response, Streaming};

use super::{
    Reply, ReplyStream, Services,
    pages::{Pages, Room},
};
use crate::{
    call::cancel_of,
    convert::{record_from_wire, record_to_wire, request_id_from_wire},
    status::{Failure, Result, quoted},
};

#[tonic::async_trait]
impl RecordService for Services {
    async fn put_records(&self, request: Request<PutRecordsRequest>) -> Reply<PutRecordsResponse> {
        self.block(request, |database, request, _| {
            if request.records.is_empty() {
                return Err(Failure::invalid("records is empty: a put needs at least one"));
            }
            let puts = request.records.into_iter().map(record_from_wire).map(Operation::Put).collect();
            let request_id = request_id_from_wire(request.request_id);
            let receipt = database.collection(&request.collection)?.write(puts, request_id.as_deref())?;
            Ok(PutRecordsResponse { sequence: receipt.sequence })
        })
        .await
    }

    async fn delete_records(&self, request: Request<DeleteRecordsRequest>) -> Reply<DeleteRecordsResponse> {
        self.block(request, |database, request, _| {
            if request.ids.is_empty() {
                return Err(Failure::invalid("ids is empty: a delete needs at least one"));
            }
            let deletes = request.ids.into_iter().map(Operation::Delete).collect();
            let request_id = request_id_from_wire(request.request_id);
            let receipt = database.collection(&request.collection)?.write(deletes, request_id.as_deref())?;
            Ok(DeleteRecordsResponse { sequence: receipt.sequence, missing: receipt.missing })
        })
        .await
    }

    async fn get_record(&self, request: Request<GetRecordRequest>) -> Reply<GetRecordResponse> {
        self.compute(request, |database, GetRecordRequest { collection, id }, _| {
            let record = database.collection(&collection)?.get(&id)?.ok_or_else(|| {
                let message = format!("collection {} has no record with the id {}", quoted(&collection), quoted(&id));
                Failure::new(Code::NotFound, message)
            })?;
            Ok(GetRecordResponse { record: Some(record_to_wire(record)) })
        })
        .await
    }

    type ExportRecordsStream = ReplyStream<ExportRecordsResponse>;

    async fn export_records(&self, request: Request<ExportRecordsRequest>) -> Reply<Self::ExportRecordsStream> {
        self.paged(request, |database, request, _| {
            let records = database.collection(&request.collection)?.records();
            Ok(Export(records.map(|record| Ok(record_to_wire(record?))).peekable()))
        })
        .await
    }

    async fn load_records(&self, request: Request<Streaming<LoadRecordsRequest>>) -> Reply<LoadRecordsResponse> {
        Ok(Response::new(self.load(&cancel_of(&request), request.into_inner()).await?))
    }
}

/// The records of a snapshot that are still to be sent.
struct Export<I: Iterator>(Peekable<I>);

impl<I: Iterator<Item = Result<Record>> + Send + 'static> Pages for Export<I> {
    type Page = ExportRecordsResponse;

    fn next_page(&mut self) -> Result<ExportRecordsResponse> {
        let (mut records, mut room) = (Vec::new(), Room::chunk());
        while let Some(record) = self.0.next_if(|record| record.as_ref().map_or(true, |record| room.take(record))) {
            records.push(record?);
        }
        Ok(ExportRecordsResponse { records })
    }

    fn is_done(&mut self) -> bool {
        self.0.peek().is_none()
    }
}
