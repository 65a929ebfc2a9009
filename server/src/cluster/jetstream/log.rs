//! A replicated log: one JetStream stream, whose sequence numbers are ours.
//!
//! It has no consumers, which take many seconds to notice a lost server. The stream's leader announces each entry once it
//! is replicated, and a reader asks by number for any that it missed.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::Duration,
};

use async_nats::{
    Message,
    header::NATS_SEQUENCE,
    jetstream::{
        context::PublishErrorKind,
        message::{PublishMessage, StreamMessage},
        stream::{Config, Info, RawMessageError, RawMessageErrorKind, Republish, Stream},
    },
};
use futures_util::{
    StreamExt,
    stream::{self, BoxStream},
};
use nearish_index::{Error, Result};
use prost::bytes::Bytes;
use tokio::{
    sync::{Mutex, Semaphore, mpsc, watch},
    time::Instant,
};

use super::{CATALOG, LONG_PATIENCE, Nats, PATIENCE, failed, is_missing, random_id, refused, stream_name};

/// A leader that is silent for so long is taken to be gone.
const ANSWER_TIME: Duration = Duration::from_secs(1);

/// A leader that is cut off answers as one for 10 s more. The others wait 4 s at least before they elect another, so it
/// is believed only if most of them have answered it within this time.
const LEASE: Duration = Duration::from_secs(3);

/// The most that a reader keeps of the announcements that it has yet to take.
const ANNOUNCED_BYTES: usize = 16 << 20;

/// An entry must be synced on two servers in this time, or it is sent again.
const APPEND_TIME: Duration = Duration::from_secs(2);

pub(in crate::cluster) struct Log {
    nats: Nats,
    id: String,
    /// The latest answer about its end, and when that was asked for.
    last_asked: Mutex<Option<(Instant, Result<u64>)>>,
    is_in_touch: AtomicBool,
    /// The latest answer was no news.
    is_quiet: AtomicBool,
    /// The stream was last seen to end before an entry that this node knows, as after a power cut with no sync.
    is_short: AtomicBool,
    /// It has given such an entry's number to another, so its end proves nothing any more.
    is_forked: AtomicBool,
    /// The highest sequence number that this node has heard of.
    pub heard: watch::Sender<u64>,
}

impl Log {
    pub fn new(nats: &Nats, id: &str) -> Self {
        let (last_asked, heard, is_quiet, is_short, is_forked) = Default::default();
        Self {
            nats: nats.clone(),
            id: id.into(),
            last_asked,
            is_in_touch: AtomicBool::new(true),
            is_quiet,
            is_short,
            is_forked,
            heard,
        }
    }

    /// Entries that name objects have a subject of their own, so that they can be found without reading the rest.
    fn subject(&self, names_objects: bool) -> String {
        format!("nearish.log.{}.{}", self.id, if names_objects { "objects" } else { "plain" })
    }

    fn announcements_subject(&self) -> String {
        format!("nearish.logged.{}", self.id)
    }

    async fn stream(&self) -> Result<Stream<()>> {
        self.nats
            .context
            .get_stream_no_info(stream_name(&self.id))
            .await
            .map_err(|error| failed("name a stream", error))
    }

    /// Makes the stream, unless it exists. The catalogue's keeps only its last entry.
    pub async fn create(&self, first: u64) -> Result<()> {
        let subjects = format!("nearish.log.{}.*", self.id);
        let destination = format!("{}.*", self.announcements_subject()).replace('*', "{{wildcard(1)}}");
        let config = Config {
            name: stream_name(&self.id),
            subjects: vec![subjects.clone()],
            num_replicas: self.nats.copies(),
            max_messages: if self.id == CATALOG { 1 } else { -1 },
            first_sequence: Some(first),
            republish: Some(Republish { source: subjects, destination, headers_only: false }),
            ..Config::default()
        };
        let create = || async {
            let created = self.nats.ask(PATIENCE, self.nats.context.get_or_create_stream(config.clone())).await?;
            created.map(drop).map_err(|error| failed("make a stream", error))
        };
        self.nats.patiently(LONG_PATIENCE, create).await
    }

