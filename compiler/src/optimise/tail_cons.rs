//! Tail recursion modulo constructor: `x :: f rest` as a loop.
//!
//! The cell is made before the call, with its field left open. A copy of the function takes the
//! cell and the field, and stores its result there instead of returning it. So the copy's calls
//! of itself are tail calls.

use super::edit::{concat, size, tail_call, use_counts};
use super::settle;
use crate::ir::op::{Layout, Op};
use crate::ir::{
    Atom, Block, BlockId, Call, ENTRY, Exit, Function, FunctionId, Instruction, Kind, Module, atoms,
};

const MAX_SIZE: usize = 500;

/// A call whose result goes into one field of a new object, which is returned.
struct Site {
    call: BlockId,
    next: BlockId,
    layout: Layout,
    index: usize,
}

pub fn run(module: &mut Module) {
    for id in module.functions.keys() {
        let sites = sites(id, &module.functions[id]);
        if sites.is_empty() || size(&module.functions[id]) > MAX_SIZE {
            continue;
        }
        let filling = module.functions.next_key();
        let mut copy = module.functions[id].clone();
        fill_instead_of_returning(&mut copy, &sites, filling);
        module.functions.push(copy);
        let function = &mut module.functions[id];
        for site in &sites {
            let (cell, args) = allocate_early(function, site);
            let next = function.add_block([]);
            function.end(next, Exit::Return, [cell][..].into());
            function.end(
                site.call,
                Exit::Call(Call { callee: Some(filling), next: Some(next), handler: None }),
                args,
            );
        }
        settle(module, filling);
        settle(module, id);
    }
}

/// Only objects of one layout are linked, so that one store serves all.
fn sites(id: FunctionId, function: &Function) -> Vec<Site> {
    let mut calls =
        function.blocks.iter().filter(|(_, block)| block.exit.callee() == Some(id)).peekable();
    if function.results != [Kind::Pointer] || calls.peek().is_none() {
        return vec![];
    }
    let uses = use_counts(function);
    let site = |(call, block): (BlockId, &Block)| {
        let Exit::Call(Call { next: Some(next), handler: None, .. }) = block.exit else {
            return None;
        };
        let after = &function.blocks[next];
        let (last, others) = after.body.split_last()?;
        let Op::Allocate { layout, mutable: false, .. } = last.op else { return None };
        let index = last.args.iter().position(|&arg| arg == Atom::Var(after.params[0]))?;
        let returned = after.exit == Exit::Return && after.args == atoms(last.result.as_slice());
        let movable = others.iter().all(|it| {
            !it.op.has_effect() && !it.op.reads_mutable() && !matches!(it.op, Op::NewArray(_))
        });
        (returned && movable && uses[after.params[0]] == 1).then_some(Site {
            call,
            next,
            layout,
            index,
        })
    };
    let mut sites: Vec<_> = calls.filter_map(site).collect();
    let layout = sites.first().map(|site| site.layout);
    sites.retain(|site| Some(site.layout) == layout);
    sites
}

/// Moves the allocation before the call. Returns the object, and the arguments for the copy.
fn allocate_early(function: &mut Function, site: &Site) -> (Atom, crate::ir::Atoms) {
    let Block { mut body, args: returned, .. } = std::mem::take(&mut function.blocks[site.next]);
    if let Some(Instruction { op: Op::Allocate { mutable, .. }, args, .. }) = body.last_mut() {
        (*mutable, args[site.index]) = (true, Atom::Int(0));
    }
    let block = &mut function.blocks[site.call];
    block.body.extend(body);
    (returned[0], concat(&[&block.args, &[returned[0], Atom::Int(site.index as i64)]]))
}

fn fill_instead_of_returning(function: &mut Function, sites: &[Site], itself: FunctionId) {
    let hole = [Kind::Pointer, Kind::Int].map(|kind| function.vars.push(kind));
    function.blocks[ENTRY].params.extend(hole);
    function.results.clear();
    let link = |value: Atom| Instruction {
        result: None,
        op: Op::Link(sites[0].layout),
        args: concat(&[&atoms(&hole), &[value]]),
    };
    let finish = |function: &mut Function| {
        let block = function.add_block([Kind::Pointer]);
        let value = Atom::Var(function.blocks[block].params[0]);
        function.blocks[block].body.push(link(value));
        function.blocks[block].exit = Exit::Return;
        block
    };
    for id in function.blocks.keys().filter(|&id| sites.iter().all(|site| site.next != id)) {
        function.blocks[id].exit = match function.blocks[id].exit {
            Exit::Return => Exit::Jump(finish(function)),
            Exit::Call(call @ Call { next: None, .. }) => {
                Exit::Call(Call { next: Some(finish(function)), ..call })
            }
            _ => continue,
        };
    }
    for site in sites {
        let (cell, args) = allocate_early(function, site);
        function.blocks[site.call].body.push(link(cell));
        function.end(site.call, tail_call(itself), args);
    }
}
