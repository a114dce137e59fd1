//! `let`: where types are generalised.

use super::pattern::Bound;
use super::{Because, Checker, Expected};
use crate::Typing;
use crate::resolve::{Meaning, Space};
use crate::store::{GENERIC, TypeId};
use crate::tree::{Expr, Pattern, PatternKind, Statement, VarId};
use rustc_hash::FxHashSet;
use stilt_syntax::tree::{
    self as syntax, Binding, ExprKind, Item, ItemKind, Module, Name, TypeKind,
};

/// The left-hand side of a binding.
pub struct Header<'s> {
    pub pattern: Pattern,
    pub variables: Vec<(Name, VarId)>,
    pub expected: Expected,
    /// From an annotation `'a 'b. T`: the names, what they stand for inside, and the scheme.
    quantified: &'s [Name],
    pub instances: Vec<TypeId>,
    pub scheme: Option<TypeId>,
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

/// What the names of a `let` mean after it.
pub fn meanings_of(variables: Vec<(Name, VarId)>, has_failed: bool) -> Defined {
    let meaning =
        |id| if has_failed { Meaning::Broken(Space::Value) } else { Meaning::Variable(id) };
    variables.into_iter().map(|(name, id)| (name, meaning(id))).collect()
}

fn is_unit(pattern: &syntax::Pattern) -> bool {
    matches!(&pattern.kind, syntax::PatternKind::Tuple(parts) if parts.is_empty())
}

fn has_constructor(pattern: &syntax::Pattern) -> bool {
    use syntax::PatternKind::*;
    match &pattern.kind {
        Construct(..) | Cons(..) | List(..) | Literal(syntax::Literal::Bool(_)) => true,
        _ if is_unit(pattern) => true,
        Alias(inner, _) | Annotated(inner, _) | Lazy(inner) | Open(_, inner) => {
            has_constructor(inner)
        }
        Tuple(parts) | Array(parts) | Or(parts) => parts.iter().any(has_constructor),
        Record(fields) => fields.iter().any(|(_, part)| has_constructor(part)),
        _ => false,
    }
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
            defined.extend(meanings_of(
                header.variables,
                has_failed || self.report.failures > failures,
            ));
        }
        defined
    }

    /// Checks both sides of a binding, and gives whether that has failed.
    fn binding<'s>(
        &mut self,
        binding: &'s Binding,
        is_value_first: bool,
    ) -> (Header<'s>, Expr, bool) {
        let (failures, outer) = (self.report.failures, self.definitions.defining.len());
        self.definitions
            .defining
            .extend(name_of(binding).filter(|_| is_function(binding)).cloned());
        let value = is_value_first.then(|| self.infer(&binding.value));
        let header = self.header(binding, value.as_ref());
        let value = value.unwrap_or_else(|| self.right_side(binding, &header));
        self.definitions.defining.truncate(outer);
        self.warn_if_refutable(&header.pattern, failures);
        (header, value, self.report.failures > failures)
    }

    /// `value` is the right side, if that is checked first.
    pub(super) fn header<'s>(&mut self, binding: &'s Binding, value: Option<&Expr>) -> Header<'s> {
        let (mut quantified, mut instances, mut scheme) = (&[][..], vec![], None);
        let expected = match binding.annotation.as_ref().filter(|_| binding.parameters.is_empty()) {
            Some(syntax::Type { kind: TypeKind::Forall(names, body), span }) => {
                let generic: Vec<_> =
                    names.iter().map(|_| self.program.types.variable(GENERIC)).collect();
                let ty = self.naming(names, &generic, |checker| checker.annotation(body).ty);
                instances = names.iter().map(|_| self.fresh()).collect();
                (quantified, scheme) = (names, Some(ty));
                let inside = self.program.types.substitute(ty, &generic, &instances, self.level);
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
        let pattern = self.pattern(&binding.pattern, expected, &mut bound);
        let is_annotated = bound.annotated.contains(&pattern.span)
            || matches!(expected.because, Because::Annotation(_)) && scheme.is_none();
        if let PatternKind::Variable(name) = pattern.kind
            && self.is_ocaml()
        {
            self.locals.annotated.extend(is_annotated.then_some(name));
            self.program.tail_mod_cons.extend(binding.tail_mod_cons.then_some(name));
        }
        Header { pattern, variables: bound.variables, expected, quantified, instances, scheme }
    }

    pub(super) fn right_side(&mut self, binding: &Binding, header: &Header) -> Expr {
        self.in_binding(binding, |checker| checker.bound_value(binding, header))
    }

    fn bound_value(&mut self, binding: &Binding, header: &Header) -> Expr {
        let Binding { pattern, parameters, annotation, value, .. } = binding;
        match (&parameters[..], annotation) {
            ([], Some(_)) if header.scheme.is_none() => return self.passed(value, header.expected),
            ([], _) => return self.expr(value, header.expected),
            _ => {}
        }
        let span = pattern.span.to(value.span);
        let function = self.function(parameters, annotation.as_ref(), value, span, header.expected);
        self.require(function, header.expected)
    }

    /// The first of the quantified names that no longer stands for every type.
    pub(super) fn lost_quantifier<'s>(&self, header: &Header<'s>) -> Option<&'s Name> {
        let types = &self.program.types;
        let scheme = header.scheme.filter(|_| self.typing != Typing::Untyped)?;
        // In `'a. 'a -> 'b`, the `'b` is one type for every `'a`.
        let mut seen: FxHashSet<_> =
            types.variables_below(scheme, self.level).into_iter().collect();
        let lost = header.instances.iter().map(|&ty| types.find(ty)).position(|variable| {
            !types.is_unknown(variable)
                || types.level(variable) <= self.level
                || !seen.insert(variable)
        });
        lost.map(|at| &header.quantified[at])
    }

    pub(super) fn check_quantifiers(&mut self, header: &Header, failures: usize) {
        if let Some(name) =
            self.lost_quantifier(header).filter(|_| self.report.failures == failures)
        {
            self.error(self.explain().less_general(name, header.expected.ty, header.pattern.span));
        }
    }
}
