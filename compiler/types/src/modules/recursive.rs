//! Types that are named before they are declared, as those of recursive modules are.
//!
//! An abstract type stands in for each. Once all are declared, its uses become the real one's.

use crate::data::DataId;
use crate::store::TypeId;
use crate::tree::Program;
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

/// How many lists of arguments one synonym may be expanded at. Only one that is not regular gets here.
const MAX_INSTANCES: usize = 1_000;

pub struct Knot {
    /// How many nodes the store had before any stand-in was used.
    pub first: usize,
    /// The real type for each stand-in.
    pub types: FxHashMap<DataId, DataId>,
}

impl Knot {
    /// Fails with a synonym that would expand without end.
    pub fn tie(&self, program: &mut Program) -> Result<(), DataId> {
        let mut made = FxHashMap::<DataId, Vec<(TypeId, TypeId)>>::default();
        let mut next = self.first;
        while next < program.types.count() {
            let node = TypeId::new(next);
            next += 1;
            let Some(&real) = program.types.own_data(node).and_then(|it| self.types.get(&it))
            else {
                continue;
            };
            let (arguments, earlier) =
                (program.types.written_view(node).parts(), made.entry(real).or_default());
            let key = program.types.tuple(&arguments);
            let known = earlier.iter().find(|it| program.are_equal(it.0, key)).copied();
            let ty = match program.data[real].manifest {
                None => program.types.data(real, &arguments),
                Some(_) if let Some(known) = known => known.1,
                Some(_) if earlier.len() >= MAX_INSTANCES || program.types.too_large() => {
                    return Err(real);
                }
                Some(_) => {
                    earlier.push((key, program.apply_type(real, &arguments)));
                    earlier[earlier.len() - 1].1
                }
            };
            if program.types.holds_unguarded(ty, node) {
                return Err(real);
            }
            program.types.redirect(node, ty);
        }
        Ok(())
    }
}
