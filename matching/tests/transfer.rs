//! Carrying spans between versions of a text. Brackets mark the spans.

use std::{ops::Range, time::Instant};

use fastrand::Rng;
use nearish_index::{Cancel, ErrorKind};
use nearish_matching::{Placement, Section, transfer};

fn marked(text: &str) -> Section {
    let (mut section, mut length) = (Section::default(), 0);
    for character in text.chars() {
        match character {
            '[' => section.spans.push(length..length),
            ']' => section.spans.last_mut().unwrap().end = length,
            _ => {
                section.text.push(character);
                length += 1;
            }
        }
    }
    section
}

fn placements(sections: &[&str], target: &str) -> Vec<Placement> {
    let sections: Vec<_> = sections.iter().map(|section| marked(section)).collect();
    transfer(&sections, &marked(target).text, &[], &Cancel::default()).unwrap()
}

fn place(placement: Placement) -> Option<Range<usize>> {
    match placement {
        Placement::Same(place) | Placement::Changed(place) => Some(place),
        Placement::Missing | Placement::Ambiguous => None,
    }
}

/// Checks that the spans that are placed are just the target's.
#[track_caller]
fn assert_moves(source: &str, target: &str) {
    let mut places: Vec<_> = placements(&[source], target).into_iter().filter_map(place).collect();
    places.sort_by_key(|place| place.start);
    let wanted = marked(target).spans;
    let same = places.iter().zip(&wanted).take_while(|(place, wanted)| place == wanted).count();
    let (got, next) = (places.get(same), wanted.get(same));
    assert!(places == wanted, "{} of {} spans, {got:?} for {next:?} in {target:.300}", places.len(), wanted.len());
}

/// A sentence of made-up words, of which the first is a span.
fn sentence(rng: &mut Rng) -> String {
    let mut word = || String::from_iter((0..rng.usize(4..9)).map(|_| rng.lowercase()));
    format!("[{}] {}. ", word(), Vec::from_iter((0..14).map(|_| word())).join(" "))
}

fn sentences<const N: usize>() -> [String; N] {
    let mut rng = Rng::with_seed(N as u64);
    [(); N].map(|()| sentence(&mut rng))
}

fn bare(text: &str) -> String {
    marked(text).text
}

/// The text with about one in so many of its letters outside spans misread.
fn misread(text: &str, one_in: usize, rng: &mut Rng) -> String {
    let mut is_in_span = false;
    let read = |character: char| {
        is_in_span = character == '[' || (is_in_span && character != ']');
        if !is_in_span && character.is_lowercase() && rng.usize(..one_in) == 0 { 'é' } else { character }
    };
    text.chars().map(read).collect()
}

fn page(rng: &mut Rng) -> Vec<String> {
    (0..30).map(|_| sentence(rng)).collect()
}

#[test]
fn the_variants_of_kims_figure_1_map_onto_each_other() {
    let variants = ["[TGF-beta] acts", "[TGF-&beta;] acts", "[TGF-β] acts"];
    for source in variants {
        variants.iter().for_each(|target| assert_moves(source, target));
    }
    assert_moves("TGF-[β][–][induced]", "TGF-[beta][-][induced]");
    assert_moves("the [ΔΔ][Ct] method", "the [DeltaDelta][Ct] method");
}

#[test]
fn case_spacing_accents_and_markup_do_not_count() {
    assert_moves(
        "😀 the [il2] gene [mbp] of [meniere] .",
        "The <i>[IL-2]</i> gene\r\n([MBP]) of [Me\u{301}nie\u{300}re].",
    );
    assert_moves(
        "by lee ,  v .  [k] .  ,  loeb ,  d .  [b] .  and others",
        "By Lee, V. [K]., Loeb, D. [B]. and others",
    );
    assert_moves("we met at the [café] today", "We met at the [cafe\u{301}] today");
    assert_moves("[Ο λόγος] είναι [καλός] και ωραίος", "«[ο λογος] ειναι [ΚΑΛΟΣ] και ωραιος»");
    assert_moves("患者は[東京]の病院で[肺炎]と診断された。", "昨日、患者は[東京]の大きな病院で[肺炎]と診断された。");
    assert_moves("[(a whole sentence.)] and [] after", "So: [(A whole sentence.)] And [] after");
}

