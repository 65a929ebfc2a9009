//! What holds for every RPC in the descriptor, those that are added later among them.

use nearish_client::{ApiKey, CollectionInfo, KeyInfo, Record, Role};
use prost::Message;
use tonic::Code;

use super::Guarded;
use super::rpcs::{methods, only_reads, probes, requests};
use crate::harness::Sandbox;

const MINE: &str = "ward-a";
const THEIRS: &str = "ward-b";
/// The term of the one record in `THEIRS`.
const PATIENT: &str = "Zoë Quillfeather";

async fn two_wards() -> Guarded {
    let sandbox = Sandbox::new();
    for (collection, term) in [(MINE, "Ann"), (THEIRS, PATIENT)] {
        sandbox.pipe(&format!("{term}\n"), &["load", collection, "-"]);
        // A request with one text in all its fields then finds a record.
        sandbox.run(&["put", collection, collection, term]);
    }
    Guarded::start(sandbox, &[]).await
}

async fn contents(server: &Guarded, name: &str) -> (CollectionInfo, Vec<Record>) {
    let collection = server.admin().collection(name);
    // A search may build an index, which takes room and changes no answer.
    let info = CollectionInfo { disk_bytes: 0, ..collection.info().await.unwrap() };
    (info, collection.export().await.unwrap().into_vec().await.unwrap())
}

async fn catalogue(server: &Guarded) -> (Vec<String>, Vec<KeyInfo>) {
    (server.admin().collections().await.unwrap(), server.admin().keys().await.unwrap())
}

#[tokio::test]
async fn no_rpc_answers_without_a_key() {
    let server = two_wards().await;
    let revoked = server.key("gone", Role::Admin, &[]).await;
    server.admin().revoke_key("gone").await.unwrap();
    let (most, last) = server.root.reveal().split_at(server.root.reveal().len() - 1);
    let wrong = [most, &format!("{most}{}", if last == "0" { 1 } else { 0 }), "nearish__", "x"];
    let wrong = wrong.map(|text| ApiKey::new(text).unwrap());
    for method in methods() {
        for key in wrong.iter().chain([&revoked]).map(Some).chain([None]) {
            let outcome = server.call(&method, key, vec![Vec::new()]).await;
            assert_eq!(outcome.code, Code::Unauthenticated, "{}: {outcome:?}", method.full_name());
        }
        let outcome = server.call(&method, Some(&server.root), vec![Vec::new()]).await;
        let is_refused = matches!(outcome.code, Code::Unauthenticated | Code::PermissionDenied | Code::Unimplemented);
        assert!(!is_refused, "{}: {outcome:?}", method.full_name());
    }
}

#[tokio::test]
async fn no_rpc_lets_a_read_key_write() {
    let server = two_wards().await;
    let reader = server.key("reader", Role::Read, &[]).await;
    let before = (contents(&server, MINE).await, catalogue(&server).await);
    let mut answered = 0;
    for method in methods() {
        for request in requests(&method, MINE, MINE) {
            let outcome = server.call(&method, Some(&reader), vec![request]).await;
            assert!(
                outcome.code == Code::PermissionDenied || only_reads(&method),
                "{} is not marked NO_SIDE_EFFECTS, and took a read key: {outcome:?}",
                method.full_name()
            );
            answered += usize::from(outcome.code == Code::Ok);
        }
    }
    assert!(answered > 10);
    assert_eq!((contents(&server, MINE).await, catalogue(&server).await), before);
}

#[tokio::test]
async fn no_rpc_lets_a_key_reach_another_collection() {
    let server = two_wards().await;
    let key = server.key("limited", Role::Admin, &[MINE]).await;
    let before = contents(&server, THEIRS).await;
    let mut refused = 0;
    for method in methods() {
        for (theirs, mine) in probes(&method.input(), THEIRS).into_iter().zip(probes(&method.input(), MINE)) {
            let (message, place) = (theirs.message.encode_to_vec(), format!("{} {}", method.name(), theirs.field));
            let outcome = server.call(&method, Some(&key), vec![message.clone()]).await;
            assert!(!outcome.said.contains(PATIENT), "{place}: {outcome:?}");
            // A field that names a collection, by whatever name, shows it by failing on one that does not exist.
            let absent = probes(&method.input(), "ward-z").into_iter().find(|probe| probe.field == theirs.field);
            let absent = server.call(&method, Some(&key), vec![absent.unwrap().message.encode_to_vec()]).await;
            assert!(!absent.said.contains("unknown collection \"ward-z\""), "{place} is not guarded: {absent:?}");
            if theirs.names_a_collection() {
                let mine = mine.message.encode_to_vec();
                let twice = server.call(&method, Some(&key), vec![[&*mine, &message].concat()]).await;
                assert_eq!([outcome.code, absent.code, twice.code], [Code::PermissionDenied; 3], "{place}");
                // A handler may find fault with the first message before the second arrives.
                let later = server.call(&method, Some(&key), vec![mine, message]).await;
                assert_ne!(later.code, Code::Ok, "{place}");
                refused += 1;
            }
        }
    }
    assert!(refused > 30);
    assert_eq!(contents(&server, THEIRS).await, before);
    assert_eq!(server.admin().keys().await.unwrap().len(), 2);
}

#[tokio::test]
async fn no_rpc_tells_a_key_of_another_collection() {
    let server = two_wards().await;
    // One letter from the other's name, and not made yet.
    let key = server.key("limited", Role::Admin, &[MINE, "ward-c"]).await;
    let mut not_found = 0;
    for method in methods() {
        for request in ["", "ward-c", MINE].into_iter().flat_map(|collection| requests(&method, collection, "a")) {
            let outcome = server.call(&method, Some(&key), vec![request]).await;
            let tells = outcome.said.contains(THEIRS) || outcome.said.contains(PATIENT);
            assert!(!tells, "{}: {outcome:?}", method.full_name());
            not_found += usize::from(outcome.code == Code::NotFound);
        }
    }
    assert!(not_found > 30);
}
