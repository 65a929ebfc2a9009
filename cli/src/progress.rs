//! Progress bars on standard error. They show only on a terminal, and leave nothing behind.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::output::escape;

const TICK: Duration = Duration::from_millis(100);

/// A bar, which is cleared when this is dropped.
pub struct Progress(ProgressBar);

impl Progress {
    /// For work of no known size.
    pub fn spinner(activity: &str) -> Self {
        Self::show("{spinner} {msg} ({elapsed})", activity, None)
    }

    /// For reading a source, whose size may be known.
    pub fn bytes(activity: &str, total: Option<u64>) -> Self {
        let template = match total {
            Some(_) => "{spinner} {msg} [{wide_bar}] {decimal_bytes} of {decimal_total_bytes}, {eta} left",
            None => "{spinner} {msg}: {decimal_bytes} ({elapsed})",
        };
        Self::show(template, activity, total)
    }

    /// For printing results. On a terminal those show the progress themselves, and a bar would get in their way.
    pub fn results(activity: &str, total: Option<u64>) -> Self {
        match total {
            _ if io::stdout().is_terminal() => Self(ProgressBar::hidden()),
            Some(_) => {
                Self::show("{spinner} {msg} [{wide_bar}] {human_pos} of {human_len}, {eta} left", activity, total)
            }
            None => Self::show("{spinner} {msg}: {human_pos} done ({elapsed})", activity, None),
        }
    }

    pub fn set(&self, done: u64) {
        self.0.set_position(done);
    }

    pub fn advance(&self) {
        self.0.inc(1);
    }

    fn show(template: &str, activity: &str, total: Option<u64>) -> Self {
        let style = ProgressStyle::with_template(template).expect("the templates are constants").progress_chars("=> ");
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::stderr())
            .with_style(style)
            .with_message(escape(activity).into_owned())
            .with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(TICK);
        }
        Self(bar)
    }
}
