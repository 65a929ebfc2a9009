//! Loading, changing and reading back collections of sequences.

use serde_json::json;

use super::{hits, holding, holding_text, messages, random_dna};
use crate::harness::Sandbox;

#[test]
fn a_load_says_what_it_read_and_info_what_it_holds() {
    let sandbox = Sandbox::new();
    sandbox.write("p.faa", format!(">p53 tumour suppressor\n{}\n>empty\n", "MEEPQSDPSV".repeat(10)));
    let preview = sandbox.json(&["load", "c", "p.faa", "--dry-run"]);
    assert_eq!(preview[0]["letters"], 100);
    assert!(preview[0]["terms"][0]["text"].as_str().unwrap().ends_with('…') && !sandbox.data().exists());

    assert!(messages(&sandbox, &["load", "c", "p.faa"]).contains("as FASTA: protein"));
    let loaded = json!({"records": 2, "terms": 2, "letters": 100, "renamed": 0, "skipped": {}});
    assert_eq!(sandbox.json(&["load", "c", "p.faa"]), [loaded]);
    let info = &sandbox.json(&["info", "c"])[0];
    assert_eq!((&info["alphabet"], &info["letters"]), (&json!("protein"), &json!(100)));
    let labels = Vec::from_iter(sandbox.json(&["export", "c"]).iter().map(|line| line["label"].clone()));
    assert_eq!(labels, ["empty", "tumour suppressor"]);
}

#[test]
fn a_collection_keeps_its_alphabet_unless_it_is_replaced() {
    let sandbox = holding("GATTACA");
    sandbox.write("p.fa", ">p53\nMEEPQSDPSV\n");
    sandbox.assert_fails(&["load", "c", "p.fa"], 1, &["\"p53\"", "no letter of DNA"]);
    sandbox.assert_fails(&["load", "c", "p.fa", "--alphabet", "protein"], 1, &["holds DNA", "--replace"]);
    sandbox.assert_fails(&["put", "c", "p53", "MEEPQSDPSV"], 2, &["p53"]);
    sandbox.assert_fails(&["load", "c", "input.txt", "--fold", "none"], 2, &["--fold"]);
    sandbox.assert_fails(&["load", "d", "p.fa", "--bk-tree", "levenshtein"], 1, &["BK-tree"]);
    assert_eq!(sandbox.run(&["list"]), "name\nc\n");

    sandbox.run(&["load", "c", "p.fa", "--alphabet", "protein", "--replace"]);
    sandbox.run(&["load", "c", "input.txt"]);
    assert_eq!((sandbox.json(&["info", "c"])[0]["alphabet"].as_str(), sandbox.stored().len()), (Some("protein"), 2));

    sandbox.run(&["load", "c", "p.fa", "--kind", "text", "--replace"]);
    assert_eq!(sandbox.found(&["MEEPQSDPSW"]), ["p53"]);
    sandbox.assert_fails(&["load", "c", "p.fa"], 1, &["holds terms"]);
}

#[test]
fn repeated_ids_lose_no_sequence() {
    let sandbox = Sandbox::new();
    sandbox.write("1.fa", ">a\nAAAA\n>a\nCCCC\n");
    sandbox.write("2.fq", "@a\nGGGG\n+\nIIII\n@a#2\nTTTT\n+\nIIII\n");
    let told = messages(&sandbox, &["load", "c", "1.fa", "2.fq"]);
    assert!(told.contains("warning: the id \"a\" is repeated"), "{told}");
    assert_eq!(sandbox.run(&["export", "c", "--output", "fasta"]), ">a\nAAAA\n>a#2\nTTTT\n>a#3\nCCCC\n>a#4\nGGGG\n");
}

#[test]
fn a_cut_off_file_stores_nothing() {
    let sandbox = holding("GATTACA");
    sandbox.write("cut.fq", "@r1\nACGT\n+\nIIII\n@r2\nACGT\n");
    sandbox.assert_fails(&["load", "c", "cut.fq"], 1, &["cut.fq, line 5", "\"r2\" is cut off"]);
    assert_eq!(sandbox.stored(), ["s"]);
}

