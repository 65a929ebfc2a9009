//! Facts about single characters that Unicode's own foldings leave out.

/// What a mark of punctuation, or an invisible character, is read as. Applied before NFKD, which would turn some of
/// these into a space and an accent, and again after it.
pub(super) fn punctuation(character: char) -> Option<&'static str> {
    Some(match character {
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{2043}' | '\u{2e3a}' | '\u{2e3b}' => "-",
        '\u{2018}'..='\u{201b}' | '\u{2032}' | '\u{2035}' | '\u{2039}' | '\u{203a}' => "'",
        '`' | '\u{b4}' | '\u{2b9}' | '\u{2bb}' | '\u{2bc}' => "'",
        '\u{201c}'..='\u{201f}' | '\u{2033}' | '\u{2036}' | '\u{ab}' | '\u{bb}' | '\u{2ba}' => "\"",
        '\u{2044}' => "/",
        // Soft hyphens, zero-width spaces, direction marks and variation selectors. Joiners stay: they spell Persian.
        '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}' => "",
        '\u{2066}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}' => "",
        _ => return None,
    })
}

/// The plain spelling of a small Latin letter that has no decomposition.
pub(super) fn plain_latin(letter: char) -> Option<&'static str> {
    Some(match letter {
        'æ' => "ae",
        'œ' => "oe",
        'ø' => "o",
        'ı' => "i",
        'ȷ' => "j",
        'đ' | 'ð' => "d",
        'þ' => "th",
        'ł' => "l",
        'ħ' => "h",
        'ŧ' => "t",
        'ŋ' => "n",
        'ĸ' => "k",
        'ƀ' => "b",
        'ǥ' => "g",
        'ƶ' => "z",
        _ => return None,
    })
}

/// Whether marks on this letter are accents, which people leave out, and not vowels or voicing, which they do not.
pub(super) fn sheds_accents(letter: char) -> bool {
    letter.is_alphabetic()
        && matches!(letter, '\0'..='\u{52f}' | '\u{1d00}'..='\u{1fff}' | '\u{2c60}'..='\u{2c7f}' | '\u{a640}'..='\u{a7ff}')
}

/// The name of a small Greek letter.
pub(super) fn greek_name(letter: char) -> Option<&'static str> {
    const NAMES: [&str; 25] = [
        "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu",
        "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
    ];
    NAMES.get((letter as usize).checked_sub('α' as usize)?).copied()
}
