//! `let rec`.
//!
//! The functions of a group are defined together, and then its other values in order. Inside the
//! group such a value is read from a cell that is filled once it exists, so functions can refer to
//! it, as in `let rec ones = Cons (1, fun () -> ones)`. Data cannot contain itself.

use super::Checker;
use super::binding::{Defined, Header, is_function, name_of};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::tree::Binding;
use crate::types::Typing;
use crate::types::data::{ConstructorId, DataId};
use crate::types::primitive::Primitive;
use crate::types::scope::{Meaning, Space};
use crate::types::store::TypeId;
use crate::types::tree::{Arm, Expr, ExprKind, Pattern, PatternKind, Statement, VarId};
use rustc_hash::{FxHashMap, FxHashSet};

/// The state of the groups that are being checked.
#[derive(Default)]
pub struct Recursion {
    uses: Vec<Use>,
    /// The variables that are not functions, each with its cell if it is used.
    cells: FxHashMap<VarId, Option<VarId>>,
    /// How many functions enclose the current expression.
    pub functions: u32,
}

/// A use of a variable inside its own group.
struct Use {
    variable: VarId,
    ty: TypeId,
    span: Span,
    functions: u32,
}

/// A checked binding, and its uses of the group.
struct Member<'s> {
    header: Header<'s>,
    is_function: bool,
    value: Expr,
    uses: Vec<Use>,
}

