//! The commands that start with a colon: their names, their help, and how a line of one is read.

use crate::terminal::{self, Outcome, Status};
use clap::Args;

pub const COMMANDS: [&str; 8] =
    [":type", ":step", ":subst", ":derive", ":verify", ":load", ":help", ":quit"];

pub const HELP: &str = "\
Enter a definition or an expression. An unfinished phrase goes on to the next line; after an
indented line or an arm, end it with ;; or an empty line.

  :type EXPR              Show its type, without running it
  :step [FLAGS] EXPR      Show each step of its evaluation; --strategy, --names, --untyped
  :derive [FLAGS] EXPR    Draw its derivation, or that of a judgement; --rules, --strategy
  :subst EXPR[VALUE/x]    Carry out a substitution
  :verify [FLAGS] ANSWER  Check a trace, a tree or a file of one; alone, it reads up to an empty line
  :load FILE              Run a file, and keep its definitions; also #use \"FILE\";;
  :help                   Show this
  :quit                   Leave, as Ctrl-D and #quit;; do

Tab completes a name, and Ctrl-R searches the history. Ctrl-C ends a phrase and keeps the rest.
";

/// Without its `;;`.
pub fn bare(phrase: &str) -> &str {
    phrase.trim().trim_end_matches(";;").trim_end()
}

/// A command's word and what follows it. Some of OCaml's directives stand for commands.
pub fn split_command(phrase: &str) -> Option<(&str, &str)> {
    let phrase = bare(phrase);
    let end = phrase.find(|c: char| c.is_whitespace() || c == '"').unwrap_or(phrase.len());
    let word = match &phrase[..end] {
        "#use" => ":load",
        "#help" => ":help",
        "#quit" => ":quit",
        word => word,
    };
    word.starts_with(':').then_some((word, skip_blanks(phrase[end..].trim_end())))
}

/// What follows `:verify`, whose lines and `;;`s are all one answer.
pub fn answer(phrase: &str) -> Option<&str> {
    split_command(phrase)
        .filter(|(word, _)| word.len() > 1 && ":verify".starts_with(word))
        .map(|it| it.1)
}

pub fn is_only_flags<T: Args>(line: &str) -> bool {
    flag_words(&T::augment_args(clap::Command::new("")), line).1.is_empty()
}

/// The words of the flags that start a line, and the rest. The next line keeps its indentation.
fn flag_words<'a>(parser: &clap::Command, mut line: &'a str) -> (Vec<&'a str>, &'a str) {
    let takes_value = |word: &&str| {
        let is_named = |flag: &&clap::Arg| flag.get_long() == word.strip_prefix("--");
        parser.get_arguments().find(is_named).is_some_and(|flag| flag.get_action().takes_values())
    };
    let mut words: Vec<&str> = vec![];
    let is_flag = |text: &str| {
        text.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic))
    };
    while is_flag(line) || words.last().is_some_and(takes_value) {
        let (word, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
        words.push(word);
        line = skip_blanks(rest);
    }
    (words, line)
}

fn skip_blanks(text: &str) -> &str {
    let text = text.trim_start_matches([' ', '\t']);
    text.strip_prefix('\n').unwrap_or(text)
}

/// The flags that start a line of the REPL, and the term after them.
pub fn leading_flags<'a, T: Args>(command: &'static str, line: &'a str) -> Outcome<(T, &'a str)> {
    let parser = T::augment_args(clap::Command::new(command).no_binary_name(true));
    let (words, line) = flag_words(&parser, line);
    let flags =
        parser.try_get_matches_from(words).and_then(|matches| T::from_arg_matches(&matches));
    let flags = flags.map_err(|error| {
        terminal::message(error.to_string());
        Status::REFUSED
    })?;
    Ok((flags, line))
}
