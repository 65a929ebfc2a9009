//! The BK-tree generator: by the triangle rule, a subtree whose keys are all too near to its parent's key, or too far
//! from it, holds no hit.

use std::{cmp::Reverse, collections::BinaryHeap, sync::Arc};

use nearish_similarity::Metric;

use crate::{
    Result,
    derived::{Need, Tree},
    part::Part,
    search::{Scope, admit::Target, probe::Probe},
};

/// Allows for rounding in a metric's own sums.
const SLACK: f64 = 1e-6;

pub(crate) fn tree_of(part: &Arc<Part>, distance: &Arc<dyn Metric>, need: Need<'_>) -> Result<Arc<Tree>> {
    let name = Tree::name(distance.true_metric().unwrap_or_default());
    part.derived(&name, need, || {
        let distance = distance.clone();
        Box::new(move |part, _, out| Tree::build(&part.keys, &*distance, out))
    })
}

/// `distance` is a true metric that never exceeds the raw figure of the probe's.
pub(in crate::search) fn search<'a>(
    scope: &Scope<'_>,
    probe: &mut Probe<'a>,
    target: &Target<'a>,
    distance: &Arc<dyn Metric>,
) -> Result<()> {
    let tree = tree_of(&target.view.part, distance, scope.need())?;
    let mut scorer = distance.prepare(probe.query);
    let mut text = Vec::new();
    // Nearest first, so that the radius shrinks early. Doubles that are not negative sort as their bits do.
    let mut nodes = vec![tree.root()?];
    let mut waiting = BinaryHeap::from([Reverse((0f64.to_bits(), 0))]);
    while let Some(Reverse((least, place))) = waiting.pop() {
        let (node, least, radius) = (nodes[place], f64::from_bits(least), probe.radius() + SLACK);
        if least > radius {
            break;
        }
        target.keys.text_into(node.key, &mut text)?;
        probe.spend(text.len() * probe.query.len())?;
        let here = scorer.score(&text, f64::NEG_INFINITY).map_or(0.0, |found| found.raw);
        if here <= radius {
            probe.score_keys(target, &[node.key])?;
        } else {
            probe.explain.candidates += 1;
        }
        for child in tree.children(node)? {
            let least = least.max(f64::from(child.nearest) - here).max(here - f64::from(child.furthest));
            if least <= radius {
                waiting.push(Reverse((least.abs().to_bits(), nodes.len())));
                nodes.push(child);
            }
        }
    }
    Ok(())
}
