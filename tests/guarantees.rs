//! The page of guarantees names only tests that exist.

use std::{fs, path::Path};

#[test]
fn every_promise_names_a_test_that_exists() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let page = fs::read_to_string(root.join("docs/guarantees.md")).unwrap();
    let tables = page.split("| promise | test |\n|---|---|\n").skip(1);
    let rows = Vec::from_iter(tables.flat_map(|table| table.lines().take_while(|line| line.starts_with('|'))));
    assert!(!rows.is_empty());
    for row in rows {
        let (_, tests) = row.trim_end_matches([' ', '|']).rsplit_once(" | ").unwrap();
        for named in tests.split("<br>").map(|named| named.trim_matches('`')) {
            let (file, wanted) = match named.split_once("::") {
                Some((file, test)) => (file, format!("fn {test}(")),
                None => (named, "test]".to_owned()),
            };
            assert!(fs::read_to_string(root.join(file)).is_ok_and(|source| source.contains(&wanted)), "{named}");
        }
    }
}
