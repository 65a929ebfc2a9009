//! A file that is not as it was written gives the right answer or an error that names it, and never anything else.

use std::{
    collections::BTreeSet,
    fs,
    io::{Seek, SeekFrom, Write},
    path::{Path, PathBuf},
};

use fastrand::Rng;

use super::{
    copy_of, files, ids, open, put, small,
    stored::{answers, contents, everything, kind_of, right_answers},
};
use crate::{BackupReader, Cancel, Database, Error, Settings, storage::Format};

const TRUTH: [&str; 5] = ["CATALOG", "MANIFEST", "log", "records", "blob"];
const DERIVED: [&str; 8] = ["keys", "words", "vocabulary", "trigram", "sounds", "tree", "phrases", "cues"];
/// The empty frame that ends a log, and holds no write.
const MARK: usize = 32;

#[derive(Clone, Copy, Debug)]
enum Harm {
    Flip(usize, u8),
    Cut(usize),
    Remove,
}

impl Harm {
    /// In the header, in the trailer, and anywhere.
    fn some(rng: &mut Rng, size: usize) -> Vec<Self> {
        let places = [0..24, size - 24..size, 0..size, 0..size, 0..size];
        let flips = places.map(|places| Self::Flip(rng.usize(places), rng.u8(..8)));
        [&flips[..], &[0, 24, rng.usize(..size), size - 1].map(Self::Cut), &[Self::Remove]].concat()
    }

    fn apply(self, file: &Path) {
        let mut bytes = fs::read(file).unwrap();
        match self {
            Self::Flip(place, bit) => bytes[place] ^= 1 << bit,
            Self::Cut(place) => bytes.truncate(place),
            Self::Remove => return fs::remove_file(file).unwrap(),
        }
        fs::write(file, bytes).unwrap();
    }

    /// Whether it takes anything away from a file of this kind and size.
    fn is_damage(self, kind: &str, size: usize) -> bool {
        match (self, kind) {
            (_, "synced") => false,
            (Self::Flip(place, _) | Self::Cut(place), "log") => place < size - MARK,
            (Self::Remove, _) => kind == "keys" || TRUTH.contains(&kind),
            _ => true,
        }
    }
}

fn names(error: &Error, file: &Path) -> bool {
    matches!(error, Error::Damaged { path, .. } if path == file)
}

fn first_of(directory: &Path, kind: &str) -> PathBuf {
    files(directory).into_iter().filter(|file| kind_of(file) == kind).min().unwrap()
}

#[test]
fn every_kind_of_file_flipped_cut_or_missing_is_named_or_mended() {
    let (sound, rng) = (everything(), &mut Rng::with_seed(1));
    let (right, stored) = (right_answers(sound.path()), contents(sound.path()));
    let kinds = BTreeSet::from_iter(stored.keys().map(|file| kind_of(file)));
    assert_eq!(kinds, TRUTH.into_iter().chain(DERIVED).chain(["seeds", "synced"]).collect());

    for (file, bytes) in &stored {
        let (name, kind) = (file.strip_prefix(sound.path()).unwrap(), kind_of(file));
        let owner = [("store/000001", "c"), ("store/000003", "dna")].into_iter().find(|(at, _)| name.starts_with(at));
        let owner = owner.map(|(_, collection)| collection);
        for harm in Harm::some(rng, bytes.len()) {
            let harmed = || {
                let copy = copy_of(sound.path());
                harm.apply(&copy.path().join(name));
                (copy.path().join(name), copy)
            };
            let (is_damage, is_truth) = (harm.is_damage(kind, bytes.len()), TRUTH.contains(&kind));
            let (file, copy) = harmed();
            match Database::open(copy.path()) {
                Err(error) => assert!(kind == "CATALOG" && names(&error, &file), "{name:?} {harm:?}: {error}"),
                Ok(database) => {
                    for (question, answer) in answers(&database) {
                        let may_fail = is_damage && is_truth && question.0 == owner.unwrap_or_default();
                        let is_fine = match &answer {
                            Ok(answer) => *answer == right[&question],
                            Err(error) => may_fail && names(error, &file),
                        };
                        assert!(is_fine, "{name:?} {harm:?} {question:?}: {answer:?}");
                    }
                }
            }

            let (file, copy) = harmed();
            let found = || {
                let damage = Database::check_directory(copy.path()).unwrap().damage;
                Vec::from_iter(damage.into_iter().map(|damage| (damage.path, damage.collection, damage.mended)))
            };
            let named = Vec::from_iter(is_damage.then(|| (file, owner.map(String::from), !is_truth)));
            assert_eq!(found(), named, "{name:?} {harm:?}");
            assert_eq!(found(), if is_truth { named } else { Vec::new() }, "{name:?} {harm:?}, once checked");
        }
    }
}

