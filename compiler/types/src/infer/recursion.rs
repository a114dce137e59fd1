//! `let rec`.
//!
//! The functions of a group are defined together, and then its other values in order. A function
//! or a `lazy` of the group reads such a value from a cell that is filled once it exists, as in
//! `let rec ones = Cons (1, fun () -> ones)`. A value that is named any earlier has a shell.

use super::Checker;
use super::binding::{Defined, Header, is_function, name_of};
use super::cycle::{Holders, Kin, is_constant, outermost};
use crate::Typing;
use crate::data::{ConstructorId, DataId};
use crate::primitive::Primitive;
use crate::scope::{Meaning, Space};
use crate::store::{TypeId, View};
use crate::tree::{Arm, Expr, ExprKind, Pattern, PatternKind, Statement, VarId};
use rustc_hash::{FxHashMap, FxHashSet};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Binding, Name};

const STORE_ONLY: &str = "recursive data may only store the names of its group, or use them \
    inside a function or `lazy`";
const KNOWN_SHAPE: &str = "the right side must end in a constructor, a tuple, a record, an array, \
    a function or `lazy`";

/// The state of the groups that are being checked.
#[derive(Default)]
pub struct Recursion {
    uses: Vec<Use>,
    values: FxHashMap<VarId, Value>,
    /// The variables of the finished groups.
    kin: FxHashMap<VarId, Kin>,
    /// How many functions enclose the current expression.
    pub functions: u32,
}

