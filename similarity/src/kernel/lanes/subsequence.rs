//! Common subsequences in lanes: the recurrence of [`common_subsequence`](crate::kernel::common_subsequence).

use fearless_simd::{Simd, prelude::*, u8x32};

use super::{Group, LANES, Room, load, where_top};

#[inline(always)]
pub(crate) fn common_subsequences<S: Simd>(simd: S, room: &mut Room, group: Group<'_>) -> u8x32<S> {
    let m = group.keys.length;
    group.turn(simd, &mut room.codes, 0, m);
    room.carried[..m].iter_mut().for_each(|[carry, ..]| *carry = [0; LANES]);
    let mut common = u8x32::splat(simd, 0);
    for strip in &room.strips {
        let mut unused = u8x32::splat(simd, !0);
        for (codes, [carry, ..]) in room.codes.iter().zip(&mut room.carried[..m]) {
            let taken = unused & strip.equal(simd, codes);
            let sum = unused + taken - load(simd, carry);
            *carry = where_top(simd, taken | (unused & !sum)).into();
            unused = sum | (unused ^ taken);
        }
        common += (!unused).count_ones();
    }
    common
}
