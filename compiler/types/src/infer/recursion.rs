//! `let rec`. Inside its group a variable has one type, unless its annotation has a quantifier.

use super::Checker;
use super::binding::{Defined, Header, is_function, name_of};
use crate::Typing;
use crate::resolve::{Meaning, Space};
use crate::rules::recursion as rule;
use crate::store::{GENERIC, Level, TypeId};
use crate::tree::{Expr, PatternKind, Statement, VarId};
use rustc_hash::{FxHashMap, FxHashSet};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::Binding;

/// A variable whose group is being checked.
pub struct Unfinished {
    /// The level of the group, unless the variable is written as a function.
    data_level: Option<Level>,
    uses: Vec<Use>,
}

struct Use {
    variable: VarId,
    ty: TypeId,
    span: Span,
}

impl Checker<'_> {
    pub(super) fn group(&mut self, bindings: &[Binding], out: &mut Vec<Statement>) -> Defined {
        let failures = self.report.failures;
        let (headers, values) = self.deeper(|it| it.scoped(|checker| checker.members(bindings)));
        let variables: Vec<_> = headers.iter().flat_map(|it| it.variables.clone()).collect();
        let own = variables.iter().filter_map(|(_, name)| self.unfinished.remove(name));
        let uses: Vec<_> = own.flat_map(|it| it.uses).collect();
        let used = uses.first().map(|it| it.span);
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
        if self.report.failures == failures && headers.iter().any(|it| it.scheme.is_some()) {
            self.check_uses_of_data(&headers, &values, &uses);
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
        self.meanings_of(variables, self.report.failures > failures)
    }

    fn members(&mut self, bindings: &[Binding]) -> (Vec<Header>, Vec<Expr>) {
        let headers: Vec<_> = bindings.iter().map(|binding| self.member_header(binding)).collect();
        let values = bindings.iter().zip(&headers).map(|(it, header)| self.right_side(it, header));
        let values = values.collect();
        (headers, values)
    }

    fn member_header(&mut self, binding: &Binding) -> Header {
        let header = self.header(binding, None, true);
        match &header.pattern.kind {
            PatternKind::Variable(_) => {}
            PatternKind::Alias(inner, _) if matches!(inner.kind, PatternKind::Any) => {}
            _ => self.error(self.explain().recursive_pattern(binding.pattern.span)),
        }
        self.approximate_binding(binding, header.expected.ty);
        let scheme = header.scheme.filter(|_| self.typing == Typing::Polymorphic);
        for (name, variable) in &header.variables {
            self.define(name, Meaning::Recursive(*variable, scheme));
            scheme.into_iter().for_each(|scheme| self.note_quantifiers(name.span, scheme, true));
            let data_level = (!is_function(binding)).then_some(self.level);
            self.unfinished.insert(*variable, Unfinished { data_level, uses: vec![] });
        }
        header
    }

    pub(super) fn check_right_sides(&mut self, group: &FxHashSet<VarId>, values: &[Expr]) {
        if let Err(fault) =
            values.iter().try_for_each(|it| rule::check(self.program, &self.locals, group, it))
        {
            self.error(self.explain().recursive_value(fault));
        }
    }

    /// The type of a use of a variable inside its own group.
    pub(super) fn recursive_use(
        &mut self,
        variable: VarId,
        scheme: Option<TypeId>,
        span: Span,
    ) -> TypeId {
        // A use of data may have to be at the data's own type, so no inner `let` may generalise it.
        let data_level = self.unfinished.get(&variable).and_then(|it| it.data_level);
        let level = data_level.map_or(self.level, |level| level.max(self.abstraction_level));
        let ty = match scheme {
            Some(scheme) => self.program.types.instantiate(scheme, level),
            None => self.variable_type(variable),
        };
        self.unfinished.entry(variable).and_modify(|it| it.uses.push(Use { variable, ty, span }));
        ty
    }

    /// Values that hold their own group are made at one type. So inside the group that is their
    /// only type, and that of any function that shares a quantified variable with them.
    fn check_uses_of_data(&mut self, headers: &[Header], values: &[Expr], uses: &[Use]) {
        let group = headers.iter().flat_map(|it| &it.variables).map(|it| it.1).collect();
        let data = || values.iter().filter(|value| !rule::is_function(value));
        if !data().any(|value| rule::mentions(value, &group)) {
            return;
        }
        let types = &self.program.types;
        let held: FxHashSet<_> =
            data().flat_map(|it| types.variables_below(it.ty, self.level)).collect();
        let is_held =
            |header: &&Header| header.instances.iter().any(|&it| held.contains(&types.find(it)));
        let fixed: FxHashMap<_, _> =
            headers.iter().filter(is_held).map(|it| (it.variables[0].1, it)).collect();
        let other = uses.iter().find(|&&Use { variable, ty, span }| {
            fixed.get(&variable).is_some_and(|header| {
                let types = &self.program.types;
                let open = types.variables_below(ty, self.level);
                open.iter().any(|&it| types.level(it) == GENERIC)
                    || !self.try_unify(ty, header.expected.ty, span)
                    || self.lost_quantifier(header).is_some()
            })
        });
        if let Some(used) = other {
            self.error(self.explain().polymorphic_data(used.span));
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
