//! What one thread can learn of another, and do to it. Only Linux offers this.

use std::time::Duration;

/// A thread that is still running.
#[cfg(target_os = "linux")]
pub(super) struct Thread {
    id: libc::id_t,
    clock: Option<libc::clockid_t>,
}

#[cfg(target_os = "linux")]
impl Thread {
    /// Ten steps leave a thread about a tenth of another's share of a busy core.
    const NICER_BY: i32 = 10;

    pub(super) fn current() -> Self {
        let mut clock = 0;
        // SAFETY: both ask about the calling thread, and `clock` is valid to write to.
        let (id, failure) = unsafe { (libc::gettid(), libc::pthread_getcpuclockid(libc::pthread_self(), &mut clock)) };
        Self { id: id as libc::id_t, clock: (failure == 0).then_some(clock) }
    }

    /// How long it has been on a core.
    pub(super) fn cpu_time(&self) -> Option<Duration> {
        let (clock, mut time) = (self.clock?, libc::timespec::default());
        // SAFETY: `time` is valid to write to.
        let failure = unsafe { libc::clock_gettime(clock, &mut time) };
        (failure == 0).then(|| Duration::new(time.tv_sec as u64, time.tv_nsec as u32))
    }

    /// It cannot be undone. If the system refuses, the thread merely keeps its share.
    pub(super) fn lower_priority(&self) {
        // SAFETY: neither call takes a pointer.
        unsafe {
            let nice = libc::getpriority(libc::PRIO_PROCESS, self.id);
            libc::setpriority(libc::PRIO_PROCESS, self.id, nice + Self::NICER_BY);
        }
    }
}

#[cfg(not(target_os = "linux"))]
pub(super) struct Thread;

#[cfg(not(target_os = "linux"))]
impl Thread {
    pub(super) fn current() -> Self {
        Self
    }

    pub(super) fn cpu_time(&self) -> Option<Duration> {
        None
    }

    pub(super) fn lower_priority(&self) {}
}
