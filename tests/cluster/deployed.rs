//! The files of `deploy/cluster` that can run with no container engine.

use std::path::Path;
use std::{env, fs};

use super::nats::{Nats, free_port};
use crate::access::http;
use crate::harness::{Sandbox, Server, succeeded};

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn the_example_settings_start_a_cluster_with_one_first_key() {
    let (deploy, home) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("../deploy"), Sandbox::new());
    let certified = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
    home.write("tls.crt", certified.cert.pem());
    home.write("tls.key", certified.signing_key.serialize_pem());
    let routes = [(); 3].map(|()| format!("127.0.0.1:{}", free_port()));
    let nats = Nats::configured(3, |server, port| {
        let mut settings = fs::read_to_string(deploy.join("cluster/nats.conf")).unwrap();
        for (there, here) in [
            ("$SERVER_NAME", &format!("s{server}")),
            ("0.0.0.0:4222", &format!("127.0.0.1:{port}")),
            ("0.0.0.0:6222", &routes[server]),
            ("0.0.0.0:8222", &format!("127.0.0.1:{}", free_port())),
            ("nats-0.nats:6222", &routes[0]),
            ("nats-1.nats:6222", &routes[1]),
            ("nats-2.nats:6222", &routes[2]),
            ("/var/lib/nats", &format!("store-{server}")),
            ("/etc/nats/tls", &home.path().display().to_string()),
        ] {
            settings = settings.replace(there, here);
        }
        assert!(
            settings.contains("sync_interval: always") && !settings.contains("0.0.0.0") && !settings.contains(".nats:")
        );
        settings
    });
    let urls = Vec::from_iter(nats.ports.iter().map(|port| format!("tls://127.0.0.1:{port}"))).join(",");
    let binary = Path::new(env!("CARGO_BIN_EXE_nearish"));
    let path = format!("{}:{}", binary.parent().unwrap().display(), env::var("PATH").unwrap());
    let on_node = |node: &str, program: &Path, args: &[&str]| {
        fs::create_dir_all(home.path().join(node)).unwrap();
        let mut command = home.program(program, args);
        command.env("PATH", &path).env("NEARISH_DATA", format!("{node}/data"));
        let settings = [("CLUSTER", &*urls), ("NODE", node), ("NODES", "2"), ("NATS_TLS_KEY", "tls.key")];
        for (name, value) in settings.into_iter().chain(["NATS_TLS_CA", "NATS_TLS_CERT"].map(|name| (name, "tls.crt")))
        {
            command.env(format!("NEARISH_{name}"), value);
        }
        command
    };
    let first_key = |node| succeeded(on_node(node, &deploy.join("nearish-first-key"), &[node]).output().unwrap());

    first_key("0");
    let key = fs::read_to_string(home.path().join("0/admin.key")).unwrap();
    fs::remove_dir_all(home.path().join("0")).unwrap();
    for node in ["0", "0", "1"] {
        first_key(node);
        assert!(!home.path().join(node).join("admin.key").exists());
    }
    let server = Server::start(&mut on_node("1", binary, &["serve", "--listen", "127.0.0.1:0"]));
    assert!(http(&server, "GET /metrics", "").starts_with("HTTP/1.1 401"));
    let alerts = fs::read_to_string(deploy.join("cluster/alerts.yaml")).unwrap();
    let metrics = Vec::from_iter(alerts.split_whitespace().filter(|word| word.starts_with("nearish_")));
    assert!(!metrics.is_empty());
    super::eventually(async || {
        let figures = http(&server, "GET /metrics", &format!("authorization: Bearer {}\r\n", key.trim()));
        metrics
            .iter()
            .all(|metric| figures.contains(&format!("\n{metric} ")))
            .then_some(())
            .ok_or("a metric is missing")
    })
    .await;
}
