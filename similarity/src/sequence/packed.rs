//! The first look at a seed of DNA, on bases of two bits: a quarter of the memory to miss in, and no loop over letters.

use super::MARGIN;

/// Four codes of DNA to a byte, with room to read eight bytes from any of them. What is no base is taken as some base.
pub fn pack(codes: &[u8]) -> Vec<u8> {
    let byte = |codes: &[u8]| codes.iter().rev().fold(0, |byte, code| byte << 2 | code & 3);
    codes.chunks(4).map(byte).chain([0; 8]).collect()
}

/// The sixteen bases from a place on.
#[inline(always)]
fn sixteen(packed: &[u8], place: usize) -> u32 {
    let bytes =
        packed.get(place / 4..).and_then(|rest| rest.first_chunk()).map_or(0, |&bytes| u64::from_le_bytes(bytes));
    (bytes >> (place % 4 * 2)) as u32
}

/// For each way in which eight bases can differ: the best that those nearest the word score, and what all do.
type Gains = [[i16; 2]; 256];

/// Says whether the margins of a seed add enough to its word.
pub struct Flanks {
    /// The bases before and after each word of the query.
    query: Vec<[u32; 2]>,
    word: usize,
    lacking: i32,
    /// For the left and the right.
    gains: Box<[Gains; 2]>,
}

impl Flanks {
    pub(super) fn new(padded: &[u8], word: usize, (matched, mismatched): (i8, i8), trigger: i32) -> Self {
        let gains = |order: [usize; 8]| -> Gains {
            std::array::from_fn(|differing| {
                let scores = order.map(|bit| i16::from([matched, mismatched][differing >> bit & 1]));
                scores.into_iter().fold([0, 0], |[best, sum], score| [best.max(sum + score), sum + score])
            })
        };
        let gains = Box::new([gains([7, 5, 3, 1, 6, 4, 2, 0]), gains([0, 2, 4, 6, 1, 3, 5, 7])]);
        let packed = pack(padded);
        let sides = |place: usize| [place, place + MARGIN + word].map(|start| sixteen(&packed, start));
        Self {
            query: (0..padded.len() - 2 * MARGIN).map(sides).collect(),
            word,
            lacking: trigger - word as i32 * i32::from(matched),
            gains,
        }
    }

    /// For a seed at this place of the query, and `at` in some [`pack`]ed codes.
    #[inline(always)]
    pub fn pass(&self, place: usize, subject: &[u8], at: usize) -> bool {
        let [before, after] = self.query[place];
        let [far_left, near_left] = differing(before ^ sixteen(subject, at.wrapping_sub(MARGIN)));
        let [near_right, far_right] = differing(after ^ sixteen(subject, at + self.word));
        let gain = |gains: &Gains, near: u8, far: u8| {
            let [best, sum] = gains[usize::from(near)];
            i32::from(best.max(sum + gains[usize::from(far)][0]))
        };
        gain(&self.gains[0], near_left, far_left) + gain(&self.gains[1], near_right, far_right) >= self.lacking
    }
}

/// A bit for each base that is not 0: in each byte, four bases at the even bits and the next four at the odd ones.
#[inline(always)]
fn differing(bases: u32) -> [u8; 2] {
    let marks = (bases | bases >> 1) & 0x5555_5555;
    let folded = marks | marks >> 7;
    [folded as u8, (folded >> 16) as u8]
}
