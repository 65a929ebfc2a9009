//! Where a server will listen. No test here listens beyond loopback.

use std::net::TcpListener;

use crate::harness::Sandbox;

#[test]
fn an_address_beyond_loopback_is_refused_without_keys() {
    let sandbox = Sandbox::new();
    let refusal = ["without keys", "nearish keys create", "--allow-anonymous"];
    // Binding this one would fail in another way, so the refusal comes first.
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    sandbox.assert_fails(
        &["serve", "--listen", &format!("0.0.0.0:{}", taken.local_addr().unwrap().port())],
        1,
        &refusal,
    );
    sandbox.assert_fails(&["serve", "--listen", "0.0.0.0:0"], 1, &refusal);

    sandbox.run(&["keys", "create", "brief", "--role", "admin"]);
    sandbox.run(&["keys", "revoke", "brief"]);
    sandbox.assert_fails(&["serve", "--listen", "0.0.0.0:0"], 1, &refusal);
}

#[test]
fn the_default_address_is_on_loopback() {
    let help = Sandbox::new().run(&["serve", "--help"]);
    assert!(help.split_whitespace().any(|word| word == "127.0.0.1:7878]"), "{help}");
}
