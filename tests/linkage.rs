//! `link`, `dedupe` and `evaluate --links`, on small tables of made-up people.

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};

use crate::harness::{Sandbox, ids};

const HEADER: &str = "id,first_name,surname,born,town";
const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

pub struct Person {
    pub first: String,
    pub last: String,
    pub born: [usize; 3],
    pub town: String,
}

/// Strangers to one another.
pub fn people(count: usize) -> Vec<Person> {
    let mut rng = fastrand::Rng::with_seed(8);
    let word = |rng: &mut fastrand::Rng, syllables: usize| {
        let letters = (0..syllables).flat_map(|_| ["bdfgklmnprstvz", "aeiouéø"]);
        String::from_iter(letters.filter_map(|letters| rng.choice(Vec::from_iter(letters.chars()))))
    };
    let towns = Vec::from_iter((0..12).map(|_| word(&mut rng, 4)));
    let person = |_| Person {
        first: word(&mut rng, 3),
        last: word(&mut rng, 4),
        born: [rng.usize(1940..2005), rng.usize(1..=12), rng.usize(1..=28)],
        town: towns[rng.usize(..towns.len())].clone(),
    };
    (0..count).map(person).collect()
}

fn row(id: &str, Person { first, last, born: [year, month, day], town }: &Person, slip: &str) -> String {
    format!("{id},{first},{last}{slip},{year}-{month:02}-{day:02},{town}")
}

/// `p0` and so on, and then a copy of the first few with a typo, as `q0` and so on.
fn rows(count: usize, copies: usize) -> Vec<String> {
    let people = people(count);
    let rows = |prefix, count, slip| (0..count).map(move |at| (format!("{prefix}{at}"), at, slip));
    rows("p", count, "").chain(rows("q", copies, "h")).map(|(id, at, slip)| row(&id, &people[at], slip)).collect()
}

fn table(header: &str, rows: impl IntoIterator<Item = String>) -> String {
    rows.into_iter().fold(format!("{header}\n"), |text, row| text + &row + "\n")
}

/// `people.csv` has 100 people, 30 of them twice. `left.csv` has the 100. `right.tsv` has the 30 under other headers, in
/// another order, and with dates spelled otherwise.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("people.csv", table(HEADER, rows(100, 30)));
    sandbox.write("left.csv", table(HEADER, rows(100, 0)));
    let other = |(at, Person { first, last, born: [year, month, day], town }): (usize, &Person)| {
        format!("{town}\t{last}h\t{day} {} {year}\tq{at}\t{first}", MONTHS[month - 1])
    };
    let header = "Ort\tFamily name\tDOB\tcustomer\tGiven";
    sandbox.write("right.tsv", table(header, people(100)[..30].iter().enumerate().map(other)));
    sandbox.write("truth.csv", table("id1,id2", (0..30).map(|at| format!("q{at},p{at}"))));
    sandbox
}

const LINK: [&str; 5] = ["link", "left.csv", "right.tsv", "--right-id", "customer"];

fn texts(lines: &[Value], keys: [&str; 2]) -> BTreeSet<[String; 2]> {
    lines.iter().map(|line| keys.map(|key| line[key].as_str().unwrap().to_owned())).collect()
}

/// Each id that is not its own entity, after its entity.
fn joined(sandbox: &Sandbox, args: &[&str]) -> BTreeSet<[String; 2]> {
    let members = texts(&sandbox.json(&[&["dedupe"], args].concat()), ["entity", "id"]);
    members.into_iter().filter(|[entity, id]| entity != id).collect()
}

fn copies(count: usize) -> BTreeSet<[String; 2]> {
    (0..count).map(|at| [format!("p{at}"), format!("q{at}")]).collect()
}

fn messages(sandbox: &Sandbox, args: &[&str]) -> String {
    let output = sandbox.output(args);
    let messages = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{messages}");
    messages
}