#[test]
fn a_misread_word_is_taken_whole() {
    assert_moves(
        "The nest is [heavy], and is [found] along the [shore] by [many] of the [Family] in spring.",
        "The nest is [heav}^], and is [f )und] along the [vshore] by [inanj'] of the [Fa mi ly] in spring.",
    );
    assert_moves(
        "Both come [from] the north in [summer] [and] stay",
        "Both come [^from] the north in [.summer] [uud] stay",
    );
    assert_moves("[The] bird sings in the hedge all [day]", "[Tlie] bird sings in the hedge all [da}']");
    assert_eq!(
        placements(&["a [chronic] [cough]"], "A chronic cuogh"),
        [Placement::Same(2..9), Placement::Changed(10..15)]
    );
}

#[test]
fn a_span_whose_text_is_gone_is_not_guessed() {
    let source = "The patient has had [asthma] since the winter of that year.";
    for instead in ["", "gout ", "a broken arm and some rashes "] {
        let target = source.replace("[asthma] ", instead);
        assert_eq!(placements(&[source], &target), [Placement::Missing], "{target}");
    }
    assert_moves("She was treated for [acute kidney failure] in May.", "She was treated for acute");
}

#[test]
fn the_source_may_be_an_excerpt_a_superset_or_in_another_order() {
    let [a, b, c, d] = sentences();
    assert_moves(&b, &format!("{}{b}{}", bare(&a), bare(&c)));
    assert_moves(&format!("{a}{b}{c}"), &b);
    assert_moves(&format!("{a}{b}{c}{d}"), &format!("{d}{b}{a}{c}"));
    assert_moves(&format!("{a}{b}{d}"), &format!("{a}{}{d}", bare(&c)));
    let starts = placements(&[&c, &d, &a], &format!("{a}{c}")).into_iter().map(|one| place(one).map(|at| at.start));
    assert_eq!(Vec::from_iter(starts), [Some(bare(&a).len()), None, Some(0)]);
}

#[test]
fn a_sentence_that_starts_like_its_neighbour_keeps_its_own_start() {
    let [a, b, c] = sentences().map(|sentence| bare(&sentence));
    assert_moves(&format!("{a}{a}[BRCA1] x{b}[BRCA1] y{c}"), &format!("{a}{a}[BRCA1] y{c}"));
    assert_moves(&format!("{a}{a}[BRCA1] y{c}"), &format!("{a}{a}BRCA1 x{b}[BRCA1] y{c}"));
}

#[test]
fn a_repeated_passage_goes_by_its_context_or_is_ambiguous() {
    let [a, b, c, twice] = sentences();
    assert_moves(&format!("{b}{twice}"), &format!("{}{b}{twice}", bare(&format!("{a}{twice}"))));
    assert_moves(&format!("{a}{twice}{b}{twice}"), &format!("{b}{twice}"));
    assert_eq!(placements(&[&twice], &format!("{a}{twice}{b}{twice}{c}")), [Placement::Ambiguous]);
    let doubled = placements(&[&format!("{twice}{}{twice}", bare(&a))], &twice);
    assert_eq!(doubled, [Placement::Ambiguous, Placement::Ambiguous]);
}

#[test]
fn copies_that_both_texts_have_pair_in_order() {
    let [a, b, c] = sentences();
    assert_moves(&a.repeat(300), &format!("Title\n{}", a.to_uppercase().repeat(300)));
    assert_moves(&format!("{a}{a}{b}").repeat(5), &format!("{a}{a}{}", bare(&c)).repeat(5));
}