#[test]
fn a_sequence_longer_than_a_message_goes_in_and_comes_out_whole() {
    let chromosome = random_dna(4_500_000, 4);
    let sandbox = Sandbox::loaded(&format!(">a\nAC\n>chr the long one\n{chromosome}\n>z\nGT\n"));
    assert!(sandbox.json(&["get", "c", "chr"])[0]["terms"][0]["text"] == chromosome);
    assert_eq!(hits(&sandbox, &["locate", "c", &chromosome[4_499_950..]], &["id", "start"]), ["chr 4499950"]);
    assert!(sandbox.run(&["get", "c", "chr", "--output", "table"]).len() < 200);

    let fasta = sandbox.run(&["export", "c", "--output", "fasta"]);
    let letters = fasta.strip_prefix(">a\nAC\n>chr the long one\n").unwrap().strip_suffix(">z\nGT\n").unwrap();
    assert!(letters.lines().all(|line| line.len() == 80) && letters.replace('\n', "") == chromosome);

    let mut export = sandbox.command(&["export", "c", "--output", "jsonl"]).spawn().unwrap();
    let load = sandbox.command(&["load", "copy", "-"]).stdin(export.stdout.take().unwrap()).output().unwrap();
    assert!(load.status.success() && export.wait().unwrap().success(), "{load:?}");
    assert!(sandbox.json(&["export", "copy"]) == sandbox.json(&["export", "c"]));
}

#[test]
fn puts_and_deletes_are_searchable_and_survive_a_kill() {
    let (old, new) = (random_dna(300, 5), random_dna(300, 6));
    let sandbox = Sandbox::loaded(&format!(">gone\n{old}\n>changed\n{old}\n"));
    let found = |query: &str| hits(&sandbox, &["align", "c", "--query", query, "--evalue", "1e-20"], &["id"]);
    let server = sandbox.serve(&[]);
    sandbox.run(&["put", "c", "added", &old, "--attribute", "description=a late one"]);
    sandbox.run(&["put", "c", "changed", &new]);
    sandbox.run(&["delete", "c", "gone"]);
    let expected = (vec!["added".to_owned()], vec!["changed".to_owned()]);
    assert_eq!((found(&old), found(&new)), expected);
    drop(server);
    assert_eq!((found(&old), found(&new)), expected);
    sandbox.run(&["compact", "c"]);
    assert_eq!((found(&old), found(&new)), expected);
    assert_eq!(sandbox.json(&["info", "c"])[0]["letters"], 600);
    assert!(sandbox.run(&["get", "c", "added", "--output", "fasta"]).starts_with(">added a late one\n"));
}

#[test]
fn more_texts_join_a_collection_of_long_texts_with_no_flag() {
    let sandbox = holding_text("Μῆνιν ἄειδε, θεά,\n>Πηληϊάδεω Ἀχιλῆος\u{1b}");
    sandbox.write("my odyssey.txt", "Ἄνδρα μοι ἔννεπε, Μοῦσα\n");
    sandbox.write("rows.csv", "id,text\nworks,Μοῦσαι Πιερίηθεν\n");
    sandbox.run(&["load", "c", "my odyssey.txt", "rows.csv"]);
    assert_eq!(hits(&sandbox, &["locate", "c", "μουσα"], &["id", "start"]), ["my odyssey.txt 18", "works 0"]);

    let fasta = sandbox.run(&["export", "c", "--output", "fasta"]);
    assert!(fasta.contains("θεά,\n\\>Πηληϊάδεω Ἀχιλῆος\\u{1b}\n>my_odyssey.txt\n"), "{fasta}");
    sandbox.write("copy.txt", sandbox.run(&["export", "c", "--output", "jsonl"]));
    sandbox.run(&["load", "copy", "copy.txt"]);
    assert_eq!(sandbox.json(&["export", "copy"]), sandbox.json(&["export", "c"]));
}
