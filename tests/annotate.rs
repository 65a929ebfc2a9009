//! `nearish annotate`

use serde_json::{Value, json};

use crate::harness::Sandbox;

const FINDINGS: &str = "id,text,kind\n1,cough,sign\n2,Chronic cough,sign\n2,persistent cough,sign\n3,Asthma,disease\n";

/// A mention's record, start and end.
type Span<'a> = (&'a str, u64, u64);

fn spans(document: &Value) -> Vec<Span<'_>> {
    let at = |mention: &Value, end: &str| mention["span"][end].as_u64().unwrap();
    let mentions = document["denotations"].as_array().unwrap().iter();
    mentions.map(|mention| (mention["obj"].as_str().unwrap(), at(mention, "begin"), at(mention, "end"))).collect()
}

fn annotate(sandbox: &Sandbox, text: &str, flags: &[&str]) -> Value {
    serde_json::from_str(&sandbox.pipe(text, &[&["annotate", "c", "-"], flags].concat())).unwrap()
}

#[test]
fn the_default_output_is_pubannotation_of_the_text_as_written() {
    let text = " 😀\r\nPersistent cuogh, asthma\n";
    let typo = json!({
        "id": "T1", "span": {"begin": 4, "end": 20}, "obj": "2", "text": "Persistent cuogh", "term": "persistent cough",
        "label": "Chronic cough", "score": 0.9333, "heuristics": ["typo"],
    });
    let exact = json!({
        "id": "T2", "span": {"begin": 22, "end": 28}, "obj": "3", "text": "asthma", "term": "Asthma",
        "label": "Asthma", "score": 1.0,
    });
    let sandbox = Sandbox::loaded(FINDINGS);
    assert_eq!(annotate(&sandbox, text, &[]), json!({"text": text, "denotations": [typo, exact]}));
    assert_eq!(annotate(&sandbox, "", &[]), json!({"text": "", "denotations": []}));
}

#[test]
fn known_faults_of_other_annotators_are_absent() {
    let terms = "id,text\nwall,chest wall\nAIDS,AIDS\naids,aids\n1,cold\n2,chill\n2,cold\nchronic,chronic\n\
        cough,cough\nboth,chronic cough\nherpes,herpes\npain,pain\nt2,diabetes type 2\nt1,diabetis type 1\n\
        ltd,7305 Ltd\ntokyo,東京\nosaka,大阪\noedema,œdema\nscalp,Psoriasis of scalp\n";
    let sandbox = Sandbox::loaded(terms);
    let cases: &[(&str, &[Span])] = &[
        ("Chest Wall.", &[("wall", 0, 10)]),
        ("chest wall.", &[("wall", 0, 10)]),
        ("AIDS", &[("AIDS", 0, 4)]),
        ("a chronic cough", &[("both", 2, 15)]),
        ("herpes", &[("herpes", 0, 6)]),
        ("😀 pain", &[("pain", 2, 6)]),
        ("diabetes type 1", &[("t1", 0, 15)]),
        ("soriasis of scalp", &[("scalp", 0, 17)]),
        ("Willow Ltd", &[]),
        ("在東京", &[("tokyo", 1, 3)]),
        ("oedema", &[("oedema", 0, 6)]),
    ];
    for (text, wanted) in cases {
        assert_eq!(spans(&annotate(&sandbox, text, &[])), *wanted, "{text}");
    }
    let cold = &annotate(&sandbox, "cold", &[])["denotations"][0];
    assert_eq!(
        [&cold["obj"], &cold["alternatives"], &cold["heuristics"]],
        [&json!("1"), &json!(["2"]), &json!(["ambiguous"])]
    );
}

#[test]
fn flags_widen_and_narrow_what_is_found() {
    let (sandbox, text) = (Sandbox::loaded(FINDINGS), "chronic cough, astma");
    assert_eq!(spans(&annotate(&sandbox, text, &["--overlaps"])), [("2", 0, 13), ("1", 8, 13), ("3", 15, 20)]);
    assert_eq!(spans(&annotate(&sandbox, text, &["--no-typos"])), [("2", 0, 13)]);
    assert_eq!(spans(&annotate(&sandbox, text, &["--filter", "kind=disease"])), [("3", 15, 20)]);
    assert_eq!(spans(&annotate(&sandbox, text, &["--language", "de"])), []);
}

