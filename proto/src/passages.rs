//! Cuts running text where its words have least to do with each other.

/// Pieces of at most `bytes`, which must hold any one character. Together they are the text.
pub fn passages(mut text: &str, bytes: usize) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let passage;
        (passage, text) = text.split_at(if text.len() <= bytes { text.len() } else { best_cut(text, bytes) });
        (!passage.is_empty()).then_some(passage)
    })
}

/// After a paragraph, or else a sentence, or else a word that no hyphen breaks.
fn best_cut(text: &str, bytes: usize) -> usize {
    let (start, end) = (text.floor_char_boundary(bytes / 2), text.floor_char_boundary(bytes));
    let window = &text[start..end];
    let after_last = |marks: &[&str]| marks.iter().filter_map(|mark| Some(window.rfind(mark)? + mark.len())).max();
    let after_word = || {
        let mut spaces = window.rmatch_indices(char::is_whitespace);
        spaces.find(|(at, _)| window[..*at].ends_with(char::is_alphanumeric)).map(|(at, space)| at + space.len())
    };
    let cut = after_last(&["\n\n", "\n\r\n"]).or_else(|| after_last(&[". ", ".\n", ".\r\n"])).or_else(after_word);
    cut.map_or(end, |cut| start + cut)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cut_falls_at_the_widest_gap() {
        let cut = |text| Vec::from_iter(passages(text, 16));
        assert_eq!(cut("one two x\n\nsi. x y z"), ["one two x\n\n", "si. x y z"]);
        assert_eq!(cut("one two x. so it is"), ["one two x. ", "so it is"]);
        assert_eq!(cut("one two x exa-\nmple"), ["one two x ", "exa-\nmple"]);
        assert_eq!(cut("東京東京東京"), ["東京東京東", "京"]);
        assert!(cut("").is_empty());
    }
}
