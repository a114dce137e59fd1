//! Warnings for blackboard notation that reads as some other term. Types would catch it, so they
//! are for the terms that have none.

use super::term::substitute::variables;
use super::term::{Kind, Names, Operator, Term};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::{Sources, Span};
use stilt_syntax::tree::{ItemKind, Name, Program};

/// The first name that stands for several, and the first definition that lacks its `let`.
pub fn in_term(term: &Term) -> Vec<Diagnostic> {
    let mut parts = vec![term];
    for at in 0.. {
        let Some(part) = parts.get(at) else { break };
        parts.extend(part.kind.parts());
    }
    let mut letters = variables([term]);
    let free = letters.clone();
    letters.extend(parts.iter().flat_map(|part| binders(part)).map(|name| name.text.clone()));
    let run = parts.iter().find_map(|part| run_together(part, &free, &letters));
    run.into_iter().chain(parts.iter().find_map(|part| lacks_let(part, &free))).collect()
}

fn binders(term: &Term) -> Vec<&Name> {
    match &term.kind {
        Kind::Function(function) => function.parameters.iter().flat_map(|p| p.names()).collect(),
        Kind::Let(definition, _) => {
            definition.bindings.iter().flat_map(|binding| binding.pattern.names()).collect()
        }
        _ => vec![],
    }
}

/// `xyy` where `x` and `y` are names, or `λab.` over a free `a`.
fn run_together(term: &Term, free: &Names, letters: &Names) -> Option<Diagnostic> {
    let apart = |name: &str| name.chars().map(String::from).collect::<Vec<_>>();
    let (name, span) = match &term.kind {
        Kind::Variable(name) if free.contains(name) => {
            let is_run = apart(name).iter().all(|letter| letters.contains(&**letter));
            (name.chars().count() > 1 && is_run).then_some((name, term.span))?
        }
        Kind::Function(function) => binders(term).into_iter().find_map(|name| {
            let mentions = |letter: &String| free.contains(&**letter);
            let is_run = name.text.chars().count() > 1
                && name.text.chars().all(char::is_alphabetic)
                && apart(&name.text).iter().any(mentions)
                && !variables([&function.body]).contains(&name.text);
            is_run.then_some((&name.text, name.span))
        })?,
        _ => return None,
    };
    let warning = Diagnostic::warning(format!("`{name}` is read as one name")).label(span, "");
    Some(warning.hint(format!("for several, write `{}`", apart(name).join(" "))))
}

/// `λx. x = λy. y`, as notes write that two terms are the same.
pub fn compared_functions(term: &Term) -> Option<Diagnostic> {
    let compares = |part: &Term| match &part.kind {
        Kind::Binary(Operator::Equal, _, right) => matches!(right.kind, Kind::Function(_)),
        _ => false,
    };
    let defines =
        matches!(&term.kind, Kind::Binary(Operator::Equal, left, _) if left.name().is_some());
    let found = term.find(&compares).filter(|_| !defines)?;
    let warning = Diagnostic::warning("this `=` compares functions, as part of one term")
        .label(found.span, "");
    Some(warning.hint("for two terms that differ only in the names of bound variables, write `e =α e'` or `e =alpha e'`")
        .hint("for two that reduce to the same term, write `e =β e'` or `e =beta e'`"))
}

fn lacks_let(term: &Term, free: &Names) -> Option<Diagnostic> {
    let Kind::Binary(Operator::Equal, left, right) = &term.kind else { return None };
    let name = left.name().filter(|name| free.contains(*name))?;
    matches!(right.kind, Kind::Function(_)).then(|| {
        Diagnostic::warning(format!("this compares `{name}` with a function"))
            .label(left.span, "")
            .hint(format!("a definition is written `let {name} = … in`"))
    })
}

/// A last line that is not indented, and has become part of the definition before it.
pub fn joined_line(sources: &Sources, program: &Program) -> Option<Diagnostic> {
    let last = program.items.last().filter(|last| matches!(last.kind, ItemKind::Let { .. }))?;
    let (before, line) = sources.text(last.span).rsplit_once('\n')?;
    let span = Span { start: last.span.start + before.len() as u32 + 1, ..last.span };
    line.starts_with(|c: char| c.is_alphanumeric() || c == '(').then(|| {
        Diagnostic::warning("this line goes on with the definition before it")
            .label(span, "")
            .hint("to make it the term, end that definition with `in` or `;;`")
    })
}