#[test]
fn misread_copies_pair_in_order() {
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let text = page(rng).concat().repeat([2, 3, 5, 24][seed as usize % 4]);
        assert_moves(&text, &misread(&text, 30, rng));
        assert_moves(&misread(&text, 60, rng), &misread(&text, 60, rng));
    }
}

#[test]
fn copies_with_gaps_of_their_own_keep_to_their_order() {
    for seed in 0..8 {
        let rng = &mut Rng::with_seed(seed);
        let page = page(rng);
        let (mut source, mut target) = (String::new(), String::new());
        for copy in 0..3 {
            for (number, sentence) in page.iter().enumerate() {
                // The sentence that only the source's first copy has is one that only the target's last copy has.
                match (copy, number) {
                    (0, 10) | (1, 20) => source += sentence,
                    (2, 10) | (1, 5) => target += &bare(sentence),
                    _ => [&mut source, &mut target].into_iter().for_each(|text| *text += sentence),
                }
            }
        }
        assert_moves(&misread(&source, 60, rng), &misread(&target, 60, rng));
    }
}

#[test]
fn a_copy_that_is_only_misread_a_little_less_is_not_preferred() {
    for seed in 0..8 {
        let rng = &mut Rng::with_seed(seed);
        let text = page(rng).concat();
        let copies = bare(&misread(&text.repeat(3), 30, rng));
        let placed = placements(&[&text], &copies);
        assert!(placed.iter().all(|one| *one == Placement::Ambiguous), "{seed}: {placed:?}");
        assert_moves(&text, &format!("{copies}{text}"));
    }
}

#[test]
fn a_phrase_that_two_different_sentences_share_is_not_placed() {
    let [a, b, c, d] = sentences();
    let start = "Two [mutations] of the [gene]";
    let source = format!("{a}{start} {}{d}", bare(&b));
    assert_moves(&source, &format!("{a}{} {}{d}", bare(start), bare(&c)));
}

#[test]
fn another_word_with_a_few_of_its_letters_is_not_the_span() {
    for (was, is) in [("muscle", "disease"), ("retarded", "female"), ("glial", "cell"), ("in", "relation")] {
        let text = |word: &str| format!("It depends on the age, rather than on {word} severity, in most of them.");
        assert_eq!(placements(&[&text(&format!("[{was}]"))], &text(is)), [Placement::Missing], "{is}");
    }
}

#[test]
fn stray_marks_belong_to_a_word_only_in_misread_text() {
    let rng = &mut Rng::with_seed(3);
    let rest = bare(&page(rng)[..4].concat());
    let source = format!("{rest}They [show] that the [wolfi] and [Lanius] nest by the [side] of a [pond] in May.");
    let target = "They [show-] that the [u'i>l/l] and [Laniiis,] nest by the [side], of a <i>[pond]</i> in May.";
    assert_moves(&source, &format!("{}{target}", misread(&rest, 30, rng)));
    let target = "They [show]- that the '[wolfi]' and [Lanius], nest by the [side], of a <i>[pond]</i> in May.";
    assert_moves(&source, &format!("{rest}{target}"));
}

#[test]
fn a_misread_word_is_placed_among_misread_neighbours() {
    let rng = &mut Rng::with_seed(4);
    let rest = bare(&page(rng)[..4].concat());
    let source = format!("{rest}The eggs are laid in a nest [which] the hen has made of moss and hair.");
    let target = "The eggs are laid in a nest [wliicli] tlic lieu lias made of moss and hair.";
    assert_moves(&source, &format!("{}{target}", misread(&rest, 30, rng)));
}

#[test]
fn records_of_one_pattern_do_not_slip_when_one_is_left_out() {
    let record = |number: usize| format!("Patient {} was given [aspirin] on the ward that night. ", 1000 + 7 * number);
    let source = String::from_iter((0..60).map(record));
    let target = String::from_iter((0..60).filter(|&number| number != 30).map(record));
    assert_moves(&source, &target);
    assert_eq!(placements(&[&source], &target)[30], Placement::Missing);

    let form = bare(&sentences::<3>().concat());
    let long = |number: usize| format!("{}{form}", record(number));
    for gone in [10..11, 10..15, 5..27] {
        let target = String::from_iter((0..30).filter(|number| !gone.contains(number)).map(long));
        assert_moves(&String::from_iter((0..30).map(long)), &target);
    }
}

