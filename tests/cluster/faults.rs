//! Faults under writes and searches. No acknowledged write is lost, and no answer falls short in silence.

use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use fastrand::Rng;
use nearish_client::{Collection, ErrorKind, LoadOptions, Record, SearchOptions};
use nearish_index::{Database, replica::Shard};
use tokio::task::JoinHandle;

use super::rig::Rig;
use super::samples::{assert_alike, exported, id, record, records};
use super::{Single, eventually};

const SHARDS: u32 = 3;

/// Each write stamps all of these records with its number, so a search shows the place that each shard is at.
const WITNESSES: usize = 12;
const WITNESS: &str = "the witness";

/// What a caller gives a node before it turns to another.
const DEADLINE: Duration = Duration::from_secs(3);

#[derive(Default)]
struct Progress {
    acknowledged: AtomicUsize,
    answered: AtomicUsize,
    is_over: AtomicBool,
}

struct Trial {
    rig: Rig,
    single: Single,
    progress: Arc<Progress>,
    callers: [JoinHandle<()>; 2],
}

fn witnesses(write: usize) -> impl Iterator<Item = Record> {
    (0..WITNESSES).map(move |number| Record::new(format!("witness {number}"), [WITNESS, &write.to_string()]))
}

fn assert_passing(error: &nearish_client::Error) {
    let kinds = [ErrorKind::Unavailable, ErrorKind::DeadlineExceeded, ErrorKind::Cancelled];
    assert!(kinds.contains(&error.kind()), "{error:?}");
}

/// Each write is sent, under one request id, to node after node until one acknowledges it.
async fn write(nodes: Vec<Collection>, single: Collection, progress: Arc<Progress>) {
    let (rng, mut last_sequence) = (&mut Rng::with_seed(4), 0);
    for write in (1..).take_while(|_| !progress.is_over.load(SeqCst)) {
        let (number, gone) = (rng.usize(..300), id(rng.usize(..300)));
        let new = Vec::from_iter(witnesses(write).chain([record(rng, number)]));
        for is_put in [false, true] {
            let send = async |collection: &Collection| match collection.with_request_id(format!("{write} {is_put}")) {
                once if !is_put => once.delete([&gone]).await.map(|it| (it.sequence_number, it.missing)),
                once if write % 20 == 0 => {
                    once.load(new.clone(), &<_>::default()).await.map(|it| (it.sequence_number, vec![]))
                }
                once => once.put(new.clone()).await.map(|it| (it.sequence_number, vec![])),
            };
            let (sequence, missing) = loop {
                match send(&nodes[rng.usize(..nodes.len())]).await {
                    Ok(done) => break done,
                    Err(error) => assert_passing(&error),
                }
                tokio::time::sleep(Duration::from_millis(20)).await;
            };
            // A delete that was applied twice would find its record missing.
            assert_eq!(missing, send(&single).await.unwrap().1);
            assert!(sequence > std::mem::replace(&mut last_sequence, sequence));
        }
        progress.acknowledged.store(write, SeqCst);
    }
}

async fn search(nodes: Vec<Collection>, progress: Arc<Progress>) {
    let rng = &mut Rng::with_seed(5);
    while !progress.is_over.load(SeqCst) {
        let (acknowledged, allows_partial) = (progress.acknowledged.load(SeqCst), rng.bool());
        let options = SearchOptions::new().metric(["osa", "tfidf"][rng.usize(..2)]).min_score(0.99).limit(0);
        let options = options.include_records(true).allow_partial(allows_partial);
        match nodes[rng.usize(..nodes.len())].search(WITNESS, &options).await {
            Ok(result) => {
                assert!(if result.partial { allows_partial && !result.exact } else { result.hits.len() == WITNESSES });
                let stamp = |record: Record| record.terms[1].text.parse::<usize>().unwrap();
                let stamps = Vec::from_iter(result.hits.into_iter().map(|hit| stamp(hit.record.unwrap())));
                let is_current = stamps.iter().all(|&stamp| stamp == stamps[0] && stamp >= acknowledged);
                assert!(
                    result.stale || is_current,
                    "write {acknowledged} is missing, or half of one shows: {stamps:?}"
                );
                progress.answered.fetch_add(usize::from(!result.partial && !result.stale), SeqCst);
            }
            Err(error) => assert_passing(&error),
        }
        tokio::time::sleep(Duration::from_millis(10)).await;
    }
}

