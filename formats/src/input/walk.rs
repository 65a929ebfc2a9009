//! Finds the files in folders and archives.

use std::collections::BTreeMap;
use std::fs;
use std::io;
use std::path::PathBuf;

use super::archive::{Zip, is_tar, is_zip, tar_members};
use super::source::Origin;
use super::{Source, extension, file_name, unpacked_name};
use crate::error::{Problem, Result};
use crate::limits::{ARCHIVE_NESTING, FOLDER_NESTING};

/// A file, and how the user named it.
pub(crate) struct Found {
    pub(crate) source: Source,
    /// The place, among the sources given, of the one that it is or is in.
    pub(crate) origin: usize,
    /// Whether it is in a folder or an archive.
    pub(crate) is_member: bool,
}

/// Every file in the sources: in their order, and within each by name.
pub(crate) fn walk(sources: Vec<Source>) -> Result<Vec<Found>> {
    let mut found = Vec::new();
    for (origin, mut source) in sources.into_iter().enumerate() {
        match children(&mut source, Depth::default())? {
            Some(files) if files.is_empty() => return Err(source.error(Problem::NothingToRead(Vec::new()))),
            Some(files) => found.extend(files.into_iter().map(|source| Found { source, origin, is_member: true })),
            None => found.push(Found { source, origin, is_member: false }),
        }
    }
    join_pieces(found)
}

#[derive(Clone, Copy, Default)]
struct Depth {
    folders: usize,
    archives: usize,
}

/// The files at any depth below a folder or an archive, or `None` for any other source.
fn children(source: &mut Source, mut depth: Depth) -> Result<Option<Vec<Source>>> {
    let mut members = if matches!(source.origin, Origin::Folder(_)) {
        depth.folders += 1;
        if depth.folders > FOLDER_NESTING {
            return Err(source.error(Problem::Nesting("folders", FOLDER_NESTING)));
        }
        folder_members(source)?
    } else {
        let is_nested = depth.folders + depth.archives > 0;
        if is_nested && !may_hold_data(source.name()) {
            return Ok(None);
        }
        depth.archives += 1;
        if depth.archives > ARCHIVE_NESTING {
            return Err(source.error(Problem::Nesting("archives", ARCHIVE_NESTING)));
        }
        let Some(members) = archive_members(source)? else { return Ok(None) };
        members
    };
    members.retain(|member| !is_system_file(member.name()));
    members.sort_by(|a, b| a.name().cmp(b.name()));
    let mut files = Vec::new();
    for mut member in members {
        match children(&mut member, depth)? {
            Some(inner) => files.extend(inner),
            None => files.push(member),
        }
    }
    Ok(Some(files))
}

fn folder_members(folder: &Source) -> Result<Vec<Source>> {
    let Origin::Folder(path) = &folder.origin else { return Ok(Vec::new()) };
    let entries = fs::read_dir(path).and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let paths = entries.map_err(|error| folder.error(error))?.into_iter().map(|entry| entry.path());
    // To open a named pipe would wait for its writer. A broken link is kept, so that it is reported.
    let is_stored = |metadata: fs::Metadata| metadata.is_file() || metadata.is_dir();
    let wanted =
        paths.filter(|path| !is_system_file(&path.to_string_lossy()) && path.metadata().map_or(true, is_stored));
    let open = |path: PathBuf| {
        let mut member = Source::open(&path)?;
        member.warnings = folder.warnings.clone();
        Ok(member)
    };
    wanted.map(open).collect()
}

fn archive_members(source: &mut Source) -> Result<Option<Vec<Source>>> {
    let opening = source.peek()?;
    if is_tar(&opening) {
        return tar_members(source).map(Some);
    }
    let zip = is_zip(&opening).then(|| Zip::open(source)).transpose()?;
    Ok(zip.filter(|zip| !zip.is_document()).map(|zip| zip.members(source)))
}

/// Releases come with programs and documents that are zip archives too, such as the UMLS's installer.
fn may_hold_data(path: &str) -> bool {
    matches!(extension(path).as_str(), "zip" | "nlm" | "tar" | "tgz" | "txz") && file_name(path) != "mmsys.zip"
}

/// Hidden files, the `._name` shadows of macOS among them, and the lock files of Office.
fn is_system_file(path: &str) -> bool {
    let name = file_name(path);
    name.starts_with('.') || name.starts_with("~$") || name == "__MACOSX"
}

/// The UMLS cuts a large file into `MRCONSO.RRF.aa.gz`, `.ab.gz` and so on, and spreads them over its archives.
fn join_pieces(found: Vec<Found>) -> Result<Vec<Found>> {
    let mut whole = Vec::new();
    let mut cut: BTreeMap<String, Vec<(String, Found)>> = BTreeMap::new();
    for file in found {
        let name = unpacked_name(file_name(file.source.name()));
        let is_piece = |(stem, mark): &(&str, &str)| {
            stem.ends_with(".RRF") && mark.len() == 2 && mark.bytes().all(|byte| byte.is_ascii_lowercase())
        };
        match name.rsplit_once('.').filter(is_piece).map(|(stem, mark)| (stem.to_owned(), mark.to_owned())) {
            Some((stem, mark)) => cut.entry(stem).or_default().push((mark, file)),
            None => whole.push(file),
        }
    }
    for (stem, mut pieces) in cut {
        pieces.sort_by(|a, b| a.0.cmp(&b.0));
        let marks = ('a'..='z').flat_map(|first| ('a'..='z').map(move |second| format!("{first}{second}")));
        if let Some(((mark, piece), expected)) = pieces.iter().zip(marks).find(|((mark, _), expected)| mark != expected)
        {
            let missing = Problem::Incomplete(format!("{stem}.{expected}.gz"));
            let repeated = Problem::expected("one of each piece", &format!("a second {stem}.{mark}"));
            return Err(piece.source.error(if *mark > expected { missing } else { repeated }).fatal());
        }
        let first = &pieces[0].1;
        let folder = first.source.name().strip_suffix(file_name(first.source.name())).unwrap_or_default();
        let (name, origin, is_member) = (format!("{folder}{stem}"), first.origin, first.is_member);
        let source = Source::joined(name, pieces.into_iter().map(|(_, piece)| piece.source).collect())?;
        whole.push(Found { source, origin, is_member });
    }
    Ok(whole)
}
