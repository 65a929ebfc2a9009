//! The routes under `/v1/`. Each RPC has one by its name, and some have a shorter one too.

use std::sync::LazyLock;

use http::Method;
use nearish_proto::FILE_DESCRIPTOR_SET;
use prost_reflect::{DescriptorPool, MessageDescriptor, MethodDescriptor};
use tonic::Status;

use super::{OPENAPI_PATH, problem::wrong_method, reconcile::Endpoint};
use crate::status::quoted;

const PACKAGE: &str = "nearish.v1";

const SHORT: &[(Method, &str, &str, Shape)] = &[
    (Method::GET, "/collections", "ListCollections", Shape::Plain),
    (Method::GET, "/collections/{collection}", "DescribeCollection", Shape::Plain),
    (Method::PUT, "/collections/{collection}", "CreateCollection", Shape::Plain),
    (Method::DELETE, "/collections/{collection}", "DropCollection", Shape::Plain),
    (Method::GET, "/collections/{collection}/search", "Search", Shape::Hits),
    (Method::POST, "/collections/{collection}/search", "BatchSearch", Shape::Plain),
    (Method::POST, "/collections/{collection}/upload", "UploadFile", Shape::File),
    (Method::GET, "/collections/{collection}/records", "ExportRecords", Shape::Plain),
    (Method::POST, "/collections/{collection}/records", "PutRecords", Shape::Plain),
    (Method::GET, "/collections/{collection}/records/{id}", "GetRecord", Shape::Plain),
    (Method::DELETE, "/collections/{collection}/records/{id}", "DeleteRecords", Shape::Plain),
];

const RECONCILING: &[(Method, &str, Endpoint)] = &[
    (Method::GET, "", Endpoint::Queries),
    (Method::POST, "", Endpoint::Queries),
    (Method::GET, "/suggest", Endpoint::SuggestEntities),
    (Method::GET, "/suggest/property", Endpoint::SuggestProperties),
    (Method::GET, "/preview", Endpoint::Preview),
];

pub(super) struct Route {
    pub method: Method,
    /// A part in braces stands for any one part, and names a parameter.
    pub path: String,
    pub target: Target,
}

pub(super) enum Target {
    Rpc(MethodDescriptor, Shape),
    Reconcile(Endpoint),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// The bodies are the RPC's messages.
    Plain,
    /// The request's body is a file.
    File,
    /// The reply is as the command line prints a search.
    Hits,
}

/// The name and the still encoded value of each parameter in a path.
pub(super) type InPath<'a> = Vec<(&'static str, &'a str)>;

pub(super) fn routes() -> &'static [Route] {
    static ROUTES: LazyLock<Vec<Route>> = LazyLock::new(|| {
        let short = SHORT.iter().map(|(method, path, name, shape)| Route {
            method: method.clone(),
            path: format!("/v1{path}"),
            target: Target::Rpc(rpc(name).clone(), *shape),
        });
        let reconciling = RECONCILING.iter().map(|(method, path, endpoint)| Route {
            method: method.clone(),
            path: format!("/v1/collections/{{collection}}/reconcile{path}"),
            target: Target::Reconcile(*endpoint),
        });
        let by_name = rpcs().iter().map(|rpc| Route {
            method: Method::POST,
            path: format!("/v1/{}/{}", rpc.parent_service().name(), rpc.name()),
            target: Target::Rpc(rpc.clone(), Shape::Plain),
        });
        short.chain(reconciling).chain(by_name).collect()
    });
    &ROUTES
}

fn rpcs() -> &'static [MethodDescriptor] {
    static RPCS: LazyLock<Vec<MethodDescriptor>> = LazyLock::new(|| {
        let pool = DescriptorPool::decode(FILE_DESCRIPTOR_SET).expect("the built-in descriptors are valid");
        let services = pool.services().filter(|service| service.package_name() == PACKAGE);
        services.flat_map(|service| Vec::from_iter(service.methods())).collect()
    });
    &RPCS
}

pub(super) fn rpc(name: &str) -> &'static MethodDescriptor {
    rpcs().iter().find(|rpc| rpc.name() == name).expect("the routes name only RPCs that exist")
}

pub(super) fn message(name: &str) -> MessageDescriptor {
    let pool = rpcs()[0].parent_pool();
    pool.get_message_by_name(&format!("{PACKAGE}.{name}")).expect("the routes name only messages that exist")
}

pub(super) fn find<'a>(method: &Method, path: &'a str) -> Result<(&'static Route, InPath<'a>), Status> {
    let mut allowed = Vec::new();
    for (route, in_path) in routes().iter().filter_map(|route| Some((route, route.fit(path)?))) {
        if route.method == method {
            return Ok((route, in_path));
        }
        allowed.push(route.method.as_str());
    }
    if allowed.is_empty() {
        return Err(Status::not_found(format!("nothing is at {}; {OPENAPI_PATH} lists the routes", quoted(path))));
    }
    Err(wrong_method(method.as_str(), &allowed.join(", ")))
}

impl Route {
    pub(super) fn parameters(&self) -> impl Iterator<Item = &str> {
        self.path.split('/').filter_map(parameter)
    }

    fn fit<'a>(&'static self, path: &'a str) -> Option<InPath<'a>> {
        let (mut given, mut in_path) = (path.split('/'), Vec::new());
        for part in self.path.split('/') {
            match (parameter(part), given.next()?) {
                (Some(name), value) if !value.is_empty() => in_path.push((name, value)),
                (None, same) if same == part => {}
                _ => return None,
            }
        }
        given.next().is_none().then_some(in_path)
    }
}

fn parameter(part: &str) -> Option<&str> {
    part.strip_prefix('{')?.strip_suffix('}')
}
