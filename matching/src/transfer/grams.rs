//! Where each run of some letters occurs in a text.

use nearish_index::{Cancel, Result};

use super::text::STEPS_PER_CHECK;

/// Long enough that most runs occur once in a book, and short enough that many survive bad OCR.
pub(super) const LONGEST_GRAM: usize = 12;

/// The places of a text, sorted by the hash of the gram that starts at each.
pub(super) struct Grams {
    bits: u32,
    /// Where each hash's places start, and the end.
    starts: Vec<u32>,
    places: Vec<u32>,
}

impl Grams {
    pub(super) fn new(letters: &[u8], length: usize, cancel: &Cancel) -> Result<Self> {
        let count = letters.windows(length).len();
        let bits = count.max(2).next_power_of_two().ilog2();
        let (mut starts, mut places) = (vec![0_u32; (1 << bits) + 1], vec![0; count]);
        // Hashing apart from the scattered writes lets the processor overlap their cache misses.
        let mut hashes = Vec::with_capacity(count);
        while hashes.len() < count {
            cancel.check()?;
            let done = hashes.len();
            hashes.extend(letters[done..].windows(length).take(STEPS_PER_CHECK).map(|gram| hash(gram, bits) as u32));
            hashes[done..].iter().for_each(|&hash| starts[hash as usize] += 1);
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        for (place, &hash) in hashes.iter().enumerate().rev() {
            if place % STEPS_PER_CHECK == 0 {
                cancel.check()?;
            }
            starts[hash as usize] -= 1;
            places[starts[hash as usize] as usize] = place as u32;
        }
        Ok(Self { bits, starts, places })
    }

    /// Every place of the gram, in order, among those of any others with its hash.
    pub(super) fn places(&self, gram: &[u8]) -> &[u32] {
        let hash = hash(gram, self.bits);
        &self.places[self.starts[hash] as usize..self.starts[hash + 1] as usize]
    }
}

fn hash(gram: &[u8], bits: u32) -> usize {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed = match (gram.first_chunk(), gram.last_chunk()) {
        (Some(&head), Some(&tail)) => {
            u64::from_le_bytes(head).wrapping_mul(ODD).rotate_left(29) ^ u64::from_le_bytes(tail)
        }
        _ => gram.iter().fold(0, |packed, &letter| packed << 8 | u64::from(letter)),
    };
    (mixed.wrapping_mul(ODD) >> (64 - bits)) as usize
}
