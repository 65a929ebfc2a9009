//! What the targets share: how an input is laid out, and how its files are read.

use std::{io::Cursor, sync::LazyLock};

use nearish_formats::{DecimalMark, Error, Format, Inputs, Kind, Options, Source};
use nearish_index::forgery::{Edit, Sample};

/// A byte that chooses a reader, a byte of flags, and the rest. `@` is 0 as either, `A` is 1, and so on.
pub struct Input<'a> {
    pub choice: usize,
    flags: u8,
    pub rest: &'a [u8],
}

impl<'a> Input<'a> {
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let (&[choice, flags], rest) = bytes.split_first_chunk()?;
        Some(Self { choice: usize::from(choice ^ b'@'), flags: flags ^ b'@', rest })
    }

    pub fn flag(&self, bit: u8) -> bool {
        self.flags >> bit & 1 == 1
    }

    /// A format by its place in the list, from 1. Any other is left to be detected.
    pub fn format(&self) -> Option<Format> {
        Format::all().get(self.choice.wrapping_sub(1)).copied()
    }

    pub fn options(&self) -> Options {
        let named = |bit, name: &str| self.flag(bit).then(|| name.to_owned());
        Options {
            skip_bad: self.flag(0),
            retired: self.flag(1),
            all_names: self.flag(1),
            languages: named(2, "de").into_iter().chain(named(2, "en-GB")).collect(),
            kind: self.flag(3).then_some(Kind::Sequences),
            text: Vec::from_iter(named(4, "name")),
            decimal: self.flag(4).then_some(DecimalMark::Comma),
            encoding: named(5, "shift_jis").and_then(|name| name.parse().ok()),
            header: named(7, "id").into_iter().chain(named(7, "name")).collect(),
            ..Options::default()
        }
    }
}

/// The first line, and what follows it.
pub fn headed(bytes: &[u8]) -> (String, &[u8]) {
    let end = bytes.iter().position(|&byte| byte == b'\n').unwrap_or(bytes.len());
    (String::from_utf8_lossy(&bytes[..end]).into(), bytes.get(end + 1..).unwrap_or_default())
}

/// A file whose name is on its first line.
pub fn source(bytes: &[u8]) -> Source {
    let (name, content) = headed(bytes);
    Source::from_reader(name, Cursor::new(content.to_vec())).on_warning(|_| {})
}

/// An error is a fine answer, as long as it can be put in words.
pub fn settle<T>(result: Result<T, impl ToString>) -> Option<T> {
    result.map_err(|error| assert!(!error.to_string().is_empty())).ok()
}

/// Reads items up to the first error.
pub fn drain<T>(mut items: impl Iterator<Item = Result<T, Error>>) -> Result<(), Error> {
    items.try_for_each(|item| item.map(drop))
}

/// Reads sources as a load does.
pub fn load(sources: Vec<Source>, options: &Options) -> Result<(), Error> {
    for records in Inputs::find(sources, options)? {
        let mut records = records?;
        records.layout();
        for record in records.by_ref() {
            let record = record?;
            assert!(!record.id.is_empty(), "a record has no id: {record:?}");
        }
    }
    Ok(())
}

pub static SAMPLE: LazyLock<Sample> = LazyLock::new(|| Sample::new(tempfile::tempdir().unwrap().path()).unwrap());

pub fn edits(bytes: &[u8]) -> Vec<Edit> {
    Vec::from_iter(bytes.as_chunks().0.iter().map(|&bytes| Edit::from_bytes(bytes)))
}

/// Uses the sample database with one of its files forged. The rest of the input is the edits.
pub fn use_forged(input: &Input<'_>, derived: bool) {
    let files = SAMPLE.files(derived);
    let edits = edits(input.rest);
    let folder = tempfile::tempdir().unwrap();
    // Rebuilding is slow, so three flags must ask for it.
    let rebuilding = (0..3).all(|bit| input.flag(bit));
    let used = SAMPLE.use_forged(folder.path(), files[input.choice % files.len()], &edits, rebuilding);
    assert!(settle(used).is_some() || !edits.is_empty(), "the sample cannot be read even unchanged");
}
