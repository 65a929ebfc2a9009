//! Picks the mentions among the candidates, and a record for each.

use std::{cmp::Reverse, collections::HashSet};

use super::{Heuristic, Mention, term::Candidate, text::Text};

pub(super) fn mentions(text: &Text, mut candidates: Vec<Candidate>, overlaps: bool) -> Vec<Mention> {
    // Lengths are of the folded text, so that the way an accent or a line's end is written changes nothing.
    candidates.sort_by(|a, b| {
        let length = |candidate: &Candidate| text.folded(&candidate.words).len();
        length(b).cmp(&length(a)).then_with(|| a.senses[0].by_fit(&b.senses[0])).then(a.words.start.cmp(&b.words.start))
    });
    let mut taken = vec![false; text.original().len()];
    let (mut longest, mut covered) = (Vec::new(), Vec::new());
    for candidate in candidates {
        let span = &mut taken[candidate.senses[0].span.clone()];
        if !span.contains(&true) {
            span.fill(true);
            longest.push(candidate);
        } else if overlaps {
            covered.push(candidate);
        }
    }

    let sure = longest.iter().filter(|candidate| candidate.senses.len() == 1);
    let named = HashSet::from_iter(sure.map(|candidate| &*candidate.senses[0].term.hit.id));
    let mut mentions = Vec::from_iter(longest.iter().chain(&covered).map(|candidate| mention(text, candidate, &named)));
    mentions.sort_by_key(|mention| (mention.start, Reverse(mention.end)));
    mentions
}

/// Of records that fit equally well, one that the text names beyond doubt elsewhere goes first.
fn mention(text: &Text, candidate: &Candidate, named: &HashSet<&str>) -> Mention {
    let mut senses = Vec::from_iter(&candidate.senses);
    senses.sort_by_key(|sense| !named.contains(&*sense.term.hit.id));
    let (best, others) = (senses[0], &senses[1..]);
    let hit = &best.term.hit;
    Mention {
        start: best.span.start,
        end: best.span.end,
        text: String::from_iter(&text.original()[best.span.clone()]),
        id: hit.id.to_string(),
        term: hit.text.to_string(),
        label: hit.label.to_string(),
        score: (best.score * 1e4).round() / 1e4,
        heuristics: best.heuristics.iter().copied().chain(others.first().map(|_| Heuristic::Ambiguous)).collect(),
        alternatives: others.iter().map(|sense| sense.term.hit.id.to_string()).collect(),
    }
}
