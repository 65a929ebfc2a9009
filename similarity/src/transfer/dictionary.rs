//! Sets of spellings that stand for one another.

use std::{borrow::Cow, collections::HashMap};

use super::built_in;
use crate::{Folder, Folding};

/// Names a set of spellings. A character that is in none is a class of its own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class {
    Set(u32),
    Alone(char),
}

/// Equivalent spellings. Two that are each equivalent to a third are equivalent too.
pub struct Dictionary {
    trie: Vec<Node>,
    spellings: Vec<Spelling>,
    /// How many of the spellings, from the first, are built in.
    built_in: usize,
}

#[derive(Default)]
struct Node {
    children: Vec<(char, u32)>,
    spelling: Option<u32>,
}

struct Spelling {
    text: Vec<char>,
    /// An equivalent spelling. Once the dictionary is made, it is the plainest of the set.
    plain: u32,
}

impl Dictionary {
    /// These pairs alone. One with an empty side says nothing.
    pub fn new(pairs: &[(String, String)]) -> Self {
        Self::empty().with(pairs)
    }

    /// These pairs, and small Greek letters, entities, ligatures, dashes, quotes and spaces.
    pub fn with_built_in(pairs: &[(String, String)]) -> Self {
        let mut dictionary = Self::empty();
        dictionary.built_in = usize::MAX;
        for (plain, other) in built_in::pairs() {
            dictionary.join(plain.chars().collect(), other.chars().collect());
        }
        dictionary.built_in = dictionary.spellings.len();
        dictionary.with(pairs)
    }

    /// The length of the longest known spelling that starts the text, and the plainest one of its set.
    pub fn plainest(&self, text: &[char]) -> Option<(usize, Cow<'_, [char]>)> {
        let mut longest = None;
        self.each_spelling(text, |length, class| {
            if longest.is_none_or(|(known, _)| length > known) {
                longest = Some((length, class));
            }
        });
        longest.map(|(length, class)| match class {
            Class::Set(plain) => (length, Cow::Borrowed(&self.spellings[plain as usize].text[..])),
            Class::Alone(character) => (length, Cow::Owned(vec![character])),
        })
    }

    pub(super) fn class_of(&self, character: char) -> Class {
        self.child(0, character).and_then(|node| self.class_at(node)).unwrap_or(Class::Alone(character))
    }

    /// Gives the length and the class of each known spelling that starts the text.
    pub(super) fn each_spelling(&self, text: &[char], mut found: impl FnMut(usize, Class)) {
        let mut node = 0;
        for (at, &character) in text.iter().enumerate() {
            let Some(next) = self.child(node, character) else { break };
            node = next;
            if let Some(class) = self.class_at(node) {
                found(at + 1, class);
            }
        }
        if text.first() == Some(&'&')
            && self.built_in > 0
            && let Some((length, character)) = built_in::entity(text)
        {
            found(length, self.class_of(simplified(character)));
        }
    }

    fn empty() -> Self {
        Self { trie: vec![Node::default()], spellings: Vec::new(), built_in: 0 }
    }

    fn with(mut self, pairs: &[(String, String)]) -> Self {
        for (from, to) in pairs.iter().filter(|(from, to)| !from.is_empty() && !to.is_empty()) {
            self.join(to.chars().collect(), from.chars().collect());
        }
        for spelling in 0..self.spellings.len() {
            self.spellings[spelling].plain = self.root(spelling as u32);
        }
        self
    }

    fn child(&self, node: usize, character: char) -> Option<usize> {
        let children = &self.trie[node].children;
        children.binary_search_by_key(&character, |child| child.0).ok().map(|at| children[at].1 as usize)
    }

    fn class_at(&self, node: usize) -> Option<Class> {
        self.trie[node].spelling.map(|spelling| Class::Set(self.spellings[spelling as usize].plain))
    }

    fn join(&mut self, a: Vec<char>, b: Vec<char>) {
        let mut roots = [a, b].map(|text| {
            let spelling = self.insert(text);
            self.root(spelling) as usize
        });
        // A user's set goes by its shortest spelling, so that no text grows much when it is made plain.
        roots.sort_by_key(|&root| (if root < self.built_in { 0 } else { self.spellings[root].text.len() }, root));
        self.spellings[roots[1]].plain = roots[0] as u32;
    }

    fn root(&mut self, mut spelling: u32) -> u32 {
        loop {
            let parent = self.spellings[spelling as usize].plain;
            if parent == spelling {
                return spelling;
            }
            self.spellings[spelling as usize].plain = self.spellings[parent as usize].plain;
            spelling = parent;
        }
    }

    fn insert(&mut self, text: Vec<char>) -> u32 {
        let mut node = 0;
        for &character in &text {
            node = self.child(node, character).unwrap_or_else(|| {
                let new = self.trie.len();
                self.trie.push(Node::default());
                let children = &mut self.trie[node].children;
                children.insert(children.partition_point(|child| child.0 < character), (character, new as u32));
                new
            });
        }
        *self.trie[node].spelling.get_or_insert_with(|| {
            let plain = self.spellings.len() as u32;
            self.spellings.push(Spelling { text, plain });
            plain
        })
    }
}

/// The text without case and accents, character for character, so that its offsets stay.
pub fn simplify(text: &str) -> Vec<char> {
    let mut known = HashMap::new();
    let simple = |character: char| match character {
        '\0'..='\x7f' => character.to_ascii_lowercase(),
        _ => *known.entry(character).or_insert_with(|| simplified(character)),
    };
    text.chars().map(simple).collect()
}

fn simplified(character: char) -> char {
    match Folder::new(Folding::Standard).fold(character.encode_utf8(&mut [0; 4]))[..] {
        [only] => only,
        _ => character.to_lowercase().next().unwrap_or(character),
    }
}
