//! Many releases give their version only in the names of their files.

use crate::input::file_name;

/// The last part of a path that fits the pattern, in which `9` is any digit and `A` any letter.
pub(super) fn in_path<'a>(path: &'a str, pattern: &str) -> Option<&'a str> {
    let fits = |(wanted, byte): (u8, &u8)| match wanted {
        b'9' => byte.is_ascii_digit(),
        b'A' => byte.is_ascii_alphabetic(),
        _ => wanted.eq_ignore_ascii_case(byte),
    };
    let bytes = path.as_bytes();
    let is_digit_at = |place: Option<usize>| place.and_then(|place| bytes.get(place)).is_some_and(u8::is_ascii_digit);
    let is_whole = |start: usize| !is_digit_at(start.checked_sub(1)) && !is_digit_at(Some(start + pattern.len()));
    let mut windows = bytes.windows(pattern.len()).enumerate();
    let (start, _) = windows.rfind(|(start, window)| pattern.bytes().zip(*window).all(fits) && is_whole(*start))?;
    path.get(start..start + pattern.len())
}

/// The year in a name such as `desc2025.xml`.
pub(super) fn year_in_name(path: &str) -> &str {
    in_path(file_name(path), "9999").filter(|year| year.starts_with("19") || year.starts_with("20")).unwrap_or_default()
}
