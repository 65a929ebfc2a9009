//! The releases that are documents: MeSH, OBO, OBO Graphs and FHIR.

use nearish_formats::Options;

use crate::fixtures::*;

const MESH: &str = r#"<?xml version="1.0"?>
<!DOCTYPE DescriptorRecordSet SYSTEM "absent.dtd">
<DescriptorRecordSet LanguageCode = "eng">
<DescriptorRecord>
  <DescriptorUI>D000000001</DescriptorUI>
  <DescriptorName><String>Ear &amp; Nose</String></DescriptorName>
  <NewThisYear><String>unknown</String><Empty/></NewThisYear>
  <SeeRelatedList><DescriptorReferredTo>
    <DescriptorUI>*D000002</DescriptorUI><DescriptorName><String>Throat</String></DescriptorName>
  </DescriptorReferredTo></SeeRelatedList>
  <TreeNumberList><TreeNumber>A01.1</TreeNumber></TreeNumberList>
  <ConceptList><Concept><ConceptName><String>Concept</String></ConceptName><TermList>
    <Term><String>Ear &amp; Nose</String></Term>
    <Term IsPermutedTermYN="Y"><String>Nos&#233;, Ear</String></Term>
  </TermList></Concept></ConceptList>
</DescriptorRecord>
</DescriptorRecordSet>"#;

