//! Immutable files with a checksum for each block, verified on first touch, so that opening reads next to nothing.
//!
//! The header, sections, a directory that says where they are, the checksums, and a trailer of three `u64`: where the
//! directory starts, where it ends, and a checksum of the checksums and those two.

use std::{
    fs::File,
    io,
    ops::Range,
    path::{Path, PathBuf},
    sync::atomic::{AtomicBool, Ordering},
};

use bytemuck::Pod;
use memmap2::Mmap;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::{Decoder, Encode, FileSystem, Format, WriteFile};
use crate::{Error, Result, error::Context, prefetch};

const BLOCK: usize = 16 << 10;
const TRAILER: usize = 24;
const WRITE_SIZE: usize = 128 * BLOCK;
const CACHE_LINE: usize = 64;

/// Where some bytes are in a file.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Section {
    pub start: usize,
    pub len: usize,
}

impl Section {
    pub fn encode(self, out: &mut Vec<u8>) {
        out.size(self.start);
        out.size(self.len);
    }

    /// It lies within the file, so its length is safe to count and to allocate by.
    pub fn decode(from: &mut Decoder<'_>, file: &BlockFile) -> Option<Self> {
        let (start, len) = (from.size()?, from.size()?);
        (start.checked_add(len)? <= file.directory.start).then_some(Self { start, len })
    }
}

pub(crate) struct BlockWriter {
    /// With none, everything stays in `buffer`.
    file: Option<Box<dyn WriteFile>>,
    buffer: Vec<u8>,
    written: usize,
    checksums: Vec<u64>,
}

impl BlockWriter {
    pub fn create(fs: &dyn FileSystem, path: &Path, format: Format) -> Result<Self> {
        Ok(Self { file: Some(fs.open(path, 0)?), ..Self::in_memory(format) })
    }

    pub fn in_memory(format: Format) -> Self {
        Self { file: None, buffer: format.header(), written: 0, checksums: Vec::new() }
    }

    /// In memory, going on from the start of a file.
    #[cfg(any(test, feature = "forgery"))]
    pub fn after(start: Vec<u8>) -> Self {
        Self { file: None, buffer: start, written: 0, checksums: Vec::new() }
    }

    pub fn position(&self) -> usize {
        self.written + self.buffer.len()
    }

    pub fn append(&mut self, mut bytes: &[u8]) -> Result<()> {
        while self.file.is_some() && self.buffer.len() + bytes.len() >= WRITE_SIZE {
            let head;
            (head, bytes) = bytes.split_at(WRITE_SIZE - self.buffer.len());
            self.buffer.extend_from_slice(head);
            self.sum_buffer();
            self.file.as_mut().map_or(Ok(()), |file| file.append(&self.buffer))?;
            self.written += WRITE_SIZE;
            self.buffer.clear();
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    /// Appends an array, starting on a cache line.
    pub fn section<T: Pod>(&mut self, items: &[T]) -> Result<Section> {
        self.append(&[0; CACHE_LINE][..self.position().wrapping_neg() % CACHE_LINE])?;
        let section = Section { start: self.position(), len: size_of_val(items) };
        self.append(bytemuck::cast_slice(items))?;
        Ok(section)
    }

    fn sum_buffer(&mut self) {
        for block in self.buffer.chunks(BLOCK) {
            self.checksums.push(xxh3_64_with_seed(block, self.checksums.len() as u64));
        }
    }

    /// Ends the file with its directory, and syncs it.
    pub fn finish(mut self, directory: &[u8]) -> Result<Finished> {
        let start = self.position();
        self.append(directory)?;
        self.sum_buffer();
        self.checksums.extend([start as u64, self.position() as u64]);
        let fingerprint = xxh3_64(bytemuck::cast_slice(&self.checksums));
        self.checksums.push(fingerprint);
        self.buffer.extend_from_slice(bytemuck::cast_slice(&self.checksums));
        if let Some(file) = &mut self.file {
            file.append(&std::mem::take(&mut self.buffer))?;
            file.sync()?;
        }
        Ok(Finished { fingerprint, memory: self.buffer })
    }
}

pub(crate) struct Finished {
    pub fingerprint: u64,
    /// The whole file, if it was written in memory.
    pub memory: Vec<u8>,
}

/// A small file that is ready to take the place of another. Until it does, nothing has changed.
#[must_use]
pub(crate) struct Replacement<'a> {
    fs: &'a dyn FileSystem,
    directory: &'a Path,
    draft: PathBuf,
    name: &'a str,
}

impl<'a> Replacement<'a> {
    pub fn write(
        fs: &'a dyn FileSystem,
        directory: &'a Path,
        name: &'a str,
        format: Format,
        content: &[u8],
    ) -> Result<Self> {
        let draft = directory.join(name).with_extension("new");
        BlockWriter::create(fs, &draft, format)?.finish(content)?;
        // What the new file names must be durable before it is.
        fs.sync_dir(directory)?;
        Ok(Self { fs, directory, draft, name })
    }

