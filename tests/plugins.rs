//! A user's own metrics, as WebAssembly modules.

use serde_json::json;

use crate::harness::Sandbox;

pub const SUFFIX: &str = include_str!("../similarity/examples/suffix.wat");
const DRUGS: &str = "atenolol\ntimonium\n";

/// A module whose `score` is this code.
fn module(score: &str) -> String {
    format!(
        r#"(module (memory (export "memory") 1)
             (func (export "buffer") (param i32) (result i32) (i32.const 0))
             (func (export "score") (param i32 i32 i32 i32) (result f64) {score}))"#
    )
}

fn add(sandbox: &Sandbox, name: &str, module: &str) {
    sandbox.pipe(module, &["plugins", "register", name, "-"]);
}

#[test]
fn a_stored_plugin_compares_searches_reranks_and_matches() {
    let sandbox = Sandbox::loaded(DRUGS);
    add(&sandbox, "suffix", SUFFIX);
    assert_eq!(sandbox.json(&["plugins", "list"]), [json!({"name": "suffix", "module_bytes": SUFFIX.len()})]);
    assert_eq!(sandbox.json(&["metrics", "suffix"])[0]["plugin"], true);
    assert_eq!(sandbox.json(&["compare", "timolol", "atenolol", "--metric", "suffix"])[0]["score"], 0.5);
    assert_eq!(sandbox.found(&["timolol", "--metric", "prefix"])[0], "timonium");
    assert_eq!(sandbox.found(&["timolol", "--metric", "prefix", "--rerank", "suffix"])[0], "atenolol");
    assert_eq!(sandbox.found(&["timolol", "--metric", "suffix"])[0], "atenolol");
    let matched = sandbox.pipe("timolol\n", &["match", "-", "input.txt", "--rerank", "suffix", "--limit", "1"]);
    assert!(matched.contains("timolol\t0.5\t0.5\tatenolol"), "{matched}");
    sandbox.assert_fails(&["compare", "a", "b", "--metric", "sufix"], 2, &["mean \"suffix\""]);
    sandbox.assert_fails(&["search", "c", "x", "--metric", "suffix:n=2"], 2, &["suffix", "no parameters"]);
}

#[test]
fn a_running_server_takes_replaces_and_drops_a_plugin() {
    let sandbox = Sandbox::loaded(DRUGS);
    let _server = sandbox.serve(&[]);
    let search = ["search", "c", "atenolol", "--metric", "fixed"];
    for score in [0.25, 0.75] {
        add(&sandbox, "fixed", &module(&format!("(f64.const {score})")));
        assert_eq!(sandbox.json(&search)[0]["hits"][0]["score"], score);
    }
    sandbox.run(&["plugins", "remove", "fixed"]);
    sandbox.assert_fails(&search, 2, &["unknown metric \"fixed\""]);
    sandbox.assert_fails(&["plugins", "remove", "fixed"], 1, &["unknown plug-in \"fixed\""]);
}

#[test]
fn a_faulty_plugin_fails_that_request_alone_and_is_named() {
    let sandbox = Sandbox::loaded(DRUGS);
    let _server = sandbox.serve(&[]);
    for (name, fault, cause) in [
        ("looping", "(loop $again (br $again))", "fuel"),
        ("trapping", "(unreachable)", "trapped"),
        ("greedy", "(loop $again (drop (memory.grow (i32.const 16))) (br $again))", "memory"),
        ("senseless", "(return (f64.const nan))", "NaN"),
    ] {
        // It misbehaves only on a query of three characters.
        let score = format!("(if (i32.eq (local.get 1) (i32.const 3)) (then {fault})) (f64.const 1)");
        add(&sandbox, name, &module(&score));
        sandbox.assert_fails(&["search", "c", "ate", "--rerank", name], 2, &[name, cause]);
        sandbox.assert_fails(&["compare", "ate", "b", "--metric", name, "--collection", "c"], 2, &[name, cause]);
        assert_eq!(sandbox.found(&["aten", "--metric", name]).len(), 2);
    }
}

#[test]
fn a_bad_name_or_module_is_refused_and_not_stored() {
    let sandbox = Sandbox::loaded(DRUGS);
    sandbox.write("suffix.wat", SUFFIX);
    sandbox.write("huge.wasm", vec![0; 5 << 20]);
    for (name, file, part) in [
        ("osa", "suffix.wat", "built-in"),
        ("a:b", "suffix.wat", "a:b"),
        ("mine", "input.txt", "mine"),
        ("mine", "absent.wasm", "absent.wasm"),
        ("mine", "huge.wasm", "MiB"),
    ] {
        sandbox.assert_fails(&["plugins", "register", name, file], 1, &[part]);
    }
    assert_eq!(sandbox.run(&["plugins", "list"]), "name\tmodule_bytes\n");
}