#[test]
fn a_write_shows_in_the_next_command_with_a_server_too() {
    let sandbox = Sandbox::loaded(FINDINGS);
    let _server = sandbox.serve(&[]);
    assert_eq!(spans(&annotate(&sandbox, "fever, asthma", &[])), [("3", 7, 13)]);
    sandbox.run(&["put", "c", "4", "Fever"]);
    sandbox.run(&["delete", "c", "3"]);
    assert_eq!(spans(&annotate(&sandbox, "fever, asthma", &[])), [("4", 0, 5)]);
}

#[test]
fn a_table_or_json_lines_holds_many_documents() {
    let sandbox = Sandbox::loaded(FINDINGS);
    sandbox.write("notes.csv", "ID,Note\na,\"  cough,\nasthma\"\nb,\n,coughs\n");
    sandbox.write(
        "notes.jsonl",
        "{\"id\":\"a\",\"text\":\"  cough,\\nasthma\"}\n{\"id\":\"b\",\"text\":null}\n\n\n{\"text\":\"coughs\"}",
    );
    for file in ["notes.csv", "notes.jsonl"] {
        let wanted = "document\tbegin\tend\ttext\tid\tlabel\tterm\tscore\theuristics\talternatives\n\
            a\t2\t7\tcough\t1\tcough\tcough\t1\t\t\n\
            a\t9\t15\tasthma\t3\tAsthma\tAsthma\t1\t\t\n\
            b\t\t\t\t\t\t\t\t\t\n\
            line_5\t0\t6\tcoughs\t1\tcough\tcough\t0.98\tplural\t\n";
        assert_eq!(sandbox.run(&["annotate", "c", file, "--output", "tsv"]), wanted, "{file}");
        let documents = sandbox.json(&["annotate", "c", file]);
        assert_eq!(Vec::from_iter(documents.iter().map(|it| it["sourceid"].as_str().unwrap())), ["a", "b", "line_5"]);
    }
    let named = annotate(&sandbox, "n\tsaid\n7\tasthma\n", &["--format", "tsv", "--id", "n", "--text", "said"]);
    assert_eq!((&named["sourceid"], spans(&named)), (&json!("7"), vec![("3", 0, 6)]));
}

#[test]
fn bad_input_is_named() {
    let sandbox = Sandbox::loaded(FINDINGS);
    sandbox.write("note.txt", "cough");
    sandbox.write("notes.csv", "id,remark\n1,cough\n");
    sandbox.write("notes.jsonl", "{\"text\":\"cough\"}\n{\"text\":7}\n");
    sandbox.write("long.txt", "é".repeat((8 << 20) + 1));
    sandbox.write("genes.fa", ">g\nGATTACA\n");
    sandbox.run(&["load", "genes", "genes.fa"]);
    sandbox.assert_fails(&["annotate", "none", "note.txt"], 1, &["none"]);
    sandbox.assert_fails(&["annotate", "c", "absent.txt"], 1, &["absent.txt"]);
    sandbox.assert_fails(&["annotate", "genes", "note.txt"], 2, &["holds DNA"]);
    sandbox.assert_fails(&["annotate", "c", "note.txt", "--filter", "knid=sign"], 2, &["knid", "kind"]);
    sandbox.assert_fails(&["annotate", "c", "note.txt", "--text", "remark"], 2, &["--format table"]);
    sandbox.assert_fails(&["annotate", "c", "notes.csv"], 1, &["notes.csv", "remark", "--text"]);
    sandbox.assert_fails(&["annotate", "c", "long.txt"], 1, &["long.txt", "16 MiB"]);
    sandbox.assert_fails(&["annotate", "c", "notes.jsonl"], 1, &["line 2", "a string"]);
    let before_the_fault = sandbox.output(&["annotate", "c", "notes.jsonl"]).stdout;
    assert_eq!(spans(&serde_json::from_slice(&before_the_fault).unwrap()), [("1", 0, 5)]);
}
