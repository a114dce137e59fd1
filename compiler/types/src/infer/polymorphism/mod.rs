//! Types with a quantifier that is written: those of polymorphic fields and methods, and the
//! annotations that allow polymorphic recursion.

use super::annotation::Free;
use super::binding::Header;
use super::{Checker, Expected};
use crate::Typing;
use crate::store::{GENERIC, Tail, TypeId, View};
use crate::tree::Expr;
use rustc_hash::FxHashSet;
use stilt_syntax::tree::{self as syntax, Name, TypeKind};

impl Checker<'_> {
    /// `'a 'b. T`, or a type with no quantifier.
    pub(super) fn polytype(&mut self, written: &syntax::Type, free: Free) -> TypeId {
        let (ty, named) = self.quantified(written, free);
        self.program.erases |= !named.is_empty();
        ty
    }

    /// Also gives the variable of each name.
    fn quantified<'s>(
        &mut self,
        written: &'s syntax::Type,
        free: Free,
    ) -> (TypeId, Vec<(&'s Name, TypeId)>) {
        let TypeKind::Forall(names, body) = &written.kind else {
            return (self.type_of(written, free), vec![]);
        };
        let mut variables: Vec<_> = names.iter().map(|_| self.unknown(free)).collect();
        let outer =
            Vec::from_iter(self.type_variables.values().copied().chain(self.unfinished_classes()));
        let body = self.naming(names, &variables, |checker| checker.type_of(body, free));
        let types = &self.program.types;
        let mut taken: FxHashSet<_> = types.free_variables(&outer).into_iter().collect();
        if let Some(at) =
            variables.iter().position(|&it| !types.is_flexible(it) || !taken.insert(types.find(it)))
        {
            self.error(self.explain().constrained_quantifier(&names[at], variables[at]));
            variables.clear();
        }
        (self.bind_variables(&variables, body), names.iter().zip(variables).collect())
    }

    /// The names of `as` that mention the variables mean nothing after this.
    fn bind_variables(&mut self, variables: &[TypeId], body: TypeId) -> TypeId {
        let types = &mut self.program.types;
        let bound: Vec<_> = variables.iter().map(|&it| types.find(it)).collect();
        self.type_variables
            .retain(|_, ty| !types.free_variables(&[*ty]).iter().any(|it| bound.contains(it)));
        types.forall(variables, body)
    }

    /// The type of a method in a class type. It is polymorphic in the variables that only it has.
    pub(super) fn implicit_polytype(
        &mut self,
        written: &syntax::Type,
        mut outer: Vec<TypeId>,
    ) -> TypeId {
        outer.extend(self.type_variables.values());
        let body = self.type_of(written, Free::Inferred);
        outer.extend(self.unfinished_classes());
        let types = &self.program.types;
        let (taken, mut own) = (types.free_variables(&outer), types.free_variables(&[body]));
        own.retain(|&it| {
            types.is_flexible(it) && types.level(it) >= self.level && !taken.contains(&it)
        });
        own.sort_unstable();
        self.bind_variables(&own, body)
    }

    /// The `T` of `val x : T`. If it has a quantifier, that lists all its variables.
    pub(super) fn specified_type(&mut self, name: &Name, written: &syntax::Type) -> TypeId {
        let (ty, named) = self.quantified(written, Free::Inferred);
        let unlisted = self
            .type_variables
            .iter()
            .filter(|it| !named.is_empty() && self.program.types.is_unknown(*it.1))
            .min();
        if let Some((text, &variable)) = unlisted {
            let unlisted = Name { text: format!("'{text}").into(), span: written.span };
            self.error(self.explain().undeclared_variable(variable, Some(&unlisted), name));
        }
        self.any_instance(ty)
    }

    /// What reading a field or calling a method gives.
    pub(super) fn any_instance(&mut self, ty: TypeId) -> TypeId {
        self.program.types.open(ty, Tail::Flexible, self.level).0
    }

    /// What is stored in a field. If that is polymorphic, the value restriction applies.
    pub(super) fn field_value(&mut self, value: &syntax::Expr, expected: Expected) -> Expr {
        self.polymorphic(expected, true, |checker, expected| checker.passed(value, expected))
    }

    /// Checks something against the body of a quantified type, whatever its variables stand for.
    pub(super) fn polymorphic(
        &mut self,
        expected: Expected,
        is_restricted: bool,
        check: impl FnOnce(&mut Self, Expected) -> Expr,
    ) -> Expr {
        if !matches!(self.program.types.view(expected.ty), View::Forall(..)) {
            return check(self, expected);
        }
        self.level += 1;
        let (body, variables) = self.program.types.open(expected.ty, Tail::Rigid, self.level);
        let (failures, value) = (self.report.failures, check(self, expected.part(body)));
        variables.iter().for_each(|&it| self.program.types.release(it, self.level));
        self.level -= 1;
        if is_restricted && self.typing != Typing::Untyped && self.report.failures == failures {
            self.restrict(body, &value);
            if variables.iter().any(|&it| self.program.types.level(it) <= self.level) {
                self.error(self.explain().weak_field(expected.ty, value.span));
            }
        }
        self.program.types.close(body, self.level, true);
        value
    }

    /// For the annotation `'a. T` of a binding: its names, what they stand for inside, the type
    /// there, and its scheme.
    pub(super) fn promised(
        &mut self,
        written: &syntax::Type,
        is_recursive: bool,
    ) -> (Vec<Name>, Vec<TypeId>, TypeId, TypeId) {
        let (ty, named) = self.quantified(written, Free::Inferred);
        let types = &mut self.program.types;
        let bound =
            if let View::Forall(_, bound) = types.view(ty) { bound.to_vec() } else { vec![] };
        let [(inside, instances), (scheme, _)] =
            [self.level, GENERIC].map(|level| types.open(ty, Tail::Flexible, level));
        // As in OCaml, an object that only holds such a variable may grow, unless recursive uses rely on it.
        let promise = |(&it, instance): (&TypeId, TypeId)| {
            let own = named.iter().find(|(_, own)| types.find(*own) == types.find(it));
            Some((
                own.or(named.first().filter(|_| {
                    is_recursive
                        || types
                            .as_row(it)
                            .is_some_and(|it| it.sort == crate::store::RowSort::Variant)
                }))?
                .0
                .clone(),
                instance,
            ))
        };
        let (names, instances): (Vec<_>, Vec<_>) =
            bound.iter().zip(instances).filter_map(promise).unzip();
        // A row that has changed would still look like a variable.
        for &row in &instances {
            if !types.is_unknown(row) {
                types.set_tail(row, Tail::Rigid);
            }
        }
        (names, instances, inside, scheme)
    }

    /// Ends what `promised` has begun.
    pub(super) fn release_rows(&mut self, instances: &[TypeId]) {
        for &instance in instances {
            if self.program.types.follow(instance) == instance
                && self.program.types.as_row(instance).is_some()
            {
                self.program.types.set_tail(instance, Tail::Flexible);
            }
        }
    }

    /// The first of the quantified names that no longer stands for every type.
    pub(super) fn lost_quantifier<'h>(&self, header: &'h Header) -> Option<&'h Name> {
        let types = &self.program.types;
        let scheme = header.scheme.filter(|_| self.typing != Typing::Untyped)?;
        // In `'a. 'a -> 'b`, the `'b` is one type for every `'a`.
        let mut seen: FxHashSet<_> =
            types.variables_below(scheme, self.level).into_iter().collect();
        let lost = header.instances.iter().position(|&instance| {
            let variable = types.find(instance);
            let is_same = types.is_unknown(variable) || variable == instance;
            !is_same || types.level(variable) <= self.level || !seen.insert(variable)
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
