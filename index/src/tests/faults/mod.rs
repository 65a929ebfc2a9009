//! Crashes and failing disks, at every step that changes a file.

mod crashes;
mod disk;
mod failures;
mod model;
mod restores;
mod tree;

use std::mem;

use disk::{Fault, TestDisk};
use model::{Model, Step};
use tree::Tree;

use crate::{Database, Generator};

/// What went wrong, in words. A test may expect that.
type Checked<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// A process on a test disk. It is killed when dropped.
struct Process {
    disk: TestDisk,
    database: Database,
}

impl Process {
    fn start(tree: Tree, skipped: Option<&'static str>) -> Checked<Self> {
        let disk = TestDisk::holding(tree, skipped);
        Ok(Self { database: disk.database()?, disk })
    }

    fn run(&mut self, step: &Step) -> crate::Result<()> {
        if matches!(step, Step::Restart) {
            self.database.close();
            self.database = self.disk.database()?;
        }
        step.run(&self.database)
    }

    fn tree(&self) -> Tree {
        self.disk.kernel().tree.clone()
    }

    fn take_moments(&self) -> Vec<(String, Tree)> {
        mem::take(&mut self.disk.kernel().moments)
    }

    /// Fails unless it holds one of these, with no index to mend.
    fn expect(&self, allowed: &[&Model]) -> Checked {
        let steps = self.disk.kernel().moments.len();
        let found = Model::read(&self.database, Generator::Auto)?;
        let writes_keys = |(step, _): &(String, Tree)| step.starts_with("write") && step.ends_with(".keys");
        if self.disk.kernel().moments[steps..].iter().any(writes_keys) {
            return Err("a segment's keys had to be made anew".into());
        }
        if allowed.contains(&&found) { Ok(()) } else { Err(format!("found {found:?}, and not {allowed:?}").into()) }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.disk.kernel().fault = Some((Fault::Broken, 0));
    }
}
