//! `MetricService`.

use nearish_proto::v1::{
    GetPluginRequest, GetPluginResponse, ListMetricsRequest, ListMetricsResponse, RegisterPluginRequest,
    RegisterPluginResponse, RemovePluginRequest, RemovePluginResponse, metric_service_server::MetricService,
};
use tonic::Request;

use super::{Reply, Services};

#[tonic::async_trait]
impl MetricService for Services {
    async fn list_metrics(&self, request: Request<ListMetricsRequest>) -> Reply<ListMetricsResponse> {
        let scoring = self.scoring.clone();
        self.block(request, move |_, _, _| Ok(ListMetricsResponse { metrics: scoring.list()? })).await
    }

    async fn register_plugin(&self, request: Request<RegisterPluginRequest>) -> Reply<RegisterPluginResponse> {
        let plugins = self.scoring.plugins.clone();
        self.block(request, move |_, request, _| {
            Ok(RegisterPluginResponse { replaced: plugins.register(&request.name, &request.module)? })
        })
        .await
    }

    async fn get_plugin(&self, request: Request<GetPluginRequest>) -> Reply<GetPluginResponse> {
        let plugins = self.scoring.plugins.clone();
        self.block(request, move |_, request, _| {
            Ok(GetPluginResponse { module: plugins.module(&request.name)?.bytes()?.to_vec() })
        })
        .await
    }

    async fn remove_plugin(&self, request: Request<RemovePluginRequest>) -> Reply<RemovePluginResponse> {
        let plugins = self.scoring.plugins.clone();
        self.block(request, move |_, request, _| plugins.remove(&request.name).map(|()| RemovePluginResponse {})).await
    }
}
