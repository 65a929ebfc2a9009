//! Takes files out of their checksums, and puts them back.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::Edit;
use crate::{
    Result,
    error::Context,
    storage::{BlockWriter, Disk, Encode, Format, Log},
};

/// A block file without its checksums.
#[derive(Default)]
pub(super) struct Opened {
    header: Vec<u8>,
    body: Vec<u8>,
    directory: Vec<u8>,
}

/// Where the directory starts and ends, and the fingerprint.
fn trailer(file: &[u8]) -> [u64; 3] {
    bytemuck::pod_read_unaligned(&file[file.len() - size_of::<[u64; 3]>()..])
}

fn encoded(number: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    bytes.number(number);
    bytes
}

impl Opened {
    pub fn new(file: &[u8]) -> Self {
        let [start, end, _] = trailer(file).map(|place| place as usize);
        let (header, body) = file[..start].split_at(Format::HEADER_BYTES);
        Self { header: header.into(), body: body.into(), directory: file[start..end].into() }
    }

    pub fn apply(&mut self, edit: Edit) {
        let Self { body, directory, .. } = self;
        let (bytes, words, listed) = (body.len(), body.len() / 4, directory.len());
        match edit {
            Edit::BodyByte(place, byte) if bytes > 0 => body[place % bytes] = byte,
            Edit::BodyWord(place, word) if words > 0 => body.as_chunks_mut().0[place % words] = word.to_le_bytes(),
            Edit::Byte(place, byte) if listed > 0 => directory[place % listed] = byte,
            Edit::Number(place, number) if listed > 0 => {
                let start = place % listed;
                let last = (start..listed).find(|&at| directory[at] < 0x80).unwrap_or(listed - 1);
                directory.splice(start..=last, encoded(number));
            }
            _ => {}
        }
    }
}

/// Seals a file in the place of one, and then those that name it by its fingerprint, if they are to follow.
pub(super) fn replace(
    files: &mut [(PathBuf, Vec<u8>)],
    place: usize,
    opened: Opened,
    follows: &dyn Fn(&Path) -> bool,
) -> Result<()> {
    let sealed = BlockWriter::after([opened.header, opened.body].concat()).finish(&opened.directory)?;
    let (old, new) = (encoded(trailer(&files[place].1)[2]), encoded(sealed.fingerprint));
    files[place].1 = sealed.memory;
    for other in 0..files.len() {
        let (name, bytes) = &files[other];
        if old == new || name.extension().is_some_and(|extension| extension == "log") || !follows(name) {
            continue;
        }
        let [start, end, _] = trailer(bytes).map(|place| place as usize);
        if let Some(at) = bytes[start..end].windows(old.len()).position(|window| window == old) {
            let mut naming = Opened::new(bytes);
            naming.directory.splice(at..at + old.len(), new.iter().copied());
            replace(files, other, naming, follows)?;
        }
    }
    Ok(())
}

/// The edits of the directory apply to the log's entries. `draft` is a path to work at.
pub(super) fn forge_log(draft: &Path, log: &[u8], edits: &[Edit]) -> Result<Vec<u8>> {
    fs::write(draft, log).cannot("write", draft)?;
    let mut opened = Opened { directory: Log::open(Arc::new(Disk), draft)?.1, ..Opened::default() };
    edits.iter().for_each(|&edit| opened.apply(edit));
    Log::create(Arc::new(Disk), draft)?.append(&opened.directory)?;
    let mut forged = Opened { body: fs::read(draft).cannot("read", draft)?, ..Opened::default() };
    // Those of the body apply to the frames, and stay unsealed.
    edits.iter().for_each(|&edit| forged.apply(edit));
    fs::remove_file(draft).cannot("remove", draft)?;
    Ok(forged.body)
}

/// The edits of the directory apply to the entries of a backup or a parcel of one frame, and the others to the result, unsealed.
pub(super) fn forge_archive(archive: &[u8], edits: &[Edit]) -> Vec<u8> {
    let (header, frames) = archive.split_at(Format::HEADER_BYTES);
    let length = bytemuck::pod_read_unaligned::<u32>(&frames[..4]) as usize;
    let mut opened = Opened { directory: frames[4..][..length].into(), ..Opened::default() };
    edits.iter().for_each(|&edit| opened.apply(edit));
    let (mut forged, mut checksum) = (Opened { body: header.into(), ..Opened::default() }, 0);
    // Small frames, so that entries straddle them.
    for frame in opened.directory.chunks(500).chain([&[][..]]) {
        checksum = xxh3_64_with_seed(frame, checksum);
        forged.body.extend([&(frame.len() as u32).to_le_bytes(), frame, &checksum.to_le_bytes()].concat());
    }
    edits.iter().for_each(|&edit| forged.apply(edit));
    forged.body
}
