//! From a question as it is written to the terms that it is about, checked where that is possible.

use super::abbreviations::Abbreviations;
use super::constraints::Given;
use super::convert::{Converted, Converter, outside_core, within_size};
use super::declarations::{self, is_declaration};
use super::misread;
use super::print::{Notation, type_text};
use super::rules::library::Library;
use super::term::substitute::{names, variables};
use super::term::{Environment, Kind, Names, Store, Term};
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::question::{self, Arrow, Question};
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
    /// The type checker's, and those on notation.
    pub diagnostics: Vec<Diagnostic>,
    pub library: Library,
    question: Question,
    pub typing: Typing,
}

pub struct Start {
    pub term: Term,
    /// The same with its definitions as abbreviations, if it is the left side of a judgement.
    pub expanded: Term,
    pub environment: Option<Environment>,
    pub store: Store,
    pub claim: Option<(Claim, Span)>,
    pub notation: Notation,
    /// Those that the term needs, each on a line with its `;;`.
    pub declarations: String,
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
        add_definitions(earlier, &mut question)?;
        let needs_no_types = matches!(question.arrow, Some((Arrow::Alpha | Arrow::Beta, _)));
        Self::check(sources, question, if needs_no_types { Typing::Untyped } else { typing }, false)
    }

    /// The same question where type variables are unknowns. If the program ends in a definition, it
    /// has that name for a result.
    pub fn for_constraints(&self, sources: &mut Sources) -> Converted<Self> {
        let mut question = self.question.clone();
        add_result(&mut question.program);
        Self::check(sources, question, self.typing, true)
    }

    fn check(
        sources: &mut Sources,
        question: Question,
        typing: Typing,
        has_unknowns: bool,
    ) -> Converted<Self> {
        let library = Library::beside(&question.program);
        let written = convert(&question, &library, sources, None, false)?;
        let is_typed =
            typing != Typing::Untyped && written.store.is_empty() && !written.has_closure();
        let types =
            is_typed.then(|| types::annotate(sources, &to_check(&question), typing, has_unknowns));
        let start = convert(&question, &library, sources, types.as_ref(), !has_unknowns)?;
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
        diagnostics
            .extend(misread::compared_functions(&start.term).filter(|_| question.arrow.is_none()));
        let (written, arrow) = (written.term, question.arrow);
        Ok(Self { written, start, given, arrow, types, diagnostics, library, question, typing })
    }

    pub fn is_ill_typed(&self) -> bool {
        self.types.as_ref().is_some_and(|types| types.failure.is_some())
    }
}

/// `let f x = … ;; f` for `let f x = …`
pub fn add_result(program: &mut Program) -> Option<()> {
    let ItemKind::Let { bindings, .. } = &program.items.last()?.kind else { return None };
    let PatternKind::Variable(name) = &bindings.last()?.pattern.kind else { return None };
    let end = program.items.last()?.span;
    let span = Span { start: end.end, ..end };
    let kind = ExprKind::Variable(Name { span, ..name.clone() }.into());
    program.items.push(Item { kind: ItemKind::Expr(Expr { kind, span }), span });
    Some(())
}

impl Start {
    fn has_closure(&self) -> bool {
        let mut terms = self.environment.iter().flatten().map(|entry| &entry.1).chain([&self.term]);
        terms.any(|term| term.find(&|part| matches!(part.kind, Kind::Closure(_))).is_some())
    }
}

