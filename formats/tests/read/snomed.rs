//! SNOMED CT in RF2.

use nearish_formats::Options;

use crate::fixtures::*;

/// Rows are written with bars, and with short names for the long identifiers.
fn table(header: &str, rows: &[&str]) -> String {
    let identifiers = [
        ("FSN", "900000000000003001"),
        ("SYN", "900000000000013009"),
        ("DEF", "900000000000550004"),
        ("US", "900000000000509007"),
        ("GB", "900000000000508004"),
        ("PREFERRED", "900000000000548007"),
    ];
    let text = format!("id|effectiveTime|active|moduleId|{header}\r\n{}\r\n", rows.join("\r\n")).replace('|', "\t");
    identifiers.iter().fold(text, |text, (name, identifier)| text.replace(name, identifier))
}

fn concepts(rows: &[&str]) -> String {
    table("definitionStatusId", rows)
}

fn descriptions(rows: &[&str]) -> String {
    table("conceptId|languageCode|typeId|term|caseSignificanceId", rows)
}

fn edition() -> Vec<(&'static str, String)> {
    let names = [
        "11|20200131|1|5|900000000000000001|en|FSN|Swelling (finding)|0",
        "12|20200131|1|5|900000000000000001|en|SYN|Oedema|0",
        "13|20200131|1|5|900000000000000001|en|SYN|Edema|0",
        "14|20200131|0|5|900000000000000001|en|SYN|Dropsy|0",
        "21|20200131|1|5|200|en|SYN|Antibody rh\"|0",
        "22|20200131|1|5|200|en|FSN|\"Antibody (substance)|0",
        "31|20200131|1|5|300|en|SYN|On an inactive concept|0",
        "41|20200131|1|5|250|en|SYN|On an absent concept|0",
    ];
    let preferences =
        ["a-1|20200131|1|5|GB|12|PREFERRED", "a-2|20200131|1|5|US|13|PREFERRED", "a-3|20200131|1|5|US|11|PREFERRED"];
    let states =
        ["900000000000000001|20200131|1|5|0", "200|20200131|1|5|0", "300|20200131|0|5|0", "400|20200131|1|5|0"];
    vec![
        ("Snapshot/sct2_Concept_Snapshot_INT_20200131.txt", concepts(&states)),
        ("Snapshot/xsct2_Description_Snapshot-en_INT_20200131.txt", descriptions(&names)),
        (
            "Snapshot/der2_cRefset_LanguageMONOSnapshot-en_GB.txt",
            table("refsetId|referencedComponentId|acceptabilityId", &preferences),
        ),
        ("Snapshot/sct2_TextDefinition_Snapshot.txt", descriptions(&["51|20200131|1|5|200|en|DEF|Prose|0"])),
        ("Snapshot/der2_ciRefset_DescriptionType.txt", table("refsetId|referencedComponentId|descriptionFormat", &[])),
        ("Full/sct2_Concept_Full_INT_20200131.txt", concepts(&["never read"])),
        ("Delta/sct2_Description_Delta-en_INT_20200131.txt", descriptions(&[])),
    ]
}

#[test]
fn the_label_is_the_preferred_synonym_or_else_the_full_name() {
    let loaded = load("t.zip", zip(&edition()));
    let expected =
        ["200: \"Antibody (substance); Antibody rh\"", "900000000000000001: Edema; Swelling (finding); Oedema"];
    assert_eq!(loaded.concepts(), expected);
    assert_eq!(
        (loaded.attribute("200", "tag"), &loaded.releases),
        ("substance".into(), &strings(&["SNOMED CT 2020-01-31"]))
    );
    loaded.assert_skipped(&[
        ("retired name", 1),
        ("retired concept", 1),
        ("concept with no name", 1),
        ("name of an absent concept", 1),
    ]);

    let british = load_with("t.zip", zip(&edition()), &in_languages(&["en-GB"]));
    assert!(british.concepts()[1].starts_with("900000000000000001: Oedema; "));
    assert_eq!(load_with("t.zip", zip(&edition()), &with_retired()).concepts()[1], "300: On an inactive concept");
}

#[test]
fn the_latest_row_counts_in_whatever_order_the_files_come() {
    let names = [
        "21|20220131|0|5|200|en|SYN|Antibody rh\"|0",
        "21|20210131|1|5|200|en|SYN|Renamed, then retired|0",
        "23||1|6|200|sv|SYN|Antikropp|0",
        "23|20220131|0|6|200|sv|SYN|Older than what has no date|0",
    ];
    let delta = zip(&[
        ("sct2_Concept_Delta.txt", concepts(&["900000000000000001|20210131|0|5|0", "300|20210131|1|5|0"])),
        ("sct2_Description_Delta.txt", descriptions(&names)),
    ]);
    for order in [[delta.clone(), zip(&edition())], [zip(&edition()), delta.clone()]] {
        let loaded = load_all(order.map(|archive| source("t.zip", archive)), &Options::default()).unwrap();
        assert_eq!(loaded.concepts(), ["200: \"Antibody (substance); Antikropp", "300: On an inactive concept"]);
        assert_eq!(loaded.releases, ["SNOMED CT 2022-01-31"]);
    }
    load("t.zip", delta).assert_warned("a Delta has only what changed");
}

#[test]
fn a_missing_file_or_a_broken_row_is_named() {
    assert_refused("t.zip", zip(&edition()[1..3]), "load it together with its sct2_Concept file");
    let mut files = edition();
    files[0].1 = concepts(&["200|2020-01-31|1|5|0"]);
    assert_refused(
        "t.zip",
        zip(&files),
        "t.zip/Snapshot/sct2_Concept_Snapshot_INT_20200131.txt, line 2: expected a date",
    );
}
