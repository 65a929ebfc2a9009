//! `KeyService`.

use nearish_proto::v1::{
    CreateKeyRequest, CreateKeyResponse, ListKeysRequest, ListKeysResponse, RevokeKeyRequest, RevokeKeyResponse,
    key_service_server::KeyService,
};
use tonic::Request;

use super::{Reply, Services};

#[tonic::async_trait]
impl KeyService for Services {
    async fn create_key(&self, request: Request<CreateKeyRequest>) -> Reply<CreateKeyResponse> {
        let keyring = self.keyring.clone();
        self.block(request, move |_, request, _| {
            Ok(CreateKeyResponse { secret: keyring.create(request.key.unwrap_or_default())? })
        })
        .await
    }

    async fn list_keys(&self, request: Request<ListKeysRequest>) -> Reply<ListKeysResponse> {
        let keyring = self.keyring.clone();
        self.block(request, move |_, _, _| Ok(ListKeysResponse { keys: keyring.list()? })).await
    }

    async fn revoke_key(&self, request: Request<RevokeKeyRequest>) -> Reply<RevokeKeyResponse> {
        let keyring = self.keyring.clone();
        self.block(request, move |_, request, _| {
            Ok(RevokeKeyResponse { remaining: keyring.revoke(&request.name)? as u32 })
        })
        .await
    }
}
