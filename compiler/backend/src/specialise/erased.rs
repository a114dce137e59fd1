//! The constructors of polymorphic variants and of first-class modules, and exceptions that carry a `(type a)`.
//!
//! Copying gives one for each list of types that its fields have. A value that is made with one may be
//! matched with another, if they differ only where a type is not known. Those become one constructor.
//! So `` `A of int `` and `` `A of float `` both stay unboxed, unless shared code has `` `A of Any ``.

use super::{Specialised, rewrite};
use indexmap::IndexMap;
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use stilt_core::data::{ConstructorId, Definition, Role, tag_hash};
use stilt_core::tree::{ExprKind, Pattern, PatternKind, Program, Statement};
use stilt_core::types::{Type, TypeKind};
use stilt_core::visit;

/// The copies of constructors with existentials, by their originals and their fields.
pub type Copies = IndexMap<(ConstructorId, Vec<Type>), ConstructorId, FxBuildHasher>;

/// Whether one value could have both types. The arguments of a named type tell nothing, as a value
/// may hold none of them.
pub fn may_be_equal(program: &Program, a: Type, b: Type, any: Type) -> bool {
    let (mut pending, mut seen) = (vec![(a, b)], FxHashSet::default());
    while let Some((a, b)) = pending.pop() {
        if a != b && a != any && b != any && seen.insert((a, b)) {
            if !program.are_alike(a, b) {
                return false;
            } else if program.types.as_data(a).is_none() {
                pending.extend(program.types.get(a).parts().zip(program.types.get(b).parts()));
            }
        }
    }
    true
}

/// What two types have in common, with `Any` for the rest.
pub fn generalise(program: &mut Program, a: Type, b: Type, any: Type) -> Type {
    fn common(
        program: &mut Program,
        pair @ (a, b): (Type, Type),
        any: Type,
        known: &mut FxHashMap<(Type, Type), Type>,
    ) -> Type {
        if a == b || !program.are_alike(a, b) {
            return if a == b { a } else { any };
        } else if let Some(&ty) = known.get(&pair) {
            return ty;
        }
        let mut others = Vec::from_iter(program.types.get(b).parts()).into_iter();
        let kind: TypeKind = program
            .types
            .get(a)
            .clone()
            .map(|part| common(program, (part, others.next().unwrap_or(any)), any, known));
        *known.entry(pair).or_insert(program.types.intern(kind))
    }
    common(program, (a, b), any, &mut FxHashMap::default())
}

pub fn merge_copies(Specialised { program, any, .. }: &mut Specialised, copies: &Copies) {
    let may_merge = |program: &Program, id: ConstructorId| {
        program.data[program.constructors[id].data].role != Some(Role::Instance)
    };
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for ((original, fields), &copy) in copies.iter().filter(|it| may_merge(program, *it.1)) {
        groups.entry(*original).or_default().push((copy, fields));
    }
    let mut replaced = FxHashMap::default();
    for group in groups.values() {
        let mut classes = UnionFind::new(group.len());
        for (a, b) in (0..group.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if group[a].1.iter().zip(group[b].1).all(|(&x, &y)| may_be_equal(program, x, y, *any)) {
                classes.union(a, b);
            }
        }
        for (&(copy, fields), class) in group.iter().zip(classes.into_labeling()) {
            let kept = group[class].0;
            let both = program.constructors[kept].fields.clone().into_iter().zip(fields);
            program.constructors[kept].fields =
                both.map(|(a, &b)| generalise(program, a, b, *any)).collect();
            replaced.extend((copy != kept).then_some((copy, kept)));
        }
    }
    replace(program, &replaced);
    for data in program
        .data
        .values_mut()
        .filter(|it| matches!(it.role, Some(Role::Tags | Role::Package | Role::Instance)))
    {
        let Definition::Variant(all) = &mut data.definition else {
            unreachable!("they are variants")
        };
        all.retain(|id| {
            program.constructors[*id].existentials.is_empty() && !replaced.contains_key(id)
        });
        // Then tags without arguments compare as their indices do.
        if data.role == Some(Role::Tags) {
            all.sort_by_key(|&id| tag_hash(&program.constructors[id].name[1..]));
        }
        (0..).zip(all).for_each(|(index, id)| program.constructors[*id].index = index);
    }
}

fn replace(program: &mut Program, replaced: &FxHashMap<ConstructorId, ConstructorId>) {
    fn in_pattern(pattern: &mut Pattern, replaced: &FxHashMap<ConstructorId, ConstructorId>) {
        if let PatternKind::Construct(id, _) = &mut pattern.kind {
            *id = *replaced.get(id).unwrap_or(id);
        }
        pattern.parts_mut().into_iter().for_each(|part| in_pattern(part, replaced));
    }
    for statement in &mut program.statements {
        if let Statement::Let { pattern, .. } = statement {
            in_pattern(pattern, replaced);
        }
    }
    rewrite(program, &mut |expr| {
        visit::patterns_mut(expr, &mut |pattern| in_pattern(pattern, replaced));
        if let ExprKind::Construct(id, _) = &mut expr.kind {
            *id = *replaced.get(id).unwrap_or(id);
        }
    });
}
