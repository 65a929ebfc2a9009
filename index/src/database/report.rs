//! The figures that are measured on request, and not counted as things happen.

use std::{fs, path::Path};

use super::{Database, catalog};
use crate::{figures, part::RECORDS};

impl Database {
    /// Brings the gauges of [`figures`] up to date. It lists the data directory, and waits for no writer.
    pub fn report_figures(&self) {
        figures::declare();
        let (mut bytes, mut segments, mut collections) = (0, 0, 0);
        // At any depth, since a node's replicas are data directories within its own.
        let is_collection =
            |path: &Path| path.parent().is_some_and(|it| it.ends_with(catalog::STORE) && it != self.0.root);
        // From the files, since a collection that nobody has used yet is not open.
        each_entry(&self.0.root, &mut |path, metadata| {
            if metadata.is_dir() {
                collections += u32::from(is_collection(path));
            } else {
                bytes += metadata.len();
                let is_records = path.extension().is_some_and(|it| it == RECORDS);
                segments += u32::from(is_records && path.parent().is_some_and(is_collection));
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