impl Checker<'_> {
    pub(super) fn group(&mut self, bindings: &[Binding], out: &mut Vec<Statement>) -> Defined {
        let failures = self.report.failures;
        let members = self.deeper(|checker| checker.scoped(|checker| checker.members(bindings)));
        members.iter().for_each(|member| self.check_quantifiers(&member.header, failures));
        self.check_uses_are_monomorphic(&members, failures);
        self.check_values_exist(&members);
        if let ([binding], [member]) = (bindings, &members[..]) {
            self.warn_if_hiding(binding, &member.uses);
        }
        let variables = members.iter().flat_map(|member| member.header.variables.clone()).collect();
        let recursive = members.iter().any(|member| !member.uses.is_empty());
        let (functions, values): (Vec<_>, _) =
            members.into_iter().partition(|member| recursive && member.is_function);
        // What cannot be generalised is closed first, to hold back the variables it shares.
        for member in &values {
            if recursive || !self.may_generalise(&member.value) {
                self.close(&member.header, false);
            }
        }
        let mut after = vec![];
        for member in values {
            self.define_value(member, out, &mut after);
        }
        let functions = functions.into_iter().map(|Member { header, value, .. }| {
            self.close(&header, self.typing == Typing::Polymorphic);
            (header.variables[0].1, value)
        });
        let functions: Vec<_> = functions.collect();
        out.extend((!functions.is_empty()).then_some(Statement::Recursive(functions)));
        out.extend(after);
        self.meanings_of(variables, failures)
    }

    fn members<'s>(&mut self, bindings: &'s [Binding]) -> Vec<Member<'s>> {
        let headers: Vec<_> = bindings.iter().map(|binding| self.member_header(binding)).collect();
        let group: FxHashSet<_> =
            headers.iter().flat_map(|header| &header.variables).map(|pair| pair.1).collect();
        let members = bindings.iter().zip(headers).map(|(binding, header)| {
            let start = self.recursion.uses.len();
            let value = self.right_side(binding, &header);
            let uses =
                self.recursion.uses.extract_if(start.., |used| group.contains(&used.variable));
            Member { header, is_function: is_function(binding), value, uses: uses.collect() }
        });
        members.collect()
    }

    fn member_header<'s>(&mut self, binding: &'s Binding) -> Header<'s> {
        let header = self.header(binding);
        // The members before this one can select fields by its annotated result.
        if let (Some(annotation), count @ 1..) = (&binding.annotation, binding.parameters.len()) {
            let result =
                self.arrows(count, header.expected.ty, binding.pattern.span)[count - 1].result;
            let annotated = self.annotation(annotation).ty;
            self.suggest(result, annotated, annotation.span);
        }
        let scheme = header.scheme.filter(|_| is_function(binding)).map(|ty| (ty, self.level));
        for (name, variable) in &header.variables {
            self.define(name, Meaning::Recursive(*variable, scheme));
            self.recursion.cells.extend((!is_function(binding)).then_some((*variable, None)));
        }
        header
    }

    /// The value of a variable inside its own group.
    pub(super) fn recursive_use(&mut self, variable: VarId, ty: TypeId, span: Span) -> ExprKind {
        self.recursion.uses.push(Use { variable, ty, span, functions: self.recursion.functions });
        let Some(&cell) = self.recursion.cells.get(&variable) else {
            return ExprKind::Variable(variable);
        };
        let ty = self.program.variables[variable].ty;
        let option = self.program.types.data(DataId::OPTION, &[ty]);
        let cell = cell.unwrap_or_else(|| {
            let ty = self.program.types.data(DataId::REF, &[option]);
            self.temporary(ty)
        });
        self.recursion.cells.insert(variable, Some(cell));
        let contents =
            Expr::new(ExprKind::Field(Box::new(self.reference(cell, span)), 0), option, span);
        let value = self.temporary(ty);
        let some = PatternKind::Construct(ConstructorId::SOME, vec![self.binder(value, span)]);
        let arm = Arm {
            pattern: Pattern { kind: some, ty: option, span },
            guard: None,
            body: self.reference(value, span),
        };
        ExprKind::Match { scrutinee: Box::new(contents), arms: vec![arm], handlers: vec![] }
    }

    /// Makes the cells of a value `before` the functions, and the value itself `after` them.
    fn define_value(
        &mut self,
        member: Member,
        before: &mut Vec<Statement>,
        after: &mut Vec<Statement>,
    ) {
        let Member { header, value, .. } = member;
        let generic = self.close(&header, true);
        after.push(Statement::Let { pattern: header.pattern, value, generic });
        for (name, variable) in header.variables {
            let Some(Some(cell)) = self.recursion.cells.remove(&variable) else { continue };
            let (span, pattern) = (name.span, self.binder(cell, name.span));
            let option =
                self.program.types.data(DataId::OPTION, &[self.program.variables[variable].ty]);
            let state = |id, fields| Expr::new(ExprKind::Construct(id, fields), option, span);
            let empty =
                ExprKind::Primitive(Primitive::MakeRef, vec![state(ConstructorId::NONE, vec![])]);
            let value = Expr::new(empty, pattern.ty, span);
            before.push(Statement::Let { pattern, value, generic: false });
            let full = state(ConstructorId::SOME, vec![self.reference(variable, span)]);
            let fill =
                ExprKind::Primitive(Primitive::Assign, vec![self.reference(cell, span), full]);
            after.push(Statement::Do(Expr::new(fill, TypeId::UNIT, span)));
        }
    }

    /// Outside a function, a value can use only the values before it.
    fn check_values_exist(&mut self, members: &[Member]) {
        let mut later = FxHashSet::default();
        for member in members.iter().rev().filter(|member| !member.is_function) {
            later.extend(member.header.variables.iter().map(|pair| pair.1));
            let early = |used: &&Use| {
                used.functions == self.recursion.functions && later.contains(&used.variable)
            };
            if let Some(used) = member.uses.iter().find(early) {
                let error = Diagnostic::error("recursive data is not supported")
                    .label(used.span, "this is needed before it has a value")
                    .hint("refer to it from inside a function, or set a mutable field afterwards");
                self.error(error);
            }
        }
    }

    /// Inside its group, a function with a quantified type is first given that type, so that a
    /// need for polymorphic recursion is told apart from a plain type error.
    fn check_uses_are_monomorphic(&mut self, members: &[Member], failures: usize) {
        if self.typing == Typing::Untyped || self.report.failures > failures {
            return;
        }
        let uses = || members.iter().flat_map(|member| &member.uses);
        let clash = uses().find(|used| {
            !self.suggest(used.ty, self.program.variables[used.variable].ty, used.span)
        });
        let narrowed = members.iter().find(|member| self.lost_quantifier(&member.header).is_some());
        let culprit = clash.or_else(|| {
            let (_, own) = narrowed?.header.variables.first()?;
            uses().find(|used| used.variable == *own).or(uses().next())
        });
        if let Some(used) = culprit {
            let name = &self.program.variables[used.variable].name;
            let error = Diagnostic::error("polymorphic recursion is not supported")
                .label(
                    used.span,
                    format!("`{name}` is used at another type inside its own `let rec`"),
                )
                .hint("a recursive function is polymorphic only after its definition");
            self.error(error);
        }
    }

    fn warn_if_hiding(&mut self, binding: &Binding, uses: &[Use]) {
        let (true, Some(name), Some(used)) = (binding.sees_itself, name_of(binding), uses.first())
        else {
            return;
        };
        let hidden = self.scope.all(Space::Value, &name.text).next().map(|entry| entry.meaning);
        if let Some(Meaning::Variable(hidden) | Meaning::Recursive(hidden, _)) = hidden
            && let Some(earlier) = self.environment.binders[hidden]
        {
            let name = &name.text;
            let warning =
                Diagnostic::warning(format!("`{name}` calls itself, not the earlier `{name}`"))
                    .label(used.span, "this is the function being defined")
                    .label(earlier, "it hides this one")
                    .hint("write `let rec` if that is meant, and choose another name if it is not");
            self.warn(warning);
        }
    }
}
