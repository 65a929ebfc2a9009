//! `nearish entities`, and `EntityService` across a kill of the server.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use nearish_client::{Client, Collection, MatchOptions, Resolved};
use serde_json::{Value, json};
use tokio::sync::Semaphore;

use crate::harness::{Sandbox, ids};

pub const COLUMNS: [&str; 5] = ["first_name", "surname", "born", "town", "phone"];

/// A made-up person. Each variant after the first has a typo in one name, and one blank.
pub fn person(number: u64, variant: usize) -> [String; 5] {
    let mut random = fastrand::Rng::with_seed(number);
    let syllables = ["ka", "lö", "mi", "ren", "to", "sha", "vu", "del", "no", "pi", "gar", "é", "zu", "bel"];
    let mut word = |length| String::from_iter((0..length).map(|_| syllables[random.usize(..syllables.len())]));
    let (first, surname, town) = (word(3), word(4), word(2));
    let born = format!("19{}-{:02}-{:02}", random.u8(30..99), random.u8(1..=12), random.u8(1..=28));
    let mut values = [first, surname, born, town, format!("07{}", random.u32(100_000_000..999_999_999))];
    if variant > 0 {
        values[variant % 2].push('h');
        values[2 + (number as usize + variant) % 3].clear();
    }
    values
}

pub fn table(people: impl Iterator<Item = (u64, usize)>) -> String {
    let rows = people.map(|(number, variant)| format!("{number}-{variant},{}\n", person(number, variant).join(",")));
    format!("id,{}\n{}", COLUMNS.join(","), String::from_iter(rows))
}

/// The collection `c` has 200 people, the first 80 of them twice.
pub fn built() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("people.csv", table((0..200).map(|number| (number, 0)).chain((0..80).map(|number| (number, 1)))));
    assert_eq!(sandbox.json(&["entities", "build", "c", "people.csv"]), [json!({"records": 280, "entities": 200})]);
    sandbox
}

fn ask(sandbox: &Sandbox, command: &[&str], values: [String; 5]) -> Value {
    let fields = Vec::from_iter(COLUMNS.iter().zip(values).map(|(name, value)| format!("{name}={value}")));
    sandbox.json(&[&["entities"], command, &Vec::from_iter(fields.iter().map(String::as_str))].concat()).remove(0)
}

fn members(sandbox: &Sandbox, collection: &str, id: &str) -> Vec<String> {
    ids(sandbox.json(&["entities", "get", collection, id])[0]["records"].as_array().unwrap())
}

#[test]
fn a_table_becomes_a_service_that_matches_and_resolves() {
    let sandbox = built();
    let matched = ask(&sandbox, &["match", "c"], person(7, 2));
    assert_eq!((&matched["outcome"], &matched["exact"]), (&json!("match"), &json!(false)));
    assert_eq!(members(&sandbox, "c", matched["entity"].as_str().unwrap()), ["7-0", "7-1"]);
    assert_eq!(ask(&sandbox, &["resolve", "c", "new"], person(7, 2))["entity"], matched["entity"]);
    assert_eq!(members(&sandbox, "c", "new"), ["7-0", "7-1", "new"]);

    sandbox.write("more.csv", table([(150, 1), (900, 0), (900, 1)].into_iter()));
    let outcomes = |command: &[&str]| {
        let answers = sandbox.json(&[&["entities"], command, &["c", "--records", "more.csv"]].concat());
        Vec::from_iter(answers.iter().map(|answer| answer["outcome"].as_str().unwrap().to_owned()))
    };
    assert_eq!(outcomes(&["match"]), ["match", "no-match", "no-match"]);
    for _ in 0..2 {
        assert_eq!(outcomes(&["resolve", "--request-id", "more"]), ["match", "no-match", "match"]);
    }
    assert_eq!(sandbox.stored().len(), 284);
}

#[test]
fn verdicts_outlive_a_put_a_build_and_an_export() {
    let sandbox = built();
    let old = sandbox.json(&["entities", "get", "c", "150-0"])[0]["entity"].as_str().unwrap().to_owned();
    sandbox.run(&["entities", "same", "c", "1-0", "150-0"]);
    sandbox.run(&["entities", "not-same", "c", "2-0", "2-1"]);
    sandbox.run(&["put", "c", "150-0", "renamed"]);
    sandbox.run(&["entities", "build", "c", "people.csv"]);
    sandbox.assert_fails(&["delete", "c", "2-1"], 1, &["\"2-0\" are not the same"]);

    sandbox.write("all.jsonl", sandbox.run(&["--output", "jsonl", "export", "c"]));
    sandbox.write("model.json", sandbox.run(&["entities", "model", "c"]));
    sandbox.run(&["load", "copy", "all.jsonl"]);
    sandbox.run(&["entities", "model", "copy", "--set", "model.json"]);
    assert_eq!(members(&sandbox, "copy", &old), ["1-0", "1-1", "150-0"]);
    sandbox.assert_fails(&["entities", "same", "copy", "2-0", "2-1"], 1, &["are not the same", "withdraw"]);
    sandbox.run(&["entities", "withdraw", "copy", "2-0", "2-1"]);
    sandbox.run(&["entities", "build", "copy"]);
    assert_eq!(members(&sandbox, "copy", "2-0"), ["2-0", "2-1"]);
}

