//! Shell completions and man pages.

use std::fs;

use crate::harness::{Sandbox, succeeded};

#[test]
fn each_shell_gets_the_flags_printed_or_in_its_file() {
    let sandbox = Sandbox::new();
    for (shell, file) in [("bash", "nearish.bash"), ("zsh", "_nearish"), ("fish", "nearish.fish")] {
        let script = sandbox.run(&["completions", shell]);
        assert!(script.contains("max-edits"), "{shell}");
        sandbox.run(&["completions", shell, "--into", "."]);
        assert_eq!(fs::read_to_string(sandbox.path().join(file)).unwrap(), script);
    }
    assert!(!sandbox.data().exists());
}

#[test]
fn bash_completes_a_flag() {
    let sandbox = Sandbox::new();
    sandbox.run(&["completions", "bash", "--into", "."]);
    let typing = "source ./nearish.bash; COMP_WORDS=(nearish search --max-e); COMP_CWORD=2
        _nearish nearish --max-e search; echo \"${COMPREPLY[@]}\"";
    assert_eq!(succeeded(sandbox.program("bash", &["-c", typing]).output().unwrap()), "--max-edits\n");
}

#[test]
fn the_man_page_names_a_page_for_each_command() {
    let sandbox = Sandbox::new();
    assert!(sandbox.run(&["completions", "man"]).contains(r"nearish\-search(1)"));
    sandbox.run(&["completions", "man", "--into", "."]);
    let page = |name| fs::read_to_string(sandbox.path().join(name)).unwrap();
    assert!(page("nearish-search.1").contains(r"\-\-max\-edits"));
    assert!(page("nearish-keys-create.1").contains(r"\-\-role"));
    sandbox.assert_fails(&["completions", "man", "--into", "absent"], 1, &["cannot write in absent"]);
}
