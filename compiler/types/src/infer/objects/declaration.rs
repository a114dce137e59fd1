//! Groups of classes. Each defines the type of its objects, a class type and, unless it is only
//! that, a class. Inside the group they are used at their own parameters, as functions are in `let rec`.

use crate::class::{Class, ClassType};
use crate::data::{Data, DataId, Definition};
use crate::infer::{Because, Checker, Expected};
use crate::resolve::{Meaning, Space};
use crate::rules::recursion::mentions;
use crate::store::{Birth, GENERIC, Row, Tail, TypeId};
use crate::tree::{Expr, ExprKind, Parameter, PatternKind, Statement, VarId, Variable};
use crate::variance::Variance;
use rustc_hash::FxHashSet;
use std::mem::replace;
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{ClassDeclaration, ClassSort, Classes};

/// A class whose group is being checked.
pub struct Unfinished {
    /// The type of its objects.
    closed: TypeId,
    pub has_body: bool,
    /// The types `#c` so far.
    pub open_uses: Vec<(TypeId, Span)>,
    /// Where `self` has been coerced to the type of its objects, with the type of that `self`.
    coercions: Vec<(TypeId, Span)>,
}

struct Head<'s> {
    written: &'s ClassDeclaration,
    data: DataId,
    /// Of the class, and of the class type.
    variables: [VarId; 2],
}

