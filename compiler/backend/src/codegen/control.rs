//! The ends of blocks: jumps, tests, calls and exceptions.
//!
//! Raising stores the exception, sets the low bit of the heap pointer and returns. After a call
//! that may raise, the caller tests that bit, and goes to its handler or returns in turn.

use super::memory::MEMORY;
use super::signature;
use super::translate::{Translator, block_args};
use crate::ir::op::{Binary, Op};
use crate::ir::{Block, BlockId, Call, Case, Exit, Instruction, Suspect, UNCAUGHT};
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{
    self as clif, InstBuilder, InstructionData, JumpTableData, SourceLoc, TrapCode, Value,
};
use cranelift_codegen::isa::CallConv;
use stilt_runtime::abi::WORD;

const UNREACHABLE: TrapCode = TrapCode::unwrap_user(1);
/// Up to this many cases are tested in turn, which measured faster than a jump table.
const MAX_TESTS: usize = 10;
/// A jump table may have this many entries for each case.
const MAX_SPARSENESS: i128 = 40;

/// Whether the instructions may as well run on the way out of a loop too.
fn is_step(body: &[Instruction]) -> bool {
    body.len() <= 2
        && body.iter().all(|it| matches!(it.op, Op::Binary(Binary::Add | Binary::Subtract)))
}

