//! Declarations, the scopes of type variables, and instances.

use super::{Checked, Quantifier, Scope, Verifier};
use crate::data::{ConstructorId, DataId, Field};
use crate::types::{Type, TypeKind, TypeVar};
use cranelift_entity::EntityRef;
use rustc_hash::{FxHashMap, FxHashSet};

/// How many levels of a type a message shows.
const SHOWN_DEPTH: u32 = 6;

impl<'p> Verifier<'p> {
    pub(super) fn declarations(&mut self) -> Checked {
        let program = self.program;
        for ty in (0..program.types.count()).map(Type::new) {
            if let TypeKind::Data(data, arguments) = program.types.get(ty)
                && arguments.len() != program.data[*data].parameters.len()
            {
                return self.fault(format!("{} has the wrong number of arguments", self.show(ty)));
            }
        }
        for (id, data) in &program.data {
            self.quantifier(&data.parameters)?;
            self.under(&data.parameters, |it| {
                data.fields().iter().try_for_each(|field| it.in_scope(field.ty))?;
                let mut constructors = (0..).zip(data.constructors());
                constructors
                    .try_for_each(|(index, &own)| it.constructor_declaration(own, id, index))
            })?;
        }
        Ok(())
    }

    fn constructor_declaration(&mut self, id: ConstructorId, data: DataId, index: u32) -> Checked {
        let constructor = &self.program.constructors[id];
        let is_in_place = (constructor.data, constructor.index) == (data, index);
        self.require(is_in_place, "a constructor is out of its place")?;
        let may_be_stamped = self.program.data[data].extensible;
        self.require(may_be_stamped || !constructor.is_stamped, "a closed type has a stamp")?;
        self.quantifier(&constructor.existentials)?;
        self.under(&constructor.existentials, |it| {
            constructor.fields.iter().try_for_each(|&field| it.in_scope(field))
        })
    }

    /// Takes note of the binder of some type variables.
    pub(super) fn quantifier(&mut self, generic: &[TypeVar]) -> Checked<Quantifier> {
        for &variable in generic {
            if self.scope.quantifiers[variable].replace(generic[0]).is_some() {
                return self.fault(format!("{variable} is bound twice"));
            }
        }
        Ok(generic.first().copied())
    }

    /// Checks something in the scope of type variables.
    pub(super) fn under(
        &mut self,
        generic: &[TypeVar],
        check: impl FnOnce(&mut Self) -> Checked,
    ) -> Checked {
        if generic.is_empty() {
            return check(self);
        }
        let (types, outer) = (&self.program.types, self.scope.trail.len());
        generic.iter().for_each(|&variable| self.scope.type_variables[variable] = true);
        let mut components = generic.iter().flat_map(|&variable| types.components(variable));
        components.try_for_each(|component| self.in_scope(component.1))?;
        check(self)?;
        let Scope { type_variables, valid, trail, .. } = &mut self.scope;
        generic.iter().for_each(|&variable| type_variables[variable] = false);
        trail.drain(outer..).for_each(|ty| _ = valid.remove(&ty));
        Ok(())
    }

    pub(super) fn in_scope(&mut self, ty: Type) -> Checked {
        let types = &self.program.types;
        if types.is_closed(ty) || !self.scope.valid.insert(ty) {
            return Ok(());
        }
        self.scope.trail.push(ty);
        match types.get(ty) {
            &TypeKind::Variable(variable) if !self.scope.type_variables[variable] => {
                self.fault(format!("{variable} is not in scope"))
            }
            kind => kind.parts().try_for_each(|part| self.in_scope(part)),
        }
    }

    pub(super) fn same(&self, found: Type, wanted: Type) -> Checked {
        if self.agree(found, wanted) { Ok(()) } else { self.mismatch(found, &self.show(wanted)) }
    }

    fn is_loose(&self, ty: Type) -> bool {
        self.program.any == Some(ty) || self.program.refined.contains(&ty)
    }

    fn agree(&self, a: Type, b: Type) -> bool {
        if a == b || self.program.any.is_none() {
            return a == b;
        }
        let (mut pending, mut seen) = (vec![(a, b)], FxHashSet::default());
        while let Some((a, b)) = pending.pop() {
            if a != b && !self.is_loose(a) && !self.is_loose(b) && seen.insert((a, b)) {
                if !self.program.are_alike(a, b) {
                    return false;
                }
                pending.extend(
                    self.program.types.get(a).parts().zip(self.program.types.get(b).parts()),
                );
            }
        }
        true
    }

    pub(super) fn mismatch<T>(&self, found: Type, wanted: &str) -> Checked<T> {
        self.fault(format!("{} stands where {wanted} is expected", self.show(found)))
    }

    /// Whether one substitution for the quantifier's variables turns each first type into the second.
    pub(super) fn instance(
        &self,
        quantifier: Quantifier,
        pairs: impl IntoIterator<Item = (Type, Type)>,
    ) -> Checked {
        self.matches(pairs, |variable| self.scope.quantifiers[variable] == quantifier, |_| None)
    }

