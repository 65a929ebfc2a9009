//! Pairs the words of a passage with those of a term that has them in another order.

use nearish_similarity::phrase::Kind;

use super::{english, judge::Passage, readings::Change, term::Term, text::Gap};

/// The place in the passage and in the term of each word but the fillers. `None` if the move may change the meaning.
pub(super) fn pair(passage: &Passage<'_>, term: &Term) -> Option<Vec<(usize, usize)>> {
    let said = &passage.said;
    let has_comma = said[1..].iter().any(|said| said.gap_before == Some(Gap::Comma));
    let is_movable = |word| matches!(term.text.kind(word), Kind::Letters | Kind::Number);
    let is_loose_end = |place: usize| english::is_grammar(&said[place].spelling.letters);
    if has_comma && !passage.ends_phrase()
        || is_loose_end(0)
        || is_loose_end(said.len() - 1)
        || said.iter().any(|said| said.change == Change::Split)
        || !(0..term.text.len()).all(is_movable)
        || (0..term.text.len()).all(|word| term.text.letters(word).len() <= 3)
    {
        return None;
    }

    let mut unpaired = Vec::from_iter((0..term.stems.len()).filter(|&word| !term.stems[word].is_filler()));
    let mut pairs = Vec::with_capacity(unpaired.len());
    for (place, said) in said.iter().enumerate().filter(|(_, said)| !said.spelling.stem.is_filler()) {
        let found = unpaired.iter().position(|&word| term.stems[word] == said.spelling.stem)?;
        pairs.push((place, unpaired.remove(found)));
    }
    (unpaired.is_empty() && keeps_bonds(passage, term, &pairs)).then_some(pairs)
}

/// Whether the words that belong together still are: "type 1 stage 2" is not "type 2 stage 1", nor "left to right"
/// "right to left".
fn keeps_bonds(passage: &Passage<'_>, term: &Term, pairs: &[(usize, usize)]) -> bool {
    let text = &term.text;
    let is_label = |word| text.kind(word) == Kind::Number || text.letters(word).len() <= 2;
    let is_bound = |word: usize| {
        let is_labelled =
            is_label(word) && !english::is_grammar(text.letters(word)) && text.gap_before(word) <= Gap::Space;
        is_labelled
            || english::joins(text.letters(word))
            || english::joins(text.letters(word - 1))
            || text.is_glued(word)
            || english::points_ahead(text.letters(word - 1))
    };
    pairs.iter().enumerate().all(|(at, &(place, word))| {
        if at > 0 && pairs[at - 1].1 + 1 == word {
            return true;
        }
        let is_cut_in_text = at > 0 && passage.said[place].gap_before == Some(Gap::Nothing);
        let is_cut_in_term = word > 0 && !term.stems[word - 1].is_filler() && is_bound(word);
        !is_cut_in_text && !is_cut_in_term
    })
}