/// The variables that stand before `⊢`.
pub fn assumed(question: &Question) -> impl Iterator<Item = &Rc<str>> {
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
    sources: &Sources,
    types: Option<&Annotations>,
    evaluates: bool,
) -> Converted<Start> {
    let predefined = |name: &str| library.meaning(name);
    let mut converter = Converter::new();
    (converter.types, converter.predefined, converter.evaluates) = (types, &predefined, evaluates);
    question.environment.iter().flatten().for_each(|entry| _ = converter.binder(&entry.0));
    converter.locate(&question.store);
    let is_assumed = |name: &str| assumed(question).any(|own| &**own == name);
    let term = converter.program(&question.program)?;
    let (term, notation) =
        (converter.resolve(&term, is_assumed), converter.notation(question.program.reading));
    let (abbreviations, expanded) = match question.arrow {
        Some(_) => Abbreviations::of(&term),
        None => (Abbreviations::default(), term.clone()),
    };
    let expanded = within_size(expanded)?;
    let environment =
        question.environment.as_ref().map(|entries| converter.entries(entries)).transpose()?;
    let store = converter.store(&question.store)?;
    let claim = question.claim.as_ref().map(|(claim, span)| {
        let claim = match claim {
            question::Claim::Result(result, entries) => {
                let store = converter.store(entries)?;
                let result = converter.term(result)?;
                let result = converter.resolve(&result, |name| abbreviations.has(name));
                Claim::Result(within_size(abbreviations.expand(&result))?, store)
            }
            question::Claim::NoStep => Claim::NoStep,
            question::Claim::Constraints(..) => Claim::Constraints,
        };
        Ok((claim, *span))
    });
    let claim = claim.transpose()?;
    let Given { context, ty, .. } = given(question, Typing::default());
    let values = environment.iter().flatten().map(|entry| &entry.1).chain(&store).chain([&term]);
    let types = context.iter().map(|entry| &entry.1).chain(&ty).map(type_text);
    let shown: String =
        values.map(|it| notation.term(it)).chain(types).map(|text| text + " ").collect();
    let declarations = declarations::needed(&question.program, &shown, &converter, sources);
    Ok(Start { term, expanded, environment, store, claim, notation, declarations })
}

fn given(question: &Question, typing: Typing) -> Given {
    let mut given = Given { is_simple: typing == Typing::Simple, ..Given::default() };
    if let Some(ItemKind::Judgement { context, ty, .. }) =
        question.program.items.last().map(|last| &last.kind)
    {
        (given.context, given.ty) = (context.clone(), ty.clone());
    }
    if let Some((question::Claim::Constraints(ty, equations), _)) = &question.claim {
        given.claim = Some((ty.clone(), equations.clone()));
    }
    given
}

/// The program, with a `let` for each name of the environment.
pub fn to_check(question: &Question) -> Program {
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

fn add_definitions(earlier: Vec<Item>, question: &mut Question) -> Converted<()> {
    let claimed = match &question.claim {
        Some((question::Claim::Result(result, _), _)) => {
            variables([&Converter::new().term(result)?])
        }
        _ => Names::default(),
    };
    add_earlier(earlier, &mut question.program, |name| claimed.contains(name))
}

/// Puts the earlier declarations before a program, and the earlier definitions that it depends on,
/// or that are `wanted` after it.
pub fn add_earlier(
    earlier: Vec<Item>,
    program: &mut Program,
    wanted: impl Fn(&str) -> bool,
) -> Converted<()> {
    let used_by = |program: &Program| match program.items.is_empty() {
        true => Ok(Names::default()),
        false => Converter::new().program(program).map(|term| variables([&term])),
    };
    let (mut used, mut found) = (used_by(program)?, Names::default());
    for item in earlier.into_iter().rev() {
        let is_needed = match &item.kind {
            ItemKind::Let { bindings, .. } => {
                let patterns: Vec<_> = bindings
                    .iter()
                    .flat_map(|binding| Converter::new().pattern(&binding.pattern))
                    .collect();
                let is_wanted = |name: &&Name| {
                    wanted(&name.text) && found.insert(name.text.clone())
                        || used.contains(&name.text)
                };
                names(&patterns).filter(is_wanted).count() > 0
            }
            _ => is_declaration(&item),
        };
        if is_needed {
            program.items.insert(0, item);
            used = used_by(program)?;
        }
    }
    Ok(())
}
