//! Whether a term proves a type. One that may loop or fail has every type, and so proves none.

use super::{Assignment, Judged};
use crate::declarations::drop_declarations;
use crate::exercise::{Exercise, add_result};
use crate::term::{Function, Kind, Term};
use stilt_syntax as syntax;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::question::Question;
use stilt_syntax::source::{FileId, Sources};
use stilt_syntax::tree::{Item, ItemKind, Type, TypeKind};
use stilt_types::shape::{Head, Shape};
use stilt_types::{Annotations, MAX_WARNINGS, RAISES_MATCH_FAILURE};

/// The predefined functions that may give a value of any type, but only one that they were given.
const TOTAL: &str = "fst snd min max @ |> @@ ref ! Fun.id Fun.const Fun.flip Option.map Option.bind \
    Option.join Option.some Option.to_list List.append List.concat List.flatten List.map List.rev \
    List.fold_left List.fold_right";

pub fn check(set: &Assignment, sources: &mut Sources, file: FileId, ty: &Type) -> Judged {
    let question = syntax::parse_question(sources, file, &set.session)?;
    let is_term =
        question.arrow.is_none() && question.environment.is_none() && question.store.is_empty();
    let mut program = question.program;
    drop_declarations(sources, &mut program, &set.definitions)?;
    add_result(&mut program);
    let (subject, span) = match program.items.pop() {
        Some(Item { kind: ItemKind::Expr(subject), span }) if is_term => (subject, span),
        last => {
            let error = Diagnostic::error("the answer is to be a term alone");
            return Err(last.into_iter().fold(error, |error, it| error.label(it.span, "")).into());
        }
    };
    let ty = if let TypeKind::Forall(_, body) = &ty.kind { body } else { ty };
    let kind = ItemKind::Judgement { context: vec![], subject, ty: Some(ty.clone()) };
    program.items.push(Item { kind, span });
    let (earlier, question) = (set.definitions.clone(), Question::about(program));
    let Exercise { written, types, diagnostics, .. } =
        Exercise::new(sources, earlier, question, set.settings.typing)?;
    let Some(types) = types.filter(|types| types.failure.is_none()) else {
        let error = Diagnostic::error("a closure has no type").label(span, "");
        return Err([diagnostics, vec![error]].concat().into());
    };
    let is_unsound = |part: &Term| part.span.file == file && loophole(part, &types).is_some();
    if let Some(part) = written.find(&is_unsound) {
        let means = loophole(part, &types).unwrap_or_default();
        return Err(Diagnostic::error(format!("the term may not use {means}"))
            .label(part.span, "")
            .into());
    }
    if diagnostics.len() >= MAX_WARNINGS {
        let error = "the term has too many warnings to tell whether its patterns can fail";
        return Err(Diagnostic::error(error).label(span, "").into());
    }
    let is_partial = |it: &Diagnostic| {
        it.labels.iter().any(|(span, text)| span.file == file && text == RAISES_MATCH_FAILURE)
    };
    diagnostics.into_iter().find(is_partial).map_or(Ok(()), |mut warning| {
        warning.title += ", so it may raise an exception";
        Err(warning.into())
    })
}

fn loophole(term: &Term, types: &Annotations) -> Option<String> {
    Some(match &term.kind {
        Kind::Function(Function { name: Some(_), .. }) => "recursion".into(),
        Kind::Let(it, _) if it.recursive || it.bindings.iter().any(|it| it.calls_itself()) => {
            "recursion".into()
        }
        Kind::While(..) | Kind::For(_) => "loops".into(),
        _ if term.kind.is_handler() => "exceptions".into(),
        // A function that is stored can call itself.
        Kind::SetField(..) => "assignment".into(),
        _ if term.is_predefined(":=") => "assignment".into(),
        Kind::Global(global) => {
            let declared = types.signature(term.span).and_then(|mut all| all.pop());
            let is_harmless = TOTAL.split(' ').any(|name| name == &*global.name)
                || declared.is_some_and(|ty| gives_plain_data(&ty));
            (!is_harmless).then(|| format!("`{}`, which may fail or loop", global.name))?
        }
        _ => return None,
    })
}

/// Such as an int, which needs no proof.
fn gives_plain_data(ty: &Shape) -> bool {
    match ty {
        Shape::Compound(Head::Arrow, parts) => gives_plain_data(&parts[1]),
        Shape::Compound(_, parts) => parts.is_empty(),
        Shape::Variable(_) => false,
    }
}