impl Trial {
    async fn start(flags: &[&'static str]) -> Self {
        let (rig, single, progress) = (Rig::start(flags).await, Single::start().await, Arc::<Progress>::default());
        let first = Vec::from_iter(records(&mut Rng::with_seed(6), 200).into_iter().chain(witnesses(0)));
        rig.load(first.clone(), SHARDS, 2).await;
        single.collection.load(first, &LoadOptions::new()).await.unwrap();
        let nodes = Vec::from_iter(rig.nodes.iter().map(|it| it.client.clone().with_timeout(DEADLINE).collection("c")));
        let writer = tokio::spawn(write(nodes.clone(), single.collection.clone(), progress.clone()));
        let trial = Self { rig, single, callers: [writer, tokio::spawn(search(nodes, progress.clone()))], progress };
        trial.goes_on().await;
        trial
    }

    /// Waits for some more writes, and some more whole answers.
    async fn goes_on(&self) {
        let counts = || [&self.progress.acknowledged, &self.progress.answered].map(|count| count.load(SeqCst));
        let before = counts();
        eventually(async || {
            assert!(!self.callers.iter().any(JoinHandle::is_finished), "a caller has failed");
            (counts()[0] > before[0] + 2 && counts()[1] > before[1] + 2).then_some(()).ok_or((before, counts()))
        })
        .await;
    }

    /// Holds each node's answers, and then each replica's files, to the single node.
    async fn finish(mut self) {
        self.goes_on().await;
        self.progress.is_over.store(true, SeqCst);
        for caller in self.callers {
            caller.await.unwrap();
        }
        let mut copies = [0; SHARDS as usize];
        for node in self.rig.through_each() {
            eventually(async || node.info().await.ok().filter(|info| !info.stale).ok_or("stale")).await;
            assert_alike(&node, &self.single.collection, &mut Rng::with_seed(7)).await;
        }
        let expected = exported(&self.single.collection).await;
        for node in &mut self.rig.nodes {
            node.stop();
            for (shard, path) in node.replicas() {
                let stored = Database::open(path).unwrap().collection("c").unwrap();
                let stored = stored
                    .records()
                    .map(Result::unwrap)
                    .map(|it| (it.id, it.weight, it.terms.into_iter().map(|term| term.text).collect()));
                let own = expected.iter().filter(|record| Shard::of_id(record.id.as_bytes(), SHARDS).number == shard);
                let own = own
                    .cloned()
                    .map(|it| (it.id, it.weight, Vec::from_iter(it.terms.into_iter().map(|term| term.text))));
                assert_eq!(Vec::from_iter(stored), Vec::from_iter(own));
                copies[shard as usize] += 1;
            }
        }
        assert_eq!(copies, [2; SHARDS as usize]);
    }
}

fn signal(process: u32, name: &str) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{name} {process}")]).status().unwrap().success());
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn any_node_may_be_killed() {
    let mut trial = Trial::start(&[]).await;
    for ordinal in 0..3 {
        trial.rig.nodes[ordinal].kill();
        trial.goes_on().await;
        trial.rig.restart(ordinal).await;
    }
    trial.finish().await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn the_leader_of_the_stream_may_be_killed_or_paused() {
    let mut trial = Trial::start(&[]).await;
    let leader = trial.rig.nats.leader().await;
    trial.rig.nats.kill(leader);
    trial.goes_on().await;
    trial.rig.nats.restart(leader);
    trial.goes_on().await;
    let leader = trial.rig.nats.id(trial.rig.nats.leader().await);
    signal(leader, "STOP");
    trial.goes_on().await;
    signal(leader, "CONT");
    trial.finish().await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn a_node_may_be_paused_or_cut_off() {
    let trial = Trial::start(&[]).await;
    signal(trial.rig.nodes[0].server().id(), "STOP");
    trial.goes_on().await;
    signal(trial.rig.nodes[0].server().id(), "CONT");
    trial.goes_on().await;
    trial.rig.nodes[1].gate.set_open(false);
    trial.goes_on().await;
    trial.rig.nodes[1].gate.set_open(true);
    trial.finish().await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn a_node_that_was_wiped_or_long_away_starts_from_a_snapshot() {
    let mut trial = Trial::start(&[]).await;
    for is_wiped in [true, false] {
        let reached = trial.rig.nats.logs().await[0].state.last_sequence;
        if is_wiped {
            trial.rig.nodes[2].wipe()
        } else {
            trial.rig.nodes[2].kill()
        }
        trial.rig.flags = vec!["--snapshot-mib", "0"];
        for ordinal in (0..2).filter(|_| is_wiped) {
            // Meanwhile a shard has no replica, which the callers must outlast too.
            trial.rig.restart(ordinal).await;
        }
        eventually(async || {
            let first = trial.rig.nats.logs().await[0].state.first_sequence;
            (first > reached + 2).then_some(()).ok_or("the log is not trimmed")
        })
        .await;
        trial.rig.restart(2).await;
    }
    trial.finish().await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn everything_may_be_killed_at_once() {
    let mut trial = Trial::start(&[]).await;
    (0..3).for_each(|server| trial.rig.nats.kill(server));
    // The nodes come back first, and find no NATS.
    (0..3).for_each(|ordinal| trial.rig.nodes[ordinal].kill());
    (0..3).for_each(|ordinal| trial.rig.spawn(ordinal));
    assert!(!trial.rig.nodes[0].is_ready());
    (0..3).for_each(|server| trial.rig.nats.restart(server));
    trial.finish().await;
}
