//! FASTA, FASTQ, long texts, and the queries to look for in them.

use std::io::{self, Cursor, Read};
use std::sync::{Arc, Mutex};

use nearish_formats::{Format, Inputs, Kind, Options, SequenceQueries, Source, UniqueIds};
use nearish_proto::v1::{Alphabet, Record};

use crate::fixtures::*;

fn written_in(alphabet: Alphabet) -> Options {
    Options { alphabet: Some(alphabet), ..Options::default() }
}

fn of_kind(kind: Kind) -> Options {
    Options { kind: Some(kind), ..Options::default() }
}

fn alphabet_of(content: &str) -> Option<Alphabet> {
    Inputs::find([source("t", content)], &Options::default()).unwrap().next().unwrap().unwrap().alphabet()
}

fn two_sequences() -> [Record; 2] {
    [Record::new("gi|1|a", ["ACGTnnRYacgt"]).with_attribute("description", "first  one"), Record::new("b", ["GATTACA"])]
}

#[test]
fn fasta_is_read_in_every_dialect() {
    let plain = ">gi|1|a first  one\nACGTnn\nRYacgt\n>b\nGATTACA\n";
    let dialects = [
        plain.to_owned(),
        plain.trim_end().to_owned(),
        plain.replace('\n', "\r\n"),
        plain.replace('\n', "\r"),
        plain.replace('\n', " \t\n\n"),
        plain.replace('>', "\u{feff}>"),
        plain.replace('>', " > "),
        plain.replace("a first", "a\tfirst").replace("ACGTnn", "ACG Tnn"),
        format!(";old\n#new\n{}\x1a", plain.replace("RY", "; one\n! two\n# three\nRY")),
    ];
    for dialect in dialects {
        let loaded = load("t.txt", &dialect);
        assert_eq!((loaded.records, loaded.warnings), (two_sequences().into(), String::new()), "{dialect:?}");
    }
    for packed in [gzip(plain), xz(plain), [xz(&plain[..25]), xz(&plain[25..])].concat()] {
        assert_eq!(read("download", packed), two_sequences());
    }
}

#[test]
fn text_above_the_first_title_is_passed_over_with_a_warning() {
    for (name, letters) in [("t.fa", "ACGT".to_owned()), ("t.txt", "ACGT".repeat(10))] {
        let loaded = load(name, format!("From the lab\n\n>a\n{letters}\n"));
        assert_eq!(loaded.records, [Record::new("a", [letters])]);
        loaded.assert_warned("line 1: what is above the first title is passed over");
    }
    assert_refused("t.fa", "ACGT\nACGT\n", "line 1: expected a title, which starts with >");
}

#[test]
fn a_sequence_may_be_empty_but_not_its_title() {
    assert_eq!(load("t", ">a\n>b\nAC\n>c").concepts(), ["a: ", "b: AC", "c: "]);
    assert_refused("t", ">a\nAC\n>\nGT\n", "line 3: the title has no id");
    assert_eq!(load_with("t", ">a\nAC\n>\nGT\n>b\nT", &skipping_bad()).concepts(), ["a: AC", "b: T"]);
}

