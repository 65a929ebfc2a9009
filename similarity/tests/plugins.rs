//! Plug-ins that work, and each way in which one can fail.

use nearish_similarity::{Plugin, Score, Served, metric};

use crate::{random::pairs, values::chars};

const SUFFIX: &[u8] = include_bytes!("../examples/suffix.wat");
const MEMORY: &str = r#"(memory (export "memory") 1)"#;
const BUFFER: &str = r#"(func (export "buffer") (param i32) (result i32) (i32.const 0))"#;

fn scoring(body: &str) -> String {
    format!(r#"(func $score (export "score") (param i32 i32 i32 i32) (result f64) {body})"#)
}

fn module(parts: &[&str]) -> Vec<u8> {
    format!("(module {})", parts.concat()).into_bytes()
}

#[test]
fn the_example_scores_by_suffix_from_several_threads() {
    let (suffix, prefix) = (Plugin::compile("suffix", SUFFIX).unwrap().metric(), &metric("prefix").unwrap());
    let reversed = |text: &[char]| Vec::from_iter(text.iter().rev().copied());
    std::thread::scope(|scope| {
        for seed in 0..3 {
            let suffix = &suffix;
            scope.spawn(move || {
                let longest = (vec!['😀'; 16_384], vec!['😀'; 16_383]);
                for (a, b) in pairs(seed, 100).chain([longest]) {
                    assert_eq!(suffix.compare(&a, &b).score, prefix.compare(&reversed(&a), &reversed(&b)).score);
                }
            });
        }
    });
    assert_eq!(suffix.failure(), None);
    assert_eq!(Served::of(&*suffix), Served::Reranking);
    let shortlists = Vec::from_iter(suffix.shortlists(&[]).iter().map(|list| (list.name, list.depth)));
    assert_eq!(shortlists, [("jaccard", 100), ("osa", 100)]);
}

#[test]
fn a_binary_module_is_taken_too() {
    let sections: [&[u8]; 6] = [
        b"\0asm\x01\0\0\0",
        b"\x01\x0e\x02\x60\x01\x7f\x01\x7f\x60\x04\x7f\x7f\x7f\x7f\x01\x7c",
        b"\x03\x03\x02\0\x01",
        b"\x05\x03\x01\0\x01",
        b"\x07\x1b\x03\x06memory\x02\0\x06buffer\0\0\x05score\0\x01",
        b"\x0a\x12\x02\x04\0\x41\0\x0b\x0b\0\x44\0\0\0\0\0\0\xe0\x3f\x0b",
    ];
    let half = Plugin::compile("half", &sections.concat()).unwrap();
    assert_eq!((half.name(), half.metric().compare(&[], &[])), ("half", Score::plain(0.5)));
}

#[test]
fn a_failure_names_the_plugin_and_spoils_only_that_metric() {
    let recurse = "(call $score (local.get 0) (local.get 1) (local.get 2) (local.get 3))";
    for (body, cause) in [
        ("(loop $again (br $again)) (f64.const 1)", "ran out of fuel"),
        ("(unreachable)", "trapped"),
        ("(f64.load (i32.const -8))", "trapped: out of bounds"),
        (recurse, "trapped: call stack exhausted"),
        ("(loop $again (drop (memory.grow (i32.const 16))) (br $again)) (f64.const 1)", "16 MiB of memory"),
        ("(f64.const nan)", "returned NaN"),
        ("(f64.const 1.5)", "returned 1.5"),
        ("(f64.const -0.1)", "returned -0.1"),
    ] {
        // It misbehaves only on an empty query.
        let score = scoring(&format!("(if (local.get 1) (then (return (f64.const 1)))) {body}"));
        let plugin = Plugin::compile("faulty", &module(&[MEMORY, BUFFER, &score])).unwrap();
        let (spoilt, word) = (plugin.metric(), chars("word"));
        assert_eq!((spoilt.compare(&word, &word).score, spoilt.failure()), (1.0, None));
        assert_eq!(spoilt.compare(&[], &word), Score::default());
        let failure = spoilt.failure().unwrap();
        assert!(failure.starts_with(r#"the plug-in "faulty" "#) && failure.contains(cause), "{failure}");
        assert_eq!(spoilt.compare(&word, &word), Score::default());
        assert_eq!(plugin.metric().compare(&word, &word).score, 1.0);
    }
}

#[test]
fn a_buffer_outside_the_memory_is_a_failure() {
    let buffer = BUFFER.replace("i32.const 0", "i32.const -4");
    let metric = Plugin::compile("stray", &module(&[MEMORY, &buffer, &scoring("(f64.const 1)")])).unwrap().metric();
    metric.compare(&['a'], &['b']);
    assert!(metric.failure().unwrap().contains("outside its memory"));
}

#[test]
fn code_after_a_functions_end_is_refused() {
    let binary = b"\0asm\x01\0\0\0\x01\x05\x01\x60\x01\x7f\0\x03\x02\x01\0\x0a\x07\x01\x05\0\x0b\x20\0\x0b";
    for source in [binary.to_vec(), module(&["(func (param i32) end local.get 0)"])] {
        let error = Plugin::compile("mine", &source).err().unwrap().to_string();
        assert!(error.contains("not a valid WebAssembly module") && error.contains("end of function"), "{error}");
    }
}

#[test]
fn a_bad_module_or_name_is_refused_with_the_reason() {
    let score = &scoring("(f64.const 1)");
    for (name, source, reason) in [
        ("mine", Vec::new(), "not a valid WebAssembly module"),
        ("mine", b"\0asm\x01\0\0\0\xff".to_vec(), "not a valid WebAssembly module"),
        ("mine", vec![b'('; 100_000], "not a valid WebAssembly module"),
        ("mine", vec![0; 3 << 20], "the limit is 2097152"),
        ("mine", module(&[r#"(import "env" "log" (func))"#, MEMORY, BUFFER, score]), "imports env.log"),
        ("mine", module(&[BUFFER, score]), "must export its memory"),
        ("mine", module(&[MEMORY, score]), "must export a function buffer(i32) -> i32"),
        ("mine", module(&[MEMORY, BUFFER, &score.replace("f64", "f32")]), "must export a function score("),
        ("mine", module(&[&MEMORY.replace('1', "1000"), BUFFER, score]), "16 MiB of memory"),
        ("mine", module(&[MEMORY, "(table 1000000 funcref)", BUFFER, score]), "table of 10000 entries"),
        ("mine", module(&[MEMORY, BUFFER, score, "(func $spin (loop (br 0))) (start $spin)"]), "ran out of fuel"),
        ("osa", SUFFIX.to_vec(), "has the name of a built-in metric"),
        ("my:metric", SUFFIX.to_vec(), "name must be 1 to 64 small letters"),
    ] {
        let error = Plugin::compile(name, &source).err().unwrap().to_string();
        assert!(error.contains(name) && error.contains(reason) && error.len() < 500, "{error}");
    }
}
