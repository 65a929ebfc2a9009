//! A JetStream that is full, has lost entries, or is another cluster's, and a node whose shards stopped unevenly.

use std::fs;

use fastrand::Rng;
use nearish_client::{Client, Collection, ErrorKind, LoadOptions, Record, SearchOptions};

use super::eventually;
use super::nats::Nats;
use crate::harness::{Sandbox, Server, copy_folder};

async fn join(home: &Sandbox, nats: &Nats) -> (Server, Collection) {
    let url = format!("nats://127.0.0.1:{}", nats.ports[0]);
    let server = home.serve_logged(&["--cluster", &url, "--node", "0", "--nodes", "1"]);
    let collection = Client::connect(&server.url).await.unwrap().with_retries(0).collection("c");
    (server, collection)
}

fn herb(name: &str) -> [Record; 1] {
    [Record::new(name, [name])]
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn a_load_that_fills_the_store_gives_its_room_back() {
    let settings = |_, port| format!("listen: 127.0.0.1:{port}\njetstream {{ store_dir: store, max_file_store: 2MB }}");
    let (nats, home, rng) = (Nats::configured(1, settings), Sandbox::new(), &mut Rng::with_seed(12));
    let (_server, node) = join(&home, &nats).await;
    node.load(herb("mint"), &LoadOptions::new()).await.unwrap();
    let mut noise = || String::from_iter((0..10_000).map(|_| rng.alphanumeric()));
    let large =
        Vec::from_iter((0..400).map(|id| Record::new(id.to_string(), ["sage"]).with_attribute("noise", noise())));
    let error = node.load(large.clone(), &LoadOptions::new()).await.unwrap_err();
    assert!(error.kind() == ErrorKind::Exhausted && error.message().contains("store is full"), "{error}");
    eventually(async || node.load(large[..100].to_vec(), &LoadOptions::new()).await).await;
    assert_eq!(node.info().await.unwrap().records, 101);
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn no_write_is_acknowledged_by_a_log_that_has_lost_its_end() {
    let (mut nats, home) = (Nats::start(&[String::new()]), Sandbox::new());
    let ((_server, node), earlier) = (join(&home, &nats).await, home.path().join("earlier"));
    node.load(herb("mint"), &LoadOptions::new()).await.unwrap();
    copy_folder(&nats.store(0), &earlier);
    node.put(herb("sage")).await.unwrap();
    nats.kill(0);
    fs::remove_dir_all(nats.store(0)).unwrap();
    copy_folder(&earlier, &nats.store(0));
    nats.restart(0);

    for _ in 0..3 {
        let refusal = async || {
            Some(node.put(herb("dill")).await.unwrap_err())
                .filter(|it| it.message().contains("has lost entries"))
                .ok_or(())
        };
        assert_eq!(eventually(refusal).await.kind(), ErrorKind::Unavailable);
    }
    let found = node.search("sage", &SearchOptions::new().max_edits(0)).await.unwrap();
    assert_eq!((found.stale, found.hits.len()), (true, 1));
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn a_node_keeps_its_data_from_another_clusters_nats() {
    let (servers, homes) = ([(); 2].map(|()| Nats::start(&[String::new()])), [(); 2].map(|()| Sandbox::new()));
    for (home, (nats, name)) in homes.iter().zip(servers.iter().zip(["mint", "sage"])) {
        let (_server, node) = join(home, nats).await;
        node.load(herb(name), &LoadOptions::new()).await.unwrap();
    }
    let (_server, strayed) = join(&homes[0], &servers[1]).await;
    let is_told = || fs::read_to_string(homes[0].log()).unwrap().contains("it is another NATS");
    eventually(async || is_told().then_some(()).ok_or("there is no warning")).await;
    assert_eq!(strayed.put(herb("dill")).await.unwrap_err().kind(), ErrorKind::Unavailable);
    assert_eq!(strayed.drop().await.unwrap_err().kind(), ErrorKind::Unavailable);
    let found = strayed.search("mint", &SearchOptions::new()).await.unwrap();
    assert_eq!((found.stale, &*found.hits[0].id), (true, "mint"));
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn shards_that_stopped_at_different_writes_are_searched_without_nats() {
    let (mut nats, home) = (Nats::start(&[String::new()]), Sandbox::new());
    let (server, node) = join(&home, &nats).await;
    let all = Vec::from_iter((0..20).map(|id| Record::new(id.to_string(), ["mint"])));
    node.load(all.clone(), &LoadOptions::new().shards(2)).await.unwrap();
    let mut folders = fs::read_dir(home.data().join("cluster")).unwrap().map(|entry| entry.unwrap().path());
    let (shard, earlier) =
        (folders.find(|path| path.to_string_lossy().ends_with("-0")).unwrap(), home.path().join("earlier"));
    copy_folder(&shard, &earlier);
    node.put(all).await.unwrap();
    drop(server);
    nats.kill(0);
    fs::remove_dir_all(&shard).unwrap();
    fs::rename(earlier, shard).unwrap();

    let (_server, node) = join(&home, &nats).await;
    let found = node.search("mint", &SearchOptions::new().metric("tfidf").limit(0)).await.unwrap();
    assert_eq!((found.stale, found.hits.len()), (true, 20));
}
