//! The standard folding. It works a cluster at a time, a letter with its marks, so that offsets can be traced back.

use std::{iter::once, sync::LazyLock};

use caseless::Caseless;
use unicode_normalization::{
    IsNormalized, UnicodeNormalization,
    char::{canonical_combining_class, is_combining_mark},
    is_nfc_quick,
};

use super::{Folded, Folding, letters};

pub(super) fn fold(text: &str) -> Folded {
    let original: Vec<char> = text.chars().collect();
    let mut folded = Folded::default();
    let mut start = 0;
    for cluster in original.chunk_by(|_, &next| !starts_cluster(next)) {
        let source = start..start + cluster.len();
        start = source.end;
        let mut keep = |character: char| {
            if !character.is_whitespace() {
                folded.push(character, source.clone());
            } else if folded.chars.last().is_some_and(|&last| last != ' ') {
                folded.push(' ', source.clone());
            }
        };
        match cluster {
            [letter] if let Some(simple) = simple(*letter) => keep(simple),
            _ => fold_cluster(cluster).for_each(keep),
        }
    }
    if folded.chars.last() == Some(&' ') {
        folded.chars.pop();
        folded.sources.pop();
    }
    folded
}

/// Folds by table, if every character stands alone and folds to one. That covers most alphabetic text.
pub(super) fn fold_simple(text: &str, folding: Folding, folded: &mut Vec<char>) -> bool {
    let mut after_space = true;
    for character in text.chars() {
        let Some(character) = simple(character) else { return false };
        if folding == Folding::Biomedical && letters::greek_name(character).is_some() {
            return false;
        }
        if !(character == ' ' && after_space) {
            folded.push(character);
        }
        after_space = character == ' ';
    }
    folded.pop_if(|last| *last == ' ');
    true
}

#[inline]
fn simple(character: char) -> Option<char> {
    static BEYOND_ASCII: LazyLock<Vec<Option<char>>> = LazyLock::new(|| ('\u{80}'..'\u{530}').map(alone).collect());
    match character {
        '\t'..='\r' => Some(' '),
        '`' => Some('\''),
        '\0'..='\x7f' => Some(character.to_ascii_lowercase()),
        _ => BEYOND_ASCII.get(character as usize - 0x80).copied().flatten(),
    }
}

fn alone(character: char) -> Option<char> {
    match fold_cluster(&[character]).collect::<Vec<_>>()[..] {
        [only] if starts_cluster(character) => Some(if only.is_whitespace() { ' ' } else { only }),
        _ => None,
    }
}

/// Whether nothing before this character can combine with it.
fn starts_cluster(character: char) -> bool {
    character.is_ascii()
        || letters::punctuation(character) != Some("")
            && once(character).nfkd().next().is_some_and(|first| {
                canonical_combining_class(first) == 0
                    && !is_combining_mark(first)
                    && is_nfc_quick(once(first)) == IsNormalized::Yes
            })
}

fn fold_cluster(cluster: &[char]) -> impl Iterator<Item = char> {
    let mut typed = Vec::new();
    for &character in cluster {
        match letters::punctuation(character) {
            Some(plain) => typed.extend(plain.chars()),
            None => typed.push(character),
        }
    }
    let mut bare = Vec::new();
    let mut shedding = false;
    for character in typed.into_iter().nfkd().default_case_fold().nfkd() {
        if !is_combining_mark(character) {
            shedding = letters::sheds_accents(character) && letters::punctuation(character).is_none();
        } else if shedding {
            continue;
        }
        match letters::punctuation(character).or_else(|| letters::plain_latin(character)) {
            Some(plain) => bare.extend(plain.chars()),
            None => bare.push(character),
        }
    }
    bare.into_iter().nfc()
}
