//! Runs the commands that the manual shows. Those of a `sh` block must succeed, and those of a `console` block must
//! print what is shown. Each page has a folder of its own, with a copy of `samples/`.

mod page;
mod rust;
pub mod shell;

use std::fs;
use std::panic::catch_unwind;
use std::path::PathBuf;

pub use self::page::Page;
use crate::access::tls::issue;
use crate::harness::root;

/// What a page takes to have been done already.
fn prepare(page: &mut Page, name: &str) {
    let load = |page: &mut Page, loads: &[&str]| loads.iter().for_each(|it| page.run(&format!("nearish load {it}")));
    match name {
        "README.md" | "openrefine.md" => load(page, &["demo-drugs demo.csv"]),
        "annotating.md" => load(page, &["findings findings.csv"]),
        "backups.md" | "cli.md" | "plug-ins.md" => load(page, &["drugs demo.csv"]),
        "evaluating.md" => load(page, &["diseases frequencies.tsv"]),
        "releases.md" => load(page, &["demo demo-1.obo"]),
        "searching.md" => {
            load(page, &["drugs demo.csv", "terms findings.csv", "people people.csv --id number --text surname"]);
            load(page, &["words words.txt"]);
        }
        "security.md" => {
            load(page, &["patients people.csv --id number --text surname"]);
            issue(&page.sandbox, "ca", "localhost", &["server"]);
            page.run("export NEARISH_TLS_CA=ca.pem");
        }
        "deploying.md" => {
            issue(&page.sandbox, "ca", "localhost", &["server"]);
            page.run("cp ca.pem ca.crt && nearish keys create admin --role admin > admin.key");
            page.run("nearish serve --tls-cert server.pem --tls-key server.key");
        }
        _ => {}
    }
}

#[test]
fn every_command_does_what_the_manual_shows() {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let follow = |path: PathBuf| {
        let mut page = Page::new();
        prepare(&mut page, path.file_name().unwrap().to_str().unwrap());
        page.follow(&fs::read_to_string(&path).unwrap())
    };
    // The cluster's tests run its page.
    let pages = docs.filter(|path| path.extension().is_some_and(|it| it == "md") && !path.ends_with("cluster.md"));
    // So that one run shows every page that is wrong.
    let outcomes = Vec::from_iter(pages.chain([root().join("README.md")]).map(|path| catch_unwind(|| follow(path))));
    let commands: usize = outcomes.into_iter().map(|commands| commands.expect("a page is wrong")).sum();
    assert!(commands > 100, "{commands}");
}
