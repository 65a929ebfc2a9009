//! `nearish correct --text`, and training on texts.

use serde_json::json;

use crate::harness::Sandbox;

/// The commonest first.
const WORDS: &str = "the a of and in to it is was on will we take that for bird birds sings morning example tablets tea \
                     pot garden hedge summer fire wood burn bum some thing something well known every early nest";

const PROSE: &str = "The bird sings in the garden every morning. We burn the wood, and the fire will burn well.\n";

fn english() -> Sandbox {
    let words = WORDS.split(' ').zip(1..).map(|(word, rank)| format!("{word}\t{}\n", 100_000 / rank));
    Sandbox::loaded(&format!("text\tweight\n{}", words.collect::<String>()))
}

fn mended(sandbox: &Sandbox, text: &str) -> String {
    sandbox.pipe(text, &["correct", "c", "--text", "-"])
}

#[test]
fn only_the_wrong_words_change() {
    let sandbox = english();
    for (text, expected) in [
        ("take 25 tabletts, £4", "take 25 tablets, £4"),
        ("\u{feff}  Tbe\tGARDNE\r\n\r\n(rnorning)--bird's  ", "\u{feff}  The\tGARDEN\r\n\r\n(morning)--bird's  "),
        ("the bird sings inthe gar den", "the bird sings in the garden"),
        ("an exam-\nple, for the birds", "an example,\nfor the birds"),
        ("an exam-\u{c}ple for the birds", "an example\u{c}for the birds"),
        ("❤\u{fe0f}gardne", "❤\u{fe0f}garden"),
        ("a well-knwon hedge", "a well-known hedge"),
    ] {
        assert_eq!(mended(&sandbox, text), expected);
    }
    for right in [
        "",
        "the bum was in the well-\nknown garden",
        "we take 5mg of B12 to Zanzibar, some thing that isn't 東京 or λόγος 😀",
        "take it to tbe@gardne.org, /usr/gardne and the_gardne",
        "the bird(s) and (t)he tablet[s]",
        "an exam-\r\rple of the HE-DGE gene",
    ] {
        assert_eq!(mended(&sandbox, right), right);
    }
}

#[test]
fn words_that_a_small_dictionary_lacks_are_left_alone() {
    let text = "Four of us walked west before the rain, and then we sat down to rest near an old wall. It was too wet \
                for a good fire, so they made their tea within the barn, where two hens were asleep. Nobody knows what \
                kind of bird sang there that night, but I think it will return to this gardne when the days grow warm.";
    assert_eq!(mended(&english(), text), text.replace("gardne", "garden"));
}

#[test]
fn a_combining_mark_stays_with_its_letter() {
    let sandbox = Sandbox::loaded("text\tweight\nthe\t9000\ncafé\t900\nதமிழ்\t900\nவணக்கம்\t900\n");
    assert_eq!(mended(&sandbox, "தமிழ் வணக்கம்"), "தமிழ் வணக்கம்");
    assert_eq!(mended(&sandbox, "தமிழ் வணணக்கம்"), "தமிழ் வணக்கம்");
    assert_eq!(mended(&sandbox, "the cafe\u{301}the"), "the cafe\u{301} the");
}

#[test]
fn changes_are_listed_with_offsets_in_characters() {
    let sandbox = english();
    sandbox.write("t.txt", "😀 é the teapot");
    let line = sandbox.json(&["correct", "c", "--text", "t.txt"]).remove(0);
    assert_eq!(line["text"], "😀 é the tea pot");
    let change = &line["changes"][0];
    let fields = ["start", "end", "from", "to", "fault", "edits"].map(|key| &change[key]);
    assert_eq!(json!(fields), json!([8, 14, "teapot", "tea pot", "joined", 1]));
    let rows = sandbox.run(&["correct", "c", "--text", "t.txt", "--changes"]);
    assert!(rows.starts_with("start\tend\tfrom\tto\tfault\tprobability\tedits\n8\t14\tteapot\ttea pot\tjoined\t"));
}

#[test]
fn a_text_of_several_messages_keeps_its_offsets() {
    let sandbox = english();
    let text = format!("é the gardne.{}\n\n", " ".repeat(100_000)).repeat(45);
    sandbox.write("t.txt", &text);
    let line = sandbox.json(&["correct", "c", "--text", "t.txt"]).remove(0);
    assert!(line["text"] == text.replace("gardne", "garden"));
    let starts = line["changes"].as_array().unwrap().iter().map(|change| change["start"].as_u64().unwrap());
    assert_eq!(Vec::from_iter(starts), Vec::from_iter((0..45).map(|page| page * 100_015 + 6)));
}

#[test]
fn twins_teach_errors_and_neighbours_settle_a_known_word() {
    let sandbox = english();
    let noisy = PROSE.replace("will burn", "will bum").replace("in the", "inthe").replace("garden", "gar den");
    sandbox.write("noisy.txt", noisy.repeat(20));
    sandbox.write("clean.txt", PROSE.repeat(20));
    assert_eq!(mended(&sandbox, "the fire will bum well"), "the fire will bum well");

    let learnt = &sandbox.json(&["train", "c", "--noisy", "noisy.txt", "--clean", "clean.txt"])[0];
    let counts = ["words", "paired", "wrong", "split", "joined", "unpaired"].map(|key| &learnt[key]);
    assert_eq!(json!(counts), json!([360, 360, 60, 20, 20, 0]));
    assert_eq!(mended(&sandbox, &noisy), PROSE);
    assert_eq!(mended(&sandbox, "take a bum to tea"), "take a bum to tea");
}

#[test]
fn clean_text_shows_which_words_and_line_breaks_are_right() {
    let sandbox = english();
    let text = "the gardne in sum-\nmer";
    assert_eq!(mended(&sandbox, text), "the garden in summer");
    sandbox.write("clean.txt", "the gardne in summer, early morn-\ning, morning\n".repeat(3));
    assert!(sandbox.json(&["train", "c", "--clean", "clean.txt"])[0].get("rules").is_none());
    assert_eq!(mended(&sandbox, text), text);
}

#[test]
fn texts_that_teach_nothing_are_named() {
    let sandbox = english();
    sandbox.write("clean.txt", PROSE);
    sandbox.write("other.txt", "Quarterly revenue exceeded expectations, although margins narrowed considerably.");
    sandbox.write("empty.txt", " 12\n");
    sandbox.write("binary.txt", b"a\0\0\0b");
    let train =
        |args: &[&str], code, parts: &[&str]| sandbox.assert_fails(&[&["train", "c"], args].concat(), code, parts);
    train(&["--noisy", "other.txt", "--clean", "clean.txt"], 1, &["other.txt and clean.txt", "not twins"]);
    train(&["--clean", "clean.txt", "--clean", "empty.txt"], 1, &["empty.txt", "no words"]);
    train(&["--clean", "binary.txt"], 1, &["binary.txt", "no text"]);
    train(&["--noisy", "clean.txt", "--noisy", "other.txt", "--clean", "clean.txt"], 2, &["other.txt", "--clean"]);
    assert_eq!(sandbox.json(&["info", "c"])[0]["trained"], json!([]));
}
