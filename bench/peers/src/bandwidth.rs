//! How fast one core reads memory.

use std::{hint::black_box, time::Instant};

/// Far more than any cache holds.
const WORDS: u64 = (2 << 30) / 8;
const PASSES: usize = 5;

pub fn bytes_a_second() -> f64 {
    let words = Vec::from_iter(0..WORDS);
    let pass = || {
        let started = Instant::now();
        black_box(black_box(&words).iter().fold(0, |all, word| all ^ word));
        size_of_val(&words[..]) as f64 / started.elapsed().as_secs_f64()
    };
    (0..PASSES).map(|_| pass()).fold(0.0, f64::max)
}