    /// A crash leaves one file or the other. After a failure it may be either.
    pub fn swap(self) -> Result<()> {
        self.fs.rename(&self.draft, &self.directory.join(self.name))?;
        self.fs.sync_dir(self.directory)
    }
}

enum Backing {
    Mapped(Mmap),
    /// Words, so that arrays are aligned; and the length in bytes.
    Memory(Vec<u64>, usize),
}

impl Backing {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Mapped(map) => map,
            Self::Memory(words, len) => &bytemuck::cast_slice(words)[..*len],
        }
    }
}

pub(crate) struct BlockFile {
    path: PathBuf,
    backing: Backing,
    directory: Range<usize>,
    verified: Box<[AtomicBool]>,
    fingerprint: u64,
}

fn word_at(bytes: &[u8], at: usize) -> u64 {
    bytemuck::pod_read_unaligned(&bytes[at..at + 8])
}

/// Opens a file that must exist.
pub(crate) fn open_stored(path: &Path) -> Result<File> {
    match File::open(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(Error::damaged(path, "it is missing")),
        opened => opened.cannot("open", path),
    }
}

impl BlockFile {
    pub fn open(path: &Path, format: Format) -> Result<Self> {
        Self::map(path, &open_stored(path)?, Some(format))
    }

    /// Verifies every byte of a file, of any format if none is given.
    pub fn open_verified(path: &Path, mut file: &File, format: Option<Format>) -> Result<Self> {
        // A bad sector is an error to `read`, but a signal to one who meets it in a mapping.
        io::copy(&mut file, &mut io::sink()).cannot("read", path)?;
        let file = Self::map(path, file, format)?;
        file.bytes(0..file.directory.end)?;
        Ok(file)
    }

    fn map(path: &Path, file: &File, format: Option<Format>) -> Result<Self> {
        // SAFETY: these files are never changed once written, and the directory's lock keeps other writers out.
        let map = unsafe { Mmap::map(file) }.cannot("map", path)?;
        Self::new(path, Backing::Mapped(map), format)
    }

    pub fn in_memory(bytes: &[u8], format: Format) -> Result<Self> {
        Self::new(
            Path::new("(memory)"),
            Backing::Memory(bytemuck::pod_collect_to_vec(bytes), bytes.len()),
            Some(format),
        )
    }

    fn new(path: &Path, backing: Backing, format: Option<Format>) -> Result<Self> {
        let bytes = backing.bytes();
        if bytes.len() < TRAILER {
            return Err(Error::damaged(path, "it is cut short"));
        }
        format.map_or(Ok(()), |format| format.check(path, bytes))?;
        let [start, end, fingerprint] = [0, 8, 16].map(|at| word_at(bytes, bytes.len() - TRAILER + at));
        let (directory, blocks) = (start as usize..end as usize, (end as usize).div_ceil(BLOCK));
        if directory.end.checked_add(8 * blocks + TRAILER) != Some(bytes.len())
            || xxh3_64(&bytes[directory.end..bytes.len() - 8]) != fingerprint
        {
            return Err(Error::damaged(path, "it is cut short, or its checksums are changed"));
        }
        let verified = (0..blocks).map(|_| AtomicBool::new(false)).collect();
        Ok(Self { path: path.into(), backing, directory, verified, fingerprint })
    }