/// A variable of a group that is not a function.
#[derive(Clone, Copy)]
struct Value {
    /// How many functions enclose the group.
    functions: u32,
    cell: Option<VarId>,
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
        let early = self.named_early(&members);
        if !early.is_empty() && self.report.failures == failures {
            self.check_data(&members, &early);
        }
        if let ([binding], [member]) = (bindings, &members[..]) {
            self.warn_if_hiding(binding, &member.uses);
        }
        let variables: Vec<_> =
            members.iter().flat_map(|member| member.header.variables.clone()).collect();
        let recursive = members.iter().any(|member| !member.uses.is_empty());
        let (functions, values): (Vec<_>, Vec<_>) =
            members.into_iter().partition(|member| recursive && member.is_function);
        // What cannot be generalised is closed first, to hold back the variables it shares.
        for member in &values {
            let Member { header, value, .. } = member;
            if recursive || self.forces(&header.pattern) || !self.may_generalise(value) {
                self.close(header, false);
            }
        }
        if self.typing == Typing::Polymorphic {
            values.iter().for_each(|member| self.check_quantifiers(&member.header, failures));
        }
        let mut after = vec![];
        for member in values {
            self.define_value(member, &early, out, &mut after);
        }
        let functions = functions.into_iter().map(|Member { header, value, .. }| {
            self.close(&header, self.typing == Typing::Polymorphic);
            (header.variables[0].1, value)
        });
        let functions: Vec<_> = functions.collect();
        out.extend((!functions.is_empty()).then_some(Statement::Recursive(functions)));
        out.extend(after);
        if recursive {
            self.note_kin(&variables);
        }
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
        self.foresee_labels(binding, header.expected.ty);
        // The members before this one can select fields by its annotated result.
        if let (Some(annotation), count @ 1..) = (&binding.annotation, binding.parameters.len()) {
            let labels = self.labels_of(&binding.parameters);
            let result =
                self.arrows(&labels, header.expected.ty, binding.pattern.span)[count - 1].result;
            let annotated = self.annotation(annotation).ty;
            self.suggest(result, annotated, annotation.span);
        }
        let scheme = header.scheme.filter(|_| is_function(binding)).map(|ty| (ty, self.level));
        for (name, variable) in &header.variables {
            self.define(name, Meaning::Recursive(*variable, scheme));
            let value = Value { functions: self.recursion.functions, cell: None };
            self.recursion.values.extend((!is_function(binding)).then_some((*variable, value)));
        }
        header
    }

    /// The value of a variable inside its own group.
    pub(super) fn recursive_use(&mut self, variable: VarId, ty: TypeId, span: Span) -> ExprKind {
        self.recursion.uses.push(Use { variable, ty, span, functions: self.recursion.functions });
        match self.recursion.values.get(&variable) {
            Some(value) if value.functions < self.recursion.functions => {
                self.read_cell(variable, span)
            }
            _ => ExprKind::Variable(variable),
        }
    }

    fn read_cell(&mut self, variable: VarId, span: Span) -> ExprKind {
        let cell = self.recursion.values[&variable].cell;
        let ty = self.program.variables[variable].ty;
        let option = self.program.types.data(DataId::OPTION, &[ty]);
        let cell = cell.unwrap_or_else(|| {
            let ty = self.program.types.data(DataId::REF, &[option]);
            self.temporary(ty)
        });
        self.recursion.values.entry(variable).and_modify(|value| value.cell = Some(cell));
        let contents =
            Expr::new(ExprKind::Field(Box::new(self.reference(cell, span)), 0), option, span);
        let value = self.temporary(ty);
        let some = PatternKind::Construct(ConstructorId::SOME, vec![self.binder(value, span)]);
        let arm = Arm::new(Pattern { kind: some, ty: option, span }, self.reference(value, span));
        ExprKind::Match { scrutinee: Box::new(contents), arms: vec![arm], handlers: vec![] }
    }

    /// Makes the cells and the shell of a value `before` the functions, and the value itself `after` them.
    fn define_value(
        &mut self,
        member: Member,
        early: &FxHashMap<VarId, Span>,
        before: &mut Vec<Statement>,
        after: &mut Vec<Statement>,
    ) {
        let Member { header, value, .. } = member;
        let generic = self.close(&header, true);
        let (pattern, span) = (header.pattern, value.span);
        let named = header.variables.iter().map(|it| it.1).find(|it| early.contains_key(it));
        let (mut shell, mut made) = (None, None);
        match named.map(|variable| (variable, outermost(&value))) {
            None if generic => after.push(Statement::Let { pattern, value, generic }),
            None => after.extend(self.destructure(pattern, value)),
            // It names nothing of the group, so it can be made first.
            Some((_, None)) => before.extend(self.destructure(pattern, value)),
            Some((variable, Some(Expr { kind: ExprKind::Function(..), .. }))) => {
                shell = Some((pattern, self.forwarder(variable, span)));
                made = Some(self.hoist(value, after));
            }
            Some((_, Some(layer))) if is_constant(layer) => {
                shell = Some((pattern, Expr { ty: header.expected.ty, ..layer.clone() }));
                after.push(Statement::Do(value));
            }
            Some((variable, Some(layer))) => {
                shell = Some((pattern, self.shell(layer, header.expected.ty)));
                let operands = vec![self.reference(variable, span), value];
                let fill = ExprKind::Primitive(Primitive::Fill, operands);
                after.push(Statement::Do(Expr::new(fill, TypeId::UNIT, span)));
            }
        }
        for (name, variable) in header.variables {
            let Some(cell) = self.recursion.values.get(&variable).and_then(|it| it.cell) else {
                continue;
            };
            let (span, pattern) = (name.span, self.binder(cell, name.span));
            let option =
                self.program.types.data(DataId::OPTION, &[self.program.variables[variable].ty]);
            let state = |id, fields| Expr::new(ExprKind::Construct(id, fields), option, span);
            let empty =
                ExprKind::Primitive(Primitive::MakeRef, vec![state(ConstructorId::NONE, vec![])]);
            let value = Expr::new(empty, pattern.ty, span);
            before.push(Statement::Let { pattern, value, generic: false });
            let made = made.take().unwrap_or_else(|| self.reference(variable, span));
            let full = state(ConstructorId::SOME, vec![made]);
            let fill =
                ExprKind::Primitive(Primitive::Assign, vec![self.reference(cell, span), full]);
            after.push(Statement::Do(Expr::new(fill, TypeId::UNIT, span)));
        }
        before.extend(shell.map(|(pattern, value)| Statement::Let { pattern, value, generic }));
    }

    /// The shell of a function: one that calls what its cell holds.
    fn forwarder(&mut self, variable: VarId, span: Span) -> Expr {
        let ty = self.program.variables[variable].ty;
        let View::Arrow(parameter, result) = self.program.types.view(ty) else {
            return Expr::failed(ty, span);
        };
        let function = Box::new(Expr::new(self.read_cell(variable, span), ty, span));
        let parameter = self.temporary(parameter);
        let call = ExprKind::Apply(function, vec![self.reference(parameter, span)]);
        let body = Box::new(Expr::new(call, result, span));
        Expr::new(ExprKind::Function(vec![parameter], body), ty, span)
    }

    /// The values that are named outside a function before they exist, each with such a place.
    fn named_early(&self, members: &[Member]) -> FxHashMap<VarId, Span> {
        let (mut later, mut early) = (FxHashSet::default(), FxHashMap::default());
        for member in members.iter().rev().filter(|member| !member.is_function) {
            later.extend(member.header.variables.iter().map(|pair| pair.1));
            let uses = member.uses.iter().rev().filter(|used| {
                used.functions == self.recursion.functions && later.contains(&used.variable)
            });
            early.extend(uses.map(|used| (used.variable, used.span)));
        }
        early
    }

    /// OCaml's rule, for a group in which a value is named early.
    fn check_data(&mut self, members: &[Member], early: &FxHashMap<VarId, Span>) {
        let names = members.iter().flat_map(|member| &member.header.variables).map(|it| it.1);
        let cells = names.clone().filter_map(|name| self.recursion.values.get(&name)?.cell);
        let mut holders =
            Holders { variables: names.chain(cells).collect(), kin: &self.recursion.kin };
        let error = members.iter().filter(|member| !member.is_function).find_map(|member| {
            let Member { header, value, uses, .. } = member;
            let named = header.variables.iter().find_map(|it| early.get(&it.1).copied());
            let (mention, why, hint) = match holders.expr(value) {
                Err(mention) => (mention, "this is used before it has a value", STORE_ONLY),
                Ok(_) if !matches!(header.pattern.kind, PatternKind::Variable(_)) => {
                    (named?, "this is a part of a pattern", "bind each value to a name of its own")
                }
                Ok(_) if outermost(value).is_some() => return None,
                Ok(held) => {
                    let mention = held.or(named.filter(|_| !uses.is_empty()))?;
                    (mention, "the shape of the value is not known beforehand", KNOWN_SHAPE)
                }
            };
            let error = Diagnostic::error("`let rec` cannot build this value");
            Some(error.label(mention, why).hint(hint))
        });
        error.into_iter().for_each(|error| self.error(error));
    }

    /// Ends a group, and remembers its variables for the check of a group around it.
    fn note_kin(&mut self, variables: &[(Name, VarId)]) {
        let Recursion { values, kin, .. } = &mut self.recursion;
        for &(_, variable) in variables {
            let first = variables[0].1;
            let cell = values.remove(&variable).and_then(|value| value.cell);
            kin.insert(variable, Kin { first, is_cell: false });
            kin.extend(cell.map(|cell| (cell, Kin { first, is_cell: true })));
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