impl Checker<'_> {
    pub(in crate::infer) fn classes(
        &mut self,
        Classes { sort, declarations }: &Classes,
        out: &mut Vec<Statement>,
    ) {
        let (failures, birth) = (self.report.failures, self.birth());
        let (heads, classes) = self.deeper(|checker| {
            let heads: Vec<_> =
                declarations.iter().map(|it| checker.class_head(it, *sort, birth)).collect();
            let classes: Vec<_> = heads.iter().map(|it| checker.class_body(it, *sort)).collect();
            (heads, classes)
        });
        let mut lets = vec![];
        let classes: Vec<_> =
            classes.into_iter().map(|it| it.map(|it| without_lets(it, &mut lets))).collect();
        self.keep_weak(&lets);
        let functions = heads.iter().zip(classes).filter_map(|(head, class)| {
            let class = class.filter(|_| *sort == ClassSort::Definition)?;
            self.program.classes.insert(head.variables[0], Rc::new(class));
            (!head.written.is_virtual).then(|| (head.variables[0], self.constructor_function(head)))
        });
        let functions = functions.collect();
        self.finish_classes(&heads, failures);
        if self.report.failures > failures {
            let spaces = [Space::Type, Space::ClassType, Space::Class];
            return declarations.iter().for_each(|it| {
                spaces.into_iter().for_each(|space| self.define(&it.name, Meaning::Broken(space)))
            });
        }
        self.emit_classes(&heads, lets, functions, out);
        for Head { written, variables, .. } in
            heads.iter().filter(|_| *sort != ClassSort::Specification)
        {
            if self.is_listed() {
                let (name, is_type) = (
                    format!("{}{}", self.nesting.path, written.name.text),
                    *sort == ClassSort::Type,
                );
                self.list_line(crate::print::Printer::full().print_class(
                    self.program,
                    &name,
                    variables[0],
                    is_type,
                ));
            }
        }
    }

    fn class_head<'s>(
        &mut self,
        written: &'s ClassDeclaration,
        sort: ClassSort,
        birth: Birth,
    ) -> Head<'s> {
        let ClassDeclaration { name, is_virtual, .. } = written;
        self.check_distinct(&written.parameters, "type parameter", "declared");
        let (parameters, closed): (Vec<_>, _) =
            (written.parameters.iter().map(|_| self.fresh()).collect(), self.with_methods([]));
        let data = Data {
            key: name.text.clone(),
            owner: self.nesting.owner,
            manifest: Some(closed),
            span: Some(name.span),
            is_class: true,
            is_unfinished: true,
            variance: written.marks.iter().map(|&it| Variance::declared(it)).collect(),
            ..Data::new(
                format!("{}{}", self.nesting.path, name.text),
                parameters.clone(),
                Definition::Abstract,
            )
        };
        let (data, constructor) = (self.program.add_declared(data, birth), self.fresh());
        let (ty, member_of) = (
            self.program.types.arrow(TypeId::UNIT, constructor),
            self.nesting.owner.filter(|_| sort == ClassSort::Specification),
        );
        let variables = [(); 2].map(|()| {
            let variable =
                self.program.variables.push(Variable { name: name.text.clone(), ty, member_of });
            let class = ClassType {
                parameters: parameters.clone(),
                constructor,
                members: vec![],
                is_virtual: *is_virtual,
            };
            self.program.class_types.insert(variable, class);
            self.objects.unfinished.insert(
                variable,
                Unfinished { closed, has_body: false, open_uses: vec![], coercions: vec![] },
            );
            variable
        });
        let (objects, labels) =
            (self.program.declared_type(data), self.leading_labels(&written.class));
        let guess = labels.into_iter().flatten().rfold(None, |result: Option<TypeId>, label| {
            let parameter = self.fresh_parameter(label);
            Some(self.program.types.labelled_arrow(label, parameter, result.unwrap_or(objects)))
        });
        guess.into_iter().for_each(|it| _ = self.try_unify(constructor, it, name.span));
        self.define(name, Meaning::Type(data));
        self.define(name, Meaning::ClassType(variables[1]));
        if sort != ClassSort::Type {
            self.define(name, Meaning::Class(variables[0]));
        }
        Head { written, data, variables }
    }

    /// The labels of all the parameters of a class, if its text shows them.
    fn leading_labels(
        &mut self,
        class: &stilt_syntax::tree::Class,
    ) -> Option<Vec<crate::store::Label>> {
        use stilt_syntax::tree::ClassKind::*;
        match &class.kind {
            Function(parameters, body) => {
                Some([self.labels_of(parameters), self.leading_labels(body)?].concat())
            }
            Let(_, body) | Sealed(body, _) => self.leading_labels(body),
            Object(_) => Some(vec![]),
            _ => None,
        }
    }

    fn class_body(
        &mut self,
        &Head { written, data, variables }: &Head,
        sort: ClassSort,
    ) -> Option<Class> {
        let (span, parameters) = (written.name.span, self.program.data[data].parameters.clone());
        let own = written
            .parameters
            .iter()
            .map(|it| it.text.clone())
            .zip(parameters.iter().copied())
            .collect();
        let outer = replace(&mut self.type_variables, own);
        let found = self.in_scope_named(Some(&written.name.text), |it| {
            it.class(&written.class, sort != ClassSort::Definition)
        });
        self.type_variables = outer;
        let (class, ty) = found?;
        let ty = ClassType { parameters, is_virtual: written.is_virtual, ..ty };
        if !written.is_virtual {
            self.refuse_virtual(&ty.members, Some(&written.name), span);
        }
        let own = ty.own(&self.program.types);
        let guess = self.program.class_types[&variables[0]].constructor;
        // As a class type, it takes no arguments.
        for (variable, constructor) in variables.into_iter().zip([ty.constructor, own]) {
            self.program.class_types.insert(variable, ClassType { constructor, ..ty.clone() });
            self.objects.unfinished.entry(variable).and_modify(|it| it.has_body = true);
        }
        let uses = self
            .objects
            .unfinished
            .get_mut(&variables[1])
            .map(|it| std::mem::take(&mut it.open_uses));
        let because = Because::Rule("a class has one type in all of its group");
        for (used, span) in uses.into_iter().flatten() {
            let open = self.program.types.refresh(&[own], &[own], Tail::Flexible, self.level)[0];
            self.require_type(open, span, Expected::new(used, because));
        }
        let types = &mut self.program.types;
        let constructor = types.refresh(&[ty.constructor], &[own], Tail::Flexible, self.level)[0];
        let (closed, arrows) =
            (types.final_result(constructor), Vec::from_iter(types.arrows(constructor)));
        types.set_row(closed, Row { is_closed: true, ..types.as_row(closed)?.clone() });
        let objects = self.program.declared_type(data);
        self.require_type(closed, span, Expected::new(objects, because));
        let constructor = arrows
            .into_iter()
            .rfold(objects, |result, it| self.program.types.labelled_arrow(it.0, it.1, result));
        self.require_type(constructor, span, Expected::new(guess, because));
        Some(class)
    }

    /// The types that the group at hand is still deciding.
    pub(in crate::infer) fn unfinished_classes(&self) -> Vec<TypeId> {
        let types = self.objects.unfinished.iter().flat_map(|(class, it)| {
            let parameters = self.program.class_types[class].parameters.iter().copied();
            it.open_uses.iter().map(|it| it.0).chain([it.closed]).chain(parameters)
        });
        types.collect()
    }

    /// Whether this is `(self :> c)` inside `c`, which is checked once `c` is known.
    pub(in crate::infer) fn coerces_self(&mut self, from: TypeId, to: TypeId, span: Span) -> bool {
        let types = &self.program.types;
        let is_self = types.as_row(from).is_some_and(|row| row.tail == Tail::SelfType);
        let mut all = self.objects.unfinished.values_mut();
        let target =
            all.find(|it| is_self && !it.has_body && types.find(it.closed) == types.find(to));
        target.map(|it| it.coercions.push((from, span))).is_some()
    }

    /// What the `let`s before a class's parameters make is shared by all its objects.
    fn keep_weak(&mut self, lets: &[Statement]) {
        let names = lets.iter().flat_map(|statement| match statement {
            Statement::Let { pattern, .. } => pattern.variables(),
            Statement::Recursive(group) => group.iter().map(|it| it.0).collect(),
            _ => vec![],
        });
        let types = names
            .flat_map(|it| self.program.types.free_variables(&[self.program.variables[it].ty]))
            .collect();
        self.program.types.move_out(types, self.level);
    }

    /// `fun () a b -> an object of (c a b)`
    fn constructor_function(&mut self, head: &Head) -> Expr {
        let (class, span) = (head.variables[0], head.written.name.span);
        let (function, types) = (self.program.variables[class].ty, &self.program.types);
        let (parameters, result): (Vec<_>, _) =
            (types.arrows(function).map(|it| it.1).collect(), types.final_result(function));
        let names: Vec<_> = parameters.into_iter().map(|ty| self.temporary(ty)).collect();
        let named = Class::Named(class, self.program.class_types[&class].clone(), span);
        let applied = Class::Apply(
            Box::new(named),
            names[1..].iter().map(|&it| self.reference(it, span)).collect(),
        );
        let parameters =
            names.iter().map(|&it| Parameter { pattern: self.binder(it, span), default: None });
        let object = Expr::new(ExprKind::Object(Rc::new(applied)), result, span);
        Expr::new(ExprKind::Function(parameters.collect(), Box::new(object)), function, span)
    }

    fn finish_classes(&mut self, heads: &[Head], failures: usize) {
        for variable in heads.iter().flat_map(|it| it.variables) {
            let Some(Unfinished { closed, coercions, .. }) =
                self.objects.unfinished.remove(&variable)
            else {
                continue;
            };
            for (own, span) in coercions
                .into_iter()
                .filter(|_| self.report.failures == failures)
                .collect::<Vec<_>>()
            {
                let own =
                    self.program.types.refresh(&[own], &[own], Tail::Rigid, self.level + 1)[0];
                self.require_subtype(own, Expected::new(closed, Because::Unknown), span);
            }
        }
        let mut all = vec![];
        for &Head { data, variables: [class, _], .. } in heads {
            let (ty, types) = (&self.program.class_types[&class], &mut self.program.types);
            let own = ty.own(types);
            if types.as_row(own).is_some() {
                types.set_tail(own, Tail::Flexible);
            }
            all.extend(ty.types().into_iter().chain(self.program.data[data].manifest));
            all.push(self.program.variables[class].ty);
            self.program.data[data].is_unfinished = false;
        }
        let all = self.program.types.tuple(&all);
        self.program.types.close(all, self.level, true);
        self.program.infer_variance(&Vec::from_iter(heads.iter().map(|it| it.data)));
        for head in heads {
            if self.report.failures == failures {
                self.require_closed_class(head);
                if let Data { parameters, manifest: Some(objects), .. } =
                    self.program.data[head.data].clone()
                {
                    self.require_deducible(&parameters, &[objects], &head.written.name);
                }
                self.check_written_marks(&head.written.parameters, &head.written.marks, head.data);
            }
        }
    }

    /// A method may mention only the variables of the class's parameters, and `self`.
    fn require_closed_class(&mut self, head: &Head) {
        let (ty, types) = (&self.program.class_types[&head.variables[0]], &self.program.types);
        let (own, name) = (types.find(ty.own(types)), &head.written.name);
        let bound = types.free_variables(&ty.parameters);
        let is_weak = |&it: &TypeId| types.is_flexible(it) && types.level(it) != GENERIC;
        let is_free = |&it: &TypeId| it != own && types.is_flexible(it) && !bound.contains(&it);
        let open = |member: &&crate::class::ClassMember| {
            member.is_public() && types.variables_outside(member.ty, own).iter().any(is_free)
        };
        let error = if types.as_row(own).is_some_and(|it| !it.is_exact())
            && types.level(own) != GENERIC
        {
            Diagnostic::error(format!(
                "the type of `self` would escape from the class `{}`",
                name.text
            ))
            .label(name.span, "a class that inherits from it has another")
            .hint("coerce `self` to a closed type, as in `(self :> c)`")
        } else if let Some(member) = ty.members.iter().find(open) {
            self.explain().open_method(member, name)
        } else if types.free_variables(&ty.types()).iter().any(is_weak) {
            Diagnostic::error(format!("the type of the class `{}` has a weak variable", name.text))
                .label(name.span, "annotate what it uses with a type")
        } else {
            return;
        };
        self.error(error);
    }

    /// A `let` that uses a class of the group joins the group.
    fn emit_classes(
        &mut self,
        heads: &[Head],
        lets: Vec<Statement>,
        functions: Vec<(VarId, Expr)>,
        out: &mut Vec<Statement>,
    ) {
        let (mut group, mut values): (FxHashSet<_>, _) =
            (heads.iter().map(|it| it.variables[0]).collect(), vec![]);
        for statement in lets {
            let mut is_tied = false;
            crate::visit::statement_parts(&statement, &mut |it| is_tied |= mentions(it, &group));
            let members = match statement {
                _ if !is_tied => {
                    out.push(statement);
                    continue;
                }
                Statement::Recursive(members) => members,
                Statement::Let { pattern, value, .. } => match pattern.kind {
                    PatternKind::Variable(name) => vec![(name, value)],
                    PatternKind::Any => vec![(self.temporary(value.ty), value)],
                    _ => return self.error(self.explain().recursive_pattern(pattern.span)),
                },
                _ => continue,
            };
            group.extend(members.iter().map(|it| it.0));
            values.extend(members);
        }
        self.check_right_sides(&group, &Vec::from_iter(values.iter().map(|it| it.1.clone())));
        values.extend(functions);
        out.extend((!values.is_empty()).then_some(Statement::Recursive(values)));
    }
}

/// Takes out the `let`s that run once, where the class is defined. As in OCaml, a class type keeps them in.
fn without_lets(class: Class, out: &mut Vec<Statement>) -> Class {
    match class {
        Class::Block(statements, inner) => {
            out.extend(statements);
            without_lets(*inner, out)
        }
        class => class,
    }
}
