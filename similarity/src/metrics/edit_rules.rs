//! The rules of a weighted edit: two tables, and the user's own.

use crate::{SpecError, kernel::UNIT};

/// The most characters on one side of a rule.
pub(crate) const LONGEST_SIDE: usize = 3;
const MOST_RULES: usize = 250;

/// Either side may be read as the other, at this cost.
pub(crate) struct Rule {
    pub sides: [Vec<char>; 2],
    pub cost: usize,
}

/// Glyphs that a scanner confuses, with capitals for the collections that keep them.
const OCR: &str = "
    1/l:0.2; 1/i:0.3; i/l:0.3; I/l:0.1; I/1:0.2; |/l:0.2; |/I:0.2; |/1:0.3; !/l:0.4; !/i:0.4; !/1:0.4; 0/o:0.2; 0/O:0.1;
    5/s:0.3; 5/S:0.2; 8/b:0.4; 8/B:0.3; 6/b:0.4; 6/G:0.4; 9/g:0.4; 9/q:0.4; 2/z:0.4; 2/Z:0.3; 3/8:0.5; 6/8:0.5; 1/7:0.5;
    c/e:0.3; c/o:0.4; e/o:0.4; a/o:0.5; a/e:0.6; a/s:0.6; n/u:0.4; h/n:0.5; b/h:0.4; h/k:0.6; f/t:0.4; l/t:0.5; i/t:0.6;
    i/j:0.5; f/l:0.6; r/t:0.6; v/y:0.4; u/v:0.5; g/q:0.5; f/s:0.6; C/G:0.4; O/Q:0.4; D/O:0.4; E/F:0.5; B/R:0.5;
    rn/m:0.3; in/m:0.5; ni/m:0.5; nn/m:0.6; iii/m:0.6; ri/n:0.4; ii/n:0.5; ii/u:0.4; cl/d:0.4; ci/d:0.6; vv/w:0.3;
    li/h:0.4; ii/h:0.6; lc/k:0.5; fi/h:0.6; fi/fl:0.4; ll/u:0.6; tl/d:0.6;
    %2C/.:0.3; ./:0.5; %2C/:0.5; '/:0.5; -/:0.5; %20/:0.6";

pub(crate) fn ocr() -> Result<Vec<Rule>, SpecError> {
    parse(OCR)
}

/// Keys that touch on a QWERTY keyboard.
pub(crate) fn keyboard() -> Vec<Rule> {
    const ROWS: [&[u8]; 4] = [b"1234567890-", b"qwertyuiop", b"asdfghjkl", b"zxcvbnm"];
    let mut rules = Vec::new();
    for (level, row) in ROWS.iter().enumerate() {
        let below = ROWS.get(level + 1).copied().unwrap_or_default();
        for (place, &key) in row.iter().enumerate() {
            // Each row starts a little to the right of the one above.
            for &other in [row.get(place + 1), below.get(place), below.get(place.wrapping_sub(1))].into_iter().flatten()
            {
                rules.push(Rule { sides: [vec![key.into()], vec![other.into()]], cost: UNIT / 2 });
            }
        }
    }
    rules
}

/// Reads rules such as `rn/m:0.3;h/:0.5`.
pub(crate) fn parse(text: &str) -> Result<Vec<Rule>, SpecError> {
    let written: Vec<&str> = text.split(';').map(str::trim).filter(|rule| !rule.is_empty()).collect();
    if written.len() > MOST_RULES {
        return Err(SpecError(format!("weighted-edit takes at most {MOST_RULES} rules, not {}", written.len())));
    }
    let explain = |rule: &str, fault| SpecError(format!("the weighted-edit rule {rule:?} {fault}"));
    written.into_iter().map(|rule| parse_one(rule).map_err(|fault| explain(rule, fault))).collect()
}

fn parse_one(rule: &str) -> Result<Rule, String> {
    let (sides, cost) = rule.split_once(':').unwrap_or((rule, "0.5"));
    let [from, to] = sides.split('/').collect::<Vec<_>>()[..] else {
        return Err("must be from/to or from/to:cost, such as rn/m:0.3".into());
    };
    let sides = [unescape(from)?, unescape(to)?];
    if sides[0] == sides[1] {
        return Err("has the same text on both sides".into());
    }
    if sides.iter().any(|side| side.len() > LONGEST_SIDE) {
        return Err(format!("has a side of more than {LONGEST_SIDE} characters"));
    }
    let cost = cost.trim().parse().ok().filter(|cost| (0.0..=LONGEST_SIDE as f64).contains(cost));
    let cost: f64 = cost.ok_or_else(|| format!("must have a cost from 0 to {LONGEST_SIDE}"))?;
    Ok(Rule { sides, cost: (cost * UNIT as f64).round() as usize })
}

/// `%2C` is a comma, as in a URL: a spec has other uses for some punctuation.
fn unescape(side: &str) -> Result<Vec<char>, String> {
    let mut rest = side.trim().chars();
    let mut plain = Vec::new();
    while let Some(mut character) = rest.next() {
        if character == '%' {
            let mut digit = || rest.next().and_then(|digit| digit.to_digit(16));
            let (high, low) = digit().zip(digit()).ok_or("has a % without two hexadecimal digits; write % as %25")?;
            character = char::from((16 * high + low) as u8);
        }
        plain.push(character);
    }
    Ok(plain)
}
