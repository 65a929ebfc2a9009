//! Finds out that a later release has written a directory, before anything in it is locked, swept or mended.

use std::{fs::File, io::Read, path::Path};

use super::catalog;
use crate::{
    Error, Result,
    files::{Kind, entries},
    storage::Format,
};

/// Reads the header of each file that cannot be rebuilt. Damage is left for whoever opens the file.
pub(super) fn refuse(root: &Path) -> Result<()> {
    let stored = entries(&catalog::store(root)).into_iter();
    let stored = stored.flat_map(|path| if path.is_dir() { entries(&path) } else { vec![path] });
    for path in std::iter::once(root.join(catalog::NAME)).chain(stored) {
        let mut header = [0; Format::HEADER_BYTES];
        if let Some(format) = Kind::of(&path).and_then(Kind::format)
            && File::open(&path).and_then(|mut file| file.read_exact(&mut header)).is_ok()
            && let Err(newer @ Error::NewerFormat { .. }) = format.check(&path, &header)
        {
            return Err(newer);
        }
    }
    Ok(())
}
