//! What is left of a text without the letters that people most often get wrong.

/// Writes the text's consonants, with those that sound alike as one, and no doubles. Other scripts stay as they are.
pub fn skeleton(text: &[char], out: &mut Vec<char>) {
    out.clear();
    let mut previous = ' ';
    for (at, &letter) in text.iter().enumerate() {
        let sound = match (letter, text.get(at + 1)) {
            ('a' | 'e' | 'i' | 'o' | 'u' | 'y', _) => 'a',
            ('c', Some('e' | 'i' | 'y')) | ('z', _) => 's',
            ('c' | 'q', _) => 'k',
            ('p', Some('h')) => 'f',
            ('h', _) if previous != ' ' => continue,
            _ if letter.is_alphanumeric() => letter,
            _ => ' ',
        };
        if sound != ' ' && (sound != previous || sound.is_numeric()) && (sound != 'a' || previous == ' ') {
            out.push(sound);
        }
        previous = sound;
    }
}
