//! The teacher's sheet. Any mistake in it stops the marking.

use super::script::label;
use crate::flags::Flags;
use crate::semantics::{RuleSet, Strategy};
use crate::terminal::{self, Outcome, Status};
use serde::Deserialize;
use std::ops::Range;
use std::path::Path;
use stilt::assignment::{Ask, Assignment, Task};
use stilt::{Diagnostic, Reading, Typing};
use stilt_syntax::source::{self, Disk, File, Sources, Span};
use toml::Spanned;

/// The columns that are not exercises.
pub const COLUMNS: [&str; 3] = ["student", "total", "remarks"];

const MAX_POINTS: f64 = 1e6;

pub struct Exercise {
    pub name: String,
    pub points: f64,
    pub assignment: Assignment,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Sheet {
    #[serde(default)]
    exercise: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: Spanned<Name>,
    points: Spanned<f64>,
    ask: Ask,
    given: Spanned<String>,
    answer: Option<Spanned<String>>,
    strategy: Option<Spanned<Strategy>>,
    rules: Option<Spanned<RuleSet>>,
    typing: Option<Types>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a name is a string or a whole number")]
enum Name {
    Text(String),
    Number(u32),
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Types {
    Polymorphic,
    #[serde(alias = "stlc")]
    Simple,
    Untyped,
}

/// What is wrong, and where.
type Mistake = (Diagnostic, Range<usize>);

pub fn read(path: &Path, flags: &Flags) -> Outcome<Vec<Exercise>> {
    let file_name = path.to_string_lossy();
    let text = Disk::default().read(path).and_then(|bytes| source::decode(&bytes));
    let text =
        text.map_err(|cause| terminal::refuse(format!("cannot read {file_name}: {cause}")))?;
    let report = |(error, range): Mistake| {
        let mut sources = Sources::default();
        let file = sources.add(File::new(&*file_name, &text, Reading::Stilt));
        let span = Span { file, start: range.start as u32, end: range.end as u32 };
        terminal::message(error.label(span, "").render(&sources, terminal::messages_have_colour()));
        Status::REFUSED
    };
    let Sheet { exercise: entries } = toml::from_str(&text).map_err(|it| report(misread(&it)))?;
    if entries.is_empty() {
        return Err(terminal::refuse(format!("{file_name} has no `[[exercise]]`")));
    }
    let mut sheet = vec![];
    for entry in &entries {
        let name = entry.check(&sheet).map_err(report)?;
        let assignment = Assignment::new("given", entry.task(flags)).map_err(|errors| {
            let error = Diagnostic::error(format!("exercise {name} cannot be set"));
            report((error, entry.answer.as_ref().unwrap_or(&entry.given).span()));
            terminal::message(errors);
            Status::REFUSED
        })?;
        sheet.push(Exercise { name, points: entry.points.get_ref().abs(), assignment });
    }
    Ok(sheet)
}

fn misread(error: &toml::de::Error) -> Mistake {
    let mut diagnostic = Diagnostic::error(error.message());
    if error.message().contains("escape") {
        diagnostic = diagnostic.hint(SINGLE_QUOTES);
    }
    (diagnostic, error.span().unwrap_or_default())
}

const SINGLE_QUOTES: &str =
    "a `\\` is itself only between single quotes, as in '\\x. x' or '''…'''";

impl Entry {
    /// Gives its name, which the `earlier` exercises must not have.
    fn check(&self, earlier: &[Exercise]) -> Result<String, Mistake> {
        let refuse = |title: &str, place| Err((Diagnostic::error(title), place));
        let name = match self.name.get_ref() {
            Name::Text(text) => text.trim().to_owned(),
            Name::Number(number) => number.to_string(),
        };
        if label(&name).is_empty() || name.contains(char::is_control) {
            return refuse("a name has a letter or a digit, and is one line", self.name.span());
        } else if COLUMNS.contains(&&*name) {
            return refuse("the marks have another column of this name", self.name.span());
        } else if earlier.iter().any(|other| label(&other.name) == label(&name)) {
            return refuse("an earlier exercise has this name", self.name.span());
        } else if !(0.0..=MAX_POINTS).contains(self.points.get_ref()) {
            return refuse("points are from 0 to a million", self.points.span());
        }
        // In "\f. f", TOML reads a form feed.
        let mut texts = self.answer.iter().chain([&self.given]);
        if let Some(text) = texts.find(|it| it.get_ref().contains(['\x08', '\x0c', '\x1b'])) {
            let error = Diagnostic::error("TOML has read a `\\` here as an escape");
            return Err((error.hint(SINGLE_QUOTES), text.span()));
        }
        match (self.ask, &self.strategy, &self.rules) {
            (Ask::Type | Ask::Term, Some(it), _) => refuse("types have no strategy", it.span()),
            (Ask::Tree, Some(strategy), Some(rules))
                if *strategy.get_ref() != Strategy::Value
                    && !matches!(rules.get_ref(), RuleSet::BigStep | RuleSet::SmallStep) =>
            {
                refuse("a strategy is for the rules big-step and small-step", strategy.span())
            }
            _ => Ok(name),
        }
    }

    fn task(&self, flags: &Flags) -> Task<'_> {
        Task {
            ask: self.ask,
            given: self.given.get_ref(),
            answer: self.answer.as_ref().map(|it| &**it.get_ref()),
            reading: flags.reading(""),
            typing: match self.typing {
                None => flags.typing(),
                Some(Types::Polymorphic) => Typing::Polymorphic,
                Some(Types::Simple) => Typing::Simple,
                Some(Types::Untyped) => Typing::Untyped,
            },
            strategy: self.strategy.as_ref().map(|it| (*it.get_ref()).into()).unwrap_or_default(),
            rules: self.rules.as_ref().map(|it| (*it.get_ref()).into()),
            wrap: flags.wraps(),
        }
    }
}
