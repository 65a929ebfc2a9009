//! What each folding ignores, and what it keeps.

use fastrand::Rng;
use nearish_similarity::{Folder, Folding};
use unicode_normalization::UnicodeNormalization;

fn fold(folding: Folding, text: &str) -> String {
    Folder::new(folding).fold(text).into_iter().collect()
}

#[test]
fn standard_ignores_how_a_text_was_typed() {
    for (text, folded) in [
        ("  Ménière’s \t DISEASE\u{a0}", "meniere's disease"),
        ("Me\u{301}nie\u{300}re", "meniere"),
        ("œdema Sør Straße İstanbul ısı Łódź", "oedema sor strasse istanbul isi lodz"),
        ("ﬁbrosis Ｈ₂Ｏ ½", "fibrosis h2o 1/2"),
        ("non–small “cell” co\u{ad}op d´or", "non-small \"cell\" coop d'or"),
        ("ΛΌΓΟΣ λόγος Ёлка", "λογοσ λογοσ елка"),
        ("ｶﾞ か\u{3099}", "ガ が"),
        ("\u{1112}\u{1161}\u{11ab}", "한"),
    ] {
        assert_eq!(fold(Folding::Standard, text), folded);
    }
}

#[test]
fn marks_that_carry_meaning_stay() {
    for text in ["किताब", "ป่า", "が", "한글", "≠", "می\u{200c}رود"] {
        assert_eq!(fold(Folding::Standard, text), text);
    }
}

#[test]
fn the_other_foldings_do_what_they_say() {
    assert_eq!(fold(Folding::Biomedical, "TGF-β NF-κB λόγος"), "tgf-beta nf-kappab λογοσ");
    assert_eq!(fold(Folding::Case, " Sør  É"), " sør  é");
    assert_eq!(fold(Folding::None, " Sør  É"), " Sør  É");
    assert!("standrad".parse::<Folding>().unwrap_err().to_string().contains("did you mean \"standard\""));
}

#[test]
fn equivalences_rewrite_whole_words_longest_first() {
    let pairs = |pairs: &[(&str, &str)]| Vec::from_iter(pairs.iter().map(|(a, b)| (a.to_string(), b.to_string())));
    let rules = pairs(&[("St", "street"), ("st John", "saint john"), ("&", "and"), ("street", "road")]);
    let folder = Folder::with_equivalences(Folding::Standard, &rules).unwrap();
    assert_eq!(String::from_iter(folder.fold("St John & First st")), "saint john and first street");
    assert!(Folder::with_equivalences(Folding::Standard, &pairs(&[(" ", "a")])).is_err());
    assert!(Folder::with_equivalences(Folding::Standard, &pairs(&[("a", "b"), ("A", "c")])).is_err());
}

#[test]
fn differences_are_in_the_characters_of_the_text_as_written() {
    let folder = Folder::new(Folding::Standard);
    let spans = |query, text| Vec::from_iter(folder.spans(query, text).differing.iter().map(|s| (s.start, s.end)));
    assert_eq!(spans("asprin", "Aspirin"), [(3, 4)]);
    assert_eq!(spans("😀 pian", "😀   Pain"), [(5, 7)]);
    assert_eq!(spans("oedema x", "Œdema y"), [(6, 7)]);
    assert_eq!(spans("hart atack", "Heart attack"), [(1, 2), (7, 8)]);
    assert_eq!(spans("MENIERE", "Ménière"), []);
}

#[test]
fn words_out_of_order_are_matched_one_by_one() {
    let spans = Folder::new(Folding::Standard).spans("infarc myoc", "Myocardial infarction");
    assert_eq!((spans.matched, spans.differing), (vec![0..4, 11..17], vec![4..10, 17..21]));
}

#[test]
fn the_quick_path_equals_the_mapped_one_and_composition_does_not_matter() {
    let letters: Vec<char> = "aZ \t`éÉßœ\u{301}\u{ad}\u{a0}\u{85}βΣςйЁµŀ¨–ｶﾞ한山😀İǅ".chars().collect();
    let mut rng = Rng::with_seed(1);
    for _ in 0..20_000 {
        let mut letter = || match rng.u8(..4) {
            0 => rng.char('\0'..'\u{600}'),
            _ => letters[rng.usize(..letters.len())],
        };
        let text: String = [letter(), letter(), letter(), letter()].into_iter().collect();
        for folding in [Folding::Standard, Folding::Biomedical, Folding::Case, Folding::None] {
            let folder = Folder::new(folding);
            let mapped = folder.fold_mapped(&text);
            assert_eq!(folder.fold(&text), mapped.chars, "{folding} {text:?}");
            assert!(mapped.sources.is_sorted_by_key(|source| source.start));
            assert!(mapped.sources.iter().all(|source| source.start < source.end && source.end <= 4));
        }
        assert_eq!(fold(Folding::Standard, &text), fold(Folding::Standard, &String::from_iter(text.nfd())), "{text:?}");
    }
}
