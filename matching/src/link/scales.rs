//! Weighs what two records have in common: from levels to bits, and from bits to a verdict.

use std::collections::BTreeMap;

use super::{Group, Level, Model, Rates, level::LEVELS, model::MOST_COLUMNS};

/// A group that is this far under its limit takes nothing worth working out.
const NEGLIGIBLE_BITS: f32 = -10.0;

/// What to do with a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Take them to be the same.
    Match,
    /// Let a person look.
    Review,
    /// Take them to be different.
    NoMatch,
}

/// What one column says of a pair.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Evidence {
    /// How far the values agree. `None` if either is blank.
    pub level: Option<Level>,
    /// Its share of the pair's weight, in bits. Under 0, it speaks against a match.
    pub weight: f32,
}

/// The judgement of a pair.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// How likely they are to be the same.
    pub probability: f64,
    /// The sum of the evidence, in bits.
    pub weight: f64,
    /// The odds before any evidence, in bits. With `weight` they give the probability, unless other pairs compete.
    pub prior: f64,
    /// What to do.
    pub outcome: Outcome,
    /// For each of the model's columns.
    pub evidence: Vec<Evidence>,
}

/// How two values compare.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Agreement {
    pub level: Option<Level>,
    /// How much rarer than a typical value they are, in quarters of a bit.
    pub rarity: i8,
}

/// A group, by the places of its columns.
struct Limit {
    mask: u64,
    first: usize,
    at_most: f32,
    alike: Vec<(usize, [f32; LEVELS])>,
}

fn by_level<T>(levels: &BTreeMap<Level, T>, bits: impl Fn(&T) -> f64) -> [f32; LEVELS] {
    let mut table = [0.0; LEVELS];
    levels.iter().for_each(|(&level, value)| table[level as usize] = bits(value) as f32);
    table
}

/// A model, as tables.
pub(super) struct Scales {
    weights: Vec<[f32; LEVELS]>,
    groups: Vec<Limit>,
    match_at: f64,
    review_at: f64,
}

pub(super) fn probability(bits: f64) -> f64 {
    1.0 / (1.0 + (-bits).exp2())
}

/// The places of the bits that are set.
fn members(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        place
    })
}

impl Scales {
    pub fn new(model: &Model) -> Self {
        let weights = model.columns.iter().map(|column| by_level(&column.levels, Rates::weight));
        let place = |name: &String| model.columns.iter().position(|column| column.name == *name);
        let groups = model.groups.iter().filter_map(|Group { columns, at_most, alike }| {
            let alike = alike.iter().filter_map(|(name, levels)| Some((place(name)?, by_level(levels, |&bits| bits))));
            let mask = columns.iter().filter_map(place).fold(0, |mask, place| mask | 1 << place);
            Some(Limit { mask, first: place(columns.first()?)?, at_most: *at_most as f32, alike: alike.collect() })
        });
        Self {
            weights: weights.collect(),
            groups: groups.collect(),
            match_at: model.match_at,
            review_at: model.review_at,
        }
    }

    /// What a column would say if it were the only one.
    #[inline]
    fn alone(&self, column: usize, agreement: Agreement) -> f32 {
        let Some(level) = agreement.level else { return 0.0 };
        let usual = self.weights[column][level as usize];
        // To agree on a very common value says little, but never speaks against a match.
        if usual > 0.0 { (usual + f32::from(agreement.rarity) / 4.0).max(0.0) } else { usual }
    }

    /// For each group: how much likelier the pair is as strangers who share it, than as strangers who do not.
    #[inline]
    fn group_odds(&self, pair: &[Agreement]) -> impl Iterator<Item = f64> {
        self.groups.iter().map(|Limit { mask, first, at_most, alike }| {
            let shared: f32 = members(*mask).map(|column| self.alone(column, pair[column])).sum();
            let alike: f32 = alike.iter().filter_map(|(column, bits)| Some(bits[pair[*column].level? as usize])).sum();
            let over = shared + alike - at_most - f32::from(pair[*first].rarity) / 4.0;
            if shared <= 0.0 || over < NEGLIGIBLE_BITS { 0.0 } else { f64::from(over).min(900.0).exp2() }
        })
    }

    pub fn weight(&self, pair: &[Agreement]) -> f64 {
        let sum: f32 = pair.iter().enumerate().map(|(column, &agreement)| self.alone(column, agreement)).sum();
        let odds: f64 = self.group_odds(pair).sum();
        f64::from(sum) - if odds > 0.0 { (1.0 + odds).log2() } else { 0.0 }
    }

    fn outcome(&self, probability: f64) -> Outcome {
        match probability {
            _ if probability >= self.match_at => Outcome::Match,
            _ if probability >= self.review_at => Outcome::Review,
            _ => Outcome::NoMatch,
        }
    }

    /// What groups take from the weight is taken from their agreeing columns, in proportion.
    pub fn verdict(&self, pair: &[Agreement], prior: f64, probability: f64) -> Verdict {
        let alone = Vec::from_iter(pair.iter().enumerate().map(|(column, &agreement)| self.alone(column, agreement)));
        let mut blame = [0.0; MOST_COLUMNS];
        for (&Limit { mask, .. }, odds) in self.groups.iter().zip(self.group_odds(pair)) {
            members(mask).for_each(|column| blame[column] += odds * f64::from(alone[column].max(0.0)));
        }
        let (weight, all_blame) = (self.weight(pair), blame.iter().sum::<f64>().max(f64::MIN_POSITIVE));
        let taken = f64::from(alone.iter().sum::<f32>()) - weight;
        let evidence = pair.iter().zip(alone).zip(blame).map(|((agreement, alone), blame)| Evidence {
            level: agreement.level,
            weight: alone - (taken * (blame / all_blame)) as f32,
        });
        Verdict { probability, weight, prior, outcome: self.outcome(probability), evidence: evidence.collect() }
    }
}
