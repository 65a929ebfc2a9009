//! Each collection as a service of the Reconciliation API 0.2, which OpenRefine speaks.

mod candidates;
mod preview;
mod queries;
mod service;
mod suggest;

use axum::{body::Body, response::Response};
use futures_util::{StreamExt, TryStreamExt, stream};
use http::{Method, request::Parts};
use nearish_proto::v1::{DescribeCollectionRequest, DescribeCollectionResponse};
use serde_json::{Map, json};
use tonic::{Code, Status};

use self::service::Service;
use super::{
    Origins, json,
    parameters::Parameters,
    problem::{invalid, too_large},
    requests::broken_off,
    rpc::Rpcs,
};
use crate::status::{Failure, quoted};

const FORM_BYTES: usize = 1 << 20;

/// How many queries of a batch are under way at once.
const CONCURRENT_QUERIES: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Endpoint {
    /// With no queries, it gives the manifest.
    Queries,
    SuggestEntities,
    SuggestProperties,
    Preview,
}

pub(super) async fn answer(
    endpoint: Endpoint,
    mut rpcs: Rpcs,
    origins: &Origins,
    request: &Parts,
    mut parameters: Parameters,
    body: Body,
) -> Result<Response, Status> {
    let name = parameters.take("collection")?.unwrap_or_default();
    // OpenRefine sends no headers of the user's, so its key is in the address.
    let key = parameters.take("key")?;
    key.iter().try_for_each(|key| rpcs.use_key(key))?;
    let manifest = |needs_key| {
        let url = format!("{}{}", origins.base_url(request), request.uri.path());
        json::response(&service::manifest(&name, &url, key.as_deref(), needs_key))
    };
    let wants_manifest = endpoint == Endpoint::Queries && request.method == Method::GET && !parameters.has("queries");

    // This checks the key before any body is read.
    let described = rpcs.ask("DescribeCollection", DescribeCollectionRequest { collection: name.clone() }).await;
    let service = match described.map(|reply: DescribeCollectionResponse| reply.collection.unwrap_or_default()) {
        // The manifest needs no key. It is the same whether or not the collection exists.
        Err(status) if wants_manifest && status.code() == Code::Unauthenticated && !rpcs.has_key() => {
            return manifest(true);
        }
        collection => Service::new(rpcs, collection?)?,
    };
    match endpoint {
        Endpoint::Queries if wants_manifest => parameters.finish().and_then(|()| manifest(origins.needs_keys())),
        Endpoint::Queries => {
            parameters.add_form(&form(body).await?)?;
            let batch = parameters.take("queries")?.ok_or_else(|| invalid("the form has no field `queries`"))?;
            parameters.finish()?;
            reconcile(&service, &batch).await
        }
        Endpoint::SuggestEntities => suggest::entities(&service, parameters).await,
        Endpoint::SuggestProperties => suggest::properties(&service, parameters),
        Endpoint::Preview => preview::page(&service, origins, parameters).await,
    }
}

async fn form(body: Body) -> Result<Vec<u8>, Status> {
    let (mut pieces, mut form) = (body.into_data_stream(), Vec::new());
    while let Some(piece) = pieces.try_next().await.map_err(broken_off)? {
        form.extend_from_slice(&piece);
        if form.len() > FORM_BYTES {
            return Err(too_large(format!("the form is longer than the limit of {FORM_BYTES} bytes")));
        }
    }
    Ok(form)
}

async fn reconcile(service: &Service, batch: &str) -> Result<Response, Status> {
    let answers = stream::iter(queries::read(batch)?).map(|(key, query)| async move {
        let found = candidates::find(service, query).await;
        let blame = |status| Failure::from(status).in_field(format_args!("the query {}", quoted(&key)));
        let result = found.map_err(blame)?;
        Ok::<_, Status>((key, json!({"result": result})))
    });
    json::response(&answers.buffer_unordered(CONCURRENT_QUERIES).try_collect::<Map<_, _>>().await?)
}
