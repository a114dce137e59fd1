//! Keeps track of the live pointers while a function is translated, and tells the collector where
//! they are. Cranelift can do this itself, but would keep such pointers in memory throughout,
//! for the sake of allocation's slow path.

use super::translate::Translator;
use crate::ir::op::Op;
use crate::ir::{Atom, Block, BlockId, Call, Exit, Kind, Var};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    Inst, InstBuilder, StackSlot, StackSlotData, StackSlotKind, UserStackMapEntry, Value,
};
use cranelift_codegen::isa::CallConv;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use stilt_runtime::abi::WORD;

#[derive(Clone, Copy)]
struct Root {
    /// Its value, unless a collection may have moved it since that was loaded.
    value: Option<Value>,
    in_slot: bool,
}

#[derive(Clone, Default)]
pub struct Roots(BTreeMap<Var, Root>);

impl Roots {
    pub fn define(&mut self, var: Var, value: Value) {
        self.0.insert(var, Root { value: Some(value), in_slot: false });
    }

    pub fn forget(&mut self, var: Var) {
        self.0.remove(&var);
    }

    fn get(&mut self, var: Var) -> &mut Root {
        self.0.get_mut(&var).expect("a pointer is live until its last use")
    }
}

fn word_slot() -> StackSlotData {
    StackSlotData::new(StackSlotKind::ExplicitSlot, WORD as u32, WORD.ilog2() as u8)
}

