//! From a question as it is written to the terms that it is about, checked where that is possible.

use super::constraints::Given;
use super::convert::{Converted, Converter, outside_core};
use super::misread;
use super::print::Notation;
use super::rules::library::{Library, constant};
use super::term::substitute::{names, variables};
use super::term::{Environment, Kind, Names, Store, Term};
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::question::{self, Arrow, Entries, Question};
use stilt_syntax::source::{Sources, Span};
use stilt_syntax::tree::{
    Binding, Expr, ExprKind, Item, ItemKind, Name, Pattern, PatternKind, Program,
};
use stilt_types::{self as types, Annotations, Typing, is_operator};

pub struct Exercise {
    /// The term with its literals as they were written.
    pub written: Term,
    /// The same with a float for each integer literal that stands for one, and all else that an
    /// evaluation starts from.
    pub start: Start,
    pub given: Given,
    pub arrow: Option<(Arrow, Span)>,
    /// None without types, and for closures and stores, which have none.
    pub types: Option<Annotations>,
    /// The type checker's, or without it those on notation.
    pub diagnostics: Vec<Diagnostic>,
    pub library: Library,
    /// If the program ends in a definition: the same with its name for a result.
    pub of_definition: Option<Box<Exercise>>,
}

pub struct Start {
    pub term: Term,
    pub environment: Option<Environment>,
    pub store: Store,
    pub claim: Option<(Claim, Span)>,
    pub notation: Notation,
}

pub enum Claim {
    /// An empty store says nothing about the true one.
    Result(Term, Store),
    NoStep,
    Constraints,
}

impl Exercise {
    /// It takes in those of the `earlier` items that it needs.
    pub fn new(
        sources: &mut Sources,
        earlier: Vec<Item>,
        mut question: Question,
        typing: Typing,
    ) -> Converted<Self> {
        add_definitions(earlier, &mut question.program)?;
        let library = Library::default();
        let written = convert(&question, &library, None)?;
        let is_typed =
            typing != Typing::Untyped && written.store.is_empty() && !written.has_closure();
        let types = is_typed.then(|| types::annotate(sources, &to_check(&question), typing));
        let start = convert(&question, &library, types.as_ref())?;
        let given = given(&question, typing);
        // A name that the checker accepts and the rules lack is the library's. Without the checker,
        // a free name is an opaque value unless it is plainly the library's.
        let mut foreign = variables([&start.term]);
        foreign.retain(|name| {
            types.as_ref().map_or(is_librarys(name), |types| types.failure.is_none())
        });
        assumed(&question).for_each(|name| _ = foreign.remove(name));
        refuse_first(&start.term, &foreign)?;
        let mut diagnostics = types.as_ref().map_or(vec![], |types| types.diagnostics.clone());
        if typing == Typing::Untyped && question.environment.is_none() {
            diagnostics.extend(misread::in_term(&start.term));
            diagnostics.extend(misread::joined_line(sources, &question.program));
        }
        let of_definition = with_result(question.program)
            .and_then(|program| Self::new(sources, vec![], Question::about(program), typing).ok())
            .map(Box::new);
        let (written, arrow) = (written.term, question.arrow);
        Ok(Self { written, start, given, arrow, types, diagnostics, library, of_definition })
    }
}

/// `let f x = … ;; f` for `let f x = …`
fn with_result(mut program: Program) -> Option<Program> {
    let ItemKind::Let { bindings, .. } = &program.items.last()?.kind else { return None };
    let PatternKind::Variable(name) = &bindings.last()?.pattern.kind else { return None };
    let end = program.items.last()?.span;
    let span = Span { start: end.end, ..end };
    let kind = ExprKind::Variable(Name { span, ..name.clone() }.into());
    program.items.push(Item { kind: ItemKind::Expr(Expr { kind, span }), span });
    Some(program)
}

impl Start {
    fn has_closure(&self) -> bool {
        let mut terms = self.environment.iter().flatten().map(|entry| &entry.1).chain([&self.term]);
        terms.any(|term| term.find(&|part| matches!(part.kind, Kind::Closure(_))).is_some())
    }
}

/// The variables that stand before `⊢`.
fn assumed(question: &Question) -> impl Iterator<Item = &Rc<str>> {
    let context = match question.program.items.last().map(|last| &last.kind) {
        Some(ItemKind::Judgement { context, .. }) => &context[..],
        _ => &[],
    };
    let environment = question.environment.iter().flatten().map(|entry| &entry.0.text);
    context.iter().map(|entry| &entry.0.text).chain(environment)
}

