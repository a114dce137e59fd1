//! The primitives.

use super::{Expr, Lowerer};
use crate::ir::op::{BYTE, Binary, Comparison, Op, Unary};
use crate::ir::{Atom, Atoms, Exit, Kind};
use smallvec::smallvec;
use stilt_core::data::{ConstructorId, DataId};
use stilt_core::primitive::Primitive;
use stilt_core::tree::ExprKind;
use stilt_core::types::Type;

impl Lowerer<'_> {
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        operands: &[Expr],
        whole: &Expr,
    ) -> Atoms {
        use Primitive::*;
        let values = self.values(operands);
        let words: Atoms = values.iter().flatten().copied().collect();
        let (first, site) = (operands[0].ty, self.site(whole.span));
        if let Some(op) = direct(primitive, self.forms.types.is(first, DataId::FLOAT)) {
            return self.operate(op, &words, whole.ty);
        }
        let word = match primitive {
            Add => self.arithmetic(Binary::Add, words[0], words[1], site),
            Subtract => self.arithmetic(Binary::Subtract, words[0], words[1], site),
            Multiply => self.arithmetic(Binary::Multiply, words[0], words[1], site),
            Negate => self.arithmetic(Binary::Subtract, Atom::Int(0), words[0], site),
            Divide => self.division(Binary::Divide, words[0], words[1], site),
            Remainder => self.division(Binary::Remainder, words[0], words[1], site),
            Narrow => self.narrow(words[0], site),
            IntSize => Atom::Int(self.program.int_size().into()),
            Not => self.code.compare(Comparison::Equal, words[0], Atom::Int(0)),
            CharOfCode => self.code.int(Binary::And, words[0], Atom::Int(255)),
            CharCode | StringOfBytes | BytesOfString => words[0],
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | Compare | Same
            | NotSame => self.comparison(primitive, operands, &values, site),
            Stamp => self.new_stamp(),
            Unchanged => self.unchanged(first, operands[1].ty, &values[1], &values[2]),
            Hash => self.hash(operands[3].ty, &words[..3], &values[3]),
            QuickHash => self.quick_hash(first, &words),
            Observe => return smallvec![],
            IsObserved => Atom::Int(self.observed.contains(&first).into()),
            IsPlainOrder => self.is_plain_order(first, &words),
            ExceptionText => self.exception_text(words[0], words[1], words[2]),
            ExceptionNumber => self.slot_number(first, &words),
            BytesCreate => {
                self.code.compute(Kind::Pointer, Op::NewArray(BYTE), &[words[0], Atom::Int(0)])
            }
            ArrayMake => self.new_array(operands[1].ty, words[0], &values[1]),
            Opaque => {
                let kinds = self.forms.words(first).into_iter();
                return kinds
                    .zip(words)
                    .map(|(kind, it)| self.code.compute(kind, Op::Opaque, &[it]))
                    .collect();
            }
            Vacant => return self.filler(whole.ty),
            Uncaught => {
                let (constructor, fields) = match self.uncaught {
                    Some(exception) => {
                        let item = self.forms.item(whole.ty);
                        (ConstructorId::SOME, vec![self.convert(exception, Type::EXN, item)])
                    }
                    None => (ConstructorId::NONE, vec![]),
                };
                return self.construct(whole.ty, self.case_of(constructor), &fields);
            }
            MakeRef => return self.construct(whole.ty, 0, &values),
            Dereference => return self.field(first, 0, 0, &words),
            BytesGet | ArrayGet => {
                self.check_index(words[0], words[1], site);
                return self.element(whole.ty, words[0], words[1]);
            }
            BytesLoad => {
                let count = self.check_bytes(&words, site);
                self.code.compute(Kind::Int, Op::Bytes(count), &words[..2])
            }
            _ => {
                self.effect(primitive, operands, &words, site);
                return self.filler(whole.ty);
            }
        };
        smallvec![word]
    }

    /// The primitives that give `()`, or nothing at all.
    fn effect(&mut self, primitive: Primitive, operands: &[Expr], words: &[Atom], site: Atom) {
        match primitive {
            Primitive::Assign => self.set_field(operands[0].ty, 0, words[0], &words[1..]),
            Primitive::BytesSet | Primitive::ArraySet => {
                self.check_index(words[0], words[1], site);
                self.set_element(operands[2].ty, words[0], words[1], &words[2..]);
            }
            Primitive::BytesStore => {
                let count = self.check_bytes(words, site);
                self.code.perform(Op::SetBytes(count), &[words[0], words[1], words[3]]);
            }
            Primitive::Raise => match operands[0].kind {
                ExprKind::Construct(constructor, _) => {
                    self.raise(Some(constructor), words[0], site)
                }
                _ => self.raise(None, words[0], site),
            },
            Primitive::Exit => {
                self.code.perform(Op::Runtime("stilt_exit"), words);
                self.code.end(Exit::Unreachable, &[]);
            }
            _ => unreachable!("{primitive:?} has a value"),
        }
    }

    fn operate(&mut self, op: Op, args: &[Atom], result: Type) -> Atoms {
        match self.forms.words(result)[..] {
            [kind] => smallvec![self.code.compute(kind, op, args)],
            _ => {
                self.code.perform(op, args);
                smallvec![]
            }
        }
    }

    fn arithmetic(&mut self, op: Binary, a: Atom, b: Atom, site: Atom) -> Atom {
        match self.program.wraps {
            true => self.code.int(op, a, b),
            false => self.code.compute(Kind::Int, Op::Checked(op), &[a, b, site]),
        }
    }

    fn narrow(&mut self, n: Atom, site: Atom) -> Atom {
        match (self.program.int_size(), self.program.wraps) {
            (i64::BITS, _) => n,
            (bits, true) => self.code.int(Binary::SignExtend, n, Atom::Int(bits.into())),
            // It fits in 63 bits if twice as much fits in 64.
            (_, false) => {
                self.arithmetic(Binary::Add, n, n, site);
                n
            }
        }
    }

    /// The processor traps on a divisor of 0, and on the least int divided by -1.
    fn division(&mut self, op: Binary, a: Atom, b: Atom, site: Atom) -> Atom {
        if matches!(b, Atom::Int(1.. | ..-1)) {
            return self.code.int(op, a, b);
        }
        let (unusual, done) = (self.code.block(), self.code.join(&[Kind::Int]));
        let shifted = self.code.int(Binary::Add, b, Atom::Int(1));
        let is_unusual = self.code.compare(Comparison::Below, shifted, Atom::Int(2));
        self.code.leave_if(is_unusual, unusual, &[]);
        let result = self.code.int(op, a, b);
        self.code.jump(done, &[result]);

        self.code.enter(unusual);
        self.check(b, |it| it.raise_new(ConstructorId::DIVISION_BY_ZERO, &[], site));
        let result = match op {
            Binary::Divide => self.arithmetic(Binary::Subtract, Atom::Int(0), a, site),
            _ => Atom::Int(0),
        };
        self.code.jump(done, &[result]);
        self.code.enter(done)[0]
    }

    /// The words are a string, an offset and a count, which this gives back.
    fn check_bytes(&mut self, words: &[Atom], site: Atom) -> u8 {
        let Atom::Int(count) = words[2] else { unreachable!("the library writes a literal") };
        self.check_index(words[0], words[1], site);
        let last = self.code.int(Binary::Add, words[1], Atom::Int(count - 1));
        self.check_index(words[0], last, site);
        count as u8
    }

    fn check_index(&mut self, array: Atom, index: Atom, site: Atom) {
        let length = self.length(array);
        let within = self.code.compare(Comparison::Below, index, length);
        self.check(within, |it| it.raise_invalid_argument("index out of bounds", site));
    }
}

