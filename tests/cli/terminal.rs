//! What happens only on a terminal: colour, and the REPL's editing and Ctrl-C.

use crate::support::{Sandbox, binary, repository};
use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::FromRawFd;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::ptr::null_mut;

const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";
/// The editor turns bracketed paste on when it is ready for keys.
const READY: &str = "\x1b[?2004h";

/// A process on a pseudo-terminal of its own.
struct Terminal {
    child: Child,
    screen: File,
}

impl Terminal {
    fn start(sandbox: &Sandbox, configure: impl FnOnce(&mut Command) -> &mut Command) -> Self {
        // SAFETY: the last three arguments may be null, and the descriptors are new.
        let [screen, device] = unsafe {
            let (mut screen, mut device) = (0, 0);
            assert_eq!(
                libc::openpty(&mut screen, &mut device, null_mut(), null_mut(), null_mut()),
                0
            );
            // A copy is closed on `exec`, so other tests' children do not keep it open.
            [screen, device].map(|fd| File::from_raw_fd(fd).try_clone().unwrap())
        };
        let mut command = sandbox.command(binary());
        let copy = || device.try_clone().unwrap();
        configure(command.env("TERM", "xterm")).stdin(copy()).stdout(copy()).stderr(copy());
        // SAFETY: two system calls, which make the terminal the one that sends the child signals.
        unsafe {
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY as _, 0);
                Ok(())
            });
        }
        Self { child: command.spawn().unwrap(), screen }
    }

    /// Gives what was shown, up to and with the text.
    #[track_caller]
    fn expect(&mut self, text: &str) -> String {
        let (mut shown, mut byte) = (Vec::new(), [0]);
        while !shown.ends_with(text.as_bytes()) {
            let more = self.screen.read_exact(&mut byte).is_ok();
            assert!(more, "{text:?} is not in {:?}", String::from_utf8_lossy(&shown));
            shown.extend(byte);
        }
        String::from_utf8_lossy(&shown).into_owned()
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.screen.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn at_prompt(&mut self, keys: &str) -> &mut Self {
        self.expect(READY);
        self.press(keys)
    }

    fn status(mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }
}

#[test]
fn messages_have_colour_unless_no_color_is_set() {
    let sandbox = Sandbox::with_file("bad.ml", "1 + true");
    for (no_color, coloured) in [("", true), ("1", false)] {
        for (arguments, word) in [
            (["check", "bad.ml"], "bool"),
            (["check", "absent"], "absent"),
            (["check", "--help"], "Options"),
        ] {
            let mut terminal =
                Terminal::start(&sandbox, |c| c.args(arguments).env("NO_COLOR", no_color));
            assert_eq!(terminal.expect(word).contains('\x1b'), coloured, "{arguments:?}");
            terminal.status();
        }
    }
    assert!(!sandbox.stilt(&["check", "bad.ml"]).stderr.contains('\x1b'));
}

#[test]
fn marking_shows_its_progress() {
    let (sandbox, sample) = (Sandbox::default(), repository().join("examples/marking"));
    let files = ["sheet.toml", "class"].map(|name| sample.join(name));
    let mut terminal = Terminal::start(&sandbox, |c| c.arg("grade").args(&files));
    let shown = terminal.expect("student,");
    assert!(shown.contains("marking") && shown.contains("/3"), "{shown:?}");
    terminal.expect("late,");
    assert_eq!(terminal.status(), Some(0));
}

#[test]
fn a_prompt_on_either_stream_is_seen_before_its_answer_is_awaited() {
    let text = r#"print_string "out"; prerr_string "err? "; input_line stdin"#;
    let sandbox = Sandbox::default();
    for engine in ["run", "interp"] {
        let mut terminal = Terminal::start(&sandbox, |c| c.args([engine, "-e", text]));
        terminal.expect("outerr? ");
        terminal.press("yes\r").expect("\"yes\"");
        assert_eq!(terminal.status(), Some(0));
    }
}

#[test]
fn the_repl_edits_completes_and_remembers() {
    let sandbox = Sandbox::default();
    let mut repl = Terminal::start(&sandbox, |command| command);
    repl.at_prompt(&format!("let answer = 4{LEFT}10 * \r")).expect("answer : int = 40");
    repl.at_prompt("(λx.answ\t + List.leng\t").expect("List.length");
    repl.press(" x) [1, 2]\r").expect("- : int = 42");
    repl.at_prompt("6 *\r9\r").expect("- : int = 54");
    repl.at_prompt(CTRL_D);
    assert_eq!(repl.status(), Some(0));

    let mut later = Terminal::start(&sandbox, |command| command);
    later.at_prompt(&format!("{UP}\r")).expect("- : int = 54");
    later.at_prompt(":q\t\r");
    assert_eq!(later.status(), Some(0));
}

#[test]
fn ctrl_c_ends_the_phrase_and_keeps_the_definitions() {
    let sandbox = Sandbox::default();
    let mut repl = Terminal::start(&sandbox, |command| command);
    repl.at_prompt("type t = { mutable next : t option } let kept = { next = None }\r");
    repl.at_prompt("let unfinished =\r").at_prompt(CTRL_C);
    // The assignment comes before the cue, so that Ctrl-C cannot overtake it.
    let start = "kept.next <- Some kept; print_int (111 * 9)";
    let two_cycles = "let other = { next = None } in other.next <- Some other; kept = other";
    for endless in ["while true do () done", "(rec f x. f x) ()", two_cycles] {
        repl.at_prompt(&format!("{start}; {endless}\r")).expect("999");
        repl.press(CTRL_C).expect("interrupted");
    }
    repl.at_prompt("kept\r").expect("- : t = { next = Some <cycle> }");
    repl.at_prompt(CTRL_D);
    assert_eq!(repl.status(), Some(0));
}

#[test]
fn a_byte_that_is_not_utf8_drops_the_phrase_and_keeps_the_definitions() {
    let sandbox = Sandbox::default();
    let mut repl = Terminal::start(&sandbox, |command| command);
    repl.at_prompt("let kept = 6 * 7\r");
    repl.at_prompt("1 + ").screen.write_all(b"\xff").unwrap();
    repl.expect("not UTF-8");
    repl.at_prompt("kept\r").expect("- : int = 42");
    repl.at_prompt(CTRL_D);
    assert_eq!(repl.status(), Some(0));
}

#[test]
fn a_paste_is_several_phrases_and_a_later_line_can_continue_one() {
    let sandbox = Sandbox::default();
    let mut repl = Terminal::start(&sandbox, |command| command);
    repl.at_prompt("\x1b[200~let a = 20;;\nlet b = c;;\nlet d = 22;;\x1b[201~\r");
    repl.at_prompt("let a = a + d\r").expect("a : int = 42");
    repl.at_prompt("in a * 2\r").expect("- : int = 84");
    repl.at_prompt("let pick b = if b then a\r").expect("add an `else`");
    repl.at_prompt("else 0\r").expect("pick : bool -> int");
    repl.at_prompt("pick true\r").expect("- : int = 20");
    repl.at_prompt("#quit;;\r");
    assert_eq!(repl.status(), Some(0));
}
