//! Closure conversion. A closure becomes a flat object: the address of an entry function, then
//! the captured values. The entry takes the object last, loads the values, and calls the code.
//! Constants are built into the entry, so a closed function allocates nothing.

use super::edit::tail_call;
use crate::ir::op::{Layout, Op};
use crate::ir::statics::Static;
use crate::ir::{Atom, Atoms, ENTRY, Function, FunctionId, Kind, Module, atoms};
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

/// The code of a closure, and those of its captured values that are built in.
type Key = (FunctionId, Vec<Option<Atom>>);

#[derive(Default)]
struct Entries {
    made: FxHashMap<Key, (FunctionId, Layout, Vec<u16>)>,
}

pub fn run(module: &mut Module) {
    let mut entries = Entries::default();
    for id in module.functions.keys() {
        let mut function = module.take(id);
        for instruction in function.blocks.values_mut().flat_map(|block| &mut block.body) {
            if let Op::Closure(code) = instruction.op {
                let (layout, fields) = entries.object(module, code, &instruction.args);
                (instruction.op, instruction.args) =
                    (Op::Allocate { layout, tag: 0, mutable: false }, fields);
            }
        }
        module.functions[id] = function;
    }
    let constants = module.statics.iter().filter_map(|(id, constant)| match constant {
        Static::Closure(code, captured) => Some((id.index(), *code, captured.clone())),
        _ => None,
    });
    let constants: Vec<_> = constants.collect();
    let mut objects: FxHashMap<_, _> = constants
        .into_iter()
        .map(|(id, code, captured)| (id, entries.object(module, code, &captured)))
        .collect();
    module.rewrite_statics(|id, constant| {
        Some(objects.remove(&id.index()).map_or(constant, |(layout, fields)| Static::Object {
            layout,
            tag: 0,
            fields,
        }))
    });
}

impl Entries {
    fn object(
        &mut self,
        module: &mut Module,
        code: FunctionId,
        captured: &[Atom],
    ) -> (Layout, Atoms) {
        let built_in = captured.iter().map(|&it| it.is_constant().then_some(it)).collect();
        let (entry, layout, places) =
            self.made.entry((code, built_in)).or_insert_with_key(|key| entry(module, key));
        let mut fields: Atoms = smallvec![Atom::Code(*entry); places.len()];
        let stored = captured.iter().filter(|it| !it.is_constant());
        places[1..].iter().zip(stored).for_each(|(&at, &value)| fields[usize::from(at)] = value);
        (*layout, fields)
    }
}

fn entry(module: &mut Module, (code, built_in): &Key) -> (FunctionId, Layout, Vec<u16>) {
    let function = &module.functions[*code];
    let kinds = function.kinds(function.params());
    let (passed, captured) = kinds.split_at(kinds.len() - built_in.len());
    let stored = captured
        .iter()
        .zip(built_in)
        .filter(|(_, constant)| constant.is_none())
        .map(|(&kind, _)| kind);
    let (layout, places) =
        Layout::of(&[Kind::Pointer].into_iter().chain(stored).collect::<Vec<_>>(), false);

    let params = passed.iter().copied().chain([Kind::Pointer]);
    let mut entry = Function::new(function.name.clone(), params, function.results.clone());
    let mut args = atoms(entry.params());
    let (object, mut indexes) = (args.pop(), places[1..].iter().copied());
    for (&kind, constant) in captured.iter().zip(built_in) {
        args.push(constant.unwrap_or_else(|| {
            let index = indexes.next().expect("each stored value has a place");
            entry.compute(
                ENTRY,
                kind,
                Op::Field { layout, index, mutable: false },
                object.into_iter().collect(),
            )
        }));
    }
    entry.end(ENTRY, tail_call(*code), args);
    (module.functions.push(entry), layout, places)
}
