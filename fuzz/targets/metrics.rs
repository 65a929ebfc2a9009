//! Metric specs, with blends and edit rules; folding; every metric; and scoring matrices. The input is two texts, a
//! line each, and then the settings.

#![no_main]

use nearish_fuzz::{Input, settle};
use nearish_similarity::{
    Folder, Folding, Metric, definitions, metric,
    sequence::{Alphabet, Scheme, Scores, global},
};

const LONGEST_TEXT: usize = 100;

fn compare(metric: &dyn Metric, query: &[char], term: &[char]) {
    let plain = metric.compare(query, term);
    assert!((0.0..=1.0).contains(&plain.score) && !plain.raw.is_nan(), "{plain:?}");
    for floor in [0.0, plain.score] {
        assert_eq!(metric.prepare(query).score(term, floor), Some(plain), "the fast form differs from the plain one");
    }
    metric.word_query(query);
    metric.shortlists(query);
}

fn fold(folder: &Folder, text: &str) -> Vec<char> {
    let mut folded = folder.fold_mapped(text);
    assert_eq!(folded.chars, folder.fold(text));
    assert_eq!(folded.chars.len(), folded.sources.len());
    folded.chars.truncate(LONGEST_TEXT);
    folded.chars
}

fn align(alphabet: Alphabet, matrix: &str, texts: [&str; 2]) -> Option<()> {
    let scheme = settle(Scheme::new(alphabet, &Scores { matrix: Some(matrix.into()), ..Scores::default() }))?;
    let [query, subject] = texts.map(|text| alphabet.encode(text));
    assert!(global(&scheme, &query?, &subject?, &|| false).is_ok());
    Some(())
}

fn run(input: &Input<'_>) -> Option<()> {
    let text = String::from_utf8_lossy(input.rest);
    let mut lines = text.splitn(3, '\n');
    let (texts, settings) = ([lines.next()?, lines.next()?], lines.next().unwrap_or_default());
    let foldings = [Folding::Standard, Folding::Biomedical, Folding::Case, Folding::None];
    let folding = foldings[usize::from(input.flag(0)) + 2 * usize::from(input.flag(1))];
    let (spec, folder) = match input.choice % 64 {
        0 => (settings.to_owned(), Folder::new(folding)),
        1 => return align(if input.flag(0) { Alphabet::Protein } else { Alphabet::Dna }, settings, texts),
        2 => {
            let pairs = settings.lines().filter_map(|line| line.split_once('>'));
            let pairs = Vec::from_iter(pairs.map(|(from, to)| (from.into(), to.into())));
            ("osa".into(), settle(Folder::with_equivalences(folding, &pairs))?)
        }
        choice => {
            // Bare values are given to the metric's parameters in turn, so that none has to be guessed.
            let definition = definitions()[choice % definitions().len()];
            let given = definition.parameters.iter().zip(settings.split(',')).filter(|(_, value)| !value.is_empty());
            let given = Vec::from_iter(given.map(|(parameter, value)| format!("{}={value}", parameter.name)));
            (format!("{}:{}", definition.name, given.join(",")), Folder::new(folding))
        }
    };
    let [query, term] = texts.map(|text| fold(&folder, text));
    compare(&*settle(metric(&spec))?, &query, &term);
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Input::new(bytes).and_then(|input| run(&input));
});
