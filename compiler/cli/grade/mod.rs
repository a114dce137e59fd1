//! `stilt grade`

mod class;
mod marks;
mod script;
mod sheet;

use super::flags::Flags;
use super::terminal::{self, Outcome};
use clap::{Args, ValueEnum, ValueHint};
use indicatif::ProgressIterator;
use marks::Row;
use sheet::Exercise;
use std::path::PathBuf;

#[derive(Args)]
#[command(after_help = "\
Examples:
  stilt grade sheet.toml class > marks.csv
  stilt grade --key --format html sheet.toml > key.html

A sheet has an [[exercise]] with name, points, ask and given for each question.
A student's file has a line `# NAME` before each answer.")]
pub struct Arguments {
    /// The exercises, in TOML
    #[arg(value_hint = ValueHint::FilePath)]
    sheet: PathBuf,
    /// The folder with a file for each student
    #[arg(value_hint = ValueHint::DirPath, required_unless_present = "key", conflicts_with = "key")]
    folder: Option<PathBuf>,
    /// Print the model answers, and check that the sheet can be solved
    #[arg(long)]
    key: bool,
    /// How to write the marks (csv, json) or the key (text, latex, html) [default: the first]
    #[arg(long, hide_possible_values = true)]
    format: Option<Format>,
    /// Remarks say what is wrong, but not what would be right
    #[arg(long, conflicts_with = "key")]
    no_answer: bool,
    #[command(flatten)]
    flags: Flags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Csv,
    Json,
    Text,
    Latex,
    Html,
}

pub fn grade(
    Arguments { sheet: path, folder, format, no_answer, flags, .. }: &Arguments,
) -> Outcome {
    let Some(folder) = folder else {
        let format = match format {
            None | Some(Format::Text) => stilt::Format::Text,
            Some(Format::Latex) => stilt::Format::Latex,
            Some(Format::Html) => stilt::Format::Html,
            _ => return Err(terminal::refuse("the --format of a key is text, latex or html")),
        };
        let sheet = sheet::read(path, flags)?;
        let entries = sheet.iter().map(|Exercise { name, assignment, .. }| (&**name, assignment));
        return terminal::output(stilt::assignment::key(entries, format));
    };
    let write = match format {
        None | Some(Format::Csv) => marks::csv,
        Some(Format::Json) => marks::json,
        _ => return Err(terminal::refuse("the --format of marks is csv or json")),
    };
    let sheet = sheet::read(path, flags)?;
    let students = class::students(folder, path)?;
    let progress = terminal::progress(students.len() as u64).with_message("marking");
    let mark = |student| Row::of(student, &sheet, *no_answer);
    let rows: Vec<_> = students.into_iter().progress_with(progress).map(mark).collect();
    terminal::output(write(&sheet, &rows))
}