#[test]
fn tables_link_across_headers_and_spellings_of_dates() {
    let sandbox = sandbox();
    let pairs = sandbox.json(&LINK);
    assert_eq!(texts(&pairs, ["left", "right"]), copies(30));
    for pair in &pairs {
        let evidence = pair["evidence"].as_array().unwrap();
        assert!(pair["probability"].as_f64().unwrap() > 0.9 && pair["outcome"] == "match", "{pair}");
        assert!(evidence.iter().any(|share| share["column"] == "born" && share["level"] == "same"), "{pair}");
        let sum: f64 = evidence.iter().map(|share| share["weight"].as_f64().unwrap()).sum();
        assert!((sum - pair["weight"].as_f64().unwrap()).abs() < 0.01, "{pair}");
    }
    let side_by_side = sandbox.run(&LINK);
    assert!(side_by_side.starts_with("left\tright\tprobability\toutcome\tweight\t"), "{side_by_side}");
    assert!(side_by_side.contains("left_born\tright_DOB\tborn_level\tborn_weight"), "{side_by_side}");
    let [year, month, day] = people(1)[0].born;
    assert!(side_by_side.contains(&format!("{year}-{month:02}-{day:02}\t{day} {} {year}\tsame", MONTHS[month - 1])));
    assert!(!sandbox.data().exists());
}

#[test]
fn a_deduped_table_keeps_its_order_and_its_columns() {
    let sandbox = sandbox();
    assert_eq!(joined(&sandbox, &["people.csv"]), copies(30));
    let rows = rows(100, 30);
    let in_order = Vec::from_iter(rows.iter().map(|row| row.split(',').next().unwrap()));
    assert_eq!(ids(&sandbox.json(&["dedupe", "people.csv"])), in_order);
    let csv = sandbox.run(&["dedupe", "people.csv", "--output", "csv"]);
    let lines = Vec::from_iter(csv.lines());
    assert_eq!(lines[0], "id,entity,entity_size,first_name,surname,born,town");
    assert_eq!(lines[100..102], [rows[99].replace("p99,", "p99,p99,1,"), rows[100].replace("q0,", "q0,p0,2,")]);
    assert_eq!(texts(&sandbox.json(&["dedupe", "people.csv", "--pairs"]), ["left", "right"]), copies(30));
}

#[test]
fn added_columns_give_way_and_formulas_stay_text() {
    let sandbox = sandbox();
    sandbox.write("odd.csv", table(&format!("{HEADER},Entity"), rows(100, 30).iter().map(|row| format!("={row},@x"))));
    let csv = sandbox.run(&["dedupe", "odd.csv", "--output", "csv"]);
    assert!(csv.starts_with("id,entity_2,entity_2_size,first_name,surname,born,town,Entity\n'=p0,'=p0,2,"), "{csv}");
    assert!(csv.ends_with(",'@x\n"));
    sandbox.write("result.csv", csv);
    sandbox.write("true.csv", table("left,right", (0..30).map(|at| format!("=p{at},=q{at}"))));
    assert_eq!(sandbox.json(&["evaluate", "--links", "result.csv", "true.csv"])[0]["f1"], 1.0);
}

