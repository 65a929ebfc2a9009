//! A crash at any step loses nothing that was acknowledged, and leaves the rest whole or not there.

use std::collections::HashSet;

use fastrand::Rng;

use super::{
    Checked, Model, Process, Step,
    tree::{Crash, Tree},
};

struct Trial {
    rng: Rng,
    skipped: Option<&'static str>,
    /// How many ways each moment is torn.
    tears: usize,
    crashes: usize,
}

/// A step that was under way, and what the database holds without it and with it.
struct Doubt<'a> {
    step: &'a Step,
    before: &'a Model,
    after: &'a Model,
}

impl Trial {
    fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), skipped: None, tears: 1, crashes: 0 }
    }

    /// Runs the steps from an empty disk, and crashes at each moment of those from `first` on.
    fn run(&mut self, steps: &[Step], first: usize) -> Checked {
        let (mut process, mut before) = (Process::start(Tree::new(), self.skipped)?, Model::default());
        for (number, step) in steps.iter().enumerate() {
            process.run(step)?;
            let (after, moments) = (before.after(step), process.take_moments());
            if number >= first {
                let answered = [("the next step".to_owned(), process.tree())];
                self.crash_at_each(&moments, &Doubt { step, before: &before, after: &after })
                    .and_then(|()| self.crash_at_each(&answered, &Doubt { step, before: &after, after: &after }))
                    .map_err(|fault| format!("step {number}, {step:?}: {fault}"))?;
            }
            before = after;
        }
        Ok(())
    }

    fn crash_at_each(&mut self, moments: &[(String, Tree)], doubt: &Doubt<'_>) -> Checked {
        let mut seen = HashSet::new();
        for (moment, tree) in moments {
            for crash in [Crash::Drop, Crash::Kill].into_iter().chain(vec![Crash::Tear; self.tears]) {
                let left = tree.after(crash, &mut self.rng);
                // Many moments leave the same files, apart from those that the next start only removes.
                let kept = |tree: &Tree| {
                    let listing = tree.listing().into_iter().filter(|(path, _)| !path.starts_with("data/scratch"));
                    Vec::from_iter(listing.map(|(path, content)| (path, content.map(Vec::from))))
                };
                if seen.insert([kept(&left), kept(&left.after(Crash::Drop, &mut self.rng))]) {
                    self.recover(left, doubt).map_err(|fault| format!("{crash:?} before {moment}: {fault}"))?;
                }
            }
        }
        Ok(())
    }

    /// Starts on what a crash left, retries the step, writes once more, and has the power fail during and after that.
    fn recover(&mut self, left: Tree, &Doubt { step, before, after }: &Doubt<'_>) -> Checked {
        self.crashes += 1;
        let process = Process::start(left, self.skipped)?;
        process.expect(&[before, after])?;
        let starting = process.disk.kernel().moments.len();
        step.run(&process.database)?;
        process.expect(&[after]).map_err(|fault| format!("after a retry: {fault}"))?;

        let moments = process.take_moments();
        let chosen = if self.crashes.is_multiple_of(16) { 0..starting } else { 0..0 };
        for (moment, tree) in chosen.chain([self.rng.usize(..moments.len())]).map(|place| &moments[place]) {
            self.lose_power(tree, Crash::Tear, &[before, after])
                .map_err(|fault| format!("and in recovery before {moment}: {fault}"))?;
        }
        let write = after.any_write(&mut self.rng).unwrap_or(Step::Create("a"));
        write.run(&process.database)?;
        self.lose_power(&process.tree(), Crash::Drop, &[&after.after(&write)])
            .map_err(|fault| format!("and after one more write: {fault}").into())
    }

    fn lose_power(&mut self, tree: &Tree, crash: Crash, allowed: &[&Model]) -> Checked {
        Process::start(tree.after(crash, &mut self.rng), self.skipped)?.expect(allowed)
    }
}

#[test]
fn a_crash_at_any_step_of_each_kind_of_change_loses_nothing() {
    let mut trial = Trial::new(0);
    let rng = &mut trial.rng;
    let steps = [
        Step::Create("a"),
        Step::write("a", 2, rng),
        Step::write("a", 6, rng),
        Step::load("ü", 90, false, rng),
        Step::write("a", 1, rng),
        Step::Blob(Some("a"), Some("own".into())),
        Step::Blob(None, Some("shared".into())),
        Step::load("ü", 12, true, rng),
        Step::Remove("ü"),
        Step::load("a", 3, false, rng),
        Step::write("a", 2, rng),
        Step::Restart,
        Step::Merge("a"),
        Step::write("a", 6, rng),
        Step::Compact("a"),
    ];
    trial.run(&steps, 0).unwrap();
    println!("{} crashes", trial.crashes);
}

/// `NEARISH_CRASH_SEEDS=100` runs more.
#[test]
fn a_crash_at_any_step_of_random_changes_loses_nothing() {
    for seed in 1..=std::env::var("NEARISH_CRASH_SEEDS").map_or(1, |seeds| seeds.parse().unwrap()) {
        let (mut trial, mut model, mut steps) = (Trial::new(seed), Model::default(), Vec::new());
        for _ in 0..24 {
            let step = Step::random(&model, &mut trial.rng);
            model = model.after(&step);
            steps.push(step);
        }
        trial.run(&steps, 0).unwrap_or_else(|fault| panic!("seed {seed}, {fault}"));
        println!("seed {seed}: {} crashes", trial.crashes);
    }
}

#[test]
fn each_kind_of_sync_is_missed_when_it_is_taken_out() {
    let rng = &mut Rng::with_seed(0);
    let (write, load) = (Step::write("a", 1, rng), Step::load("a", 3, false, rng));
    let run =
        |skipped, step: &Step| Trial { skipped, tears: 8, ..Trial::new(0) }.run(&[Step::Create("a"), step.clone()], 1);
    let of_load = ["new log", "records", "keys", "blob", "MANIFEST"];
    let of_its_directory =
        ["collection directory before a swap", "collection directory after a swap", "collection directory at a start"];
    let of_create = ["CATALOG", "store directory", "data directory after a swap", "data directory at a start"];
    for (step, kinds) in [
        (write, vec!["log", "parent directory"]),
        (load, [&of_load[..], &of_its_directory].concat()),
        (Step::Create("ü"), of_create.into()),
    ] {
        run(None, &step).unwrap();
        for kind in kinds {
            println!("without the sync of the {kind}: {}", run(Some(kind), &step).expect_err(kind));
        }
    }
}

#[test]
fn a_receipt_is_given_only_for_a_durable_write() {
    let mut trial = Trial::new(0);
    let write = Step::Write("a", "request".into(), vec![("1".into(), Some("é".into()))]);
    let (mut process, written) = (Process::start(Tree::new(), None).unwrap(), Model::default().after(&write));
    process.run(&Step::Create("a")).unwrap();
    process.take_moments();
    process.run(&write).unwrap();
    let (_, unsynced) = process.take_moments().into_iter().find(|(step, _)| step.starts_with("sync")).unwrap();

    let next = Process::start(unsynced, None).unwrap();
    assert!(next.database.collection("a").unwrap().receipt("request", &[]).unwrap().is_some());
    trial.lose_power(&next.tree(), Crash::Drop, &[&written]).unwrap();
}
