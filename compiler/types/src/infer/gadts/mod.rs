//! GADTs: constructors that say what type they make, and so tell their patterns about types.
//!
//! The equations themselves are the store's, in `store/gadts`.

mod possible;

use super::annotation::Free;
use super::pattern::Bound;
use super::{Because, Checker, Expected};
use crate::data::{Constructor, ConstructorId, DataId};
use crate::resolve::Meaning;
use crate::store::{Clash, Equation, Refinement, TypeId, View};
use crate::tree::{Pattern, PatternKind};
use std::mem::replace;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, ConstructorDeclaration, Name};

/// The parts of the argument `(type a b) (p : T)`. Another has no names and no type.
pub fn named_types(
    argument: Option<&syntax::Pattern>,
) -> (&[Name], Option<&syntax::Pattern>, Option<&syntax::Type>) {
    use syntax::PatternKind::{Abstract, Annotated, Tuple};
    match argument.map(|it| &it.kind) {
        Some(Abstract(names, inner)) => match &inner.kind {
            Annotated(inner, ty) => (names, Some(inner), Some(ty)),
            _ => (names, Some(inner), None),
        },
        // Several arguments are no tuple, but may be annotated as one.
        Some(Annotated(inner, ty)) if matches!(&inner.kind, Tuple(parts) if parts.len() > 1) => {
            (&[], Some(inner), Some(ty))
        }
        _ => (&[], argument, None),
    }
}

