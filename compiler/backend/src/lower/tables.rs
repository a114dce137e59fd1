//! Which hash tables must be laid out as OCaml's are. The library has a quicker way for the rest.

use super::survey::Constructed;
use crate::specialise::Specialised;
use rustc_hash::FxHashSet;
use stilt_core::data::DataId;
use stilt_core::primitive::Primitive::*;
use stilt_core::tree::ExprKind;
use stilt_core::types::{Type, Types};

/// The types for which `IsObserved` is true, among others.
pub fn observed(it: &Specialised, types: &mut Types, constructed: &Constructed) -> FxHashSet<Type> {
    let (mut found, mut tables, mut opened) = (FxHashSet::default(), FxHashSet::default(), vec![]);
    it.everywhere(|expr| {
        let ExprKind::Primitive(primitive, operands) = &expr.kind else { return };
        let ty = operands[operands.len() - 1].ty;
        match primitive {
            Observe => _ = found.insert(ty),
            IsObserved => _ = tables.insert(ty),
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | Compare | Hash => {
                opened.push(ty);
            }
            _ => {}
        }
    });
    if tables.is_empty() {
        return found;
    }
    found.extend(constructed.within(&it.program, types, opened));
    // A key may change where OCaml's hash does not look, and must still be found.
    for table in tables {
        let key = types.get(table).parts().next();
        let held = constructed.within(&it.program, types, key).into_iter();
        let is_mutable = |data: DataId| it.program.data[data].is_mutable();
        if held.filter_map(|ty| types.as_data(ty)).any(is_mutable) {
            found.insert(table);
        }
    }
    found
}
