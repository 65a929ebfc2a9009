//! `BackupService`.

use nearish_index::Backup;
use nearish_proto::v1::{
    BackupRequest, BackupResponse, CheckRequest, CheckResponse, backup_service_server::BackupService,
};
use tonic::Request;

use super::{Reply, ReplyStream, Services, pages::Pages};
use crate::{
    call::cancel_of,
    offline::{checked_to_wire, contents_to_wire},
    status::Result,
    workers::Lane,
};

#[tonic::async_trait]
impl BackupService for Services {
    type BackupStream = ReplyStream<BackupResponse>;

    async fn backup(&self, mut request: Request<BackupRequest>) -> Reply<Self::BackupStream> {
        let (database, skip) = (self.database.clone(), std::mem::take(&mut request.get_mut().skip));
        // Its start waits for the writes under way, which no search thread should.
        let backup = self.workers.block(&cancel_of(&request), move |_| Ok(database.backup(&skip)?)).await?;
        self.paged(Lane::Bulk, request, |_, _, _| Ok(backup)).await
    }

    async fn check(&self, request: Request<CheckRequest>) -> Reply<CheckResponse> {
        self.block(request, |database, _, cancel| Ok(checked_to_wire(database.check(cancel)?))).await
    }
}

impl Pages for Backup {
    type Page = BackupResponse;

    fn next_page(&mut self) -> Result<BackupResponse> {
        let data = self.next().transpose()?.unwrap_or_default();
        Ok(BackupResponse { data, contents: self.finished().map(contents_to_wire) })
    }

    fn is_done(&mut self) -> bool {
        self.finished().is_some()
    }
}
