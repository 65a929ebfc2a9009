//! The commands of the cluster's page.

use super::nats::Nats;
use crate::harness::Sandbox;
use crate::manual::Page;

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn every_command_of_the_page_succeeds() {
    let nats = Nats::three().await;
    let urls = Vec::from_iter(nats.ports.iter().map(|port| format!("nats://127.0.0.1:{port}"))).join(",");
    let homes = [Sandbox::new(), Sandbox::new()];
    let join = |(home, node): (&Sandbox, _)| home.serve_logged(&["--cluster", &urls, "--node", node, "--nodes", "3"]);
    let _others = Vec::from_iter(homes.iter().zip(["1", "2"]).map(join));
    let page = include_str!("../../docs/cluster.md").replace("nats://a:4222,nats://b:4222,nats://c:4222", &urls);
    assert!(!page.contains(":4222"));
    assert_eq!(Page::new().follow(&page), 4);
}
