//! Commands, flags, and where the program comes from.

use crate::support::Sandbox;
use crate::{prints, stilt};

const ECHO: &str = "Array.to_list Sys.argv";

#[test]
fn a_file_alone_is_run() {
    let sandbox = Sandbox::with_file("six.stilt", "2 * 3");
    assert_eq!(sandbox.stilt(&["six.stilt"]).success(), "6\n");
}

#[test]
fn text_and_standard_input_stand_for_a_file() {
    let sandbox = Sandbox::default();
    sandbox.set_input("-1 - 1");
    for command in [&[][..], &["run"], &["interp"]] {
        for program in [&["-"][..], &["-e", "-1 - 1"]] {
            assert_eq!(sandbox.stilt(&[command, program].concat()).success(), "-2\n");
        }
    }
    assert_eq!(sandbox.stilt(&["check", "-"]).success(), "int\n");
    assert_eq!(sandbox.stilt(&["check", "-e", "-1.5"]).success(), "float\n");
}

#[test]
fn what_follows_the_program_is_its_own() {
    let sandbox = Sandbox::with_file("echo", ECHO);
    let words = ["--help", "-e", "--", "check", "--stlc", ""];
    for command in [&[][..], &["run"], &["interp"], &["interp", "--overflow", "wrap"]] {
        for (program, name) in [(&["echo"][..], "echo"), (&["-e", ECHO], "<text>")] {
            let ran = sandbox.stilt(&[command, program, &words].concat());
            assert_eq!(ran.success(), format!("{:?}\n", [&[name][..], &words].concat()));
        }
    }
}

#[test]
fn text_that_is_joined_to_its_flag_keeps_its_arguments() {
    for command in ["run", "interp"] {
        let ran = stilt(&[command, &format!("-e{ECHO}"), "a", "b"]);
        assert_eq!(ran.success(), "[\"<text>\", \"a\", \"b\"]\n");
    }
}

#[test]
fn check_prints_the_bindings_and_then_the_result() {
    let ran = stilt(&["check", "-e", "let id x = x\nlet n = id 1;; print_int n; [n]"]);
    assert_eq!(ran.success(), "id : 'a -> 'a\nn : int\nint list\n");
}

#[test]
fn a_judgement_with_a_context_is_not_run() {
    assert_eq!(stilt(&["check", "-e", "x : int |- x < 1"]).success(), "bool\n");
    for command in ["run", "interp"] {
        stilt(&[command, "-e", "x : int |- x < 1"]).fails(1, &["judgement", "check"]);
    }
}

#[test]
fn the_reading_follows_the_extension_unless_it_is_given() {
    let sandbox = Sandbox::with_file("pair.ML", "[1, 2]");
    assert_eq!(sandbox.stilt(&["check", "pair.ML"]).success(), "(int * int) list\n");
    assert_eq!(sandbox.stilt(&["--syntax", "stilt", "pair.ML"]).success(), "[1, 2]\n");
    assert_eq!(stilt(&["--syntax=mml", "-e", "FST {TRUE, 2}"]).success(), "true\n");
}

#[test]
fn every_command_takes_the_language_flags() {
    for command in ["run", "interp", "check"] {
        let flags = [command, "-O0", "--overflow=wrap", "--stlc", "-e"];
        stilt(&[&flags[..], &["9223372036854775807 + 1"]].concat()).success();
        stilt(&[&flags[..], &["let id x = x in (id 1, id true)"]].concat()).fails(1, &["bool"]);
    }
}

#[test]
fn mistakes_on_the_command_line_have_status_1() {
    stilt(&["run"]).fails(1, &["no program"]);
    stilt(&["check"]).fails(1, &["FILE"]);
    stilt(&["check", "a.ml", "-e", "1"]).fails(1, &["cannot be used"]);
    stilt(&["run", "--fast", "a.ml"]).fails(1, &["--fast"]);
    stilt(&["--overflow=trap", "a.ml"]).fails(1, &["wrap"]);
    stilt(&["run", "--untyped", "-e", "1"]).fails(1, &["--untyped", "interp"]);
    stilt(&["chekc", "a.ml"]).fails(1, &["`stilt check`"]);
    stilt(&["--stlc", "check", "a.ml"]).fails(1, &["flags go after"]);
}

#[test]
fn what_is_not_source_gets_a_one_line_cause() {
    let sandbox = Sandbox::default();
    for (file, cause) in [("absent.ml", "no such file"), (".", "folder"), ("/dev/zero", "limit")] {
        let ran = sandbox.stilt(&["check", file]);
        ran.fails(1, &[file, cause]);
        assert_eq!(ran.stderr.trim_end().lines().count(), 1, "{}", ran.stderr);
    }
}

#[test]
fn what_is_not_text_is_refused_at_its_first_odd_character() {
    let wide: Vec<_> = "let x = 1".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (bytes, words) in [
        (&b"\x7fELF\x02\x01\0\0\0\0"[..], ["a.ml:1:1", "U+007F"]),
        (&wide, ["a.ml:1:2", "save source as UTF-8"]),
    ] {
        let ran = Sandbox::with_file("a.ml", bytes).stilt(&["check", "a.ml"]);
        ran.fails(1, &words);
        assert_eq!(ran.stderr.matches("error:").count(), 1, "{}", ran.stderr);
        assert!(!ran.stderr.contains(|c: char| c.is_control() && c != '\n'), "{:?}", ran.stderr);
    }
}

#[test]
fn files_are_read_as_people_save_them() {
    let text = "\u{feff}(* število *)\nlet povečaj š = š + 1 in\n(λx. povečaj x) 41\n";
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        prints(text.encode_utf16().flat_map(unit).collect::<Vec<_>>(), "42");
    }
    for line_end in ["\n", "\r\n", "\r"] {
        prints(text.replace('\n', line_end), "42");
    }
    prints(b"(* \x9atevilo *) String.length \"\x9a\"", "1");
}

#[test]
fn help_has_examples_and_the_version_is_the_crates() {
    assert!(stilt(&["--help"]).success().contains("Examples:\n  stilt -e"));
    assert!(stilt(&["interp", "--help"]).success().contains("--untyped"));
    assert_eq!(stilt(&["--version"]).success(), format!("stilt {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn completions_know_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let script = stilt(&["completions", shell]).success();
        assert!(script.contains("interp") && script.contains("overflow"), "{shell}");
    }
}

#[test]
#[cfg(not(native))]
fn without_the_back_end_build_says_what_to_use() {
    for command in ["build", "bench"] {
        stilt(&[command, "a.ml", "-o", "a"]).fails(1, &["native back end", "stilt interp"]);
    }
}
