//! A BK-tree over a part's keys. A part never changes, so the tree is built once, whole, and writes cannot upset it.

use std::{collections::VecDeque, ops::Range, sync::Arc};

use bytemuck::{Pod, Zeroable};
use nearish_similarity::Metric;
use xxhash_rust::xxh3::xxh3_64;

use super::Derived;
use crate::{
    Error, Result,
    keys::Keys,
    storage::{BlockFile, BlockWriter, Decoder, Format, Section},
};

/// A child spans several distances where one for each would make more than about this many.
const MOST_CHILDREN: usize = 64;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Node {
    pub key: u32,
    first_child: u32,
    children: u32,
    /// Every key under this node, its own too, is this far from its parent's key. Rounded outwards.
    pub nearest: f32,
    pub furthest: f32,
}

pub(crate) struct Tree {
    file: Arc<BlockFile>,
    nodes: Section,
}

impl Tree {
    /// A user's metric may have any name, so the file takes a hash of it.
    pub fn name(distance: &str) -> String {
        format!("tree-{:016x}", xxh3_64(distance.as_bytes()))
    }

    pub fn build(keys: &Keys, metric: &dyn Metric, out: &mut BlockWriter) -> Result<Vec<u8>> {
        let mut members: Vec<(f64, u32)> = (0..keys.len() as u32).map(|key| (0.0, key)).collect();
        let mut nodes = vec![Node::zeroed()];
        let mut waiting: VecDeque<Range<usize>> = VecDeque::from_iter(Some(0..members.len()));
        let (mut pivot, mut text) = (Vec::new(), Vec::new());
        for node in 0.. {
            let Some(span) = waiting.pop_front() else { break };
            let under = &mut members[span.clone()];
            under.swap(0, under.len() / 2);
            (nodes[node].key, nodes[node].first_child) = (under[0].1, nodes.len() as u32);
            let (first, rest) = (under[0].1, &mut under[1..]);
            if rest.is_empty() {
                continue;
            }
            keys.text_into(first, &mut pivot)?;
            let mut scorer = metric.prepare(&pivot);
            for (distance, key) in rest.iter_mut() {
                keys.text_into(*key, &mut text)?;
                *distance = scorer.score(&text, f64::NEG_INFINITY).map_or(f64::NAN, |found| found.raw);
                if !distance.is_finite() {
                    return Err(Error::Invalid(
                        "a BK-tree cannot be built: the metric gave a distance that is no number".into(),
                    ));
                }
            }
            rest.sort_by(|a, b| a.0.total_cmp(&b.0));
            for child in children(rest) {
                let (nearest, furthest) = (rest[child.start].0 as f32, rest[child.end - 1].0 as f32);
                nodes.push(Node { nearest: nearest.next_down(), furthest: furthest.next_up(), ..Node::zeroed() });
                nodes[node].children += 1;
                waiting.push_back(span.start + 1 + child.start..span.start + 1 + child.end);
            }
        }
        let mut directory = Vec::new();
        out.section(&nodes)?.encode(&mut directory);
        Ok(directory)
    }

    pub fn root(&self) -> Result<&Node> {
        Ok(&self.file.items(self.nodes, 0..1)?[0])
    }

    pub fn children(&self, node: &Node) -> Result<&[Node]> {
        let first = node.first_child as usize;
        let children: &[Node] = self.file.items(self.nodes, first..first + node.children as usize)?;
        // Nodes are numbered level by level, which rules out a loop.
        let goes_on = |child: &Node| child.first_child as usize >= first + children.len();
        if children.iter().all(goes_on) { Ok(children) } else { Err(self.file.malformed()) }
    }
}

/// Cuts keys, sorted by distance, where the distance changes. No child gets over half, which bounds the depth.
fn children(sorted: &[(f64, u32)]) -> impl Iterator<Item = Range<usize>> {
    let distinct = sorted.chunk_by(|a, b| a.0 == b.0).count();
    let fewest = if distinct > MOST_CHILDREN { sorted.len() / MOST_CHILDREN } else { 1 };
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = sorted.get(start..).filter(|rest| !rest.is_empty())?;
        let last = rest[fewest.min(rest.len()) - 1].0;
        let size = rest.partition_point(|member| member.0 <= last).min(sorted.len().div_ceil(2));
        start += size;
        Some(start - size..start)
    })
}

impl Derived for Tree {
    const FORMAT: Format = Format { magic: b"nearish-tree", version: 1 };

    fn open(file: &Arc<BlockFile>, from: &mut Decoder<'_>) -> Result<Self> {
        Ok(Self { file: file.clone(), nodes: Section::decode(from, file).ok_or_else(|| file.malformed())? })
    }
}
