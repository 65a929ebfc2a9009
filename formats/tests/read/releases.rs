//! The releases that are tables: the UMLS, RxNorm, LOINC, ICD-10, OMOP and the NCBI taxonomy.

use nearish_formats::Options;

use crate::fixtures::*;

const MRCONSO: &str = "\
C0000001|GER|P|L3|PF|S3|Y|A3||||MSHGER|MH|D1|Fieber|3|N||
C0000001|ENG|S|L2|PF|S2|Y|A2||||CHV|SY|7|\"Running hot\"|0|N||
C0000001|ENG|P|L1|PF|S1|Y|A1||||MSH|MH|D1|Fever|0|N||
C0000001|ENG|S|L4|PF|S4|Y|A4||||MSH|ET|D1|Ague|0|O||
CL000002|ENG|S|L6|VO|S6|N|A6||||NCI|SY|2|coughing|0|N||
CL000002|ENG|P|L5|PF|S5|N|A5||||NCI|PT|2|NA|0|N||
C0000003|ENG|P|L7|PF|S7|Y|A7||||MSH|MH|D3|Dropsy|0|E||";
const MRSTY: &str = "C0000001|T184|A2|Sign or Symptom|AT1||\r\nC0000001|T033|A2|Finding|AT2|256|\r\n";
const UMLS_CONCEPTS: [&str; 2] = ["C0000001: Fever; Fieber; \"Running hot\"", "CL000002: NA; coughing"];

#[test]
fn umls_rows_are_joined_with_their_types() {
    let loaded = load_all([source("a", MRSTY), source("2025AB/META/b", MRCONSO)], &Options::default()).unwrap();
    assert_eq!(loaded.concepts(), UMLS_CONCEPTS);
    assert_eq!(loaded.languages("C0000001"), ["en", "de", "en"]);
    assert_eq!(loaded.attribute("C0000001", "source"), "MSH|MSHGER|CHV");
    assert_eq!(loaded.attribute("C0000001", "semantic_type"), "Sign or Symptom|Finding");
    assert_eq!(loaded.attribute("C0000001", "tui"), "T184|T033");
    assert_eq!(loaded.releases, ["UMLS 2025AB"]);
    loaded.assert_skipped(&[("retired name", 1), ("retired concept", 1)]);
    assert_refused("MRREL.RRF", "C0000001|A1|AUI|RO|C0000003|A7|AUI||R1||MSH|MSH|||N||", "other than their names");
    assert_refused("MRSTY.RRF", MRSTY, "load it together with MRCONSO.RRF");
}

#[test]
fn flags_choose_languages_sources_and_retired_content() {
    assert_eq!(load_with("t", MRCONSO, &in_languages(&["GER"])).concepts(), ["C0000001: Fieber"]);
    assert!(load_with("t", MRCONSO, &in_languages(&["de", "en"])).concepts()[0].starts_with("C0000001: Fieber; "));

    let chosen = load_with("t", MRCONSO, &Options { sources: strings(&["msh", "MHS"]), ..Options::default() });
    assert_eq!(chosen.concepts(), ["C0000001: Fever"]);
    chosen.assert_warned("no name has the source \"MHS\"");

    let all = load_with("t", MRCONSO, &with_retired());
    assert_eq!(all.concepts()[..2], ["C0000001: Fever; Fieber; \"Running hot\"; Ague", "C0000003: Dropsy"]);
    assert_eq!([all.attribute("C0000001", "status"), all.attribute("C0000003", "status")], ["active", "retired"]);
}

#[test]
fn the_umls_download_has_its_file_in_pieces_in_several_archives() {
    let (first, rest) = MRCONSO.split_at(70);
    let one = zip(&[("2025AB/META/MRCONSO.RRF.aa.gz", gzip(first))]);
    let two = zip(&[("2025AB/META/MRCONSO.RRF.ab.gz", [gzip(&rest[..9]), gzip(&rest[9..])].concat())]);
    let download = zip(&[("full/2025ab-2-meta.nlm", &two), ("full/2025ab-1-meta.nlm", &one)]);
    assert_eq!(load("umls.zip", download).concepts(), UMLS_CONCEPTS);
    let apart = load_all([source("2.nlm", &two), source("1.nlm", &one)], &Options::default()).unwrap();
    assert_eq!(apart.concepts(), UMLS_CONCEPTS);
    assert_refused("2.nlm", two, "load it together with MRCONSO.RRF.aa.gz");
    assert_refused("1.nlm", one, "MRCONSO.RRF, line 2: a row of this file has 18 fields");
}