    /// Whether the leader answered the last time that it was asked.
    pub fn is_in_touch(&self) -> bool {
        self.is_in_touch.load(Relaxed) && self.nats.is_connected()
    }

    /// What [`end`](Self::end) will probably say, unless writes come too fast to tell.
    pub fn likely_end(&self) -> Option<u64> {
        (self.is_quiet.load(Relaxed) && self.is_in_touch()).then(|| *self.heard.borrow())
    }

    pub fn hear_of(&self, sequence: u64) {
        self.heard.send_if_modified(|heard| sequence > std::mem::replace(heard, sequence.max(*heard)));
    }

    /// A sequence number that no write acknowledged before this call is past. Calls that wait together share one
    /// question to the leader. It gives [`Error::Overtaken`] if the stream was removed.
    pub async fn end(&self) -> Result<u64> {
        let arrived = Instant::now();
        let mut last_asked = self.last_asked.lock().await;
        if let Some((_, answer)) = last_asked.as_ref().filter(|(asked, answer)| {
            *asked > arrived
                || (answer.is_err() && *asked + ANSWER_TIME > arrived && arrived.elapsed() > ANSWER_TIME / 10)
        }) {
            return answer.clone();
        }
        let (asked, answer) = (Instant::now(), self.ask_end().await);
        self.is_in_touch.store(answer.is_ok(), Relaxed);
        last_asked.insert((asked, answer)).1.clone()
    }

    /// As [`end`](Self::end), but it waits for a new leader.
    pub async fn end_patiently(&self) -> Result<u64> {
        self.nats.patiently(PATIENCE, || self.end()).await
    }

    async fn ask_end(&self) -> Result<u64> {
        let heard = *self.heard.borrow();
        let info = self.nats.ask(ANSWER_TIME, self.stream().await?.get_info()).await?;
        let info =
            info.map_err(|error| if is_missing(&error) { Error::Overtaken } else { failed("read a log", error) })?;
        if !has_leader(&info) {
            return Err(failed("read a log", "its stream has no leader"));
        }
        self.is_quiet.store(info.state.last_sequence == heard, Relaxed);
        self.is_short.store(info.state.last_sequence < heard, Relaxed);
        self.expect_whole()?;
        self.hear_of(info.state.last_sequence);
        Ok(info.state.last_sequence)
    }

    fn expect_whole(&self) -> Result<()> {
        if self.is_short.load(Relaxed) || self.is_forked.load(Relaxed) {
            return Err(Error::Unavailable("JetStream has lost entries of a log that this node has".into()));
        }
        Ok(())
    }

    /// Gives the entry's sequence number once it is replicated. With `after`, it must come straight after that entry.
    /// Only [`Error::Overtaken`] says that it was not logged.
    pub async fn append(
        &self,
        entry: Bytes,
        after: Option<u64>,
        names_objects: bool,
        patience: Duration,
    ) -> Result<u64> {
        // By its id, JetStream knows an entry that we send again.
        let mut message = PublishMessage::build().payload(entry).message_id(random_id());
        if let Some(after) = after {
            message = message.expected_last_sequence(after);
        }
        if self.expect_whole().is_err() {
            self.end_patiently().await?;
        }
        let (heard, may_be_logged) = (*self.heard.borrow(), AtomicBool::new(false));
        let attempt = || async {
            let is_first = !may_be_logged.swap(true, Relaxed);
            let send =
                async { self.nats.context.send_publish(self.subject(names_objects), message.clone()).await?.await };
            match self.nats.ask(APPEND_TIME, send).await? {
                Ok(ack) => Ok(Some(ack.sequence)),
                Err(error) if error.kind() == PublishErrorKind::WrongLastSequence => {
                    if is_first {
                        Err(Error::Overtaken)
                    } else {
                        Ok(None)
                    }
                }
                // Nobody listens while there is no leader either.
                Err(error) if error.kind() == PublishErrorKind::StreamNotFound && is_first => {
                    may_be_logged.store(false, Relaxed);
                    self.end().await.and(Err(failed("log a change", "its stream has no leader")))
                }
                Err(error) => Err(refused("log a change", error)),
            }
        };
        let logged = self.nats.patiently(patience, attempt).await?;
        let sequence =
            logged.ok_or_else(|| failed("say whether a change was logged", "its stream's leader changed"))?;
        self.is_forked.fetch_or(sequence <= heard, Relaxed);
        self.expect_whole()?;
        self.hear_of(sequence);
        Ok(sequence)
    }

