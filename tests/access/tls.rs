//! TLS, with certificates that each test makes for itself.

use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use rcgen::{BasicConstraints, CertificateParams, DnType, IsCa, Issuer, KeyPair};
use tokio_rustls::rustls::pki_types::{CertificateDer, pem::PemObject};
use tokio_rustls::rustls::{ClientConfig, ClientConnection, RootCertStore, StreamOwned};

use super::http;
use crate::harness::{Sandbox, Server, succeeded};

const SECURE: [&str; 4] = ["--tls-cert", "server.pem", "--tls-key", "server.key"];

/// Writes `AUTHORITY.pem`, and for each name a `NAME.pem` and a `NAME.key` that it has issued for this host.
pub fn issue(sandbox: &Sandbox, authority: &str, host: &str, names: &[&str]) {
    let (mut root, root_key) = (CertificateParams::default(), KeyPair::generate().unwrap());
    root.distinguished_name.push(DnType::CommonName, authority);
    root.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    sandbox.write(&format!("{authority}.pem"), root.self_signed(&root_key).unwrap().pem());
    let issuer = Issuer::new(root, root_key);
    for name in names {
        let key = KeyPair::generate().unwrap();
        let certificate = CertificateParams::new([host.to_owned()]).unwrap().signed_by(&key, &issuer).unwrap();
        sandbox.write(&format!("{name}.pem"), certificate.pem());
        sandbox.write(&format!("{name}.key"), key.serialize_pem());
    }
}

fn certified(host: &str) -> Sandbox {
    let sandbox = Sandbox::loaded("mint\n");
    issue(&sandbox, "ca", host, &["server", "client"]);
    issue(&sandbox, "other-ca", host, &["stranger"]);
    sandbox
}

fn socket(server: &Server) -> TcpStream {
    let stream = TcpStream::connect(server.url.strip_prefix("https://").unwrap()).unwrap();
    stream.set_read_timeout(Some(Duration::from_mins(2))).unwrap();
    stream
}

#[test]
fn a_server_with_tls_answers_only_clients_that_speak_it() {
    let sandbox = certified("127.0.0.1");
    sandbox.write("ops.key", sandbox.run(&["keys", "create", "ops", "--role", "write"]));
    let server = sandbox.serve(&SECURE);
    let trusting = ["--tls-ca", "ca.pem", "--key-file", "ops.key"];
    sandbox.write("long.txt", String::from_iter((0..30_000).map(|number| format!("word {number}\n"))));
    sandbox.run(&[&["load", "long", "long.txt", "--server", &server.url], &trusting[..]].concat());
    assert_eq!(sandbox.json(&[&["export", "long"], &trusting[..]].concat()).len(), 30_000);

    assert!(!http(&server, "GET /livez", "").contains("HTTP"));
    let plain = server.url.replace("https", "http");
    sandbox.assert_fails(&["list", "--server", &plain], 1, &["https://"]);
    sandbox.assert_fails(&["list", "--server", &plain, "--tls-ca", "ca.pem"], 2, &["must start with https://"]);
    sandbox.assert_fails(&["list", "--tls-ca", "ca.pem"], 1, &["needs a key"]);
}

#[test]
fn a_client_trusts_the_systems_roots_or_those_it_is_given() {
    let sandbox = certified("127.0.0.1");
    let _server = sandbox.serve(&SECURE);
    let with_system_roots = |file, flags: &[&str]| {
        let mut command = sandbox.command(&[&["list"], flags].concat());
        command.env("SSL_CERT_FILE", file).env_remove("SSL_CERT_DIR").output().unwrap()
    };
    assert_eq!(succeeded(with_system_roots("ca.pem", &[])), "name\nc\n");
    for refused in [with_system_roots("other-ca.pem", &[]), with_system_roots("ca.pem", &["--tls-ca", "other-ca.pem"])]
    {
        let message = String::from_utf8(refused.stderr).unwrap();
        assert!(message.contains("UnknownIssuer") && message.contains("--tls-ca"), "{message}");
    }
}

#[test]
fn a_command_that_finds_a_certificate_for_another_host_says_what_to_pass() {
    let sandbox = certified("localhost");
    let server = sandbox.serve(&SECURE);
    sandbox.assert_fails(&["list", "--tls-ca", "ca.pem"], 1, &["--server https://HOST:PORT", "localhost", &server.url]);
    sandbox.run(&["list", "--tls-ca", "ca.pem", "--server", &server.url.replace("127.0.0.1", "localhost")]);
}

