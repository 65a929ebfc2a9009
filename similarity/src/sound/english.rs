//! English spelling to sounds, by rule. With no dictionary and no stress, it is a guess that errs alike on like words.

use std::sync::LazyLock;

/// Each rule is `before[letters]after=sounds`, and the first that fits is used. Around the letters, `#` is the edge of
/// the word, `V` a vowel, `C` a consonant, `F` one of e, i and y, and `*` says that a vowel comes somewhere before.
/// No rule gives over two sounds a letter, which the radius of `ipa` relies on.
const RULES: &str = "
    [augh]=ɔ [au]=ɔ [aw]=ɔ [air]=ɛr [ai]=eɪ [ay]=eɪ [ae]=i [are]#=ɛr [ar]V=ær [ar]=ɑr [a]ll#=ɔ [al]k=ɔ [al]m=ɑ
    [a]Ce#=eɪ [a]Ces#=eɪ [a]Ced#=eɪ [a]Cing#=eɪ [a]tion=eɪ *[a]#=ə w[a]=ɒ [a]=æ
    m[b]#= [b]t#= [b]=b
    s[ch]=k [ch]r=k [ch]l=k [ch]=tʃ [ck]=k [cq]=k [cc]F=ks [cc]=k *[ci]V=ʃ [cz]=tʃ [c]F=s [c]=k
    [dg]F=dʒ [d]t=  [d]=d
    [eau]=oʊ [eigh]=eɪ [ear]=ɪr [eer]=ɪr [ee]=i [ea]=i [ei]=i [ey]#=i [ey]=eɪ [eu]=u [ew]=u [er]V=ɛr [er]=ər
    *[e]#= [e]#=i *t[e]d#=ɪ *d[e]d#=ɪ *[e]d#= *s[e]s#=ɪ *c[e]s#=ɪ *g[e]s#=ɪ *x[e]s#=ɪ *h[e]s#=ɪ *[e]s#=
    [e]Ce#=i *[e]n#=ə *[e]l#=ə [e]=ɛ
    [f]=f
    #[gh]=ɡ [gh]= #[gn]=n [gn]#=n [gg]=ɡ #[gu]V=ɡ [gue]#=ɡ [g]et=ɡ [g]iv=ɡ [g]ir=ɡ [g]F=dʒ [g]=ɡ
    [h]V=h [h]=
    [igh]=aɪ [ie]#=i [ie]=i [ire]#=aɪr [ir]V=ɪr [ir]=ər [i]gn#=aɪ [i]nd#=aɪ [i]ld#=aɪ
    [i]Ce#=aɪ [i]Ces#=aɪ [i]Ced#=aɪ [i]Cing#=aɪ [i]V=i *[i]#=i [i]#=aɪ [i]=ɪ
    [j]=dʒ
    #[kn]=n [kh]=k [k]=k
    *C[le]#=əl [l]=l
    [mn]#=m #[mn]=n [m]=m
    [n]ge=n [ng]=ŋ [n]k=ŋ [n]=n
    [ough]t=ɔ r[ough]#=ʌf t[ough]#=ʌf n[ough]#=ʌf c[ough]=ɒf hr[ough]=u [ough]=oʊ [ous]#=əs [our]=ɔr [ou]=aʊ
    [oo]k=ʊ [oor]=ɔr [oo]=u [oar]=ɔr [oa]=oʊ [oe]#=oʊ [oe]=i [oi]=ɔɪ [oy]=ɔɪ [ow]#=oʊ [ow]=aʊ *[or]#=ər [or]=ɔr
    [o]Ce#=oʊ [o]Ces#=oʊ [o]Ced#=oʊ [o]Cing#=oʊ [o]ld=oʊ [o]tion=oʊ [o]#=oʊ *[o]n#=ə [o]=ɒ
    [ph]=f #[pn]=n #[ps]=s #[pt]=t #[pf]=f [p]=p
    [que]#=k [qu]=kw [q]=k
    [rh]=r [r]=r
    [sch]C=ʃ [sch]#=ʃ [sh]=ʃ [ssion]=ʃən V[sion]=ʒən [sion]=ʃən V[sure]=ʒər [sc]F=s [ss]=s V[s]V=z [s]=s
    [tch]=tʃ [th]=θ [tion]=ʃən *[ti]a=ʃ *[ti]ous=ʃ [ture]=tʃər s[t]le#= [tz]=ts [t]=t
    [ue]#=u [ui]=u [ur]V=ʊr [ur]=ər [u]Ce#=u [u]CV=u [u]V=u [u]#=u [u]=ʌ
    [v]=v
    #[wr]=r #[who]=hu [wh]=w [w]=w
    #[x]=z [xc]F=ks [x]=ks
    #[y]V=j [y]Ce#=aɪ *[y]#=i [y]#=aɪ [y]=ɪ
    [z]=z";

struct Rule {
    before: &'static str,
    letters: &'static str,
    after: &'static str,
    sounds: &'static str,
}

static BY_FIRST_LETTER: LazyLock<[Vec<Rule>; 26]> = LazyLock::new(|| {
    let mut rules: [Vec<Rule>; 26] = Default::default();
    for rule in RULES.split_whitespace() {
        let parts: Vec<&str> = rule.split(['[', ']', '=']).collect();
        let rule = Rule { before: parts[0], letters: parts[1], after: parts[2], sounds: parts[3] };
        rules[usize::from(rule.letters.as_bytes()[0] - b'a')].push(rule);
    }
    rules
});

fn is_vowel(letter: char) -> bool {
    matches!(letter, 'a' | 'e' | 'i' | 'o' | 'u' | 'y')
}

/// Whether the letters, read outwards, fit the pattern.
fn fits(pattern: impl Iterator<Item = char>, mut letters: impl Iterator<Item = char>, after_vowel: bool) -> bool {
    pattern.into_iter().all(|wanted| match wanted {
        '*' => after_vowel,
        '#' => letters.next().is_none(),
        'V' => letters.next().is_some_and(is_vowel),
        'C' => letters.next().is_some_and(|letter| !is_vowel(letter)),
        'F' => matches!(letters.next(), Some('e' | 'i' | 'y')),
        _ => letters.next() == Some(wanted),
    })
}

/// Hands over the sounds of a word in IPA. A character outside a to z stands for itself.
pub(super) fn pronounce(word: &[char], mut say: impl FnMut(char)) {
    let first_vowel = word.iter().position(|letter| is_vowel(letter.to_ascii_lowercase())).unwrap_or(word.len());
    let mut place = 0;
    while let Some(letter) = word.get(place).map(char::to_ascii_lowercase) {
        let (before, rest) = word.split_at(place);
        let rules =
            if letter.is_ascii_lowercase() { &BY_FIRST_LETTER[letter as usize - 'a' as usize][..] } else { &[] };
        let rule = rules.iter().find(|rule| {
            let (ahead, behind) = (rest.iter(), before.iter().rev());
            fits(rule.letters.chars().chain(rule.after.chars()), ahead.map(char::to_ascii_lowercase), false)
                && fits(rule.before.chars().rev(), behind.map(char::to_ascii_lowercase), first_vowel < place)
        });
        let doubled = !is_vowel(letter) && rest.get(1).is_some_and(|next| next.eq_ignore_ascii_case(&letter));
        match rule {
            // Of a doubled consonant, only the second speaks.
            Some(rule) if doubled && rule.letters.len() == 1 => {}
            Some(rule) => rule.sounds.chars().for_each(&mut say),
            None => say(letter),
        }
        place += rule.map_or(1, |rule| rule.letters.len());
    }
}
