//! Sends a request again after a failure that may pass. It is only for those that are safe to repeat: the methods that
//! the API marks as idempotent, and writes under a request id.

use std::{
    hash::{BuildHasher, RandomState},
    time::{Duration, Instant, SystemTime},
};

use tokio::time::sleep;

use crate::{Client, Error, ErrorKind};

pub(crate) const DEFAULT_RETRIES: u32 = 4;

const FIRST_PAUSE: Duration = Duration::from_millis(100);
const LONGEST_PAUSE: Duration = Duration::from_secs(5);

/// Awaits `client.service().method(message)`, with retries, and gives the reply or the last status.
macro_rules! repeated {
    ($client:expr, $service:ident().$method:ident($message:expr)) => {{
        let message = &$message;
        let attempt = |client: $crate::Client| async move {
            client.$service().$method(client.request(Clone::clone(message))).await
        };
        $client.repeating(attempt).await.map(tonic::Response::into_inner)
    }};
}

pub(crate) use repeated;

/// What is left of one request's retries and time.
pub(crate) struct Attempts {
    /// Its retries count down.
    client: Client,
    started: Instant,
    pause: Duration,
}

impl Attempts {
    pub(crate) fn start(client: Client) -> Self {
        Self { client, started: Instant::now(), pause: FIRST_PAUSE }
    }

    /// The client for the next attempt, whose timeout is the time that is left.
    pub(crate) fn client(&self) -> Client {
        self.time_left().into_iter().fold(self.client.clone(), Client::with_timeout)
    }

    /// Says whether to try again after this error, and if so, waits first.
    pub(crate) async fn go_on_after(&mut self, error: &Error) -> bool {
        let Some(pause) = self.pause_after(error) else { return false };
        sleep(pause).await;
        true
    }

    fn pause_after(&mut self, error: &Error) -> Option<Duration> {
        // Up to half longer, so that clients who failed together do not return together.
        let pause = self.pause.mul_f64(1.0 + random() as f64 / u64::MAX as f64 / 2.0);
        self.client.retries = self.client.retries.checked_sub(1)?;
        self.pause = LONGEST_PAUSE.min(2 * self.pause);
        let may_pass = matches!(error.kind(), ErrorKind::Unavailable | ErrorKind::Exhausted);
        (may_pass && self.time_left().is_none_or(|left| pause < left)).then_some(pause)
    }

    fn time_left(&self) -> Option<Duration> {
        self.client.timeout.map(|timeout| timeout.saturating_sub(self.started.elapsed()))
    }
}

impl Client {
    /// `attempt` makes its request through the client that it is given.
    pub(crate) async fn repeating<T, E: Clone + Into<Error>, F: Future<Output = Result<T, E>>>(
        &self,
        attempt: impl Fn(Client) -> F,
    ) -> Result<T, E> {
        let mut attempts = Attempts::start(self.clone());
        loop {
            let error = match attempt(attempts.client()).await {
                Ok(reply) => return Ok(reply),
                Err(error) => error,
            };
            if !attempts.go_on_after(&error.clone().into()).await {
                return Err(error);
            }
        }
    }
}

pub(crate) fn new_request_id() -> String {
    format!("{:016x}{:016x}", random(), random())
}

/// Each `RandomState` has keys of its own, which start from the system's randomness.
fn random() -> u64 {
    RandomState::new().hash_one(SystemTime::now())
}

#[cfg(test)]
mod tests {
    use tonic::transport::Channel;

    use super::*;

    /// It makes no call.
    fn client() -> Client {
        Client::new(Channel::from_static("http://127.0.0.1:1").connect_lazy())
    }

    fn pauses(mut attempts: Attempts, kind: ErrorKind) -> Vec<u128> {
        std::iter::from_fn(|| attempts.pause_after(&Error::new(kind, ""))).map(|pause| pause.as_millis()).collect()
    }

    #[tokio::test]
    async fn pauses_double_up_to_a_limit_and_vary() {
        let pauses = pauses(Attempts::start(client().with_retries(20)), ErrorKind::Exhausted);
        assert_eq!(pauses.len(), 20);
        for (number, pause) in pauses.iter().enumerate() {
            let least = (100 << number).min(5000);
            assert!((least..=least * 3 / 2).contains(pause), "{pauses:?}");
        }
        assert!(pauses[10..].iter().any(|&pause| pause != pauses[10]));
    }

    #[tokio::test]
    async fn all_attempts_share_one_deadline() {
        let mut attempts = Attempts::start(client().with_timeout(Duration::from_secs(1)));
        attempts.started -= Duration::from_millis(950);
        assert!(attempts.client().timeout.unwrap() <= Duration::from_millis(50));
        assert!(pauses(attempts, ErrorKind::Unavailable).is_empty());
    }

    #[tokio::test]
    async fn only_a_failure_that_may_pass_is_tried_again() {
        assert_eq!(pauses(Attempts::start(client()), ErrorKind::Unavailable).len(), 4);
        for kind in [ErrorKind::Invalid, ErrorKind::DeadlineExceeded, ErrorKind::Unauthenticated, ErrorKind::Internal] {
            assert!(pauses(Attempts::start(client()), kind).is_empty());
        }
    }
}
