//! `nearish transfer`: PubAnnotation in and out.

use serde_json::{Value, json};

use crate::harness::{Sandbox, succeeded};

const ARGS: [&str; 3] = ["transfer", "source.json", "target.txt"];

fn span(begin: usize, end: usize) -> Value {
    json!({"begin": begin, "end": end})
}

fn denotation(id: &str, begin: usize, end: usize) -> Value {
    json!({"id": id, "span": span(begin, end), "obj": "X"})
}

fn relation(id: &str, subj: &str, obj: &str) -> Value {
    json!({"id": id, "subj": subj, "pred": "with", "obj": obj})
}

fn prepared(source: &Value, target: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("source.json", source.to_string());
    sandbox.write("target.txt", target);
    sandbox
}

/// The document that is printed, and the messages.
fn transferred(source: &Value, target: &str) -> (Value, String) {
    let output = prepared(source, target).output(&ARGS);
    let messages = String::from_utf8_lossy(&output.stderr).into_owned();
    (serde_json::from_str(&succeeded(output)).unwrap(), messages)
}

#[test]
fn only_the_text_and_the_offsets_change() {
    let document = |text: &str, shift: usize| {
        json!({
            "text": text, "sourcedb": "PubMed", "mine": {"kept": [1, null]},
            "denotations": [
                {"id": "T1", "span": span(0, 10 + shift), "obj": "Drug", "note": "kept"},
                {"id": "T2", "span": [span(0, 1 + shift), span(16 + shift, 22 + shift)], "obj": "Pair"},
            ],
            "relations": [relation("R1", "T1", "T2")],
            "attributes": [{"id": "A1", "subj": "T2", "pred": "uncertain", "obj": true}],
            "modifications": [{"id": "M1", "pred": "Negation", "obj": "R1"}],
            "tracks": [{"project": "other", "denotations": [denotation("T1", 11 + shift, 15 + shift)]}],
        })
    };
    let (moved, messages) = transferred(&document("β-agonists ease asthma", 0), "beta-agonists ease\nasthma\r\n");
    assert_eq!(moved, document("beta-agonists ease\nasthma\r\n", 3));
    assert_eq!(messages, "Found 4 of 4 spans.\n");
}

#[test]
fn what_rests_on_a_lost_span_is_reported_with_it() {
    let source = json!({
        "text": "The left and right lungs were clear on the day of the scan.",
        "denotations": [
            {"id": "T1", "span": span(4, 8), "obj": "_FRAGMENT"}, denotation("T2", 19, 24), denotation("T3", 13, 24),
            {"id": "T4", "span": [span(4, 8), span(19, 24)], "obj": "X"},
        ],
        "relations": [
            {"id": "R1", "subj": "T2", "pred": "_lexicallyChainedTo", "obj": "T1"},
            relation("R2", "T3", "T2"), relation("R3", "T3", "T9"),
        ],
        "attributes": [{"id": "A1", "subj": "R2", "pred": "sure", "obj": "T3"}],
    });
    let (moved, messages) = transferred(&source, "The right lungs were clear on the day of the scan.");
    assert_eq!(moved["denotations"], json!([denotation("T3", 4, 15)]));
    assert_eq!((moved.get("relations"), moved.get("attributes")), (None, None));
    assert_eq!(
        moved["lost"][0],
        json!({"denotation": source["denotations"][0], "reason": "the target lacks its text"})
    );
    assert_eq!(moved["lost"].as_array().unwrap().len(), 7);
    for part in [r#""T1" ("left") is lost"#, "another piece", r#""A1" is lost: it refers to R2"#, "refers to T9"] {
        assert!(messages.contains(part), "{messages}");
    }
}

