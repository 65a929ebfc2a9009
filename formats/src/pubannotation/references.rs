//! Ids: which item each names, what is lost with an item, and new ones for those that clash.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use super::Item;

/// The relation that joins the pieces of a discontinuous span.
const CHAIN: &str = "_lexicallyChainedTo";

/// An id is looked for in its own section and track, then in its track, and then in its section.
pub(super) fn resolve(items: &mut [Item]) {
    let scopes = |item: &Item| {
        let (section, track) = (Some(item.section), Some(item.track));
        [(section, track), (None, track), (section, None)]
    };
    let named = |item: &Item| Vec::from_iter(item.kind.references.iter().filter_map(|key| item.id_in(key)));
    let wanted: HashSet<String> = items.iter().flat_map(named).collect();
    let mut owners = HashMap::new();
    for (at, item) in items.iter().enumerate() {
        if let Some(id) = item.id_in("id").and_then(|id| wanted.get(&id)) {
            scopes(item).into_iter().for_each(|scope| note_owner(&mut owners, (scope, id.as_str()), at));
        }
    }
    for item in items {
        let owner = |key: &str| {
            let id = wanted.get(&item.id_in(key)?)?;
            *scopes(item).into_iter().find_map(|scope| owners.get(&(scope, id.as_str())))?
        };
        item.references = item.kind.references.iter().map(|&key| (key, owner(key))).collect();
    }
}

fn note_owner<K: Eq + Hash>(owners: &mut HashMap<K, Option<usize>>, key: K, item: usize) {
    owners.entry(key).and_modify(|owner| *owner = None).or_insert(Some(item));
}

/// Gives a reason to each item that cannot stand without one that has a reason already.
pub(super) fn spread_losses(items: &[Item], reasons: &mut [Option<String>]) {
    let mut dependents = vec![Vec::new(); items.len()];
    for (at, item) in items.iter().enumerate() {
        let is_chain = item.fields.get("pred").is_some_and(|pred| pred == CHAIN);
        for owner in item.references.iter().filter_map(|reference| reference.1) {
            dependents[owner].push(at);
            dependents[at].extend(is_chain.then_some(owner));
        }
    }
    let mut lost: Vec<_> = (0..items.len()).filter(|&at| reasons[at].is_some()).collect();
    while let Some(cause) = lost.pop() {
        for &at in &dependents[cause] {
            if reasons[at].is_none() {
                let id = items[cause].id_in("id").unwrap_or_default();
                let is_piece = items[at].references.is_empty();
                let piece = || "another piece of its span is lost".to_owned();
                reasons[at] = Some(if is_piece { piece() } else { format!("it refers to {id}, which is lost") });
                lost.push(at);
            }
        }
    }
}

/// For each item whose id an earlier one of its track has, a free id with the same letters.
pub(super) fn new_ids(items: &[Item]) -> Vec<Option<String>> {
    let ids: Vec<_> = items.iter().map(|item| item.id_in("id")).collect();
    let mut taken: HashSet<String> = ids.iter().flatten().cloned().collect();
    let (mut seen, mut counters) = (HashSet::new(), HashMap::new());
    let mut renamed = Vec::with_capacity(items.len());
    for (item, id) in items.iter().zip(&ids) {
        renamed.push(id.as_ref().filter(|&id| !seen.insert((item.track, id))).map(|id| {
            let letters = id.trim_end_matches(|character: char| character.is_ascii_digit());
            let counter = counters.entry(letters).or_insert(0_u64);
            loop {
                *counter += 1;
                let id = format!("{letters}{counter}");
                if taken.insert(id.clone()) {
                    break id;
                }
            }
        }));
    }
    renamed
}
