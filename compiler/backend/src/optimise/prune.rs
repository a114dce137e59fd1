//! Removes the functions and constants that the program cannot reach.

use crate::ir::calls::sites;
use crate::ir::op::Op;
use crate::ir::statics::Static;
use crate::ir::{Atom, Block, Call, Exit, FunctionId, MAIN, Module, UNCAUGHT};
use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};

pub fn run(module: &mut Module) {
    let (mut functions, mut statics) = (EntitySet::new(), EntitySet::new());
    let mut pending = vec![Atom::Code(MAIN), Atom::Code(UNCAUGHT)];
    while let Some(atom) = pending.pop() {
        match (atom, module.statics.get(atom)) {
            (Atom::Code(id), _) if functions.insert(id) => {
                for block in module.functions[id].blocks.values() {
                    pending.extend(
                        block.operands().filter(|it| matches!(it, Atom::Static(_) | Atom::Code(_))),
                    );
                    pending.extend(sites(block).map(|(callee, _)| Atom::Code(callee)));
                }
            }
            (Atom::Static(id), Some(constant)) if statics.insert(id) => {
                pending.extend(constant.parts());
                if let Static::Closure(code, _) = constant {
                    pending.push(Atom::Code(*code));
                }
            }
            _ => {}
        }
    }
    if functions.iter().count() == module.functions.len()
        && statics.iter().count() == module.statics.iter().count()
    {
        return;
    }
    let mut moved = SecondaryMap::with_default(MAIN);
    functions.iter().enumerate().for_each(|(at, id)| moved[id] = FunctionId::new(at));
    let all = std::mem::take(&mut module.functions).into_iter();
    module.functions =
        all.filter(|(id, _)| functions.contains(*id)).map(|(_, function)| function).collect();
    module
        .functions
        .values_mut()
        .flat_map(|it| it.blocks.values_mut())
        .for_each(|block| renumber(block, &moved));
    module.rewrite_statics(|id, mut constant| {
        match &mut constant {
            _ if !statics.contains(id) => return None,
            Static::Closure(code, _) => *code = moved[*code],
            Static::Object { fields, .. } => {
                fields.iter_mut().for_each(|field| renumber_code(field, &moved))
            }
            Static::String(_) => {}
        }
        Some(constant)
    });
}

fn renumber_code(atom: &mut Atom, moved: &SecondaryMap<FunctionId, FunctionId>) {
    if let Atom::Code(code) = atom {
        *code = moved[*code];
    }
}

fn renumber(block: &mut Block, moved: &SecondaryMap<FunctionId, FunctionId>) {
    block.operands_mut().for_each(|atom| renumber_code(atom, moved));
    for instruction in &mut block.body {
        if let Op::Closure(code) = &mut instruction.op {
            *code = moved[*code];
        }
    }
    if let Exit::Call(Call { callee: Some(callee), .. }) = &mut block.exit {
        *callee = moved[*callee];
    }
}