#[test]
fn umls_rows_may_be_unsorted_or_end_with_the_text_but_not_be_cut() {
    let rows: Vec<_> = MRCONSO.lines().collect();
    assert_eq!(load("t", [rows[1], rows[4], rows[2]].join("\n")).concepts()[0], "C0000001: Fever; \"Running hot\"");
    assert_eq!(load("t", "C0000001|ENG|P|L1|PF|S1|Y|A1||||MSH|MH|D1|Fever\n").concepts(), ["C0000001: Fever"]);

    let cut = MRCONSO.strip_suffix("psy|0|E||").unwrap();
    assert_refused("t", cut, "t, line 7: a row of this file has 18 fields, but this one has 14; --skip-bad");
    let loaded = load_with("t", format!("broken\n{cut}"), &skipping_bad());
    assert_eq!((loaded.concepts(), loaded.skipped["bad row"]), (strings(&UMLS_CONCEPTS), 2));
}

#[test]
fn rxnorm_is_labelled_by_its_own_source_and_its_subset_is_passed_over() {
    let full = "\
7|ENG||||||1||||USP|IN|m1|Aspirin||N||
7|ENG||||||2||||RXNORM|SY|7|ASA||N||
7|ENG||||||3||||RXNORM|IN|7|aspirin||N|4096|
8|ENG||||||4||||RXNORM|BN|8|Oldprin||O||
";
    let subset = "9|ENG||||||5||||RXNORM|IN|9|subset||N||\n";
    let files =
        [("prescribe/rrf/RXNCONSO.RRF", subset), ("rrf/RXNCONSO.RRF", full), ("rrf/RXNSTY.RRF", "7|T109|A1|Drug|||\n")];
    let loaded = load("RxNorm_full_07042025.zip", zip(&files));
    assert_eq!(loaded.concepts(), ["7: aspirin; Aspirin; ASA"]);
    assert_eq!([loaded.attribute("7", "term_type"), loaded.attribute("7", "semantic_type")], ["IN", "Drug"]);
    assert_eq!(loaded.releases, ["RxNorm 2025-07-04"]);
    assert_eq!(load("subset.zip", zip(&files[..1])).concepts(), ["9: subset"]);
}

#[test]
fn loinc_is_read_from_its_main_table_by_column_name() {
    let main = "\"LOINC_NUM\",\"SHORTNAME\",\"STATUS\",\"RELATEDNAMES2\",\"LONG_COMMON_NAME\",\"VersionLastChanged\"\r
\"1-8\",\"Na\" ,\"TRIAL\",\"Random;\r\nPoint\", \"Sodium, \"\"serum\"\"\",\"2.09\"\r
\"2-6\",\"\",\"DEPRECATED\",\"\",\"Old\",\"2.10\"\r\n";
    let lesser = "LOINC_NUM,STATUS,LONG_COMMON_NAME\n9-9,ACTIVE,Lesser\n";
    let german = "LOINC_NUM,SHORTNAME,LONG_COMMON_NAME\n1-8,,Natrium\n";
    let archive = zip(&[
        ("AccessoryFiles/PanelsAndForms/Loinc.csv", lesser),
        ("AccessoryFiles/LinguisticVariants/deDE15LinguisticVariant.csv", german),
        ("LoincTableCore/LoincTableCore.csv", lesser),
        ("LoincTable/Loinc.csv", main),
    ]);
    let loaded = load("download.zip", &archive);
    assert_eq!(
        (loaded.concepts(), &loaded.releases),
        (strings(&["1-8: Sodium, \"serum\"; Na"]), &strings(&["LOINC 2.10"]))
    );
    let translated = load_with("Loinc_2.81.zip", &archive, &in_languages(&["de"]));
    assert_eq!((translated.concepts(), translated.languages("1-8")), (strings(&["1-8: Natrium"]), vec!["de-DE"]));
    assert_eq!(translated.releases, ["LOINC 2.81"]);

    let as_table = Options { id: Some("LOINC_NUM".into()), text: strings(&["STATUS"]), ..Options::default() };
    assert_eq!(load_with("loinc.csv", lesser, &as_table).concepts(), ["9-9: ACTIVE"]);
}

