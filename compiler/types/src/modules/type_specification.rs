//! `type` in a signature.

use super::fit::{Fit, Imposed};
use super::signature::Removed;
use crate::data::ConstructorId;
use crate::infer::{Checker, Free};
use crate::print::Printer;
use crate::scope::{Meaning, Space};
use crate::store::{TypeId, View};
use crate::variance::Variance;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{
    Arguments, ConstructorDeclaration, Definition, FieldDeclaration, Type, TypeDeclaration,
};

/// A type of a signature that is some other type: the given module's, or a constraint's.
struct Known<'s> {
    declaration: &'s TypeDeclaration,
    meaning: Meaning,
    place: Span,
    constraints: Vec<Imposed>,
}

impl Known<'_> {
    fn is_removed(&self) -> bool {
        self.constraints.last().is_some_and(|last| last.removes)
    }
}

impl Checker<'_> {
    pub(super) fn type_specification(
        &mut self,
        recursive: bool,
        declarations: &[TypeDeclaration],
        fit: &Fit,
        removed: &mut Removed,
    ) {
        let (mut known, mut new) = (vec![], vec![]);
        for declaration in declarations {
            match self.known_type(declaration, fit) {
                Some(it) => known.push(it),
                None => new.push(declaration.clone()),
            }
        }
        let define = |checker: &mut Self| {
            known.iter().for_each(|it| checker.define(&it.declaration.name, it.meaning));
            checker.type_group(recursive, &new);
        };
        if recursive {
            define(self);
        }
        known.iter().filter(|_| !fit.seals).for_each(|it| self.check_known(it, fit));
        if !recursive {
            define(self);
        }
        for it in &known {
            match it.is_removed() {
                true => removed.push((Space::Type, it.declaration.name.text.clone())),
                false => self.define_members(it),
            }
        }
        new.iter().filter(|_| fit.seals).for_each(|declaration| _ = self.hide(declaration, fit));
    }

    fn known_type<'s>(&mut self, declaration: &'s TypeDeclaration, fit: &Fit) -> Option<Known<'s>> {
        let name = &declaration.name;
        let constraints = fit.constraints(Space::Type, name);
        let (meaning, place) = match constraints.last() {
            Some(last) if last.removes || fit.to_check().is_none() => (last.meaning, last.span()),
            _ => {
                fit.to_check()?;
                (self.given_item(Space::Type, name, fit)?, self.place_of(Space::Type, name, fit))
            }
        };
        Some(Known { declaration, meaning, place, constraints })
    }

    fn check_known(&mut self, known: &Known, fit: &Fit) {
        let (Meaning::Type(ty), name) = (known.meaning, &known.declaration.name) else { return };
        let differs = |checker: &mut Self, it: &Imposed| match it.meaning {
            Meaning::Type(other) => other != ty && !checker.meets_constraint(ty, other, it.span()),
            _ => false,
        };
        let wanted = match self.meets_declaration(ty, known.declaration) {
            true => known.constraints.iter().find(|it| differs(self, it)).map(Imposed::span),
            false => Some(name.span),
        };
        if let Some(wanted) = wanted {
            let found = Printer::brief().print_declaration(self.program, &name.text, ty);
            let item = format!("type `{}`", fit.qualify(name));
            let error = self.explain().wrong_item(&item, &found, [known.place, wanted], fit.span);
            self.mismatch(fit, Space::Type, name, error);
        }
    }

    fn meets_constraint(&mut self, ty: TypeId, other: TypeId, span: Span) -> bool {
        let arity = self.program.parameters_of(other).len();
        self.program.parameters_of(ty).len() == arity
            && self.holds_for_all(arity, |checker, arguments| {
                let [found, wanted] = [ty, other].map(|ty| checker.apply_type(ty, arguments));
                match checker
                    .behind_private(wanted)
                    .filter(|_| checker.program.types.as_alias(other).is_none())
                {
                    Some(wanted) => checker.can_become(found, wanted, span),
                    None => checker.suggest(found, wanted, span),
                }
            })
    }

    fn meets_declaration(&mut self, ty: TypeId, declaration: &TypeDeclaration) -> bool {
        let TypeDeclaration { parameters, alias, definition, private, marks, .. } = declaration;
        self.program.parameters_of(ty).len() == parameters.len()
            && self.holds_for_all(parameters.len(), |checker, arguments| {
                let found = checker.apply_type(ty, arguments);
                let is_extensible = matches!(definition, Some(Definition::Extensible));
                let mut marked =
                    checker.program.variance_in(arguments, found).into_iter().zip(marks);
                // Constructors may be added on either side, so neither may allow more.
                let fits = |(found, &marks): (Variance, _)| {
                    found.meets(marks)
                        && (!is_extensible
                            || alias.is_some()
                            || Variance::declared(marks).is_within(found))
                };
                if !marked.all(fits)
                    || is_extensible && checker.program.as_extensible(found, arguments).is_none()
                {
                    return false;
                }
                checker.naming(parameters, arguments, |checker| {
                    let is_equal = alias.as_ref().is_none_or(|alias| {
                        let wanted = checker.type_of(alias, Free::Forbidden);
                        match private {
                            true => checker.can_become(found, wanted, alias.span),
                            false => checker.suggest(found, wanted, alias.span),
                        }
                    });
                    is_equal
                        && definition
                            .as_ref()
                            .is_none_or(|it| checker.same_definition(it, *private, found))
                })
            })
    }

    fn same_definition(&mut self, definition: &Definition, private: bool, ty: TypeId) -> bool {
        let View::Data(data, arguments) = self.program.types.view(ty) else { return false };
        let (arguments, found) = (arguments.to_vec(), self.program.variants(data).to_vec());
        let about = &self.program.data[data];
        if about.opaque || about.private && !private {
            return false;
        }
        let all = match definition {
            Definition::Record(fields) => return self.same_fields(fields, ty),
            Definition::Extensible => return true,
            Definition::Variant(_) if about.extensible => return false,
            Definition::Variant(all) => all,
        };
        all.len() == found.len()
            && all.iter().zip(found).all(|(wanted, id)| {
                *wanted.name.text == self.program.constructors[id].name
                    && self.same_arguments(wanted, id, &arguments)
            })
    }

    /// `arguments` are those of the constructor's type.
    pub(super) fn same_arguments(
        &mut self,
        wanted: &ConstructorDeclaration,
        id: ConstructorId,
        arguments: &[TypeId],
    ) -> bool {
        let found = self.program.constructors[id].clone();
        let fields: Vec<_> =
            found.fields.iter().map(|&ty| self.part_type(found.data, arguments, ty)).collect();
        match (&wanted.arguments, &fields[..]) {
            (Arguments::Record(wanted), &[record]) => self.same_fields(wanted, record),
            (Arguments::Types(wanted), _) if wanted.len() == fields.len() => {
                wanted.iter().zip(fields).all(|(wanted, found)| self.is_written(found, wanted))
            }
            _ => false,
        }
    }

    fn same_fields(&mut self, wanted: &[FieldDeclaration], ty: TypeId) -> bool {
        let View::Data(data, arguments) = self.program.types.view(ty) else { return false };
        let (arguments, found) = (arguments.to_vec(), self.program.fields(data).to_vec());
        wanted.len() == found.len()
            && wanted.iter().zip(found).all(|(wanted, found)| {
                let ty = self.part_type(data, &arguments, found.ty);
                (&*wanted.name.text, wanted.mutable) == (&found.name, found.mutable)
                    && self.is_written(ty, &wanted.ty)
            })
    }

    fn is_written(&mut self, ty: TypeId, written: &Type) -> bool {
        let wanted = self.type_of(written, Free::Forbidden);
        self.suggest(ty, wanted, written.span)
    }

    fn define_members(&mut self, Known { declaration, meaning, .. }: &Known) {
        let data =
            if let Meaning::Type(ty) = meaning { self.program.types.as_data(*ty) } else { None };
        let Some(definition) = &declaration.definition else { return };
        let space = if matches!(definition, Definition::Record(_)) {
            Space::Field
        } else {
            Space::Constructor
        };
        for name in definition.names() {
            let member = data.and_then(|data| self.member(data, name));
            self.define(name, member.unwrap_or(Meaning::Broken(space)));
        }
    }

    /// Makes a new type of a sealed module stand for the given module's.
    fn hide(&mut self, declaration: &TypeDeclaration, fit: &Fit) -> Option<()> {
        let name = &declaration.name;
        let own = self.scope.all(Space::Type, &name.text).next()?.meaning;
        let (Meaning::Type(own), Meaning::Type(given), None) =
            (own, self.given_item(Space::Type, name, fit)?, &declaration.alias)
        else {
            return None;
        };
        let (data, parameters) =
            (self.program.types.as_data(own)?, self.program.parameters_of(own));
        let given = self.apply_type(given, &parameters);
        self.represent(data, given);
        let View::Data(behind, arguments) = self.program.types.view(given) else { return None };
        let (arguments, [ours, theirs]) =
            (arguments.to_vec(), [data, behind].map(|it| self.program.variants(it).to_vec()));
        ours.into_iter()
            .zip(theirs)
            .for_each(|(own, given)| self.stand_for(own, given, &arguments));
        Some(())
    }

    /// Makes a constructor of a sealed module stand for the given one, whose type has these arguments.
    pub(crate) fn stand_for(
        &mut self,
        own: ConstructorId,
        given: ConstructorId,
        arguments: &[TypeId],
    ) {
        let (original, behind) =
            (self.program.original(given), self.program.constructors[given].clone());
        let constructor = &mut self.program.constructors[own];
        (constructor.original, constructor.stamp) = (Some(original), behind.stamp);
        if let Some(record) = constructor.inline_record {
            let given = self.part_type(behind.data, arguments, behind.fields[0]);
            self.represent(record, given);
        }
    }
}
