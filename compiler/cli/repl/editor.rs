//! Reads lines: on a terminal with editing, history and completion.

use super::commands::COMMANDS;
use super::phrases::Line;
use super::piped::Piped;
use crate::terminal::{self, Outcome, Status};
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context};
use std::cell::RefCell;
use std::env::{home_dir, var_os};
use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use stilt::Compiler;

pub enum Editor<'a> {
    Terminal(Box<rustyline::Editor<Names<'a>, FileHistory>>),
    /// Gets no prompts, and leaves no history.
    Piped(Piped),
}

impl<'a> Editor<'a> {
    pub fn new(compiler: &'a RefCell<Compiler>) -> Outcome<Self> {
        if !io::stdin().is_terminal() {
            return Ok(Self::Piped(Piped::new()));
        }
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(1000);
        let lines = config.and_then(|config| rustyline::Editor::with_config(config.build()));
        let mut lines = lines.map_err(unreadable)?;
        lines.set_helper(Some(Names(compiler)));
        let version = env!("CARGO_PKG_VERSION");
        terminal::output(format!("Stilt {version}. Type :help for help, or Ctrl-D to leave.\n"))?;
        // The history is a convenience, which a first run or a read-only home goes without.
        let _ = history_file().map(|file| lines.load_history(&file));
        Ok(Self::Terminal(Box::new(lines)))
    }

    pub fn line(&mut self, starts_phrase: bool) -> Outcome<Line> {
        let lines = match self {
            Self::Terminal(lines) => lines,
            Self::Piped(input) => {
                return Ok(input.line().map_err(unreadable)?.map_or(Line::End, Line::Text));
            }
        };
        match lines.readline(if starts_phrase { "> " } else { "  " }) {
            Ok(line) => Ok(Line::Text(line)),
            Err(ReadlineError::Interrupted) => Ok(Line::Interrupted),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                terminal::refuse("the terminal has sent a byte that is not UTF-8");
                Ok(Line::Interrupted)
            }
            Err(error) => Err(unreadable(error)),
        }
    }

    /// The next line that is not blank, if that is known already.
    pub fn upcoming(&mut self) -> Option<String> {
        match self {
            Self::Terminal(_) => None,
            Self::Piped(input) => input.upcoming(),
        }
    }

    pub fn remember(&mut self, entry: &str) {
        let Self::Terminal(lines) = self else { return };
        let _ = lines.add_history_entry(entry);
        if let Some(file) = history_file() {
            let _ = file.parent().map(std::fs::create_dir_all);
            let _ = lines.append_history(&file);
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let chosen = var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    Some(chosen.or_else(|| Some(home_dir()?.join(".local/state")))?.join("stilt/history"))
}

fn unreadable(error: impl Display) -> Status {
    terminal::refuse(format!("cannot read the input: {error}"))
}

/// Completes commands, the file of `:load`, and the names in scope.
pub struct Names<'a>(&'a RefCell<Compiler>);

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
        if before.starts_with(":l") || before.starts_with("#use") {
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
