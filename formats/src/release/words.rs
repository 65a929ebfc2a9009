//! Running text, whose words are counted into a frequency dictionary.

use std::collections::HashMap;

use nearish_proto::v1::Record;
use unicode_segmentation::UnicodeSegmentation;

use super::{Definition, Files, Opening, Output, Part, Role};
use crate::error::Result;
use crate::limits;

pub(crate) static WORDS: Definition = Definition {
    name: "words",
    title: "running text",
    layout: "each word in lower case, with its count as its weight",
    part,
    read,
};

/// Any text fits, so this must be asked for.
fn part(opening: &Opening) -> Option<Part> {
    opening.options.format.map(|_| Part::new(Role::Names))
}

/// Counts over all of the files, since the server would keep only a word's largest count.
fn read(mut files: Files, out: &mut Output) -> Result<()> {
    let mut counts: HashMap<String, u64> = HashMap::new();
    for source in files.take(Role::Names) {
        out.each_line(source, |_, line| {
            let words: Vec<_> =
                line.unicode_words().flat_map(parts).filter(|word| word.contains(char::is_alphabetic)).collect();
            words.iter().try_for_each(|word| limits::check_text(word))?;
            for word in words {
                *counts.entry(word.to_lowercase().replace('’', "'")).or_default() += 1;
            }
            Ok(())
        })?;
    }
    let mut counts = Vec::from_iter(counts);
    counts.sort_unstable_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
    for (word, count) in counts {
        out.record(Record::new(&word, [&word]).with_weight(count));
        out.check()?;
    }
    Ok(())
}

/// Unicode's rules keep `end.Next` and `_stress_` whole, where a dictionary wants the words in them.
fn parts(word: &str) -> impl Iterator<Item = &str> {
    word.split(['.', ':', '_'])
}
