//! The figures that are measured on request, and not counted as things happen.

use std::{fs, path::Path};

use super::{Database, catalog};
use crate::{figures, part::RECORDS};

impl Database {
    /// Brings the gauges of [`figures`] up to date. It lists the data directory, and waits for no writer.
    pub fn report_figures(&self) {
        figures::declare();
        let (store, mut bytes, mut segments, mut collections) = (catalog::store(&self.0.root), 0, 0, 0);
        // From the files, since a collection that nobody has used yet is not open.
        each_entry(&self.0.root, &mut |path, metadata| {
            if metadata.is_dir() {
                collections += u32::from(path.parent() == Some(&store));
            } else {
                bytes += metadata.len();
                segments += u32::from(path.starts_with(&store) && path.extension().is_some_and(|it| it == RECORDS));
            }
        });
        metrics::gauge!(figures::COLLECTIONS).set(collections);
        metrics::gauge!(figures::SEGMENTS).set(segments);
        metrics::gauge!(figures::DISK_BYTES).set(bytes as f64);
    }
}

/// What is removed meanwhile is passed over.
fn each_entry(directory: &Path, visit: &mut dyn FnMut(&Path, &fs::Metadata)) {
    for entry in fs::read_dir(directory).into_iter().flatten().flatten() {
        let Ok(metadata) = entry.metadata() else { continue };
        visit(&entry.path(), &metadata);
        if metadata.is_dir() {
            each_entry(&entry.path(), visit);
        }
    }
}
