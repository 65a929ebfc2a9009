//! Edit distance with rules that make likely slips cheap.

use std::sync::Arc;

use super::edit_rules::{self, LONGEST_SIDE, Rule};
use crate::{
    Definition, Evidence, Grams, Metric, Parameter, Score, Scorer,
    kernel::{self, UNIT},
    metric::remainder,
    registry::Built,
    spec::Arguments,
};

pub(crate) const WEIGHTED_EDIT: Definition = Definition {
    name: "weighted-edit",
    summary: "Edit distance in which likely slips cost less: of the fingers, of OCR, or by your own rules.",
    parameters: &[
        Parameter {
            name: "table",
            default: "auto",
            help: "keyboard, ocr or none; auto is keyboard unless you give rules",
        },
        Parameter { name: "rules", default: "", help: "rules to add to the table, such as rn/m:0.3;ph/f:0.2" },
    ],
    build,
};

#[derive(Clone, Copy)]
enum Table {
    Keyboard,
    Ocr,
    None,
}

fn build(arguments: &Arguments<'_>) -> Built {
    let own = edit_rules::parse(arguments.text("rules"))?;
    let auto = if own.is_empty() { Table::Keyboard } else { Table::None };
    let tables = [("auto", auto), ("keyboard", Table::Keyboard), ("ocr", Table::Ocr), ("none", Table::None)];
    let (mut rules, swap) = match arguments.choice("table", &tables)? {
        Table::Keyboard => (edit_rules::keyboard(), UNIT * 3 / 4),
        Table::Ocr => (edit_rules::ocr()?, 2 * UNIT),
        Table::None => (Vec::new(), 2 * UNIT),
    };
    rules.extend(own);
    Ok(Arc::new(WeightedEdit::new(&rules, swap)))
}

/// The least that any edit pays for each thing that the index can count.
struct Rates {
    /// For a character that is no longer shared.
    character: usize,
    /// On top of that, for a change of one in length.
    length: usize,
    /// For a bigram that is no longer shared.
    bigram: usize,
}

impl Rates {
    fn new(rules: &[Rule], swap: usize) -> Self {
        let longer = |rule: &Rule| rule.sides[0].len().max(rule.sides[1].len());
        let lost = |rule: &Rule| {
            let [a, b] = &rule.sides;
            let count = |side: &[char], letter| side.iter().filter(|other| **other == letter).count();
            longer(rule) - (0..a.len()).filter(|&place| count(&a[..place], a[place]) < count(b, a[place])).count()
        };
        let character = rules.iter().filter_map(|rule| rule.cost.checked_div(lost(rule))).fold(UNIT, usize::min);
        let length = |rule: &Rule| {
            (rule.cost - character * lost(rule)).checked_div(rule.sides[0].len().abs_diff(rule.sides[1].len()))
        };
        Self {
            character,
            length: rules.iter().filter_map(length).fold(UNIT - character, usize::min),
            // Rewriting k characters destroys k + 1 bigrams; a swap destroys two.
            bigram: rules.iter().map(|rule| rule.cost / (longer(rule) + 1)).fold(UNIT.min(swap) / 2, usize::min),
        }
    }
}

struct WeightedEdit {
    /// Every side of a rule, as its [`key`], sorted.
    sides: Vec<u64>,
    /// The cost of each side for each other; [`NO_RULE`] for most.
    costs: Vec<u16>,
    swap: usize,
    rates: Rates,
}

const NO_RULE: u16 = u16::MAX;

fn key(side: &[char]) -> u64 {
    side.iter().fold(0, |key, &letter| key << 21 | (u64::from(letter) + 1))
}

/// The sides that end at one place in a text: each one's length and number.
#[derive(Clone, Copy, Default)]
struct Endings {
    count: usize,
    sides: [(u16, u16); LONGEST_SIDE + 1],
}

impl WeightedEdit {
    fn new(rules: &[Rule], swap: usize) -> Self {
        let mut sides: Vec<u64> = rules.iter().flat_map(|rule| &rule.sides).map(|side| key(side)).collect();
        sides.sort_unstable();
        sides.dedup();
        let mut costs = vec![NO_RULE; sides.len() * sides.len()];
        for rule in rules {
            let [a, b] = rule.sides.each_ref().map(|side| sides.partition_point(|&other| other < key(side)));
            costs[a * sides.len() + b] = rule.cost as u16;
            costs[b * sides.len() + a] = rule.cost as u16;
        }
        Self { sides, costs, swap, rates: Rates::new(rules, swap) }
    }

