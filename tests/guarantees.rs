//! The page of guarantees names only tests that exist.

use std::fs;

#[test]
fn every_promise_names_a_test_that_exists() {
    let root = crate::harness::root();
    let page = fs::read_to_string(root.join("docs/guarantees.md")).unwrap();
    let tables = page.split("| promise | test |\n|---|---|\n").skip(1);
    let rows = Vec::from_iter(tables.flat_map(|table| table.lines().take_while(|line| line.starts_with('|'))));
    assert!(!rows.is_empty());
    for row in rows {
        let (_, tests) = row.trim_end_matches([' ', '|']).rsplit_once(" | ").unwrap();
        for named in tests.split("<br>").map(|named| named.trim_matches('`')) {
            let (file, wanted) = match named.split_once("::") {
                Some((file, test)) => (file, vec![format!("fn {test}(")]),
                None => (named, vec!["#[test]".to_owned(), "#[tokio::test".to_owned()]),
            };
            let source = fs::read_to_string(root.join(file)).unwrap_or_default();
            assert!(wanted.iter().any(|wanted| source.contains(wanted)), "{named}");
        }
    }
}
