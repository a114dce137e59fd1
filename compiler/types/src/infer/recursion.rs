//! `let rec`. Inside its group a variable has one type, unless it is a function whose annotation
//! has a quantifier.

use super::Checker;
use super::binding::{Defined, Header, is_function, name_of};
use crate::Typing;
use crate::resolve::{Meaning, Space};
use crate::rules::recursion as rule;
use crate::tree::{Expr, PatternKind, Statement, VarId};
use rustc_hash::FxHashSet;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Binding, ExprKind};

impl Checker<'_> {
    pub(super) fn group(&mut self, bindings: &[Binding], out: &mut Vec<Statement>) -> Defined {
        let failures = self.report.failures;
        let (headers, values) = self.deeper(|it| it.scoped(|checker| checker.members(bindings)));
        let variables: Vec<_> = headers.iter().flat_map(|it| it.variables.clone()).collect();
        let uses = variables.iter().filter_map(|(_, name)| self.recursive_uses.remove(name));
        let used = uses.reduce(|first, _| first);
        if let ([binding], Some(used)) = (bindings, used) {
            self.warn_if_hiding(binding, used);
        }
        if self.report.failures == failures {
            self.check_right_sides(&variables.iter().map(|it| it.1).collect(), &values);
        }
        // All are restricted before any is generalised, since they share their variables.
        headers
            .iter()
            .zip(&values)
            .for_each(|(header, value)| self.restrict_binding(header, value));
        headers.iter().for_each(|header| self.check_quantifiers(header, failures));
        if self.report.failures == failures && used.is_some() {
            self.check_shared_quantifiers(&headers, &values);
        }
        let generic: Vec<_> = headers.iter().map(|header| self.close(header)).collect();
        let members = headers.into_iter().zip(values);
        if used.is_none() && (bindings.len() == 1 || bindings.iter().all(is_function)) {
            let plain = |((header, value), generic): ((Header, _), _)| Statement::Let {
                pattern: header.pattern,
                value,
                generic,
            };
            out.extend(members.zip(generic).map(plain));
        } else {
            let named = members.filter_map(|(it, value)| Some((it.variables.first()?.1, value)));
            out.push(Statement::Recursive(named.collect()));
        }
        self.meanings_of(variables, failures)
    }

    fn members<'s>(&mut self, bindings: &'s [Binding]) -> (Vec<Header<'s>>, Vec<Expr>) {
        let headers: Vec<_> = bindings.iter().map(|binding| self.member_header(binding)).collect();
        let values = bindings.iter().zip(&headers).map(|(it, header)| self.right_side(it, header));
        let values = values.collect();
        (headers, values)
    }

    fn member_header<'s>(&mut self, binding: &'s Binding) -> Header<'s> {
        let header = self.header(binding, None);
        match &header.pattern.kind {
            PatternKind::Variable(_) => {}
            PatternKind::Alias(inner, _) if matches!(inner.kind, PatternKind::Any) => {}
            _ => self.error(self.explain().recursive_pattern(binding.pattern.span)),
        }
        self.foresee_labels(binding, header.expected.ty);
        self.foresee_result(binding, &header);
        let scheme =
            header.scheme.filter(|_| is_function(binding) && self.typing == Typing::Polymorphic);
        for (name, variable) in &header.variables {
            self.define(name, Meaning::Recursive(*variable, scheme));
        }
        header
    }

    /// The members before a function can select fields by its annotated result.
    fn foresee_result(&mut self, binding: &Binding, header: &Header) {
        let (mut labels, mut value) = (self.labels_of(&binding.parameters), &binding.value);
        let mut annotation = binding.annotation.as_ref().filter(|_| !labels.is_empty());
        while annotation.is_none() {
            match &value.kind {
                ExprKind::Function(_, parameters, body) => {
                    labels.extend(self.labels_of(parameters));
                    value = body;
                }
                ExprKind::Annotated(_, ty) => annotation = Some(ty),
                _ => return,
            }
        }
        let Some(annotation) = annotation else { return };
        let arrows = self.arrows(&labels, header.expected.ty, binding.pattern.span);
        let annotated = self.annotation(annotation).ty;
        let result = arrows.last().map_or(header.expected.ty, |arrow| arrow.result);
        self.try_unify(result, annotated, annotation.span);
    }

    fn check_right_sides(&mut self, group: &FxHashSet<VarId>, values: &[Expr]) {
        if let Err(fault) =
            values.iter().try_for_each(|it| rule::check(self.program, &self.local_items, group, it))
        {
            self.error(self.explain().recursive_value(fault));
        }
    }

    /// Recursive data is made at one type, so a function that shares a variable with it cannot
    /// call itself at another.
    fn check_shared_quantifiers(&mut self, headers: &[Header], values: &[Expr]) {
        let types = &self.program.types;
        let group: FxHashSet<_> =
            headers.iter().flat_map(|it| &it.variables).map(|it| it.1).collect();
        let data = values.iter().filter(|it| !rule::is_function(it) && rule::mentions(it, &group));
        let held: FxHashSet<_> =
            data.flat_map(|it| types.variables_below(it.ty, self.level)).collect();
        let functions = headers.iter().zip(values).filter(|(_, value)| rule::is_function(value));
        let mut quantified = functions.flat_map(|(it, _)| it.quantified.iter().zip(&it.instances));
        if let Some((name, _)) = quantified.find(|&(_, &ty)| held.contains(&types.find(ty))) {
            let error =
                Diagnostic::error("polymorphic recursion through recursive data is not supported")
                    .label(name.span, "a value of the same `let rec` has this variable in its type")
                    .hint("define the value by a `let rec` of its own");
            self.error(error);
        }
    }

    fn warn_if_hiding(&mut self, binding: &Binding, used: Span) {
        let (true, Some(name)) = (binding.sees_itself, name_of(binding)) else {
            return;
        };
        let hidden = self.scope.all(Space::Value, &name.text).next().map(|entry| entry.meaning);
        if let Some(Meaning::Variable(hidden) | Meaning::Recursive(hidden, _)) = hidden
            && let Some(earlier) = self.environment.binders[hidden]
        {
            let name = &name.text;
            let warning =
                Diagnostic::warning(format!("`{name}` calls itself, not the earlier `{name}`"))
                    .label(used, "this is the function being defined")
                    .label(earlier, "it hides this one")
                    .hint("write `let rec` if that is meant, and choose another name if it is not");
            self.warn(warning);
        }
    }
}
