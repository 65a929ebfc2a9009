//! Edit distances in lanes: the recurrence of [`edit_distance`](crate::kernel::edit_distance), within Ukkonen's band.

use fearless_simd::{Simd, prelude::*, u8x32};

use super::{Column, Group, LANES, Room, STRIP, load, where_top};

/// Each key's distance from a query of `n` characters, and a bit for each lane in which it is at most `most`. In the
/// other lanes it may be too large.
#[inline(always)]
pub(crate) fn edit_distances<S: Simd, const SWAPS: bool>(
    simd: S,
    room: &mut Room,
    group: Group<'_>,
    n: usize,
    most: usize,
) -> (Column, u64) {
    let m = group.keys.length;
    let most = most.min(n.max(m));
    let Some(spare) = most.checked_sub(n.abs_diff(m)) else { return ([0; LANES], 0) };
    // A path of at most that many edits strays only so far from the diagonals of its two ends. A swap looks one further.
    let stray = spare / 2 + usize::from(SWAPS);
    let (behind, ahead) = (n.saturating_sub(m) + stray, m.saturating_sub(n) + stray);

    let zero = u8x32::splat(simd, 0);
    let mut distance = u8x32::splat(simd, n.abs_diff(m) as u8);
    let (mut ready, mut last_end, mut near) = (0, 0, group.used());
    for (number, strip) in room.strips.iter().enumerate() {
        let first_row = STRIP * number;
        let (start, end) = (first_row.saturating_sub(behind), m.min(first_row + STRIP + ahead));
        ready = group.turn(simd, &mut room.codes, ready, end);
        // Outside the band, each cell is taken to cost one more than its neighbour, which is never too little.
        room.carried[last_end..end].fill([[!0; LANES], [0; LANES], [0; LANES]]);
        last_end = end;

        let (mut up, mut down, mut last_level, mut last_equal, mut steps) = (!zero, zero, zero, zero, zero);
        for (column, (codes, [rises, falls, swaps])) in
            (start..end).zip(room.codes[start..end].iter().zip(&mut room.carried[start..end]))
        {
            let (equal, rise_in, fall_in) = (strip.equal(simd, codes), load(simd, rises), load(simd, falls));
            let seeds = equal | (fall_in & 1);
            let mut level = (((seeds & up) + up) ^ up) | (seeds | down);
            if SWAPS {
                let swappable = !last_level & equal;
                level |= (swappable + swappable - load(simd, swaps)) & last_equal;
                (*swaps, last_level, last_equal) = (where_top(simd, swappable).into(), level, equal);
            }
            let (rise, fall) = (down | !(level | up), level & up);
            let (rise_above, fall_above) = (rise + rise - rise_in, fall + fall - fall_in);
            (up, down) = (fall_above | !(level | rise_above), rise_above & level);
            (*rises, *falls) = (where_top(simd, rise).into(), where_top(simd, fall).into());
            // The diagonal that ends in the last cell, where it crosses this strip.
            let row = (column + n).wrapping_sub(m + first_row);
            steps |= !level & load(simd, &ROW_BITS[row.min(STRIP)]);
        }
        distance += steps.count_ones();
        near &= distance.simd_le(most as u8).to_bitmask();
        if near == 0 {
            break;
        }
    }
    (distance.into(), near)
}

/// The bit of each row of a strip, and none for a row outside it.
static ROW_BITS: [Column; STRIP + 1] =
    [[1; LANES], [2; LANES], [4; LANES], [8; LANES], [16; LANES], [32; LANES], [64; LANES], [128; LANES], [0; LANES]];
