//! The types of the primitives.

use super::{Checked, Verifier};
use crate::data::DataId;
use crate::primitive::Primitive;
use crate::tree::Expr;
use crate::types::Type;

/// The type of an operand or a result. A signature has one variable.
#[derive(Clone, Copy)]
enum Slot {
    Exactly(Type),
    Variable,
    /// The variable, which must be `int` or `float`.
    Number,
    /// The variable, as the argument of a named type.
    Within(DataId),
    /// `string` or `bytes`.
    Text,
    Anything,
    /// `exn option`
    Cause,
}

const INT: Slot = Slot::Exactly(Type::INT);
const FLOAT: Slot = Slot::Exactly(Type::FLOAT);
const BOOL: Slot = Slot::Exactly(Type::BOOL);
const CHAR: Slot = Slot::Exactly(Type::CHAR);
const STRING: Slot = Slot::Exactly(Type::STRING);
const BYTES: Slot = Slot::Exactly(Type::BYTES);
const EXN: Slot = Slot::Exactly(Type::EXN);
const UNIT: Slot = Slot::Exactly(Type::UNIT);
const ARRAY: Slot = Slot::Within(DataId::ARRAY);
const REF: Slot = Slot::Within(DataId::REF);

/// The operands, and then the result. `&&` and `||` are no primitives in Core.
fn signature(primitive: Primitive) -> Option<&'static [Slot]> {
    use Primitive::*;
    use Slot::{Anything, Cause, Number, Text, Variable};
    Some(match primitive {
        And | Or | ObjectId | CopyObject => return None,
        Add | Subtract | Multiply | Divide => &[Number; 3],
        Negate => &[Number; 2],
        Remainder | WrappingAdd | WrappingSubtract | WrappingMultiply | SignExtend | BitAnd
        | BitOr | BitXor | ShiftLeft | ShiftRight | ShiftRightSigned | ChannelMode => &[INT; 3],
        Narrow | SwapBytes | ChannelClose | ChannelFlush | ChannelPosition | TimeZone => &[INT; 2],
        IntSize | Stamp | Entropy => &[UNIT, INT],
        Not => &[BOOL; 2],
        SquareRoot | FloatAbs => &[FLOAT; 2],
        Math(_) => &[FLOAT; 4][..=primitive.arity()],
        FloatOfInt | FloatOfBits | Clock => &[INT, FLOAT],
        IntOfFloat | BitsOfFloat => &[FLOAT, INT],
        Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | Same | NotSame => {
            &[Variable, Variable, BOOL]
        }
        Compare => &[Variable, Variable, INT],
        Unchanged => &[Anything, Variable, Variable, BOOL],
        Retyped => &[Anything, Variable, Variable],
        Hash => &[INT, INT, INT, Variable, INT],
        QuickHash => &[Variable, INT],
        Observe => &[Variable, UNIT],
        IsObserved | IsPlainOrder => &[Variable, BOOL],
        Raise => &[EXN, Variable],
        MakeRef => &[Variable, REF],
        Dereference => &[REF, Variable],
        Assign => &[REF, Variable, UNIT],
        CharCode => &[CHAR, INT],
        CharOfCode => &[INT, CHAR],
        Opaque | Shell => &[Variable; 2],
        StringOfBytes => &[BYTES, STRING],
        BytesOfString => &[STRING, BYTES],
        BytesCreate => &[INT, BYTES],
        BytesLength => &[Text, INT],
        BytesGet => &[Text, INT, CHAR],
        BytesSet => &[BYTES, INT, CHAR, UNIT],
        BytesLoad => &[Text, INT, INT, INT],
        BytesStore => &[BYTES, INT, INT, INT, UNIT],
        BytesBlit => &[Text, INT, BYTES, INT, INT, UNIT],
        ArrayMake => &[INT, Variable, ARRAY],
        ArrayLength => &[ARRAY, INT],
        ArrayGet => &[ARRAY, INT, Variable],
        ArraySet => &[ARRAY, INT, Variable, UNIT],
        ArrayBlit => &[ARRAY, INT, ARRAY, INT, INT, UNIT],
        Vacant => &[UNIT, Variable],
        Fill => &[Variable, Variable, UNIT],
        ChannelOpen => &[STRING, INT, INT, INT],
        ChannelWrite => &[INT, STRING, INT, INT, INT],
        ChannelWriteChar => &[INT, CHAR, INT],
        ChannelFlushAll | HeapHasten => &[UNIT; 2],
        ChannelRead => &[INT, BYTES, INT, INT, INT],
        ChannelSeek => &[INT; 3],
        ErrorText | Argument => &[INT, BYTES, INT],
        Environment | FolderEntries => &[STRING, BYTES, INT],
        FileKind | Command => &[STRING, INT],
        FileChange => &[INT, STRING, STRING, INT, INT],
        CurrentFolder | HeapFigures => &[BYTES, INT],
        Pause => &[INT, UNIT],
        FormatFloat => &[CHAR, INT, FLOAT, BYTES, INT],
        ParseFloat => &[STRING, FLOAT],
        ExceptionText => &[EXN, BOOL, BYTES, INT],
        ExceptionNumber => &[EXN, INT],
        Uncaught => &[UNIT, Cause],
        Exit => &[INT, Variable],
    })
}

impl Verifier<'_> {
    pub(super) fn primitive(&self, primitive: Primitive, operands: &[Expr], ty: Type) -> Checked {
        let Some(slots) = signature(primitive).filter(|it| it.len() == operands.len() + 1) else {
            return self.fault(format!("`{primitive:?}` cannot take {} operands", operands.len()));
        };
        let mut variable = None;
        let mut decide = |ty| self.same(ty, *variable.get_or_insert(ty));
        let types = operands.iter().map(|operand| operand.ty).chain([ty]);
        slots.iter().zip(types).try_for_each(|(&slot, ty)| match slot {
            Slot::Exactly(wanted) => self.same(ty, wanted),
            Slot::Variable => decide(ty),
            Slot::Number if matches!(ty, Type::INT | Type::FLOAT) => decide(ty),
            Slot::Number => self.mismatch(ty, "a number"),
            Slot::Within(data) => decide(self.arguments(ty, data)?[0]),
            Slot::Text if ty == Type::BYTES => Ok(()),
            Slot::Text => self.same(ty, Type::STRING),
            Slot::Anything => Ok(()),
            Slot::Cause => self.same(self.arguments(ty, DataId::OPTION)?[0], Type::EXN),
        })
    }
}
