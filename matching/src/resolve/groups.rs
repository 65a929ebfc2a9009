//! Lays a fresh dedupe over the entities that a collection has: verdicts come first, then those entities, then the dedupe.

use std::cmp::Reverse;

use foldhash::HashMap;

/// Rows in sets, each known by its first row.
pub struct Groups {
    parents: Vec<u32>,
    /// For a set: the rows that must stay out of it.
    foes: HashMap<u32, Vec<u32>>,
}

impl Groups {
    /// `old` is each row's entity so far, if any, and `deduped` the row that stands for its cluster.
    pub fn new(verdicts: &[([u32; 2], bool)], old: &[Option<String>], deduped: &[u32]) -> Self {
        let mut groups = Self { parents: (0..old.len() as u32).collect(), foes: HashMap::default() };
        verdicts.iter().filter(|verdict| verdict.1).for_each(|verdict| groups.join(verdict.0));
        for &([a, b], _) in verdicts.iter().filter(|verdict| !verdict.1) {
            for (row, foe) in [(a, b), (b, a)] {
                let root = groups.root(row);
                groups.foes.entry(root).or_default().push(foe);
            }
        }
        // Where a new verdict splits an entity, its members first gather by their clusters.
        for by_cluster in [true, false] {
            let mut firsts = HashMap::default();
            for (row, entity) in (0..).zip(old).filter(|(_, entity)| entity.is_some()) {
                let first = *firsts.entry((entity, by_cluster.then_some(deduped[row as usize]))).or_insert(row);
                groups.join([first, row]);
            }
        }
        (0..).zip(deduped).for_each(|(row, &first)| groups.join([first, row]));
        groups
    }

    pub fn root(&mut self, mut row: u32) -> u32 {
        while self.parents[row as usize] != row {
            self.parents[row as usize] = self.parents[self.parents[row as usize] as usize];
            row = self.parents[row as usize];
        }
        row
    }

    /// The sets of two rows, in order, unless they are one set or a verdict keeps them apart.
    pub fn undecided(&mut self, pair: [u32; 2]) -> Option<[u32; 2]> {
        let [a, b] = pair.map(|row| self.root(row));
        let is_decided = a == b || self.foes.get(&a).cloned().into_iter().flatten().any(|foe| self.root(foe) == b);
        (!is_decided).then_some([a.min(b), a.max(b)])
    }

    fn join(&mut self, pair: [u32; 2]) {
        if let Some([first, second]) = self.undecided(pair) {
            self.parents[second as usize] = first;
            if let Some(foes) = self.foes.remove(&second) {
                self.foes.entry(first).or_default().extend(foes);
            }
        }
    }

    /// Each old id goes to the set that has most of its rows. For each set: its ids, that with the most rows first, each
    /// with a row that had it.
    pub fn inherit<'a>(&mut self, old: &'a [Option<String>]) -> HashMap<u32, Vec<(&'a str, u32)>> {
        let mut shares = HashMap::default();
        for (row, entity) in (0..).zip(old).filter_map(|(row, entity)| Some((row, entity.as_deref()?))) {
            shares.entry((entity, self.root(row))).or_insert((0_u32, row)).0 += 1;
        }
        let mut shares = Vec::from_iter(shares);
        shares.sort_unstable_by_key(|&((entity, _), (rows, first))| (entity, Reverse(rows), first));
        shares.dedup_by_key(|&mut ((entity, _), _)| entity);
        shares.sort_by_key(|&(_, (rows, _))| Reverse(rows));
        let mut ids = HashMap::<_, Vec<_>>::default();
        shares.into_iter().for_each(|((entity, root), (_, row))| ids.entry(root).or_default().push((entity, row)));
        ids
    }
}
