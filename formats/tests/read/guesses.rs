//! What a table leaves open: it is worked out and said, or else the error names the flag that settles it.

use nearish_formats::{DecimalMark, Options, Pairs, Queries, read_equivalences, read_examples};
use nearish_proto::v1::Record;

use crate::fixtures::*;

fn weights(table: &str, options: &Options) -> Vec<u64> {
    read_with("t.csv", table, options).unwrap().iter().map(|record| record.weight).collect()
}

#[test]
fn a_weight_is_read_however_it_is_written() {
    let cases = [
        ("1,200", 1200),
        ("1,234,567", 1_234_567),
        ("1.234.567", 1_234_567),
        ("12,34,567", 1_234_567),
        ("1.234,5", 1235),
        ("1,234.4", 1234),
        ("1\u{202f}234,5", 1235),
        ("1'200", 1200),
        ("1.2E+03", 1200),
        ("1,2e3", 1200),
        ("0.400", 0),
        (".5", 1),
        ("4e-999999", 0),
        ("１２", 12),
        ("18,446,744,073,709,551,615", u64::MAX),
    ];
    for (written, weight) in cases {
        assert_eq!(weights(&format!("text,weight\na,\"{written}\"\n"), &Options::default()), [weight], "{written}");
    }
    for written in ["-1", "NaN", "inf", "1,2,3", "12 34", "1e20", "1e999999999", "18446744073709551615.5", "e", "."] {
        assert_refused("t.csv", format!("text,weight\na,\"{written}\"\n"), "is not a number from 0 to");
    }
    load("t.csv", "text,weight\na,1\nb,2.5\n")
        .assert_warned("t.csv, line 3: weights are whole, so \"2.5\" is rounded to 3");
}

#[test]
fn the_decimal_mark_comes_from_the_flag_the_column_or_the_delimiter() {
    let none = Options::default();
    assert_eq!(weights("text;weight\na;1.200\n", &none), [1200]);
    assert_eq!(weights("text\tweight\na\t1,200\nb\t7,25\n", &none), [1, 7]);
    assert_eq!(weights("text,weight\na,1.200\nb,1.000.000\n", &none), [1200, 1_000_000]);
    let examples = read_examples(source("t.csv", "input;expected;count\na;b;1.200\n"), None, "input").unwrap();
    assert_eq!(examples[0].count, Some(1200));
    assert_refused("t.csv", "text;weight\na;1,200\n", "--decimal");
    assert_eq!(weights("text;weight\na;1,200\n", &Options { decimal: Some(DecimalMark::Point), ..none }), [1200]);
}

#[test]
fn a_table_with_no_header_keeps_its_first_row() {
    assert_eq!(load("t.csv", "007,Aspirin\nD2,name\n").concepts(), ["007: Aspirin", "D2: name"]);
    assert_eq!(
        read("t.tsv", "Heart attack\t5\nname\t9\n")[0],
        Record::new("Heart attack", ["Heart attack"]).with_weight(5)
    );
    assert_eq!(read("t.csv", "1;Aspirin;1.200\n"), [Record::new("1", ["Aspirin"]).with_weight(1200)]);

    let wide = "Aspirin,1,MeSH,5\nname,code,x,6\n";
    assert_refused("t.csv", "Aspirin,1,MeSH,5\n", "if that row is no header, give one, as in --header id,text");
    let options = Options { header: strings(&["text", "id", "source", "weight"]), ..Options::default() };
    assert_eq!(load_with("t.txt", wide, &options).concepts(), ["1: Aspirin", "code: name"]);
}

#[test]
fn a_title_is_passed_over_aloud_and_lines_keep_their_numbers() {
    load("t.csv", "Drugs\n\ntext\nAspirin\n").assert_warned("t.csv, line 3: this is taken for the header");
    assert_refused("t.csv", "sep=,\r\nDrugs\r\n\r\nid,text\r\n1,a,b\r\n", "line 5: the header has 2 columns");
    let options = Options { text: strings(&["drug"]), ..Options::default() };
    assert_eq!(load_with("t.txt", "Stock\ndrug;maker\nAspirin;x\n", &options).concepts(), ["Aspirin: Aspirin"]);
    assert_eq!(load("t.txt", "Stock\nid,drug\n1,a\n2,b\n").concepts(), ["1: a", "2: b"]);
    assert_eq!(load("t.csv", "text,kind\nname,code\n").concepts(), ["name: name"]);
}

#[test]
fn a_title_is_told_from_a_header_of_unknown_names_by_its_shape() {
    let table = "Artikelliste 2025;;\nStand: 01.03.2025;;\n;;\nNr.;Bezeichnung;Ort\n001;Käse;Zürich\n";
    assert_refused("t.csv", table, "line 4: cannot tell which column holds the text, among \"Nr.\", \"Bezeichnung\"");
    let options = Options { header: strings(&["text", "kind"]), ..Options::default() };
    assert_eq!(load_with("t.csv", "Käse,\nBier,drink\nWein,drink\n", &options).concepts().len(), 3);
    assert_eq!(load("t.txt", "Cher\nSmith, John\nJones, Ann\n").concepts().len(), 3);
}

