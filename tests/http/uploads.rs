//! A file in a request's body is loaded as the command line would load it, or not at all.

use std::io::Write;
use std::net::Shutdown;
use std::{fs, iter};

use flate2::{Compression, write::GzEncoder};
use nearish_client::{Client, FileOptions};
use serde_json::json;

use super::{DRUGS, ids_in, serving, wire::Reply};

const REPLACE: &str = "/v1/collections/c/upload?replace";

fn gzipped(content: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(content.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn an_upload_stores_what_a_load_does() {
    let (sandbox, server) = serving(DRUGS, &[]);
    let long_table = String::from_iter((0..3000).map(|row| format!("{row:0200}\tterm {row}\n")));
    let long_sequence = format!(">one first\n{}\n>one again\nACGT\n", "GATTACA".repeat(700_000));
    let obo = "format-version: 1.2\ndata-version: 7\n\n[Term]\nid: X:1\nname: cold\nsynonym: \"coryza\" EXACT []\n";
    let files: [(&str, &[u8], &str, &str); 7] = [
        ("drugs.csv.gz", &gzipped(DRUGS), "", ""),
        ("words", "Zoë\n東京\n".as_bytes(), "&fold=none", "--fold none"),
        (
            "old.csv",
            b"nr;de;fr\n1;K\xe4se;fromage\n",
            "&id=nr&text=de&text=fr&encoding=latin1",
            "--id nr --text de --text fr --encoding latin1",
        ),
        ("long.tsv", long_table.as_bytes(), "&header=id,text", "--header id,text"),
        ("genes.fa", long_sequence.as_bytes(), "", ""),
        ("novel.txt", b"It was a dark night.\nIt rained.\n", "&kind=sequence", "--kind sequence"),
        ("terms.obo", obo.as_bytes(), "", ""),
    ];
    for (name, content, parameters, flags) in files {
        sandbox.write(name, content);
        let loaded = sandbox.json(&Vec::from_iter(["load", name, name].into_iter().chain(flags.split_whitespace())));
        let twin = format!("twin-{name}");
        let reply = server.post(&format!("/v1/collections/{twin}/upload?file_name={name}{parameters}"), content).json();
        assert_eq!(reply["loaded"]["terms"], loaded[0]["terms"], "{name}");
        let stored = |name: &str| {
            let described = &server.get(&format!("/v1/collections/{name}")).json()["collection"];
            (sandbox.json(&["export", name]), described["settings"].clone(), described["releases"].clone())
        };
        assert!(stored(&twin) == stored(name), "{name}");
    }
}

#[test]
fn an_upload_adds_or_replaces_and_a_preview_does_neither() {
    let (sandbox, server) = serving(DRUGS, &[]);
    let file = "id,name\n4,Coumadin\n5,Codeine\n6,Morphine\n";
    let preview = server.post(&format!("{REPLACE}&preview_records=2"), file).json();
    assert_eq!((ids_in(&preview["records"]), &preview["format"]), (vec!["4".into(), "5".into()], &json!("csv")));
    assert!(preview.get("loaded").is_none() && sandbox.stored().len() == 4);

    let once =
        || server.post("/v1/collections/c/upload?request_id=r", file).json()["loaded"]["sequence_number"].clone();
    assert_eq!(once(), once());
    assert_eq!(sandbox.stored(), ["1", "2", "3", "4", "5", "6"]);
    assert_eq!(server.post(REPLACE, file).json()["loaded"]["gone"], 3);
    assert_eq!(sandbox.stored(), ["4", "5", "6"]);
}

#[test]
fn rows_that_are_left_out_are_told() {
    let (sandbox, server) = serving(DRUGS, &[]);
    let file = "id,name\n5,Codeine\n6,Morphine\n7,Tramadol,opioid\n";
    server.post(&format!("{REPLACE}&file_name=new.csv"), file).assert_invalid(&["new.csv", "line 4"]);
    let reply = server.post(&format!("{REPLACE}&file_name=new.csv&skip_bad"), file).json();
    assert_eq!(Vec::from_iter(reply["skipped"].as_object().unwrap().values()), [1]);
    assert!(reply["warnings"].to_string().contains("line 4"), "{reply}");
    assert_eq!(sandbox.stored(), ["5", "6"]);
}

#[test]
fn a_bad_upload_is_named_and_leaves_nothing() {
    let (sandbox, server) = serving(DRUGS, &[]);
    let (packed, long_name) = (gzipped(&DRUGS.repeat(100)), format!("&file_name={}", "x".repeat(1025)));
    let refusals: [(&str, &[u8], &[&str]); 11] = [
        ("", b"", &["no records", "the upload"]),
        ("&file_name=/etc/hostname", b"", &["no records"]),
        ("&file_name=cut.gz", &packed[..packed.len() - 20], &["cut.gz"]),
        ("&file_name=cut.zip", b"PK\x03\x04\x14\0\0\0\x08\0", &["cut.zip"]),
        ("&file_name=a.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01", &["a.png"]),
        ("&text=title", DRUGS.as_bytes(), &["title", "name"]),
        ("&format=cvs", DRUGS.as_bytes(), &["\"cvs\"", "csv"]),
        ("&encoding=klingon", DRUGS.as_bytes(), &["encoding", "klingon"]),
        ("&kind=text&alphabet=dna", DRUGS.as_bytes(), &["alphabet"]),
        ("&preview_records=1001", DRUGS.as_bytes(), &["1001", "1000"]),
        (&long_name, DRUGS.as_bytes(), &["file_name", "1024"]),
    ];
    for (parameters, file, parts) in refusals {
        server.post(&format!("{REPLACE}{parameters}"), file).assert_invalid(parts);
    }
    let as_form = server.send(&format!("POST {REPLACE}"), &["Content-Type: multipart/form-data; boundary=x"], DRUGS);
    as_form.assert_fails(415, "INVALID_ARGUMENT", &["--data-binary"]);

    let broken_off = server.begin(&format!("POST {REPLACE}"), &["Content-Length: 1000"], b"Codeine\nMorphine\n");
    broken_off.shutdown(Shutdown::Write).unwrap();
    Reply::read(broken_off).assert_fails(400, "CANCELLED", &["broke off"]);

    assert_eq!(sandbox.stored(), ["1", "2", "3", "4"]);
    let scratch = fs::read_dir(sandbox.data().join("scratch")).unwrap();
    assert!(scratch.map(|entry| entry.unwrap().path()).all(|path| path.is_dir()));
}

#[test]
fn the_steps_of_an_upload_have_one_order() {
    let (sandbox, server) = serving(DRUGS, &[]);
    let [start, data, commit] = [r#"{"start": {"collection": "c"}}"#, r#"{"data": "YQo="}"#, r#"{"commit": {}}"#];
    let upload = |steps: &[&str]| server.post("/v1/RecordService/UploadFile", steps.join("\n"));
    upload(&[data, commit]).assert_invalid(&["first", "start"]);
    upload(&[start, data, start, commit]).assert_invalid(&["one `start`"]);
    upload(&[start, "{}", commit]).assert_invalid(&["must set one"]);
    upload(&[start, data, commit, data]).assert_invalid(&["last"]);
    upload(&[start, data]).assert_fails(409, "ABORTED", &["commit"]);
    assert_eq!(sandbox.stored().len(), 4);
    upload(&[start, data, commit]).json();
    assert_eq!(sandbox.stored(), ["1", "2", "3", "4", "a"]);
}

#[tokio::test]
async fn the_rust_client_uploads_a_file_of_several_messages() {
    let (sandbox, server) = serving(DRUGS, &[]);
    let collection = Client::connect(&server.url).await.unwrap().collection("c");
    let rows = (0..3000).map(|row| format!("{row:0200},term\n"));
    sandbox.write("long.csv", String::from_iter(iter::once("code,a\n".to_owned()).chain(rows)));
    let (path, options) = (sandbox.path().join("long.csv"), FileOptions::new().id("code").text("a"));
    assert!(collection.preview_file(&path, 0, &options).await.is_err());
    let preview = collection.preview_file(&path, 2, &options).await.unwrap();
    assert_eq!((&*preview.inputs[0].name, preview.records.len(), sandbox.stored().len()), ("long.csv", 2, 4));
    let uploaded = collection.load_file(&path, &options).await.unwrap();
    assert_eq!((uploaded.loaded.unwrap().records, sandbox.stored().len()), (3000, 3004));
}
