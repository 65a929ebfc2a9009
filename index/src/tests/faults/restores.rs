//! A restore that crashes or fails at any step leaves the old data or the new.

use std::sync::Arc;

use fastrand::Rng;

use super::{
    Fault, Model, Process, Step, TestDisk,
    tree::{Crash, Tree},
};
use crate::{BackupContents, BackupReader, Result, tests::small};

/// What the steps leave on a disk, what that holds, and its backup.
fn made_by(steps: &[Step]) -> (Tree, Model, Vec<u8>) {
    let mut process = Process::start(Tree::new(), None).unwrap();
    steps.iter().for_each(|step| process.run(step).unwrap());
    let backup = process.database.backup(&[]).unwrap().flat_map(Result::unwrap).collect();
    (process.tree(), steps.iter().fold(Model::default(), |model, step| model.after(step)), backup)
}

fn restore(backup: &[u8], disk: &TestDisk) -> Result<BackupContents> {
    BackupReader::open("backup", backup)?.restore_with(&disk.data(), true, Arc::new(disk.clone()), small())
}

#[test]
fn a_restore_that_crashes_or_fails_at_any_step_leaves_the_old_data_or_the_new() {
    let rng = &mut Rng::with_seed(1);
    let blob = |owner, content: &str| Step::Blob(owner, Some(content.into()));
    let (_, new, backup) =
        made_by(&[Step::load("a", 9, false, rng), blob(Some("a"), "own"), blob(None, "new"), Step::Create("ü")]);
    let (occupied, old, _) = made_by(&[Step::load("a", 5, false, rng), blob(None, "old"), Step::write("a", 2, rng)]);

    for (tree, old) in [(occupied, old), (Tree::new(), Model::default())] {
        let disk = TestDisk::holding(tree.clone(), None);
        restore(&backup, &disk).unwrap();
        let mut expect = |tree: &Tree, crash, allowed: &[&Model], when: &str| {
            let found = Process::start(tree.after(crash, rng), None).and_then(|process| process.expect(allowed));
            found.unwrap_or_else(|fault| panic!("{crash:?} {when}: {fault}"));
        };
        expect(&disk.kernel().tree, Crash::Drop, &[&new], "at the end");
        for (step, (name, moment)) in disk.kernel().moments.iter().enumerate() {
            for crash in [Crash::Drop, Crash::Kill, Crash::Tear] {
                expect(moment, crash, &[&old, &new], &format!("before {name}"));
            }
            let failing = TestDisk::holding(tree.clone(), None);
            failing.kernel().fault = Some((Fault::Once, step));
            let allowed = if restore(&backup, &failing).is_ok() { vec![&new] } else { vec![&old, &new] };
            expect(&failing.kernel().tree, Crash::Drop, &allowed, &format!("after a failure to {name}"));
        }
    }
}
