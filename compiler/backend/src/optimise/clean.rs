//! Tidies a function after a change. In a clean function every block is reachable, nothing is
//! computed that is not needed, no join has a parameter that is always the same, no two blocks
//! could be one, and the blocks are numbered in reverse postorder.

use super::edit::use_counts;
use crate::ir::graph::Graph;
use crate::ir::{Atom, Block, BlockId, ENTRY, Exit, Function, Var, atoms, side_table};
use cranelift_entity::{EntityRef, EntitySet, PrimaryMap, SecondaryMap};

pub fn clean(function: &mut Function) {
    const ROUNDS: usize = 4;
    for round in 1..=ROUNDS {
        let graph = Graph::new(function);
        replace_fixed_params(function, &graph);
        remove_dead(function, &graph);
        merge_blocks(function, &graph);
        if round == ROUNDS || !shorten_exits(function) {
            break;
        }
    }
    renumber(function);
}

/// Assumes that a parameter is always one value, until two different ones are seen to reach it.
fn replace_fixed_params(function: &mut Function, graph: &Graph) {
    let joins: Vec<_> =
        graph.order.iter().copied().filter(|&block| graph.is_join(function, block)).collect();
    let mut value = side_table::<Var, Option<Atom>>(function.vars.len());
    function.vars.keys().for_each(|var| value[var] = Some(Atom::Var(var)));
    joins
        .iter()
        .flat_map(|&join| &function.blocks[join].params)
        .for_each(|&param| value[param] = None);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &join in &joins {
            for (index, &param) in function.blocks[join].params.iter().enumerate() {
                let itself = Atom::Var(param);
                let args =
                    graph.predecessors[join].iter().map(|&from| function.blocks[from].args[index]);
                let mut values = args
                    .filter(|&arg| arg != itself)
                    .filter_map(|arg| arg.var().map_or(Some(arg), |it| value[it]));
                let found = values
                    .next()
                    .map(|first| if values.all(|it| it == first) { first } else { itself });
                if value[param] != Some(itself) && value[param] != found {
                    (value[param], changed) = (found, true);
                }
            }
        }
    }
    for atom in function.blocks.values_mut().flat_map(Block::operands_mut) {
        *atom = atom.var().and_then(|var| value[var]).unwrap_or(*atom);
    }
}

fn remove_dead(function: &mut Function, graph: &Graph) {
    let live = live_variables(function, graph);
    for &id in &graph.order {
        function.blocks[id]
            .body
            .retain(|it| it.op.has_effect() || it.result.is_some_and(|var| live.contains(var)));
        let params = &function.blocks[id].params;
        if params.iter().all(|&param| live.contains(param)) || !graph.is_join(function, id) {
            continue;
        }
        let keep: Vec<_> = params.iter().map(|&param| live.contains(param)).collect();
        function.blocks[id].params.retain(|&param| live.contains(param));
        for &from in &graph.predecessors[id] {
            let mut keep = keep.iter();
            function.blocks[from].args.retain(|_| keep.next() == Some(&true));
        }
    }
}

fn live_variables(function: &Function, graph: &Graph) -> EntitySet<Var> {
    #[derive(Clone, Copy, Default)]
    enum Source<'f> {
        #[default]
        Outside,
        Operands(&'f [Atom]),
        Param(BlockId, usize),
    }
    let mut sources = side_table::<Var, Source>(function.vars.len());
    let mut pending = Vec::<Atom>::new();
    for &id in &graph.order {
        let block = &function.blocks[id];
        if graph.is_join(function, id) {
            block
                .params
                .iter()
                .enumerate()
                .for_each(|(at, &param)| sources[param] = Source::Param(id, at));
        }
        for instruction in &block.body {
            match instruction.result {
                Some(var) if !instruction.op.has_effect() => {
                    sources[var] = Source::Operands(&instruction.args)
                }
                _ => pending.extend(&instruction.args),
            }
        }
        if !matches!(block.exit, Exit::Jump(_)) {
            pending.extend(&block.args);
        }
    }
    let mut live = EntitySet::with_capacity(function.vars.len());
    while let Some(atom) = pending.pop() {
        match atom.var().filter(|&var| live.insert(var)).map_or(Source::Outside, |var| sources[var])
        {
            Source::Outside => {}
            Source::Operands(args) => pending.extend(args),
            Source::Param(join, at) => {
                pending.extend(
                    graph.predecessors[join].iter().map(|&from| function.blocks[from].args[at]),
                );
            }
        }
    }
    live
}

