//! The noisy channel, and the likeness of a string to a word.

use std::collections::HashMap;

use fastrand::Rng;
use nearish_similarity::channel::{Channel, Letters, Tally};

fn chars(word: &str) -> Vec<char> {
    word.chars().collect()
}

fn cost(channel: &Channel, written: &str, truth: &str) -> f32 {
    channel.reader(&chars(written), &[]).cost(&chars(truth))
}

fn taught(pairs: &[(&str, &str)]) -> Tally {
    let mut tally = Tally::default();
    pairs.iter().for_each(|(truth, written)| tally.add(&chars(truth), &chars(written), &[], 3.0));
    tally
}

#[test]
fn a_reader_that_has_seen_other_words_gives_the_costs_of_a_fresh_one() {
    let (mut rng, letters) = (Rng::with_seed(1), chars("abcrnmк山😀\0 "));
    let mut word = || Vec::from_iter((0..rng.usize(..7)).map(|_| letters[rng.usize(..letters.len())]));
    let mut tally = Tally::default();
    for _ in 0..300 {
        let (truth, written) = (word(), word());
        tally.add(&truth, &written, &Vec::from_iter(written.iter().map(|&letter| letter as u8 % 9 + 1)), 1.5);
    }
    assert_eq!(Tally::from_text(&tally.to_text()).as_ref(), Some(&tally));
    let [channel, matrix] = [Channel::LONGEST_RULE, 1].map(|longest| Channel::new(&tally, longest));
    for round in 0..100 {
        let written = word();
        let levels = if round % 2 == 0 { Vec::new() } else { vec![round % 9 + 1; written.len()] };
        let (mut reader, mut costs) = (channel.reader(&written, &levels), HashMap::new());
        for truth in (0..40).map(|_| word()) {
            let found = reader.cost(&truth);
            assert_eq!(found, channel.reader(&written, &levels).cost(&truth));
            assert_eq!(found, *costs.entry(truth.clone()).or_insert(found));
            assert!(found.is_finite() && found <= matrix.reader(&written, &levels).cost(&truth) + 1e-3);
        }
        assert_eq!(reader.cost(&written), 0.0);
    }
}

#[test]
fn slips_in_different_places_add_up() {
    let channel = Channel::new(&Tally::default(), Channel::LONGEST_RULE);
    let (first, second) = (cost(&channel, "fotograph", "photograph"), cost(&channel, "photogrpah", "photograph"));
    assert!((cost(&channel, "fotogrpah", "photograph") - first - second).abs() < 1e-3);
}

#[test]
fn the_built_in_slips_are_cheaper_than_others() {
    let channel = Channel::new(&Tally::default(), Channel::LONGEST_RULE);
    let stranger = cost(&channel, "lxtter", "letter");
    for (written, truth) in
        [("bum", "burn"), ("fone", "phone"), ("leter", "letter"), ("lwtter", "letter"), ("eltter", "letter")]
    {
        assert!(cost(&channel, written, truth) < stranger - 1.0, "{written}");
    }
}

#[test]
fn a_rule_of_several_letters_is_learnt_in_any_script() {
    let tally = taught(&[("мышь", "мьішь"), ("дым", "дьім"), ("сыр", "сьір"), ("рыба", "рьіба")]);
    let [before, after] = [&Tally::default(), &tally].map(|tally| cost(&Channel::new(tally, 3), "бьік", "бык"));
    assert!(after < 2.0 && before > 10.0, "{before} {after}");
    assert!(tally.commonest(5).contains(&("ы".into(), "ьі".into(), 12.0)));
    assert_eq!(Channel::new(&tally, 3).guesses(&chars("бьік"))[0], "бык");
    assert!(cost(&Channel::new(&tally, 1), "бьік", "бык") > after);
}

#[test]
fn a_doubtful_letter_is_the_one_to_change() {
    let channel = Channel::new(&Tally::default(), Channel::LONGEST_RULE);
    let prefers_first = |levels: &[u8]| {
        let mut reader = channel.reader(&chars("xaz"), levels);
        reader.cost(&chars("paz")) < reader.cost(&chars("xap"))
    };
    assert!(prefers_first(&[2, 9, 9]) && !prefers_first(&[9, 9, 2]));
}

#[test]
fn a_string_like_the_dictionarys_words_is_likelier() {
    let mut letters = Letters::default();
    ["station", "nation", "ration", "lotion", "ночь"].iter().for_each(|word| letters.add(&chars(word)));
    assert!(letters.log_chance(&chars("notion")) > letters.log_chance(&chars("nntiqo")) + 5.0);
    assert_eq!(letters.pairs(['t', 'i']), 4);
}
