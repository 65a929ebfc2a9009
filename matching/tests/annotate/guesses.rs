//! Which differences are forgiven, and which are not.

use nearish_index::Record;
use nearish_matching::Heuristic::{self, Numeral, Plural, Punctuation, Typo, WordOrder};

use super::{named, options, terms};
use crate::Scratch;

#[test]
fn each_difference_is_forgiven_and_named() {
    let cases: &[(&str, &str, &[Heuristic])] = &[
        ("Ménière disease", "MENIERE  DISEASE", &[]),
        ("chronic cough", "chronic cuogh", &[Typo]),
        ("asthma", "astma", &[Typo]),
        ("diabetes", "diabtes", &[Typo]),
        ("heart attack", "hart atack", &[Typo]),
        ("Psoriasis of scalp", "soriasis of scalp", &[Typo]),
        ("myocardial infarction", "miocardeal infarction", &[Typo]),
        ("acute pancreatitis", "acute pankreatytis", &[Typo]),
        ("сахарный диабет", "сахарный диобет", &[Typo]),
        ("Infarction, Myocardial", "myocardial infarction", &[WordOrder]),
        ("myocardial infarction", "infarction, myocardial", &[WordOrder]),
        ("lung cancer", "cancers of the lung", &[WordOrder, Plural]),
        ("Diabetes, Type 2", "type 2 diabtes", &[Typo, WordOrder]),
        ("allergy", "allergies", &[Plural]),
        ("headache", "headaches", &[Plural]),
        ("abscess", "abscesses", &[Plural]),
        ("Neoplasms", "neoplasm", &[Plural]),
        ("SNP", "SNPs", &[Plural]),
        ("Tay-Sachs disease", "Tay Sachs disease", &[Punctuation]),
        ("Wilson disease", "Wilson’s disease", &[Punctuation]),
        ("nonpolyposis", "non-polyposis", &[Punctuation]),
        ("X-linked", "xlinked", &[Punctuation]),
        ("diabetes", "diabe-\r\ntes", &[Punctuation]),
        ("breastfeeding", "breast feeding", &[Punctuation]),
        ("IL-6", "IL6", &[Punctuation]),
        ("diabetes type 2", "diabetes, type II", &[Numeral]),
    ];
    let all = terms(&Vec::from_iter(cases.iter().map(|(term, ..)| *term)));
    for &(term, written, heuristics) in cases {
        let text = format!("We saw {written}.");
        let mentions = terms(&[term]).mentions(&text);
        assert_eq!(named(&mentions), [format!("{written}={term}")]);
        assert_eq!(mentions[0].heuristics, heuristics, "{written}");
        assert_eq!(mentions[0].score == 1.0, heuristics.is_empty(), "{written}");
        assert_eq!(all.mentions(&text)[0].text, written);
    }
}

#[test]
fn a_word_is_not_taken_for_a_term_that_is_merely_near() {
    let scratch =
        terms(&["cough", "pain", "fever", "stroke", "infection", "dysphagia", "dystrophy", "Shingles", "atrophy"]);
    scratch.assert_finds_nothing(&["a tough couch", "paint in Spain", "never fewer", "strike", "injection"]);
    scratch.assert_finds_nothing(&["dysphasia", "dystrophin", "a shingle", "a trophy", "painful"]);
    terms(&["stricture", "chancre", "varices", "12"]).assert_finds_nothing(&["its structure varies by chance in 12"]);
    terms(&["breast and ovarian cancer"]).assert_finds_nothing(&["breast cancer and ovarian cysts"]);
    terms(&["lung cancer", "chest pain"]).assert_finds_nothing(&["long cancer", "chest pair", "best pain"]);
}

#[test]
fn a_slip_that_turns_the_meaning_is_no_typo() {
    let scratch = terms(&["essential hypertension", "microcephaly", "atypical pneumonia", "hip abduction"]);
    scratch.assert_finds_nothing(&["essential hypotension", "macrocephaly", "typical pneumonia", "hip adduction"]);
}

#[test]
fn a_word_of_the_collection_is_not_corrected_on_its_own() {
    assert_eq!(terms(&["marital", "martial arts"]).found("martial law"), [""; 0]);
    assert_eq!(terms(&["herpes", "herpe", "herpse"]).found("herpes"), ["herpes=herpes"]);
}

#[test]
fn numbers_and_letters_that_label_must_agree() {
    let scratch = terms(&["diabetes type 2", "diabetis type 1", "hepatitis B", "BRCA1", "type 1 stage 2", "MJD"]);
    assert_eq!(scratch.found("diabetes type 1"), ["diabetes type 1=diabetis type 1"]);
    scratch.assert_finds_nothing(&["diabetes type 3", "diabetes type 21", "diabetes type 2.5", "diabetes type 2b"]);
    scratch.assert_finds_nothing(&["hepatitis C", "BRCA2", "BRCA12", "type 2 stage 1", "MJD1"]);
}

#[test]
fn acronyms_and_short_terms_need_their_capitals() {
    let scratch = terms(&["AIDS", "WAS", "ALL", "As", "A-T", "COPD", "Hepatitis A", "Flu"]);
    scratch.assert_finds_nothing(&["It was as all hearing aids are", "Aids", "AID", "at", "A T", "CODP"]);
    scratch.assert_finds_nothing(&["hepatitis a week ago"]);
    assert_eq!(scratch.found("AIDS, flu, hepatitis a."), ["AIDS=AIDS", "flu=Flu", "hepatitis a=Hepatitis A"]);
    assert_eq!(terms(&["AIDS", "aids"]).found("AIDS aids Aids"), ["AIDS=AIDS", "aids=aids", "Aids=aids"]);
}

#[test]
fn a_dictionary_in_capitals_is_not_all_acronyms() {
    assert_eq!(terms(&["ASTHMA", "CHEST PAIN"]).found("asthma, chest pain").len(), 2);
    Scratch::with([Record::new("1", ["Hall-Hittner syndrome", "CHARGE"])]).assert_finds_nothing(&["in charge"]);
}

#[test]
fn a_mention_stays_within_its_clause() {
    let scratch = terms(&["chest pain", "St. Louis encephalitis", "left to right shunt"]);
    scratch.assert_finds_nothing(&["his chest. Pain is", "in the chest, pain is", "chest\n\npain", "chest (pain"]);
    scratch.assert_finds_nothing(&["pain, chest and back", "right to left shunt"]);
    assert_eq!(scratch.mentions("chest\npain in St. Louis encephalitis").len(), 2);
}

#[test]
fn signs_are_part_of_a_term() {
    let scratch = terms(&["C++", "C#", "ER-", "ER+", "(R)-citalopram"]);
    assert_eq!(scratch.found("C++, C#, ER- or ER+; C, ER."), ["C++=C++", "C#=C#", "ER-=ER-", "ER+=ER+"]);
    assert_eq!(scratch.found("took (R)-citalopram"), ["(R)-citalopram=(R)-citalopram"]);
}

#[test]
fn typos_can_be_turned_off() {
    let mentions =
        terms(&["chronic cough", "asthma"]).annotate("chronic cuogh, ASTHMA", options(|it| it.no_typos = true));
    assert_eq!(named(&mentions), ["ASTHMA=asthma"]);
}
