//! The signals that ask the process to stop.

use std::io;

/// What a shell reports for a process that each signal ends.
const INTERRUPTED: i32 = 130;
#[cfg(unix)]
const TERMINATED: i32 = 143;

/// SIGXFSZ, which comes with a write past the limit on a file's size.
#[cfg(unix)]
const FILE_TOO_LARGE: i32 = 25;

/// Catches Ctrl-C and SIGTERM from now on. The future gives the usual exit code for the first to arrive.
#[cfg(unix)]
pub fn stop_requested() -> io::Result<impl Future<Output = i32>> {
    use tokio::signal::unix::{SignalKind, signal};

    // Once it is caught, such a write fails as on a full disk, and does not end the process.
    drop(signal(SignalKind::from_raw(FILE_TOO_LARGE))?);
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => INTERRUPTED,
            _ = terminate.recv() => TERMINATED,
        }
    })
}

/// Catches Ctrl-C from now on. The future gives the usual exit code.
#[cfg(windows)]
pub fn stop_requested() -> io::Result<impl Future<Output = i32>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move {
        interrupt.recv().await;
        INTERRUPTED
    })
}
