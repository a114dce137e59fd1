//! The machine's instructions.
//!
//! A frame is a window on the stack. Slot 0 holds the running closure, the parameters follow,
//! and then locals and temporaries, in the order they are made. So when a call is made every
//! slot below the callee's frame holds a value, and the collector needs no maps.

use super::value::{Tag, Value};
use cranelift_entity::{PrimaryMap, entity_impl};
use stilt_core::primitive::Primitive;
use stilt_core::suspects::{Suspect, Suspects};
use stilt_syntax::source::Span;

/// An index into the current frame.
pub type Slot = u32;
/// An index into the instructions.
pub type Address = u32;

/// The most operands that a primitive takes.
pub const MAX_OPERANDS: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FunctionId(u32);
entity_impl!(FunctionId);

/// A top-level variable or a constant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct GlobalId(u32);
entity_impl!(GlobalId);

#[derive(Clone, Copy, Default)]
pub struct Function {
    pub entry: Address,
    pub arity: u32,
    /// The size of its frame.
    pub slots: u32,
    /// How many cells its closures hold.
    pub captures: u32,
}

#[derive(Clone, Copy)]
#[repr(u8)] // A plain tag is quicker to dispatch on than one packed into a field.
#[rustfmt::skip]
pub enum Instruction {
    /// The value has no part in the heap.
    Constant { to: Slot, value: Value },
    Move { to: Slot, from: Slot },
    Captured { to: Slot, index: u32 },
    Global { to: Slot, global: GlobalId },
    /// Loads a global of the library. A closure takes the current position as its site.
    Library { to: Slot, global: GlobalId },
    SetGlobal { global: GlobalId, from: Slot },

    /// Copies `count` slots from `first` into the heap.
    Make { to: Slot, tag: Tag, first: Slot, count: u32 },
    /// Puts `count` slots from `first` in front of the list in the slot after them.
    List { to: Slot, first: Slot, count: u32 },
    /// Captures the slots from `first`.
    Closure { to: Slot, function: FunctionId, first: Slot },
    /// Another function of the recursive group that the closure in `of` belongs to.
    Sibling { to: Slot, function: FunctionId, of: Slot },
    Project { to: Slot, tuple: Slot, index: u32 },
    Field { to: Slot, record: Slot, index: u32 },
    SetField { record: Slot, index: u32, from: Slot },
    /// Operands beyond the primitive's arity are slot 0. If it `narrows`, `Narrow` follows at once.
    Primitive { narrows: bool, to: Slot, operands: [Slot; MAX_OPERANDS], primitive: Primitive },

    Jump { target: Address },
    /// Jumps if the slot holds `false`.
    Test { condition: Slot, target: Address },
    /// Jumps unless the comparison holds.
    Compare { comparison: Comparison, left: Slot, right: Slot, target: Address },
    /// Copies the parts of a value to the slots from `to`, or jumps if it has another tag.
    Unpack { to: Slot, from: Slot, tag: Tag, count: u32, target: Address },
    /// Jumps back, with `live` slots in use.
    Loop { live: u32, target: Address },
    /// Unless `index` has reached the slot after it, adds `step` and jumps back.
    Next { index: Slot, step: i32, target: Address },

    /// Finds one of the `methods` in the object after `callee`, and puts it there.
    Method { callee: Slot, name: u32 },
    /// Applies `callee` to the `count` slots after it. The result replaces `callee`.
    Call { callee: Slot, count: u32 },
    TailCall { callee: Slot, count: u32 },
    /// Applies the result in slot 1 to the `Surplus` in slot 0.
    ApplySurplus,
    Return { from: Slot },
    Halt,

    /// An exception will be put in `to`, with its position in the next slot, before a jump.
    PushHandler { to: Slot, target: Address },
    PopHandler,
    /// Passes on an exception that no handler matched.
    Reraise { from: Slot },
    NoMatch,
}

/// One of the six comparisons, as the outcomes that make it true.
#[derive(Clone, Copy)]
pub struct Comparison(u8);

impl Comparison {
    const LESS: u8 = 1;
    const SAME: u8 = 2;
    const GREATER: u8 = 4;
    const UNORDERED: u8 = 8;

    pub const EQUAL: Self = Self(Self::SAME);
    pub const AT_MOST: Self = Self(Self::LESS | Self::SAME);

    pub fn of(primitive: Primitive) -> Option<Self> {
        Some(match primitive {
            Primitive::Equal => Self::EQUAL,
            Primitive::NotEqual => Self(Self::LESS | Self::GREATER | Self::UNORDERED),
            Primitive::Less => Self(Self::LESS),
            Primitive::LessEqual => Self::AT_MOST,
            Primitive::Greater => Self(Self::GREATER),
            Primitive::GreaterEqual => Self(Self::GREATER | Self::SAME),
            _ => return None,
        })
    }

    pub fn holds(self, order: Option<std::cmp::Ordering>) -> bool {
        let outcome = order.map_or(Self::UNORDERED, |order| 1 << (order as i8 + 1));
        self.0 & outcome != 0
    }
}

pub struct Code {
    pub instructions: Vec<Instruction>,
    /// For each instruction of the user's that can fail or that names the library, its place.
    pub spans: Vec<Option<Span>>,
    pub functions: PrimaryMap<FunctionId, Function>,
    /// Whether any handler of the user's takes `Stack_overflow`.
    pub catches_overflow: bool,
    pub suspects: Suspects,
    /// The suspect of each call, in order.
    pub calls: Vec<(Address, Suspect)>,
    /// The names of the methods that are called.
    pub methods: indexmap::IndexSet<std::rc::Rc<str>>,
}

impl Code {
    /// Where the outermost call returns to. As a site, it stands for no position.
    pub const HALT: Address = 0;
    /// Where a function that was given too many arguments returns to.
    pub const APPLY_SURPLUS: Address = 1;
    /// The origin of a stack overflow.
    pub const OVERFLOW: Address = Address::MAX;
}

impl Default for Code {
    fn default() -> Self {
        Self {
            instructions: vec![Instruction::Halt, Instruction::ApplySurplus],
            spans: vec![None, None],
            functions: PrimaryMap::new(),
            catches_overflow: false,
            suspects: Suspects::default(),
            calls: Vec::new(),
            methods: Default::default(),
        }
    }
}
