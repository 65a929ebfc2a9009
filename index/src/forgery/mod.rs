//! Changes one file of a small database, gives it true checksums again, and reads everything.
//!
//! Checksums stop nearly every changed file at the door, so this is how a fuzzer reaches the readers behind them.

mod sample;
mod seal;

use std::{
    fs,
    path::{Path, PathBuf},
};

use seal::Opened;

use crate::{BackupReader, Cancel, Database, Result, error::Context, files::Kind};

/// The collection that the parcel has.
const SHIPPED: &str = "terms";

/// A database with every kind of file, held in memory.
pub struct Sample {
    /// In order of path.
    files: Vec<(PathBuf, Vec<u8>)>,
    backup: Vec<u8>,
    /// A snapshot of one collection, as a cluster ships it.
    parcel: Vec<u8>,
}

/// A change to a file's body, which has its arrays, or to its directory, which has all else.
#[derive(Clone, Copy, Debug)]
pub enum Edit {
    /// Sets a byte of the directory. Each place is taken modulo the length.
    Byte(usize, u8),
    /// Puts a number of any size in the place of the directory's number that starts here.
    Number(usize, u64),
    /// Sets a byte of the body.
    BodyByte(usize, u8),
    /// Sets an item of the body, taken as an array of `u32`.
    BodyWord(usize, u32),
}

impl Edit {
    /// Any four bytes are an edit.
    pub fn from_bytes([kind, low, high, value]: [u8; 4]) -> Self {
        let place = u32::from_le_bytes([low, high, kind >> 2, 0]) as usize;
        // A power of two or just under one, which is where sums overflow and ranges end.
        let edge = (1u64 << (value >> 2)).wrapping_sub((value & 3).into());
        match kind & 3 {
            0 => Self::Byte(place, value),
            1 => Self::Number(place, edge),
            2 => Self::BodyByte(place, value),
            _ => Self::BodyWord(place, edge as u32),
        }
    }
}

impl Sample {
    /// Builds it in an empty folder.
    pub fn new(folder: &Path) -> Result<Self> {
        let database = sample::build(folder)?;
        // Read while it is open, since closing would empty the log.
        let mut files = Vec::new();
        let mut waiting = vec![PathBuf::from("CATALOG"), PathBuf::from("store")];
        while let Some(name) = waiting.pop() {
            let path = folder.join(&name);
            match fs::read_dir(&path) {
                Ok(entries) => waiting.extend(entries.flatten().map(|entry| name.join(entry.file_name()))),
                Err(_) if Kind::of(&name).is_none() => {}
                Err(_) => files.push((name, fs::read(&path).cannot("read", &path)?)),
            }
        }
        files.sort();
        let mut parcel = Vec::new();
        database.collection(SHIPPED)?.snapshot(&Cancel::default())?.0.send(&mut parcel)?;
        Ok(Self { files, parcel, backup: database.backup(&[])?.collect::<Result<Vec<_>>>()?.concat() })
    }

    /// The files that can be made anew from the records, or else the others.
    pub fn files(&self, derived: bool) -> Vec<&Path> {
        self.files.iter().map(|(name, _)| name.as_path()).filter(|name| is_derived(name) == derived).collect()
    }

    /// Writes it to an empty folder with one file changed, opens it, and uses all that the file bears on. With
    /// `rebuilding`, derived files are left to be made anew from the changed one. Gives the first error.
    pub fn use_forged(&self, folder: &Path, file: &Path, edits: &[Edit], rebuilding: bool) -> Result<()> {
        let beside = |name: &Path| name.starts_with(file.parent().unwrap_or(file)) || name.components().count() < 3;
        let mut files = Vec::from_iter(self.files.iter().filter(|(name, _)| beside(name)).cloned());
        if let Some(place) = files.iter().position(|(name, _)| name == file) {
            if file.extension().is_some_and(|extension| extension == "log") {
                files[place].1 = seal::forge_log(&folder.join("draft"), &files[place].1, edits)?;
            } else {
                let mut opened = Opened::new(&files[place].1);
                edits.iter().for_each(|&edit| opened.apply(edit));
                seal::replace(&mut files, place, opened, &|name| !(rebuilding && is_derived(name)))?;
            }
        }
        for (name, bytes) in files {
            let path = folder.join(name);
            fs::create_dir_all(path.parent().unwrap_or(folder)).cannot("create", &path)?;
            fs::write(&path, bytes).cannot("write", &path)?;
        }
        let database = Database::open(folder)?;
        // The other collections have no files here.
        let is_here = |(number, _): &(u64, _)| {
            file.components().count() < 3 || file.starts_with(crate::storage::numbered("store".as_ref(), *number, ""))
        };
        let extension = file.extension().and_then(|extension| extension.to_str());
        let index = extension.filter(|&extension| is_derived(file) && extension != "keys");
        let names = (1..).zip(sample::NAMES).filter(is_here);
        let mut used = Vec::from_iter(names.map(|(_, name)| sample::use_index(&database, name, index)));
        if !is_derived(file) || rebuilding {
            used.extend(database.names().iter().filter_map(|name| sample::rewrite(&database, name)));
        }
        used.into_iter().collect()
    }

    /// Restores its backup, changed, to an empty folder. One that is admitted must be sound, or this panics.
    pub fn restore_forged(&self, folder: &Path, edits: &[Edit]) -> Result<()> {
        let forged = seal::forge_archive(&self.backup, edits);
        BackupReader::open("forged", &forged[..])?.verify()?;
        BackupReader::open("forged", &forged[..])?.restore(folder, false).expect("a verified backup restores");
        let database = Database::open(folder).expect("a restored directory opens");
        assert!(database.check(&Cancel::default()).is_ok_and(|checked| checked.damage.is_empty()));
        for name in database.names() {
            let used = sample::use_index(&database, &name, Some("keys"));
            assert!(!matches!(used, Err(crate::Error::Damaged { .. })), "{used:?}");
        }
        Ok(())
    }

    /// Installs its parcel, changed, in an empty folder, and uses it.
    pub fn follow_forged(&self, folder: &Path, edits: &[Edit]) -> Result<()> {
        let database = Database::open(folder)?;
        let parcel = database.receive(&seal::forge_archive(&self.parcel, edits)[..])?;
        database.follow_parcel(SHIPPED, parcel, 1)?;
        sample::use_index(&database, SHIPPED, Some("keys"))
    }
}

fn is_derived(name: &Path) -> bool {
    Kind::of(name) == Some(Kind::Derived)
}
