//! Takes out of a loop the loads and checks that are the same at every turn, and its [`Bounds`].
//!
//! The first turn runs as it was written, so whatever fails does so where it did. Later turns run
//! in a copy of the loop, which reuses the first turn's results. If the test of the bounds fails,
//! the checked loop goes on instead. A store changes a load only within one family of [`Flow`].

use super::bounds::Bounds;
use super::{Guard, Loop, inner_loops};
use crate::ir::graph::Graph;
use crate::ir::op::{Binary, Op};
use crate::ir::{Atom, Atoms, BlockId, Exit, Function, Instruction, Module, Var};
use crate::optimise::edit::ssa::Redefinitions;
use crate::optimise::edit::{block_size, forwarder, size, use_counts};
use crate::optimise::flow::{Family, Flow};
use crate::optimise::fold::load_of;
use crate::optimise::settle;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

const MAX_SIZE: usize = 300;
/// A copy must save this many instructions a turn, and this part of them all.
const LEAST_SAVING: usize = 3;
const LEAST_SHARE: usize = 10;
/// Copies may add this much, and a quarter of the size of the program.
const BUDGET: usize = 3000;

struct Plan {
    blocks: Vec<BlockId>,
    latches: Vec<BlockId>,
    /// The results that the copy takes from the first turn.
    reused: FxHashMap<Var, Var>,
    bounds: Option<Bounds>,
    /// The variables that are used after the loop, each with its block.
    escaping: Vec<(Var, BlockId)>,
}

pub fn run(module: &mut Module) {
    let mut budget = BUDGET + module.functions.values().map(size).sum::<usize>() / 4;
    let (flow, mut changed) = (Flow::new(module), Vec::new());
    for id in module.functions.keys() {
        let (function, mut uses) = (&module.functions[id], None);
        let plan = |mut body: Loop| {
            let reused = find_invariants(&mut body, |pointer| flow.family(id, pointer));
            let bounds = Bounds::new(&body);
            let cost: usize = body.blocks.iter().map(|&it| block_size(&function.blocks[it])).sum();
            if saving(&body, bounds.as_ref()) < LEAST_SAVING.max(cost / LEAST_SHARE) {
                return None;
            }
            budget = budget.checked_sub(cost)?;
            let escaping = escaping(&body, uses.get_or_insert_with(|| use_counts(function)));
            Some(Plan { blocks: body.blocks, latches: body.latches, reused, bounds, escaping })
        };
        let plans: Vec<_> = inner_loops(function, MAX_SIZE).into_iter().filter_map(plan).collect();
        if plans.is_empty() {
            continue;
        }
        let (function, mut variables) = (&mut module.functions[id], Redefinitions::default());
        plans.iter().for_each(|plan| plan.carry_out(function, &mut variables));
        variables.repair(function, &Graph::new(function));
        changed.push(id);
    }
    settle(module, changed);
}

/// Returns, for each invariant result, the one on the spine that stands for it.
fn find_invariants(body: &mut Loop, family: impl Fn(Atom) -> Family) -> FxHashMap<Var, Var> {
    let stores: Vec<_> = body.instructions().filter(|it| it.result.is_none()).collect();
    let changes = |store: &Instruction, load: &Instruction| match (store.op, load.op) {
        (Op::SetGlobal(_), _) => load_of(store.op) == Some(load.op),
        (Op::Link(_), Op::Field { .. }) => true,
        (Op::SetBytes(_), _) => load.op.reads_bytes(),
        (_, Op::Bytes(_)) => store.op.writes_bytes(),
        _ => load_of(store.op) == Some(load.op) && family(store.args[0]) == family(load.args[0]),
    };
    let (mut known, mut reused) = (FxHashMap::<(Op, Atoms), Var>::default(), FxHashMap::default());
    let others = body.blocks.iter().filter(|block| !body.spine.contains(block));
    for &block in body.spine.iter().chain(others) {
        for instruction @ Instruction { op, args, .. } in &body.function.blocks[block].body {
            let Some(result) = instruction.result.filter(|_| !op.allocates()) else { continue };
            if !args.iter().all(|&arg| body.is_invariant(arg))
                || stores.iter().any(|store| changes(store, instruction))
            {
                continue;
            }
            let first = |&arg: &Atom| {
                arg.var().and_then(|it| reused.get(&it)).map_or(arg, |&it| Atom::Var(it))
            };
            let key = (*op, args.iter().map(first).collect());
            let vars = &body.function.vars;
            let found = known.get(&key).copied().filter(|&it| vars[it] == vars[result]);
            if let Some(first) = found.or(body.spine.contains(&block).then_some(result)) {
                known.insert(key, first);
                reused.insert(result, first);
                body.invariant.insert(result);
            }
        }
    }
    reused
}

