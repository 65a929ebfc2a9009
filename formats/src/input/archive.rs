//! The members of zip and tar archives, read where they lie.

use std::io::{self, Read};

use zip::ZipArchive;
use zip::result::ZipError;

use super::Source;
use super::expansion::Expansion;
use super::source::Origin;
use super::window::Window;
use crate::background::piped;
use crate::error::{Problem, Result};

const ZIP: &str = "zip archive";
const TAR: &str = "tar archive";
const TAR_BLOCK_BYTES: u64 = 512;

pub(super) fn is_zip(opening: &[u8]) -> bool {
    opening.starts_with(b"PK\x03\x04") || opening.starts_with(b"PK\x05\x06")
}

pub(super) fn is_tar(opening: &[u8]) -> bool {
    matches!(opening.get(257..263), Some(b"ustar\0" | b"ustar ")) && opening[..257].contains(&0)
}

/// A zip archive whose declared sizes are within the limit.
pub(super) struct Zip {
    archive: ZipArchive<Window>,
    /// The path, size and place of each file.
    files: Vec<(String, u64, usize)>,
}

impl Zip {
    pub(super) fn open(source: &mut Source) -> Result<Self> {
        let window = source.window()?;
        let list = || {
            let archive = ZipArchive::new(window)?;
            let mut files = Vec::new();
            for index in 0..archive.len() {
                let entry = archive.by_index_data(index)?;
                if entry.is_file() {
                    files.push((entry.name()?.replace('\\', "/"), entry.size(), index));
                }
            }
            Ok(Self { archive, files })
        };
        let zip = list().map_err(|error| source.error(zip_problem(error)))?;
        if zip.archive.has_duplicate_names() {
            return Err(source.error(Problem::damaged(ZIP, "two of its files have one name")));
        }
        let size = zip.files.iter().fold(0, |sum: u64, (_, size, _)| sum.saturating_add(*size));
        source.expansion.check(size).map_err(|problem| source.error(problem))?;
        Ok(zip)
    }

    pub(super) fn is_workbook(&self) -> bool {
        self.has("xl/workbook.xml")
    }

    /// Whether this is some program's document, and no archive of the user's files.
    pub(super) fn is_document(&self) -> bool {
        self.has("[Content_Types].xml") || self.has("mimetype") || self.is_workbook()
    }

    fn has(&self, path: &str) -> bool {
        self.archive.index_for_name(path).is_some()
    }

    pub(super) fn members(&self, source: &Source) -> Vec<Source> {
        let origin = |index| Origin::Zip(ZipMember { archive: self.archive.clone(), index });
        self.files.iter().map(|(path, size, index)| source.member(path, *size, origin(*index))).collect()
    }
}

pub(super) struct ZipMember {
    archive: ZipArchive<Window>,
    index: usize,
}

impl ZipMember {
    pub(super) fn open(&self, expansion: Expansion) -> io::Result<Box<dyn Read + Send>> {
        let (mut archive, index) = (self.archive.clone(), self.index);
        piped(move |out| {
            let member = archive.by_index(index).map_err(zip_problem)?;
            io::copy(&mut expansion.watch(ZIP, member), out).map(drop)
        })
    }
}

fn zip_problem(error: ZipError) -> Problem {
    match error {
        ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
            Problem::Binary("encrypted, or packed by a rare method, so unpack it first")
        }
        other => Problem::damaged(ZIP, other),
    }
}

pub(super) fn tar_members(source: &mut Source) -> Result<Vec<Source>> {
    let window = source.window()?;
    let list = || {
        let (mut archive, mut members, mut end) = (tar::Archive::new(window.clone()), Vec::new(), 0);
        for entry in archive.entries_with_seek()? {
            let entry = entry?;
            let (start, size) = (entry.raw_file_position(), entry.size());
            let content = window.part(start, size).ok_or_else(|| io::Error::other("it ends inside a file"))?;
            end = (start + size).next_multiple_of(TAR_BLOCK_BYTES);
            if entry.header().entry_type().is_file() {
                let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
                members.push(source.member(path.trim_start_matches("./"), size, Origin::Window(content)));
            }
        }
        if end < window.len() { Ok(members) } else { Err(io::Error::other("it lacks its closing block")) }
    };
    list().map_err(|error| source.error(Problem::damaged(TAR, error)))
}
