//! The way from one node to a cluster, and on to more nodes and more shards, as docs/cluster.md gives it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use fastrand::Rng;
use nearish_client::{ApiKey, ErrorKind, LoadOptions, Record, SearchOptions};

use super::rig::Rig;
use super::samples::{assert_alike, records};
use super::{Single, eventually};
use crate::harness::Sandbox;

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn one_node_becomes_a_cluster_and_gains_shards_and_nodes() {
    let (mut rig, single, rng) = (Rig::unstarted(2, &[]).await, Single::start().await, &mut Rng::with_seed(10));
    single.collection.load(records(rng, 200), &LoadOptions::new()).await.unwrap();
    let home = &rig.nodes[0].home;
    home.write("c.jsonl", single.home.run(&["export", "c", "--output", "jsonl"]));
    home.run(&["load", "c", "c.jsonl"]);
    home.assert_fails(&["load", "c", "c.jsonl", "--shards", "2"], 1, &["single node", "--cluster"]);
    let key = home.run(&["keys", "create", "ops", "--role", "admin"]);
    home.write("ops.key", &key);

    rig.restart_all().await;
    assert_eq!(rig.through_each()[1].info().await.unwrap_err().kind(), ErrorKind::Unauthenticated);
    let through = |rig: &Rig, node: usize| {
        rig.nodes[node].client.clone().with_key(&ApiKey::new(key.trim()).unwrap()).collection("c")
    };
    assert_alike(&through(&rig, 1), &single.collection, rng).await;

    let (home, more) = (&rig.nodes[0].home, ["--key-file", "ops.key", "--shards", "6", "--replicas", "1"]);
    home.write("c.jsonl", home.run(&["export", "c", "--output", "jsonl", "--key-file", "ops.key"]));
    home.assert_fails(&[&["load", "c", "c.jsonl"], &more[..]].concat(), 1, &["only a load that replaces it"]);
    home.run(&[&["load", "c", "c.jsonl", "--replace"], &more[..]].concat());
    assert_eq!(home.json(&["info", "c", "--key-file", "ops.key"])[0]["shards"], 6);
    assert_eq!(rig.nats.logs().await.len(), 1);

    // One at a time, and answers stay whole while the nodes disagree on their number.
    rig.add_node().await;
    for ordinal in [2, 1, 0] {
        rig.restart(ordinal).await;
        assert_alike(&through(&rig, 2), &single.collection, rng).await;
    }
    let shares = || Vec::from_iter(rig.nodes.iter().map(|node| node.replicas().len()));
    eventually(async || (shares() == [2, 2, 2]).then_some(()).ok_or_else(shares)).await;
    assert_alike(&through(&rig, 0), &single.collection, rng).await;

    rig.nodes[0].stop();
    let home = &rig.nodes[0].home;
    home.assert_fails(&["put", "c", "x", "mint"], 1, &["belongs to a node of a cluster"]);
    assert_eq!(home.json(&["check"])[0]["collections"], 2);
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn a_replacing_load_shows_on_all_shards_or_on_none() {
    let rig = Rig::start(&[]).await;
    let edition = |number: u32| Vec::from_iter((0..24).map(|id| Record::new(format!("{number} {id}"), ["mint"])));
    rig.load(edition(0), 3, 2).await;
    let (nodes, is_over) = (rig.through_each(), Arc::new(AtomicBool::new(false)));
    let stop = is_over.clone();
    let searches = tokio::spawn(async move {
        let mut seen = std::collections::BTreeSet::new();
        for node in nodes.iter().cycle().take_while(|_| !stop.load(SeqCst)) {
            let hits = node.search("mint", &SearchOptions::new().max_edits(0).limit(0)).await.unwrap().hits;
            assert!(hits.len() == 24 && hits.iter().all(|hit| hit.id[..1] == hits[0].id[..1]), "{hits:?}");
            seen.insert(hits[0].id.clone());
        }
        seen.len()
    });
    for (number, shards) in (1..).zip([3, 3, 4, 1, 1, 2]) {
        rig.load(edition(number), shards, 2).await;
    }
    let half_bad = edition(9).into_iter().chain([Record::new("blank", [" "])]);
    rig.through_each()[1].load(half_bad, &LoadOptions::new().replace(true)).await.unwrap_err();
    rig.through_each()[2].get("6 0").await.unwrap();
    is_over.store(true, SeqCst);
    assert!(searches.await.unwrap() > 1);
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn a_directory_that_clashes_with_the_cluster_is_refused_untouched() {
    let rig = Rig::start(&[]).await;
    rig.load(Vec::new(), 1, 1).await;
    let other = Sandbox::loaded("mint\n");
    let join =
        ["serve", "--listen", "127.0.0.1:0", "--cluster", &rig.nodes[0].gate.urls, "--node", "0", "--nodes", "3"];
    other.assert_fails(&join, 1, &["both the cluster and this data directory have a collection \"c\""]);
    assert_eq!(other.stored(), ["mint"]);
}