#[test]
fn icd_codes_get_their_dot_and_are_cut_by_width() {
    let row = |order: u8, code: &str, flag: u8, short: &str, long: &str| {
        format!("{order:05} {code:7} {flag} {short:60} {long}\r\n")
    };
    let full_width = "x".repeat(60);
    let order = row(1, "A01", 0, "Fevers", "Fevers") + &row(2, "A0101", 1, &full_width, "Long  text");
    let codes = "A0101   Long text\nZ99     Other\n";
    let files =
        [("icd10cm_codes_2025.txt", codes), ("icd10cm_order_2025.txt", &order), ("addenda.txt", "Add: A02 New")];
    let loaded = load("t.zip", zip(&files));
    assert_eq!(loaded.concepts(), ["A01: Fevers".to_owned(), format!("A01.01: Long  text; {full_width}")]);
    assert_eq!([loaded.attribute("A01", "billable"), loaded.attribute("A01.01", "billable")], ["false", "true"]);
    assert_eq!(loaded.releases, ["ICD-10-CM 2025"]);
    assert_eq!(load("t", codes).concepts(), ["A01.01: Long text", "Z99: Other"]);

    let procedures = load("t", row(1, "0016070", 1, "Bypass", "Bypass") + &row(2, "B000ZZZ", 1, "Scan", "Scan"));
    assert_eq!(
        (procedures.concepts(), procedures.releases),
        (strings(&["0016070: Bypass", "B000ZZZ: Scan"]), strings(&["ICD-10-PCS"]))
    );
}

const OMOP_HEADER: &str = "concept_id,concept_name,domain_id,vocabulary_id,concept_class_id,standard_concept,\
concept_code,valid_start_date,valid_end_date,invalid_reason\n";

#[test]
fn athena_quotes_nothing() {
    let rows = "\
1,\"Pin 5\" long\\,Device,SNOMED,Object,S,007,19700101,20991231,
2,Tab,inside,Drug,RxNorm,Brand,,8,19700101,20010101,
3,Gone,Drug,RxNorm,Brand,,9,19700101,20010101,D
4,,Procedure,CPT4,CPT4,S,1,19700101,20991231,
5,Spanish language,Language,SNOMED,Qualifier,S,2,19700101,20991231,
";
    let synonyms =
        "concept_id,concept_synonym_name,language_concept_id\n1,Clavo,5\n3,Went,4180186\n99,Absent,4180186\n";
    let vocabularies = "vocabulary_id,vocabulary_name,vocabulary_reference,vocabulary_version,vocabulary_concept_id\n\
                        None,OMOP,OMOP,v5.0 01-JAN-25,1\n";
    let files =
        [("CONCEPT.csv", format!("{OMOP_HEADER}{rows}")), ("A.csv", synonyms.into()), ("B.csv", vocabularies.into())];
    let loaded = load("t.zip", zip(&files.map(|(name, content)| (name, content.replace(',', "\t")))));
    assert_eq!(loaded.concepts(), ["1: \"Pin 5\" long\\; Clavo", "2: Tab\tinside", "5: Spanish language"]);
    assert_eq!(loaded.languages("1"), ["en", "es"]);
    assert_eq!(["source", "domain", "code"].map(|name| loaded.attribute("1", name)), ["SNOMED", "Device", "007"]);
    assert_eq!(loaded.releases, ["OMOP v5.0 01-JAN-25"]);
    loaded.assert_skipped(&[
        ("retired concept", 1),
        ("retired name", 1),
        ("concept with no name", 1),
        ("name of an absent concept", 1),
    ]);
}

#[test]
fn an_omop_export_may_be_quoted_csv() {
    let export = format!("{OMOP_HEADER}1,\"Pain, chest\",Condition,SNOMED,Finding,S,7,1970-01-01,2099-12-31,\n");
    let files = [("a.csv", export.as_str()), ("b.csv", "concept_id,concept_synonym_name,language_concept_id\n")];
    assert_eq!(load("t.zip", zip(&files)).concepts(), ["1: Pain, chest"]);
}

#[test]
fn the_taxonomy_leaves_out_what_is_no_name_of_the_taxon() {
    let dump = |rows: &[&str]| String::from_iter(rows.iter().map(|row| row.replace('|', "\t|\t") + "\t|\n"));
    let names = dump(&[
        "9|\"Bug\"||synonym",
        "10|Bugs||scientific name",
        "9|Bugus||scientific name",
        "9|ATCC 1||type material",
    ]);
    let (nodes, divisions) = (dump(&["9|10|species||0|0|0|0|0|0|0|0|"]), dump(&["0|BCT|Bacteria|"]));
    let archive = gzip(tar(&[("division.dmp", &divisions), ("names.dmp", &names), ("nodes.dmp", &nodes)]));
    let loaded = load("taxdump.tar.gz", &archive);
    assert_eq!(loaded.concepts(), ["10: Bugs", "9: Bugus; \"Bug\""]);
    assert_eq!(loaded.attribute("9", "rank"), "species");
    assert_eq!(Vec::from_iter(loaded.skipped.into_values()), [1]);
    let all = load_with("t", archive, &Options { all_names: true, ..Options::default() });
    assert_eq!(all.concepts()[1], "9: Bugus; \"Bug\"; ATCC 1");
}
