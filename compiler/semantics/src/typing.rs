//! Typing derivations: `Γ ⊢ e : T`.
//!
//! Nothing is checked here. The type checker has recorded a type for each piece of the source, and
//! this lays them out under the rules, up to the place where the checker failed.

use super::derivation::{Builder, FAILED, Node, OPEN};
use super::fault::Fault;
use super::print::{Notation, Role, Text};
use super::term::substitute::names;
use super::term::{Arms, Binding, Definition, Function, Kind, Names, Operator, Pattern, Term};
use std::rc::Rc;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Literal, Name, Type};
use stilt_types::Annotations;

/// Variables with the text of their types, innermost first. Premises share their conclusion's.
#[derive(Clone, Default)]
struct Context(Option<Rc<Assumption>>);

struct Assumption {
    name: Rc<str>,
    ty: String,
    outer: Context,
}

impl Context {
    fn assumptions(&self) -> impl Iterator<Item = &Assumption> {
        std::iter::successors(self.0.as_deref(), |assumption| assumption.outer.0.as_deref())
    }

    fn text(&self, notation: Notation) -> String {
        context_text(notation, self.assumptions().map(|entry| (&entry.name, entry.ty.clone())))
    }
}

/// `x : A, y : B`, from the innermost variable on, and without those that others hide.
pub fn context_text<'a>(
    notation: Notation,
    all: impl Iterator<Item = (&'a Rc<str>, String)>,
) -> String {
    let mut seen = Names::default();
    let visible = all.filter(|(name, _)| seen.insert(Rc::clone(name)));
    let mut parts: Vec<_> =
        visible.map(|(name, ty)| format!("{} : {ty}", notation.name(name))).collect();
    parts.reverse();
    parts.join(", ")
}

fn scheme_at(types: &mut Annotations, binder: Span) -> Option<String> {
    types.scheme_at(binder, false)
}

/// The premises of a rule, each a term in its context.
type Goals<'a> = Vec<(Context, &'a Term)>;

pub struct Typist<'a> {
    pub types: &'a mut Annotations,
    pub notation: Notation,
    pub builder: Builder,
    /// Whether the failure has been passed.
    pub failed: bool,
}

