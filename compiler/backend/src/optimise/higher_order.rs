//! Specialises functions to the closures that they are given.
//!
//! Where a call passes a closure whose code is known, it calls instead a copy of the function
//! that takes the closure's captured values and makes the closure itself. There the calls of the
//! closure become direct, and the copy's calls of itself find the same copy. Capturing a closure
//! in another is treated as passing it.

use super::edit::{concat, size, split_entry};
use super::settle;
use crate::ir::calls::sites;
use crate::ir::op::Op;
use crate::ir::statics::Static;
use crate::ir::{Atom, Atoms, Call, ENTRY, Exit, Function, FunctionId, Kind, Module, Var, atoms};
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;

const MAX_SIZE: usize = 400;
const MAX_PARAMS: usize = 12;
/// How many times over a copy may be copied, which ends chains of ever larger closures.
const MAX_GENERATION: u8 = 6;
/// Copies may add this much, and the size of the program.
const BUDGET: usize = 4000;

struct Specialiser<'m> {
    module: &'m mut Module,
    /// By function, parameter and the closure's code.
    copies: FxHashMap<(FunctionId, usize, FunctionId), FunctionId>,
    generation: SecondaryMap<FunctionId, u8>,
    eligible: FxHashMap<(FunctionId, usize), bool>,
    budget: usize,
}

type Closures = FxHashMap<Var, (FunctionId, Atoms)>;

pub fn run(module: &mut Module) {
    let budget = BUDGET + module.functions.values().map(size).sum::<usize>();
    let (copies, generation, eligible) = Default::default();
    let mut specialiser = Specialiser { module, copies, generation, eligible, budget };
    let mut next = 0;
    while next < specialiser.module.functions.len() {
        specialiser.function(FunctionId::new(next));
        next += 1;
    }
}

impl Specialiser<'_> {
    fn function(&mut self, id: FunctionId) {
        let (mut closures, mut changed) = (Closures::default(), false);
        // The function stays in the module meanwhile, since it may be copied itself.
        let mut blocks = self.module.functions[id].blocks.clone();
        for block in blocks.values_mut() {
            for instruction in &mut block.body {
                if let (Op::Closure(code), Some(result)) = (&mut instruction.op, instruction.result)
                {
                    changed |= self.site(id, code, &mut instruction.args, &closures);
                    closures.insert(result, (*code, instruction.args.clone()));
                }
            }
            if let Exit::Call(Call { callee: Some(callee), .. }) = &mut block.exit {
                changed |= self.site(id, callee, &mut block.args, &closures);
            }
        }
        if changed {
            self.module.functions[id].blocks = blocks;
            settle(self.module, [id]);
        }
    }

    /// `args` are the last arguments of the callee, or all of them.
    fn site(
        &mut self,
        caller: FunctionId,
        callee: &mut FunctionId,
        args: &mut Atoms,
        closures: &Closures,
    ) -> bool {
        let (mut at, original) = (0, *callee);
        let first = self.module.functions[*callee].params().len() - args.len();
        while let Some(&arg) = args.get(at) {
            let closure = match self.module.statics.get(arg) {
                Some(Static::Closure(code, captured)) => Some((*code, captured.clone())),
                _ => arg.var().and_then(|var| closures.get(&var).cloned()),
            };
            if let Some((code, captured)) = closure
                && let Some(copy) = self.copy(caller, *callee, first + at, code, captured.len())
            {
                (*callee, *args) = (copy, concat(&[&args[..at], &captured, &args[at + 1..]]));
            } else {
                at += 1;
            }
        }
        *callee != original
    }

    fn copy(
        &mut self,
        caller: FunctionId,
        id: FunctionId,
        index: usize,
        code: FunctionId,
        captured: usize,
    ) -> Option<FunctionId> {
        if let Some(&copy) = self.copies.get(&(id, index, code)) {
            return Some(copy);
        }
        let generation = 1 + [caller, id, code].map(|it| self.generation[it]).into_iter().max()?;
        let params = self.module.functions[id].params().len() + captured;
        if generation > MAX_GENERATION || params > MAX_PARAMS || !self.is_useful(id, index) {
            return None;
        }
        self.budget = self.budget.checked_sub(size(&self.module.functions[id]))?;
        let functions = &mut self.module.functions;
        let kinds = functions[code].kinds(functions[code].params());
        let mut copy = functions[id].clone();
        split_entry(&mut copy);
        let params: Vec<_> =
            kinds[kinds.len() - captured..].iter().map(|&kind| copy.vars.push(kind)).collect();
        let closure = copy.compute(ENTRY, Kind::Pointer, Op::Closure(code), atoms(&params));
        copy.blocks[ENTRY].args[index] = closure;
        copy.blocks[ENTRY].params.splice(index..=index, params);
        let copy = functions.push(copy);
        settle(self.module, [copy]);
        self.generation[copy] = generation;
        self.copies.insert((id, index, code), copy);
        Some(copy)
    }

    /// Whether knowing the parameter would make some call direct.
    fn is_useful(&mut self, id: FunctionId, index: usize) -> bool {
        let (mut pending, mut seen) = (vec![(id, index)], Vec::new());
        while let Some(key @ (id, index)) = pending.pop() {
            const MAX_SEARCHED: usize = 20;
            let function = &self.module.functions[id];
            let eligible =
                *self.eligible.entry(key).or_insert_with(|| is_eligible(id, function, index));
            if !eligible || seen.contains(&key) || seen.len() == MAX_SEARCHED {
                continue;
            }
            seen.push(key);
            let param = Atom::Var(function.params()[index]);
            for block in function.blocks.values() {
                if matches!(block.exit, Exit::Call(Call { callee: None, .. }))
                    && block.args.last() == Some(&param)
                {
                    return true;
                }
                for (callee, args) in sites(block) {
                    let first = self.module.functions[callee].params().len() - args.len();
                    pending.extend(
                        (0..args.len())
                            .filter(|&at| args[at] == param)
                            .map(|at| (callee, first + at)),
                    );
                }
            }
        }
        false
    }
}

/// A copy is no use for recursion that changes the parameter.
fn is_eligible(id: FunctionId, function: &Function, index: usize) -> bool {
    let mut own_calls = function.blocks.values().filter(|block| block.exit.callee() == Some(id));
    size(function) <= MAX_SIZE
        && own_calls.all(|call| call.args[index] == Atom::Var(function.params()[index]))
}