/// Also empties the blocks that cannot be reached. A block with one predecessor has lost its
/// parameters by now, if a jump leads to it.
fn merge_blocks(function: &mut Function, graph: &Graph) {
    for (id, block) in &mut function.blocks {
        if id != ENTRY && graph.predecessors[id].is_empty() {
            *block = Block::default();
        }
    }
    for &id in &graph.order {
        while let Exit::Jump(target) = function.blocks[id].exit
            && graph.predecessors[target].len() == 1
            && function.blocks[target].params.is_empty()
        {
            let Block { body, exit, args, .. } = std::mem::take(&mut function.blocks[target]);
            function.blocks[id].body.extend(body);
            function.end(id, exit, args);
        }
    }
}

/// Skips blocks that only pass their parameters on. Returns whether the graph changed.
fn shorten_exits(function: &mut Function) -> bool {
    let (uses, mut changed) = (use_counts(function), false);
    let passes_on = |block: &Block| {
        let own_uses =
            |&param: &Var| block.args.iter().filter(|&&arg| arg == Atom::Var(param)).count();
        block.body.is_empty()
            && block.args.len() <= 16
            && block.params.iter().all(|it| uses[*it] == own_uses(it))
    };
    let skippable: SecondaryMap<_, _> =
        function.blocks.iter().map(|(id, it)| (id, passes_on(it))).collect();
    // Later blocks first, so that a chain is mostly skipped in one step.
    for id in function.blocks.keys().rev() {
        let block = |id: BlockId| &function.blocks[id];
        let only = |id: BlockId, exit: Exit| {
            block(id).body.is_empty()
                && block(id).exit == exit
                && block(id).args == atoms(&block(id).params)
        };
        let (exit, args) = match block(id).exit {
            Exit::Jump(target) if skippable[target] && target != id => match block(target).exit {
                Exit::Jump(next) if next == target => continue,
                Exit::Jump(_) | Exit::Return | Exit::Raise | Exit::Fail | Exit::Unreachable => {
                    let arg = |arg: &Atom| {
                        let at =
                            block(target).params.iter().position(|&param| *arg == Atom::Var(param));
                        at.map_or(*arg, |at| block(id).args[at])
                    };
                    (block(target).exit.clone(), block(target).args.iter().map(arg).collect())
                }
                _ => continue,
            },
            Exit::Branch(yes, no)
                if [yes, no].iter().all(|&it| block(it).body.is_empty())
                    && matches!(block(yes).exit, Exit::Jump(_) | Exit::Return)
                    && (&block(yes).exit, &block(yes).args)
                        == (&block(no).exit, &block(no).args) =>
            {
                (block(yes).exit.clone(), block(yes).args.clone())
            }
            Exit::Call(old) => {
                let mut call = old;
                call.handler.take_if(|&mut handler| only(handler, Exit::Raise));
                call.next.take_if(|&mut next| call.handler.is_none() && only(next, Exit::Return));
                if call == old {
                    continue;
                }
                (Exit::Call(call), block(id).args.clone())
            }
            _ => continue,
        };
        function.end(id, exit, args);
        changed = true;
    }
    changed
}

fn renumber(function: &mut Function) {
    let order = Graph::new(function).order;
    let new_block: SecondaryMap<_, Option<_>> =
        order.iter().enumerate().map(|(at, &id)| (id, Some(BlockId::new(at)))).collect();
    let (mut blocks, mut vars) = (PrimaryMap::with_capacity(order.len()), PrimaryMap::new());
    let mut new_var = side_table::<Var, Option<Var>>(function.vars.len());
    for id in order {
        let mut block = std::mem::take(&mut function.blocks[id]);
        let mut rename = |var: &mut Var| {
            *var = *new_var[*var].get_or_insert_with(|| vars.push(function.vars[*var]))
        };
        block.definitions_mut().for_each(&mut rename);
        for atom in block.operands_mut() {
            if let Atom::Var(var) = atom {
                rename(var);
            }
        }
        block
            .exit
            .each_target(|target| *target = new_block[*target].expect("a target is reachable"));
        blocks.push(block);
    }
    (function.blocks, function.vars) = (blocks, vars);
}
