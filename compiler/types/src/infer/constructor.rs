//! Constructors, in expressions and in patterns.

use super::gadts::named_types;
use super::pattern::Bound;
use super::{Because, Checker, Expected, Home};
use crate::data::{Constructor, ConstructorId, DataId};
use crate::resolve::{Meaning, Space};
use crate::store::TypeId;
use crate::tree::{Expr, ExprKind, PatternKind};
use std::slice;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, Path};

impl Checker<'_> {
    /// The constructor of the expected type if it has one of this name, and else the one in scope.
    pub(super) fn select_constructor(
        &mut self,
        path: &Path,
        expected: TypeId,
    ) -> Option<ConstructorId> {
        let home = self.home(&path.modules)?;
        self.select_constructor_in(&home, path, expected)
    }

    fn select_constructor_in(
        &mut self,
        home: &Home,
        path: &Path,
        expected: TypeId,
    ) -> Option<ConstructorId> {
        let name = &path.name;
        let selected = match self.program.types.as_data(expected) {
            Some(data) if path.modules.is_empty() && !self.program.data[data].extensible => {
                self.member(data, name)
            }
            Some(data) => (self.meanings(home, Space::Constructor, &name.text))
                .find(|&meaning| self.program.owner(meaning) == Some(data)),
            None => None,
        };
        let selected = selected.filter(|m| m.space() == Space::Constructor);
        selected.into_iter().for_each(|meaning| self.index_use(home, name, meaning));
        match selected.or_else(|| self.lookup(Space::Constructor, path))? {
            Meaning::Constructor(id) => Some(id),
            _ => None,
        }
    }

    /// The type of a part of a value, given its declared type and the arguments of the whole's.
    pub fn part_type(&mut self, data: DataId, arguments: &[TypeId], declared: TypeId) -> TypeId {
        self.program.part_at(data, arguments, declared, self.level)
    }

    /// The type that a constructor makes, and what it expects of each field.
    fn constructor_type(
        &mut self,
        id: ConstructorId,
        declaration: DataId,
        name: Span,
        span: Span,
        expected: Expected,
    ) -> (TypeId, Vec<Expected>) {
        if self.program.constructors[id].result.is_some() {
            let (ty, fields) = self.generalised_instance(id, declaration);
            self.try_unify(ty, expected.ty, span);
            return (
                ty,
                fields
                    .into_iter()
                    .map(|ty| Expected::new(ty, Because::Declaration(name)))
                    .collect(),
            );
        }
        let (data, fields) = self.declared_arguments(id, declaration);
        self.note_signature(name, |program| [&fields[..], &[program.declared_type(data)]].concat());
        let (ty, arguments) = self.instance(declaration, expected.ty, span);
        let fields = fields.into_iter().map(|declared| {
            let ty = self.part_type(data, &arguments, declared);
            match self.program.types.is_unknown(declared) {
                true => expected.part(ty),
                false => Expected::new(ty, Because::Declaration(name)),
            }
        });
        (ty, fields.collect())
    }

    /// The types of a constructor's arguments, and the type whose parameters they mention.
    pub(super) fn declared_arguments(
        &mut self,
        id: ConstructorId,
        declaration: DataId,
    ) -> (DataId, Vec<TypeId>) {
        let Constructor { data, index, inline_record, .. } = self.program.constructors[id];
        match (inline_record, self.program.repeated_parts(declaration, index)) {
            (Some(record), _) if declaration != data && !self.program.is_added(id) => {
                let synonym = self.program.repeated_record(declaration, id, record);
                (declaration, vec![self.program.declared_type(synonym)])
            }
            (None, Some(parts)) => (declaration, parts.to_vec()),
            _ => (data, self.program.constructors[id].fields.clone()),
        }
    }

    pub(super) fn construct(
        &mut self,
        path: &Path,
        argument: Option<&syntax::Expr>,
        span: Span,
        expected: Expected,
    ) -> Expr {
        if let Some(home) = self.home(&path.modules)
            && let Some(id) = self.select_constructor_in(&home, path, expected.ty)
        {
            let arity = self.program.constructors[id].fields.len();
            let arguments = match argument {
                Some(syntax::Expr { kind: syntax::ExprKind::Tuple(parts), .. }) if arity > 1 => {
                    parts
                }
                _ => argument.map_or(&[][..], slice::from_ref),
            };
            if arguments.len() == arity {
                let data = self.program.constructors[id].data;
                let declaration = self.declaration_of(&home, &path.name, data, expected.ty);
                self.require_public_constructor(id, declaration, path.span());
                let (ty, fields) =
                    self.constructor_type(id, declaration, path.span(), span, expected);
                let arguments =
                    arguments.iter().zip(fields).map(|(part, ty)| self.passed(part, ty));
                return Expr::new(ExprKind::Construct(id, arguments.collect()), ty, span);
            }
            self.error_with(|checker| checker.explain().arity(id, arguments.len(), span));
        }
        argument.into_iter().for_each(|argument| drop(self.infer(argument)));
        Expr::failed(expected.ty, span)
    }

    pub(super) fn constructor_pattern(
        &mut self,
        path: &Path,
        argument: Option<&syntax::Pattern>,
        span: Span,
        expected: Expected,
        bound: &mut Bound,
    ) -> (PatternKind, TypeId) {
        if let Some(home) = self.home(&path.modules)
            && let Some(id) = self.select_constructor_in(&home, path, expected.ty)
        {
            let arity = self.program.constructors[id].fields.len();
            let (names, inner, annotation) = named_types(argument);
            let arguments: Vec<_> = match inner.map(|argument| (argument, &argument.kind)) {
                Some((_, syntax::PatternKind::Tuple(parts))) if arity > 1 => parts.iter().collect(),
                Some((any, syntax::PatternKind::Any)) => vec![any; arity],
                _ => inner.into_iter().collect(),
            };
            if arguments.len() == arity {
                let Constructor { data, inline_record, .. } = self.program.constructors[id];
                if let Some(annotated) = inline_record.and_then(|_| annotated_part(arguments[0])) {
                    self.error(self.explain().escaping_record(annotated));
                }
                let declaration = self.declaration_of(&home, &path.name, data, expected.ty);
                let (ty, fields) = match self.program.constructors[id].result {
                    Some(_) => self.refining(id, declaration, [path.span(), span], expected, bound),
                    None => self.constructor_type(id, declaration, path.span(), span, expected),
                };
                self.name_hidden_types(names, annotation, &fields, span, bound);
                let parts =
                    arguments.iter().zip(fields).map(|(part, ty)| self.pattern(part, ty, bound));
                return (PatternKind::Construct(id, parts.collect()), ty);
            }
            self.error_with(|checker| checker.explain().arity(id, arguments.len(), span));
        }
        argument.into_iter().for_each(|argument| self.failed_pattern(argument, bound));
        (PatternKind::Any, expected.ty)
    }
}

/// Where the whole of what a pattern matches is annotated, which would give its type a name.
fn annotated_part(pattern: &syntax::Pattern) -> Option<Span> {
    match &pattern.kind {
        syntax::PatternKind::Annotated(..) => Some(pattern.span),
        syntax::PatternKind::Alias(inner, _) => annotated_part(inner),
        syntax::PatternKind::Or(sides) => sides.iter().find_map(annotated_part),
        _ => None,
    }
}
