//! Makes one type of those that a first-class module has joined. Where their fields differ, it has `Any`.

use super::erased::generalise;
use std::collections::BTreeMap;
use stilt_core::data::{Constructor, Data, DataId, Definition};
use stilt_core::tree::Program;
use stilt_core::types::{Substitution, Type};

/// The members for each type that stands for some.
pub type Classes = BTreeMap<DataId, Vec<DataId>>;

/// Adds a type for each class, with the parameters that all its members have and the fields of the first.
pub fn declare(source: &Program, output: &mut Program) -> Classes {
    let mut by_leader = Classes::new();
    for data in source.data.keys().filter(|it| source.joined.contains_key(it)) {
        by_leader.entry(source.leader(data)).or_insert_with_key(|&leader| vec![leader]).push(data);
    }
    let declared = by_leader.into_iter().map(|(leader, members)| {
        // The engines know the built-in types by their ids.
        if leader <= DataId::REF {
            return (leader, members);
        }
        let arity = members.iter().map(|&it| source.data[it].parameters.len()).min().unwrap_or(0);
        let (first, parameters) =
            (&source.data[leader], (0..arity).map(|_| output.types.new_variable()).collect());
        let definition = if first.fields().is_empty() {
            Definition::Variant(vec![])
        } else {
            first.definition.clone()
        };
        let whole = output.data.push(Data { parameters, definition, ..first.clone() });
        for &id in first.constructors() {
            output.add_constructor(Constructor { data: whole, ..source.constructors[id].clone() });
        }
        (whole, members)
    });
    declared.collect()
}

/// Gives those types their fields, once the members' own have been merged.
pub fn define(output: &mut Program, classes: &Classes, any: Type) {
    for (&whole, members) in classes.iter().filter(|it| *it.0 > DataId::REF) {
        let own: Vec<_> = output.data[whole]
            .parameters
            .clone()
            .into_iter()
            .map(|it| output.types.variable(it))
            .collect();
        let mut fields: Option<Vec<Type>> = None;
        for &member in members {
            let renaming: Substitution = output.data[member]
                .parameters
                .iter()
                .copied()
                .zip(own.iter().copied().chain(std::iter::repeat(any)))
                .collect();
            let types = Vec::from_iter(output.field_types(member))
                .into_iter()
                .map(|ty| output.types.substitute(ty, &renaming));
            let types: Vec<_> = types.collect();
            fields = Some(
                fields
                    .unwrap_or(types.clone())
                    .into_iter()
                    .zip(types)
                    .map(|(a, b)| generalise(output, a, b, any))
                    .collect(),
            );
        }
        let mut fields = fields.into_iter().flatten();
        for id in output.data[whole].constructors().to_vec() {
            output.constructors[id]
                .fields
                .iter_mut()
                .zip(&mut fields)
                .for_each(|(old, new)| *old = new);
        }
        if let Definition::Record(declared) = &mut output.data[whole].definition {
            declared.iter_mut().zip(fields).for_each(|(old, new)| old.ty = new);
        }
    }
}
