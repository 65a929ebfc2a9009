//! Where bytes come from: a file, a member of an archive or a stream, plain or packed by gzip or xz.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::mem;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::read::MultiGzDecoder;
use lzma_rust2::XzReader;

use super::Warnings;
use super::archive::ZipMember;
use super::expansion::Expansion;
use super::window::Window;
use crate::background::piped;
use crate::error::{Error, Problem, Result};
use crate::limits::XZ_MEMORY_KIB;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
const XZ_MAGIC: &[u8] = b"\xfd7zXZ\0";
pub(crate) const OPENING_BYTES: usize = 64 << 10;

type Stream = Box<dyn Read + Send>;

/// A file, a folder or a stream that has not been read yet.
pub struct Source {
    name: String,
    /// As stored.
    pub(crate) size: Option<u64>,
    pub(super) origin: Origin,
    pub(super) expansion: Expansion,
    pub(crate) bytes_read: BytesRead,
    pub(crate) warnings: Warnings,
    pub(crate) sheet: Option<String>,
    /// The flag that names a sheet, in a command that has one.
    pub(crate) sheet_flag: Option<&'static str>,
}

/// Files are opened only when they are read, as a folder may have more than a process can hold open.
pub(super) enum Origin {
    Folder(PathBuf),
    File(PathBuf),
    Window(Window),
    Zip(ZipMember),
    Stream(Stream),
    /// A stream that is counted and unpacked already.
    Opened(Stream),
}

