//! The few facts of English that keep a guess from changing the meaning.

/// Words of grammar, in order. None is ever a typo, half of a compound, or an acronym in small letters.
const GRAMMAR: &[&str] = &[
    "a",
    "about",
    "above",
    "across",
    "after",
    "again",
    "against",
    "all",
    "almost",
    "along",
    "already",
    "also",
    "although",
    "always",
    "am",
    "among",
    "an",
    "and",
    "another",
    "any",
    "are",
    "around",
    "as",
    "at",
    "be",
    "because",
    "been",
    "before",
    "behind",
    "being",
    "below",
    "beside",
    "between",
    "beyond",
    "both",
    "but",
    "by",
    "can",
    "could",
    "despite",
    "did",
    "do",
    "does",
    "during",
    "each",
    "either",
    "even",
    "ever",
    "every",
    "except",
    "few",
    "for",
    "from",
    "further",
    "had",
    "has",
    "have",
    "having",
    "he",
    "hence",
    "her",
    "here",
    "him",
    "his",
    "how",
    "however",
    "if",
    "in",
    "into",
    "is",
    "it",
    "its",
    "just",
    "least",
    "less",
    "many",
    "may",
    "me",
    "might",
    "more",
    "most",
    "much",
    "must",
    "my",
    "neither",
    "never",
    "no",
    "none",
    "nor",
    "not",
    "now",
    "of",
    "often",
    "on",
    "once",
    "only",
    "or",
    "other",
    "our",
    "perhaps",
    "quite",
    "rather",
    "same",
    "several",
    "shall",
    "she",
    "should",
    "since",
    "so",
    "some",
    "still",
    "such",
    "than",
    "that",
    "the",
    "their",
    "them",
    "then",
    "there",
    "therefore",
    "these",
    "they",
    "this",
    "those",
    "though",
    "through",
    "thus",
    "to",
    "too",
    "toward",
    "unless",
    "until",
    "upon",
    "us",
    "very",
    "was",
    "we",
    "were",
    "what",
    "when",
    "where",
    "whereas",
    "whether",
    "which",
    "while",
    "who",
    "whom",
    "whose",
    "why",
    "will",
    "with",
    "within",
    "without",
    "would",
    "yet",
    "you",
    "your",
];

/// Words that say something of the next one, and so must stay before it.
const POINTING: &[&str] = &["after", "before", "by", "from", "in", "into", "no", "non", "not", "on", "to", "without"];

/// Beginnings that are a slip apart, and mean different things.
const OPPOSED: &[(&str, &str)] = &[
    ("", "a"),
    ("", "an"),
    ("", "de"),
    ("", "il"),
    ("", "im"),
    ("", "in"),
    ("", "ir"),
    ("", "re"),
    ("", "un"),
    ("ab", "ad"),
    ("af", "ef"),
    ("ante", "anti"),
    ("bi", "tri"),
    ("bi", "uni"),
    ("de", "in"),
    ("ecto", "endo"),
    ("endo", "exo"),
    ("ex", "im"),
    ("ex", "in"),
    ("extra", "intra"),
    ("hyper", "hypo"),
    ("infra", "intra"),
    ("inter", "intra"),
    ("macro", "micro"),
    ("para", "peri"),
    ("pre", "pro"),
];

pub(super) fn is_grammar(word: &[char]) -> bool {
    GRAMMAR.binary_search_by(|listed| listed.chars().cmp(word.iter().copied())).is_ok()
}

pub(super) fn points_ahead(word: &[char]) -> bool {
    POINTING.iter().any(|listed| listed.chars().eq(word.iter().copied()))
}

/// Whether it ties the words on its two sides together.
pub(super) fn joins(word: &[char]) -> bool {
    matches!(word, ['a', 'n', 'd'] | ['o', 'r'])
}

/// Whether two words differ as "hypertension" and "hypotension" do, or "typical" and "atypical".
pub(super) fn are_opposed(a: &[char], b: &[char]) -> bool {
    fn after<'a>(word: &'a [char], prefix: &str) -> Option<&'a [char]> {
        let (start, rest) = word.split_at_checked(prefix.len())?;
        prefix.chars().eq(start.iter().copied()).then_some(rest)
    }
    let differ_by = |x, y| after(a, x).is_some_and(|rest| Some(rest) == after(b, y));
    OPPOSED.iter().any(|(x, y)| differ_by(x, y) || differ_by(y, x))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_words_of_grammar_are_in_order() {
        assert!(GRAMMAR.is_sorted());
    }
}