#[test]
fn a_service_starts_from_a_model_and_lists_its_doubts() {
    let sandbox = built();
    let mut model: Value = serde_json::from_str(&sandbox.run(&["entities", "model", "c"])).unwrap();
    (model["match_at"], model["review_at"]) = (json!(1.0), json!(0.001));
    sandbox.write("model.json", model.to_string());
    sandbox.run(&["entities", "model", "new", "--set", "model.json"]);
    assert_eq!(ask(&sandbox, &["resolve", "new", "a"], person(500, 0))["outcome"], "no-match");
    let mut partial = person(500, 0);
    partial[2..].fill(String::new());
    assert_eq!(ask(&sandbox, &["resolve", "new", "b"], partial)["outcome"], "review");
    let doubts = sandbox.json(&["entities", "review", "new"]);
    assert_eq!((doubts.len(), &doubts[0]["right"]["fields"]["phone"]), (1, &json!(person(500, 0)[4])));
    sandbox.run(&["entities", "same", "new", "a", "b"]);
    assert!(sandbox.json(&["entities", "review", "new"]).is_empty());
}

#[test]
fn bad_input_is_named() {
    let sandbox = built();
    sandbox.write("twice.csv", table([(1, 0), (1, 0)].into_iter()));
    sandbox.write("empty.csv", "id,surname\n");
    sandbox.write("blank.csv", "id,surname,colour\nx,,red\ny,Okafor,\n");
    sandbox.run(&["load", "plain", "people.csv", "--text", "surname"]);
    for (args, code, part) in [
        (&["build", "d", "twice.csv"][..], 1, "\"1-0\" again in row 2"),
        (&["build", "c", "people.csv", "--id", ""], 1, "could replace other records"),
        (&["match", "plain", "surname=x"], 1, "no entities yet"),
        (&["match", "c", "colour=red"], 2, "first_name"),
        (&["resolve", "c", "surname=x", "nearish.entity=e1"], 2, "nearish.entity"),
        (&["resolve", "c", "--records", "blank.csv"], 1, "row 1"),
        (&["resolve", "c", "--records", "empty.csv"], 1, "has no rows"),
        (&["get", "c", "nobody"], 1, "\"nobody\""),
        (&["same", "c", "1-0", "nobody"], 1, "no record \"nobody\""),
        (&["model", "c", "--set", "people.csv"], 1, "model cannot be read"),
    ] {
        sandbox.assert_fails(&[&["entities"], args].concat(), code, &[part]);
    }
    assert_eq!(members(&sandbox, "c", "y"), ["y"]);
}

const CLIENTS: usize = 4;
const NEWCOMERS: u64 = 25;

/// Each client resolves its own spelling of the same people, in the same order, until a call fails.
async fn resolve_all(people: Collection, client: usize, answered: Arc<Semaphore>) -> Vec<Resolved> {
    let mut answers = Vec::new();
    for number in 1000..1000 + NEWCOMERS {
        let once = people.with_request_id(format!("{client}/{number}"));
        let Ok(answer) = once
            .resolve(None, COLUMNS.into_iter().zip(person(number, client % 2)), &MatchOptions::new().limit(1))
            .await
        else {
            break;
        };
        answers.push(answer);
        answered.add_permits(1);
    }
    answers
}

#[tokio::test(flavor = "multi_thread")]
async fn clients_resolve_across_a_kill_of_the_server() {
    let sandbox = built();
    let mut rounds = Vec::new();
    for is_killed in [true, false] {
        let (server, answered, mut clients) = (sandbox.serve(&[]), Arc::new(Semaphore::new(0)), Vec::new());
        for client in 0..CLIENTS {
            let people = Client::connect(&server.url).await.unwrap().collection("c");
            clients.push(tokio::spawn(resolve_all(people, client, answered.clone())));
        }
        if is_killed {
            let _ = tokio::time::timeout(std::time::Duration::from_secs(60), answered.acquire_many(30)).await.unwrap();
        }
        let _running = (!is_killed).then_some(server);
        let mut answers = Vec::new();
        for client in clients {
            answers.push(client.await.unwrap());
        }
        rounds.push(answers);
    }
    let total = CLIENTS * NEWCOMERS as usize;
    assert!((30..total).contains(&rounds[0].iter().flatten().count()));

    let server = sandbox.serve(&[]);
    let people = Client::connect(&server.url).await.unwrap().collection("c");
    let mut entities = BTreeMap::<_, BTreeSet<_>>::new();
    for (before, after) in rounds[0].iter().zip(&rounds[1]) {
        let gist = |it: &Resolved| (it.id.clone(), it.entity.clone(), it.result.as_ref().unwrap().outcome);
        assert!(before.iter().map(gist).eq(after[..before.len()].iter().map(gist)));
        for (number, answer) in after.iter().enumerate() {
            let entity = people.entity(&answer.entity).await.unwrap();
            assert!(entity.records.len() == CLIENTS && entity.records.iter().any(|record| record.id == answer.id));
            entities.entry(answer.entity.clone()).or_default().insert(number);
        }
    }
    assert!(entities.len() == NEWCOMERS as usize && entities.values().all(|people| people.len() == 1));
    assert_eq!(people.info().await.unwrap().records as usize, 280 + total);
}
