//! Jaro's matching in lanes.

use fearless_simd::{Simd, prelude::*, u8x32};

use super::{Column, Group, LANES, LONGEST, Room, STRIP, load, where_zero};

/// For each key: how many letters match, how many of those are out of order, and its common prefix up to `reach`,
/// which is at most a strip.
#[inline(always)]
pub(crate) fn jaro_matches<S: Simd>(
    simd: S,
    room: &mut Room,
    group: Group<'_>,
    window: usize,
    reach: usize,
) -> [Column; 3] {
    let (m, zero) = (group.keys.length, u8x32::splat(simd, 0));
    group.turn(simd, &mut room.codes, 0, m);
    // A strip's letters are within the window of these columns alone.
    let near_columns =
        |number: usize| (STRIP * number).saturating_sub(window).min(m)..(STRIP * (number + 1) + window).min(m);

    // All ones while a column has no partner.
    room.carried[..m].iter_mut().for_each(|[unmatched, ..]| *unmatched = [!0; LANES]);
    let mut taken_in = [zero; LONGEST.div_ceil(STRIP)];
    for (number, (strip, taken_here)) in room.strips.iter().zip(&mut taken_in).enumerate() {
        let (columns, mut taken) = (near_columns(number), zero);
        for (column, (codes, [unmatched, ..])) in
            columns.clone().zip(room.codes[columns.clone()].iter().zip(&mut room.carried[columns]))
        {
            let (from, to) = (column.saturating_sub(window + STRIP * number), column + window + 1 - STRIP * number);
            let near = load(simd, &BELOW[to.min(STRIP)]) & !load(simd, &BELOW[from.min(STRIP)]);
            let free = strip.equal(simd, codes) & near & load(simd, unmatched) & !taken;
            taken |= free & (zero - free);
            *unmatched = (load(simd, unmatched) & where_zero(simd, free)).into();
        }
        *taken_here = taken;
    }

    // The matched columns are paired with the taken letters, both in order, which moves no pair out of the window.
    let (mut matches, mut in_place) = (zero, zero);
    for (number, (strip, &(mut taken))) in room.strips.iter().zip(&taken_in).enumerate() {
        matches += taken.count_ones();
        let (columns, mut agreeing) = (near_columns(number), zero);
        for (codes, [done, ..]) in room.codes[columns.clone()].iter().zip(&mut room.carried[columns]) {
            let partner = taken & (zero - taken) & !load(simd, done);
            taken ^= partner;
            agreeing |= partner & strip.equal(simd, codes);
            *done = (load(simd, done) | !where_zero(simd, partner)).into();
        }
        in_place += agreeing.count_ones();
    }

    let (mut prefix, mut same) = (zero, !zero);
    for (column, codes) in room.codes[..reach.min(m)].iter().enumerate() {
        same &= !where_zero(simd, room.strips[0].equal(simd, codes) & (1 << column));
        prefix -= same;
    }
    [matches.into(), (matches - in_place).into(), prefix.into()]
}

/// So many of a strip's lowest bits.
static BELOW: [Column; STRIP + 1] =
    [[0; LANES], [1; LANES], [3; LANES], [7; LANES], [15; LANES], [31; LANES], [63; LANES], [127; LANES], [255; LANES]];