    /// For a file that is about to be renamed: the path that errors should name.
    pub fn known_as(self, path: &Path) -> Self {
        Self { path: path.into(), ..self }
    }

    /// Has each block verified again when it is next read, since the disk may have changed it.
    pub fn distrust(&self) {
        self.verified.iter().for_each(|verified| verified.store(false, Ordering::Relaxed));
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A checksum of the whole file, by which others name it.
    pub fn fingerprint(&self) -> u64 {
        self.fingerprint
    }

    pub fn size(&self) -> u64 {
        self.backing.bytes().len() as u64
    }

    #[cold]
    pub fn malformed(&self) -> Error {
        Error::damaged(&self.path, "its content cannot be read")
    }

    pub fn directory(&self) -> Result<&[u8]> {
        self.bytes(self.directory.clone())
    }

    #[inline(always)]
    pub fn bytes(&self, range: Range<usize>) -> Result<&[u8]> {
        let Some(bytes) = self.backing.bytes()[..self.directory.end].get(range.clone()) else {
            return Err(self.malformed());
        };
        for block in range.start / BLOCK..range.end.div_ceil(BLOCK) {
            if !self.verified[block].load(Ordering::Relaxed) {
                self.verify(block)?;
            }
        }
        Ok(bytes)
    }

    /// Some items of an array.
    #[inline(always)]
    pub fn items<T: Pod>(&self, section: Section, items: Range<usize>) -> Result<&[T]> {
        let (start, end) = (items.start * size_of::<T>(), items.end * size_of::<T>());
        if end > section.len {
            return Err(self.malformed());
        }
        bytemuck::try_cast_slice(self.bytes(section.start + start..section.start + end)?).map_err(|_| self.malformed())
    }

    #[inline(always)]
    pub fn item<T: Pod>(&self, section: Section, place: usize) -> Result<T> {
        Ok(self.items(section, place..place + 1)?[0])
    }

    /// An array of which only the items in `wanted` may be read, since no others are verified.
    #[inline(always)]
    pub fn sparse(&self, section: Section, wanted: impl Iterator<Item = Range<usize>>) -> Result<&[u8]> {
        for range in wanted {
            prefetch(self.items::<u8>(section, range)?.as_ptr());
        }
        self.backing.bytes().get(section.start..section.start + section.len).ok_or_else(|| self.malformed())
    }

    /// Starts to bring an item into the cache.
    #[inline(always)]
    pub fn prefetch<T>(&self, section: Section, place: usize) {
        prefetch(self.backing.bytes().as_ptr().wrapping_add(section.start + place * size_of::<T>()));
    }

    /// How many items at the start of an array satisfy `is_before`.
    pub fn partition_point<T: Pod>(&self, section: Section, is_before: impl Fn(T) -> bool) -> Result<usize> {
        let (mut low, mut high) = (0, section.len / size_of::<T>());
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if is_before(self.item(section, middle)?) { (middle + 1, high) } else { (low, middle) };
        }
        Ok(low)
    }

    /// A whole array.
    #[inline(always)]
    pub fn array<T: Pod>(&self, section: Section) -> Result<&[T]> {
        self.items(section, 0..section.len / size_of::<T>())
    }

    #[cold]
    fn verify(&self, block: usize) -> Result<()> {
        let (bytes, start) = (self.backing.bytes(), block * BLOCK);
        let end = (start + BLOCK).min(self.directory.end);
        if xxh3_64_with_seed(&bytes[start..end], block as u64) != word_at(bytes, self.directory.end + 8 * block) {
            return Err(Error::damaged(&self.path, format!("bytes {start} to {end} fail their checksum")));
        }
        self.verified[block].store(true, Ordering::Relaxed);
        Ok(())
    }
}