    /// The entry with this number, unless it was trimmed or is yet to come.
    pub async fn read(&self, sequence: u64) -> Result<Option<Bytes>> {
        let read = self.nats.ask(APPEND_TIME, self.stream().await?.get_raw_message(sequence)).await?;
        Ok(found(read)?.map(|message| message.payload))
    }

    /// The last entry that names objects, with its number.
    pub async fn last(&self) -> Result<Option<(u64, Bytes)>> {
        let (stream, subject) = (self.stream().await?, self.subject(true));
        let read = self.nats.ask(APPEND_TIME, stream.get_last_raw_message_by_subject(&subject)).await?;
        Ok(found(read)?.map(|message| (message.sequence, message.payload)))
    }

    /// All the entries that name objects, with their numbers.
    pub async fn entries_with_objects(&self) -> Result<Vec<(u64, Bytes)>> {
        let (stream, mut entries) = (self.stream().await?, Vec::new());
        loop {
            let from = entries.last().map_or(1, |&(last, _)| last + 1);
            match found(
                self.nats.ask(PATIENCE, stream.get_first_raw_message_by_subject(self.subject(true), from)).await?,
            )? {
                Some(message) => entries.push((message.sequence, message.payload)),
                None => return Ok(entries),
            }
        }
    }

    /// New entries with their numbers, of which any may be missing, and the work that passes them on. The library would
    /// keep gigabytes of them for a reader who is busy.
    pub async fn announcements(&self) -> (BoxStream<'static, (u64, Bytes)>, impl Future<Output = ()>) {
        let subscribed = self.nats.client.subscribe(format!("{}.*", self.announcements_subject())).await;
        let ((sender, mut receiver), room) = (mpsc::unbounded_channel(), Arc::new(Semaphore::new(ANNOUNCED_BYTES)));
        let pass_on = async move {
            let Ok(mut subscribed) = subscribed else { return };
            while let Some(Message { headers, payload, length, .. }) = subscribed.next().await {
                let Some(sequence) = headers.and_then(|it| it.get(NATS_SEQUENCE)?.as_str().parse().ok()) else {
                    continue;
                };
                match room.clone().try_acquire_many_owned(length as u32) {
                    Ok(taken) => drop(sender.send((sequence, payload, taken))),
                    Err(_) => self.hear_of(sequence),
                }
            }
        };
        let kept = stream::poll_fn(move |context| receiver.poll_recv(context));
        (kept.map(|(sequence, payload, _)| (sequence, payload)).boxed(), pass_on)
    }

    /// Removes the entries up to this one, and it too.
    pub async fn trim(&self, sequence: u64) -> Result<()> {
        let stream = self.nats.ask(PATIENCE, self.nats.context.get_stream(stream_name(&self.id))).await?;
        let stream = stream.map_err(|error| failed("trim a log", error))?;
        let purged = self.nats.ask(PATIENCE, stream.purge().sequence(sequence + 1).into_future()).await?;
        purged.map(drop).map_err(|error| failed("trim a log", error))
    }
}

fn has_leader(info: &Info) -> bool {
    let Some(cluster) = &info.cluster else { return true };
    // One that was never seen has no time.
    let heard = cluster.replicas.iter().filter(|peer| peer.active < LEASE && (peer.current || !peer.active.is_zero()));
    cluster.leader.is_some() && 2 * (heard.count() + 1) > info.config.num_replicas
}

fn found(read: std::result::Result<StreamMessage, RawMessageError>) -> Result<Option<StreamMessage>> {
    match read {
        Ok(message) => Ok(Some(message)),
        Err(error) if error.kind() == RawMessageErrorKind::NoMessageFound => Ok(None),
        Err(error) if is_missing(&error) => Err(Error::Overtaken),
        Err(error) => Err(failed("read a log", error)),
    }
}
