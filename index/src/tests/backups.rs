//! A backup holds everything at one instant, and a restore takes all of it or nothing.

use std::{fs, path::Path, sync::Arc};

use fastrand::Rng;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::{
    copy_of, files, ids, open, put, small,
    stored::{contents, everything, right_answers},
};
use crate::{
    BackupContents, BackupReader, Cancel, Database, ErrorKind, Operation, Record, Result, Settings, Term,
    storage::{Disk, Encode},
};

fn backup_of(database: &Database) -> Vec<u8> {
    database.backup(&[]).unwrap().flat_map(Result::unwrap).collect()
}

fn restore(backup: &[u8], directory: &Path, replace: bool) -> Result<BackupContents> {
    BackupReader::open("the.backup", backup)?.restore_with(directory, replace, Arc::new(Disk), small())
}

/// Wraps entries as the manual says, with none of the code under test.
fn wrapped(version: u32, entries: &[u8]) -> Vec<u8> {
    let (mut out, mut checksum) = ([&b"nearish-back"[..], &version.to_le_bytes()].concat(), 0);
    out.extend(xxh3_64(&out).to_le_bytes());
    for content in entries.chunks(256 << 10).chain([&[][..]]) {
        checksum = xxh3_64_with_seed(content, checksum);
        out.extend([&(content.len() as u32).to_le_bytes(), content, &checksum.to_le_bytes()].concat());
    }
    out
}

fn entry(kind: u8, content: &[u8]) -> Vec<u8> {
    let mut out = vec![kind];
    out.bytes(content);
    out
}

fn named(kind: u8, name: &str, rest: &[u8]) -> Vec<u8> {
    entry(kind, &[&[name.len() as u8], name.as_bytes(), rest].concat())
}

fn collection(name: &str) -> Vec<u8> {
    named(1, name, b"\x08standard\x00\x00\x00\x00")
}

fn record(id: &str) -> Vec<u8> {
    named(3, id, b"\x00\x00\x01\x02\x00")
}

#[test]
fn a_restored_backup_answers_as_its_source_did_when_it_began() {
    let (source, target) = (everything(), tempfile::tempdir().unwrap());
    let (right, database) = (right_answers(source.path()), open(source.path(), small()));
    let begun = database.backup(&[]).unwrap();
    let terms = database.collection("c").unwrap();
    terms.write(vec![put("later", "not in it"), Operation::Delete("late".into())], None).unwrap();
    terms.set_blob("model", None).and_then(|()| terms.compact(&Cancel::default())).unwrap();
    database.remove("dna").and_then(|()| database.set_blob("plug-in", None)).unwrap();

    let restored = restore(&Vec::from_iter(begun.flat_map(Result::unwrap)), target.path(), false).unwrap();
    assert_eq!((restored.collections, restored.records), (2, 707));
    assert!(right_answers(target.path()) == right);
    assert!(Database::check_directory(target.path()).unwrap().damage.is_empty());
}

/// If this fails, the format has changed, and older backups may be lost.
#[test]
fn the_format_is_the_one_that_is_promised() {
    let request = [&b"\x01\x10"[..], &xxhash_rust::xxh3::xxh3_128(b"r").to_le_bytes(), b"\x07\x05\x01\x00"].concat();
    let entries = [
        entry(2, b"\x04keys\x02\x00\xff"),
        entry(1, &[&b"\x01c\x04case\x01\x02st\x05saint\x00\xac\x02"[..], &request].concat()),
        entry(2, b"\x05model\x01m"),
        entry(3, b"\x02\xc3\xa9\x09\x02\x02\x02\x0d\x01t\x04town\x02en\x01\x01k\x02\x01x\x01y"),
        entry(1, b"\x01d\x04none\x00\x03dna\x00\x00"),
    ];
    let (backup, target) = (wrapped(1, &entries.concat()), tempfile::tempdir().unwrap());
    restore(&backup, target.path(), false).unwrap();

    let database = open(target.path(), small());
    let mut wanted = Record { weight: 9, ..Record::new("é", ["é"]) };
    wanted.terms.push(Term { text: "t".into(), field: "town".into(), language: "en".into(), preferred: true });
    wanted.attributes.insert("k".into(), vec!["x".into(), "y".into()]);
    let terms = database.collection("c").unwrap();
    assert_eq!((terms.get("é").unwrap(), terms.sequence()), (Some(wanted), 300));
    let receipt = terms.receipt("r", &[Operation::Delete("gone".into())]).unwrap().unwrap();
    assert_eq!((receipt.sequence, receipt.missing), (5, vec!["gone".to_owned()]));
    assert_eq!(backup_of(&database), backup);
}