/// The operation for a primitive that is one instruction.
fn direct(primitive: Primitive, on_floats: bool) -> Option<Op> {
    use Primitive::*;
    Some(match primitive {
        Add if on_floats => Op::Binary(Binary::FloatAdd),
        Subtract if on_floats => Op::Binary(Binary::FloatSubtract),
        Multiply if on_floats => Op::Binary(Binary::FloatMultiply),
        Divide if on_floats => Op::Binary(Binary::FloatDivide),
        Negate if on_floats => Op::Unary(Unary::FloatNegate),
        WrappingAdd => Op::Binary(Binary::Add),
        WrappingSubtract => Op::Binary(Binary::Subtract),
        WrappingMultiply => Op::Binary(Binary::Multiply),
        SignExtend => Op::Binary(Binary::SignExtend),
        BitAnd => Op::Binary(Binary::And),
        BitOr => Op::Binary(Binary::Or),
        BitXor => Op::Binary(Binary::Xor),
        ShiftLeft => Op::Binary(Binary::ShiftLeft),
        ShiftRight => Op::Binary(Binary::ShiftRight),
        ShiftRightSigned => Op::Binary(Binary::ShiftRightSigned),
        SwapBytes => Op::Unary(Unary::SwapBytes),
        SquareRoot => Op::Unary(Unary::SquareRoot),
        FloatAbs => Op::Unary(Unary::FloatAbs),
        FloatOfInt => Op::Unary(Unary::FloatOfInt),
        IntOfFloat => Op::Unary(Unary::IntOfFloat),
        BitsOfFloat => Op::Unary(Unary::BitsOfFloat),
        FloatOfBits => Op::Unary(Unary::FloatOfBits),
        Math(function) => Op::Pure(function.0),
        BytesLength | ArrayLength => Op::Length,
        BytesBlit => Op::Runtime("stilt_bytes_blit"),
        ArrayBlit => Op::Runtime("stilt_array_blit"),
        ChannelOpen => Op::Runtime("stilt_channel_open"),
        ChannelClose => Op::Runtime("stilt_channel_close"),
        ChannelWrite => Op::Runtime("stilt_channel_write"),
        ChannelWriteChar => Op::Runtime("stilt_channel_write_char"),
        ChannelFlush => Op::Runtime("stilt_channel_flush"),
        ChannelFlushAll => Op::Runtime("stilt_channel_flush_all"),
        ChannelRead => Op::Runtime("stilt_channel_read"),
        ChannelPosition => Op::Runtime("stilt_channel_position"),
        ChannelSeek => Op::Runtime("stilt_channel_seek"),
        ChannelMode => Op::Runtime("stilt_channel_mode"),
        ErrorText => Op::Runtime("stilt_error_text"),
        Argument => Op::Runtime("stilt_argument"),
        Environment => Op::Runtime("stilt_environment"),
        FileKind => Op::Runtime("stilt_file_kind"),
        FileChange => Op::Runtime("stilt_file_change"),
        FolderEntries => Op::Runtime("stilt_folder_entries"),
        CurrentFolder => Op::Runtime("stilt_current_folder"),
        Command => Op::Runtime("stilt_command"),
        Clock => Op::Runtime("stilt_clock"),
        TimeZone => Op::Runtime("stilt_time_zone"),
        Pause => Op::Runtime("stilt_pause"),
        HeapFigures => Op::Runtime("stilt_heap_figures"),
        HeapHasten => Op::Runtime("stilt_heap_hasten"),
        Entropy => Op::Runtime("stilt_entropy"),
        FormatFloat => Op::Runtime("stilt_format_float"),
        ParseFloat => Op::Runtime("stilt_parse_float"),
        _ => return None,
    })
}
