//! Joins passages that go on from one another, so that a copy is judged by all of it, and not by its luckiest part.

use std::{cmp::Reverse, ops::Range};

use nearish_index::{Cancel, Result};

use super::{
    SIDES, SOURCE, TARGET,
    discover::SURE_SCORE,
    follow::runs_elsewhere,
    passage::{Passage, cost},
    text::Text,
};

/// How many of the passages that end on each side of one's start are tried as the one that it goes on from.
const MOST_TRIED: usize = 64;

/// A longer chain can cross a wider gap, so chains are joined again, this many times in all.
const ROUNDS: usize = 3;

/// The same runs, with each chain of sure passages as one passage.
pub(super) fn chain(texts: [&Text; 2], mut found: Vec<Passage>, cancel: &Cancel) -> Result<Vec<Passage>> {
    for _ in 0..ROUNDS {
        let count = found.len();
        found = join_best(texts, found, cancel)?;
        if found.len() == count {
            break;
        }
    }
    Ok(found)
}

fn join_best(texts: [&Text; 2], found: Vec<Passage>, cancel: &Cancel) -> Result<Vec<Passage>> {
    let (mut sure, mut chains): (Vec<_>, Vec<_>) = found.into_iter().partition(|one| one.score() >= SURE_SCORE);
    sure.sort_by_key(|passage| passage.end()[SOURCE]);
    let scores: Vec<_> = sure.iter().map(Passage::score).collect();
    let doubts = sure.iter().map(|passage| doubts(texts, passage, cancel)).collect::<Result<Vec<_>>>()?;
    // For each passage, the score of the best chain that ends with it, and the passage before it there.
    let (mut totals, mut previous) = (scores.clone(), vec![None; sure.len()]);
    for (at, later) in sure.iter().enumerate() {
        cancel.check()?;
        let ended = sure[..at].partition_point(|earlier| earlier.end()[SOURCE] <= later.start()[SOURCE]);
        for before in ended.saturating_sub(MOST_TRIED)..at.min(ended + MOST_TRIED) {
            let cost = gap_cost(&sure[before], later) + doubts[before][1].max(doubts[at][0]);
            if cost < scores[before].min(scores[at]) && totals[before] - cost + scores[at] > totals[at] {
                (totals[at], previous[at]) = (totals[before] - cost + scores[at], Some(before));
            }
        }
    }
    let mut best_first: Vec<_> = (0..sure.len()).collect();
    best_first.sort_by_key(|&at| Reverse(totals[at]));
    let mut unused: Vec<_> = sure.into_iter().map(Some).collect();
    for last in best_first {
        let links = std::iter::successors(Some(last), |&at| previous[at]);
        let backwards: Vec<_> = links.map_while(|at| unused[at].take()).collect();
        chains.extend(joined(backwards.into_iter().rev()));
    }
    Ok(chains)
}

/// What counts against going on past a passage's start, and its end: a match that the letters there have elsewhere.
fn doubts(texts: [&Text; 2], passage: &Passage, cancel: &Cancel) -> Result<[isize; 2]> {
    let most = passage.extent(SOURCE).len();
    let doubt = |at| runs_elsewhere(texts, at, most, cancel).map(|[a, b]| a.max(b) as isize);
    Ok([doubt(passage.start())?, doubt(passage.end())?])
}

/// What it costs to go on from one passage to the other, with any letters that both have.
fn gap_cost(earlier: &Passage, later: &Passage) -> isize {
    let (end, start) = (earlier.end(), later.start());
    let overlap = end[0].saturating_sub(start[0]).max(end[1].saturating_sub(start[1]));
    cost(SIDES.map(|side| start[side] + overlap - end[side])) + overlap as isize
}

/// One passage of several. Where two overlap, the one that has less use for those letters gives them up.
fn joined(mut passages: impl Iterator<Item = Passage>) -> Option<Passage> {
    let (mut runs, mut earlier) = (Vec::new(), passages.next()?);
    for later in passages {
        let clip = |passage: &Passage, letters: [Range<usize>; 2]| {
            passage.within(SOURCE, letters[SOURCE].clone())?.within(TARGET, letters[TARGET].clone())
        };
        let head = clip(&earlier, later.start().map(|start| 0..start)).map(|head| [head, later.clone()]);
        let tail = clip(&later, earlier.end().map(|end| end..usize::MAX)).map(|tail| [earlier.clone(), tail]);
        let score = |[a, b]: &[Passage; 2]| a.score() + b.score() - a.cost_to(b);
        if let Some([done, next]) = head.into_iter().chain(tail).max_by_key(score) {
            runs.extend(done.runs);
            earlier = next;
        }
    }
    runs.extend(earlier.runs);
    Some(Passage { runs })
}
