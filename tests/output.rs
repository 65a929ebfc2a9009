//! Users' text stays text in every output format.

use std::io::Read;

use crate::harness::{Sandbox, succeeded};

fn awkward_texts() -> Sandbox {
    Sandbox::loaded(r#"{"id":"-5","terms":["=1+1","a\tb\nc","say \"x\", y","\u001b[2J\u009b"]}"#)
}

#[test]
fn tsv_keeps_each_row_on_one_line() {
    let rows =
        ["id\ttext\tweight", "-5\t=1+1\t0", "-5\ta\\tb\\nc\t0", "-5\tsay \"x\", y\t0", "-5\t\\u{1b}[2J\\u{9b}\t0"];
    assert_eq!(awkward_texts().run(&["export", "c"]).lines().collect::<Vec<_>>(), rows);
}

#[test]
fn csv_quotes_cells_and_guards_formulas_but_not_numbers() {
    let csv = "id,text,weight\n-5,'=1+1,0\n-5,\"a\tb\nc\",0\n-5,\"say \"\"x\"\", y\",0\n-5,\\u{1b}[2J\\u{9b},0\n";
    assert_eq!(awkward_texts().run(&["export", "c", "--output", "csv"]), csv);
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let sandbox = awkward_texts();
    for format in ["table", "jsonl"] {
        let printed = sandbox.run(&["search", "c", "\x1b[2J", "--output", format]);
        assert!(printed.contains("[2J") && !printed.contains(['\x1b', '\u{9b}']), "{printed:?}");
    }
    let message = sandbox.output(&["load", "c", "\x1b[2J.csv"]).stderr;
    assert!(message.starts_with(b"error: \\u{1b}[2J.csv"), "{}", message.escape_ascii());
}

#[test]
fn a_table_aligns_wide_characters_and_leaves_out_what_repeats() {
    let sandbox = Sandbox::loaded("id,text\nwide,東京都\nmixed,東京x\n");
    let table = sandbox.run(&["search", "c", "東京都", "--metric", "osa", "--output", "table"]);
    assert_eq!(table, "score  raw  text    id\n1.000    0  東京都  wide\n0.667    1  東京x   mixed\n");
}

#[test]
fn a_table_highlights_where_a_hit_differs() {
    let sandbox = Sandbox::loaded("Ménière\n");
    let mut search = sandbox.command(&["search", "c", "meniare", "--output", "table"]);
    let table = succeeded(search.env("CLICOLOR_FORCE", "1").output().unwrap());
    assert!(table.contains("Méni\x1b[1m\x1b[4m\x1b[31mè\x1b[0mre"), "{table:?}");
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let sandbox = Sandbox::loaded(&(0..20_000).map(|number| format!("word {number}\n")).collect::<String>());
    let mut export = sandbox.command(&["export", "c"]).spawn().unwrap();
    export.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = export.wait_with_output().unwrap();
    assert_eq!((output.status.code(), String::from_utf8_lossy(&output.stderr).as_ref()), (Some(0), ""));
}