    fn find_endings(&self, text: &[char], all: &mut Vec<Endings>) {
        all.clear();
        all.resize(text.len() + 1, Endings::default());
        for (end, endings) in all.iter_mut().enumerate() {
            for length in 0..=LONGEST_SIDE.min(end) {
                if let Ok(number) = self.sides.binary_search(&key(&text[end - length..end])) {
                    endings.sides[endings.count] = (length as u16, number as u16);
                    endings.count += 1;
                }
            }
        }
    }

    /// The least cost, unless it is sure to be over `most`. `cells` holds the last few rows of the table, in a ring.
    fn cost(&self, ours: Text<'_>, theirs: Text<'_>, cells: &mut Vec<usize>, most: usize) -> Option<usize> {
        const RING: usize = LONGEST_SIDE + 1;
        let ((a, our_endings), (b, their_endings)) = (ours, theirs);
        let at = |i: usize, j: usize| j * RING + i % RING;
        cells.resize((b.len() + 1) * RING, 0);
        let mut last_hopeful = 0;
        for (i, from) in our_endings.iter().enumerate() {
            crate::interrupt::before_row(b.len());
            for (j, to) in their_endings.iter().enumerate() {
                let mut best = match (i, j) {
                    (0, 0) => 0,
                    (0, _) => cells[at(i, j - 1)] + UNIT,
                    (_, 0) => cells[at(i - 1, j)] + UNIT,
                    _ => (cells[at(i - 1, j - 1)] + UNIT * usize::from(a[i - 1] != b[j - 1]))
                        .min(cells[at(i - 1, j)].min(cells[at(i, j - 1)]) + UNIT),
                };
                if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                    best = best.min(cells[at(i - 2, j - 2)] + self.swap);
                }
                for &(up, from) in &from.sides[..from.count] {
                    for &(back, to) in &to.sides[..to.count] {
                        let cost = self.costs[usize::from(from) * self.sides.len() + usize::from(to)];
                        if cost != NO_RULE {
                            best = best.min(cells[at(i - usize::from(up), j - usize::from(back))] + usize::from(cost));
                        }
                    }
                }
                cells[at(i, j)] = best;
                last_hopeful = if best <= most { i } else { last_hopeful };
            }
            // No rule leaps this many rows.
            if i - last_hopeful >= LONGEST_SIDE {
                return None;
            }
        }
        Some(cells[at(a.len(), b.len())])
    }
}

type Text<'a> = (&'a [char], &'a [Endings]);

impl Metric for WeightedEdit {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        self.prepare(query).score(term, 0.0).unwrap_or_default()
    }

    fn prepare<'a>(&'a self, query: &'a [char]) -> Box<dyn Scorer + 'a> {
        let (mut ours, mut theirs, mut cells) = (Vec::new(), Vec::new(), Vec::new());
        self.find_endings(query, &mut ours);
        kernel::scorer(move |term, floor| {
            self.find_endings(term, &mut theirs);
            let whole = UNIT * query.len().max(term.len());
            let cost = self.cost((query, &ours), (term, &theirs), &mut cells, kernel::affordable(whole, floor))?;
            Some(Score { score: remainder(cost, whole), raw: cost as f64 / UNIT as f64 })
        })
    }

    fn grams(&self) -> &'static [Grams] {
        &[Grams::Bigrams, Grams::Characters]
    }

    fn ceiling(&self, evidence: &Evidence) -> f64 {
        let Rates { character, length, bigram } = self.rates;
        let lost = evidence.grams.count(evidence.longer()) - evidence.shared;
        let overhang = evidence.query_len.abs_diff(evidence.term_len);
        let cost = match evidence.grams {
            Grams::Characters => lost * character + overhang * length,
            _ => (lost * bigram).max(overhang * (character + length)),
        };
        remainder(cost, UNIT * evidence.longer())
    }
}
