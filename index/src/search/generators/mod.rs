//! The generators. Each hands a probe every key that could reach its floor, and as few others as it can.

pub(super) mod all_words;
pub(super) mod any_words;
mod groups;
pub(super) mod ngram;
mod sieve;
pub(crate) mod tree;
pub(super) mod trigram_sets;
mod walk;

/// A bit for each key of a part.
struct KeySet(Vec<u64>);

impl KeySet {
    fn new(keys: usize) -> Self {
        Self(vec![0; keys.div_ceil(64)])
    }

    #[inline]
    fn insert(&mut self, key: u32) {
        // One beyond the part is refused when it is scored.
        if let Some(word) = self.0.get_mut(key as usize / 64) {
            *word |= 1 << (key % 64);
        }
    }

    #[inline]
    fn contains(&self, key: u32) -> bool {
        self.0.get(key as usize / 64).is_some_and(|word| word >> (key % 64) & 1 == 1)
    }

    fn keys(&self) -> Vec<u32> {
        let mut keys = Vec::new();
        walk::list(&self.0, 0, &mut keys);
        keys
    }
}
