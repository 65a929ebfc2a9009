//! The Rust client, when its server is away, is overloaded, or answers into a broken connection.

mod relay;

use std::time::Duration;

use nearish_client::{
    AnnotateOptions, Client, Collection, CompareOptions, CorrectOptions, CorrectTextOptions, CreateOptions, ErrorKind,
    Folding, LoadOptions, Record, Role, SearchOptions, Span, TransferSection,
};
use tokio::time::{sleep, timeout};

use self::relay::Relay;
use crate::api::{assert_fails, bulky};
use crate::harness::{Sandbox, Server};

/// Far more than any step here needs. It only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

/// A server with the collection `c`, behind a relay.
struct Relayed {
    client: Client,
    words: Collection,
    relay: Relay,
    _server: Server,
    _sandbox: Sandbox,
}

impl Relayed {
    async fn start() -> Self {
        let sandbox = Sandbox::loaded("kettle\nnettle\n");
        let server = sandbox.serve(&[]);
        let relay = Relay::before(&server.url).await;
        let client = Client::connect(&relay.url).await.unwrap();
        Self { words: client.collection("c"), client, relay, _server: server, _sandbox: sandbox }
    }

    /// The outcome of a call whose first answer is lost.
    async fn losing<T>(&self, call: impl Future<Output = T>) -> T {
        self.relay.cut(1, 0);
        let outcome = call.await;
        assert_eq!(self.relay.cuts_left(), 0);
        outcome
    }
}

#[tokio::test]
async fn calls_outlast_a_restart_of_the_server() {
    let sandbox = Sandbox::loaded("kettle\nnettle\n");
    let server = sandbox.serve(&[]);
    let (address, client) = (server.url.replace("http://", ""), Client::connect(&server.url).await.unwrap());
    let (patient, options) = (client.clone().with_retries(20).collection("c"), SearchOptions::new().limit(1));
    drop(server);
    assert_fails(client.with_retries(0).collection("c").info().await, ErrorKind::Unavailable, &["connection"]);

    let restart = async {
        sleep(Duration::from_millis(300)).await;
        Server::start(&mut sandbox.command(&["serve", "--listen", &address]))
    };
    let batch = patient.search_batch(["nettel"], &options).into_vec();
    let (found, batch, stored, _server) =
        tokio::join!(patient.search("kettel", &options), batch, patient.put([Record::new("new", ["東京"])]), restart);
    assert_eq!((&*found.unwrap().hits[0].id, &*batch.unwrap()[0].1.hits[0].id), ("kettle", "nettle"));
    assert_eq!(stored.unwrap().sequence_number, patient.info().await.unwrap().sequence_number);
}

#[tokio::test]
async fn a_read_whose_answer_is_lost_is_repeated() {
    let it = Relayed::start().await;
    let (client, words) = (&it.client, &it.words);
    assert_eq!(it.losing(client.collections()).await.unwrap(), ["c"]);
    assert_eq!(
        it.losing(client.compare([("é", "é")], &CompareOptions::new().fold(Folding::None))).await.unwrap()[0].score,
        1.0
    );
    assert_eq!(it.losing(words.get("kettle")).await.unwrap().id, "kettle");
    assert_eq!(it.losing(words.export()).await.unwrap().into_vec().await.unwrap().len(), 2);
    assert_eq!(it.losing(words.search("kettel", &SearchOptions::new())).await.unwrap().hits[0].id, "kettle");
    assert_eq!(it.losing(words.correct("kettel", &CorrectOptions::new())).await.unwrap().hits[0].id, "kettle");
    assert_eq!(it.losing(words.correct_text("nettle", &CorrectTextOptions::new())).await.unwrap().text, "nettle");
    assert_eq!(it.losing(words.annotate("a kettle", &AnnotateOptions::new())).await.unwrap().mentions[0].id, "kettle");
    let text = "The kettle is on the stove, and the nettles are in the pot.";
    let section = TransferSection { text: text.into(), spans: vec![Span { start: 4, end: 10 }], continues: false };
    assert_eq!(it.losing(client.transfer(vec![section], text, Vec::new())).await.unwrap().len(), 1);
}

#[tokio::test]
async fn a_write_whose_answer_is_lost_is_applied_once() {
    let it = Relayed::start().await;
    let (words, records) = (&it.words, [Record::new("new", ["東京"])]);
    let before = words.info().await.unwrap().sequence_number;
    assert_eq!(it.losing(words.put(records.clone())).await.unwrap().sequence_number, before + 1);
    assert_eq!(it.losing(words.delete(["kettle", "absent"])).await.unwrap().missing, ["absent"]);
    assert_eq!(it.losing(words.load_slice(&records, &LoadOptions::new())).await.unwrap().sequence_number, before + 3);
    assert_eq!(words.info().await.unwrap().sequence_number, before + 3);
}

#[tokio::test]
async fn a_write_that_is_not_safe_to_repeat_is_sent_once() {
    let it = Relayed::start().await;
    let new = it.client.collection("new");
    for outcome in [
        it.losing(new.create(&CreateOptions::new())).await.map(drop),
        it.losing(new.load([Record::new("a", ["a"])], &LoadOptions::new())).await.map(drop),
        it.losing(new.drop()).await,
        it.losing(it.client.create_key("ops", Role::Admin, &[])).await.map(drop),
    ] {
        assert_fails(outcome, ErrorKind::Unavailable, &["connection"]);
    }
}

#[tokio::test]
async fn a_batch_that_breaks_midway_goes_on_where_it_was() {
    let it = Relayed::start().await;
    let bulk = it.client.collection("bulk");
    bulk.load(bulky(1000), &LoadOptions::new()).await.unwrap();
    // Each result takes several messages, so the cuts fall inside results.
    let (queries, options) = (["term 1", "term 22", "term 333"], SearchOptions::new().metric("osa").limit(1000));
    let whole = bulk.search_batch(queries, &options).into_vec().await.unwrap();
    // Less than all three take, so that starting anew would never end.
    it.relay.cut(2, 1_800_000);
    assert!(bulk.search_batch(queries, &options).into_vec().await.unwrap() == whole);
    assert!(it.relay.cuts_left() < 2);
}

#[tokio::test]
async fn retries_end_at_their_number_or_at_the_deadline() {
    let it = Relayed::start().await;
    it.relay.cut(10, 0);
    assert_fails(it.client.clone().with_retries(2).collections().await, ErrorKind::Unavailable, &["connection"]);
    assert_eq!(it.relay.cuts_left(), 7);

    it.relay.cut(1000, 0);
    let hurried = it.client.clone().with_retries(u32::MAX).with_timeout(Duration::from_millis(500));
    assert!(timeout(PATIENCE, hurried.collections()).await.unwrap().is_err());
    assert!(it.relay.cuts_left() >= 997);
}
