//! One spelling for each language, so that `en` selects English in every release.

/// The tag, the three-letter code of the UMLS and MeSH, and the name that OMOP uses.
const LANGUAGES: &[(&str, &str, &str)] = &[
    ("en", "eng", "English"),
    ("ar", "ara", "Arabic"),
    ("cs", "cze", "Czech"),
    ("da", "dan", "Danish"),
    ("de", "ger", "German"),
    ("el", "gre", "Greek"),
    ("es", "spa", "Spanish"),
    ("et", "est", "Estonian"),
    ("eu", "baq", "Basque"),
    ("fi", "fin", "Finnish"),
    ("fr", "fre", "French"),
    ("he", "heb", "Hebrew"),
    ("hr", "scr", "Croatian"),
    ("hu", "hun", "Hungarian"),
    ("is", "ice", "Icelandic"),
    ("it", "ita", "Italian"),
    ("ja", "jpn", "Japanese"),
    ("ko", "kor", "Korean"),
    ("lt", "lit", "Lithuanian"),
    ("lv", "lav", "Latvian"),
    ("nl", "dut", "Dutch"),
    ("no", "nor", "Norwegian"),
    ("pl", "pol", "Polish"),
    ("pt", "por", "Portuguese"),
    ("ru", "rus", "Russian"),
    ("sv", "swe", "Swedish"),
    ("tr", "tur", "Turkish"),
    ("uk", "ukr", "Ukrainian"),
    ("zh", "chi", "Chinese"),
];

/// The tag of a language that is given by its code or its name. One that is not known stays as it is.
pub(super) fn tag(language: &str) -> String {
    let is_it = |(_, code, name): &&(&str, &str, &str)| {
        language.eq_ignore_ascii_case(code) || language.eq_ignore_ascii_case(name)
    };
    LANGUAGES.iter().find(is_it).map_or(language, |(tag, ..)| tag).to_owned()
}

/// `en` and `en-GB` match each other, but `en-GB` and `en-US` do not.
pub(super) fn matches(wanted: &str, tag: &str) -> bool {
    let (wanted, tag) = (wanted.split(['-', '_']), tag.split(['-', '_']));
    wanted.zip(tag).all(|(a, b)| a.eq_ignore_ascii_case(b))
}
