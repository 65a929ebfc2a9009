//! Where mentions are, in any script, and which of several that overlap is kept.

use super::{named, options, terms};

#[test]
fn the_longest_wins_even_if_it_starts_later() {
    let scratch = terms(&["acute kidney", "kidney failure syndrome", "failure", "acute"]);
    let text = "acute kidney failure syndrome";
    assert_eq!(scratch.found(text), ["acute=acute", "kidney failure syndrome=kidney failure syndrome"]);
    let all = scratch.annotate(text, options(|it| it.overlaps = true));
    assert_eq!(Vec::from_iter(all.iter().map(|it| (it.start, it.end))), [(0, 12), (0, 5), (6, 29), (13, 20)]);
}

#[test]
fn offsets_are_of_the_original_whatever_folding_does() {
    let scratch = terms(&["oedema", "fibrosis", "café", "strasse", "asthma"]);
    let found = scratch.found("  😀\t œdema\r\n\r\nﬁbro\u{ad}sis,  cafe\u{301} Straße asthma²");
    let wanted = ["œdema=oedema", "ﬁbro\u{ad}sis=fibrosis", "cafe\u{301}=café", "Straße=strasse", "asthma=asthma"];
    assert_eq!(found, wanted);
}

#[test]
fn terms_are_found_in_scripts_without_spaces() {
    let scratch = terms(&["糖尿病", "2型糖尿病", "東京", "ガン", "เบาหวาน", "당뇨병", "λόγος", "मधुमेह", "سكري"]);
    assert_eq!(scratch.found("患者有2型糖尿病，住在東京。"), ["2型糖尿病=2型糖尿病", "東京=東京"]);
    assert_eq!(scratch.found("胃ガンです"), ["ガン=ガン"]);
    assert_eq!(scratch.found("ผู้ป่วยเบาหวานชนิด"), ["เบาหวาน=เบาหวาน"]);
    assert_eq!(scratch.found("그는 당뇨병이 있다"), ["당뇨병=당뇨병"]);
    assert_eq!(scratch.found("ΛΟΓΟΣ, मधुमेह। سكري،"), ["ΛΟΓΟΣ=λόγος", "मधुमेह=मधुमेह", "سكري=سكري"]);
    scratch.assert_finds_nothing(&["大阪", "京東", "東。京", "ガンマ線", "糖病"]);
}

#[test]
fn a_term_may_be_of_any_length() {
    let long = Vec::from_iter((0..1500).map(|number| format!("w{number}"))).join(" ");
    assert_eq!(terms(&[&long]).mentions(&format!("so {long}."))[0].text, long);
}

#[test]
fn any_text_gives_sound_spans() {
    let bits = [
        "a", "AB", "(", ")", "-", " ", " ", "'s", "1", ".", ",", "½", "ﬃ", "\u{301}", "東", "เ", "\n", "+", "™", "İ",
        "of", "\0",
    ];
    let mut chance = fastrand::Rng::with_seed(7);
    let mut draw = |most| String::from_iter((0..chance.usize(1..most)).map(|_| bits[chance.usize(..bits.len())]));
    let stored = Vec::from_iter((0..300).map(|_| draw(6)).filter(|term| !term.trim().is_empty()));
    let scratch = terms(&Vec::from_iter(stored.iter().map(String::as_str)));
    let mut found = 0;
    for text in (0..500).map(|_| draw(40)) {
        let (longest, all) = (scratch.mentions(&text), scratch.annotate(&text, options(|it| it.overlaps = true)));
        assert!(longest.windows(2).all(|pair| pair[0].end <= pair[1].start), "{text:?}");
        assert!(named(&longest).iter().all(|mention| named(&all).contains(mention)), "{text:?}");
        found += longest.len();
    }
    assert!(found > 500, "{found}");
    assert_eq!(scratch.mentions(""), []);
}