#[test]
fn a_client_ca_lets_in_only_its_own_certificates() {
    let sandbox = certified("127.0.0.1");
    let _server = sandbox.serve(&[&SECURE[..], &["--tls-client-ca", "ca.pem"]].concat());
    let list =
        |certificate, key| ["list", "--tls-ca", "ca.pem", "--tls-client-cert", certificate, "--tls-client-key", key];
    assert_eq!(sandbox.run(&list("client.pem", "client.key")), "name\nc\n");
    sandbox.assert_fails(&["list", "--tls-ca", "ca.pem"], 1, &["client certificate", "--tls-client-cert"]);
    sandbox.assert_fails(&list("stranger.pem", "stranger.key"), 1, &["may not accept", "stranger.pem"]);
    sandbox.assert_fails(&list("client.pem", "stranger.key"), 1, &["client.pem", "stranger.key"]);
    sandbox.assert_fails(&list("client.key", "client.key"), 1, &["client.key", "no certificate"]);
}

#[test]
fn both_versions_of_http_are_offered() {
    let sandbox = certified("127.0.0.1");
    let server = sandbox.serve(&SECURE);
    let connect = |protocol: &[u8]| {
        let mut roots = RootCertStore::empty();
        roots.add(CertificateDer::from_pem_file(sandbox.path().join("ca.pem")).unwrap()).unwrap();
        #[allow(deprecated, reason = "this also shows that rustls is built with exactly one provider")]
        let mut config = ClientConfig::builder().with_root_certificates(roots).with_no_client_auth();
        config.alpn_protocols = vec![protocol.to_vec()];
        let connection = ClientConnection::new(config.into(), "127.0.0.1".try_into().unwrap()).unwrap();
        let mut stream = StreamOwned::new(connection, socket(&server));
        stream.conn.complete_io(&mut stream.sock).unwrap();
        assert_eq!(stream.conn.alpn_protocol(), Some(protocol));
        stream
    };
    connect(b"h2");
    let (mut stream, mut reply) = (connect(b"http/1.1"), String::new());
    stream.write_all(b"GET /metrics HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n").unwrap();
    stream.read_to_string(&mut reply).unwrap();
    assert!(reply.starts_with("HTTP/1.1 200"), "{reply}");
}

#[test]
fn a_handshake_that_stalls_is_dropped_and_holds_up_nobody() {
    let sandbox = certified("127.0.0.1");
    let server = sandbox.serve(&SECURE);
    let mut stalled = socket(&server);
    // The first byte of a handshake.
    stalled.write_all(&[22]).unwrap();
    sandbox.run(&["list", "--tls-ca", "ca.pem"]);
    assert_eq!(stalled.read(&mut [0]).unwrap(), 0);
}

#[test]
fn an_unusable_pem_file_is_named() {
    let sandbox = certified("127.0.0.1");
    sandbox.write("cut.key", &fs::read(sandbox.path().join("server.key")).unwrap()[..100]);
    for label in ["CERTIFICATE", "PRIVATE KEY"] {
        sandbox.write(&format!("bad {label}"), format!("-----BEGIN {label}-----\nAAAA\n-----END {label}-----\n"));
    }
    let serve = |flags: &[&'static str]| [&["serve", "--listen", "127.0.0.1:0"], flags].concat();
    for (certificate, key, fault) in [
        ("absent.pem", "server.key", "cannot use absent.pem"),
        ("server.key", "server.pem", "server.key for TLS: it has no certificate"),
        ("server.pem", "server.pem", "server.pem for TLS: it has no unencrypted private key"),
        ("server.pem", "cut.key", "cut.key for TLS: its PEM text is cut short"),
        ("server.pem", "client.key", "client.key for TLS: it is not the key of the first certificate in server.pem"),
        ("bad CERTIFICATE", "server.key", "cannot use bad CERTIFICATE"),
        ("server.pem", "bad PRIVATE KEY", "cannot use bad PRIVATE KEY"),
    ] {
        sandbox.assert_fails(&serve(&["--tls-cert", certificate, "--tls-key", key]), 1, &[fault]);
    }
    sandbox.assert_fails(&serve(&[&SECURE[..], &["--tls-client-ca", "bad CERTIFICATE"]].concat()), 1, &["bad CERT"]);
    for half in [["--tls-cert", "server.pem"], ["--tls-key", "server.key"], ["--tls-client-ca", "ca.pem"]] {
        sandbox.assert_fails(&serve(&half), 2, &["both --tls-cert and --tls-key"]);
    }
}