fn convert(
    question: &Question,
    library: &Library,
    types: Option<&Annotations>,
) -> Converted<Start> {
    // In a judgement, `infinity` and its kin are the values that are printed so.
    let value = |name: &str| constant(name).filter(|_| question.arrow.is_some() && name != "pi");
    let predefined = |name: &str| value(name).map(Kind::Literal).or_else(|| library.meaning(name));
    let mut converter = Converter::new();
    (converter.types, converter.predefined) = (types, &predefined);
    question.environment.iter().flatten().for_each(|entry| _ = converter.binder(&entry.0));
    converter.locations =
        in_order(&question.store).iter().map(|entry| entry.0.text.clone()).collect();
    let is_assumed = |name: &str| assumed(question).any(|own| &**own == name);
    let term = converter.program(&question.program)?;
    let (term, notation) =
        (converter.resolve(&term, is_assumed), converter.notation(question.program.reading));
    let environment =
        question.environment.as_ref().map(|entries| converter.entries(entries)).transpose()?;
    let store = store(&mut converter, &question.store)?;
    let claim = question.claim.as_ref().map(|(claim, span)| {
        let claim = match claim {
            question::Claim::Result(result, entries) => {
                let store = self::store(&mut converter, entries)?;
                Claim::Result(
                    converter.term(result).map(|term| converter.resolve(&term, |_| false))?,
                    store,
                )
            }
            question::Claim::NoStep => Claim::NoStep,
            question::Claim::Constraints(..) => Claim::Constraints,
        };
        Ok((claim, *span))
    });
    Ok(Start { term, environment, store, claim: claim.transpose()?, notation })
}

/// `ℓ2` comes before `ℓ10`, however they are listed.
fn in_order(store: &Entries) -> Entries {
    let mut store = store.clone();
    store.sort_by_key(|(name, _)| {
        name.text.trim_start_matches(|c: char| !c.is_ascii_digit()).parse::<usize>().ok()
    });
    store
}

fn store(converter: &mut Converter, entries: &Entries) -> Converted<Store> {
    let entries = in_order(entries);
    if !entries.is_empty() {
        converter.locations = entries.iter().map(|entry| entry.0.text.clone()).collect();
    }
    let cell = |(_, value): &(_, _)| {
        let value = converter.term(value).map(|term| converter.resolve(&term, |_| false))?;
        let is_record = matches!(value.kind, Kind::Record(None, _))
            && value.kind.parts().iter().all(|part| part.is_value);
        match value.is_value || is_record {
            true => Ok(value),
            false => Err(Diagnostic::error("a store holds only values")
                .label(value.span, "this can take a step")),
        }
    };
    entries.iter().map(cell).collect()
}

fn given(question: &Question, typing: Typing) -> Given {
    let mut given = Given { is_simple: typing == Typing::Simple, ..Given::default() };
    if let Some(ItemKind::Judgement { context, ty, has_unknowns, .. }) =
        question.program.items.last().map(|last| &last.kind)
    {
        (given.context, given.ty, given.has_unknowns) =
            (context.clone(), ty.clone(), *has_unknowns);
    }
    if let Some((question::Claim::Constraints(ty, equations), _)) = &question.claim {
        given.claim = Some((ty.clone(), equations.clone()));
    }
    given
}

fn is_declaration(item: &Item) -> bool {
    match &item.kind {
        ItemKind::Extension(it) => it.path.modules.is_empty() && !it.has_aliases(),
        kind => matches!(kind, ItemKind::Type { .. } | ItemKind::Exception(_)),
    }
}

/// The program, with a `let` for each name of the environment.
fn to_check(question: &Question) -> Program {
    let definitions = question.environment.iter().flatten().map(|(name, value)| {
        let pattern = Pattern { kind: PatternKind::Variable(name.clone()), span: name.span };
        let binding = Binding {
            pattern,
            parameters: vec![],
            annotation: None,
            value: value.clone(),
            sees_itself: false,
            tail_mod_cons: false,
        };
        Item {
            kind: ItemKind::Let { recursive: false, bindings: vec![binding] },
            span: name.span.to(value.span),
        }
    });
    let mut program = question.program.clone();
    let start = program.items.iter().rposition(is_declaration).map_or(0, |last| last + 1);
    program.items.splice(start..start, definitions);
    program
}

fn is_librarys(name: &str) -> bool {
    is_operator(name)
        || ["print_", "prerr_", "read_"].iter().any(|prefix| name.starts_with(prefix))
        || name == "exit"
}

fn refuse_first(term: &Term, names: &Names) -> Converted<()> {
    let is_named = |part: &Term| matches!(&part.kind, Kind::Variable(name) if names.contains(name));
    match term.find(&is_named).and_then(|found| Some((found.name()?, found.span))) {
        Some((name, span)) => Err(outside_core(&format!("the library's `{name}` is"), span)),
        None => Ok(()),
    }
}

/// Puts the earlier declarations before a program, and the earlier definitions that it depends on.
fn add_definitions(earlier: Vec<Item>, program: &mut Program) -> Converted<()> {
    let wanted_by =
        |program: &Program| Converter::new().program(program).map(|term| variables([&term]));
    let (mut wanted, mut exceptions) = (wanted_by(program)?, Names::default());
    let exception = |item: &Item| {
        if let ItemKind::Exception(it) = &item.kind { Some(it.name.text.clone()) } else { None }
    };
    exceptions.extend(program.items.iter().filter_map(exception));
    for item in earlier.into_iter().rev() {
        let is_needed = match &item.kind {
            ItemKind::Let { bindings, .. } => {
                let patterns: Vec<_> = bindings
                    .iter()
                    .flat_map(|binding| Converter::new().pattern(&binding.pattern))
                    .collect();
                names(&patterns).any(|name| wanted.contains(&name.text))
            }
            _ => {
                is_declaration(&item) && exception(&item).is_none_or(|name| exceptions.insert(name))
            }
        };
        if is_needed {
            program.items.insert(0, item);
            wanted = wanted_by(program)?;
        }
    }
    Ok(())
}