impl Translator<'_> {
    fn stack_slot(&mut self, index: usize) -> StackSlot {
        while self.stack_slots.len() <= index {
            self.stack_slots.push(self.out.create_sized_stack_slot(word_slot()));
        }
        self.stack_slots[index]
    }

    fn slot_of(&mut self, var: Var) -> StackSlot {
        self.stack_slot(
            self.liveness.slots[var].expect("a pointer that meets a safepoint has a slot"),
        )
    }

    pub fn pointer(&mut self, var: Var) -> Value {
        if let Some(value) = self.roots.get(var).value {
            return value;
        }
        let slot = self.slot_of(var);
        let value = self.out.ins().stack_load(I64, I64, slot, 0);
        *self.roots.get(var).value.insert(value)
    }

    fn save(&mut self, var: Var) -> StackSlot {
        let slot = self.slot_of(var);
        if let Root { value: Some(value), in_slot: false } = *self.roots.get(var) {
            self.out.ins().stack_store(I64, value, slot, 0);
            self.roots.get(var).in_slot = true;
        }
        slot
    }

    fn describe(&mut self, call: Inst, slots: impl IntoIterator<Item = StackSlot>) {
        for slot in slots {
            self.out
                .func
                .dfg
                .append_user_stack_map_entry(call, UserStackMapEntry { ty: I64, slot, offset: 0 });
        }
    }

    /// Writes a call that may collect.
    pub fn safepoint(&mut self, call: impl FnOnce(&mut Self) -> Inst) -> Inst {
        let live: Vec<_> = self.roots.0.keys().copied().collect();
        let slots: Vec<_> = live.into_iter().map(|var| self.save(var)).collect();
        let call = call(self);
        self.describe(call, slots);
        self.roots.0.values_mut().for_each(|root| root.value = None);
        call
    }

    /// Collects if the test holds. Only that path pays for storing and loading the pointers.
    pub fn collect_if(&mut self, test: Value, bytes: usize) {
        let merged = self.rarely(test, &self.held_roots(), |it| {
            let bytes = it.int(bytes as i64);
            it.call_collector("stilt_collect", &[bytes]);
            it.held_roots()
        });
        self.hold_roots(merged);
    }

    /// The pointers that are at hand, and not only in their slots.
    pub fn held_roots(&self) -> Vec<Value> {
        self.roots.0.values().filter_map(|root| root.value).collect()
    }

    pub fn hold_roots(&mut self, values: Vec<Value>) {
        let held = self.roots.0.values_mut().filter_map(|root| root.value.as_mut());
        held.zip(values).for_each(|(old, new)| *old = new);
    }

    /// Calls a function of the runtime that may collect, but preserves all registers. Afterwards
    /// the same pointers are at hand, and the same are in their slots.
    pub fn call_collector(&mut self, name: &str, args: &[Value]) {
        let (roots, mut spare) = (self.roots.clone(), self.spare_slots());
        let mut place = |(&var, root): (&Var, &Root)| match *root {
            Root { value: Some(value), in_slot: false } => {
                let slot = self.stack_slot(spare.next().expect("there is no last slot"));
                self.out.ins().stack_store(I64, value, slot, 0);
                slot
            }
            _ => self.slot_of(var),
        };
        let slots: Vec<_> = roots.0.iter().map(&mut place).collect();
        let call = self.call_external(name, CallConv::PreserveAll, args, &[]);
        self.describe(call, slots.iter().copied());
        let held = roots.0.values().zip(slots).filter(|(root, _)| root.value.is_some());
        let held = held.map(|(_, slot)| self.out.ins().stack_load(I64, I64, slot, 0)).collect();
        self.hold_roots(held);
    }

    /// The slots that hold no live pointer now.
    fn spare_slots(&self) -> impl Iterator<Item = usize> + use<> {
        let saved = self.roots.0.iter().filter(|(_, root)| root.in_slot);
        let mut taken: Vec<_> = saved.filter_map(|(&var, _)| self.liveness.slots[var]).collect();
        taken.sort_unstable();
        (0..).filter(move |slot| taken.binary_search(slot).is_err())
    }

    /// For each instruction of a block, and its exit, the pointers that die just before it.
    pub fn deaths(&self, block: &Block) -> Vec<Vec<Var>> {
        let mut last: FxHashMap<_, _> = self.roots.0.keys().map(|&var| (var, 0)).collect();
        let steps = block.body.iter().map(|it| (&it.args, it.result)).chain([(&block.args, None)]);
        for (index, (args, result)) in steps.enumerate() {
            let touched = args.iter().copied().filter_map(Atom::var).chain(result);
            last.extend(
                touched
                    .filter(|&var| self.function.vars[var] == Kind::Pointer)
                    .map(|var| (var, index + 1)),
            );
        }
        let (targets, mut deaths) = (block.exit.targets(), vec![Vec::new(); block.body.len() + 2]);
        for (var, index) in last {
            if !targets.iter().any(|&target| self.liveness.is_live_in(target, var)) {
                deaths[index].push(var);
            }
        }
        deaths
    }

    /// The pointers from before a join that it takes as extra parameters, since a collection on
    /// the way to it may have changed them.
    pub fn carried(&self, block: BlockId) -> Vec<Var> {
        let arrivals = self.liveness.live_in[block].iter().filter(|arrival| arrival.in_register);
        arrivals
            .filter(|_| self.graph.predecessors[block].len() > 1)
            .map(|arrival| arrival.var)
            .collect()
    }

    /// Puts the pointers where a block expects them, and returns the extra arguments.
    pub fn send_roots(&mut self, target: BlockId) -> Vec<Value> {
        let arrivals = self.liveness.live_in[target].clone();
        if self.graph.predecessors[target].len() == 1 {
            self.inherited[target] =
                Roots(arrivals.iter().map(|it| (it.var, *self.roots.get(it.var))).collect());
            return vec![];
        }
        arrivals
            .iter()
            .filter(|arrival| arrival.in_slot)
            .for_each(|arrival| _ = self.save(arrival.var));
        self.carried(target).into_iter().map(|var| self.pointer(var)).collect()
    }

    pub fn receive_roots(&mut self, carried: &[Value]) {
        self.roots = std::mem::take(&mut self.inherited[self.here]);
        if self.graph.predecessors[self.here].len() > 1 {
            let mut carried = carried.iter().copied();
            for arrival in &self.liveness.live_in[self.here] {
                let value = if arrival.in_register { carried.next() } else { None };
                self.roots.0.insert(arrival.var, Root { value, in_slot: arrival.in_slot });
            }
        }
    }

    /// Stores what is reloaded after a call. If that may collect, the pointers are stored anyway.
    pub fn store_for_reloads(&mut self, call: Call) {
        let (function, collects) = (self.function, self.shared.collecting.of(call.callee));
        let after = Exit::Call(call).targets().into_iter().flat_map(|it| &function.blocks[it].body);
        let mut stored = FxHashMap::default();
        for reload in after.filter(|it| it.op == Op::Reload) {
            let (operand, count) = (reload.args[0], stored.len());
            if collects && function.kind(operand) == Kind::Pointer {
                continue;
            }
            let slot = *stored.entry(operand).or_insert_with(|| {
                if count == self.waiting_slots.len() {
                    self.waiting_slots.push(self.out.create_sized_stack_slot(word_slot()));
                }
                let value = self.value(operand);
                self.out.ins().stack_store(I64, value, self.waiting_slots[count], 0);
                self.waiting_slots[count]
            });
            self.reloads.extend(reload.result.map(|result| (result, slot)));
        }
    }

    /// Forgets the pointers that only the operands of the block's exit needed.
    pub fn keep_roots_for(&mut self, targets: &[BlockId]) {
        self.roots
            .0
            .retain(|&var, _| targets.iter().any(|&target| self.liveness.is_live_in(target, var)));
    }
}
