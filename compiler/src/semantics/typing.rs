//! Typing derivations: `Γ ⊢ e : T`.
//!
//! Nothing is checked here. The type checker has recorded a type for each piece of the source, and
//! this lays them out under the rules, up to the place where the checker failed.

use super::derivation::{Builder, Derivation, FAILED, OPEN};
use super::fault::Fault;
use super::pattern::Pattern;
use super::print::Notation;
use super::substitute::{Names, free, names};
use super::term::{Arms, Binding, Definition, Function, Kind, Operator, Term};
use crate::source::Span;
use crate::syntax::tree::{Literal, Name};
use crate::types::Annotations;
use std::rc::Rc;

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

    /// `x : A, y : B ⊢`, without the variables that others hide.
    fn text(&self) -> String {
        let mut seen = Names::default();
        let visible = self.assumptions().filter(|assumption| seen.insert(assumption.name.clone()));
        let mut parts: Vec<_> =
            visible.map(|Assumption { name, ty, .. }| format!("{name} : {ty}")).collect();
        parts.reverse();
        if parts.is_empty() { "⊢".into() } else { parts.join(", ") + " ⊢" }
    }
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
    pub fn derive(mut self, assumptions: &[Name], term: &Term) -> Result<Derivation, Fault> {
        let context = self.extend(&Context::default(), assumptions, Annotations::type_at);
        let mut tree = self.node(&context, term)?;
        if self.types.failure.is_some() && !self.failed {
            tree.rule = FAILED.into();
        }
        Ok(tree)
    }

    fn node(&mut self, context: &Context, term: &Term) -> Result<Derivation, Fault> {
        self.builder.open(term.size)?;
        let notation = self.notation;
        let conclusion = |ty: &str| format!("{} {} : {ty}", context.text(), notation.term(term));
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
        let fails = !self.failed && self.types.failure.is_some_and(holds);
        self.failed |= fails;
        let rule = if fails { FAILED.into() } else { format!("T-{rule}").into() };
        self.builder.close(rule, conclusion(&ty), premises)
    }

    fn rule<'a>(&mut self, context: &Context, term: &'a Term) -> (&'static str, Goals<'a>) {
        let mut parts = vec![];
        term.kind.for_each_part(|part| parts.push(part));
        let rule = match &term.kind {
            Kind::Literal(Literal::Bool(_)) => "Bool",
            Kind::Literal(Literal::String(_)) => "String",
            Kind::Literal(Literal::Int(_)) if !self.types.is_float(term.span) => "Int",
            Kind::Literal(_) => "Float",
            Kind::Variable(name) if context.assumptions().any(|entry| entry.name == *name) => "Var",
            Kind::Variable(_) | Kind::Closure(_) => "Const",
            Kind::Function(function) => {
                let rule = if function.name.is_some() { "Rec" } else { "Abs" };
                return (rule, vec![self.body(context, function)]);
            }
            Kind::Cases(arms) => return ("Function", self.arms(context, vec![], arms)),
            Kind::Match(subject, arms) => {
                return ("Match", self.arms(context, vec![(context.clone(), subject)], arms));
            }
            Kind::Let(definition, body) => {
                return (definition.rule(), self.definition(context, definition, body));
            }
            Kind::Apply(..) => "App",
            Kind::Negate(_) => "Neg",
            Kind::Binary(operator, ..) => operator.rule(),
            Kind::If(..) => "If",
            Kind::Tuple(_) if parts.is_empty() => "Unit",
            Kind::Tuple(_) => "Tuple",
            Kind::Project(..) => "Proj",
            Kind::List(..) if parts.is_empty() => "Nil",
            Kind::List(..) => "List",
            Kind::Construct(_, argument) => {
                // The arguments of `Node (l, x, r)` are several fields, and no tuple with a type.
                if let Some(Kind::Tuple(fields)) = argument
                    .as_ref()
                    .filter(|tuple| self.types.type_at(tuple.span).is_none())
                    .map(|tuple| &tuple.kind)
                {
                    parts = fields.iter().collect();
                }
                "Con"
            }
            Kind::Annotated(..) => "Annot",
        };
        (rule, parts.into_iter().map(|part| (context.clone(), part)).collect())
    }

    fn body<'a>(&mut self, context: &Context, function: &'a Function) -> (Context, &'a Term) {
        (self.bind(context, function.binders()), &function.body)
    }

    fn arms<'a>(&mut self, context: &Context, mut goals: Goals<'a>, arms: &'a Arms) -> Goals<'a> {
        for arm in &arms.arms {
            let context = self.bind(context, [&arm.pattern]);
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
        let inside = self.bind(context, definition.patterns().filter(|_| definition.recursive));
        let mut goals: Goals =
            definition.bindings.iter().map(|binding| self.binding(&inside, binding)).collect();
        goals.push((
            self.extend(context, names(definition.patterns()), Annotations::scheme_at),
            body,
        ));
        goals
    }

    fn binding<'a>(&mut self, context: &Context, binding: &'a Binding) -> (Context, &'a Term) {
        match &binding.value.kind {
            Kind::Function(function) if binding.has_parameters => {
                let used = free([&binding.value]);
                let recurs = binding.sees_itself
                    && names([&binding.pattern]).any(|name| used.contains(&name.text));
                let context = self.bind(context, recurs.then_some(&binding.pattern));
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
