//! Each collection as a service of the Reconciliation API 0.2, which OpenRefine speaks.

mod candidates;
mod preview;
pub(super) mod queries;
mod service;
mod suggest;

use std::sync::{Arc, OnceLock};

use axum::{body::Body, response::Response};
use futures_util::{StreamExt, TryStreamExt, stream};
use http::{Method, request::Parts};
use nearish_proto::v1::{Collection, DescribeCollectionRequest, DescribeCollectionResponse};
use serde_json::{Map, json};
use tonic::{Code, Status};

use self::{queries::Query, service::Service};
use super::{
    Origins, json,
    parameters::Parameters,
    problem::{self, invalid, too_large},
    requests::broken_off,
    rpc::{Rpcs, framed},
    table,
};
use crate::call::Translation;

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

    let form = Arc::new(OnceLock::new());
    let service = match describe(&rpcs, &name, body, form.clone()).await {
        // The manifest needs no key. It is the same whether or not the collection exists.
        Err(status) if wants_manifest && status.code() == Code::Unauthenticated && !rpcs.has_key() => {
            return manifest(true);
        }
        collection => Service::new(rpcs, collection?)?,
    };
    match endpoint {
        Endpoint::Queries if wants_manifest => parameters.finish().and_then(|()| manifest(origins.needs_keys())),
        Endpoint::Queries => {
            form.get().into_iter().try_for_each(|form| parameters.add_form(form))?;
            let batch = parameters.take("queries")?.ok_or_else(|| invalid("the form has no field `queries`"))?;
            parameters.finish()?;
            reconcile(&service, &batch).await
        }
        Endpoint::SuggestEntities => suggest::entities(&service, parameters).await,
        Endpoint::SuggestProperties => suggest::properties(&service, parameters),
        Endpoint::Preview => preview::page(&service, origins, parameters).await,
    }
}

/// The call reads the request's form as its own body, so the key is checked first, and the limits on load hold for it.
async fn describe(rpcs: &Rpcs, name: &str, body: Body, form: Arc<OnceLock<Vec<u8>>>) -> Result<Collection, Status> {
    let request = framed(&DescribeCollectionRequest { collection: name.to_owned() });
    let translation = Translation::new(move |body| {
        let (request, form) = (request.clone(), form.clone());
        Body::from_stream(stream::once(read_form(body)).map_ok(move |read| {
            form.get_or_init(|| read);
            request.clone()
        }))
    });
    let mut replies = rpcs.start(table::rpc("DescribeCollection"), body, translation).await?;
    Ok(replies.decoded::<DescribeCollectionResponse>().await?.collection.unwrap_or_default())
}

async fn read_form(body: Body) -> Result<Vec<u8>, Status> {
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
    let queries = queries::read(batch)?;
    queries.values().flat_map(Query::properties).try_for_each(|property| service.check_property(&property.name))?;
    let answers = stream::iter(queries).map(|(key, query)| async move {
        match candidates::find(service, query).await {
            Ok(result) => Ok((key, json!({"result": result}))),
            // OpenRefine marks a cell with no `result` as failed, and keeps the others.
            Err(status) if status.code() == Code::InvalidArgument => Ok((key, problem::body(&status))),
            Err(status) => Err(status),
        }
    });
    json::response(&answers.buffer_unordered(CONCURRENT_QUERIES).try_collect::<Map<_, _>>().await?)
}
