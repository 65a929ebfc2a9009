//! Builds that go on after their caller has stopped waiting. One with a short deadline would otherwise never see its index.

use std::{
    panic,
    path::Path,
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

use parking_lot::Mutex;

use crate::{Cancel, Result, error::Context};

/// How long a caller waits between two looks at its signal to stop.
pub(super) const GLANCE: Duration = Duration::from_millis(1);

/// One for each build that may run at a time, so that callers who give up cannot pile them up.
static TURNS: [Mutex<()>; 4] = [const { Mutex::new(()) }; 4];

/// Waits for `build` on a thread of its own, until `cancel` fires. Gives `None` if too many builds are under way.
pub(super) fn apart<T: Send + 'static>(
    build: impl FnOnce() -> Result<T> + Send + 'static,
    cancel: &Cancel,
) -> Option<Result<T>> {
    if TURNS.iter().all(Mutex::is_locked) {
        thread::sleep(GLANCE);
        return None;
    }
    let (sender, outcome) = mpsc::channel();
    let started = thread::Builder::new().name("index".into()).spawn(move || {
        let turn = TURNS.iter().find_map(Mutex::try_lock);
        // The caller may be gone.
        let _ = sender.send(turn.map(|_turn| build()));
    });
    let thread = match started.cannot("start a thread for", Path::new("an index")) {
        Ok(thread) => thread,
        Err(error) => return Some(Err(error)),
    };
    loop {
        match (outcome.recv_timeout(GLANCE), cancel.check()) {
            (Ok(built), _) => return built,
            (Err(RecvTimeoutError::Disconnected), _) => panic::resume_unwind(thread.join().err()?),
            (Err(RecvTimeoutError::Timeout), Err(stopped)) => return Some(Err(stopped)),
            (Err(RecvTimeoutError::Timeout), Ok(())) => {}
        }
    }
}
