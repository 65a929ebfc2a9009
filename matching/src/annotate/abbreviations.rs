//! Gives each use of an abbreviation the meaning that the text gave it, in the place of any that the collection has.

use std::{collections::HashMap, ops::Range};

use super::{
    Heuristic,
    definitions::{self, Definition, Definitions},
    english,
    term::{Candidate, Sense},
    text::Text,
};

/// What the text says that an abbreviation is.
enum Meaning {
    /// One of these terms.
    Terms(Vec<Sense>),
    /// Words that are no term.
    Words(Range<usize>),
    Unknown,
}

pub(super) fn resolve(text: &Text, definitions: &Definitions, candidates: &mut Vec<Candidate>) {
    if definitions.all.is_empty() {
        return;
    }
    let mut by_end: HashMap<usize, Vec<&Candidate>> = HashMap::new();
    candidates.iter().for_each(|candidate| by_end.entry(candidate.words.end).or_default().push(candidate));
    let meanings = Vec::from_iter(definitions.all.iter().map(|definition| {
        let end = definition.long.as_ref().map_or(definition.short.start, |long| long.end);
        meaning(text, definition, by_end.get(&end).map_or(&[], Vec::as_slice))
    }));

    let used: HashMap<_, _> = definitions.used.iter().map(|(words, place)| (words, &meanings[*place])).collect();
    candidates.retain_mut(|candidate| match used.get(&candidate.words) {
        Some(Meaning::Terms(_)) => false,
        Some(Meaning::Words(long)) => {
            candidate.senses.retain(|sense| is_akin(text, long, sense));
            !candidate.senses.is_empty()
        }
        Some(Meaning::Unknown) | None => true,
    });
    for (words, place) in &definitions.used {
        if let Meaning::Terms(senses) = &meanings[*place] {
            let senses = senses.iter().map(|sense| abbreviated(sense, text.span(words, (0, 0))));
            candidates.push(Candidate { words: words.clone(), senses: senses.collect() });
        }
    }
}

/// `ending` are the candidates that end where the long form does, longest first.
fn meaning(text: &Text, definition: &Definition, ending: &[&Candidate]) -> Meaning {
    let letters = definitions::letters(text, &definition.short);
    // In "deficiency of arylsulfatase A (ASA)", the abbreviation is of the enzyme alone.
    let covers = |candidate: &&&Candidate| {
        let start = candidate.words.start;
        definition
            .long
            .as_ref()
            .is_some_and(|long| start <= long.start && text.letters(start)[0] == text.letters(long.start)[0])
    };
    // An abbreviation from another language has the initials in another order: "myotonic dystrophy (DM)".
    let has_initials = |candidate: &&&Candidate| {
        let mut initials = Vec::from_iter(candidate.words.clone().map(|word| text.letters(word)[0]));
        let mut take = |letter| initials.iter().position(|initial| initial == letter).map(|at| initials.remove(at));
        definition.long.as_ref().is_none_or(|long| long.start <= candidate.words.start)
            && letters.iter().all(|letter| take(letter).is_some())
    };
    match (ending.iter().find(covers).or_else(|| ending.iter().find(has_initials)), &definition.long) {
        (Some(candidate), _) => Meaning::Terms(candidate.senses.clone()),
        (None, Some(long)) => Meaning::Words(long.clone()),
        (None, None) => Meaning::Unknown,
    }
}

/// Whether a long form may be just another wording of the record that the collection has for its abbreviation.
fn is_akin(text: &Text, long: &Range<usize>, sense: &Sense) -> bool {
    const ROOT: usize = 5;
    let label = sense.term.hit.label.to_lowercase();
    let words = long.clone().map(|word| text.letters(word)).filter(|word| word.len() > 3 && !english::is_grammar(word));
    let roots = Vec::from_iter(words.map(|word| String::from_iter(word.iter().take(ROOT))));
    2 * roots.iter().filter(|root| label.contains(*root)).count() >= roots.len().max(1)
}

fn abbreviated(long: &Sense, span: Range<usize>) -> Sense {
    let mut sense = Sense { span, ..long.clone() };
    if let Err(place) = sense.heuristics.binary_search(&Heuristic::Abbreviation) {
        sense.heuristics.insert(place, Heuristic::Abbreviation);
        sense.score *= 1.0 - Heuristic::Abbreviation.cost();
    }
    sense
}