#[test]
fn a_book_is_placed_though_its_chapters_have_moved() {
    let mut rng = Rng::with_seed(1);
    let mut chapters: Vec<String> = (0..50).map(|_| (0..100).map(|_| sentence(&mut rng)).collect()).collect();
    let source = chapters.concat();
    rng.shuffle(&mut chapters);
    assert_moves(&source, &chapters.concat().replace("q ", "9,\n"));
}

#[test]
fn a_long_stretch_with_no_letters_is_passed_over() {
    let [a, b] = sentences();
    assert_moves(&format!("{a}{}{b}", "=".repeat(50_000)), &format!("{a}{}{b}", "*".repeat(60_000)));
}

#[test]
fn a_users_equivalence_holds_both_ways_and_in_any_case() {
    let pairs = [("Heart attack".to_owned(), "myocardial infarction".to_owned())];
    let texts = ["A [heart attack] kills", "A [Myocardial Infarction] kills"].map(marked);
    for [source, target] in [[&texts[0], &texts[1]], [&texts[1], &texts[0]]] {
        let placed = transfer(std::slice::from_ref(source), &target.text, &pairs, &Cancel::default()).unwrap();
        assert_eq!(placed, [Placement::Same(target.spans[0].clone())]);
    }
}

#[test]
fn it_refuses_unrelated_texts_and_bad_spans_and_heeds_its_deadline() {
    let [a, b] = sentences();
    let error = |section: Section, target: &str, cancel| transfer(&[section], target, &[], &cancel).unwrap_err();
    for target in [&b, "", "..."] {
        assert!(error(marked(&a), target, Cancel::default()).to_string().contains("share no passage"));
    }
    let outside = Section { text: "αβγ".into(), spans: vec![0..3, 1..4] };
    assert!(error(outside, &a, Cancel::default()).to_string().contains("sections[0].spans[1] runs from 1 to 4"));
    assert_eq!(error(marked(&a), &a, Cancel::at(Instant::now())).kind(), ErrorKind::DeadlineExceeded);
}

#[test]
fn any_span_of_any_text_gets_an_answer_inside_the_target() {
    let pieces =
        ["a", "b", "ab", "beta", "β", "&beta;", "&#32;", " ", ". ", "\n", "-", "山", "😀", "\u{301}", "ﬃ", "xyzzy"];
    let (mut rng, mut anchored) = (Rng::with_seed(7), 0);
    for _ in 0..1500 {
        let mut parts: Vec<_> = (0..rng.usize(..120)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let text = parts.concat();
        for _ in 0..rng.usize(..12) {
            let (at, other) = (rng.usize(..=parts.len()), rng.usize(..=parts.len()));
            match rng.u8(..4) {
                0 => parts.rotate_left(at),
                1 => parts.extend_from_within(at.min(other)..at),
                2 => drop(parts.drain(at..parts.len().min(at + 3))),
                _ => parts.insert(at, pieces[rng.usize(..pieces.len())]),
            }
        }
        let (target, length) = (parts.concat(), text.chars().count());
        let spans: Vec<_> = (0..=length).map(|start| start..length.min(start + rng.usize(..20))).collect();
        match transfer(&[Section { text, spans }], &target, &[], &Cancel::default()) {
            Ok(placed) => {
                assert_eq!(placed.len(), length + 1);
                let end = target.chars().count();
                assert!(placed.into_iter().filter_map(place).all(|place| place.start <= place.end && place.end <= end));
                anchored += 1;
            }
            Err(error) => assert_eq!(error.kind(), ErrorKind::Invalid),
        }
    }
    assert!(anchored > 1200, "{anchored}");
}
