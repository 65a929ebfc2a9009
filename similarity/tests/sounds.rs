//! Phonetic codes, and the metrics of sound.

use std::sync::Arc;

use fastrand::Rng;
use nearish_similarity::{Coder, Near, Served, WordQuery, definitions, metric};

use crate::values::{chars, compare};

fn coder(spec: &str) -> Arc<dyn Coder> {
    match metric(spec).unwrap().word_query(&['a']) {
        Some(WordQuery::Any { ref clauses, .. }) if let Near::Sounds(coder) = &clauses[0].near => coder.clone(),
        _ => panic!("{spec} has no coder"),
    }
}

/// Codes are stored, so a change here needs a new name for the coder.
#[test]
fn codes_are_the_standard_ones() {
    for (spec, word, codes) in [
        ("soundex", "king", "K520"),
        ("soundex", "Mashgate", "M230"),
        ("soundex", "Pfister", "P236"),
        ("soundex", "Müller", "M460"),
        ("soundex", "b12", ""),
        ("soundex", "кот", ""),
        ("metaphone", "whyever", "WYFR"),
        ("metaphone", "why", "W"),
        ("metaphone", "accent", "AKSNT"),
        ("metaphone", "nigh", "N"),
        ("metaphone", "hw", ""),
        ("double-metaphone", "Smith", "SM0 XMT"),
        ("double-metaphone", "Schmidt", "SMT XMT"),
        ("nysiis", "Knight", "NAGT"),
        ("nysiis", "Macintosh", "MCANT"),
        ("cologne", "Breschnew", "17863"),
        ("cologne", "Müller", "657"),
        ("daitch-mokotoff", "Peters", "734000 739400"),
        ("daitch-mokotoff", "Moskowitz", "645740"),
    ] {
        assert_eq!(coder(spec).codes(&chars(word)).join(" "), codes, "{spec} {word}");
    }
}

#[test]
fn every_coder_takes_any_word() {
    let mut rng = Rng::with_seed(1);
    let short = (0..27u32.pow(3)).map(|number| {
        let digits = [number % 27, number / 27 % 27, number / 729].into_iter().filter(|&digit| digit > 0);
        digits.map(|digit| char::from(b'`' + digit as u8)).collect::<Vec<char>>()
    });
    let pieces = "a e i o u y c ch cc sch g gh gn h j l ll m mb s sio t th tch w wh wicz x z zh er ier ç ß İ ŉ";
    let pieces: Vec<&str> = pieces.split(' ').collect();
    let tricky = (0..20_000).map(|_| (0..rng.usize(1..6)).flat_map(|_| rng.choice(&pieces).unwrap().chars()).collect());
    let all: Vec<Vec<char>> = short.chain(tricky).chain([chars(&"chjrs".repeat(12)), vec!['c'; 16_384]]).collect();
    for definition in definitions().iter().filter(|definition| definition.served() == Served::Sounds) {
        let coder = coder(definition.name);
        for word in &all {
            assert!(coder.codes(word).iter().all(|code| !code.is_empty()), "{} {word:?}", definition.name);
        }
    }
}

#[test]
fn words_that_sound_alike_pair_one_to_one() {
    for (spec, a, b, score) in [
        ("soundex", "king", "kyngge", 1.0),
        ("soundex", "jon smyth", "smith, john", 1.0),
        ("soundex", "delta", "delta delta", 0.5),
        ("soundex", "vitamin b6", "vitamin b12", 0.5),
        ("soundex", "東京", "東京", 1.0),
        ("soundex", "東京", "大阪", 0.0),
        ("metaphone", "hw", "yh", 0.0),
        ("double-metaphone", "smith", "schmidt", 1.0),
        ("cologne", "meyer", "maier", 1.0),
    ] {
        assert_eq!(compare(spec, a, b).score, score, "{spec} {a} {b}");
    }
}

#[test]
fn like_sounds_cost_less() {
    for (spec, a, b, cost) in [
        ("editex", "cat", "hat", 2.0),
        ("editex", "cat", "kat", 1.0),
        ("editex", "niall", "neil", 2.0),
        ("editex", "philip", "Phillip", 0.0),
        ("editex", "whale", "whle", 1.0),
        ("editex", "", "ab", 4.0),
        ("ipa", "knight", "nite", 0.0),
        ("ipa", "phlegm", "flegm", 0.0),
        ("ipa", "Phillip", "filip", 0.0),
        ("ipa", "nation", "ˈneɪʃən", 0.0),
        ("ipa", "church", "ʧɚʧ", 0.0),
        ("ipa", "cheese", "/tʃiz/", 0.0),
        ("ipa", "pat", "bat", 0.2),
        ("ipa", "pat", "mat", 0.6),
        ("ipa", "pat", "rat", 1.0),
        ("ipa", "pit", "pet", 0.15),
        ("ipa", "type 1", "type 2", 1.0),
    ] {
        assert_eq!(compare(spec, a, b).raw, cost, "{spec} {a} {b}");
    }
}
