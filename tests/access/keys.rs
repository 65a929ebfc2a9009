//! What each role may do, and a key's end.

use nearish_client::{Client, CompareOptions, CreateOptions, ErrorKind, LoadOptions, Record, Role, SearchOptions};
use nearish_proto::v1::CreateKeyResponse;
use tonic::Code;

use super::{Guarded, http};
use crate::api::{assert_fails, bulky};
use crate::harness::Sandbox;

async fn herbs() -> Guarded {
    Guarded::start(Sandbox::loaded("mint\nsage\n"), &[]).await
}

#[tokio::test]
async fn each_role_includes_the_one_before() {
    let server = herbs().await;
    let reader = server.client(&server.key("reader", Role::Read, &[]).await).collection("c");
    assert_eq!(reader.search("mnit", &SearchOptions::new()).await.unwrap().hits[0].id, "mint");
    assert_fails(reader.delete(["mint"]).await, ErrorKind::PermissionDenied, &["role write", "reader", "role read"]);

    let writer = server.client(&server.key("writer", Role::Write, &[]).await);
    writer.collection("c").delete(["mint"]).await.unwrap();
    writer.collection("c").get("sage").await.unwrap();
    assert_fails(writer.collection("c").drop().await, ErrorKind::PermissionDenied, &["role admin"]);
    assert_fails(writer.create_key("more", Role::Admin, &[]).await, ErrorKind::PermissionDenied, &["role admin"]);
    server.admin().collection("c").drop().await.unwrap();
}

#[tokio::test]
async fn a_key_for_some_collections_has_those_and_nothing_that_all_share() {
    let server = herbs().await;
    let client = server.client(&server.key("ward", Role::Admin, &["東京", "b"]).await);
    assert_eq!(client.collection("東京").load(bulky(2000), &LoadOptions::new()).await.unwrap().records, 2000);
    client.collection("b").create(&CreateOptions::new()).await.unwrap();
    assert_eq!(client.collections().await.unwrap(), ["b", "東京"]);
    assert_eq!(server.admin().collections().await.unwrap(), ["b", "c", "東京"]);
    assert_fails(
        client.collection("c").compare([("a", "b")], &CompareOptions::new()).await,
        ErrorKind::PermissionDenied,
        &["ward", "\"c\""],
    );

    let module = include_str!("../../similarity/examples/suffix.wat");
    server.admin().register_plugin("suffix", module).await.unwrap();
    assert_eq!(
        client
            .collection("b")
            .compare([("timolol", "atenolol")], &CompareOptions::new().metric("suffix"))
            .await
            .unwrap()[0]
            .score,
        0.5
    );
    let needs_all = ["a key for all collections"];
    assert_fails(client.register_plugin("suffix", module).await, ErrorKind::PermissionDenied, &needs_all);
    assert_fails(client.remove_plugin("suffix").await, ErrorKind::PermissionDenied, &needs_all);
    assert_fails(client.plugin("suffix").await, ErrorKind::PermissionDenied, &needs_all);
    assert_fails(client.create_key("more", Role::Admin, &[]).await, ErrorKind::PermissionDenied, &needs_all);
}

#[tokio::test]
async fn only_health_and_the_probes_need_no_key() {
    let server = herbs().await;
    let key = server.key("watcher", Role::Read, &["other"]).await;
    assert_eq!(server.call_path("/grpc.health.v1.Health/Check", None, vec![Vec::new()]).await.code, Code::Ok);
    assert!(server.get("/livez", None).starts_with("HTTP/1.1 200"));
    // Its collections may still be opening.
    assert!(matches!(&server.get("/readyz", None)[..12], "HTTP/1.1 200" | "HTTP/1.1 503"));
    for version in ["v1", "v1alpha"] {
        let path = format!("/grpc.reflection.{version}.ServerReflection/ServerReflectionInfo");
        assert_eq!(server.call_path(&path, None, Vec::new()).await.code, Code::Unauthenticated);
        assert_eq!(server.call_path(&path, Some(&key), Vec::new()).await.code, Code::Ok);
    }
    for path in ["/metrics", "/nowhere", "/nearish.v1.CollectionService/ListCollections"] {
        let reply = server.get(path, None);
        assert!(reply.starts_with("HTTP/1.1 401") && reply.contains("www-authenticate: Bearer"), "{reply}");
    }
    assert!(server.get("/metrics", Some(&key)).starts_with("HTTP/1.1 200"));
    assert!(server.get("/nowhere", Some(&key)).starts_with("HTTP/1.1 403"));
}

