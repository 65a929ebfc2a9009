//! Where users' text may not go: outside the data directory, into the log, or into the figures.

use std::fs;

use nearish_client::{ApiKey, CreateOptions, ErrorKind, LoadOptions, Record, Role, SearchOptions};

use super::rpcs::{methods, requests};
use super::{Guarded, paths_under};
use crate::harness::Sandbox;

const MARK: &str = "zqmarkedzq";

#[tokio::test]
async fn no_name_reaches_outside_the_data_directory() {
    let sandbox = Sandbox::new();
    sandbox.write("people.csv", "id,name,town\n1,Ann Lee,Leeds\n2,Ann Lea,Leeds\n3,Bo Chan,York\n");
    sandbox.run(&["entities", "build", "c", "people.csv"]);
    // Every name below that climbs stays within the sandbox, where it would be seen.
    let absolute = sandbox.path().join(MARK).display().to_string();
    let server = Guarded::start(sandbox, &[]).await;
    let model = server.admin().collection("c").entity_model().await.unwrap().model;
    let outside = || {
        let paths = paths_under(server.sandbox.path());
        assert!(!paths.iter().any(|path| path.to_string_lossy().contains(MARK)), "{paths:?}");
        Vec::from_iter(paths.into_iter().filter(|path| !path.starts_with(server.sandbox.data())))
    };
    let before = outside();

    let taken = [format!("../{MARK}"), format!("../../{MARK}"), format!("..\\{MARK}"), absolute, "..".into()];
    let refused = [format!("{MARK}\0"), format!("../{MARK}\n"), MARK.repeat(26), MARK.repeat(10_000)];
    for name in taken.iter().chain(&refused) {
        let collection = server.admin().collection(name);
        for way in 0..3 {
            let made = match way {
                0 => collection.create(&CreateOptions::new()).await.map(drop),
                1 => collection.load([Record::new("1", ["mint"])], &LoadOptions::new()).await.map(drop),
                _ => collection.set_entity_model(&model).await,
            };
            assert_eq!(made.map_err(|error| error.kind()).err(), refused.contains(name).then_some(ErrorKind::Invalid));
            assert_eq!(outside(), before);
            assert_eq!(collection.drop().await.is_ok(), taken.contains(name));
        }
        for method in methods() {
            let request = requests(&method, name, "").pop().unwrap();
            server.call(&method, Some(&server.root), vec![request]).await;
        }
        assert_eq!(outside(), before);
    }
}

#[cfg(unix)]
#[test]
fn a_new_data_directory_is_private_to_its_owner() {
    use std::os::unix::fs::PermissionsExt;

    let sandbox = Sandbox::loaded("mint\n");
    for folder in [sandbox.data(), sandbox.data().join("store")] {
        assert_eq!(fs::metadata(folder).unwrap().permissions().mode() & 0o777, 0o700);
    }
}

/// The log and the figures of a server at its most verbose that was sent marked text in every way, and its keys.
async fn log_and_figures(flags: &[&str]) -> (String, String, [String; 2]) {
    let server = Guarded::start(Sandbox::new(), &[&["--log", "debug"], flags].concat()).await;
    let (key, wrong) = (server.key("ward", Role::Write, &["c"]).await, ApiKey::new(MARK).unwrap());
    let collection = server.client(&key).collection("c");
    let record = Record::new(MARK, [MARK]).with_attribute(MARK, MARK);
    collection.load([record.clone()], &LoadOptions::new()).await.unwrap();
    collection.put([record]).await.unwrap();
    assert_eq!(collection.search(&format!("{MARK}\nx"), &SearchOptions::new()).await.unwrap().hits[0].id, MARK);
    collection.search(&MARK.repeat(2000), &SearchOptions::new()).await.unwrap_err();
    collection.get(format!("{MARK} absent")).await.unwrap_err();
    for method in methods() {
        for request in [requests(&method, "c", MARK), requests(&method, MARK, MARK)].concat() {
            server.call(&method, Some(&key), vec![request]).await;
        }
        server.call(&method, Some(&wrong), vec![Vec::new()]).await;
        server.call(&method, Some(&key), vec![MARK.into()]).await;
    }
    for key in [&server.root, &wrong] {
        server.call_path(&format!("/{MARK}/{MARK}"), Some(key), Vec::new()).await;
        server.get(&format!("/{MARK}?q={MARK}"), Some(key));
        server.get(&format!("/{MARK} {MARK}"), Some(key));
    }
    server.admin().revoke_key(key.reveal()).await.unwrap_err();
    let figures = server.get("/metrics", Some(&key));
    let secrets = [&server.root, &key].map(|key| key.reveal()[30..50].to_owned());
    let Guarded { server, sandbox, .. } = server;
    drop(server);
    (fs::read_to_string(sandbox.log()).unwrap(), figures, secrets)
}

#[tokio::test]
async fn nothing_private_is_in_the_log_or_the_metrics() {
    let (log, figures, secrets) = log_and_figures(&[]).await;
    assert!(
        log.contains("DEBUG") && log.contains("made a key") && figures.contains("PermissionDenied"),
        "{log}{figures}"
    );
    for private in [MARK, &secrets[0], &secrets[1]] {
        assert_eq!(log.lines().chain(figures.lines()).find(|line| line.contains(private)), None);
    }
}

#[tokio::test]
async fn queries_are_logged_on_request_and_keys_never() {
    let (log, figures, secrets) = log_and_figures(&["--log-queries"]).await;
    assert!(log.contains(&format!("query=\"{MARK}\\nx\"")), "{log}");
    assert!(!figures.contains(MARK) && !secrets.iter().any(|secret| log.contains(secret)));
}