#[test]
fn a_cut_flipped_foreign_or_newer_backup_changes_nothing() {
    let (source, target, rng) = (everything(), everything(), &mut Rng::with_seed(2));
    let database = open(source.path(), small());
    // So that there are several frames, and an entry that spans them.
    database.collection("dna").unwrap().write(vec![put("long", &"ACGT".repeat(150_000))], None).unwrap();
    let (good, frame) = (backup_of(&database), (256 << 10) + 12);
    drop(open(target.path(), small()));
    let before = contents(target.path());
    let refused = |bad: &[u8], kind: ErrorKind, mention: &str| {
        let verified = BackupReader::open("the.backup", bad).and_then(BackupReader::verify);
        for error in [verified.unwrap_err(), restore(bad, target.path(), true).unwrap_err()] {
            let message = error.to_string();
            assert!(error.kind() == kind && message.contains("the.backup") && message.contains(mention), "{message}");
        }
        assert!(contents(target.path()) == before);
    };

    let edges = [12, 23, 24, 27, 24 + frame, 24 + 2 * frame, good.len() - 12, good.len() - 1];
    for place in edges.into_iter().chain(Vec::from_iter((0..10).map(|_| rng.usize(12..good.len())))) {
        refused(&good[..place], ErrorKind::Damaged, "cut short");
        let mut flipped = good.clone();
        flipped[place] ^= 1 << rng.u8(..8);
        refused(&flipped, ErrorKind::Damaged, "");
    }
    refused(&[&good[..24 + frame], &good[24 + 2 * frame..]].concat(), ErrorKind::Damaged, "checksum");
    refused(&[&good[..], &good].concat(), ErrorKind::Damaged, "after its end");
    refused(&wrapped(2, b"later"), ErrorKind::NewerFormat, "format 2");
    for foreign in [&b""[..], b"id,text\n1,aspirin\n", &before[&target.path().join("CATALOG")]] {
        refused(foreign, ErrorKind::Invalid, "not a Nearish backup");
    }
    for (entries, mention) in [
        (vec![record("a")], "out of order"),
        (vec![collection("c"), record("b"), record("a")], "out of order"),
        (vec![collection("c"), record("a"), record("a")], "out of order"),
        (vec![collection("c"), collection("c")], "out of order"),
        (vec![collection("a\n")], "control character"),
        (vec![collection("c"), named(3, "a", b"\x00\x00\x00\x00")], "no terms"),
        (vec![entry(9, b"")], "cannot be read"),
        (vec![b"\x03\xff\xff\xff\xff\xff\xff\xff\xff\x7f".into()], "longer than the file"),
        (vec![vec![3]], "longer than the file"),
    ] {
        refused(&wrapped(1, &entries.concat()), ErrorKind::Damaged, mention);
    }
}

#[test]
fn names_in_a_backup_never_become_paths() {
    let outer = tempfile::tempdir().unwrap();
    let (data, absolute) = (outer.path().join("a/b/data"), outer.path().join("escaped").display().to_string());
    let names = ["..", "../../escaped", absolute.as_str()];
    let entries = names.map(|name| [collection(name), named(2, name, b"\x01x"), record(name)].concat());
    restore(&wrapped(1, &[named(2, names[1], b"\x00"), entries.concat()].concat()), &data, false).unwrap();
    assert!(files(outer.path()).iter().all(|file| file.starts_with(&data) && !file.ends_with("escaped")));
    let database = open(&data, small());
    names.iter().for_each(|name| assert_eq!(ids(&database.collection(name).unwrap()), [*name]));
}

#[test]
fn a_restore_replaces_only_when_told_and_only_what_is_ours() {
    let (backup, sound) = (wrapped(1, &[collection("new"), record("a")].concat()), everything());
    for is_damaged in [false, true] {
        let target = copy_of(sound.path());
        if is_damaged {
            fs::write(target.path().join("CATALOG"), "rot").unwrap();
        }
        let before = contents(&target.path().join("store"));
        let error = restore(&backup, target.path(), false).unwrap_err();
        assert!(error.kind() == ErrorKind::AlreadyExists && error.to_string().contains("--replace"), "{error}");
        assert!(contents(&target.path().join("store")) == before);

        restore(&backup, target.path(), true).unwrap();
        assert!(before.keys().all(|file| !file.exists()));
        let database = open(target.path(), small());
        assert_eq!((database.names(), database.blob_names()), (vec!["new".to_owned()], Vec::new()));
        database.create("more", Settings::default()).unwrap();
        assert_eq!(restore(&backup, target.path(), true).unwrap_err().kind(), ErrorKind::Locked);
    }
    let foreign = tempfile::tempdir().unwrap();
    let theirs = foreign.path().join("store/2024");
    fs::create_dir_all(&theirs).unwrap();
    assert_eq!(restore(&backup, foreign.path(), true).unwrap_err().kind(), ErrorKind::Invalid);
    assert!(theirs.exists() && files(foreign.path()).is_empty());
}
