//! `let`: where types are generalised.

use super::pattern::Bound;
use super::{Because, Checker, Expected};
use crate::resolve::Meaning;
use crate::store::{Equation, TypeId};
use crate::tree::{Expr, Pattern, PatternKind, Statement, VarId};
use stilt_syntax::tree::{
    self as syntax, Binding, ExprKind, Item, ItemKind, Module, Name, TypeKind,
};

/// The left-hand side of a binding.
pub struct Header {
    pub pattern: Pattern,
    pub variables: Vec<(Name, VarId)>,
    pub expected: Expected,
    /// From an annotation `'a 'b. T`: the names, what they stand for inside, and the scheme.
    pub quantified: Vec<Name>,
    pub instances: Vec<TypeId>,
    pub scheme: Option<TypeId>,
    equations: Vec<Equation>,
}

pub type Defined = Vec<(Name, Meaning)>;

pub fn name_of(binding: &Binding) -> Option<&Name> {
    match &binding.pattern.kind {
        syntax::PatternKind::Variable(name) => Some(name),
        _ => None,
    }
}

/// Whether the binding gives a name to what is written as a function.
pub fn is_function(binding: &Binding) -> bool {
    let (mut pattern, mut value) = (&binding.pattern, &binding.value);
    while let syntax::PatternKind::Annotated(inner, _) = &pattern.kind {
        pattern = inner;
    }
    let opens = |item: &Item| matches!(item.kind, ItemKind::Open(Module::Path(_)));
    matches!(pattern.kind, syntax::PatternKind::Variable(_))
        && loop {
            match &value.kind {
                _ if !binding.parameters.is_empty() => break true,
                ExprKind::Annotated(inner, _) | ExprKind::Abstract(_, inner) => value = inner,
                ExprKind::Block(items, last) if items.iter().all(opens) => value = last,
                kind => break matches!(kind, ExprKind::Function(..) | ExprKind::Cases(_)),
            }
        }
}

fn is_unit(pattern: &syntax::Pattern) -> bool {
    matches!(&pattern.kind, syntax::PatternKind::Tuple(parts) if parts.is_empty())
}

fn has_constructor(pattern: &syntax::Pattern) -> bool {
    use syntax::PatternKind::*;
    matches!(pattern.kind, Unpack(_))
        || pattern.has(|kind| match kind {
            Tuple(parts) => parts.is_empty(),
            _ => {
                matches!(
                    kind,
                    Construct(..) | Cons(..) | List(..) | Literal(syntax::Literal::Bool(_))
                )
            }
        })
}