#[test]
fn a_list_that_looks_like_a_table_gets_a_warning() {
    load("t.txt", "Waren\nNr;Ware;Ort\n1;Käse;Zürich\n2;Bier;Bern\n3;Wein;Sion\n").assert_warned("pass --format csv");
}

#[test]
fn a_code_page_is_guessed_aloud_wherever_it_first_shows() {
    let late = [b"plain\n".repeat(30_000), b"Sj\xf6gren\nM\xe9ni\xe8re\n".to_vec()].concat();
    let loaded = load("t.txt", late);
    assert_eq!(loaded.records.last().unwrap().id, "Ménière");
    loaded.assert_warned("is read as windows-1252; if \"Sjögren\" is wrong, pass --encoding");
    for (encoding, text) in
        [(encoding_rs::WINDOWS_1251, "инфаркт миокарда"), (encoding_rs::SHIFT_JIS, "急性の心筋梗塞です")]
    {
        assert_eq!(read("t.txt", encoding.encode(text).0), [Record::new(text, [text])]);
    }
    let mixed = [b"caf\xe9\n".to_vec(), b"plain\n".repeat(60_000), "Ménière\n".repeat(9).into()].concat();
    assert_refused("t.txt", mixed, "goes on as UTF-8");
}

#[test]
fn a_workbook_keeps_text_as_text_and_numbers_its_rows() {
    let terms: &[&str] = &["id|text|note", "'123456789012345678|null", "12|two\nlines \"x\"|1.5"];
    let book = workbook(&[("Empty", &[]), ("Terms", terms), ("Other", &["text", "b"])]);
    let loaded = load("t.xlsx", &book);
    assert_eq!(loaded.concepts(), ["12: two\nlines \"x\"", "123456789012345678: null"]);
    assert_eq!(loaded.attribute("12", "note"), "1.5");
    loaded.assert_warned("reading the sheet \"Terms\", and not \"Other\"; for another, name it with --sheet");

    let sheet = |name: &str| Options { sheet: Some(name.to_owned()), ..Options::default() };
    assert_eq!(load_with("t.xlsx", &book, &sheet("other")).concepts(), ["b: b"]);
    assert_refused_with("t.xlsx", &book, &sheet("x"), "the sheets are \"Empty\", \"Terms\", \"Other\"");
    let rounded = workbook(&[("Terms", &["id|text", "1|a\nb", "123456789012345678|c"])]);
    assert_refused("t.xlsx", rounded, "line 3: a spreadsheet has rounded the id");
}

#[test]
fn queries_pairs_and_rules_are_found_below_a_title_and_in_a_workbook() {
    let book = workbook(&[("Sheet", &["My list", "a|b|query|from|to", "x|y|z|st|saint"])]);
    for content in [book, "sep=;\nMy list\nA;B;Query;From;To\nx;y;z;st;saint\n".into()] {
        let pair = Pairs::new(source("t", &content), None).unwrap().next().unwrap().unwrap();
        assert_eq!([pair.a, pair.b], ["x", "y"]);
        assert!(Queries::new(source("t", &content), &Options::default()).unwrap().map(Result::unwrap).eq(["z"]));
        assert_eq!(read_equivalences(source("t", &content)).unwrap()[0].to, "saint");
    }
}

#[test]
fn bad_rows_are_listed_and_counted_on_request() {
    let table = b"id,text,weight\n1,\xc3\xa9,1\n2,b\n,c,1\n4,d,many\n5,\"e\"x,1\n6,\xe9,1\n7,g,1\n";
    assert_refused("t.csv", table, "line 3: the header has 3 columns, but this row has 2; --skip-bad");
    let loaded = load_with("t.csv", table, &skipping_bad());
    assert_eq!(loaded.concepts(), ["1: é", "7: g"]);
    loaded.assert_skipped(&[("bad row", 5)]);
    (3..=7).for_each(|line| loaded.assert_warned(&format!("skipped t.csv, line {line}: ")));

    let items = load_with("t.json", r#"[{"text": "a],\"{"}, {"text": }, "b", null]"#, &skipping_bad());
    assert_eq!(items.concepts(), ["a],\"{: a],\"{", "b: b"]);
    items.assert_skipped(&[("bad row", 1), ("no text", 1)]);
}

#[test]
fn a_stray_quote_that_takes_in_other_rows_cannot_be_skipped() {
    assert_refused_with("t.csv", "id,text\n1,\"a\n2,b\n3,\"c\"\n", &skipping_bad(), "line 2: cell 2 goes on");
    assert_refused_with("t.csv", "id,text\n1,\"a\n2,b\n", &skipping_bad(), "never closed");
}