/// Cranelift takes plain arithmetic out of a loop by itself.
fn saving(body: &Loop, bounds: Option<&Bounds>) -> usize {
    use Binary::*;
    let reused =
        body.instructions().filter(|it| it.result.is_some_and(|var| body.invariant.contains(&var)));
    let each = reused.map(|instruction| match instruction.op {
        Op::Pure(_) => MAX_SIZE,
        Op::Binary(Divide | Remainder | UnsignedDivide | UnsignedRemainder) => LEAST_SAVING,
        Op::Unary(_) | Op::Binary(_) | Op::Select => 0,
        _ => 1,
    });
    each.sum::<usize>() + bounds.map_or(0, |it| 2 * it.blocks().count())
}

fn escaping(body: &Loop, uses: &SecondaryMap<Var, usize>) -> Vec<(Var, BlockId)> {
    let blocks = || body.blocks.iter().map(|&id| (id, &body.function.blocks[id]));
    let mut inside = FxHashMap::<Var, usize>::default();
    for var in blocks().flat_map(|(_, block)| block.operands()).filter_map(Atom::var) {
        *inside.entry(var).or_default() += 1;
    }
    let defined = blocks().flat_map(|(id, block)| block.definitions().map(move |var| (var, id)));
    defined.filter(|(var, _)| uses[*var] > inside.get(var).copied().unwrap_or(0)).collect()
}

impl Plan {
    fn carry_out(&self, function: &mut Function, variables: &mut Redefinitions) {
        let copies: FxHashMap<_, _> =
            self.blocks.iter().map(|&id| (id, function.add_block([]))).collect();
        let mut renamed: FxHashMap<_, _> = self.reused.clone();
        for &id in &self.blocks {
            self.copy_block(function, id, &copies, &mut renamed);
        }
        for &(var, home) in self.escaping.iter().filter(|(var, _)| renamed[var] != *var) {
            variables.add(var, home, copies[&home], renamed[&var]);
        }
        let mut guard = Guard::new(function, self.blocks[0]);
        let start = guard.here;
        self.bounds.iter().for_each(|bounds| bounds.test(&mut guard));
        let Guard { here, fallback: (header, args), .. } = guard;
        function.end(here, Exit::Jump(copies[&header]), args);
        self.latches.iter().for_each(|&latch| function.blocks[latch].exit = Exit::Jump(start));
    }

    fn copy_block(
        &self,
        function: &mut Function,
        id: BlockId,
        copies: &FxHashMap<BlockId, BlockId>,
        renamed: &mut FxHashMap<Var, Var>,
    ) {
        let mut copy = function.blocks[id].clone();
        copy.body.retain(|it| it.result.is_none_or(|var| !self.reused.contains_key(&var)));
        if let Some(bounds) = &self.bounds {
            let modest =
                |it: &&mut Instruction| it.result.is_some_and(|var| bounds.modest.contains(&var));
            copy.body.iter_mut().filter(modest).for_each(uncheck);
            if let (Exit::Branch(passed, _), true) =
                (&copy.exit, bounds.blocks().any(|it| it == id))
            {
                (copy.exit, copy.args) = (Exit::Jump(*passed), Atoms::new());
            }
        }
        for var in copy.definitions_mut() {
            let fresh = function.vars.push(function.vars[*var]);
            renamed.insert(std::mem::replace(var, fresh), fresh);
        }
        for atom in copy.operands_mut() {
            *atom = atom.var().and_then(|var| renamed.get(&var)).map_or(*atom, |&it| Atom::Var(it));
        }
        for target in copy.exit.targets() {
            let new = copies.get(&target).copied().unwrap_or_else(|| {
                let ours = forwarder(function, target);
                function.blocks[id].exit.retarget(target, ours);
                forwarder(function, target)
            });
            copy.exit.retarget(target, new);
        }
        function.blocks[copies[&id]] = copy;
    }
}

/// For an operation whose result is known to be small.
fn uncheck(instruction: &mut Instruction) {
    match instruction.op {
        Op::Checked(op) => instruction.op = Op::Binary(op),
        Op::Binary(Binary::SignExtend) => instruction.args[1] = Atom::Int(64),
        _ => {}
    }
    instruction.args.truncate(2);
}
