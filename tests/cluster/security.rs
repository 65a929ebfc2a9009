//! NATS servers that ask for a password, a credentials file or TLS.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use nkeys::KeyPair;
use serde_json::{Value, json};

use super::nats::Nats;
use crate::access::tls::issue;
use crate::harness::Sandbox;

const ALONE: [&str; 4] = ["--node", "0", "--nodes", "1"];

fn assert_joins(home: &Sandbox, flags: &[&str]) {
    let _server = home.serve_logged(&[&ALONE[..], flags].concat());
    home.pipe("mint\n", &["load", "c", "-", "--shards", "2"]);
    assert_eq!(home.found(&["mnit"]), ["mint"]);
}

/// Gives the message.
fn refusal(home: &Sandbox, flags: &[&str]) -> String {
    let output = home.output(&[&["serve", "--listen", "127.0.0.1:0"], &ALONE[..], flags].concat());
    assert_eq!(output.status.code(), Some(1));
    String::from_utf8(output.stderr).unwrap()
}

#[test]
#[ignore = "needs nats-server"]
fn a_password_gets_a_node_in_and_is_never_shown() {
    let (nats, home) = (Nats::start(&[r#"authorization { user: ops, password: "s3same@," }"#.into()]), Sandbox::new());
    let url = |user: &str| format!("nats://{user}127.0.0.1:{}", nats.ports[0]);
    for user in ["", "ops:s3cret@"] {
        let message = refusal(&home, &["--cluster", &url(user)]);
        assert!(message.contains("authorization") && !message.contains("s3cret"), "{message}");
    }
    assert!(!refusal(&home, &["--cluster", "ftp://ops:s3cret@127.0.0.1"]).contains("s3cret"));
    assert_joins(&home, &["--cluster", &url("ops:s3same%40%2C@")]);
    assert!(!std::fs::read_to_string(home.log()).unwrap().contains("s3same"));
}

#[test]
#[ignore = "needs nats-server"]
fn tls_checks_the_server_and_shows_a_certificate() {
    let home = Sandbox::new();
    issue(&home, "ca", "127.0.0.1", &["nats", "node"]);
    issue(&home, "other-ca", "127.0.0.1", &[]);
    let [certificate, key, ca] = ["nats.pem", "nats.key", "ca.pem"].map(|name| home.path().join(name));
    let nats = Nats::start(&[format!(
        "tls {{ cert_file: {certificate:?}, key_file: {key:?}, ca_file: {ca:?}, verify: true }}"
    )]);
    let url = format!("tls://127.0.0.1:{}", nats.ports[0]);
    let flags =
        |ca| ["--cluster", &url, "--nats-tls-ca", ca, "--nats-tls-cert", "node.pem", "--nats-tls-key", "node.key"];
    assert!(refusal(&home, &flags("other-ca.pem")).contains("certificate"));
    assert!(refusal(&home, &flags("none.pem")).contains("cannot read none.pem"));
    assert!(refusal(&home, &flags("ca.pem")[..4]).contains("cannot connect to NATS"));

    let plain = Nats::start(&[String::new()]);
    let url = format!("nats://127.0.0.1:{}", plain.ports[0]);
    assert!(refusal(&home, &["--cluster", &url, "--nats-tls-ca", "ca.pem"]).contains("cannot connect to NATS"));
    assert_joins(&home, &flags("ca.pem"));
}

fn jwt(issuer: &KeyPair, subject: &KeyPair, kind: &str, mut nats: Value) -> String {
    (nats["type"], nats["version"]) = (kind.into(), 2.into());
    let claims = json!({"iss": issuer.public_key(), "sub": subject.public_key(), "iat": 1, "name": kind, "nats": nats});
    let parts = [json!({"typ": "JWT", "alg": "ed25519-nkey"}), claims];
    let signed = parts.map(|part| BASE64_URL_SAFE_NO_PAD.encode(part.to_string())).join(".");
    format!("{signed}.{}", BASE64_URL_SAFE_NO_PAD.encode(issuer.sign(signed.as_bytes()).unwrap()))
}

#[test]
#[ignore = "needs nats-server"]
fn a_credentials_file_gets_a_node_in() {
    let (operator, user) = (KeyPair::new_operator(), KeyPair::new_user());
    let (system, account) = (KeyPair::new_account(), KeyPair::new_account());
    let unlimited = |names: &[&str]| Value::from_iter(names.iter().map(|&name| (name, -1)));
    let limits =
        unlimited(&["subs", "data", "payload", "conn", "imports", "exports", "disk_storage", "streams", "consumer"]);
    let nats = Nats::start(&[format!(
        "operator: {:?}\nsystem_account: {system}\nresolver: MEMORY\nresolver_preload {{ {system}: {:?}, {}: {:?} }}",
        jwt(&operator, &operator, "operator", json!({})),
        jwt(&operator, &system, "account", json!({})),
        account.public_key(),
        jwt(&operator, &account, "account", json!({"limits": limits})),
        system = system.public_key(),
    )]);
    let (home, url) = (Sandbox::new(), format!("nats://127.0.0.1:{}", nats.ports[0]));
    let block = |name: &str, content: String| format!("-----BEGIN {name}-----\n{content}\n------END {name}------\n");
    let token = jwt(&account, &user, "user", unlimited(&["subs", "data", "payload"]));
    home.write("node.creds", block("NATS USER JWT", token) + &block("USER NKEY SEED", user.seed().unwrap()));
    home.write("empty.creds", "");

    assert!(refusal(&home, &["--cluster", &url]).contains("authorization"));
    assert!(
        refusal(&home, &["--cluster", &url, "--nats-credentials", "empty.creds"]).contains("holds no NATS credentials")
    );
    assert_joins(&home, &["--cluster", &url, "--nats-credentials", "node.creds"]);
}