    /// As `instance`, for declared types in a value of a named type with these arguments.
    pub(super) fn parts_fit(
        &self,
        data: DataId,
        arguments: &[Type],
        pairs: impl IntoIterator<Item = (Type, Type)>,
    ) -> Checked {
        let given = self.program.data[data].applied_to(arguments);
        self.matches(pairs, |_| true, |variable| given.get(&variable).copied())
    }

    fn matches(
        &self,
        pairs: impl IntoIterator<Item = (Type, Type)>,
        is_free: impl Fn(TypeVar) -> bool,
        given: impl Fn(TypeVar) -> Option<Type>,
    ) -> Checked {
        use TypeKind::*;
        let types = &self.program.types;
        let (mut pending, mut met) = (Vec::from_iter(pairs), FxHashMap::default());
        while let Some((declared, found)) = pending.pop() {
            match (types.get(declared), types.get(found)) {
                _ if types.is_closed(declared) => self.same(found, declared)?,
                _ if let Some(earlier) = met.insert(declared, found) => {
                    self.same(found, earlier)?
                }
                (&Variable(variable), _) if let Some(ty) = given(variable) => {
                    self.same(found, ty)?
                }
                (&Variable(variable), _) if is_free(variable) => {
                    for &(index, component) in types.components(variable) {
                        pending.push((component, self.component(found, index)?));
                    }
                }
                (ours, theirs) if self.program.are_alike(declared, found) => {
                    pending.extend(ours.parts().zip(theirs.parts()))
                }
                _ => self.same(found, declared)?,
            }
        }
        Ok(())
    }

    pub(super) fn component(&self, tuple: Type, index: u32) -> Checked<Type> {
        let found = match self.program.types.get(tuple) {
            TypeKind::Tuple(parts) => parts.get(index as usize).copied(),
            TypeKind::Variable(variable) => {
                let mut components = self.program.types.components(*variable).iter();
                components.find(|component| component.0 == index).map(|component| component.1)
            }
            _ => None,
        };
        found.map_or_else(|| self.mismatch(tuple, &format!("a tuple with part {index}")), Ok)
    }

    pub(super) fn tuple(&self, ty: Type, width: usize) -> Checked<&'p [Type]> {
        match self.program.types.get(ty) {
            TypeKind::Tuple(parts) if parts.len() == width => Ok(parts),
            _ => self.mismatch(ty, &format!("a tuple of {width}")),
        }
    }

    pub(super) fn arrow(&self, ty: Type) -> Checked<(Type, Type)> {
        self.program.types.as_arrow(ty).map_or_else(|| self.mismatch(ty, "a function"), Ok)
    }

    /// The arguments of a type that must be this named one.
    pub(super) fn arguments(&self, ty: Type, data: DataId) -> Checked<&'p [Type]> {
        match self.program.types.get(ty) {
            TypeKind::Data(found, arguments)
                if self.program.leader(*found) == self.program.leader(data) =>
            {
                Ok(arguments)
            }
            _ => self.mismatch(ty, &format!("`{}` ({data})", self.program.data[data].name)),
        }
    }

    /// Whether a constructor with fields of these types makes a value of this one.
    pub(super) fn constructs(
        &self,
        id: ConstructorId,
        fields: impl ExactSizeIterator<Item = Type>,
        ty: Type,
    ) -> Checked {
        let constructor = &self.program.constructors[id];
        let (arguments, declared) =
            (self.arguments(ty, constructor.data)?, constructor.all_fields());
        let is_complete = fields.len() == constructor.all_fields().count();
        self.require(is_complete, "a constructor has the wrong number of fields")?;
        self.parts_fit(constructor.data, arguments, declared.zip(fields))
    }

    /// The declaration of a field that must have this type in this record.
    pub(super) fn field(&self, record: Type, index: u32, ty: Type) -> Checked<&'p Field> {
        let program = self.program;
        if let TypeKind::Data(data, arguments) = program.types.get(record)
            && let Some(field) = program.data[*data].fields().get(index as usize)
        {
            return self.parts_fit(*data, arguments, [(field.ty, ty)]).map(|()| field);
        }
        self.mismatch(record, &format!("a record with field {index}"))
    }

    fn show(&self, ty: Type) -> String {
        format!("`{}`", self.text(ty, SHOWN_DEPTH))
    }

    fn text(&self, ty: Type, depth: u32) -> String {
        let kind = self.program.types.get(ty);
        let parts = |between| {
            let all: Vec<_> = kind.parts().map(|part| self.text(part, depth - 1)).collect();
            all.join(between)
        };
        match kind {
            _ if depth == 0 => "…".into(),
            TypeKind::Variable(variable) => variable.to_string(),
            TypeKind::Arrow(..) => format!("({})", parts(" -> ")),
            TypeKind::Tuple(_) => format!("({})", parts(" * ")),
            TypeKind::Data(data, none) if none.is_empty() => self.program.data[*data].name.clone(),
            TypeKind::Data(data, _) => {
                format!("({}) {}", parts(", "), self.program.data[*data].name)
            }
        }
    }
}
