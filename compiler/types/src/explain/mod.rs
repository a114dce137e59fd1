//! The wording of errors about names and types. Nothing here decides whether a program is right.

pub mod absent;
mod advice;
mod classes;
mod declarations;
mod habits;
mod labels;
mod mismatch;
mod misuse;
mod polymorphism;
mod rows;
mod rules;
mod signatures;
mod sort;
mod unbound;

use super::Typing;
use super::data::DataId;
use super::print::Printer;
use super::resolve::Names;
use super::store::{TypeId, View};
use super::tree::{Program, VarId};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use stilt_syntax::source::{Sources, Span};
use stilt_syntax::tree::Name;

pub use unbound::modules_to_ask;

/// All that a message can see of the check under way.
pub struct Explainer<'a> {
    pub sources: &'a Sources,
    pub program: &'a Program,
    pub names: Names<'a>,
    pub typing: Typing,
    pub binders: &'a SecondaryMap<VarId, Option<Span>>,
    pub base_types: &'a FxHashMap<Rc<str>, DataId>,
    pub definitions: &'a Definitions,
}

/// The names that a program defines around a point, and that are not in scope there.
#[derive(Default)]
pub struct Definitions {
    /// Those whose non-recursive definitions are being checked.
    pub defining: Vec<Name>,
    /// Those of the enclosing `let … and …`s that have no `rec`.
    pub siblings: Vec<Name>,
    /// Those that the top level of the text binds, earlier or later.
    pub top_level: Vec<Name>,
}

/// The longest piece of source that a message repeats.
const MAX_QUOTED: usize = 40;
const MAX_LISTED: usize = 8;

/// "no arguments", "1 argument", "2 arguments"
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// "`a`, `b` and `c`"
fn listed<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    let more = names.len().saturating_sub(MAX_LISTED);
    let mut names: Vec<_> = names.take(MAX_LISTED).map(|name| format!("`{name}`")).collect();
    names.extend((more > 0).then(|| format!("{more} more")));
    match names.split_last() {
        Some((last, first @ [_, ..])) => format!("{} and {last}", first.join(", ")),
        _ => names.concat(),
    }
}

/// "a, b, c", for the parts of a tuple.
fn placeholders(width: usize) -> String {
    let mut parts: Vec<_> = ('a'..='z').take(width.min(MAX_LISTED)).map(String::from).collect();
    parts.extend((width > MAX_LISTED).then(|| "…".into()));
    parts.join(", ")
}

impl Explainer<'_> {
    /// The type, in backquotes.
    pub fn show(&self, ty: TypeId) -> String {
        self.show_with(&mut Printer::brief(), ty)
    }

    fn show_with(&self, printer: &mut Printer, ty: TypeId) -> String {
        format!("`{}`", printer.print(self.program, ty))
    }

    fn is_format(&self, ty: TypeId) -> bool {
        self.names.is_format(self.program, ty)
    }

    /// The source of the span, if it is short enough to repeat.
    fn excerpt(&self, span: Span) -> Option<&str> {
        Some(self.sources.text(span))
            .filter(|text| text.len() <= MAX_QUOTED && !text.contains(['\n', '\r']))
    }

    /// The source of the span in backquotes, or else `instead`.
    fn quote(&self, span: Span, instead: &str) -> String {
        self.excerpt(span).map_or(instead.into(), |text| format!("`{text}`"))
    }

    /// The span up to the end of its first line, so that a label does not repeat a long passage.
    pub fn first_line(&self, span: Span) -> Span {
        let line = self.sources.text(span).split(['\n', '\r']).next().unwrap_or_default();
        Span { end: span.start + line.trim_end().len() as u32, ..span }
    }

    fn text_before(&self, span: Span) -> &str {
        &self.sources.file(span.file).text[..span.start as usize]
    }

    fn text_after(&self, span: Span) -> &str {
        &self.sources.file(span.file).text[span.end as usize..]
    }

    fn starts_line(&self, span: Span) -> bool {
        self.text_before(span)
            .trim_end_matches([' ', '\t'])
            .chars()
            .next_back()
            .is_none_or(|c| "\n\r".contains(c))
    }

    /// The types of the arguments that a function takes, and of what it gives in the end.
    fn signature(&self, mut ty: TypeId) -> (Vec<TypeId>, TypeId) {
        let mut parameters = vec![];
        while let View::Arrow(parameter, result) = self.program.types.view(ty) {
            parameters.push(parameter);
            ty = result;
        }
        (parameters, ty)
    }
}