#[test]
fn a_log_that_lacks_a_stored_write_is_reported_wherever_it_is_cut_or_flipped() {
    let sound = everything();
    let log = first_of(sound.path(), "log");
    let bytes = fs::read(&log).unwrap();
    for harm in (0..bytes.len() - MARK).flat_map(|place| [Harm::Cut(place), Harm::Flip(place, place as u8 % 8)]) {
        harm.apply(&log);
        let error = Database::open(sound.path()).unwrap().collection("c").err();
        assert!(error.is_some_and(|error| names(&error, &log)), "{harm:?}");
        fs::write(&log, &bytes).unwrap();
    }
}

#[test]
fn a_torn_end_of_the_log_is_no_damage() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), small());
    let collection = database.create("c", Settings::default()).unwrap();
    collection.write(vec![put("1", "early")], None).unwrap();
    // The crash comes while the second write is on its way to the disk.
    let torn = copy_of(directory.path());
    collection.write(vec![put("2", "final")], None).unwrap();
    let bytes = fs::read(first_of(directory.path(), "log")).unwrap();
    fs::write(first_of(torn.path(), "log"), &bytes[..bytes.len() - MARK - 3]).unwrap();

    assert!(Database::check_directory(torn.path()).unwrap().damage.is_empty());
    let database = open(torn.path(), small());
    database.collection("c").unwrap().write(vec![put("3", "after")], None).unwrap();
    let killed = copy_of(torn.path());
    assert_eq!(ids(&open(killed.path(), small()).collection("c").unwrap()), ["1", "3"]);
}

#[test]
fn a_check_goes_on_past_a_lost_catalogue_and_manifest() {
    let directory = everything();
    let harmed = ["CATALOG", "MANIFEST", "records"].map(|kind| first_of(directory.path(), kind));
    harmed.iter().for_each(|file| Harm::Flip(30, 0).apply(file));
    let stored = contents(&directory.path().join("store"));
    let checked = Database::check_directory(directory.path()).unwrap();
    assert_eq!(Vec::from_iter(checked.damage.into_iter().map(|damage| damage.path)), harmed);
    Harm::Remove.apply(&harmed[0]);
    assert!(names(&Database::open(directory.path()).err().unwrap(), &harmed[0]));
    assert!(contents(&directory.path().join("store")) == stored);
}

#[test]
fn rot_in_a_block_that_was_read_before_is_found_by_a_check_and_by_a_backup() {
    for by_backup in [false, true] {
        let directory = everything();
        let (database, records) = (open(directory.path(), small()), first_of(directory.path(), "records"));
        answers(&database);
        let mut file = fs::OpenOptions::new().write(true).open(&records).unwrap();
        file.seek(SeekFrom::Start(100)).and_then(|_| file.write_all(b"rot")).unwrap();
        if by_backup {
            let mut backup = database.backup(&[]).unwrap();
            assert!(names(&backup.find_map(Result::err).unwrap(), &records));
            assert!(backup.next().is_none() && backup.finished().is_none());
        } else {
            assert_eq!(database.check(&Cancel::default()).unwrap().damage[0].path, records);
        }
        assert!(names(&database.collection("c").unwrap().records().find_map(Result::err).unwrap(), &records));
    }
}

fn make_newer(file: &Path) {
    let mut bytes = fs::read(file).unwrap();
    let magic = Box::leak(Box::new(*bytes.first_chunk().unwrap()));
    bytes.splice(..Format::HEADER_BYTES, Format { magic, version: 99 }.header());
    fs::write(file, bytes).unwrap();
}

#[test]
fn a_newer_format_in_any_file_is_refused_untouched() {
    let sound = everything();
    let copy = copy_of(sound.path());
    let backup = open(copy.path(), small()).backup(&[]).unwrap().flat_map(Result::unwrap).collect::<Vec<u8>>();
    let stored = files(sound.path()).into_iter().filter(|file| TRUTH.contains(&kind_of(file)));
    for (place, file) in stored.enumerate() {
        let copy = copy_of(sound.path());
        let (root, file) = (copy.path(), copy.path().join(file.strip_prefix(sound.path()).unwrap()));
        make_newer(&file);
        // An ordinary start would sweep, rebuild or empty each of these.
        Harm::Cut(5).apply(&first_of(root, "keys"));
        let left = ["scratch/000001.7/run", "store/000090/000001.next", "store/000001/000090.next", "LOCK"];
        for path in left[..3 + place % 2].iter().map(|name| root.join(name)) {
            fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, "http://gone\n")).unwrap();
        }
        let before = contents(root);
        let restored = BackupReader::open("backup", &backup[..]).unwrap().restore(root, true);
        for error in [Database::open(root).err(), Database::check_directory(root).err(), restored.err()] {
            assert!(matches!(&error, Some(Error::NewerFormat { path, found: 99, .. }) if *path == file), "{error:?}");
        }
        assert!(contents(root) == before, "{file:?}");
    }
}
