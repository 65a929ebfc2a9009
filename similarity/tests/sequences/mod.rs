//! The kernels for sequences equal their plain twins, at each SIMD level, in DNA, protein and text.

mod plain;
mod scores;

use std::ops::ControlFlow;

use fastrand::Rng;
use nearish_similarity::sequence::{
    Anchor, Anchorer, Extender, Finder, Halted, Letter, Locals, MARGIN, Scheme, Scores, Seeding, Span, best_local,
    global, pack, sweep,
};
use plain::{Letters, highest, replay, table};

use crate::lanes::levels;

const GO_ON: &dyn Fn() -> bool = &|| false;

macro_rules! in_each_alphabet {
    ($check:ident, $rounds:expr) => {
        let rng = &mut Rng::with_seed(line!().into());
        for _ in 0..$rounds {
            $check(rng, &plain::dna());
            $check(rng, &plain::protein());
            $check(rng, &plain::text());
        }
    };
}

/// A query, and a subject that has changed copies of its parts among random letters.
fn planted<L: Letter>(rng: &mut Rng, letters: &Letters<L>) -> (Vec<L>, Vec<L>) {
    let length = rng.choice([1, 2, 5, 17, 40, 150]).unwrap();
    let (query, mut subject) = (letters.random(rng, length), Vec::new());
    for _ in 0..rng.usize(..4) {
        let (between, from) = (rng.usize(..200), if rng.bool() { 0 } else { rng.usize(..length) });
        subject.extend(letters.random(rng, between));
        subject.extend(letters.mutated(rng, &query[from..], length / 12, 9));
    }
    (query, subject)
}

#[test]
fn global_and_local_alignments_have_the_best_score() {
    fn check<L: Letter>(rng: &mut Rng, letters: &Letters<L>) {
        let (scheme, (query, subject)) = (letters.scheme(rng), planted(rng, letters));
        let whole = global(&scheme, &query, &subject, GO_ON).unwrap();
        assert_eq!(whole.score, table(&scheme, &query, &subject, false)[subject.len()][query.len()]);
        replay(&scheme, &query, &subject, &whole);
        let part = best_local(&scheme, &query, &subject, GO_ON).unwrap().unwrap();
        assert_eq!(part.score, highest(&table(&scheme, &query, &subject, true)));
        replay(&scheme, &query, &subject, &part);
    }
    in_each_alphabet!(check, 80);
}

#[test]
fn the_sweep_sees_the_end_of_every_separate_alignment() {
    fn check<L: Letter>(rng: &mut Rng, letters: &Letters<L>) {
        let (scheme, (query, subject)) = (letters.scheme(rng), planted(rng, letters));
        let best = highest(&table(&scheme, &query, &subject, true));
        let floor = rng.i64(best / 3..=best + 1).max(1);
        let all = Locals::new(&scheme, &query, floor).unwrap().all(&subject, GO_ON).unwrap();
        assert_eq!(all.iter().map(|aligned| aligned.score).max(), (best >= floor).then_some(best));
        all.iter().for_each(|aligned| replay(&scheme, &query, &subject, aligned));
        for level in levels() {
            let ends = sweep(level, &scheme, &query, &subject, floor, GO_ON).unwrap();
            assert!(ends.is_sorted_by(|a, b| a.end <= b.start) && ends.iter().all(|range| range.end <= subject.len()));
            for aligned in &all {
                assert!(ends.iter().any(|range| range.contains(&(aligned.subject.end - 1))), "{aligned:?} in {ends:?}");
            }
        }
    }
    in_each_alphabet!(check, 80);
}

#[test]
fn the_sweep_passes_over_unrelated_letters() {
    let (rng, letters) = (&mut Rng::with_seed(1), plain::dna());
    let scheme = Scheme::new(letters.alphabet, &Scores::default()).unwrap();
    let (query, mut subject) = (letters.random(rng, 200), letters.random(rng, 40_000));
    subject[30_000..30_200].copy_from_slice(&query);
    for level in levels() {
        let ends = sweep(level, &scheme, &query, &subject, 60, GO_ON).unwrap();
        assert!(!ends.is_empty() && ends.iter().all(|range| range.start >= 30_000 && range.end < 30_500), "{ends:?}");
        assert_eq!(sweep(level, &scheme, &query, &subject, 60, &|| true), Err(Halted));
    }
}

#[test]
fn an_alignment_in_the_shadow_of_a_better_one_is_found() {
    let (rng, letters) = (&mut Rng::with_seed(2), plain::dna());
    let scheme = Scheme::new(letters.alphabet, &Scores::default()).unwrap();
    let [first, intron, second] = [300, 150, 80].map(|length| letters.random(rng, length));
    let (query, subject) = ([&first[..], &second].concat(), [first, intron, second].concat());
    let all = Locals::new(&scheme, &query, 60).unwrap().all(&subject, GO_ON).unwrap();
    assert_eq!(Vec::from_iter(all.iter().map(|aligned| (aligned.subject.len() + 20) / 40)), [8, 2]);
}