#[test]
fn json_lines_on_standard_input_with_no_ids_are_numbered() {
    let people = people(40);
    let object = |person: &Person| {
        json!({"name": person.last, "given": person.first, "code": person.town, "year": person.born[0]}).to_string()
    };
    let lines = table("", people.iter().chain(&people[..10]).map(object));
    let output = Sandbox::new().pipe(&lines, &["dedupe", "-", "--output", "jsonl"]);
    assert_eq!(output.lines().nth(40), Some(r#"{"id":"41","entity":"1","entity_size":2}"#));
}

#[test]
fn a_saved_model_is_reused_and_its_edits_count() {
    let sandbox = sandbox();
    let learned = sandbox.run(&["dedupe", "people.csv", "--pairs", "--save-model", "model.json"]);
    assert_eq!(sandbox.run(&["dedupe", "people.csv", "--pairs", "--model", "model.json"]), learned);

    let mut model: Value = serde_json::from_slice(&fs::read(sandbox.path().join("model.json")).unwrap()).unwrap();
    let surname = model["columns"].as_array_mut().unwrap().iter_mut().find(|column| column["name"] == "surname");
    surname.unwrap()["levels"]["typo"] = json!({"m": 1e-25, "u": 0.5});
    sandbox.write("edited.json", model.to_string());
    assert_eq!(joined(&sandbox, &["people.csv", "--model", "edited.json"]), copies(0));
    assert_eq!(joined(&sandbox, &["people.csv", "--model", "edited.json", "--ignore", "surname"]), copies(30));

    sandbox.write("broken.json", model.to_string().replace("\"prior\"", "\"prier\""));
    sandbox.assert_fails(&["dedupe", "people.csv", "--model", "broken.json"], 1, &["model", "prier"]);
    sandbox.assert_fails(&["dedupe", "people.csv", "--save-model", "people.csv"], 2, &["this command reads"]);
}

#[test]
fn labels_hold_in_the_result() {
    let sandbox = sandbox();
    sandbox.write("labels.csv", "Left ID,Right ID,match\np29,q29,no\np98,p99,TRUE\np1,p2,\n");
    let mut expected = copies(29);
    expected.insert(["p98".into(), "p99".into()]);
    assert_eq!(joined(&sandbox, &["people.csv", "--labels", "labels.csv"]), expected);
    assert!(messages(&sandbox, &["dedupe", "people.csv", "--labels", "labels.csv"]).contains("blank label"));
    sandbox.write("two.csv", "one,other\np98,p99\n");
    assert!(joined(&sandbox, &["people.csv", "--labels", "two.csv"]).contains(&["p98".into(), "p99".into()]));

    for (labels, part) in [
        ("left,right,same\np1,p2,maybe\n", "\"maybe\""),
        ("left,right\np1,nobody\n", "\"nobody\""),
        ("left,right,note\np1,p2,no\n", "left, right and same"),
    ] {
        sandbox.write("bad.csv", labels);
        sandbox.assert_fails(&["dedupe", "people.csv", "--labels", "bad.csv"], 1, &[part]);
    }
}

#[test]
fn a_second_partner_is_a_match_or_left_for_review_as_asked() {
    let sandbox = sandbox();
    sandbox.write(
        "twice.csv",
        table(HEADER, rows(100, 30).split_off(100).into_iter().chain([row("r", &people(1)[0], "h")])),
    );
    let outcomes = |flags: &[&str]| {
        let pairs = sandbox.json(&[&["link", "left.csv", "twice.csv"], flags].concat());
        Vec::from_iter(pairs.iter().filter(|pair| pair["left"] == "p0").map(|pair| pair["outcome"].clone()))
    };
    assert_eq!(outcomes(&["--many-to-many"]), ["match", "match"]);
    assert!(outcomes(&["--one-to-one", "--match-at", "0.9"]).is_empty());
    assert_eq!(outcomes(&["--one-to-one", "--match-at", "0.9", "--review"]), ["review", "review"]);

    let summary = messages(&sandbox, &["link", "left.csv", "twice.csv", "--one-to-one", "--summary"]);
    for part in ["Weights", "born", "same +", "0.95-1.00", "doubtful", "p0 and r", &people(1)[0].last, "one to one"] {
        assert!(summary.contains(part), "{part}: {summary}");
    }
}

#[test]
fn evaluate_reads_each_kind_of_result_and_of_truth() {
    let sandbox = sandbox();
    // Of the 30 copies, 20 are said to be true, and 5 other pairs.
    let pairs = Vec::from_iter(
        (0..20)
            .map(|at| [format!("p{at}"), format!("q{at}")])
            .chain((0..5).map(|at| [format!("p5{at}"), format!("p6{at}")])),
    );
    sandbox.write("pairs.csv", table("left_id,right_id", pairs.iter().map(|[a, b]| format!("{b},{a}"))));
    sandbox.write("entities.csv", table("id,cluster", pairs.iter().map(|[a, b]| format!("{a},{a}\n{b},{a}"))));
    let expected =
        json!({"precision": 20.0 / 30.0, "recall": 0.8, "f1": 40.0 / 55.0, "found": 30, "expected": 25, "correct": 20});
    for command in [&LINK[..], &["dedupe", "people.csv"], &["dedupe", "people.csv", "--review"]] {
        for (format, truth) in [("jsonl", "pairs.csv"), ("tsv", "entities.csv"), ("csv", "pairs.csv")] {
            sandbox.write("result", sandbox.run(&[command, &["--output", format]].concat()));
            assert_eq!(sandbox.json(&["evaluate", "--links", "result", truth])[0], expected, "{command:?} {format}");
        }
        let told = messages(&sandbox, &[command, &["--truth", "entities.csv"]].concat());
        assert!(told.contains("Precision 0.6666, recall 0.8000, F1 0.7272"), "{told}");
    }
    sandbox.assert_fails(&["evaluate", "--links", "people.csv", "truth.csv"], 1, &["people.csv", "left and right"]);
}

#[test]
fn a_table_that_cannot_be_used_gets_a_message_that_says_why() {
    let sandbox = sandbox();
    for (content, parts) in [
        ("id,name\n1,Ann Lee\n2,Bo Ek\n1,Cy Fox\n", &["\"1\" twice", "rows 1 and 3"][..]),
        ("id,name\n1,Ann Lee\n,Bo Ek\n", &["bad.csv", "row 2", "empty"]),
        ("id,name,town\n1,Ann Lee,Graz\n2,Bo Ek\n", &["bad.csv, line 3", "3 columns"]),
        ("id,name,name\n1,Ann,Lee\n", &["bad.csv, line 1", "\"name\""]),
        ("id,name\n", &["bad.csv has no rows"]),
        ("", &["bad.csv has no rows"]),
        ("id,note\n1,\n2,\n3,\n", &["compar", "note"]),
    ] {
        sandbox.write("bad.csv", content);
        sandbox.assert_fails(&["dedupe", "bad.csv"], 1, parts);
    }
    sandbox.write("prices.csv", table("id,price", (0..50).map(|at| format!("{at},{}.5", at * 7 % 31))));
    sandbox.assert_fails(&["link", "left.csv", "prices.csv"], 1, &["compar"]);
    sandbox.assert_fails(&["link", "left.csv", "right.tsv", "--id", "id"], 1, &["right.tsv", "\"customer\""]);
    sandbox.assert_fails(&["dedupe", "people.csv", "--ignore", "twon"], 1, &["\"twon\""]);
    sandbox.assert_fails(&["dedupe", "people.csv", "--match-at", "2"], 2, &["at most 1"]);
    sandbox.assert_fails(&["link", "-", "-"], 2, &["standard input"]);
}

#[test]
fn empty_constant_and_unique_columns_do_no_harm() {
    let sandbox = Sandbox::new();
    let rows = rows(100, 30).into_iter().zip(1000..).map(|(row, serial)| format!("{row},,NZ,{serial}"));
    sandbox.write("wide.csv", table(&format!("{HEADER},fax,country,serial"), rows));
    assert_eq!(joined(&sandbox, &["wide.csv"]), copies(30));
}

#[test]
fn strangers_stay_apart_and_twenty_rows_are_enough() {
    let sandbox = sandbox();
    assert_eq!(joined(&sandbox, &["left.csv"]), copies(0));
    sandbox.write("twenty.csv", table(HEADER, rows(16, 4)));
    assert_eq!(joined(&sandbox, &["twenty.csv"]), copies(4));
}

#[test]
fn the_order_of_the_rows_changes_nothing() {
    let sandbox = sandbox();
    let mut rows = rows(100, 30);
    fastrand::Rng::with_seed(1).shuffle(&mut rows);
    sandbox.write("shuffled.csv", table(HEADER, rows));
    let pairs = |file, threads| sandbox.run(&["dedupe", file, "--review", "--threads", threads]);
    assert_eq!(pairs("shuffled.csv", "1"), pairs("people.csv", "3"));
}
