//! The slips that are expected before any is seen. Each chance is for a word that went wrong.

use super::{General, side::Side};
use crate::{kernel::UNIT, metrics::edit_rules};

/// Replacing and inserting are for each letter that could come out.
pub(super) const GENERAL: General =
    General { replace: 0.0005, insert: 0.0008, delete: 0.015, swap: 0.012, double: 0.008, undouble: 0.2 };

const NEIGHBOURING_KEY: f32 = 0.002;
const OTHER_VOWEL: f32 = 0.012;
const SAME_SOUND: f32 = 0.02;
const LIKE_SOUND: f32 = 0.005;
/// For glyphs that look the same. It falls with their distance.
const SAME_SHAPE: f32 = 0.03;

/// Each group's spellings stand for each other. `^` is the start of a word, and `$` its end.
const SAME_SOUNDS: &str = "f ph gh; c k ck; c s sc; s z; k ch q; kw qu; x ks cks; xc x; g j dg; i y; sh ti ci ch; \
    ^kn ^n; ^wr ^r; ^wh ^w; ^ps ^s; mb$ m$; mn$ m$; ch tch; ee ea ie ei e; oo u ou ew; ai ay ei a; oa o ow; ou ow; \
    au aw or; ight ite; le$ el$ al$; er$ or$ ar$ re$; ed$ t$ d$; y$ ey$ ie$; e$ $; our or; ous$ us$; ae e; oe e";
const LIKE_SOUNDS: &str = "b p; d t; f v; g k; m n; s c; v w; th f; th t";

fn each_for_each(groups: &str) -> impl Iterator<Item = (Side, Side)> {
    groups.split(';').flat_map(|group| {
        let sides = move || group.split_whitespace().map(Side::parse);
        sides().flat_map(move |truth| {
            sides().filter(move |&written| written != truth).map(move |written| (truth, written))
        })
    })
}

fn both_ways(rule: &edit_rules::Rule, chance: f32) -> [((Side, Side), f32); 2] {
    let [a, b] = rule.sides.each_ref().map(|side| Side::parse(&String::from_iter(side)));
    [((a, b), chance), ((b, a), chance)]
}

/// The true side and the written one, with the chance. A pair may come more than once.
pub(super) fn rules() -> Vec<((Side, Side), f32)> {
    let mut rules = Vec::new();
    for (groups, chance) in [("a e i o u", OTHER_VOWEL), (SAME_SOUNDS, SAME_SOUND), (LIKE_SOUNDS, LIKE_SOUND)] {
        rules.extend(each_for_each(groups).map(|sides| (sides, chance)));
    }
    rules.extend(edit_rules::keyboard().iter().flat_map(|rule| both_ways(rule, NEIGHBOURING_KEY)));
    for rule in edit_rules::ocr().unwrap_or_default() {
        rules.extend(both_ways(&rule, SAME_SHAPE * (-5.0 * rule.cost as f32 / UNIT as f32).exp()));
    }
    rules
}