#[test]
fn mesh_xml_matches_whole_paths() {
    let expected = ["D000000001: Ear & Nose; Nosé, Ear"];
    let loaded = load("desc2025.xml", MESH);
    assert_eq!(loaded.concepts(), expected);
    assert_eq!((loaded.attribute("D000000001", "tree"), loaded.releases), ("A01.1".into(), strings(&["MeSH 2025"])));

    let bare = MESH[MESH.find("<DescriptorRecordSet").unwrap()..].replace(r#" LanguageCode = "eng""#, "");
    assert_eq!(load("t", &bare).concepts(), expected);
    let supplement = bare.replace("DescriptorRecord", "SupplementalRecord").replace("Descriptor", "SupplementalRecord");
    assert_eq!(load("t", supplement).concepts(), expected);
    let declared = MESH.replace("?>", " encoding='ISO-8859-1'?>").replace("&#233;", "é");
    let latin = load("t", encoding_rs::WINDOWS_1252.encode(&declared).0);
    assert_eq!((latin.concepts(), latin.warnings), (strings(&expected), String::new()));
}

#[test]
fn translated_mesh_has_the_english_name_in_brackets() {
    let french = MESH.replace("\"eng\"", "\"fre\"").replacen("Ear &amp; Nose", "<![CDATA[Oreille[Ear [2H]]]]>", 1);
    let loaded = load("t", french);
    assert!(loaded.concepts()[0].starts_with("D000000001: Oreille; Ear [2H]; "), "{:?}", loaded.concepts());
    assert_eq!(loaded.languages("D000000001")[..2], ["fr", "en"]);
}

#[test]
fn xml_that_is_cut_off_or_has_its_own_entities_is_refused() {
    for length in MESH.find("<DescriptorRecord>").unwrap()..MESH.len() {
        assert_refused_with("t", &MESH[..length], &skipping_bad(), "the XML is damaged or cut off");
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("text"), "fetched").unwrap();
    let subset = format!(r#"[<!ENTITY other SYSTEM "file://{}/text">]"#, folder.path().display());
    let document = MESH.replace(r#"SYSTEM "absent.dtd""#, &subset).replace("&amp;", "&other;");
    assert_refused("t", document, "t, line 6: the entity &other; is not one of XML's own");
}

#[test]
fn mesh_ascii_matches_keys_exactly_and_drops_subfields() {
    let records = "\
*NEWRECORD\nRECTYPE = D\nMH = A = B\nMH_TH = NLM (1966)\nPRINT ENTRY = Abate|T115|NON|abc\nENTRY = Old 1:2:T1:NON:abc
ENTRY = Ratio 1:1\nST = T047\nUI = D1\n\n*NEWRECORD\nRECTYPE = C\nNM = salt\nNM_TH = x\nSY = NaCl|NLM|ab\nUI = C1
*NEWRECORD\nRECTYPE = Q\nSH = blood\nQX = plasma|NRW\nUI = Q1\n";
    let loaded = load("d2020.bin", records);
    assert_eq!(loaded.concepts(), ["C1: salt; NaCl", "D1: A = B; Abate; Old 1:2; Ratio 1:1", "Q1: blood; plasma"]);
    assert_eq!(loaded.attribute("D1", "tui"), "T047");
    assert_refused("t", records.strip_suffix("UI = Q1\n").unwrap(), "expected a UI line in the record that ends here");
}

#[test]
fn obo_values_lose_their_escapes_modifiers_and_comments_and_nothing_else() {
    let names = [
        (r"X!Tandem ! a comment", "X!Tandem"),
        (r"!first (?!P)", "!first (?!P)"),
        (r#"the "a ! b" form"#, r#"the "a ! b" form"#),
        (r"a\Wb\: \{c\} \! \q", "a b: {c} ! q"),
        (r#"plain {source="x"} ! both"#, "plain"),
        (r"N-{2-[(C=O)]} {4-methyl}", "N-{2-[(C=O)]} {4-methyl}"),
        ("two \\\nlines", "two lines"),
    ];
    for (written, name) in names {
        assert_eq!(
            load("t", format!("[Term]\nid: X:1 ! note\nname: {written}\n")).concepts(),
            [format!("X:1: {name}")]
        );
    }
}

#[test]
fn obo_stanzas_are_merged_and_only_terms_count() {
    let ontology = r#"format-version: 1.4
data-version: releases/2025-01-01
ontology: x

[Term]
id: X:1
synonym: "bare"
synonym: "say \"a\" ! b" EXACT OMO:0003000 [bad xref:with spaces {a="b"}]
synonym: "2",3"-diol" RELATED []
exact_synonym: "Fieber" [] {lang="de"}
alt_id: X:9

[Typedef]
id: part_of
name: part of

[Term]
id: X:2
name: old

[Term]
id: X:1
name: fever

[Term]
id: X:2
is_obsolete: true

[Term]
id: Y:3
"#;
    let loaded = load("t", ontology);
    assert_eq!(loaded.concepts(), [r#"X:1: fever; bare; say "a" ! b; 2",3"-diol; Fieber"#]);
    assert_eq!(loaded.languages("X:1"), ["", "", "", "", "de"]);
    assert_eq!([loaded.attribute("X:1", "alt_id"), loaded.attribute("X:1", "source")], ["X:9", "X"]);
    assert_eq!(loaded.releases, ["x releases/2025-01-01"]);
    loaded.assert_skipped(&[("retired concept", 1), ("concept with no name", 1)]);
    assert_refused("t", "[Term]\nid: X:1\nsynonym: \"cut", "t, line 3: expected a synonym in quotes");
}

#[test]
fn obo_graphs_ids_become_curies() {
    let document = r#"{"@context": {}, "graphs": [{"nodes": [
        {"id": "OBO/HP_0000001", "lbl": "Tall", "type": "CLASS",
         "meta": {"synonyms": [{"pred": "hasBroadSynonym", "val": "Long", "synonymType": "new"}]}},
        {"id": "OBO/APOLLO_SV_0002", "lbl": "Two", "type": "CLASS"},
        {"id": "http://example.org/a_b", "lbl": "Other", "type": "CLASS"},
        {"id": "OBO/HP_0000004", "type": "CLASS", "meta": {"deprecated": true}},
        {"id": "OBO/HP_0000005", "lbl": "No type"},
        {"id": "OBO/hp#has", "lbl": "Property", "type": "PROPERTY"}
    ], "id": "OBO/hp.owl", "meta": {"version": "OBO/hp/releases/2025-01-16/hp.json"}}]}"#
        .replace("OBO/", "http://purl.obolibrary.org/obo/");
    for document in [document.replace('\n', ""), document.clone()] {
        let loaded = load("t", document);
        assert_eq!(
            loaded.concepts(),
            ["APOLLO_SV:0002: Two", "HP:0000001: Tall; Long", "http://example.org/a_b: Other"]
        );
        assert_eq!(loaded.releases, ["hp 2025-01-16"]);
        loaded.assert_skipped(&[("retired concept", 1), ("node with no type", 1)]);
    }
    assert_refused("t", &document[..document.len() - 2], "the JSON is damaged or cut off");
}

#[test]
fn fhir_concepts_are_judged_one_by_one_at_any_depth() {
    let system = r#"{"concept": [
        {"code": "a", "display": "Old", "property": [{"code": "status", "valueCode": "retired"}], "concept": [
            {"code": "b", "display": "Child", "designation": [{"language": "nl", "value": "Kind"}],
             "property": [{"code": "status", "valueCode": "deprecated"}, {"code": "notSelectable", "valueBoolean": true}]}]},
        {"code": "c", "display": "Off", "property": [{"code": "inactive", "valueBoolean": true}]},
        {"code": "d", "designation": [{"value": "No display"}], "definition": "Prose"},
        {"code": "d", "display": "Twice"}
    ], "language": "en", "resourceType": "CodeSystem", "title": "Demo", "url": "urn:demo", "version": "1.0"}"#;
    let loaded = load("t", system);
    assert_eq!(loaded.concepts(), ["b: Child; Kind", "d: Twice; No display"]);
    assert_eq!((loaded.languages("b"), &loaded.releases), (vec!["en", "nl"], &strings(&["Demo 1.0"])));
    assert_eq!(loaded.attribute("b", "selectable"), "false");

    let empty = r#"{"resourceType": "CodeSystem", "name": "Big", "content": "not-present"}"#;
    let both = load_all([source("a", system), source("b", empty)], &Options::default()).unwrap();
    assert_eq!(both.concepts()[0], "urn:demo|b: Child; Kind");
    both.assert_warned("\"Big\" lists no concepts, and its content is \"not-present\"");
}
