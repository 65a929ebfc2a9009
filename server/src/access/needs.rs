//! What each path asks of its caller. A path that is not listed here needs an admin key for all collections.

use std::{collections::HashMap, sync::LazyLock};

use nearish_proto::{FILE_DESCRIPTOR_SET, v1::Role};
use prost::Message;
use prost_types::FileDescriptorSet;

use super::fields::{Fields, Messages};
use crate::http::is_file;

/// The least that a key must have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Need {
    pub role: Role,
    /// If unset, a key for some collections will do. The call must then touch only those that its messages name, in
    /// fields called `collection`, `collections`, or either with a prefix.
    pub all_collections: bool,
}

const READ: Need = Need { role: Role::Read, all_collections: false };
const WRITE: Need = Need { role: Role::Write, all_collections: false };
const ADMIN: Need = Need { role: Role::Admin, all_collections: false };
const READ_ALL: Need = Need { role: Role::Read, all_collections: true };
const ADMIN_ALL: Need = Need { role: Role::Admin, all_collections: true };

/// The methods of `nearish.v1`, by service.
const METHODS: &[(&str, Need, &[&str])] = &[
    ("AnnotationService", READ, &["Annotate"]),
    ("BackupService", ADMIN_ALL, &["Backup", "Check"]),
    ("CollectionService", READ, &["ListCollections", "DescribeCollection"]),
    ("CollectionService", WRITE, &["CreateCollection", "AddBkTree"]),
    ("CollectionService", ADMIN, &["DropCollection", "CompactCollection"]),
    ("CorrectionService", READ, &["Correct", "CorrectText"]),
    ("CorrectionService", WRITE, &["Train", "ForgetTraining"]),
    ("EntityService", READ, &["GetEntityModel", "MatchRecords", "GetEntity", "ListReviews"]),
    ("EntityService", WRITE, &["BuildEntities", "SetEntityModel", "ResolveRecord", "JudgeRecords"]),
    // An evaluation may store a blend.
    ("EvaluationService", WRITE, &["Evaluate", "ForgetBlend"]),
    ("LinkageService", READ, &["Link", "Dedupe"]),
    ("MetricService", READ, &["ListMetrics"]),
    ("MetricService", READ_ALL, &["GetPlugin"]),
    ("RecordService", READ, &["GetRecord", "ExportRecords"]),
    ("RecordService", WRITE, &["PutRecords", "DeleteRecords", "LoadRecords", "UploadFile"]),
    ("SearchService", READ, &["Search", "StreamSearch", "BatchSearch", "Compare"]),
    ("SequenceService", READ, &["Align", "Locate", "AlignPair"]),
    ("ServerService", READ, &["GetServerInfo"]),
    ("TransferService", READ, &["Transfer"]),
];

/// Paths that tell nothing of any collection.
const FOR_ANY_KEY: [&str; 3] = [
    "/metrics",
    "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo",
    "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo",
];

const FOR_ANYONE: [&str; 4] = ["/livez", "/readyz", "/grpc.health.v1.Health/Check", "/grpc.health.v1.Health/Watch"];

/// How a path is guarded.
pub(super) struct Rule {
    pub path: String,
    pub need: Need,
    pub takes_stream: bool,
    pub gives_stream: bool,
    /// Where its messages name collections.
    pub collections: Fields,
    /// Where they hold the queries of searches.
    pub queries: Fields,
}

impl Rule {
    /// `None` for a path that anyone may call.
    pub(super) fn of(path: &str) -> Option<&'static Self> {
        static RULES: LazyLock<HashMap<String, Rule>> = LazyLock::new(rules);
        static UNLISTED: LazyLock<Rule> = LazyLock::new(|| Rule::plain("other", ADMIN_ALL));
        RULES.get(path).or_else(|| (!FOR_ANYONE.contains(&path) && !is_file(path)).then(|| &*UNLISTED))
    }

    fn plain(path: &str, need: Need) -> Self {
        let (collections, queries) = Default::default();
        Self { path: path.to_owned(), need, takes_stream: false, gives_stream: false, collections, queries }
    }
}

fn rules() -> HashMap<String, Rule> {
    let files = FileDescriptorSet::decode(FILE_DESCRIPTOR_SET).expect("the built-in descriptors are valid").file;
    let messages = Messages::of(&files);
    let mut rules = Vec::from(FOR_ANY_KEY.map(|path| Rule::plain(path, READ)));
    for (file, service) in files.iter().flat_map(|file| file.service.iter().map(move |service| (file, service))) {
        for method in &service.method {
            let row = METHODS.iter().find(|(name, _, names)| *name == service.name() && names.contains(&method.name()));
            let mut need = row.map_or(ADMIN_ALL, |&(_, need, _)| need);
            let collections = messages.fields(method.input_type(), names_collections);
            need.all_collections |= collections.is_none();
            let queries = messages.fields(method.input_type(), |field| matches!(field, "query" | "queries"));
            rules.push(Rule {
                path: format!("/{}.{}/{}", file.package(), service.name(), method.name()),
                need,
                takes_stream: method.client_streaming(),
                gives_stream: method.server_streaming(),
                collections: collections.unwrap_or_default(),
                queries: queries.unwrap_or_default(),
            });
        }
    }
    rules.into_iter().map(|rule| (rule.path.clone(), rule)).collect()
}

fn names_collections(field: &str) -> bool {
    matches!(field.rsplit('_').next(), Some("collection" | "collections"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_row_names_a_method_that_exists() {
        for (service, need, methods) in METHODS {
            for path in methods.iter().map(|method| format!("/nearish.v1.{service}/{method}")) {
                let rule = Rule::of(&path).unwrap();
                assert_eq!((&rule.path, &rule.need), (&path, need));
            }
        }
    }

    #[test]
    fn a_path_that_is_not_listed_needs_the_most() {
        for path in
            ["/nearish.v1.KeyService/ListKeys", "/nearish.v1.Later/Call", "/console/", "/livez/", "//metrics", ""]
        {
            assert_eq!(Rule::of(path).unwrap().need, ADMIN_ALL, "{path}");
        }
    }
}
