//! What a caller is told when a shard, or NATS itself, is away.

use fastrand::Rng;
use nearish_client::{ErrorKind, Record, SearchOptions};
use nearish_index::replica::Shard;

use super::eventually;
use super::rig::Rig;
use super::samples::{exported, records};

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn a_shard_with_no_live_replica_fails_a_search_unless_it_may_be_partial() {
    let (mut rig, all) = (Rig::start(&[]).await, records(&mut Rng::with_seed(8), 60));
    rig.load(all.clone(), 3, 1).await;
    let (node, lost) = (rig.through_each().remove(0), rig.nodes[2].replicas()[0].0);
    let is_lost = |id: &str| Shard::of_id(id.as_bytes(), 3).number == lost;
    let everything = SearchOptions::new().metric("osa").min_score(0.0).limit(0);
    let mut expected = node.search("kalin", &everything).await.unwrap().hits;
    rig.nodes[2].kill();

    let error = node.search("kalin", &everything).await.unwrap_err();
    assert!(error.kind() == ErrorKind::Unavailable && error.message().contains(&format!("shard {lost}")), "{error}");
    let partial = node.search("kalin", &everything.clone().allow_partial(true)).await.unwrap();
    expected.retain(|hit| !is_lost(&hit.id));
    assert_eq!((partial.partial, partial.exact, partial.hits), (true, false, expected));
    assert!(node.search("kalin", &SearchOptions::new().allow_partial(true)).await.unwrap().partial);
    assert_eq!(node.export().await.err().map(|error| error.kind()), Some(ErrorKind::Unavailable));

    let command = rig.nodes[0].home.output(&["search", "c", "kalin", "--allow-partial", "--output", "jsonl"]);
    assert!(String::from_utf8_lossy(&command.stdout).contains(r#""partial":true"#));
    assert!(String::from_utf8_lossy(&command.stderr).contains("a shard that is down"));

    let (gone, kept): (Vec<_>, Vec<_>) = all.iter().map(|record| &record.id).partition(|id| is_lost(id));
    assert_eq!(node.delete([gone[0], kept[0]]).await.unwrap_err().kind(), ErrorKind::Unavailable);
    node.delete([kept[1]]).await.unwrap();
    rig.restart(2).await;
    assert_eq!(exported(&node).await.len(), all.len() - 1);
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn without_nats_writes_fail_and_a_node_with_every_shard_still_searches() {
    let mut rig = Rig::start(&[]).await;
    rig.load(records(&mut Rng::with_seed(9), 60), 2, 3).await;
    let (node, blend) = (rig.through_each().remove(1), SearchOptions::new());
    let expected = node.search("kalin", &blend).await.unwrap();
    (0..3).for_each(|server| rig.nats.kill(server));

    for restarts in [false, true] {
        if restarts {
            rig.spawn(1);
        }
        let result = eventually(async || node.search("kalin", &blend).await).await;
        assert_eq!((result.stale, result.partial, &result.hits), (true, false, &expected.hits));
        let error = node.put([Record::new("new", ["mint"])]).await.unwrap_err();
        assert!(error.kind() == ErrorKind::Unavailable && error.message().contains("NATS"), "{error}");
        assert_eq!(rig.nodes[1].client.collections().await.unwrap(), ["c"]);
    }
    (0..3).for_each(|server| rig.nats.restart(server));
    rig.nodes[1].ready().await;
    assert_eq!(
        eventually(async || node.get("new").await.err().filter(|it| it.kind() != ErrorKind::Unavailable).ok_or("away"))
            .await
            .kind(),
        ErrorKind::NotFound
    );
    eventually(async || node.put([Record::new("new", ["mint"])]).await).await;
}

/// JetStream never sees a request id, so its window for duplicates plays no part: the replicas remember them.
#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn a_retried_write_is_applied_once_after_jetstream_has_forgotten_it() {
    let mut rig = Rig::start(&[]).await;
    rig.load(Vec::new(), 2, 2).await;
    let (nodes, mint) = (rig.through_each(), [Record::new("herb", ["mint"])]);
    let first = nodes[0].with_request_id("once").put(mint.clone()).await.unwrap();
    nodes[1].put([Record::new("herb", ["sage"])]).await.unwrap();
    nodes[2].compact().await.unwrap();
    assert_eq!(rig.nats.logs().await[0].state.messages, 0);

    // An empty stream has no ids to recover, and the nodes have only the snapshots.
    rig.nodes.iter_mut().for_each(|node| node.wipe());
    (0..3).for_each(|server| rig.nats.restart(server));
    rig.nats.leader().await;
    rig.restart_all().await;
    assert_eq!(eventually(async || nodes[2].with_request_id("once").put(mint.clone()).await).await, first);
    assert_eq!(nodes[0].get("herb").await.unwrap().label(), "sage");
}
