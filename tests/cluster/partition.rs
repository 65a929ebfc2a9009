//! A network that splits between the NATS servers, with a node on each side.

use nearish_client::{Client, LoadOptions, Record, SearchOptions};

use super::eventually;
use super::gate::Gate;
use super::nats::{Nats, free_port};
use crate::harness::Sandbox;

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn a_leader_that_is_cut_off_is_not_believed() {
    let (routes, nowhere) = ([(); 3].map(|()| free_port()), free_port());
    // A gate for each direction between each pair. No server learns another's own port, so there is no way round.
    let mut gates = Vec::new();
    for (from, to) in [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)] {
        gates.push(([from, to], Gate::before(&[routes[to]]).await));
    }
    let nats = Nats::start(&[0, 1, 2].map(|server| {
        let urls = Vec::from_iter(gates.iter().filter(|([from, _], _)| *from == server).map(|(_, gate)| &*gate.urls));
        let own = format!("listen: 127.0.0.1:{}, advertise: \"127.0.0.1:{nowhere}\"", routes[server]);
        format!("cluster {{ name: test, {own}, routes: [{}], no_advertise: true }}", urls.join(", "))
    }));
    nats.logs().await;
    let (homes, mut servers, mut nodes) = ([(); 3].map(|()| Sandbox::new()), Vec::new(), Vec::new());
    for (node, home) in homes.iter().enumerate() {
        let url = format!("nats://127.0.0.1:{}", nats.ports[node]);
        servers.push(home.serve_logged(&["--cluster", &url, "--node", &node.to_string(), "--nodes", "3"]));
        nodes.push(Client::connect(&servers[node].url).await.unwrap().with_retries(0).collection("c"));
    }
    eventually(async || nodes[0].load([Record::new("mint", ["mint"])], &LoadOptions::new()).await).await;
    let (leader, exactly) = (nats.leader().await, SearchOptions::new().max_edits(0));
    eventually(async || nodes[leader].get("mint").await).await;

    gates.iter().for_each(|(ends, gate)| gate.set_open(!ends.contains(&leader)));
    eventually(async || nodes[(leader + 1) % 3].put([Record::new("sage", ["sage"])]).await).await;
    let found = nodes[leader].search("sage", &exactly).await.unwrap();
    assert_eq!((found.stale, found.hits.len()), (true, 0));

    gates.iter().for_each(|(_, gate)| gate.set_open(true));
    assert_eq!(eventually(async || nodes[leader].get("sage").await).await.id, "sage");
}
