//! The types of which Core keeps only a part. All the polymorphic variants are one type there, and so
//! are all the objects and all the first-class modules. A coercion between them is therefore nothing.

use super::Translator;
use rustc_hash::{FxHashMap, FxHashSet};
use stilt_core::data::{
    Constructor, ConstructorId, Data, DataId, Definition, Field, Role, Storage,
};
use stilt_core::types::{Type, TypeKind};

#[derive(Clone, Default)]
pub struct Erased {
    types: Vec<(Role, Type)>,
    constructors: FxHashMap<(Type, String, usize), ConstructorId>,
    /// The declarations that depend on a first-class module.
    pub provisional: FxHashSet<DataId>,
    /// The first of those that a signature has shown, for each shape.
    shapes: FxHashMap<Shape, DataId>,
}

/// How a type is stored, and the name, the arity or the mutability of each constructor or field.
type Shape = (Storage, Vec<(String, usize)>);

impl Translator<'_> {
    pub(super) fn any(&mut self) -> Type {
        let any = self.erased(Role::Any);
        *self.program.any.insert(any)
    }

    pub(super) fn erased(&mut self, role: Role) -> Type {
        if let Some(known) = self.declarations.erased.types.iter().find(|it| it.0 == role) {
            return known.1;
        }
        let mut data = Data::new(&format!("{role:?}"), Some(role));
        if role == Role::Object {
            let fields = [("id", Type::INT), ("instance", self.erased(Role::Instance))];
            data.definition = Definition::Record(
                fields.map(|(name, ty)| Field { name: name.into(), mutable: false, ty }).into(),
            );
        }
        let data = self.program.data.push(data);
        let ty = self.program.types.data(data, &[]);
        self.declarations.erased.types.push((role, ty));
        ty
    }

    pub(super) fn tag(&mut self, name: &str, has_argument: bool) -> ConstructorId {
        self.erased_constructor(Role::Tags, format!("`{name}"), has_argument.into())
    }

    /// The constructor of this name and arity, whose fields may have other types at each use.
    pub(super) fn erased_constructor(
        &mut self,
        role: Role,
        name: String,
        arity: usize,
    ) -> ConstructorId {
        let key = (self.erased(role), name, arity);
        if let Some(&known) = self.declarations.erased.constructors.get(&key) {
            return known;
        }
        let (existentials, data) =
            (self.new_variables(arity), self.program.types.as_data(key.0).expect("it has a name"));
        let plain = Constructor::new(&key.1, data, self.as_types(&existentials));
        let id = self.program.add_constructor(Constructor { existentials, ..plain });
        *self.declarations.erased.constructors.entry(key).or_insert(id)
    }

    /// A type with `Any` for all its variables but those that `kept` replaces.
    pub(super) fn loosened(&mut self, ty: Type, kept: &stilt_core::types::Substitution) -> Type {
        let mut all = kept.clone();
        for variable in self.variables_in(&[ty]).into_iter().filter(|it| !kept.contains_key(it)) {
            all.insert(variable, self.any());
        }
        self.program.types.substitute(ty, &all)
    }

    /// The type at which a value of the type `real` goes into a package that shows it as `seen`.
    pub(super) fn packed_type(&mut self, real: Type, seen: Type) -> Type {
        self.publish(seen);
        self.align(real, seen);
        let real = self.loosened(real, &Default::default());
        self.blend(real, seen, &mut FxHashMap::default())
    }

    fn blend(&mut self, real: Type, seen: Type, known: &mut FxHashMap<(Type, Type), Type>) -> Type {
        if Some(seen) == self.program.any || !self.program.are_alike(real, seen) {
            return if Some(seen) == self.program.any { real } else { seen };
        } else if let Some(&blended) = known.get(&(real, seen)) {
            return blended;
        }
        let mut others = Vec::from_iter(self.program.types.get(seen).parts()).into_iter();
        let kind = self
            .program
            .types
            .get(real)
            .clone()
            .map(|part| others.next().map_or(part, |other| self.blend(part, other, known)));
        *known.entry((real, seen)).or_insert(self.program.types.intern(kind))
    }

    /// Joins the declarations that stand at one place in two views of a type.
    fn align(&mut self, real: Type, seen: Type) {
        let (mut pending, mut met) = (vec![(real, seen)], FxHashSet::default());
        while let Some((real, seen)) = pending.pop() {
            if real == seen || !met.insert((real, seen)) {
                continue;
            }
            if let [Some(ours), Some(theirs)] =
                [real, seen].map(|ty| self.program.types.as_data(ty))
                && self.declarations.erased.provisional.contains(&theirs)
                && self.shape(ours) == self.shape(theirs)
            {
                self.join(ours, theirs);
                pending.extend(self.part_types(ours).into_iter().zip(self.part_types(theirs)));
            }
            pending.extend(
                self.program.types.get(real).parts().zip(self.program.types.get(seen).parts()),
            );
        }
    }

    /// Joins the provisional declarations in the type of an item with those of every other copy of its
    /// signature. Those are known only by their shapes, but to join too many is safe.
    pub(super) fn publish(&mut self, ty: Type) {
        let (mut pending, mut met) = (vec![ty], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            if !met.insert(ty) {
                continue;
            }
            pending.extend(self.program.types.get(ty).parts());
            if let TypeKind::Data(data, _) = *self.program.types.get(ty)
                && self.declarations.erased.provisional.contains(&data)
            {
                let shape = self.shape(data);
                let first = *self.declarations.erased.shapes.entry(shape).or_insert(data);
                self.join(first, data);
                pending.extend(self.part_types(data));
            }
        }
    }

    fn join(&mut self, a: DataId, b: DataId) {
        let [a, b] = [a, b].map(|data| self.program.leader(data));
        if a != b {
            self.program.joined.insert(a.max(b), a.min(b));
        }
    }

    fn shape(&self, data: DataId) -> Shape {
        let data = &self.program.data[data];
        let constructors = data.constructors().iter().map(|&id| &self.program.constructors[id]);
        let fields = data.fields().iter().map(|it| (it.name.clone(), it.mutable.into()));
        (
            data.storage,
            constructors.map(|it| (it.name.clone(), it.fields.len())).chain(fields).collect(),
        )
    }

    fn part_types(&self, data: DataId) -> Vec<Type> {
        self.program.field_types(data).collect()
    }
}
