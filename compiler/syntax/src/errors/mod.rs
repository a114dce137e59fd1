//! Syntax errors in the user's words.
//!
//! The parser says only where it stopped and what it expected. The tokens around that place then
//! show whether it met a feature that the language lacks, or a mistake that people often make.

mod advice;
mod habits;
mod site;
mod unsupported;

pub use unsupported::Feature;

use super::token::{Kind, Tokens};
use super::tree::{Name, Path};
use super::{MAX_NESTING, Reading};
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use site::Site;

pub enum Failure {
    /// `opening` is the index of the token that calls for the expected one.
    Unexpected {
        expected: Expected,
        opening: Option<usize>,
    },
    Refused(Diagnostic),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expected {
    Token(Kind),
    /// A definition, `;;` or the end of the file.
    Item,
    Expression,
    Pattern,
    Parameter,
    Type,
    Name,
    TypeName,
    TypeVariable,
    Constructor,
    Field,
    Module,
    Signature,
    /// An item of a signature.
    Specification,
    String,
    Class,
    Tag,
    EndOfMethods,
}

pub fn too_large(span: Span, int_size: u32) -> Diagnostic {
    Diagnostic::error("this integer is too large")
        .label(span, format!("the largest int is {}", i64::MAX >> (64 - int_size)))
        .hint("for a float, end the number with `.0`")
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(format!("this is nested too deeply: the limit is {MAX_NESTING} levels"))
        .label(span, "")
        .hint("name the inner parts with `let`; a chain of `let`s may be of any length")
}

/// The error for a parser that failed before the token with the index `at`.
pub fn explain(
    sources: &Sources,
    tokens: &Tokens,
    at: usize,
    reading: Reading,
    failure: Failure,
) -> Diagnostic {
    let mut site = Site {
        sources,
        tokens: &tokens.list,
        at,
        reading,
        expected: Expected::Item,
        opening: None,
    };
    if let Some(error) = habits::foreign_comment(&site).or_else(|| habits::capital_keyword(&site)) {
        return error;
    }
    match failure {
        Failure::Refused(error) => return error,
        Failure::Unexpected { expected, opening } => {
            site.expected = expected;
            site.opening = opening.map(|opening| opening as isize - at as isize);
        }
    }
    if site.kind(0) == Kind::Invalid {
        return tokens.errors[site.token(0).value as usize].clone();
    }
    if is_reserved_name(&site) {
        return reserved(&site);
    }
    match (unsupported::recognise(&site), habits::recognise(&site)) {
        (Some(feature), _) => feature.refuse(site.span(0)),
        (_, Some(hint)) => unexpected(&site).hint(hint),
        _ => advice::add(&site, unexpected(&site)),
    }
}

fn unexpected(site: &Site) -> Diagnostic {
    let (wanted, found) = (wanted(site), site.quote(0));
    let title = match site.expected {
        Expected::Item => format!("unexpected {}", found.trim_start_matches("a ")),
        _ if site.at == 0 || matches!(site.expected, Expected::Token(_)) => {
            format!("expected {wanted}, but found {found}")
        }
        _ => format!("expected {wanted} after {}, but found {found}", site.quote(-1)),
    };
    let error = Diagnostic::error(title).label(site.span(0), format!("expected {wanted}"));
    let at_end = || site.open_bracket().filter(|_| site.kind(0) == Kind::Eof);
    let Some(opening) = site.opening.or_else(at_end) else { return error };
    let state = if site.kind(opening).closer().is_some() {
        "is still open".into()
    } else {
        format!("needs its {wanted}")
    };
    error.label(site.span(opening), format!("this {} {state}", site.quote(opening)))
}

fn wanted(site: &Site) -> String {
    let words = match site.expected {
        Expected::Token(Kind::Arrow) if site.opening.is_none() && site.reading != Reading::Ml => {
            "`->` or `=>`"
        }
        Expected::Token(Kind::To) => "`to` or `downto`",
        Expected::Token(kind) => return site.spell(kind),
        Expected::Item if matches!(site.kind(-1), Kind::Eof | Kind::DoubleSemicolon) => {
            "a definition or an expression"
        }
        Expected::Item => "the end of this phrase, or a new definition",
        Expected::Expression => "an expression",
        Expected::Pattern if starts_binding(site) => "a name or a pattern",
        Expected::Pattern => "a pattern",
        Expected::Parameter => "a parameter",
        Expected::Type => "a type",
        Expected::Name => "a name",
        Expected::TypeName => "the name of the type",
        Expected::TypeVariable => "a type variable such as `'a`",
        Expected::Constructor => "a constructor",
        Expected::Class => "a class",
        Expected::Tag => "a tag",
        Expected::EndOfMethods => "`;` or `>`",
        Expected::Field => "the name of a field",
        Expected::Module => "the name of a module",
        Expected::Signature => "a signature",
        Expected::Specification => "`val`, `type`, `exception` or `module`",
        Expected::String => "a string",
    };
    words.into()
}

fn starts_binding(site: &Site) -> bool {
    matches!(site.kind(-1), Kind::Let | Kind::Rec | Kind::And)
}

/// Whether the token is a keyword, where the program means a name of its own.
fn is_reserved_name(site: &Site) -> bool {
    use Kind::*;
    let (found, next) = (site.kind(0), site.kind(1));
    let is_word = found.is_keyword()
        || found.level().is_some() && site.text(0).starts_with(char::is_alphabetic);
    let is_name = match site.expected {
        Expected::Field | Expected::Name | Expected::TypeName | Expected::Parameter => {
            matches!(next, Equal | Colon | Arrow | Dot)
        }
        _ if site.token(0).starts_line => false,
        Expected::Pattern if starts_binding(site) => found != Lazy || next == Equal,
        Expected::Pattern => matches!(next, Arrow | Cons | Colon | RightParen | Comma(_)),
        // Among parameters, which the expected token still follows.
        Expected::Token(wanted @ (Equal | Arrow)) if site.opening.is_some() && found != Rec => {
            (1..).map(|at| site.kind(at)).find(|&kind| kind != Lower) == Some(wanted)
        }
        _ => false,
    };
    is_word && is_name
}

fn reserved(site: &Site) -> Diagnostic {
    let word = site.text(0);
    let error = Diagnostic::error(format!("`{word}` is a reserved word, so it cannot be a name"))
        .label(site.span(0), format!("choose another name, such as `{}_`", word.to_lowercase()));
    match (site.kind(-1), site.kind(0), site.kind(1)) {
        (Kind::Let, Kind::Val | Kind::Fun | Kind::Mutable, Kind::Lower) => {
            error.hint(format!("to define `{}`, leave `{word}` out", site.text(1)))
        }
        _ => error,
    }
}

pub fn default_without_option(equals: Span) -> Diagnostic {
    Diagnostic::error("only an optional parameter can have a default")
        .label(equals, "")
        .hint("write `?` in place of `~`, as in `?(x = 0)`")
}

pub fn curried_constructor(constructor: &Path, second: Span) -> Diagnostic {
    let name = &constructor.name.text;
    Diagnostic::error(format!("the constructor `{name}` is followed by more than one argument"))
        .label(second, "this is a second argument")
        .hint(format!("several arguments go in a tuple: `{name} (a, b)`"))
        .hint(format!("one argument of several words goes in parentheses: `{name} (f x)`"))
}

pub fn curried_tag(tag: &Name, second: Span) -> Diagnostic {
    Diagnostic::error(format!("the tag `{} is followed by more than one argument", tag.text))
        .label(second, "this is a second argument")
        .hint("several arguments go in a tuple, and one of several words in parentheses")
}

pub fn labelled_constructor(argument: Span) -> Diagnostic {
    Diagnostic::error("the argument of a constructor cannot have a label")
        .label(argument, "")
        .hint("to name its parts, declare it with a record: `C of { x : int }`")
}

/// Notation that only the language of lecture notes has.
pub fn only_in_notes(what: &str, span: Span, advice: impl Into<String>) -> Diagnostic {
    Diagnostic::error(format!("OCaml does not have {what}"))
        .label(span, advice)
        .hint("this file is read as OCaml; a `.stilt` file has the notation of lecture notes")
}
