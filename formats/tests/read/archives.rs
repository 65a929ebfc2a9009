//! Folders, archives, and the limits on them.

use std::fs;
use std::io::{self, Cursor, Read};

use nearish_formats::{Options, Source};

use crate::fixtures::*;

const ONTOLOGY: &str = "format-version: 1.2\n[Term]\nid: X:1\nname: one\n";

#[test]
fn a_release_is_found_however_it_is_packed() {
    let beside = [("r/x.dat", ONTOLOGY), ("r/notes.txt", "prose"), ("__MACOSX/r/._x.dat", "format-version: 1.2\n?")];
    let packings = [
        gzip(ONTOLOGY),
        zip(&beside),
        gzip(zip(&beside)),
        tar(&beside),
        gzip(tar(&beside)),
        xz(ONTOLOGY),
        xz(zip(&beside)),
        zip(&[("inner.tar.xz", xz(tar(&beside)))]),
        zip(&[("inner.zip", zip(&[("x.gz", gzip(ONTOLOGY))]))]),
    ];
    for packed in packings {
        assert_eq!(load("download", packed).concepts(), ["X:1: one"]);
    }
    assert_eq!(load("r.zip", zip(&beside)).warnings, "r.zip: passed over \"notes.txt\"\n");
}

#[test]
fn a_folder_with_no_release_gives_its_tables() {
    let folder = tempfile::tempdir().unwrap();
    let load_folder = || load_all([Source::open(folder.path()).unwrap()], &Options::default());
    assert!(load_folder().unwrap_err().to_string().contains("there is no release, table or list in it"));

    fs::create_dir(folder.path().join("more")).unwrap();
    let files =
        [("a.csv", "id,text\n1,a"), ("more/b.txt", "b"), ("README.txt", "prose"), ("c.pdf", "%PDF-"), (".d.txt", "d")];
    files.iter().for_each(|(name, content)| fs::write(folder.path().join(name), content).unwrap());
    fs::write(folder.path().join("e.xlsx"), workbook(&[("Sheet", &["text", "e"])])).unwrap();
    let loaded = load_folder().unwrap();
    assert_eq!(loaded.concepts(), ["1: a", "b: b", "e: e"]);
    loaded.assert_warned("passed over \"README.txt\", \"c.pdf\"");
}

#[test]
fn a_member_is_never_written_under_its_name() {
    let folder = tempfile::tempdir().unwrap();
    let outside = folder.path().join("escaped.zip");
    let path = format!("../../../../../../../..{}", outside.display());
    assert_eq!(load("t.zip", zip(&[(path, zip(&[("x", ONTOLOGY)]))])).concepts(), ["X:1: one"]);
    assert!(!outside.exists());
}

#[test]
fn an_archive_that_is_cut_off_anywhere_is_an_error() {
    let files = [("a.obo", ONTOLOGY), ("b.obo", ONTOLOGY)];
    // A tar archive is known by its first block, and the second of its two closing blocks is spare.
    let archives = [
        (zip(&files), 4, 0),
        (gzip(ONTOLOGY), 2, 0),
        (xz(ONTOLOGY), 6, 0),
        (gzip(tar(&files)), 2, 0),
        (tar(&files), 512, 1023),
    ];
    for (archive, from, spare) in archives {
        for length in from..archive.len() - spare {
            assert_refused_with("t", &archive[..length], &skipping_bad(), "damaged or cut off");
        }
    }
}

#[test]
fn a_flipped_bit_in_an_archive_never_gives_other_records() {
    for archive in [zip(&[("a.obo", ONTOLOGY)]), xz(ONTOLOGY), workbook(&[("Sheet", &["id|text", "X:1|one"])])] {
        for place in 4..archive.len() {
            let mut damaged = archive.clone();
            damaged[place] ^= 4;
            if let Ok(loaded) = load_all([source("t", damaged)], &Options::default()) {
                assert_eq!(loaded.concepts(), ["X:1: one"], "byte {place}");
            }
        }
    }
}

#[test]
fn nesting_is_limited() {
    let nested = (0..5).fold(ONTOLOGY.as_bytes().to_vec(), |inner, _| zip(&[("inner.zip", inner)]));
    assert_refused("t.zip", nested, "archives are nested more than the limit of 4 deep");
    assert_refused("t.xml", format!("<DescriptorRecordSet>{}", "<a>".repeat(200)), "more than the limit of 128 deep");
    let concepts = format!(r#"{{"resourceType": "CodeSystem", {}"#, r#""concept": [{"#.repeat(200));
    assert_refused("t.json", concepts, "recursion limit exceeded");
}

#[cfg(unix)]
#[test]
fn a_loop_of_links_ends() {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(folder.path(), folder.path().join("again")).unwrap();
    let error = load_all([Source::open(folder.path()).unwrap()], &Options::default()).unwrap_err();
    assert!(error.to_string().contains("folders are nested more than the limit"), "{error}");
}

#[test]
fn expansion_is_limited() {
    let mut declared = zip(&[("a.obo", ONTOLOGY)]);
    let entry = declared.windows(4).position(|magic| magic == b"PK\x01\x02").unwrap();
    declared[entry + 24..entry + 28].copy_from_slice(&(1_u32 << 31).to_le_bytes());
    assert_refused("t.zip", declared, "more than the limit of 200 times its size");

    let empty_tar = gzip(tar(&[("a", "")]));
    assert_refused("t.tgz", [empty_tar, gzip(vec![0; 1 << 20]).repeat(400)].concat(), "200 times its size");
}

#[test]
fn an_endless_line_is_refused() {
    for opening in ["a\n", "<DescriptorRecordSet>\n<a b='", "[{\"text\":\n\""] {
        let endless = Source::from_reader("t", Cursor::new(opening).chain(io::repeat(b'x')));
        let message = load_all([endless], &skipping_bad()).unwrap_err().to_string();
        assert!(message.contains("line 2: the row is longer than the limit of 64 MiB"), "{message}");
    }
}
