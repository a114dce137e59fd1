//! Which frames a recursion piles up, and roughly how wide they are.
//!
//! A frame is as wide as its function's widest moment needs, on every path. So code that moves
//! into a recursion, though it runs once, may cost its width at every level.

use super::edit::{is_tail_call, size};
use crate::ir::calls::{components, escaping};
use crate::ir::op::Op;
use crate::ir::{
    Atom, Block, BlockId, Call, Exit, Function, FunctionId, MAIN, Module, UNCAUGHT, Var,
};
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashSet;

/// A frame of a recursion may be widened up to this many words.
pub const NARROW: usize = 8;
/// How many values need no place in the frame, between calls.
const REGISTERS: usize = 10;
/// A larger function is taken to be wide, since measuring it could take quadratic time.
const MAX_MEASURED: usize = 2000;

/// The groups of functions that may call each other, directly or through closures.
pub struct Recursions {
    groups: SecondaryMap<FunctionId, usize>,
    /// The group that a call of a closure enters.
    closures: usize,
}

impl Recursions {
    pub fn new(module: &Module) -> Self {
        let any_closure = module.functions.len();
        let direct = module.functions.iter().flat_map(|(id, function)| {
            calls(function)
                .map(move |it| (id.index(), it.callee.map_or(any_closure, |f| f.index())))
        });
        let escaping = escaping(module);
        let entered = escaping.iter().filter(|&id| id != MAIN && id != UNCAUGHT);
        let edges = direct.chain(entered.map(|id| (any_closure, id.index())));
        let mut groups = SecondaryMap::new();
        for (group, members) in components(any_closure + 1, edges).into_iter().enumerate() {
            members.into_iter().for_each(|member| groups[FunctionId::new(member)] = group);
        }
        Self { closures: groups[FunctionId::new(any_closure)], groups }
    }

    /// Whether this code, run in the frame of `id`, may wait for a call that leads back to `id`.
    pub fn piles_up(&self, id: FunctionId, function: &Function) -> bool {
        calls(function).any(|call| call.next.is_some() && self.leads_back(id, call))
    }

    /// Whether a call that `id` makes may lead to `id`.
    pub fn leads_back(&self, id: FunctionId, call: Call) -> bool {
        call.callee.map_or(self.closures, |callee| self.groups[callee]) == self.groups[id]
    }
}

pub fn calls(function: &Function) -> impl Iterator<Item = Call> {
    let exits = function.blocks.values().map(|block| &block.exit);
    exits.filter_map(|exit| if let Exit::Call(call) = exit { Some(*call) } else { None })
}

/// The frame of a function that others are about to be copied into.
pub struct Frame {
    id: FunctionId,
    piles_up: bool,
    /// Measured only if it matters.
    words: Option<Words>,
}

impl Frame {
    pub fn new(module: &Module, recursions: &Recursions, id: FunctionId) -> Self {
        Self { id, piles_up: recursions.piles_up(id, &module.functions[id]), words: None }
    }

    /// Takes in the callee of a site, unless some recursion would then pile up wider frames than
    /// it does now, and they would not be narrow.
    pub fn admit(
        &mut self,
        module: &Module,
        recursions: &Recursions,
        site: BlockId,
        callee: FunctionId,
    ) -> bool {
        let (function, callee) = (&module.functions[self.id], &module.functions[callee]);
        // A tail call gave the frame up, and now the callee's calls would hold on to it.
        let takes_over =
            is_tail_call(&function.blocks[site].exit) && recursions.piles_up(self.id, callee);
        if !self.piles_up && !takes_over {
            return true;
        }
        let (own, added) =
            (self.words.get_or_insert_with(|| Words::new(function)), Words::new(callee));
        let merged = own.most.max(own.kept[site] + added.most);
        let widens = |before: usize| merged > before.max(NARROW);
        if (self.piles_up && widens(own.most)) || (takes_over && widens(added.most)) {
            return false;
        }
        (own.most, self.piles_up) = (merged, true);
        true
    }
}

/// An estimate of the words that a frame holds.
struct Words {
    most: usize,
    /// The values that outlive the end of each block.
    kept: SecondaryMap<BlockId, usize>,
}

impl Words {
    fn new(function: &Function) -> Self {
        let mut words = Self { most: 0, kept: SecondaryMap::new() };
        if size(function) > MAX_MEASURED {
            return Self { most: MAX_MEASURED, ..words };
        }
        let live_in = live_in(function);
        for (id, block) in &function.blocks {
            let mut live = live_out(block, &live_in);
            words.kept[id] = live.len();
            words.go_back(block, &mut live);
        }
        words
    }

    /// Takes the live values from the end of a block to its start.
    fn go_back(&mut self, block: &Block, live: &mut FxHashSet<Var>) {
        let exit = (None, &block.args, matches!(block.exit, Exit::Call(_)));
        let calls = |op: Op| matches!(op, Op::Runtime(_) | Op::Pure(_) | Op::NewArray(_));
        let body = block.body.iter().map(|it| (it.result, &it.args, calls(it.op)));
        for (result, args, calls) in body.chain([exit]).rev() {
            result.iter().for_each(|var| _ = live.remove(var));
            let across = if calls { live.len() } else { 0 };
            live.extend(args.iter().filter_map(|arg| arg.var()));
            self.most = self.most.max(across).max(live.len().saturating_sub(REGISTERS));
        }
    }
}

type Live = SecondaryMap<BlockId, FxHashSet<Var>>;

fn live_out(block: &Block, live_in: &Live) -> FxHashSet<Var> {
    block.exit.targets().iter().flat_map(|&it| &live_in[it]).copied().collect()
}

/// The variables that each block needs from before it.
pub fn live_in(function: &Function) -> Live {
    let (mut live_in, mut changed) = (Live::new(), true);
    while std::mem::take(&mut changed) {
        for (id, block) in function.blocks.iter().rev() {
            let mut live = live_out(block, &live_in);
            live.extend(block.operands().filter_map(Atom::var));
            block.definitions().for_each(|var| _ = live.remove(&var));
            changed |= live.len() != live_in[id].len();
            live_in[id] = live;
        }
    }
    live_in
}
