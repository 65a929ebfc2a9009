//! A command that succeeds, but is probably not what its user meant, says so.

use crate::harness::Sandbox;

fn said(sandbox: &Sandbox, args: &[&str]) -> String {
    let output = sandbox.output(args);
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn a_file_is_given_as_the_query() {
    let sandbox = Sandbox::loaded("page\n");
    assert_eq!(said(&sandbox, &["search", "c", "page.txt"]), "");
    sandbox.write("page.txt", "pgae\n");
    assert!(said(&sandbox, &["search", "c", "page.txt"]).contains("pass it to --queries"));
    assert!(said(&sandbox, &["correct", "c", "page.txt"]).contains("pass it to --text or --queries"));
}

#[test]
fn no_term_has_the_language() {
    let sandbox = Sandbox::loaded(r#"{"id": "1", "terms": [{"text": "Käse", "language": "de"}]}"#);
    assert_eq!(said(&sandbox, &["search", "c", "kase", "--language", "de"]), "");
    assert!(
        said(&sandbox, &["search", "c", "kase", "--language", "GER"]).contains(r#""GER"; the collection has ["de"]"#)
    );
}

#[test]
fn a_release_is_loaded_over_another_version() {
    let sandbox = Sandbox::new();
    let load = |version: &str, flags: &[&str]| {
        let head = format!("format-version: 1.2\ndata-version: {version}\nontology: demo\n");
        sandbox.write("demo.obo", head + "\n[Term]\nid: X:1\nname: a\n");
        said(&sandbox, &[&["load", "c", "demo.obo"], flags].concat())
    };
    for (version, flags) in [("1", &[][..]), ("1", &[]), ("2", &["--replace"])] {
        assert!(!load(version, flags).contains("warning"));
    }
    assert!(load("3", &[]).contains("what only demo 2 has is still stored"));
}

#[test]
fn ids_are_not_named() {
    let sandbox = Sandbox::new();
    let people = crate::linkage::people(20);
    let row = |prefix: &str, at: usize| format!("{prefix}{at};{};{}\n", people[at].first, people[at].last);
    let rows = String::from_iter((0..20).map(|at| row("c", at)).chain((0..10).map(|at| row("o", at))));
    sandbox.write("t.csv", format!("Kundenliste;;\n;;\nNr;Vorname;Nachname\n{rows}"));
    sandbox.write("truth.csv", "left,right\nc0,o0\n");

    let told = said(&sandbox, &["dedupe", "t.csv", "--truth", "truth.csv"]);
    for part in
        ["line 3: this is taken for the header", "\"Nr\" of the table only numbers the rows", "2 ids that no row has"]
    {
        assert!(told.contains(part), "{told}");
    }
    assert!(!said(&sandbox, &["dedupe", "t.csv", "--truth", "truth.csv", "--id", "Nr"]).contains("no row has"));
}
