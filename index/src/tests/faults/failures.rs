//! A disk that fills or fails at any step fails that change alone, and all works again once the disk does.

use fastrand::Rng;
use nearish_similarity::metric;

use super::{
    Checked, Fault, Model, Process, Step,
    disk::TestDisk,
    tree::{Crash, Tree},
};
use crate::{
    Error, ErrorKind, Generator, Search,
    tests::{files, found, put},
};

/// A stopped database with a segment large enough for derived indexes.
fn stored(rng: &mut Rng) -> (Tree, Model) {
    let (mut process, load) = (Process::start(Tree::new(), None).unwrap(), Step::load("a", 75, false, rng));
    process.run(&load).unwrap();
    (process.tree(), Model::default().after(&load))
}

/// Gives whether the step was long enough to meet the fault.
fn fail(start: &(Tree, Model), step: &Step, fault: (Fault, usize), rng: &mut Rng) -> Checked<bool> {
    let (mut process, recent) = (Process::start(start.0.clone(), None)?, Step::write("a", 3, rng));
    process.run(&recent)?;
    let before = start.1.after(&recent);
    let after = before.after(step);
    process.disk.kernel().fault = Some(fault);
    let outcome = process.run(step);
    if process.disk.kernel().failures == 0 {
        return Ok(outcome.map(|()| false)?);
    }
    if let Err(error) = &outcome {
        let kind = if fault.0 == Fault::Full { ErrorKind::DiskFull } else { ErrorKind::Io };
        assert!(error.kind() == kind && error.to_string().starts_with("cannot "), "{error}");
    }
    let now = if outcome.is_ok() { &after } else { &before };
    if Model::read(&process.database, Generator::BkTree)? != *now {
        return Err(format!("searches do not agree with the reply, {outcome:?}").into());
    }
    let failed = process.tree();
    Process::start(failed.after(Crash::Tear, rng), None)?.expect(&[now, &after])?;

    // What the next process finds in the page cache must not be taken for durable.
    let next = Process::start(failed, None)?;
    next.expect(&[now, &after])?;
    write_and_lose_power(&next, rng).map_err(|fault| format!("in the next process: {fault}"))?;

    process.disk.kernel().fault = None;
    let written = write_and_lose_power(&process, rng)?;
    process.run(step)?;
    let last = if outcome.is_ok() { written } else { written.after(step) };
    Process::start(process.tree().after(Crash::Drop, rng), None)?.expect(&[&last])?;
    Ok(true)
}

/// Once a write is acknowledged, so is all that could be read before it.
fn write_and_lose_power(process: &Process, rng: &mut Rng) -> Checked<Model> {
    let seen = Model::read(&process.database, Generator::Auto)?;
    let write = seen.any_write(rng).unwrap_or(Step::Blob(None, None));
    write.run(&process.database)?;
    let written = seen.after(&write);
    Process::start(process.tree().after(Crash::Tear, rng), None)?.expect(&[&written])?;
    Ok(written)
}

fn fail_at_every_step(fault: Fault) {
    let rng = &mut Rng::with_seed(1);
    let start = stored(rng);
    for step in [
        Step::write("a", 2, rng),
        Step::write("a", 6, rng),
        Step::load("a", 12, true, rng),
        Step::load("ü", 3, false, rng),
        Step::Blob(Some("a"), Some("own".into())),
        Step::Blob(None, Some("shared".into())),
        Step::Compact("a"),
        Step::Create("ü"),
        Step::Remove("a"),
    ] {
        let is_met = |&steps: &usize| {
            fail(&start, &step, (fault, steps), rng).unwrap_or_else(|wrong| panic!("{step:?} at {steps}: {wrong}"))
        };
        assert!((0..).take_while(is_met).count() >= 3, "{step:?}");
    }
}

#[test]
fn a_full_disk_at_any_step_fails_that_change_alone() {
    fail_at_every_step(Fault::Full);
}

#[test]
fn one_failed_write_or_sync_at_any_step_is_never_taken_for_durable() {
    fail_at_every_step(Fault::Once);
}

#[test]
fn a_disk_that_stops_at_any_step_and_comes_back_loses_nothing() {
    fail_at_every_step(Fault::Broken);
}

#[test]
fn a_change_that_fills_the_disk_gives_the_room_back() {
    let rng = &mut Rng::with_seed(2);
    let (tree, _) = stored(rng);
    let blob = |name| Step::Blob(name, Some("large".into()));
    for step in [Step::load("a", 12, false, rng), Step::load("ü", 12, false, rng), blob(Some("a")), blob(None)] {
        for steps in 0.. {
            let mut process = Process::start(tree.clone(), None).unwrap();
            let data = process.disk.data();
            // The draft of a manifest is small, and the next one takes its place.
            let kept = || files(&data).iter().filter(|file| file.extension().is_some_and(|it| it != "new")).count();
            let before = kept();
            process.disk.kernel().fault = Some((Fault::Full, steps));
            match process.run(&step) {
                // Once a manifest may have been swapped in, its files must stay.
                Err(Error::Io { action: "rename", path, .. }) if path.extension().is_none() => break,
                outcome => assert!(outcome.is_err() && kept() == before, "{step:?} at {steps}: {outcome:?}"),
            }
        }
    }
}

#[test]
fn a_start_on_a_full_disk_serves_its_log_and_builds_indexes_in_memory() {
    let process = Process::start(stored(&mut Rng::with_seed(3)).0, None).unwrap();
    let collection = process.database.collection("a").unwrap();
    collection.write(vec![put("recent", "Zoë Müller")], None).unwrap();

    let disk = TestDisk::holding(process.tree(), None);
    disk.kernel().fault = Some((Fault::Full, 0));
    let full = disk.database().unwrap();
    for (spec, query) in [("osa", "zoe muler"), ("words", "muller"), ("soundex", "zoe miller"), ("trigram", "ban")] {
        let search = Search::new(metric(spec).unwrap());
        let wanted = found(&collection, query, &search);
        assert!(!wanted.is_empty() && found(&full.collection("a").unwrap(), query, &search) == wanted, "{spec}");
    }
    assert!(files(&process.disk.data()).iter().any(|file| file.extension().is_some_and(|it| it == "words")));
}
