//! A stable external sort, in bounded memory, of items that begin with their key.

use std::{
    cmp::Reverse,
    collections::BinaryHeap,
    fs::File,
    io::{BufReader, Read},
    path::PathBuf,
};

use xxhash_rust::xxh3::xxh3_64;

use super::{Decoder, ScratchDir, numbered};
use crate::{Error, Result, error::Context};

const BUFFER_BYTES: usize = 256 << 10;

fn key(item: &[u8]) -> &[u8] {
    Decoder::new(item).bytes().unwrap_or_default()
}

struct Entry {
    /// The key's first bytes, which settle most comparisons without a cache miss.
    prefix: u64,
    start: u32,
    end: u32,
}

impl Entry {
    fn item<'a>(&self, arena: &'a [u8]) -> &'a [u8] {
        &arena[self.start as usize..self.end as usize]
    }
}

pub(crate) struct Sorter {
    directory: ScratchDir,
    memory: usize,
    arena: Vec<u8>,
    entries: Vec<Entry>,
    /// Each run on disk, with the number of its items.
    runs: Vec<(PathBuf, usize)>,
}

impl Sorter {
    pub fn new(directory: ScratchDir, memory: usize) -> Self {
        Self { directory, memory, arena: Vec::new(), entries: Vec::new(), runs: Vec::new() }
    }

    /// Adds the item that `write` appends.
    pub fn push(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> Result<()> {
        if self.arena.len() + size_of_val(&self.entries[..]) >= self.memory {
            self.spill()?;
        }
        let start = self.arena.len();
        write(&mut self.arena);
        let mut prefix = [0; 8];
        prefix.iter_mut().zip(key(&self.arena[start..])).for_each(|(to, from)| *to = *from);
        self.entries.push(Entry {
            prefix: u64::from_be_bytes(prefix),
            start: start as u32,
            end: self.arena.len() as u32,
        });
        Ok(())
    }

    fn sort(&mut self) {
        let arena = &self.arena;
        self.entries.sort_by(|a, b| a.prefix.cmp(&b.prefix).then_with(|| key(a.item(arena)).cmp(key(b.item(arena)))));
    }

    fn spill(&mut self) -> Result<()> {
        self.sort();
        let path = numbered(self.directory.path(), self.runs.len() as u64, "run");
        let mut file = self.directory.fs().open(&path, 0)?;
        let mut buffer = Vec::new();
        for item in self.entries.iter().map(|entry| entry.item(&self.arena)) {
            buffer.extend_from_slice(bytemuck::bytes_of(&[item.len() as u32, xxh3_64(item) as u32]));
            buffer.extend_from_slice(item);
            if buffer.len() >= BUFFER_BYTES {
                file.append(&buffer)?;
                buffer.clear();
            }
        }
        file.append(&buffer)?;
        self.runs.push((path, self.entries.len()));
        self.arena.clear();
        self.entries.clear();
        Ok(())
    }

    /// Hands over every item, by key, and those of one key in the order in which they came.
    pub fn finish(mut self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        if self.runs.is_empty() {
            self.sort();
            return self.entries.iter().try_for_each(|entry| take(entry.item(&self.arena)));
        }
        self.spill()?;
        (self.arena, self.entries) = (Vec::new(), Vec::new());

        let mut runs = Vec::new();
        let mut heads = BinaryHeap::new();
        for (number, (path, left)) in std::mem::take(&mut self.runs).into_iter().enumerate() {
            let reader = BufReader::with_capacity(BUFFER_BYTES, File::open(&path).cannot("open", &path)?);
            runs.push(Run { path, reader, left, item: Vec::new() });
            if runs[number].advance()? {
                heads.push(Reverse((key(&runs[number].item).to_vec(), number)));
            }
        }
        while let Some(Reverse((mut head, number))) = heads.pop() {
            let run = &mut runs[number];
            take(&run.item)?;
            if run.advance()? {
                key(&run.item).clone_into(&mut head);
                heads.push(Reverse((head, number)));
            }
        }
        Ok(())
    }
}

struct Run {
    path: PathBuf,
    reader: BufReader<File>,
    left: usize,
    item: Vec<u8>,
}

impl Run {
    fn advance(&mut self) -> Result<bool> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(false) };
        self.left = left;
        let mut header = [0u32; 2];
        self.reader.read_exact(bytemuck::bytes_of_mut(&mut header)).cannot("read", &self.path)?;
        self.item.clear();
        (&mut self.reader).take(header[0].into()).read_to_end(&mut self.item).cannot("read", &self.path)?;
        if xxh3_64(&self.item) as u32 != header[1] {
            return Err(Error::damaged(&self.path, "an item fails its checksum"));
        }
        Ok(true)
    }
}