impl Translator<'_> {
    pub fn exit(&mut self, block: &Block) {
        let mut args = self.all_values(&block.args);
        match block.exit {
            Exit::Jump(target) => {
                args.extend(self.send_roots(target));
                let target = self.target(target);
                self.out.ins().jump(target, &block_args(&args));
            }
            Exit::Branch(yes, no) => self.branch(self.test(block.args[0], args[0]), yes, no),
            Exit::Switch(ref cases, default) => {
                block.exit.targets().into_iter().for_each(|target| _ = self.send_roots(target));
                self.switch(args[0], cases, self.target(default));
            }
            Exit::Call(call) => self.call(call, &args),
            Exit::Return => _ = self.out.ins().return_(&args),
            Exit::Raise => {
                let store = self.address(self.shared.data.variables);
                (self.shared.data.exception..)
                    .step_by(WORD)
                    .zip(args)
                    .for_each(|(at, word)| _ = self.out.ins().store(MEMORY, word, store, at));
                self.flip_raising();
                self.return_anything();
            }
            Exit::Fail => {
                let uncaught = self.import(self.shared.functions[UNCAUGHT]);
                self.out.ins().call(uncaught, &args);
                self.out.ins().trap(UNREACHABLE);
            }
            Exit::Unreachable => _ = self.out.ins().trap(UNREACHABLE),
        }
    }

    /// Cranelift lays the second target out first, so that should be the one that stays in a loop.
    fn branch(&mut self, test: Value, yes: BlockId, no: BlockId) {
        [yes, no].into_iter().for_each(|target| _ = self.send_roots(target));
        let stays =
            |block| self.loops.innermost(self.here).is_none_or(|it| self.loops.contains(it, block));
        let returns = |block: BlockId| self.function.blocks[block].exit == Exit::Return;
        let prefers_yes = (stays(yes), !returns(yes)) > (stays(no), !returns(no));
        let (test, first, second) =
            if prefers_yes { (self.opposite(test), no, yes) } else { (test, yes, no) };
        let ((first, first_args), (second, second_args)) = (self.edge(first), self.edge(second));
        self.out.ins().brif(
            test,
            first,
            &block_args(&first_args),
            second,
            &block_args(&second_args),
        );
    }

    /// Where a branch goes. Cranelift computes arguments in the block that passes them, so a block
    /// that only steps and goes back to a loop's header would cost every turn a second jump.
    fn edge(&mut self, target: BlockId) -> (clif::Block, Vec<Value>) {
        match &self.function.blocks[target] {
            &Block { ref body, exit: Exit::Jump(header), ref args, .. }
                if is_step(body) && self.graph.is_back_edge(target, header) =>
            {
                self.bypassed.insert(target);
                (0..body.len()).for_each(|at| self.instruction(&body[at..]));
                let args = [self.all_values(args), self.send_roots(header)].concat();
                (self.target(header), args)
            }
            _ => (self.target(target), vec![]),
        }
    }

    fn opposite(&mut self, test: Value) -> Value {
        let graph = &self.out.func.dfg;
        match graph.value_def(test).inst().map(|inst| graph.insts[inst]) {
            Some(InstructionData::IntCompare { cond, args: [a, b], .. }) => {
                self.out.ins().icmp(cond.complement(), a, b)
            }
            Some(InstructionData::FloatCompare { cond, args: [a, b], .. }) => {
                self.out.ins().fcmp(cond.complement(), a, b)
            }
            _ => self.out.ins().icmp_imm_s(IntCC::Equal, test, 0),
        }
    }

    fn switch(&mut self, value: Value, cases: &[Case], default: clif::Block) {
        let span =
            |cases: &[Case]| i128::from(cases[cases.len() - 1].last) - i128::from(cases[0].first);
        if cases.len() <= MAX_TESTS {
            for case in cases {
                let (test, next) =
                    (self.is_within(value, case.first, case.last).1, self.continuation());
                self.out.ins().brif(
                    test,
                    self.blocks[case.target].unwrap_or(default),
                    &[],
                    next,
                    &[],
                );
                self.out.switch_to_block(next);
            }
            self.out.ins().jump(default, &[]);
        } else if span(cases) < MAX_SPARSENESS * cases.len() as i128 {
            self.jump_table(value, cases, default);
        } else {
            let (low, high) = cases.split_at(cases.len() / 2);
            let halves = [(low, self.continuation()), (high, self.continuation())];
            let test = self.out.ins().icmp_imm_s(IntCC::SignedLessThan, value, high[0].first);
            self.out.ins().brif(test, halves[0].1, &[], halves[1].1, &[]);
            for (cases, block) in halves {
                self.out.switch_to_block(block);
                self.switch(value, cases, default);
            }
        }
    }

    /// How far the value is past `first`, and whether it is in the range.
    fn is_within(&mut self, value: Value, first: i64, last: i64) -> (Value, Value) {
        let offset = self.out.ins().iadd_imm_s(value, first.wrapping_neg());
        match first == last {
            true => (offset, self.out.ins().icmp_imm_s(IntCC::Equal, value, first)),
            false => (
                offset,
                self.out.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, offset, last - first),
            ),
        }
    }

    fn jump_table(&mut self, value: Value, cases: &[Case], default: clif::Block) {
        let (first, last) = (cases[0].first, cases[cases.len() - 1].last);
        let mut targets = vec![default; (last - first) as usize + 1];
        for case in cases {
            targets[(case.first - first) as usize..=(case.last - first) as usize]
                .fill(self.target(case.target));
        }
        let (offset, within) = self.is_within(value, first, last);
        // The table checks an index of 32 bits, which is all that a constructor's tag has.
        let is_tag = self
            .out
            .func
            .dfg
            .value_def(value)
            .inst()
            .is_some_and(|it| self.out.func.dfg.insts[it].opcode() == clif::Opcode::Uload32);
        if !is_tag {
            let inside = self.continuation();
            self.out.ins().brif(within, inside, &[], default, &[]);
            self.out.switch_to_block(inside);
        }
        let calls: Vec<_> = [default]
            .iter()
            .chain(&targets)
            .map(|&it| self.out.func.dfg.block_call(it, &[]))
            .collect();
        let table = self.out.create_jump_table(JumpTableData::new(calls[0], &calls[1..]));
        let index = self.out.ins().ireduce(I32, offset);
        self.out.ins().br_table(index, table);
    }

    fn call(&mut self, call: Call, args: &[Value]) {
        let Some(next) = call.next else {
            self.emit_call(call, args);
            return;
        };
        self.keep_roots_for(&Exit::Call(call).targets());
        self.store_for_reloads(call);
        // A location is how Cranelift is asked where in the code a call ends up.
        if call.suspect != Suspect::NONE {
            // Locations are kept as distances from a base, and a distance of -1 means none.
            self.out.func.params.ensure_base_srcloc(SourceLoc::new(0));
            self.out.set_srcloc(SourceLoc::new(call.suspect.0));
        }
        let made = match self.shared.collecting.of(call.callee) {
            true => self.safepoint(|it| it.emit_call(call, args)),
            false => self.emit_call(call, args),
        };
        self.out.set_srcloc(SourceLoc::default());
        let results = block_args(self.out.inst_results(made));
        call.handler.into_iter().chain([next]).for_each(|target| _ = self.send_roots(target));
        let next = self.target(next);
        if call.handler.is_none() && !self.shared.raising.of(call.callee) {
            self.out.ins().jump(next, &results);
            return;
        }
        let landing = match call.handler {
            Some(_) => self.continuation(),
            None => self.unwind.unwrap_or_else(|| self.cold_block()),
        };
        let heap = self.heap_pointer();
        let raised = self.out.ins().band_imm_u(heap, 1);
        self.out.ins().brif(raised, landing, &[], next, &results);
        let Some(handler) = call.handler.map(|handler| self.target(handler)) else {
            return self.unwind = Some(landing);
        };
        self.out.switch_to_block(landing);
        self.flip_raising();
        let (store, first) = (self.address(self.shared.data.variables), self.shared.data.exception);
        let caught =
            [first, first + WORD as i32].map(|at| self.out.ins().load(I64, MEMORY, store, at));
        self.out.ins().jump(handler, &block_args(&caught));
    }

    fn emit_call(&mut self, call: Call, args: &[Value]) -> clif::Inst {
        if let Some(callee) = call.callee {
            let callee = self.import(self.shared.functions[callee]);
            let ins = self.out.ins();
            return if call.next.is_some() {
                ins.call(callee, args)
            } else {
                ins.return_call(callee, args)
            };
        }
        let results = self.function.results_of(call);
        let params = args.iter().map(|&arg| self.out.func.dfg.value_type(arg));
        let signature = self.out.import_signature(signature(CallConv::Tail, params, &results));
        let code = self.code_of(args[args.len() - 1]);
        match call.next {
            Some(_) => self.out.ins().call_indirect(signature, code, args),
            None => self.out.ins().return_call_indirect(signature, code, args),
        }
    }

    fn flip_raising(&mut self) {
        let heap = self.heap_pointer();
        let flipped = self.out.ins().bxor_imm_u(heap, 1);
        self.out.ins().set_pinned_reg(flipped);
    }

    fn return_anything(&mut self) {
        let fillers: Vec<_> =
            self.function.results.iter().map(|kind| self.value(kind.filler())).collect();
        self.out.ins().return_(&fillers);
    }

    pub fn stop_on_overflow(&mut self, overflowed: Value, site: Value) {
        let stop = self.overflow.unwrap_or_else(|| {
            let block = self.cold_block();
            self.out.append_block_param(block, I64);
            block
        });
        self.overflow = Some(stop);
        // A block of its own keeps the position from being loaded on the usual path.
        let (edge, next) = (self.cold_block(), self.continuation());
        self.out.ins().brif(overflowed, edge, &[], next, &[]);
        self.out.switch_to_block(edge);
        self.out.ins().jump(stop, &block_args(&[site]));
        self.out.switch_to_block(next);
    }

    /// Writes the blocks that many places jump to.
    pub fn shared_exits(&mut self) {
        if let Some(block) = self.overflow {
            self.out.switch_to_block(block);
            let site = self.out.block_params(block)[0];
            self.call_external("stilt_overflow", CallConv::SystemV, &[site], &[]);
            self.out.ins().trap(UNREACHABLE);
        }
        if let Some(block) = self.unwind {
            self.out.switch_to_block(block);
            self.return_anything();
        }
    }
}