impl Checker<'_> {
    /// Checks the bindings of one `let`, and gives the names to define after it.
    pub(super) fn bindings(
        &mut self,
        recursive: bool,
        all: &[Binding],
        out: &mut Vec<Statement>,
    ) -> Defined {
        let defined = if recursive {
            self.group(all, out)
        } else {
            let outer = self.definitions.siblings.len();
            self.definitions
                .siblings
                .extend(all.iter().filter(|_| all.len() > 1).filter_map(name_of).cloned());
            let mut defined = vec![];
            for run in all.chunk_by(|a, b| !a.sees_itself && !b.sees_itself) {
                defined.extend(match run[0].sees_itself {
                    true => self.group(run, out),
                    false => self.parallel(run, out),
                });
            }
            self.definitions.siblings.truncate(outer);
            defined
        };
        if all.len() > 1 {
            self.check_distinct(defined.iter().map(|pair| &pair.0), "name", "bound");
        }
        defined
    }

    /// What the names of a `let` mean after it.
    pub(super) fn meanings_of(&self, variables: Vec<(Name, VarId)>, has_failed: bool) -> Defined {
        let meaning = |it: Meaning| if has_failed { Meaning::Broken(it.space()) } else { it };
        variables.into_iter().map(|(name, id)| (name, meaning(self.meaning_of(id)))).collect()
    }

    /// Bindings that do not see each other. They may still share the variables of annotations.
    fn parallel(&mut self, all: &[Binding], out: &mut Vec<Statement>) -> Defined {
        // As in a `match`, the type of the value selects the constructors of a lone local pattern.
        let is_match = self.level > self.outermost
            && matches!(all, [Binding { annotation: None, pattern, .. }]
                if has_constructor(pattern) && !is_unit(pattern));
        let checked: Vec<_> =
            self.deeper(|checker| all.iter().map(|it| checker.binding(it, is_match)).collect());
        checked.iter().for_each(|(header, value, _)| self.restrict_binding(header, value));
        let failures = self.report.failures;
        for (header, ..) in checked.iter().filter(|(.., has_failed)| !has_failed) {
            self.check_quantifiers(header, failures);
        }
        let mut defined = vec![];
        for (header, value, has_failed) in checked {
            let generic = self.close(&header);
            out.push(Statement::Let { pattern: header.pattern, value, generic });
            self.assume(header.equations);
            defined.extend(
                self.meanings_of(header.variables, has_failed || self.report.failures > failures),
            );
        }
        defined
    }

    /// Checks both sides of a binding, and gives whether that has failed.
    fn binding(&mut self, binding: &Binding, is_value_first: bool) -> (Header, Expr, bool) {
        let (failures, outer) = (self.report.failures, self.definitions.defining.len());
        self.definitions
            .defining
            .extend(name_of(binding).filter(|_| is_function(binding)).cloned());
        let value = is_value_first.then(|| self.infer(&binding.value));
        let header = self.header(binding, value.as_ref(), false);
        let value = value.unwrap_or_else(|| self.right_side(binding, &header));
        self.definitions.defining.truncate(outer);
        self.warn_if_refutable(&header.pattern, header.expected.ty, failures);
        (header, value, self.report.failures > failures)
    }

    /// `value` is the right side, if that is checked first.
    pub(super) fn header(
        &mut self,
        binding: &Binding,
        value: Option<&Expr>,
        is_recursive: bool,
    ) -> Header {
        let (mut quantified, mut instances, mut scheme) = (vec![], vec![], None);
        let expected = match binding.annotation.as_ref().filter(|_| binding.parameters.is_empty()) {
            Some(written @ syntax::Type { kind: TypeKind::Forall(..), span }) => {
                let (inside, generic);
                (quantified, instances, inside, generic) = self.promised(written, is_recursive);
                scheme = Some(generic);
                Expected::new(inside, Because::Annotation(*span))
            }
            Some(annotation) => self.annotation(annotation),
            None if let Some(it) = value => {
                Expected::new(it.ty, Because::Scrutinee(it.span, it.ty))
            }
            None if name_of(binding).is_some() => self.anything(),
            None => Expected::new(self.fresh(), Because::Pattern(binding.pattern.span)),
        };
        let mut bound = Bound::default();
        let is_item = self.level == self.outermost + 1;
        bound.without_modules =
            if is_item { Some("at the top level") } else { is_recursive.then_some("in `let rec`") };
        bound.without_types = bound
            .without_modules
            .or(value.is_none().then_some("in a `let` with `and` or an annotation"));
        let pattern = self.lone_pattern(&binding.pattern, expected, &mut bound);
        let is_annotated = bound.annotated.contains_key(&pattern.span)
            || matches!(expected.because, Because::Annotation(_)) && scheme.is_none();
        if let PatternKind::Variable(name) = pattern.kind
            && self.is_ocaml()
        {
            self.locals.annotated.extend(is_annotated.then_some(name));
            self.program.tail_mod_cons.extend(binding.tail_mod_cons.then_some(name));
        }
        let Bound { variables, equations, .. } = bound;
        Header { pattern, variables, expected, quantified, instances, scheme, equations }
    }

    pub(super) fn right_side(&mut self, binding: &Binding, header: &Header) -> Expr {
        self.in_binding(binding, |checker| {
            checker.bound_value(binding, header.expected, header.scheme.is_some())
        })
    }

    pub(super) fn bound_value(
        &mut self,
        binding: &Binding,
        expected: Expected,
        is_quantified: bool,
    ) -> Expr {
        let Binding { pattern, parameters, annotation, value, .. } = binding;
        match (&parameters[..], annotation) {
            ([], Some(_)) if !is_quantified => return self.passed(value, expected),
            ([], _) => return self.expr(value, expected),
            _ => {}
        }
        let span = pattern.span.to(value.span);
        let function = self.function(parameters, annotation.as_ref(), value, span, expected);
        self.require(function, expected)
    }
}
