//! `ServerService`.

use nearish_proto::v1::{GetServerInfoRequest, GetServerInfoResponse, server_service_server::ServerService};
use tonic::{Request, Response};

use super::{Reply, Services};

#[tonic::async_trait]
impl ServerService for Services {
    async fn get_server_info(&self, _: Request<GetServerInfoRequest>) -> Reply<GetServerInfoResponse> {
        Ok(Response::new(GetServerInfoResponse { version: env!("CARGO_PKG_VERSION").into() }))
    }
}
