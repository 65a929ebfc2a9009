//! What is not search: it works through any node, on collections of one shard.

use std::collections::BTreeSet;

use fastrand::Rng;
use nearish_client::{ErrorKind, LoadOptions, Record, Role, SearchOptions};
use serde_json::Value;

use super::any_file_has;
use super::rig::Rig;
use super::samples::{exported, records};
use crate::entities::{COLUMNS, person, table};
use crate::harness::Sandbox;
use crate::plugins::SUFFIX;

const FILES: [(&str, &str); 4] = [
    ("words.txt", "medicine\nmodern\ncorner\nbarn\nhorn\nheart attack\nMüller\n"),
    ("pairs.csv", "input,expected\nmodem,modern\ncomer,corner\nbam,barn\nhom,horn\n"),
    ("text.txt", "A hart attack, said Muller."),
    ("genes.fa", ">one\nACGTTGCAAGGCTTAACCGGATATCGCGATTACAGGCTA\n>two\nTTTTGGGGCCCCAAAATTGGCCAA\n"),
];

/// Each command goes to the next node. With one replica, two nodes in three must hand a call on.
#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn each_job_gives_through_any_node_what_it_does_on_a_single_one() {
    let (rig, single) = (Rig::start(&[]).await, Sandbox::new());
    let people = table((0..60).map(|number| (number, 0)).chain((0..30).map(|number| (number, 1))));
    for home in rig.nodes.iter().map(|node| &node.home).chain([&single]) {
        FILES.iter().for_each(|(name, content)| home.write(name, content));
        home.write("people.csv", &people);
        home.write("new.csv", table([(40, 1), (900, 0), (900, 1)].into_iter()));
        home.write("suffix.wat", SUFFIX);
    }
    let commands = [
        "load words words.txt --replicas 1 --bk-tree damerau",
        "search words modem --metric damerau --generator bk-tree",
        "train words pairs.csv",
        "correct words comer",
        "correct words --text text.txt",
        "annotate words text.txt",
        "plugins register suffix suffix.wat",
        "search words born --metric suffix",
        "plugins list",
        "load genes genes.fa --replicas 1",
        "align genes --query GGCTTAACCGGATATCGCGA",
        "locate genes GGGGCCCC",
        "entities build people people.csv",
        "entities resolve people --records new.csv",
        "entities same people 1-0 50-0",
        "put people 2-0 renamed",
        "entities get people 1-1",
        "entities build people",
        "entities get people 900-1",
        "dedupe people.csv",
        "compare cat cart",
        "drop genes",
        "list",
    ];
    for (command, node) in commands.iter().zip(rig.nodes.iter().cycle()) {
        let words = Vec::from_iter(command.split(' '));
        assert_eq!(node.home.json(&words), single.json(&words), "{command}");
    }
    assert_eq!(rig.nats.logs().await.len(), 2);

    let home = &rig.nodes[0].home;
    home.run(&["load", "words", "words.txt", "--replace", "--shards", "2"]);
    home.assert_fails(&["correct", "words", "comer"], 1, &["has 2 shards", "--shards 1"]);
    home.assert_fails(&["load", "genes", "genes.fa", "--shards", "2"], 1, &["aligned on one shard"]);
    home.assert_fails(&["load", "new", "words.txt", "--replicas", "4"], 1, &["from 1 to the cluster's 3 nodes"]);
    home.assert_fails(&["load", "new", "words.txt", "--shards", "0"], 1, &["from 1 to 256"]);
    home.run(&["load", "words", "words.txt", "--replace", "--shards", "1"]);
    assert_eq!(home.json(&["correct", "words", "comer"]), single.json(&["correct", "words", "comer"]));
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn one_person_who_arrives_at_every_node_at_once_is_one_entity() {
    let rig = Rig::start(&[]).await;
    let home = &rig.nodes[0].home;
    home.write("people.csv", table((0..200).map(|number| (number, 0)).chain((0..80).map(|number| (number, 1)))));
    home.run(&["entities", "build", "c", "people.csv"]);
    for number in 900..904 {
        let fields =
            Vec::from_iter(COLUMNS.iter().zip(person(number, 0)).map(|(name, value)| format!("{name}={value}")));
        let arrivals = Vec::from_iter(rig.nodes.iter().enumerate().map(|(ordinal, node)| {
            let mut command =
                node.home.command(&["entities", "resolve", "c", "--output", "jsonl", &format!("{number}-{ordinal}")]);
            command.args(&fields).spawn().unwrap()
        }));
        let answers = arrivals.into_iter().map(|child| crate::harness::succeeded(child.wait_with_output().unwrap()));
        let entities = answers.map(|answer| serde_json::from_str::<Value>(&answer).unwrap()["entity"].to_string());
        assert_eq!(BTreeSet::from_iter(entities).len(), 1);
    }
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn a_key_is_in_force_on_every_node_once_it_is_made_or_revoked() {
    let rig = Rig::start(&[]).await;
    rig.load(vec![Record::new("herb", ["mint"])], 2, 1).await;
    let admin = rig.nodes[0].client.create_key("ops", Role::Admin, &[]).await.unwrap();
    let admins = Vec::from_iter(rig.nodes.iter().map(|node| node.client.clone().with_key(&admin)));
    let (own, other, _) = tokio::try_join!(
        admins[0].create_key("own", Role::Read, &["c"]),
        admins[1].create_key("other", Role::Read, &["d"]),
        admins[2].create_key("third", Role::Write, &[]),
    )
    .unwrap();
    assert_eq!(admins[1].keys().await.unwrap().len(), 4);
    let get = async |node: usize, key| {
        rig.nodes[node].client.clone().with_key(key).collection("c").get("herb").await.map(drop).map_err(|it| it.kind())
    };
    for node in 0..3 {
        assert_eq!(rig.through_each()[node].get("herb").await.unwrap_err().kind(), ErrorKind::Unauthenticated);
        assert_eq!((get(node, &own).await, get(node, &other).await), (Ok(()), Err(ErrorKind::PermissionDenied)));
    }
    admins[2].revoke_key("own").await.unwrap();
    for node in 0..3 {
        assert_eq!(get(node, &own).await, Err(ErrorKind::Unauthenticated));
    }
    assert!(!rig.nats.stores(admin.reveal()));
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn a_backup_of_shards_restores_on_a_single_node() {
    let rig = Rig::start(&[]).await;
    rig.load(records(&mut Rng::with_seed(11), 300), 4, 1).await;
    let (node, home, single) = (&rig.through_each()[1], &rig.nodes[1].home, Sandbox::new());
    node.delete(["№7"]).await.unwrap();
    home.pipe(SUFFIX, &["plugins", "register", "suffix", "-"]);
    assert_eq!(home.json(&["backup", "all.backup"])[0]["records"], 299);
    single.run(&["restore", home.path().join("all.backup").to_str().unwrap()]);
    for command in [&["export", "c"][..], &["search", "c", "kalin", "--rerank", "suffix"]] {
        assert_eq!(single.json(command), home.json(command));
    }
    assert_eq!(home.json(&["check"])[0]["damaged"], serde_json::json!([]));
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn compacting_erases_a_deleted_record_from_every_node_and_from_the_log() {
    let (rig, secret) = (Rig::start(&[]).await, "Zenobia Quirk");
    rig.load(vec![Record::new("kept", ["mint"]), Record::new("loaded", [secret])], 2, 2).await;
    let node = &rig.through_each()[0];
    node.put([Record::new("put", [secret])]).await.unwrap();
    let is_on_a_node = || rig.nodes.iter().any(|node| any_file_has(&node.home.data(), secret));
    assert!(is_on_a_node());
    node.delete(["loaded", "put"]).await.unwrap();
    node.compact().await.unwrap();
    assert!(!is_on_a_node());
    assert_eq!((rig.nats.logs().await[0].state.messages, exported(node).await.len()), (0, 1));
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn no_name_reaches_a_subject() {
    let rig = Rig::start(&[]).await;
    let names = ["a.b", "a.*", ">", "two words", "$JS.API.STREAM.DELETE.nearish-catalog", "東京"];
    for name in names {
        let options = &LoadOptions::new().shards(2).replicas(1);
        rig.nodes[0].client.collection(name).load([Record::new(name, ["mint"])], options).await.unwrap();
    }
    for name in names {
        let found = rig.nodes[1].client.collection(name).search("mint", &SearchOptions::new()).await.unwrap();
        assert_eq!(Vec::from_iter(found.hits.iter().map(|hit| &hit.id)), [name]);
    }
    for subject in rig.nats.logs().await.into_iter().flat_map(|log| log.config.subjects) {
        let id = subject.strip_prefix("nearish.log.").and_then(|rest| rest.strip_suffix(".*")).unwrap();
        assert!(id.bytes().all(|byte| byte.is_ascii_hexdigit()), "{subject}");
    }
}
