//! Restores a backup. Its collections are built beside the old ones, under numbers that no catalogue lists, and a new
//! catalogue then takes the old one's place. So a crash leaves all of the old data, or all of the new.

use std::{io::Read, path::Path, sync::Arc};

use super::{BackupContents, BackupReader, Catalog, Database, backup::Item, catalog, take};
use crate::{
    Cancel, Collection, Error, Result,
    collection::{Environment, Head, Tuning},
    files::{entries, number_of},
    part::SegmentWriter,
    storage::{Disk, FileSystem, sweep},
};

impl<R: Read> BackupReader<R> {
    /// Makes a data directory hold what the backup does, and nothing else. One that holds anything, or is damaged, is
    /// refused without `replace`. Nothing has been read if it fails with [`Error::Locked`], so it can be tried again.
    pub fn restore(&mut self, directory: impl AsRef<Path>, replace: bool) -> Result<BackupContents> {
        self.restore_with(directory.as_ref(), replace, Arc::new(Disk), Tuning::default())
    }

    pub(crate) fn restore_with(
        &mut self,
        directory: &Path,
        replace: bool,
        fs: Arc<dyn FileSystem>,
        tuning: Tuning,
    ) -> Result<BackupContents> {
        refuse_foreign(directory)?;
        let (root, _lock) = take(directory, &*fs)?;
        let store = catalog::store(&root);
        let old = match Catalog::open(&*fs, &root) {
            Ok(old) if replace => old,
            Ok(old) => refuse_occupied(&root, &old).map(|()| old)?,
            Err(Error::Damaged { .. }) if replace => fs.create_dir(&store).map(|()| Catalog::default())?,
            Err(error @ Error::Damaged { .. }) => {
                return Err(Error::AlreadyExists(format!("{error}; pass --replace to restore over it")));
            }
            Err(error) => return Err(error),
        };
        let used = entries(&store).iter().filter_map(|path| number_of(path)).fold(old.last_number, u64::max);
        let tuning = Tuning { background_merges: false, ..tuning };
        let environment = Arc::new(Environment::new(fs.clone(), root.join(catalog::SCRATCH), tuning));

        let mut new = Catalog { last_number: used, ..Catalog::default() };
        let draft = self.build(&environment, &root, &mut new).and_then(|()| new.draft(&*fs, &root));
        draft.inspect_err(|_| sweep(&*fs, &store, |number| number <= used))?.swap()?;
        new.sweep(&*fs, &root);
        Ok(self.contents)
    }

    /// Names from the backup go into the catalogue, and never into a path.
    fn build(&mut self, environment: &Arc<Environment>, root: &Path, new: &mut Catalog) -> Result<()> {
        let mut next = self.item()?;
        while let Some(item) = next {
            let number = new.take_number();
            next = match item {
                Item::Collection(head) => {
                    new.collections.insert(head.name.clone(), number);
                    self.build_collection(environment, &catalog::collection_directory(root, number), head)?
                }
                Item::Blob(name, bytes) => {
                    new.blobs.set(&*environment.fs, &catalog::store(root), number, &name, Some(&bytes))?;
                    self.item()?
                }
                Item::Record(_) => unreachable!("the reader admits no record before a collection"),
            };
        }
        Ok(())
    }

    /// Gives the item that follows the collection.
    fn build_collection(
        &mut self,
        environment: &Arc<Environment>,
        directory: &Path,
        head: Head,
    ) -> Result<Option<Item>> {
        let collection = Collection::blank(environment.clone(), &head.name, directory.into(), head.settings.clone())?;
        let (reading, cancel) = (head.settings.reading()?, Cancel::default());
        let mut out =
            SegmentWriter::new(&environment.scratch, reading, environment.tuning.segment, &cancel)?.in_a_hurry();
        let (mut blobs, mut encoded) = (Vec::new(), Vec::new());
        let next = loop {
            match self.item()? {
                Some(Item::Blob(name, bytes)) => blobs.push((name, bytes)),
                Some(Item::Record(record)) => {
                    encoded.clear();
                    record.encode(&mut encoded);
                    out.push(&encoded)?;
                }
                next => break next,
            }
        };
        collection.fill(head, &blobs, out.finish()?)?;
        collection.build_seeds();
        Ok(next)
    }
}

/// Even `replace` must not sweep a folder of somebody else's that happens to have one of our names.
fn refuse_foreign(directory: &Path) -> Result<()> {
    match [catalog::STORE, catalog::SCRATCH].iter().find(|name| directory.join(name).exists()) {
        Some(name) if !Database::exists(directory) => Err(Error::Invalid(format!(
            "{} is no data directory, and has a {name:?} of its own; restore into an empty folder",
            directory.display()
        ))),
        _ => Ok(()),
    }
}

fn refuse_occupied(root: &Path, old: &Catalog) -> Result<()> {
    const NAMED: usize = 12;
    let held = match old.collections.len() {
        0 if old.blobs.names().is_empty() => return Ok(()),
        0 => "plug-ins or keys".to_owned(),
        count => {
            let more = if count > NAMED { format!(" and {} more", count - NAMED) } else { String::new() };
            format!("the collections {:?}{more}", Vec::from_iter(old.collections.keys().take(NAMED)))
        }
    };
    Err(Error::AlreadyExists(format!(
        "{} already holds {held}; restore into another directory, or pass --replace to lose all that this one holds",
        root.display()
    )))
}
