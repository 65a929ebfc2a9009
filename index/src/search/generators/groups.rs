//! Reads the summary: which groups of a bucket could hold a hit, by the query's trigrams that none of their keys has.

use fearless_simd::{Level, Simd, dispatch, prelude::*, u8x64};
use nearish_similarity::Grams;

use super::{
    sieve::Sieve,
    walk::{EVERY_GROUP, Walk},
};
use crate::{
    Result,
    keys::{BLOCK_KEYS, Bucket, Keys, Row},
    prefetch,
    search::probe::Probe,
};

/// How many trigrams in a row one edit can destroy: a swap touches two letters.
const TRIGRAMS_PER_EDIT: usize = 4;
const MOST_EDITS: usize = 6;

pub(super) struct Groups<'a> {
    level: Level,
    /// The query's trigrams in order, once they are needed, with their rows of the summary.
    sieve: Option<Sieve<'a>>,
    /// For each block of the bucket in hand, a bit for each group that is still to be searched.
    pub alive: Vec<u8>,
}

impl<'a> Groups<'a> {
    pub fn new(level: Level) -> Self {
        Self { level, sieve: None, alive: Vec::new() }
    }

    pub fn keep_all(&mut self, bucket: &Bucket) {
        self.alive.clear();
        self.alive.resize(bucket.blocks(), EVERY_GROUP);
    }

    /// Keeps the groups that could reach the floor: by the summary where that is likely to rule out many.
    pub fn find(&mut self, probe: &mut Probe<'a>, keys: &'a Keys, bucket: &Bucket) -> Result<()> {
        self.keep_all(bucket);
        let Some(first_block) = bucket.summary else { return Ok(()) };
        // More edits would explain the loss of nearly every trigram.
        let edits = probe
            .edits_within(bucket.length, (probe.query.len().saturating_sub(1) / TRIGRAMS_PER_EDIT).min(MOST_EDITS));
        if edits.is_none() && !probe.metric.grams().contains(&Grams::Trigrams) {
            return Ok(());
        }
        let sieve = self.sieve.get_or_insert_with(|| Sieve::new(Grams::Trigrams, probe.query));
        let trigrams = sieve.hashes.len();
        if edits.is_none() {
            // A group of strangers has about a third of a query's trigrams.
            match sieve.least_shared(
                probe.metric,
                probe.query.len(),
                bucket.length,
                probe.metric.prefix_reach(),
                probe.top.floor(),
                trigrams,
            ) {
                Some(least) if 2 * least > trigrams => (sieve.allowed, sieve.is_useful) = (trigrams - least, true),
                _ => return Ok(()),
            }
        }
        sieve.rows.clear();
        sieve.rows.reserve(trigrams);
        for &hash in &sieve.hashes {
            sieve.rows.push(keys.summary_row(bucket, first_block, hash)?);
        }
        probe.explain.filter_bytes += match edits {
            Some(edits) => by_edits(self.level, &sieve.rows, edits, &mut self.alive),
            None => by_count(self.level, sieve, &mut self.alive),
        } as u64;
        Ok(())
    }
}

/// Keeps the groups that pass the sieve, each taken as one key. Gives the bytes read.
fn by_count(level: Level, sieve: &Sieve<'_>, alive: &mut [u8]) -> usize {
    let (groups, mut passed) = (8 * alive.len(), Vec::new());
    let walk = Walk { sieves: std::slice::from_ref(sieve), alive, keys: groups, enough: usize::MAX };
    let read = walk.run(level, &mut (0..groups.div_ceil(BLOCK_KEYS)), &mut passed);
    alive.fill(0);
    passed.into_iter().for_each(|group| alive[group as usize / 8] |= 1 << (group % 8));
    read
}

/// Keeps the groups whose missing trigrams so many edits can explain. Gives the bytes read.
fn by_edits(level: Level, rows: &[Row<'_>], edits: usize, alive: &mut [u8]) -> usize {
    rows.iter().for_each(|row| prefetch(row.as_ptr()));
    let mut lines = 0;
    for (line, alive) in alive.chunks_mut(64).enumerate() {
        let (groups, read) = dispatch!(level, simd => match edits {
            0 => explained::<_, 1>(simd, rows, line),
            1 => explained::<_, 2>(simd, rows, line),
            2 => explained::<_, 3>(simd, rows, line),
            3 => explained::<_, 4>(simd, rows, line),
            4 => explained::<_, 5>(simd, rows, line),
            5 => explained::<_, 6>(simd, rows, line),
            _ => explained::<_, { MOST_EDITS + 1 }>(simd, rows, line),
        });
        alive.copy_from_slice(&groups[..alive.len()]);
        lines += read;
    }
    64 * lines
}

/// The groups whose missing trigrams fit in fewer than `LEVELS` edits' windows, and how many rows it took to tell.
#[inline(always)]
fn explained<S: Simd, const LEVELS: usize>(simd: S, rows: &[Row<'_>], line: usize) -> ([u8; 64], usize) {
    // For each number of edits, the groups in which so many explain the trigrams so far; and the same, a window ago.
    let mut now = [u8x64::splat(simd, !0); LEVELS];
    let mut earlier = [now; TRIGRAMS_PER_EDIT];
    for (window, rows) in rows.chunks(TRIGRAMS_PER_EDIT).enumerate() {
        for (row, earlier) in rows.iter().zip(&mut earlier) {
            prefetch(row.as_ptr().wrapping_add(line + 1));
            let has = u8x64::from_slice(simd, &row[line]);
            now[0] &= has;
            for edits in 1..LEVELS {
                now[edits] = (now[edits] & has) | earlier[edits - 1];
            }
            *earlier = now;
        }
        if now[LEVELS - 1].simd_eq(0).all_true() {
            return ([0; 64], TRIGRAMS_PER_EDIT * (window + 1));
        }
    }
    (now[LEVELS - 1].into(), rows.len())
}
