//! `let` and `let rec`: where types are generalised.

use super::pattern::Bound;
use super::{Because, Checker, Expected};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::tree::{self as syntax, Binding, Name, TypeKind};
use crate::types::Typing;
use crate::types::scope::{Meaning, Space};
use crate::types::store::{GENERIC, TypeId};
use crate::types::tree::{Expr, ExprKind, Pattern, PatternKind, Statement, VarId};
use rustc_hash::FxHashSet;
use std::slice;

/// A use of a variable inside its own `let rec`.
#[derive(Clone, Copy)]
pub struct Use {
    pub variable: VarId,
    pub ty: TypeId,
    pub span: Span,
}

/// The left-hand side of a binding.
struct Header<'s> {
    pattern: Pattern,
    variables: Vec<(Name, VarId)>,
    expected: Expected,
    /// From an annotation `'a 'b. T`: the names, what they stand for inside, and the scheme.
    quantified: &'s [Name],
    instances: Vec<TypeId>,
    scheme: Option<TypeId>,
}

/// A checked binding of a `let rec`, and its uses of the group.
struct Member<'s> {
    header: Header<'s>,
    value: Expr,
    uses: Vec<Use>,
}

type Defined = Vec<(Name, Meaning)>;

pub fn name_of(binding: &Binding) -> Option<&Name> {
    match &binding.pattern.kind {
        syntax::PatternKind::Variable(name) => Some(name),
        _ => None,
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
            let each = all.iter().flat_map(|binding| match binding.sees_itself {
                true => self.group(slice::from_ref(binding), out),
                false => self.single(binding, out),
            });
            each.collect()
        };
        if all.len() > 1 {
            self.check_distinct(defined.iter().map(|pair| &pair.0), "name", "bound");
        }
        defined
    }

    fn single(&mut self, binding: &Binding, out: &mut Vec<Statement>) -> Defined {
        let (failures, outer) = (self.report.failures, self.defining.len());
        let function = !binding.parameters.is_empty()
            || matches!(
                binding.value.kind,
                syntax::ExprKind::Function(..) | syntax::ExprKind::Cases(_)
            );
        self.defining.extend(name_of(binding).filter(|_| function).cloned());
        let (header, value) = self.deeper(|checker| {
            let header = checker.header(binding);
            let value = checker.right_side(binding, &header);
            (header, value)
        });
        self.defining.truncate(outer);
        self.warn_if_refutable(&header.pattern, failures);
        self.check_quantifiers(&header, failures);
        let generalise = self.typing == Typing::Polymorphic && self.program.is_value(&value);
        let generic = self.close(&header, generalise);
        out.push(Statement::Let { pattern: header.pattern, value, generic });
        self.meanings_of(header.variables, failures)
    }

    fn header<'s>(&mut self, binding: &'s Binding) -> Header<'s> {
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
            None if name_of(binding).is_some() => self.anything(),
            None => Expected::new(self.fresh(), Because::Pattern(binding.pattern.span)),
        };
        let mut bound = Bound::default();
        let pattern = self.pattern(&binding.pattern, expected, &mut bound);
        Header { pattern, variables: bound.variables, expected, quantified, instances, scheme }
    }

    fn right_side(&mut self, binding: &Binding, header: &Header) -> Expr {
        let Binding { pattern, parameters, annotation, value, .. } = binding;
        self.naming(header.quantified, &header.instances, |checker| {
            if parameters.is_empty() {
                return checker.expr(value, header.expected);
            }
            let span = pattern.span.to(value.span);
            let function =
                checker.function(parameters, annotation.as_ref(), value, span, header.expected);
            checker.require(function, header.expected)
        })
    }

    /// Gives whether a variable was generalised.
    fn close(&mut self, header: &Header, generalise: bool) -> bool {
        let (types, variables) = (&mut self.program.types, &self.program.variables);
        types.close(header.expected.ty, self.level, generalise);
        for (_, variable) in &header.variables {
            types.close(variables[*variable].ty, self.level, generalise);
        }
        self.check_type_size(header.pattern.span);
        self.program.types.level(header.expected.ty) == GENERIC
    }

    fn meanings_of(&self, variables: Vec<(Name, VarId)>, failures: usize) -> Defined {
        let sound = self.report.failures == failures;
        let meaning =
            |id| if sound { Meaning::Variable(id) } else { Meaning::Broken(Space::Value) };
        variables.into_iter().map(|(name, id)| (name, meaning(id))).collect()
    }

    /// The first of the quantified names that no longer stands for every type.
    fn lost_quantifier<'s>(&self, header: &Header<'s>) -> Option<&'s Name> {
        let (types, mut seen) = (&self.program.types, FxHashSet::default());
        let mut general = |ty| {
            let variable = types.find(ty);
            types.is_unknown(variable)
                && types.level(variable) > self.level
                && seen.insert(variable)
        };
        let lost = header.quantified.iter().zip(&header.instances).find(|pair| !general(*pair.1));
        lost.filter(|_| self.typing != Typing::Untyped).map(|pair| pair.0)
    }

    fn check_quantifiers(&mut self, header: &Header, failures: usize) {
        if let Some(name) =
            self.lost_quantifier(header).filter(|_| self.report.failures == failures)
        {
            let ty = self.show(header.expected.ty);
            let error = Diagnostic::error("this definition is less general than its annotation")
                .label(name.span, "this promises that any type will do")
                .label(header.pattern.span, format!("but the definition has type {ty}"));
            self.error(error);
        }
    }

    fn group(&mut self, bindings: &[Binding], out: &mut Vec<Statement>) -> Defined {
        let failures = self.report.failures;
        let members = self.deeper(|checker| checker.scoped(|checker| checker.members(bindings)));
        members.iter().for_each(|member| self.check_quantifiers(&member.header, failures));
        self.check_uses_are_monomorphic(&members, failures);
        if let ([binding], [member]) = (bindings, &members[..]) {
            self.warn_if_hiding(binding, &member.uses);
        }
        // What comes before a function in its definition moves out of the group, where it could
        // not mention generalised variables.
        let generalise = self.typing == Typing::Polymorphic
            && members.iter().all(|Member { value, uses, .. }| match value.kind {
                ExprKind::Function(..) => true,
                _ => uses.is_empty() && self.program.is_value(value),
            });
        let alone = members.len() == 1;
        let (mut functions, mut variables) = (vec![], vec![]);
        for Member { header, value, uses } in members {
            let generic = self.close(&header, generalise);
            variables.extend(header.variables);
            if uses.is_empty() && (alone || !matches!(value.kind, ExprKind::Function(..))) {
                out.push(Statement::Let { pattern: header.pattern, value, generic });
            } else {
                functions.extend(self.recursive_function(header.pattern, value, &uses, out));
            }
        }
        out.extend((!functions.is_empty()).then_some(Statement::Recursive(functions)));
        self.meanings_of(variables, failures)
    }

    fn members<'s>(&mut self, bindings: &'s [Binding]) -> Vec<Member<'s>> {
        let headers: Vec<_> = bindings.iter().map(|binding| self.header(binding)).collect();
        let mut group = FxHashSet::default();
        for header in &headers {
            for (name, variable) in &header.variables {
                let scheme = header.scheme.filter(|_| header.variables.len() == 1);
                self.define(name, Meaning::Recursive(*variable, scheme.map(|ty| (ty, self.level))));
                group.insert(*variable);
            }
        }
        let members = bindings.iter().zip(headers).map(|(binding, header)| {
            let start = self.recursive_uses.len();
            let value = self.right_side(binding, &header);
            let uses =
                self.recursive_uses.extract_if(start.., |used| group.contains(&used.variable));
            Member { header, value, uses: uses.collect() }
        });
        members.collect()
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
            let header = &narrowed?.header;
            uses()
                .find(|used| header.variables.iter().any(|own| own.1 == used.variable))
                .or(uses().next())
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

    /// A member must be a function, though statements that do not use the group may come first.
    fn recursive_function(
        &mut self,
        pattern: Pattern,
        mut value: Expr,
        uses: &[Use],
        out: &mut Vec<Statement>,
    ) -> Option<(VarId, Expr)> {
        while let ExprKind::Block(statements, last) = value.kind {
            out.extend(statements);
            value = *last;
        }
        let function = Some(value.span).filter(|_| matches!(value.kind, ExprKind::Function(..)));
        let inside =
            |span: Span| function.is_some_and(|f| f.start <= span.start && span.end <= f.end);
        let outside = uses.iter().find(|used| !inside(used.span));
        if let (PatternKind::Variable(variable), None) = (&pattern.kind, outside) {
            return Some((*variable, value));
        }
        let error = Diagnostic::error("a recursive value that is not a function is not supported")
            .label(
                outside.map_or(pattern.span, |used| used.span),
                "this is needed before it has a value",
            )
            .hint("give the definition a parameter, as in `let rec f () = …`");
        self.error(error);
        None
    }
}
