//! Tables as people save them.

use nearish_formats::{Options, Pairs, Queries, Records, Skipped};
use nearish_proto::v1::{Record, Term};

use crate::fixtures::{assert_refused, gzip, read, read_with, source, workbook};

#[test]
fn a_table_reads_the_same_however_it_is_saved() {
    let clean = "id,text,weight,source\n007,Ménière,12,NA\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let variants: Vec<Vec<u8>> = vec![
        clean.into(),
        clean.trim_end().into(),
        format!("\u{feff}{clean}").into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.replace(',', ";").into(),
        clean.replace(',', "\t").into(),
        clean.replace(',', " | ").into(),
        clean.replace(",12,", ",12.0,").into(),
        clean.replace(",12,", ",1.2E+01,").into(),
        format!("\n{clean},,,\n\n").into(),
        format!("sep=;\n{}", clean.replace(',', ";")).into(),
        format!("Diseases of the ear\n\n{clean}").into(),
        format!("Title,Export,,\nDate,2024-01-31,,\n,,,\n{clean}").into(),
        format!("Ear, nose and throat\n{}", clean.replace(',', "\t")).into(),
        b"id,text,weight,source\n007,M\xe9ni\xe8re,12,NA\n".into(),
        "[\n  {\"id\": \"007\", \"name\": \"Ménière\",\n   \"count\": 12, \"source\": \"NA\"}\n]\n".into(),
        workbook(&[("Terms", &["Diseases", "", "id|text|weight|source", "'007|Ménière|12|NA"])]),
        "Code,NAME,Count,source\n\"007\", \"Ménière\" ,12,NA\n".into(),
        "\"id\"\t\"text\"\t\"weight\"\t\"source\"\n\"007\"\t\"Ménière\"\t12\t\"NA\"\n".into(),
        r#"{"id": "007", "name": "Ménière", "count": 12, "source": "NA", "note": null}"#.into(),
        utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        [gzip(&clean[..25]), gzip(&clean[25..])].concat(),
    ];
    let expected = [Record::new("007", ["Ménière"]).with_weight(12).with_attribute("source", "NA")];
    for (index, variant) in variants.iter().enumerate() {
        for name in ["t.csv", "t.tsv", "t.txt", "standard input"] {
            assert_eq!(read(name, variant), expected, "variant {index} as {name}");
        }
    }
}

#[test]
fn quotes_are_text_in_tsv_and_enclose_cells_in_csv() {
    let tsv = read("t.tsv", "id\ttext\n1\t\"Change of life\"\n2\t\"open\n");
    assert_eq!(tsv, [Record::new("1", ["\"Change of life\""]), Record::new("2", ["\"open"])]);
    let csv = read("t.csv", "id,text\n1,\"a, \"\"b\"\"\r\nc\"\n2,5\" nail\n");
    assert_eq!(csv, [Record::new("1", ["a, \"b\"\nc"]), Record::new("2", ["5\" nail"])]);
}

#[test]
fn flags_choose_columns_and_several_texts_become_fields() {
    let text = vec!["Given Name".to_owned(), "town".to_owned()];
    let options = Options { id: Some("no".to_owned()), text, weight: Some(String::new()), ..Options::default() };
    let records = read_with("t.csv", "no,given_name,town,weight\n7,Ada,Leeds,72.5\n", &options).unwrap();
    let term = |field: &str, text| Term { field: field.to_owned(), ..Term::new(text) };
    let terms = vec![term("given_name", "Ada"), term("town", "Leeds")];
    assert_eq!(records, [Record { id: "7".to_owned(), terms, ..Record::default() }.with_attribute("weight", "72.5")]);
}

#[test]
fn the_only_column_beside_the_id_is_the_text() {
    assert_eq!(read("t.csv", "id,drug\n1,Aspirin\n"), [Record::new("1", ["Aspirin"])]);
}