impl Checker<'_> {
    /// `C : arguments -> result`, whose type variables are its own.
    pub(super) fn generalised_constructor(
        &mut self,
        data: DataId,
        written: &ConstructorDeclaration,
        result: &syntax::Type,
    ) -> Constructor {
        self.program.erases = true;
        let own = written
            .quantified
            .iter()
            .map(|it| (it.text.clone(), self.unknown(Free::Declared)))
            .collect();
        let (outer, failures) = (replace(&mut self.type_variables, own), self.report.failures);
        let undeclared = self.undeclared.len();
        let (made, ty) =
            (self.constructor_arguments(data, written), self.type_of(result, Free::Declared));
        self.type_variables = outer;
        let unlisted = self.undeclared[undeclared..]
            .iter()
            .find(|_| !written.quantified.is_empty())
            .filter(|it| &*it.1.text != "_");
        if let Some((variable, name)) = unlisted {
            self.error(self.explain().undeclared_variable(*variable, Some(name), &written.name));
        }
        let types = &self.program.types;
        let arguments = match types.view(ty) {
            View::Data(found, arguments)
                if self.program.data[found].key == self.program.data[data].key
                    && types.as_alias(ty).is_none()
                    || found == data =>
            {
                arguments.to_vec()
            }
            _ if let Some((named, arguments)) = types.as_alias(ty)
                && self.program.data[named].span == self.program.data[data].span =>
            {
                arguments.to_vec()
            }
            _ => {
                if self.report.failures == failures {
                    self.error(self.explain().foreign_result(&written.name, data, ty, result.span));
                }
                self.program.data[data].parameters.clone()
            }
        };
        Constructor { result: Some(self.program.types.tuple(&arguments)), ..made }
    }

    /// The type that such a constructor makes, and those of its fields, with new variables.
    pub(super) fn generalised_instance(
        &mut self,
        id: ConstructorId,
        declaration: DataId,
    ) -> (TypeId, Vec<TypeId>) {
        let constructor = &self.program.constructors[id];
        let repeated = self
            .program
            .repeated_parts(declaration, constructor.index)
            .filter(|_| constructor.inline_record.is_none());
        let declared = repeated.map_or_else(
            || [&constructor.fields[..], constructor.result.as_slice()].concat(),
            <[_]>::to_vec,
        );
        let mut fields = self.program.types.instantiate_all(&declared, self.level);
        let arguments =
            fields.pop().map_or(vec![], |result| self.program.types.view(result).parts());
        let ty = match self.program.data[declaration].manifest {
            Some(_) => self.program.apply_type(declaration, &arguments),
            None => self.program.types.data(declaration, &arguments),
        };
        (ty, fields)
    }

    /// Matches a value of some type with such a constructor. Gives what `generalised_instance` does.
    fn refine(
        &mut self,
        id: ConstructorId,
        declaration: DataId,
        matched: TypeId,
        span: Span,
    ) -> (TypeId, Vec<TypeId>, Result<(), Clash>) {
        let birth = self.program.types.next_birth();
        let (ty, fields) = self.generalised_instance(id, declaration);
        let hidden = self.hidden_variables(ty, &fields);
        let owners =
            self.nesting.owner.into_iter().flat_map(|it| self.program.modules.ancestors(it));
        let (enclosing, name) =
            (Vec::from_iter(owners), self.program.constructors[id].name.clone());
        let refinement = Refinement { constructor: &name, birth, enclosing: &enclosing };
        (ty, fields, self.program.refine([ty, matched], &hidden, refinement, span))
    }

    /// The existentials of a constructor.
    fn hidden_variables(&self, result: TypeId, fields: &[TypeId]) -> Vec<TypeId> {
        let types = &self.program.types;
        let (shown, mut hidden) = (types.free_variables(&[result]), types.free_variables(fields));
        hidden.retain(|&it| {
            !shown.contains(&it) && types.is_flexible(it) && types.birth(it) == types.now()
        });
        hidden.sort_unstable();
        hidden
    }

    /// The type of the pattern of such a constructor, and what it expects of each field.
    pub(super) fn refining(
        &mut self,
        id: ConstructorId,
        declaration: DataId,
        [name, span]: [Span; 2],
        expected: Expected,
        bound: &Bound,
    ) -> (TypeId, Vec<Expected>) {
        // Only the arguments of the type are learnt. That it is this type must be known.
        let (whole, _) = self.instance(declaration, expected.ty, span);
        let assumed = self.program.types.assumed();
        let (ty, fields, outcome) = match bound.without_types {
            _ if let Err(clash) = self.program.unify(whole, expected.ty, span) => {
                let (ty, fields) = self.generalised_instance(id, declaration);
                (ty, fields, Err(clash))
            }
            None => self.refine(id, declaration, expected.ty, span),
            Some(place) => {
                self.program.types.next_birth();
                let (ty, fields) = self.generalised_instance(id, declaration);
                if !self.hidden_variables(ty, &fields).is_empty() {
                    self.error(self.explain().misplaced_existential(id, place, span));
                }
                (ty, fields, self.program.unify(ty, expected.ty, span))
            }
        };
        if let Some(clash) = outcome.err().filter(|_| self.typing != crate::Typing::Untyped) {
            self.error_with(|checker| checker.explain().pattern(ty, span, expected, clash));
        }
        self.program.equations.insert(ty, self.program.types.assumed_since(assumed).to_vec());
        (ty, fields.into_iter().map(|ty| Expected::new(ty, Because::Declaration(name))).collect())
    }

    /// Whether it is such a pattern, whose type need only be compatible with what it matches.
    pub(super) fn is_refining(&self, pattern: &Pattern) -> bool {
        matches!(pattern.kind, PatternKind::Construct(..))
            && self.program.equations.contains_key(&pattern.ty)
    }

    /// Gives the names of `C (type a) (p : T)` to the types that the pattern at `span` has found.
    pub(super) fn name_hidden_types(
        &mut self,
        names: &[Name],
        annotation: Option<&syntax::Type>,
        fields: &[Expected],
        span: Span,
        bound: &mut Bound,
    ) {
        let failures = self.report.failures;
        let variables: Vec<_> = names.iter().map(|_| self.fresh()).collect();
        if let Some(annotation) = annotation {
            let written = self.scoped(|checker| {
                names
                    .iter()
                    .zip(&variables)
                    .for_each(|(name, &ty)| checker.define_local_type(name, ty));
                checker.annotation(annotation).ty
            });
            let types: Vec<_> = fields.iter().map(|it| it.ty).collect();
            let whole =
                if let [only] = types[..] { only } else { self.program.types.tuple(&types) };
            self.require_pattern(
                written,
                annotation.span,
                Expected::new(whole, Because::Declaration(span)),
            );
        }
        let mut named = vec![];
        for (name, variable) in names.iter().zip(variables) {
            let is_hidden = |it: &DataId| {
                self.program.data[*it].is_existential && self.program.data[*it].span == Some(span)
            };
            let types = &self.program.types;
            match types
                .own_data(types.find(variable))
                .filter(|it| is_hidden(it) && !named.contains(it))
            {
                Some(hidden) => {
                    self.program.data[hidden].name = name.text.to_string();
                    let stand_in = self.temporary(TypeId::UNIT);
                    self.disguised.insert(stand_in, Meaning::Type(hidden));
                    bound.variables.push((name.clone(), stand_in));
                    named.push(hidden);
                }
                None if self.report.failures == failures => self.error(
                    Diagnostic::error(format!(
                        "`{}` names no type that this constructor hides",
                        name.text
                    ))
                    .label(name.span, "")
                    .hint("say which it is with an annotation, as in `C (type a) (x : a)`"),
                ),
                None => {}
            }
        }
    }

    /// Undoes the equations that `check` leaves.
    pub(super) fn assuming<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let assumed = self.program.types.assumed();
        let result = check(self);
        self.program.types.forget(assumed);
        result
    }

    /// Has equations hold from here on.
    pub(super) fn assume(&mut self, equations: Vec<Equation>) {
        if !equations.is_empty() {
            let birth = self.program.types.next_birth();
            equations
                .into_iter()
                .for_each(|it| self.program.types.assume(Equation { birth, ..it }));
        }
    }

    /// Checks the guard and the body of an arm.
    pub(super) fn under_equations<T>(
        &mut self,
        equations: Vec<Equation>,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.assuming(|checker| {
            checker.assume(equations);
            checker.scoped(check)
        })
    }

    /// A type that a pattern hides is one type, so what it matches cannot have many.
    pub(super) fn keep_one_type(&mut self, pattern: &Pattern, matched: TypeId) {
        let hides =
            |it: &Pattern| self.is_refining(it) || matches!(it.kind, PatternKind::Unpack(_));
        if self.program.erases && pattern.everywhere().any(hides) {
            self.program.types.move_out(vec![matched], self.level);
        }
    }

    /// The type of such a pattern read as an expression, from those of its parts, unless it hides a type.
    pub(super) fn rebuilt_generalised(
        &mut self,
        id: ConstructorId,
        parts: Vec<TypeId>,
        span: Span,
    ) -> Option<TypeId> {
        let constructor = &self.program.constructors[id];
        if constructor.inline_record.is_some() || self.program.data[constructor.data].private {
            return None;
        }
        self.program.types.next_birth();
        let (ty, fields) = self.generalised_instance(id, self.program.constructors[id].data);
        let fits = self.hidden_variables(ty, &fields).is_empty()
            && fields
                .into_iter()
                .zip(parts)
                .all(|(wanted, found)| self.try_unify(wanted, found, span));
        fits.then_some(ty)
    }
}