#[test]
fn a_chromosome_may_be_on_one_line() {
    const LETTERS: u64 = 65 << 20;
    let exported = (r#"{"alphabet":"dna","id":"a","terms":[{"text":""#, "\"}]}");
    for (opening, closing) in [(">a\n", "\n"), exported] {
        let line = Cursor::new(opening).chain(io::repeat(b'A').take(LETTERS)).chain(Cursor::new(closing));
        let records = load_all([Source::from_reader("t", line)], &Options::default()).unwrap().records;
        assert_eq!(Vec::from_iter(records.iter().map(|record| record.label().len() as u64)), [LETTERS]);
    }
}

#[test]
fn lines_are_counted_through_long_ones() {
    let long = "ACGT".repeat(3 << 20);
    assert_refused("t", format!(">a\n{long}\r\n{long}\n>b\nAC?\n"), "line 4: the sequence \"b\" has '?' at place 3");
}

#[test]
fn the_letters_settle_the_alphabet() {
    let unknown = "N".repeat(100_000);
    for dna in ["ACGT", "acgu", "GAYTRSWKMBDHV", "", &unknown] {
        assert_eq!(alphabet_of(&format!(">a\n{dna}\n>b\nA\n")), Some(Alphabet::Dna), "{dna}");
    }
    let late = format!("{}>b\nMEEPQSDPSV", ">a\nMKVHSW\n".repeat(20_000));
    for protein in [">a\nMKLV*\n", ">a\nGAGAGSGAAYGQ\n", &late] {
        assert_eq!(alphabet_of(protein), Some(Alphabet::Protein));
    }
    assert_eq!(alphabet_of(">5 cm\nlarge tumour\n"), None);
    assert_eq!(alphabet_of("@home\ncat\n@work\n"), None);

    let stray = format!(">a\n{}\n>odd one\nACGTE\n", "ACGT".repeat(20));
    assert_refused("t", &stray, "line 3: the sequence \"odd\" has 'E' at place 5, which is no letter of DNA");
    assert_refused("t", &stray, "--alphabet protein");
    load_with("t", &stray, &written_in(Alphabet::Protein)).assert_warned("\"a\" looks like DNA");
    assert_refused("t.fa", ">a\nTo be, or not\n", "--alphabet text");
}

#[test]
fn the_first_file_settles_what_a_load_holds() {
    let load_both = |first, second| load_all([source("a", first), source("b", second)], &Options::default());
    assert_eq!(load_both(">p\nMKLVE\n", ">q\nMKV\n").unwrap().concepts(), ["p: MKLVE", "q: MKV"]);
    for (first, second, expected) in [
        (">d\nACGT\n", ">p\nMKLVE\n", "b, line 1: the sequence \"p\" has 'L'"),
        (">p\nMKLVE\n", "mint\nsage\n", "b: this holds terms, and the files before it hold protein"),
        ("mint\n", ">d\nACGT\n", "b: this holds DNA, and the files before it hold terms"),
    ] {
        let message = load_both(first, second).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn gap_marks_and_digits_are_left_out_with_a_few_warnings() {
    let loaded = load("t", String::from_iter((0..50).map(|number| format!(">s{number}\n 1 AC-GT..A\n"))));
    assert!(loaded.records.iter().map(Record::label).eq(["ACGTA"; 50]));
    loaded.assert_warned("left out 4 gap marks or digits of the sequence \"s0\"");
    loaded.assert_warned("there are more sequences with gap marks or digits");
    assert_eq!(loaded.warnings.lines().count(), 4);
}

#[test]
fn fastq_quality_may_wrap_and_look_like_a_title() {
    let reads = "@a one\nACGT\nAC\n+a one\n@III\n+I\n@empty\n\n+\n\n@b\nGG\n+\n>@\n\n";
    for content in [reads.into(), reads.replace('\n', "\r\n").into(), reads.trim_end().into(), gzip(reads), xz(reads)] {
        let loaded = load("reads", content);
        assert_eq!(loaded.concepts(), ["a: ACGTAC", "b: GG", "empty: "]);
        assert_eq!((loaded.attribute("a", "description").as_str(), loaded.formats), ("one", vec!["fastq"]));
    }
}

#[test]
fn a_fastq_record_that_is_cut_off_is_named() {
    let (first, second) = ("@a\nACGT\n+\nIIII\n", "@b\nGATTACA\n+\nIIIIIII");
    for length in 2..second.len() {
        let cut = format!("{first}{}", &second[..length]);
        assert_refused_with("t", &cut, &skipping_bad(), "line 5: the record \"b\" is cut off");
    }
    assert_refused("t", "@a\nGATTACA\n", "the record \"a\" is cut off");
    assert_refused("t", "@a\nACGT\n@b\nAC\n+\nII\n", "the record \"a\" is cut off");
    assert_refused("t", "@a\nACGT\n+\nIII\n@b\nAC\n+\nII\n", "\"a\" is cut off or damaged: it has 4 letters, and 3");
    assert_refused("t", "@a\nACGT\n+\nIIIII\n", "it has 4 letters, and 5 quality marks");
    assert_refused("t", format!("{first}ACGT\n"), "line 5: expected a title, which starts with @");
}

#[test]
fn a_folder_of_sequences_leaves_out_their_reports() {
    let files = [("g/a.seq.xz", xz(">a\nAC\n")), ("g/b.fq", "@b\nGT\n+\nII\n".into()), ("g/md5.txt", "0f a\n".into())];
    for options in [Options::default(), written_in(Alphabet::Dna)] {
        let loaded = load_with("g.zip", zip(&files), &options);
        assert_eq!(loaded.concepts(), ["a: AC", "b: GT"]);
        loaded.assert_warned("passed over \"md5.txt\"");
    }
}

#[test]
fn a_file_of_prose_is_one_long_text() {
    let long = "λόγος ".repeat(5000);
    for prose in ["Title, name\r\n\r\nOnce, upon\r\n", "> quoted\nreply\n", "a\tb\nc\td\n", &long] {
        for options in [of_kind(Kind::Sequences), written_in(Alphabet::Text)] {
            let prose = format!("{prose}.");
            assert_eq!(load_with("in/a.txt.gz", gzip(&prose), &options).records, [Record::new("a.txt", [&prose])]);
        }
    }
    let folder = zip(&[("a.md", "# One"), ("b.txt", " \n"), ("c.txt", "> Hi\nBye"), ("README.md", "About")]);
    let loaded = load_with("t.zip", folder, &of_kind(Kind::Sequences));
    assert_eq!(loaded.concepts(), ["a.md: # One", "c.txt: > Hi\nBye"]);
    loaded.assert_skipped(&[("no text", 1)]);

    let endless = Source::from_reader("t.txt", io::repeat(b'x'));
    let message = load_all([endless], &of_kind(Kind::Sequences)).unwrap_err().to_string();
    assert!(message.contains("\"t.txt\" is longer than the limit of 32 MiB"), "{message}");
}

#[test]
fn a_file_with_no_name_still_gives_an_id() {
    for name in ["", "in/.gz"] {
        assert_eq!(load_with(name, gzip("Prose."), &written_in(Alphabet::Text)).concepts(), ["text: Prose."]);
    }
}

#[test]
fn a_row_is_a_long_text_on_request() {
    let (long, sequences) = ("word ".repeat(5000) + "end", of_kind(Kind::Sequences));
    assert_eq!(load_with("t.csv", format!("id,text\n7,{long}\n"), &sequences).records, [Record::new("7", [&long])]);
    assert_eq!(
        load_with("t.jsonl", "{\"text\":\"a\"}\n{\"text\":\"a\"}", &sequences).concepts(),
        ["t.jsonl:1: a", "t.jsonl:2: a"]
    );
    let lines = Options { format: Format::named("list"), ..sequences.clone() };
    assert_eq!(load_with("t.txt", "a\nb\n", &lines).concepts(), ["t.txt:1: a", "t.txt:2: b"]);
    let primers = load_with("t.tsv", "id\tname\tsequence\n1\tT7\tTAA TAC\n", &written_in(Alphabet::Dna));
    assert_eq!(primers.records, [Record::new("1", ["TAATAC"]).with_attribute("name", "T7")]);
    assert_refused_with("t.jsonl", r#"{"id":1,"text":["a","b"]}"#, &sequences, "\"1\" has 2 texts");
}

#[test]
fn fasta_may_hold_text_or_terms() {
    let text = load_with("t.fa", ">a\nTo be,\n# or not\n\n>b\n2 B\n", &written_in(Alphabet::Text));
    assert_eq!(text.concepts(), ["a: To be,\n# or not", "b: 2 B"]);
    let terms = load_with("t.fa", ">a\nMKL\nVE\n>b\n", &of_kind(Kind::Terms));
    assert_eq!(terms.concepts(), ["a: MKLVE"]);
    terms.assert_skipped(&[("no text", 1)]);
    assert_refused_with("t.fa", format!(">a\n{}", "A".repeat(20_000)), &of_kind(Kind::Terms), "limit is 16384");
}

#[test]
fn a_repeated_id_never_takes_the_name_of_another_sequence() {
    let warnings = Arc::new(Mutex::new(Vec::new()));
    let heard = warnings.clone();
    let mut ids = UniqueIds::new(move |warning| heard.lock().unwrap().push(warning.to_owned()));
    let records = ["a", "a", "b", "a", "a#2", "a#2", "b", "a#4", "a"].into_iter().zip('0'..);
    let mut stored = Vec::from_iter(records.filter_map(|(id, text)| ids.admit(Record::new(id, [text])).unwrap()));
    stored.extend(ids.into_renamed().unwrap().map(Result::unwrap));
    let stored = Vec::from_iter(stored.iter().map(|record| format!("{}={}", record.id, record.label())));
    assert_eq!(stored, ["a=0", "b=2", "a#2=4", "a#4=7", "a#3=1", "a#5=3", "a#2#2=5", "b#2=6", "a#6=8"]);
    let warnings = warnings.lock().unwrap();
    assert!(warnings.len() == 4 && warnings[0].contains("\"a#3\""), "{warnings:?}");
}

#[test]
fn queries_come_with_their_ids_or_lines() {
    let queries = |content: &str, options: &Options, alphabet| {
        let queries = SequenceQueries::new(source("q.txt", content), options, alphabet).unwrap();
        Vec::from_iter(queries.map(|query| match query {
            Ok(query) => format!("{} {}", query.id.unwrap_or(query.line.to_string()), query.letters),
            Err(error) => error.to_string(),
        }))
    };
    let dna = |content| queries(content, &Options::default(), Alphabet::Dna);
    assert_eq!(dna(">a one\nAC\nGT\n>a\nT\n"), ["a ACGT", "a T"]);
    assert_eq!(dna("@r\nAC\n+\nII\n"), ["r AC"]);
    assert_eq!(dna("ACGT\n\nGG CC\n"), ["1 ACGT", "2 ", "3 GGCC"]);
    assert_eq!(dna("id,sequence\nT7,TAATAC\n"), ["T7 TAATAC"]);
    assert!(dna(">a\nAC\n>none\n>b\nGT\n")[1].contains("line 3: the query \"none\" has no letters"));
    assert!(dna(">p\nMKLV\n")[0].contains("\"p\" has 'L' at place 3, which is no letter of DNA; a query must be"));
    assert_eq!(queries(">none\n>p\nMKLV\n>b\nGT\n", &skipping_bad(), Alphabet::Dna), ["b GT"]);

    let gene = queries(&format!(">gene\n{}", "ACGT".repeat(20)), &Options::default(), Alphabet::Protein);
    assert!(gene[0].contains("the query \"gene\" is DNA, and the collection holds protein"));

    let text = |content| queries(content, &Options::default(), Alphabet::Text);
    assert_eq!(text("to be, or not\n> that is\n"), ["1 to be, or not", "2 > that is"]);
    assert_eq!(text(">hamlet\nto be,\nor not\n"), ["hamlet to be,\nor not"]);
}
