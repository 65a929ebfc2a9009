//! `CollectionService`.

use nearish_proto::v1::{
    AddBkTreeRequest, AddBkTreeResponse, CompactCollectionRequest, CompactCollectionResponse, CreateCollectionRequest,
    CreateCollectionResponse, DescribeCollectionRequest, DescribeCollectionResponse, DropCollectionRequest,
    DropCollectionResponse, ListCollectionsRequest, ListCollectionsResponse,
    collection_service_server::CollectionService,
};
use tonic::Request;

use super::{Reply, Services, trees::tree_metric};
use crate::{
    access::may_see,
    convert::{collection_to_wire, settings_from_wire},
};

#[tonic::async_trait]
impl CollectionService for Services {
    async fn create_collection(&self, request: Request<CreateCollectionRequest>) -> Reply<CreateCollectionResponse> {
        self.block(request, |database, request, _| {
            database.check_layout(request.shards, request.replicas)?;
            let settings = settings_from_wire(request.settings.unwrap_or_default())?;
            let collection = database.create(&request.collection, settings)?;
            Ok(CreateCollectionResponse { collection: Some(collection_to_wire(&collection)?) })
        })
        .await
    }

    async fn list_collections(&self, request: Request<ListCollectionsRequest>) -> Reply<ListCollectionsResponse> {
        let may_see = may_see(&request);
        self.block(request, move |database, _, _| {
            Ok(ListCollectionsResponse { names: database.names().into_iter().filter(|name| may_see(name)).collect() })
        })
        .await
    }

    async fn describe_collection(
        &self,
        request: Request<DescribeCollectionRequest>,
    ) -> Reply<DescribeCollectionResponse> {
        self.block(request, |database, request, _| {
            let collection = database.collection(&request.collection)?;
            Ok(DescribeCollectionResponse { collection: Some(collection_to_wire(&collection)?) })
        })
        .await
    }

    async fn drop_collection(&self, request: Request<DropCollectionRequest>) -> Reply<DropCollectionResponse> {
        let (correctors, resolver) = (self.correctors.clone(), self.resolver(&request.get_ref().collection));
        self.block(request, move |_, request, _| {
            resolver.remove()?;
            correctors.release(&request.collection);
            Ok(DropCollectionResponse {})
        })
        .await
    }

    async fn compact_collection(&self, request: Request<CompactCollectionRequest>) -> Reply<CompactCollectionResponse> {
        self.block(request, |database, request, cancel| {
            let collection = database.collection(&request.collection)?;
            collection.compact(cancel)?;
            Ok(CompactCollectionResponse { collection: Some(collection_to_wire(&collection)?) })
        })
        .await
    }

    async fn add_bk_tree(&self, request: Request<AddBkTreeRequest>) -> Reply<AddBkTreeResponse> {
        let scoring = self.scoring.clone();
        self.block(request, move |database, request, _| {
            let collection = database.collection(&request.collection)?;
            collection.add_tree(&tree_metric(&scoring, &request.metric)?)?;
            Ok(AddBkTreeResponse { collection: Some(collection_to_wire(&collection)?) })
        })
        .await
    }
}