impl Source {
    /// A file or a folder.
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let metadata = path.metadata().map_err(|error| Problem::Io(error).at(&name, None))?;
        if metadata.is_dir() {
            return Ok(Self::new(name, None, Origin::Folder(path.into())));
        }
        if !metadata.is_file() {
            let pipe = File::open(path).map_err(|error| Problem::Io(error).at(&name, None))?;
            return Ok(Self::from_reader(name, pipe));
        }
        let source = Self::new(name, Some(metadata.len()), Origin::File(path.into()));
        source.expansion.add_packed(metadata.len());
        Ok(source)
    }

    /// A file that is open already, and need have no path. Its name is used as that of a [stream](Self::from_reader).
    pub fn from_file(name: impl Into<String>, file: File) -> Result<Self> {
        let name = name.into();
        let window = Window::of(file).map_err(|error| Problem::Io(error).at(&name, None))?;
        let size = window.len();
        let source = Self::new(name, Some(size), Origin::Window(window));
        source.expansion.add_packed(size);
        Ok(source)
    }

    /// Wraps a stream. The name appears in errors, and its extension is a hint to the format.
    pub fn from_reader(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        Self::new(name.into(), None, Origin::Stream(Box::new(reader)))
    }

    /// Has `tell` called with a sentence for each thing that is guessed or passed over, such as an encoding or a title.
    #[must_use]
    pub fn on_warning(self, tell: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { warnings: Warnings::to(tell), ..self }
    }

    /// The name that errors use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Waits until a stream has given its opening, or has ended.
    pub fn await_opening(&mut self) -> Result<()> {
        if matches!(self.origin, Origin::Stream(_)) { self.peek().map(drop) } else { Ok(()) }
    }

    fn new(name: String, size: Option<u64>, origin: Origin) -> Self {
        let (expansion, bytes_read) = Default::default();
        Self {
            name,
            size,
            origin,
            expansion,
            bytes_read,
            warnings: Warnings::to(|_| {}),
            sheet: None,
            sheet_flag: None,
        }
    }

    /// A file in this archive.
    pub(super) fn member(&self, path: &str, size: u64, origin: Origin) -> Self {
        let member = Self::new(format!("{}/{path}", self.name), Some(size), origin);
        Self { expansion: self.expansion.clone(), warnings: self.warnings.clone(), ..member }
    }

    /// The pieces of one file, each unpacked on its own. A piece may end in the middle of a line.
    pub(crate) fn joined(name: String, pieces: Vec<Self>) -> Result<Self> {
        let size = pieces.iter().map(|piece| piece.size).sum();
        let mut whole = Self::new(name, size, Origin::Opened(Box::new(io::empty())));
        let mut stream: Stream = Box::new(io::empty());
        for mut piece in pieces {
            (piece.bytes_read, whole.warnings) = (whole.bytes_read.clone(), piece.warnings.clone());
            stream = Box::new(stream.chain(piece.content()?));
        }
        Ok(Self { origin: Origin::Opened(stream), ..whole })
    }

    pub(crate) fn error(&self, problem: impl Into<Problem>) -> Error {
        problem.into().at(&self.name, None)
    }

    /// The first bytes, unpacked. They will be read again.
    pub(crate) fn peek(&mut self) -> Result<Vec<u8>> {
        let is_stream = matches!(self.origin, Origin::Stream(_) | Origin::Opened(_));
        let counter = if is_stream { self.bytes_read.clone() } else { BytesRead::default() };
        let mut content = self.unpacked(counter).map_err(|problem| self.error(problem))?;
        let mut opening = Vec::new();
        content.by_ref().take(OPENING_BYTES as u64).read_to_end(&mut opening).map_err(|error| self.error(error))?;
        if is_stream {
            self.origin = Origin::Opened(Box::new(Cursor::new(opening.clone()).chain(content)));
        }
        Ok(opening)
    }

    /// All of the bytes, unpacked. A stream gives them only once.
    pub(super) fn content(&mut self) -> Result<Stream> {
        self.unpacked(self.bytes_read.clone()).map_err(|problem| self.error(problem))
    }

    /// The content in a form that can be read in any order, as an archive must be. Later reads use the same copy.
    pub(super) fn window(&mut self) -> Result<Window> {
        let stored = match &self.origin {
            Origin::File(path) => Some(File::open(path).and_then(Window::of).map_err(|error| self.error(error))?),
            Origin::Window(window) => Some(window.clone()),
            _ => None,
        };
        if let Some(window) = stored
            && !is_packed(&magic(&mut window.clone()).map_err(|error| self.error(error))?)
        {
            return Ok(window);
        }
        let window = Window::spill(self.content()?).map_err(|error| self.error(error))?;
        self.origin = Origin::Window(window.clone());
        Ok(window)
    }

    fn unpacked(&mut self, count: BytesRead) -> Result<Stream, Problem> {
        let taken = |stream: &mut Stream| mem::replace(stream, Box::new(io::empty()));
        let (inner, packed): (Stream, _) = match &mut self.origin {
            Origin::Folder(_) => return Err(Problem::Folder),
            Origin::Opened(stream) => return Ok(taken(stream)),
            Origin::Stream(stream) => (taken(stream), Some(self.expansion.clone())),
            Origin::File(path) => (Box::new(File::open(path)?), None),
            Origin::Window(window) => (Box::new(window.clone()), None),
            Origin::Zip(member) => (member.open(self.expansion.clone())?, None),
        };
        let mut stored = Counting { inner, count, packed };
        let magic = magic(&mut stored)?;
        let (is_gzip, is_xz) = (magic.starts_with(GZIP_MAGIC), magic == XZ_MAGIC);
        let whole = Cursor::new(magic).chain(stored);
        Ok(if is_gzip {
            Box::new(self.expansion.watch("gzip data", MultiGzDecoder::new(whole)))
        } else if is_xz {
            // To unpack xz is slower than all else that a load does, so it gets a thread.
            let expansion = self.expansion.clone();
            piped(move |out| {
                io::copy(
                    &mut expansion
                        .watch("xz data", XzReader::new_mem_limit(BufReader::new(whole), true, XZ_MEMORY_KIB)),
                    out,
                )
                .map(drop)
            })?
        } else {
            Box::new(whole)
        })
    }
}

fn magic(stream: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut magic = Vec::new();
    stream.take(XZ_MAGIC.len() as u64).read_to_end(&mut magic)?;
    Ok(magic)
}

fn is_packed(magic: &[u8]) -> bool {
    magic.starts_with(GZIP_MAGIC) || magic == XZ_MAGIC
}

/// The last part of a path, whichever system wrote it.
pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// Without any `.gz` or `.xz`.
pub(crate) fn unpacked_name(name: &str) -> &str {
    name.trim_end_matches(".gz").trim_end_matches(".xz")
}

/// In lower case, and under any `.gz` or `.xz`.
pub(crate) fn extension(path: &str) -> String {
    let name = file_name(path).to_lowercase();
    unpacked_name(&name).rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}

/// How much of a source has been read so far, in bytes as stored.
#[derive(Clone, Default)]
pub(crate) struct BytesRead(Arc<AtomicU64>);

impl BytesRead {
    pub(crate) fn get(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}

struct Counting {
    inner: Stream,
    count: BytesRead,
    /// Set for a stream, whose size is known only as it is read.
    packed: Option<Expansion>,
}

impl Read for Counting {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        self.count.0.fetch_add(length as u64, Ordering::Relaxed);
        if let Some(expansion) = &self.packed {
            expansion.add_packed(length as u64);
        }
        Ok(length)
    }
}
