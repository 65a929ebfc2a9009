//! `RecordService`.

use std::iter::Peekable;

use nearish_index::{Collection, Operation};
use nearish_proto::{
    limits::MESSAGE_BYTES,
    parts::Parts,
    v1::{
        DeleteRecordsRequest, DeleteRecordsResponse, ExportRecordsRequest, ExportRecordsResponse, GetRecordRequest,
        GetRecordResponse, LoadRecordsRequest, LoadRecordsResponse, PutRecordsRequest, PutRecordsResponse, Record,
        UploadFileRequest, UploadFileResponse, record_service_server::RecordService,
    },
};
use prost::Message;
use tonic::{Code, Request, Response, Streaming};

use super::{
    Reply, ReplyStream, Services,
    pages::{Pages, Room},
};
use crate::{
    call::cancel_of,
    convert::{record_from_wire, record_to_wire, request_id_from_wire},
    status::{Failure, Result, quoted},
    workers::Lane,
};

#[tonic::async_trait]
impl RecordService for Services {
    async fn put_records(&self, request: Request<PutRecordsRequest>) -> Reply<PutRecordsResponse> {
        let resolver = self.resolver(&request.get_ref().collection);
        self.block(request, move |_, request, _| {
            if request.records.is_empty() {
                return Err(Failure::invalid("records is empty: a put needs at least one"));
            }
            let puts = request.records.into_iter().map(record_from_wire).map(Operation::Put).collect();
            let request_id = request_id_from_wire(request.request_id);
            let receipt = resolver.write(puts, request_id.as_deref())?;
            Ok(PutRecordsResponse { sequence_number: receipt.sequence })
        })
        .await
    }

    async fn delete_records(&self, request: Request<DeleteRecordsRequest>) -> Reply<DeleteRecordsResponse> {
        let resolver = self.resolver(&request.get_ref().collection);
        self.block(request, move |_, request, _| {
            if request.ids.is_empty() {
                return Err(Failure::invalid("ids is empty: a delete needs at least one"));
            }
            let deletes = request.ids.into_iter().map(Operation::Delete).collect();
            let request_id = request_id_from_wire(request.request_id);
            let receipt = resolver.write(deletes, request_id.as_deref())?;
            Ok(DeleteRecordsResponse { sequence_number: receipt.sequence, missing: receipt.missing })
        })
        .await
    }

    async fn get_record(&self, request: Request<GetRecordRequest>) -> Reply<GetRecordResponse> {
        self.compute(request, |database, GetRecordRequest { collection, id }, _| {
            let reply = GetRecordResponse { record: Some(stored(&*database.collection(&collection)?, &id)?) };
            let bytes = reply.encoded_len();
            if bytes > MESSAGE_BYTES {
                let message = format!(
                    "the record {} takes {bytes} bytes, and a reply holds {MESSAGE_BYTES}: call ExportRecords with its id",
                    quoted(&id)
                );
                return Err(Failure::new(Code::OutOfRange, message));
            }
            Ok(reply)
        })
        .await
    }

    type ExportRecordsStream = ReplyStream<ExportRecordsResponse>;

    async fn export_records(&self, request: Request<ExportRecordsRequest>) -> Reply<Self::ExportRecordsStream> {
        self.paged(Lane::Quick, request, |database, ExportRecordsRequest { collection, ids }, _| {
            let collection = database.collection(&collection)?;
            Ok(if ids.is_empty() {
                Export::of(collection.records().map(|record| Ok(record_to_wire(record?))))
            } else {
                Export::of(ids.into_iter().map(move |id| stored(&collection, &id)))
            })
        })
        .await
    }

    async fn load_records(&self, request: Request<Streaming<LoadRecordsRequest>>) -> Reply<LoadRecordsResponse> {
        Ok(Response::new(self.load(&cancel_of(&request), request.into_inner()).await?))
    }

    async fn upload_file(&self, request: Request<Streaming<UploadFileRequest>>) -> Reply<UploadFileResponse> {
        Ok(Response::new(self.upload(&cancel_of(&request), request.into_inner()).await?))
    }
}

fn stored(collection: &Collection, id: &str) -> Result<Record> {
    collection.get(id)?.map(record_to_wire).ok_or_else(|| {
        let message = format!("collection {} has no record with the id {}", quoted(collection.name()), quoted(id));
        Failure::new(Code::NotFound, message)
    })
}

type Source = Box<dyn Iterator<Item = Result<Record>> + Send>;

/// The records that are still to be sent.
pub(crate) struct Export {
    records: Peekable<Source>,
    /// What is left of a long sequence, each part of which has a message to itself.
    long: Parts,
}

impl Export {
    pub(crate) fn of(records: impl Iterator<Item = Result<Record>> + Send + 'static) -> Self {
        Self { records: (Box::new(records) as Source).peekable(), long: Parts::default() }
    }
}

impl Pages for Export {
    type Page = ExportRecordsResponse;

    fn next_page(&mut self) -> Result<ExportRecordsResponse> {
        if self.long.is_done()
            && let Some(record) = self.records.next_if(|record| record.as_ref().is_ok_and(Parts::are_needed))
        {
            self.long = Parts::of(record?);
        }
        if let Some((part, continues)) = self.long.next() {
            return Ok(ExportRecordsResponse { records: vec![part], continues });
        }
        let (mut records, mut room) = (Vec::new(), Room::chunk());
        while let Some(record) = self.records.next_if(|record| record.as_ref().map_or(true, |record| room.take(record)))
        {
            records.push(record?);
        }
        Ok(ExportRecordsResponse { records, continues: false })
    }

    fn is_done(&mut self) -> bool {
        self.long.is_done() && self.records.peek().is_none()
    }
}