#[tokio::test]
async fn a_revoked_key_stops_at_once_on_an_open_connection() {
    let server = herbs().await;
    let herbs = server.client(&server.key("brief", Role::Read, &[]).await).collection("c");
    herbs.get("mint").await.unwrap();
    assert_eq!(server.admin().revoke_key("brief").await.unwrap(), 1);
    assert_fails(herbs.get("mint").await, ErrorKind::Unauthenticated, &["revoked"]);
    server.key("brief", Role::Read, &[]).await;
    assert_fails(herbs.get("mint").await, ErrorKind::Unauthenticated, &["revoked"]);
}

#[tokio::test]
async fn revoking_a_key_ends_its_open_streams() {
    let server = herbs().await;
    // More than the buffers between the two ends hold.
    server.admin().collection("bulk").load(bulky(12_000), &LoadOptions::new()).await.unwrap();
    let key = server.key("brief", Role::Write, &[]).await;
    let client = Client::connect(&server.server.url).await.unwrap().with_key(&key);
    let export = client.collection("bulk").export().await.unwrap();
    let mut load = client.collection("c").start_load(&LoadOptions::new());
    for record in bulky(4500) {
        load.add(record).await.unwrap();
    }
    server.admin().revoke_key("brief").await.unwrap();
    assert_fails(export.into_vec().await.map(drop), ErrorKind::Unauthenticated, &["\"brief\" was revoked"]);
    assert_fails(load.commit().await, ErrorKind::Unauthenticated, &["\"brief\" was revoked"]);
    assert_eq!(server.admin().collection("c").info().await.unwrap().records, 2);
}

#[tokio::test]
async fn the_first_key_shuts_a_running_server() {
    let sandbox = Sandbox::loaded("mint\n");
    let server = sandbox.serve(&["--allow-anonymous"]);
    let client = Client::connect(&server.url).await.unwrap();
    let key = client.create_key("first", Role::Admin, &[]).await.unwrap();
    let put = client.collection("c").put([Record::new("1", ["sage"])]).await;
    assert_fails(put, ErrorKind::Unauthenticated, &["needs a key"]);
    assert_eq!(client.with_key(&key).collections().await.unwrap(), ["c"]);
}

#[tokio::test]
async fn revoking_the_last_key_leaves_the_server_shut() {
    let server = Guarded::start(Sandbox::new(), &["--allow-anonymous"]).await;
    assert_eq!(server.admin().revoke_key("root").await.unwrap(), 0);
    for client in [server.admin(), Client::connect(&server.server.url).await.unwrap()] {
        assert_fails(client.collections().await, ErrorKind::Unauthenticated, &["last key", "keys create"]);
    }
}

#[test]
fn a_server_without_keys_takes_no_calls_from_web_pages() {
    let sandbox = Sandbox::new();
    let server = sandbox.serve(&[]);
    let reply = http(&server, "POST /nearish.v1.CollectionService/DropCollection", "Origin: https://page.example\r\n");
    assert!(reply.starts_with("HTTP/1.1 403") && reply.contains("web pages"), "{reply}");
}

#[tokio::test]
async fn debug_output_hides_a_key() {
    let server = herbs().await;
    let secret = server.root.reveal();
    let reply = CreateKeyResponse { secret: secret.to_owned() };
    let shown = format!("{:?} {:?} {reply:?}", server.root, server.admin().collection("c"));
    assert!(!shown.contains(&secret[secret.len() - 16..]), "{shown}");
}
