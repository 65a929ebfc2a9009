//! Reads a backup, and takes nothing in it on trust.

use std::{io::Read, path::Path};

use super::{BLOB, BackupContents, COLLECTION, RECORD};
use crate::{
    Error, Reading, Record, Result,
    collection::Head,
    error::quoted,
    limits,
    record::{RecordView, validate_name},
    storage::{ArchiveReader, Decoder},
};

/// A blob or a record belongs to the collection before it. A blob that has none is the database's own.
pub(in crate::database) enum Item {
    Collection(Head),
    Blob(String, Vec<u8>),
    Record(Record),
}

/// A backup, to be verified or restored.
pub struct BackupReader<R> {
    archive: ArchiveReader<R>,
    /// The latest collection's name, and how it reads text.
    collection: Option<(String, Reading)>,
    last_id: String,
    pub(in crate::database) contents: BackupContents,
}

impl<R: Read> BackupReader<R> {
    /// Reads the header, and refuses what is no backup or is from a later release. Errors call it `name`.
    pub fn open(name: impl AsRef<Path>, source: R) -> Result<Self> {
        let archive = ArchiveReader::open(name.as_ref(), source)?;
        Ok(Self { archive, collection: None, last_id: String::new(), contents: BackupContents::default() })
    }

    /// Reads all of it as a restore would, and writes nothing.
    pub fn verify(mut self) -> Result<BackupContents> {
        while self.item()?.is_some() {}
        Ok(self.contents)
    }

    pub(in crate::database) fn item(&mut self) -> Result<Option<Item>> {
        let Some((kind, content)) = self.archive.entry()? else { return Ok(None) };
        let item = decode(kind, content).ok_or_else(|| self.archive.damaged("an entry cannot be read"))?;
        self.admit(&item).map_err(|error| self.archive.damaged(error.to_string()))?;
        Ok(Some(item))
    }

    fn admit(&mut self, item: &Item) -> Result<()> {
        let misplaced = |what: &str, name: &str| Error::Invalid(format!("the {what} {} is out of order", quoted(name)));
        match item {
            Item::Collection(Head { name, settings, .. }) => {
                validate_name("collection name", name)?;
                if self.collection.as_ref().is_some_and(|(before, _)| before >= name) {
                    return Err(misplaced("collection", name));
                }
                self.collection = Some((name.clone(), settings.reading()?));
                self.last_id.clear();
                self.contents.collections += 1;
            }
            Item::Blob(name, _) => validate_name("blob name", name)?,
            Item::Record(record) => {
                let collection = self.collection.as_ref().filter(|_| self.last_id < record.id);
                record.validate(&collection.ok_or_else(|| misplaced("record", &record.id))?.1)?;
                self.last_id.clone_from(&record.id);
                self.contents.records += 1;
            }
        }
        Ok(())
    }
}

fn decode(kind: u8, content: &[u8]) -> Option<Item> {
    let mut from = Decoder::new(content);
    let item = match kind {
        COLLECTION => Item::Collection(Head::decode(&mut from)?),
        BLOB => Item::Blob(from.string()?, from.bytes()?.into()),
        RECORD => return RecordView::new(content).filter(is_modest)?.into_record().map(Item::Record),
        _ => return None,
    };
    from.is_empty().then_some(item)
}

/// A term that equals the id takes one byte, so a small entry could unfold to any size.
fn is_modest(record: &RecordView<'_>) -> bool {
    let mut cursor = record.clone();
    let bytes: usize = std::iter::from_fn(|| cursor.next_term()).map(|term| term.text.len()).sum();
    record.terms == 1 || (record.terms <= limits::RECORD_ITEMS && bytes <= limits::RECORD_BYTES)
}