#[test]
fn json_keeps_every_part_of_an_exported_record() {
    let line = r#"{"id":123456789012345678901,"label":"b","terms":["a",{"text":"b","field":"f","language":"en"}],
        "weight":18446744073709551615,"attributes":{"tag":["x","y"]},"extra":{"k":1}}"#;
    let b = Term { text: "b".into(), field: "f".into(), language: "en".into(), preferred: true };
    let expected = Record { id: "123456789012345678901".into(), terms: vec![Term::new("a"), b], ..Record::default() };
    let expected = expected.with_weight(u64::MAX).with_attribute("tag", "x").with_attribute("tag", "y");
    assert_eq!(read("t.jsonl", line.replace('\n', "")), [expected.with_attribute("extra", r#"{"k":1}"#)]);
}

#[test]
fn skipped_rows_are_counted_by_reason() {
    let mut records = Records::new(source("t.csv", "id,text\n\n1,a\n2,\n,\n"), &Options::default()).unwrap();
    assert_eq!(records.by_ref().count(), 1);
    let blank = Skipped { reason: "blank line", count: 2, first_line: Some(2), kept_by: None };
    assert_eq!(records.skipped(), [blank, Skipped { reason: "no text", count: 1, first_line: Some(4), kept_by: None }]);
}

#[test]
fn errors_name_the_file_the_line_and_the_cause() {
    assert_refused(
        "t.csv",
        "id,text\n1,\"a\nb\"\n2,b,c\n",
        "t.csv, line 4: the header has 2 columns, but this row has 3",
    );
    assert_refused("t.txt", "id,text\n1,a\n2\n", "line 3: the header has 2 columns, but this row has 1");
    assert_refused("t.csv", "id,text\n1,\"a\n2,b\n", "line 2: a quote opens here and is never closed");
    assert_refused("t.csv", "id,text\n1,\"a\n2,\"b\"\n", "line 2: cell 2 goes on after its closing quote");
    assert_refused("t.csv", "id,text\n,a\n", "line 2: the id, in column \"id\", is empty");
    assert_refused(
        "t.csv",
        "text,count\na,1.000\n",
        "line 2: the weight \"1.000\" may have a fraction or thousands; pass --decimal",
    );
    assert_refused("t.csv", "text,Text\na,b\n", "line 1: more than one column is named \"text\"");
    assert_refused("t.csv", "Bayer,Aspirin\n", "line 1: cannot tell which column holds the text");
    assert_refused("t.csv", "id,text\n1.23457E+17,a\n", "line 2: a spreadsheet has rounded the id");
    assert_refused("t.csv", "", "t.csv: there is no header");
    assert_refused("t.txt", "{\"text\":\"a\"}\n{\"text\":\n", "line 2: expected one JSON object");
    assert_refused("t.jsonl", "\n[1]\n", "line 2: expected one JSON object");
    assert_refused("t.txt", b"a\n\xc3\xa9\ncaf\xe9\n", "line 3: this is not valid UTF-8");
    assert_refused("t.xlsx", b"PK\x03\x04", "the zip archive is damaged or cut off");
    assert_refused("t.json", "[{\"text\":\"a\"},\n{\"text\":", "line 2: the JSON array is damaged or cut off");
    assert_refused("t.json", "[\"a\"] [\"b\"]", "more follows its closing bracket");
    assert_refused("t.json", "{\n\"rows\": []\n}", "JSON other than an array");
    assert_refused("t.json", "// note\n[]", "expected JSON, which opens with [ or {, and found \"// note\"");
    assert_refused("t.json", "[\"a\",\n]", "line 2: expected one JSON object: a comma has no item beside it");
    assert_refused("t.zip", "<!DOCTYPE html>\n<html>", "a web page");
    let whole = gzip("one\ntwo\n");
    assert_refused("t.gz", &whole[..whole.len() - 3], "damaged or cut off");
}

#[test]
fn an_unknown_column_gets_the_nearest_name() {
    let options = Options { text: vec!["lable".to_owned()], ..Options::default() };
    let message = read_with("t.csv", "id,label\n", &options).unwrap_err().to_string();
    assert!(message.contains("no column is named \"lable\"; did you mean \"label\"?"), "{message}");
}

#[test]
fn a_named_encoding_is_decoded() {
    let options = Options { encoding: Some("latin1".parse().unwrap()), ..Options::default() };
    assert_eq!(read_with("t.txt", b"caf\xe9", &options).unwrap(), [Record::new("café", ["café"])]);
}

#[test]
fn characters_and_line_endings_survive_the_seams_between_blocks() {
    for shift in 1..=7 {
        let content = format!("{}\r\n{}", "x".repeat(shift), "é山\r\n".repeat(30_000));
        let queries = Queries::new(source("q.txt", content), &Options::default()).unwrap();
        assert_eq!(queries.skip(1).collect::<Result<Vec<_>, _>>().unwrap(), vec!["é山"; 30_000]);
    }
}

#[test]
fn queries_keep_their_blanks_and_prefer_their_own_column() {
    let queries = |name, content| Queries::new(source(name, content), &Options::default()).unwrap().map(Result::unwrap);
    assert!(queries("q.txt", "a\n\nb\n").eq(["a", "", "b"]));
    assert!(queries("q.csv", "id,name,query,count\n,x,a,many\n2,y,,\n").eq(["a", ""]));
}

#[test]
fn pairs_are_read_as_written() {
    let pairs = Pairs::new(source("p.tsv", "b\ta\n x\t\"y\n\n\t\n"), None).unwrap().map(Result::unwrap);
    assert_eq!(pairs.map(|pair| [pair.a, pair.b]).collect::<Vec<_>>(), [["\"y", " x"], ["", ""]]);
}
