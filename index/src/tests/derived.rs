//! Indexes that are built on first use: who builds them, and who waits.

use std::{
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
    time::{Duration, Instant},
};

use nearish_similarity::metric;
use parking_lot::Mutex;

use super::{files, found, load, open, put, small, texts::Texts};
use crate::{Cancel, Collection, Cue, CueReader, Database, ErrorKind, LoadOptions, Record, Result, Search};

/// Counts the records that it reads, and reads none while its gate is held.
#[derive(Default)]
struct Reader {
    gate: Mutex<()>,
    read: AtomicUsize,
}

impl CueReader for Reader {
    fn fingerprint(&self) -> u64 {
        1
    }

    fn read(&self, _: &Record, take: &mut dyn FnMut(Cue<'_>)) {
        drop(self.gate.lock());
        self.read.fetch_add(1, Ordering::Relaxed);
        take(CUE);
    }
}

const CUE: Cue<'_> = Cue { space: 0, text: &['é'], is_fuzzy: false };

fn cued(collection: &Collection, reader: &Arc<Reader>, cancel: &Cancel) -> Result<u64> {
    collection.with_cues(reader, cancel, |search| search.records_with(CUE))
}

fn loaded(database: &Database) -> Arc<Collection> {
    let mut texts = Texts::phrases(1);
    let records = Vec::from_iter((0..200).map(|id| Record::new(id.to_string(), [texts.next()])));
    load(database, LoadOptions::default(), &records).unwrap();
    database.collection("c").unwrap()
}

#[test]
fn a_caller_stops_waiting_at_its_deadline_and_the_build_goes_on() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), small());
    let (collection, reader) = (loaded(&database), Arc::new(Reader::default()));
    let gate = reader.gate.lock();
    // The first starts the build, and the second finds it under way.
    for _ in 0..2 {
        let hurried = Cancel::at(Instant::now() + Duration::from_millis(100));
        assert_eq!(cued(&collection, &reader, &hurried).unwrap_err().kind(), ErrorKind::DeadlineExceeded);
    }
    drop(gate);
    assert_eq!(cued(&collection, &reader, &Cancel::default()).unwrap(), 200);
    assert_eq!(reader.read.load(Ordering::Relaxed), 200);
}

#[test]
fn a_merge_builds_the_indexes_in_use_until_they_are_not() {
    let directory = tempfile::tempdir().unwrap();
    let database = open(directory.path(), small());
    let (collection, reader) = (loaded(&database), Arc::new(Reader::default()));
    let kinds = || {
        let files = files(&directory.path().join("store"));
        let mut kinds = Vec::from_iter(files.iter().filter_map(|file| Some(file.extension()?.to_owned())));
        kinds.sort();
        kinds
    };
    let merge = || {
        collection.write(vec![put("new", "Zoë Müller")], None).unwrap();
        collection.compact(&Cancel::default()).unwrap();
    };
    let search = || {
        collection.with_lexicon(&Search::new(metric("osa").unwrap()), &Cancel::default(), |_| Ok(())).unwrap();
        ["words", "soundex", "trigram"]
            .map(|spec| found(&collection, "zoe muller", &Search::new(metric(spec).unwrap())))
    };
    let bare = kinds();
    search();
    cued(&collection, &reader, &Cancel::default()).unwrap();
    let in_use = kinds();
    assert_eq!(in_use.len(), bare.len() + 5, "{in_use:?}");

    merge();
    assert_eq!((kinds(), reader.read.load(Ordering::Relaxed)), (in_use, 401));
    assert!(search().iter().all(|ids| ids[0] == "new"));
    assert_eq!(cued(&collection, &reader, &Cancel::default()).unwrap(), 201);
    assert_eq!(reader.read.load(Ordering::Relaxed), 401);

    (0..5).for_each(|_| merge());
    assert_eq!(kinds(), bare);
}
