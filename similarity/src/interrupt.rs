//! Stops in the middle of one comparison, which for two very long texts takes seconds.
//!
//! A metric cannot fail, so the way out is to unwind. Unlike a made-up score, that can reach no result and no index.

use std::{
    cell::RefCell,
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
};

/// A shorter row is done too soon to be worth the question.
const LONG_ROW: usize = 1024;

thread_local! {
    static IS_UNWANTED: RefCell<Option<Box<dyn Fn() -> bool>>> = const { RefCell::new(None) };
}

struct Interrupted;

/// Runs `work`, and gives `None` if a long comparison on this thread found that it `is_unwanted`.
pub fn interruptible<T>(is_unwanted: impl Fn() -> bool + 'static, work: impl FnOnce() -> T) -> Option<T> {
    let outer = IS_UNWANTED.replace(Some(Box::new(is_unwanted)));
    let outcome = catch_unwind(AssertUnwindSafe(work));
    IS_UNWANTED.set(outer);
    match outcome {
        Ok(done) => Some(done),
        Err(cause) if cause.is::<Interrupted>() => None,
        Err(panic) => resume_unwind(panic),
    }
}

/// A quadratic loop calls this before each row of so many cells.
#[inline(always)]
pub(crate) fn before_row(cells: usize) {
    if cells >= LONG_ROW {
        leave_if_unwanted();
    }
}

#[cold]
fn leave_if_unwanted() {
    if cfg!(panic = "unwind") && IS_UNWANTED.with_borrow(|asked| asked.as_ref().is_some_and(|asked| asked())) {
        resume_unwind(Box::new(Interrupted));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::metric;

    #[test]
    fn a_long_pair_is_left_only_if_it_is_unwanted() {
        let [a, b] = ["aé", "cé"].map(|letters| Vec::from_iter(letters.repeat(LONG_ROW / 2).chars()));
        for name in ["damerau", "levenshtein", "jaro", "bi-sim", "cross-correlation", "token-sort", "editex"] {
            let metric = metric(name).unwrap();
            assert_eq!(interruptible(|| true, || metric.compare(&a, &b)), None, "{name}");
            assert_eq!(interruptible(|| false, || metric.compare(&a, &b)), Some(metric.compare(&a, &b)), "{name}");
        }
    }
}
