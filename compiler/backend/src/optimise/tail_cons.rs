//! Tail recursion modulo constructor: `x :: f rest` as a loop.
//!
//! The cell is made before the call, with its field left open. A copy of the function takes the
//! cell and the field, and stores its result there instead of returning it. So the copy's calls
//! of itself are tail calls. It counts them, so that endless recursion still overflows the stack
//! rather than running for ever.
//!
//! The function's other tail calls have the copy wait for them, to store the result. If it has any,
//! the copy takes and returns the first cell, and the function leaves by a tail call. So one frame
//! waits, as one would have for that cell.

use super::edit::{concat, is_tail_call, size, tail_call, use_counts};
use super::settle;
use super::stack_checks::ask_at_start;
use crate::ir::op::{Binary, Layout, Op};
use crate::ir::{
    Atom, Atoms, Block, BlockId, Call, ENTRY, Exit, Function, FunctionId, Instruction, Kind,
    Module, Suspect, atoms,
};
use smallvec::smallvec;
use stilt_runtime::abi;

const MAX_SIZE: usize = 500;

/// A call whose result goes into one field of a new object, which is returned.
struct Site {
    call: BlockId,
    next: BlockId,
    layout: Layout,
    index: usize,
    suspect: Suspect,
}

pub fn run(module: &mut Module) {
    let mut max_depth = None;
    for id in module.functions.keys() {
        let sites = sites(id, &module.functions[id]);
        if sites.is_empty() || size(&module.functions[id]) > MAX_SIZE {
            continue;
        }
        let filling = module.functions.next_key();
        let mut copy = module.functions[id].clone();
        let hands_over = copy.blocks.values().any(|it| is_tail_call(&it.exit));
        let overflow = module.stack_overflow.clone().map(|it| module.statics.add(it));
        fill_instead_of_returning(&mut copy, &sites, filling, hands_over, overflow);
        module.functions.push(copy);
        let max_depth = *max_depth.get_or_insert_with(|| ask_at_start(module, "stilt_max_depth"));
        let function = &mut module.functions[id];
        for site in &sites {
            let (cell, mut args) = allocate_early(function, site);
            args.push(function.compute(site.call, Kind::Int, Op::Global(max_depth), Atoms::new()));
            if hands_over {
                function.end(site.call, tail_call(filling), concat(&[&args, &[cell]]));
                continue;
            }
            let next = function.add_block([]);
            function.end(next, Exit::Return, [cell][..].into());
            function.end(
                site.call,
                Exit::Call(Call {
                    callee: Some(filling),
                    next: Some(next),
                    handler: None,
                    suspect: site.suspect,
                    is_guarded: false,
                }),
                args,
            );
        }
        settle(module, [filling, id]);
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
        let Exit::Call(Call { next: Some(next), handler: None, suspect, .. }) = block.exit else {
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
            suspect,
        })
    };
    let mut sites: Vec<_> = calls.filter_map(site).collect();
    let layout = sites.first().map(|site| site.layout);
    sites.retain(|site| Some(site.layout) == layout);
    sites
}

/// Moves the allocation before the call. Returns the object, and the arguments for the copy.
fn allocate_early(function: &mut Function, site: &Site) -> (Atom, Atoms) {
    let Block { mut body, args: returned, .. } = std::mem::take(&mut function.blocks[site.next]);
    if let Some(Instruction { op: Op::Allocate { mutable, .. }, args, .. }) = body.last_mut() {
        (*mutable, args[site.index]) = (true, Atom::Int(0));
    }
    let block = &mut function.blocks[site.call];
    block.body.extend(body);
    (returned[0], concat(&[&block.args, &[returned[0], Atom::Int(site.index as i64)]]))
}

fn fill_instead_of_returning(
    function: &mut Function,
    sites: &[Site],
    itself: FunctionId,
    takes_first: bool,
    overflow: Option<Atom>,
) {
    let [cell, index, depth] =
        [Kind::Pointer, Kind::Int, Kind::Int].map(|kind| function.vars.push(kind));
    let first = Vec::from_iter(takes_first.then(|| function.vars.push(Kind::Pointer)));
    function.blocks[ENTRY].params.extend([cell, index, depth].iter().chain(&first));
    function.results = function.kinds(&first);
    let link = |function: &mut Function, block: BlockId, value: Atom| {
        function.perform(
            block,
            Op::Link(sites[0].layout),
            &[Atom::Var(cell), Atom::Var(index), value],
        );
    };
    let finish = |function: &mut Function| {
        let block = function.add_block([Kind::Pointer]);
        let value = Atom::Var(function.blocks[block].params[0]);
        link(function, block, value);
        function.end(block, Exit::Return, atoms(&first));
        block
    };
    let suspect = sites.iter().map(|site| site.suspect).max().unwrap_or_default();
    for id in function.blocks.keys().filter(|&id| sites.iter().all(|site| site.next != id)) {
        function.blocks[id].exit = match function.blocks[id].exit {
            Exit::Return => Exit::Jump(finish(function)),
            Exit::Call(call @ Call { next: None, .. }) => {
                Exit::Call(Call { next: Some(finish(function)), suspect, ..call })
            }
            _ => continue,
        };
    }
    for site in sites {
        let (next_cell, args) = allocate_early(function, site);
        link(function, site.call, next_cell);
        let step = Op::Binary(Binary::Subtract);
        let left =
            function.compute(site.call, Kind::Int, step, smallvec![Atom::Var(depth), Atom::Int(1)]);
        let [again, too_deep] = [(); 2].map(|()| function.add_block([]));
        function.end(site.call, Exit::Branch(again, too_deep), smallvec![left]);
        function.end(again, tail_call(itself), concat(&[&args, &[left], &atoms(&first)]));
        let site = Atom::Int(abi::overflow_site(suspect.0));
        match overflow {
            Some(exception) => function.end(too_deep, Exit::Raise, smallvec![exception, site]),
            None => function.perform(too_deep, Op::Runtime("stilt_stack_overflow"), &[site]),
        }
    }
}
