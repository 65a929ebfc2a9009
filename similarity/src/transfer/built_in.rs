//! The spellings that editors, markup and conversions to ASCII put for one another.

/// Each letter's name, and its forms. The name is also its entity's.
const GREEK: [(&str, &str); 24] = [
    ("alpha", "αɑ"),
    ("beta", "βϐ"),
    ("gamma", "γɣ"),
    ("delta", "δ∆"),
    ("epsilon", "εϵɛ"),
    ("zeta", "ζ"),
    ("eta", "η"),
    ("theta", "θϑ"),
    ("iota", "ι"),
    ("kappa", "κϰ"),
    ("lambda", "λ"),
    ("mu", "μµ"),
    ("nu", "ν"),
    ("xi", "ξ"),
    ("omicron", "ο"),
    ("pi", "πϖ"),
    ("rho", "ρϱ"),
    ("sigma", "σς"),
    ("tau", "τ"),
    ("upsilon", "υ"),
    ("phi", "φϕ"),
    ("chi", "χ"),
    ("psi", "ψ"),
    ("omega", "ω"),
];

/// A plain spelling, the characters that stand for it, and the longer spellings that do.
const OTHERS: &[(&str, &str, &[&str])] = &[
    (" ", "\t\n\u{b}\u{c}\r\u{85}\u{a0}\u{1680}\u{2028}\u{2029}\u{202f}\u{205f}\u{3000}", &["\r\n", "&nbsp;"]),
    (" ", "\u{2000}\u{2001}\u{2002}\u{2003}\u{2004}\u{2005}", &["&ensp;", "&emsp;"]),
    (" ", "\u{2006}\u{2007}\u{2008}\u{2009}\u{200a}", &["&thinsp;", "&hairsp;"]),
    ("-", "‐‑‒–—―−⁃", &["--", "---", "&hyphen;", "&ndash;", "&mdash;", "&minus;"]),
    ("'", "‘’‚‛′‹›`´ʼ", &["&apos;", "&lsquo;", "&rsquo;", "&sbquo;", "&prime;"]),
    ("\"", "“”„‟″«»", &["``", "''", "&quot;", "&ldquo;", "&rdquo;", "&bdquo;", "&laquo;", "&raquo;"]),
    ("&", "", &["&amp;"]),
    ("<", "", &["&lt;"]),
    (">", "", &["&gt;"]),
    ("<=", "≤⩽", &["&le;", "&lt;=", "</="]),
    (">=", "≥⩾", &["&ge;", "&gt;=", ">/="]),
    ("!=", "≠", &["&ne;"]),
    ("+/-", "±", &["+-", "&plusmn;"]),
    ("->", "→", &["-->", "&rarr;"]),
    ("<-", "←", &["<--", "&larr;"]),
    ("~", "∼≈", &["&sim;", "&asymp;"]),
    ("...", "…", &["&hellip;"]),
    ("x", "×", &["&times;"]),
    ("·", "•⋅", &["&middot;", "&bull;"]),
    ("°", "", &["&deg;"]),
    ("§", "", &["&sect;"]),
    ("£", "", &["&pound;"]),
    ("€", "", &["&euro;"]),
    ("©", "", &["&copy;"]),
    ("®", "", &["&reg;"]),
    ("tm", "™", &["&trade;"]),
    ("1/2", "½", &["&frac12;"]),
    ("1/4", "¼", &["&frac14;"]),
    ("3/4", "¾", &["&frac34;"]),
    ("mu", "", &["&micro;"]),
    ("ae", "æ", &["&aelig;"]),
    ("oe", "œ", &["&oelig;"]),
    ("ss", "ß", &["&szlig;"]),
    ("th", "þ", &["&thorn;"]),
    ("ij", "ĳ", &[]),
    ("ff", "ﬀ", &[]),
    ("fi", "ﬁ", &[]),
    ("fl", "ﬂ", &[]),
    ("ffi", "ﬃ", &[]),
    ("ffl", "ﬄ", &[]),
    ("st", "ﬅﬆ", &[]),
];

const ACCENTS: [&str; 9] = ["acute", "grave", "circ", "uml", "tilde", "ring", "cedil", "slash", "caron"];

/// The longest entity that [`entity`] reads, such as `&#x0001f600;`.
const ENTITY_CHARS: usize = 12;

/// Each plain spelling, with one that stands for it.
pub(super) fn pairs() -> impl Iterator<Item = (&'static str, String)> {
    let greek = GREEK.into_iter().flat_map(|(name, forms)| {
        forms.chars().map(String::from).chain([format!("&{name};")]).map(move |form| (name, form))
    });
    greek.chain(OTHERS.iter().flat_map(|&(plain, characters, longer)| {
        let longer = longer.iter().map(|&spelling| spelling.to_owned());
        characters.chars().map(String::from).chain(longer).map(move |spelling| (plain, spelling))
    }))
}

/// The length and the character of a numbered entity that starts the text, or of an accented letter's, less the accent.
pub(super) fn entity(text: &[char]) -> Option<(usize, char)> {
    let end = text.strip_prefix(&['&'])?.iter().take(ENTITY_CHARS - 1).position(|&character| character == ';')? + 1;
    let (&first, rest) = text[1..end].split_first()?;
    let rest = String::from_iter(rest);
    let character = match (first, rest.strip_prefix('x')) {
        ('#', Some(digits)) => char::from_u32(u32::from_str_radix(digits, 16).ok()?)?,
        ('#', None) => char::from_u32(rest.parse().ok()?)?,
        _ => ACCENTS.contains(&rest.as_str()).then_some(first)?,
    };
    Some((end + 1, character))
}