#[test]
fn sections_in_any_order_keep_their_ids_apart() {
    let section = |text: &str, divid: usize| {
        let denotations = [denotation("T1", 0, 5), denotation("T2", 6, 11)];
        json!({"text": text, "sourceid": "7", "divid": divid, "denotations": denotations, "relations": [relation("R1", "T1", "T2")]})
    };
    let sections = json!([section("Renal cysts were seen.", 1), section("Liver tests came back normal.", 0)]);
    let (moved, _) = transferred(&sections, "Liver tests came back normal. Renal cysts were seen.");
    let denotations = [("T1", 30, 35), ("T2", 36, 41), ("T3", 0, 5), ("T4", 6, 11)];
    assert_eq!(moved["denotations"], json!(denotations.map(|(id, begin, end)| denotation(id, begin, end))));
    assert_eq!(moved["relations"], json!([relation("R1", "T1", "T2"), relation("R2", "T3", "T4")]));
    assert_eq!((&moved["sourceid"], &moved["source_sections"]), (&json!("7"), &json!([{"divid": 1}, {"divid": 0}])));
}

#[test]
fn the_target_may_be_json_and_the_work_may_be_a_servers() {
    let sandbox =
        prepared(&json!({"text": "a dry cough", "sourceid": "1", "denotations": [denotation("T1", 6, 11)]}), "");
    let target = json!({"text": "😀 A dry cough.", "sourceid": "2"}).to_string();
    let moved = sandbox.pipe(&target, &["transfer", "source.json", "-"]);
    let expected = json!({"text": "😀 A dry cough.", "sourceid": "2", "denotations": [denotation("T1", 8, 13)]});
    assert_eq!(serde_json::from_str::<Value>(&moved).unwrap(), expected);
    assert!(!sandbox.data().exists());
    let server = sandbox.serve(&[]);
    assert_eq!(sandbox.pipe(&target, &["transfer", "source.json", "-", "--server", &server.url]), moved);
}

#[test]
fn equivalences_come_from_flags_and_files() {
    let source = json!({"text": "IL and MI", "denotations": [denotation("T1", 0, 2), denotation("T2", 7, 9)]});
    let sandbox = prepared(&source, "interleukin and heart attack");
    sandbox.write("same.csv", "from,to\nheart attack,MI\n");
    let flags = ["--equivalence", "IL=interleukin", "--equivalences", "same.csv"];
    let moved = sandbox.json(&[&ARGS[..], &flags].concat());
    assert_eq!(moved[0]["denotations"], json!([denotation("T1", 0, 11), denotation("T2", 16, 28)]));
    sandbox.assert_fails(&[&ARGS[..], &["--equivalence", "IL"]].concat(), 2, &["FROM=TO"]);
}

#[test]
fn bad_input_names_the_item() {
    let with = |span: Value| json!({"text": "β cells", "denotations": [{"id": "T7", "span": span}]});
    let cases = [
        (with(span(2, 8)), r#"denotation "T7" runs from 2 to 8, outside its text of 7 characters"#),
        (with(span(3, 2)), r#""T7" ends at 2, before it begins at 3"#),
        (with(json!({"begin": -1, "end": 2})), r#""T7" runs from -1 to 2"#),
        (with(json!({"begin": 0.5, "end": 2})), r#""T7" has a "begin" that is no whole number"#),
        (with(json!({"start": 1, "end": 2})), r#""T7" has a span with no "begin""#),
        (with(json!([])), r#""T7" has no "span""#),
        (json!([{"text": "a"}, with(span(0, 9))]), r#""T7" in section 2"#),
        (json!({"text": "a", "tracks": [{"project": "p", "relations": [{}]}]}), r#"relation number 1 of track "p""#),
        (json!({"text": "a", "denotations": 3}), "is not an array"),
        (json!({"denotations": []}), r#"has no "text""#),
        (json!([]), "no sections"),
    ];
    for (source, message) in cases {
        prepared(&source, "beta cells").assert_fails(&ARGS, 1, &["source.json", message]);
    }
    let sandbox = prepared(&with(span(0, 1)), "Nothing of the kind is here.");
    sandbox.assert_fails(&ARGS, 1, &["share no passage"]);
    sandbox.write("cut.json", "{\"text\": \"beta");
    sandbox.assert_fails(&["transfer", "source.json", "cut.json"], 1, &["cut.json", "not valid JSON", "line 1"]);
    sandbox.assert_fails(&["transfer", "-", "-"], 2, &["standard input"]);
}
