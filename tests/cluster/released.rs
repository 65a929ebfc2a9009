//! What each release stored in a cluster still opens.

use std::fs;

use super::nats::Nats;
use crate::harness::succeeded;
use crate::released::{assert_whole, copies};

fn assert_opens(keeps_directory: bool) {
    for home in copies() {
        succeeded(home.program("tar", &["-xzf", "cluster.tar.gz"]).output().unwrap());
        if !keeps_directory {
            fs::remove_dir_all(home.data()).unwrap();
        }
        let store = home.path().join("store");
        let nats =
            Nats::configured(1, |_, port| format!("listen: 127.0.0.1:{port}\njetstream {{ store_dir: {store:?} }}"));
        let url = format!("nats://127.0.0.1:{}", nats.ports[0]);
        assert_whole(&home, &home.serve_logged(&["--cluster", &url, "--node", "0", "--nodes", "1"]).url);
    }
}

#[test]
#[ignore = "needs nats-server"]
fn a_node_goes_on_from_its_directory() {
    assert_opens(true);
}

#[test]
#[ignore = "needs nats-server"]
fn a_new_node_starts_from_jetstream_alone() {
    assert_opens(false);
}
