//! Reads phrases: line editing, history, completion, and telling when a phrase has ended.

use super::{COMMANDS, source, split_command};
use crate::cli::flags::Flags;
use crate::cli::terminal::{self, Outcome, Status};
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context};
use std::cell::RefCell;
use std::env::{home_dir, var_os};
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use stilt::Compiler;

pub struct Editor<'a> {
    lines: rustyline::Editor<Names<'a>, FileHistory>,
    flags: &'a Flags,
    /// Input from a pipe gets no prompts, and leaves no history.
    on_terminal: bool,
}

impl<'a> Editor<'a> {
    pub fn new(compiler: &'a RefCell<Compiler>, flags: &'a Flags) -> Outcome<Self> {
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(1000);
        let lines = config.and_then(|config| rustyline::Editor::with_config(config.build()));
        let mut editor = Self {
            lines: lines.map_err(unreadable)?,
            flags,
            on_terminal: io::stdin().is_terminal(),
        };
        editor.lines.set_helper(Some(Names(compiler)));
        if editor.on_terminal {
            let version = env!("CARGO_PKG_VERSION");
            terminal::output(format!(
                "Stilt {version}. Type :help for help, or Ctrl-D to leave.\n"
            ))?;
            // The history is a convenience, which a first run or a read-only home goes without.
            let _ = history_file().map(|file| editor.lines.load_history(&file));
        }
        Ok(editor)
    }

    /// `None` at the end of the input.
    pub fn phrase(&mut self) -> Outcome<Option<String>> {
        let mut lines = Vec::new();
        loop {
            let prompt = if lines.is_empty() { "> " } else { "  " };
            match self.lines.readline(if self.on_terminal { prompt } else { "" }) {
                Ok(line) if lines.is_empty() && line.trim().is_empty() => continue,
                Ok(line) => lines.push(line),
                Err(ReadlineError::Interrupted) => {
                    lines.clear();
                    continue;
                }
                Err(ReadlineError::Eof) if lines.is_empty() => return Ok(None),
                Err(ReadlineError::Eof) => break,
                Err(error) => return Err(unreadable(error)),
            }
            if self.has_ended(&lines) {
                break;
            }
        }
        let phrase = lines.join("\n");
        self.remember(phrase.trim_end());
        Ok(Some(phrase))
    }

    fn has_ended(&self, lines: &[String]) -> bool {
        let (phrase, last) = (lines.join("\n"), &lines[lines.len() - 1]);
        if last.trim().is_empty() || last.trim_end().ends_with(";;") {
            return true;
        }
        // A phrase that parses after an arm or an indented line may well have more to come.
        let in_a_block = lines.len() > 1 && last.starts_with([' ', '\t', '|']);
        let unfinished = || source(&phrase, self.flags).is_incomplete();
        split_command(&phrase).is_some() || !(in_a_block || unfinished())
    }

    fn remember(&mut self, phrase: &str) {
        let _ = self.lines.add_history_entry(phrase);
        if let Some(file) = history_file().filter(|_| self.on_terminal) {
            let _ = file.parent().map(std::fs::create_dir_all);
            let _ = self.lines.append_history(&file);
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let chosen = var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    Some(chosen.or_else(|| Some(home_dir()?.join(".local/state")))?.join("stilt/history"))
}

fn unreadable(error: ReadlineError) -> Status {
    terminal::refuse(format!("cannot read the input: {error}"))
}

/// Completes commands, the file of `:load`, and the names in scope.
struct Names<'a>(&'a RefCell<Compiler>);

impl Completer for Names<'_> {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before = &line[..end];
        if before.starts_with(':') && !before.contains(' ') {
            let commands = COMMANDS.into_iter().filter(|command| command.starts_with(before));
            return Ok((0, commands.map(|command| format!("{command} ")).collect()));
        }
        if before.starts_with(":l") {
            let (start, files) = FilenameCompleter::new().complete_path(line, end)?;
            return Ok((start, files.into_iter().map(|file| file.replacement).collect()));
        }
        let start = before.trim_end_matches(|c| is_in_name(c) || c == '.').len();
        // A dot follows a module's name, but also a λ's parameter.
        let word = match before[start..].split_once('.') {
            Some((first, rest)) if !first.starts_with(char::is_uppercase) => rest,
            _ => &before[start..],
        };
        Ok((end - word.len(), self.0.borrow_mut().completions(word)))
    }
}

fn is_in_name(c: char) -> bool {
    c != 'λ' && (c.is_alphanumeric() || c == '_' || c == '\'')
}

impl rustyline::Helper for Names<'_> {}
impl rustyline::highlight::Highlighter for Names<'_> {}
impl rustyline::validate::Validator for Names<'_> {}
impl rustyline::hint::Hinter for Names<'_> {
    type Hint = String;
}