impl Typist<'_> {
    pub fn derive(mut self, assumptions: &[(Name, Type)], term: &Term) -> Result<Node, Fault> {
        let names = assumptions.iter().map(|assumption| &assumption.0);
        let context = self.extend(&Context::default(), names, scheme_at);
        let mut tree = self.node(&context, term)?;
        if self.types.failure.is_some() && !self.failed {
            tree.rule = FAILED.into();
        }
        Ok(tree)
    }

    fn node(&mut self, context: &Context, term: &Term) -> Result<Node, Fault> {
        self.builder.open(term.size)?;
        let notation = self.notation;
        let conclusion = |ty: &str| {
            let before = Text::before_turnstile(Role::Context, context.text(notation));
            before
                .then_as(Role::Term, notation.term(term))
                .then(" : ")
                .then_as(Role::Outcome, ty.to_owned())
        };
        if self.failed {
            return self.builder.close(OPEN.into(), conclusion("?"), vec![]);
        }
        let ty = self.type_of(term);
        let (rule, goals) = self.rule(context, term);
        let premises = goals
            .iter()
            .map(|(context, goal)| self.node(context, goal))
            .collect::<Result<_, _>>()?;
        // The premises came first, so this is the smallest term that holds the failure.
        let holds = |failure: Span| {
            failure.file == term.span.file
                && term.span.start <= failure.start
                && failure.end <= term.span.end
        };
        let ty = if self.failed { "?" } else { &ty };
        let fails = !self.failed && self.types.failure.is_some_and(holds);
        self.failed |= fails;
        let rule = if fails { FAILED.into() } else { format!("T-{rule}").into() };
        self.builder.close(rule, conclusion(ty), premises)
    }

    fn rule<'a>(&mut self, context: &Context, term: &'a Term) -> (&'static str, Goals<'a>) {
        let in_context =
            |parts: &[&'a Term]| parts.iter().map(|&part| (context.clone(), part)).collect();
        let goals = match &term.kind {
            Kind::Function(function) => vec![self.body(context, function)],
            Kind::Cases(arms) => self.arms(context, vec![], arms),
            Kind::Match(first, arms) | Kind::Try(first, arms) => {
                self.arms(context, in_context(&[first]), arms)
            }
            Kind::Let(definition, body) => self.definition(context, definition, body),
            Kind::For(each) => {
                let body = (self.bind(context, [&each.index]), &each.body);
                [in_context(&[&each.from, &each.to]), vec![body]].concat()
            }
            Kind::Operation(operator, _) if matches!(operator.kind, Kind::Global(_)) => {
                in_context(&term.kind.parts()[1..])
            }
            // The arguments of `Node (l, x, r)` are several fields, and no tuple with a type.
            Kind::Construct(_, Some(all))
                if matches!(all.kind, Kind::Tuple(_)) && !self.types.has_type(all.span) =>
            {
                in_context(&all.kind.parts())
            }
            kind => in_context(&kind.parts()),
        };
        (rule_name(term, self.types), goals)
    }

    fn body<'a>(&mut self, context: &Context, function: &'a Function) -> (Context, &'a Term) {
        (self.bind(context, function.binders()), &function.body)
    }

    fn arms<'a>(&mut self, context: &Context, mut goals: Goals<'a>, arms: &'a Arms) -> Goals<'a> {
        for arm in &arms.arms {
            let context = self.extend(context, names([&arm.pattern]), scheme_at);
            goals.extend(arm.parts().map(|part| (context.clone(), part)));
        }
        goals
    }

    /// A name has one type in its own definition, and a type scheme after it.
    fn definition<'a>(
        &mut self,
        context: &Context,
        definition: &'a Definition,
        body: &'a Term,
    ) -> Goals<'a> {
        let own = names(definition.patterns().filter(|_| definition.recursive));
        let inside = self.extend(context, own, |types, name| types.scheme_at(name, true));
        let mut goals: Goals =
            definition.bindings.iter().map(|binding| self.binding(&inside, binding)).collect();
        goals.push((self.extend(context, names(definition.patterns()), scheme_at), body));
        goals
    }

    fn binding<'a>(&mut self, context: &Context, binding: &'a Binding) -> (Context, &'a Term) {
        match &binding.value.kind {
            Kind::Function(function) if binding.has_parameters => {
                let context =
                    self.bind(context, binding.calls_itself().then_some(&binding.pattern));
                self.body(&context, function)
            }
            _ => (context.clone(), &binding.value),
        }
    }

    fn bind<'a>(
        &mut self,
        context: &Context,
        patterns: impl IntoIterator<Item = &'a Pattern>,
    ) -> Context {
        self.extend(context, names(patterns), Annotations::type_at)
    }

    fn extend<'a>(
        &mut self,
        context: &Context,
        names: impl IntoIterator<Item = &'a Name>,
        type_at: fn(&mut Annotations, Span) -> Option<String>,
    ) -> Context {
        names.into_iter().fold(context.clone(), |outer, name| {
            let ty = type_at(self.types, name.span).unwrap_or_else(|| "?".into());
            Context(Some(Rc::new(Assumption { name: name.text.clone(), ty, outer })))
        })
    }

    /// The links of a chain, which the source has as one node, take their types from its end.
    fn type_of(&mut self, mut term: &Term) -> String {
        loop {
            if let Some(ty) = self.types.type_at(term.span) {
                return ty;
            }
            term = match &term.kind {
                Kind::Let(_, last) | Kind::If(_, last, _) => last,
                Kind::Binary(
                    Operator::Sequence | Operator::Cons | Operator::And | Operator::Or,
                    _,
                    last,
                ) => last,
                Kind::Tuple(parts) if parts.is_empty() => return "unit".into(),
                _ => return "?".into(),
            };
        }
    }
}

/// The name of the typing rule for a term, without its prefix.
pub fn rule_name(term: &Term, types: &Annotations) -> &'static str {
    match &term.kind {
        Kind::Literal(Literal::Bool(_)) => "Bool",
        Kind::Literal(Literal::Char(_)) => "Char",
        Kind::Literal(Literal::String(_)) => "String",
        Kind::Literal(Literal::Int(_)) if !types.is_float(term.span) => "Int",
        Kind::Literal(Literal::Sized(..)) => "Int",
        Kind::Literal(_) => "Float",
        Kind::Tuple(parts) if parts.is_empty() => "Unit",
        Kind::List(_, parts) if parts.is_empty() => "Nil",
        Kind::Let(definition, _) => definition.rule(),
        kind => kind.rule(),
    }
}
