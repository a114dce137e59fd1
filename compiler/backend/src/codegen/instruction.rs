//! Instructions. Those that touch the heap are in [`super::memory`].

use super::machine_type;
use super::memory::MEMORY;
use super::translate::Translator;
use crate::ir::op::{Binary, Comparison, Op, Unary};
use crate::ir::{Atom, Instruction, Kind, Var};
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, F64X2, I32, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use cranelift_codegen::isa::CallConv;

impl Translator<'_> {
    /// Translates the first of the instructions that are left in a block.
    pub fn instruction(&mut self, rest: &[Instruction]) {
        let Instruction { result, op, args } = &rest[0];
        // This may collect, so it comes before the operands are loaded.
        if matches!(op, Op::Allocate { .. }) {
            self.reserve(rest);
        }
        if let Some((var, &slot)) = result.and_then(|var| Some((var, self.reloads.get(&var)?))) {
            let value =
                self.out.ins().stack_load(I64, machine_type(self.function.vars[var]), slot, 0);
            return self.define(var, value);
        }
        let values = self.all_values(args);
        let kind = result.map(|var| self.function.vars[var]);
        let value = match *op {
            Op::Unary(op) => Some(self.unary(op, values[0])),
            Op::Binary(op) => Some(self.binary(op, values[0], values[1])),
            Op::Compare(op) => result.map(|var| self.compare(var, op, values[0], values[1])),
            Op::Checked(op) => {
                let (result, overflowed) = match args[1] {
                    Atom::Int(n) if n > 0 => {
                        (self.binary(op, values[0], values[1]), self.out_of_range(op, values[0], n))
                    }
                    _ => self.with_overflow(op, values[0], values[1]),
                };
                self.stop_on_overflow(overflowed, values[2]);
                Some(result)
            }
            Op::Select => {
                let test = self.test(args[0], values[0]);
                Some(self.out.ins().select(test, values[1], values[2]))
            }
            Op::StackPointer => Some(self.out.ins().get_stack_pointer(I64)),
            Op::Reload => Some(values[0]),
            Op::Opaque => {
                let variables = self.address(self.shared.data.variables);
                self.out.ins().store(MEMORY, values[0], variables, self.shared.data.scratch);
                Some(values[0])
            }
            Op::Runtime(name) | Op::Pure(name) => {
                let call = self.call_external(name, CallConv::SystemV, &values, kind.as_slice());
                self.out.inst_results(call).first().copied()
            }
            _ => self.access(*op, args, &values, kind.unwrap_or(Kind::Int)),
        };
        result.zip(value).into_iter().for_each(|(var, value)| self.define(var, value));
    }

    /// A value that is not zero where the atom is not, at the width that its comparison gave.
    pub fn test(&self, atom: Atom, value: Value) -> Value {
        atom.var().and_then(|var| self.comparisons.get(&var)).copied().unwrap_or(value)
    }

    fn unary(&mut self, op: Unary, a: Value) -> Value {
        let ins = self.out.ins();
        match op {
            Unary::FloatNegate => ins.fneg(a),
            Unary::Twice => ins.splat(F64X2, a),
            Unary::SwapBytes => ins.bswap(a),
            Unary::FloatAbs => ins.fabs(a),
            Unary::SquareRoot => ins.sqrt(a),
            Unary::FloatOfInt => ins.fcvt_from_sint(F64, a),
            Unary::IntOfFloat => ins.fcvt_to_sint_sat(I64, a),
            Unary::BitsOfFloat => ins.bitcast(I64, MemFlagsData::new(), a),
            Unary::FloatOfBits => ins.bitcast(F64, MemFlagsData::new(), a),
        }
    }

    fn binary(&mut self, op: Binary, a: Value, b: Value) -> Value {
        let ins = self.out.ins();
        match op {
            Binary::Add => ins.iadd(a, b),
            Binary::Subtract => ins.isub(a, b),
            Binary::Multiply => ins.imul(a, b),
            Binary::Divide => ins.sdiv(a, b),
            Binary::Remainder => ins.srem(a, b),
            Binary::UnsignedDivide => ins.udiv(a, b),
            Binary::UnsignedRemainder => ins.urem(a, b),
            Binary::And => ins.band(a, b),
            Binary::Or => ins.bor(a, b),
            Binary::Xor => ins.bxor(a, b),
            Binary::ShiftLeft => ins.ishl(a, b),
            Binary::ShiftRight => ins.ushr(a, b),
            Binary::ShiftRightSigned => ins.sshr(a, b),
            Binary::RotateLeft => ins.rotl(a, b),
            Binary::RotateLow => {
                let low = ins.ireduce(I32, a);
                let rotated = self.out.ins().rotl(low, b);
                self.out.ins().uextend(I64, rotated)
            }
            Binary::SignExtend => {
                let all = ins.iconst(I64, 64);
                let spare = self.out.ins().isub(all, b);
                let raised = self.out.ins().ishl(a, spare);
                self.out.ins().sshr(raised, spare)
            }
            Binary::FloatAdd => ins.fadd(a, b),
            Binary::FloatSubtract => ins.fsub(a, b),
            Binary::FloatMultiply => ins.fmul(a, b),
            Binary::FloatDivide => ins.fdiv(a, b),
        }
    }

    fn compare(&mut self, result: Var, op: Comparison, a: Value, b: Value) -> Value {
        let ins = self.out.ins();
        let truth = match op {
            Comparison::Equal => ins.icmp(IntCC::Equal, a, b),
            Comparison::NotEqual => ins.icmp(IntCC::NotEqual, a, b),
            Comparison::Less => ins.icmp(IntCC::SignedLessThan, a, b),
            Comparison::LessEqual => ins.icmp(IntCC::SignedLessThanOrEqual, a, b),
            Comparison::Below => ins.icmp(IntCC::UnsignedLessThan, a, b),
            Comparison::FloatEqual => ins.fcmp(FloatCC::Equal, a, b),
            Comparison::FloatNotEqual => ins.fcmp(FloatCC::NotEqual, a, b),
            Comparison::FloatLess => ins.fcmp(FloatCC::LessThan, a, b),
            Comparison::FloatLessEqual => ins.fcmp(FloatCC::LessThanOrEqual, a, b),
        };
        self.comparisons.insert(result, truth);
        self.out.ins().uextend(I64, truth)
    }

    fn with_overflow(&mut self, op: Binary, a: Value, b: Value) -> (Value, Value) {
        match op {
            Binary::Add => self.out.ins().sadd_overflow(a, b),
            Binary::Subtract => self.out.ins().ssub_overflow(a, b),
            _ => self.out.ins().smul_overflow(a, b),
        }
    }

    /// Whether an operation with a positive constant would overflow. Cranelift cannot branch on the
    /// overflow flag directly, so a comparison is cheaper, and leaves it free to fold the operation.
    fn out_of_range(&mut self, op: Binary, a: Value, n: i64) -> Value {
        match op {
            Binary::Add => self.out.ins().icmp_imm_s(IntCC::SignedGreaterThan, a, i64::MAX - n),
            Binary::Subtract => self.out.ins().icmp_imm_s(IntCC::SignedLessThan, a, i64::MIN + n),
            _ => {
                let (low, high) = (i64::MIN / n, i64::MAX / n);
                let above_low = self.out.ins().iadd_imm_s(a, low.wrapping_neg());
                self.out.ins().icmp_imm_s(
                    IntCC::UnsignedGreaterThan,
                    above_low,
                    high.wrapping_sub(low),
                )
            }
        }
    }
}