#[test]
fn an_extension_reaches_the_best_cell_on_each_side() {
    fn check<L: Letter>(rng: &mut Rng, letters: &Letters<L>) {
        let scheme = Scheme::new(letters.alphabet, &Scores::default()).unwrap();
        let [(left, before), (right, after)] = [(); 2].map(|()| {
            let length = rng.choice([0, 1, 15, 16, 17, 70, 300]).unwrap();
            let side = letters.random(rng, length);
            let copy = letters.mutated(rng, &side, length / 25, 6);
            (side, copy)
        });
        let best = highest(&table(&scheme, &left, &before, false)) + highest(&table(&scheme, &right, &after, false));
        let joined = |left: &[L], right: &[L]| Vec::from_iter(left.iter().rev().chain(right).copied());
        let (query, subject) = (joined(&left, &right), joined(&before, &after));
        let seeding = Seeding::new(&scheme, false).unwrap();
        for level in levels() {
            let mut extender = Extender::new(level, &scheme, &seeding, &query, 1);
            extender.extend(Anchor { score: 1, query: left.len(), subject: before.len() }, &subject, 0);
            let found = extender.finish_subject();
            found.iter().for_each(|aligned| replay(&scheme, &query, &subject, aligned));
            // Two gaps that meet at the anchor are opened once.
            assert!((best..best + scheme.gap(1)).contains(&found.first().map_or(0, |aligned| aligned.score)));
        }
    }
    in_each_alphabet!(check, 60);
}

#[test]
fn an_extension_replays_to_its_score_under_any_scores() {
    fn check<L: Letter>(rng: &mut Rng, letters: &Letters<L>) {
        let (scheme, length) = (letters.scheme(rng), rng.choice([30, 400, 20_000]).unwrap());
        let Ok(seeding) = Seeding::new(&scheme, false) else { return };
        let query = letters.random(rng, length);
        let changes = if rng.bool() { 0 } else { length / 60 };
        let subject = letters.mutated(rng, &query, changes, 3);
        let answers = Vec::from_iter(levels().into_iter().map(|level| {
            let mut extender = Extender::new(level, &scheme, &seeding, &query, 1);
            extender.extend(Anchor { score: 0, query: 3, subject: 3 }, &subject, 0);
            extender.finish_subject()
        }));
        assert!(answers.iter().all(|answer| *answer == answers[0]));
        answers[0].iter().for_each(|aligned| replay(&scheme, &query, &subject, aligned));
        // No lane holds the score of a long copy. An unknown base may be worse than the drop allows.
        if changes == 0 && query.iter().all(|&own| scheme.score(own, own) > 0) {
            assert_eq!(answers[0][0].cigar.to_string(), format!("{length}="));
        }
    }
    in_each_alphabet!(check, 14);
}

#[test]
fn occurrences_are_those_of_a_table_for_every_start() {
    fn check<L: Letter>(rng: &mut Rng, letters: &Letters<L>) {
        let length = rng.choice([1, 2, 4, 7, 20, 63, 64, 65, 140]).unwrap();
        let most = rng.choice([0, 1, 2, 5, 70]).unwrap().min(length - 1);
        let period = if rng.bool() { length } else { rng.usize(1..4) };
        let pattern = Vec::from_iter(letters.random(rng, period).into_iter().cycle().take(length));
        let mut text = Vec::new();
        for _ in 0..rng.usize(..if most > 5 { 2 } else { 4 }) {
            let (between, changes) = (rng.choice([0, 0, 1, 30]).unwrap(), rng.usize(..=most + 1));
            text.extend(letters.random(rng, between));
            text.extend(letters.mutated(rng, &pattern, changes, 1));
        }
        let mut all = plain::spans(letters.alphabet, &pattern, &text, most);
        all.sort_by_key(|(span, cost)| (*cost, span.start, span.end));
        let mut best: Vec<(std::ops::Range<usize>, _)> = Vec::new();
        for (span, cost) in &all {
            if best.iter().all(|(kept, _)| kept.end <= span.start || span.end <= kept.start) {
                best.push((span.clone(), *cost));
            }
        }

        let mut finder = Finder::new(letters.alphabet, &pattern, most);
        for (overlaps, expected) in [(true, all), (false, best)] {
            let mut found = Vec::new();
            let take = &mut |Span { place, edits, cigar }| {
                let cost = plain::cost_of(letters.alphabet, &pattern, &text[place.clone()], &cigar);
                assert_eq!(cost.0, edits as usize);
                found.push((place, cost));
                ControlFlow::Continue(())
            };
            if overlaps { finder.all(&text, GO_ON, take) } else { finder.best(&text, GO_ON, take) }.unwrap();
            found.sort_by_key(|(span, cost)| (*cost, span.start, span.end));
            assert_eq!(found, expected, "{pattern:?} in {text:?} within {most}");
        }
    }
    in_each_alphabet!(check, 100);
}

#[test]
fn packed_flanks_judge_a_seed_as_its_letters_do() {
    let rng = &mut Rng::with_seed(3);
    let scheme = Scheme::new(plain::dna().alphabet, &Scores::default()).unwrap();
    let (seeding, mut passed) = (Seeding::new(&scheme, false).unwrap(), 0);
    for _ in 0..2000 {
        let query = Vec::from_iter((0..50).map(|_| rng.u8(..4)));
        let (place, shift) = (rng.usize(MARGIN..=40 - MARGIN), rng.usize(..4));
        let mut subject = Vec::from_iter(query.iter().map(|&own| if rng.bool() { rng.u8(..4) } else { own }));
        subject[place..place + 10].copy_from_slice(&query[place..place + 10]);
        let anchorer = Anchorer::new(&scheme, &seeding, &query, 100);
        let packed = pack(&[&vec![0; shift][..], &subject].concat());
        let passes = anchorer.flanks().unwrap().pass(place, &packed, shift + place);
        assert_eq!(passes, anchorer.is_promising(place, &subject[place - MARGIN..place + 10 + MARGIN]));
        passed += usize::from(passes);
    }
    assert!((300..1700).contains(&passed), "{passed}");
}
